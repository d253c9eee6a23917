//! What `ppigd check` found, as text and as a page.

use super::plot;
use crate::bounds::check::{BUDGET, BUDGET_UNIT, Cells, Check, Finding, Measured};
use crate::exact::Rational;
use crate::exact::decimal::{Round, format};
use crate::formula::Enclosure;
use crate::report::document::Document;
use crate::report::folder::Folder;
use crate::report::numbers::{counted, grouped, significant};
use crate::report::table::Table;
use crate::report::text::Text;

const DIGITS: usize = 4;

fn end(value: f64, round: Round) -> String {
    Rational::from_float(value).map_or("infinity".to_owned(), |value| format(&value, DIGITS, round))
}

/// Both ends, rounded outward, or the one number that they are.
pub(crate) fn between(enclosure: Enclosure) -> String {
    let (lower, upper) = (end(enclosure.lower, Round::Down), end(enclosure.upper, Round::Up));
    if lower == upper { lower } else { format!("{lower} to {upper}") }
}

fn table(finding: &Finding) -> Table {
    let mut table = Table::new(["quantity", "lower", "upper"]);
    let mut enclosure = |label: &str, ends: Enclosure| {
        table.labelled_row(label, [end(ends.lower, Round::Down), end(ends.upper, Round::Up)]);
    };
    enclosure(&format!("L_h, of order {}", finding.smoothness), finding.holder);
    if let Some(grid) = &finding.grid {
        enclosure("true error", grid.error);
        for (label, bound) in
            ["sharp bound", "paper's bound"].into_iter().zip(grid.bounds.iter().flatten())
        {
            table.labelled_row(label, [String::new(), format(bound, DIGITS, Round::Up)]);
        }
    }
    table
}

fn error_sentence(check: &Check, grid: &Measured) -> Text {
    let on = format!("At degree {} on {} an axis", check.degree, counted(grid.cells, "cell"));
    if grid.error.is_zero() {
        return Text::from(format!("{on}, the error is ")) + Text::strong("exactly 0") + ".";
    }
    let near = grid.worst_near.as_ref().map_or_else(String::new, |point| {
        let coordinate = |(axis, x): (usize, &f64)| {
            format!("{} = {}", axis_name(check, axis), significant(*x, 3))
        };
        format!(
            ", near {}",
            point.iter().enumerate().map(coordinate).collect::<Vec<_>>().join(", ")
        )
    });
    Text::from(format!("{on}, the largest error is "))
        + Text::strong(between(grid.error))
        + near
        + "."
}

fn axis_name(check: &Check, axis: usize) -> String {
    let is_target = check.formula.names_target() && axis == check.formula.features();
    if is_target { "y".to_owned() } else { format!("x{}", axis + 1) }
}

fn looseness_sentence(grid: &Measured) -> Option<String> {
    let error = Rational::from_float(grid.error.upper).filter(|_| grid.error.lower > 0.0)?;
    let [sharp, paper] =
        grid.bounds.as_ref()?.each_ref().map(|bound| format(&(bound / &error), 3, Round::Down));
    Some(format!("The sharp bound is {sharp} times that, and the paper's {paper} times."))
}

fn tolerance_sentence(check: &Check, finding: &Finding) -> Option<String> {
    let Cells::For(tolerance) = &check.cells else { return None };
    let found = match &finding.grid {
        None => "No grid could be proved",
        Some(Measured { undecided: 0, .. }) => "This is the coarsest grid",
        Some(_) => "This is the coarsest grid that could be proved",
    };
    let by_bounds = finding.cells_by_bounds.as_ref().map_or_else(String::new, |[sharp, paper]| {
        format!(
            "; the sharp bound asks for {}, and the paper's for {}",
            grouped(sharp),
            grouped(paper)
        )
    });
    Some(format!("{found} within a tolerance of {}{by_bounds}.", format(tolerance, 6, Round::Up)))
}

fn sentences(check: &Check, finding: &Finding) -> Vec<Text> {
    let grid = finding.grid.as_ref();
    let error = grid.map(|grid| error_sentence(check, grid));
    let last = tolerance_sentence(check, finding).or_else(|| grid.and_then(looseness_sentence));
    error.into_iter().chain(last.map(Text::from)).collect()
}

/// For a terminal.
pub(crate) fn text(check: &Check, finding: &Finding) -> String {
    format!("{}\n{}", table(finding).aligned(), Text::joined(sentences(check, finding), "\n"))
}

fn command(check: &Check, finding: &Finding) -> String {
    let grid = match &check.cells {
        Cells::Given(cells) => format!("--cells {cells}"),
        Cells::For(tolerance) => format!("--tolerance {}", format(tolerance, 17, Round::Up)),
    };
    let budget = if check.budget == BUDGET {
        String::new()
    } else {
        format!(" --budget {}", check.budget / BUDGET_UNIT)
    };
    // A formula that parses holds no quotation mark.
    format!(
        "ppigd check '{}' --degree {} {grid} --smoothness {}{budget}",
        check.formula, check.degree, finding.smoothness
    )
}

pub(crate) fn report(check: &Check, finding: &Finding) -> Folder {
    let mut document = Document::new("The interpolation error of a formula");
    document.list(
        finding.warnings().iter().map(|warning| Text::strong("Warning:") + format!(" {warning}.")),
    );
    document.table(table(finding));
    document.paragraph(
        "The true values, over the whole unit cube, lie between the lower and the upper ends. L_h is the largest size of a \
         partial derivative of its order, and the two bounds hold for every function with that L_h.",
    );
    document.command(command(check, finding));

    let holder = Text::from(format!("The function {} has ", check.formula))
        + Text::strong(format!("L_h = {}", between(finding.holder)))
        + format!(" at order {}.", finding.smoothness);
    let axes = [0, 1].map(|axis| axis_name(check, axis));
    let picture =
        finding.grid.as_ref().and_then(|grid| plot::plot(&check.picture(grid)?, grid, &axes));
    document.open_with([vec![holder], sentences(check, finding)].concat(), picture);
    document.into_folder()
}
