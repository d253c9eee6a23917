//! System identification: the networks' free-run errors beside the linear model's.

use crate::report::document::Document;
use crate::report::numbers::significant;
use crate::report::sweep::prose::wording::{number_or_dash, table_cell};
use crate::report::sweep::scoring::case::Case;
use crate::report::sweep::scoring::entry::{Entry, Score, best};
use crate::report::sweep::scoring::section::Section;
use crate::report::table::Table;
use crate::report::text::{Text, and_listed};
use crate::sweep::{Run, Status};

/// The linear model's error, which is infinite if it blows up. `None` where nothing is simulated.
pub(crate) fn linear_error(section: &Section<'_>) -> Option<f64> {
    let judge = section.cells[0].0.dataset()?.identification.as_ref()?;
    section.workload.is_timed().then(|| judge.linear_rmse.unwrap_or(f64::INFINITY))
}

/// Scores each run by its last error. A user could not pick a better moment without the validation data.
pub(crate) fn at_the_end<'a>(section: &Section<'a>) -> Case<'a> {
    section.rescored(|run| {
        let last = run.samples.last().filter(|_| run.status != Status::Diverged);
        Score::of(last.and_then(|sample| sample.rmse))
    })
}

/// Whether any network beats the linear model, on every seed.
fn comparison(case: &Case<'_>, linear: f64) -> Option<Text> {
    let best = best(&case.entries)?;
    let winners = case.entries.iter().filter(|entry| entry.spread.1 < linear).map(Entry::label);
    let winners = Some(and_listed(winners)).filter(|names| !names.is_empty());
    let [ours, theirs] = [best.value, linear].map(|error| significant(error, 3));
    let theirs =
        if linear.is_finite() { format!("has an RMSE of {theirs}") } else { "blows up".to_owned() };
    let ours = match best.reached() {
        None => "every network blows up".to_owned(),
        Some(_) => {
            let tie = if winners.is_none() && best.spread.0 <= linear {
                ", a tie within the spread of its seeds"
            } else {
                ""
            };
            format!("the best network, trained by {}, ends at {ours}{tie}", best.label())
        }
    };
    let claim = match winners {
        None => Text::strong("No network beats the linear model"),
        Some(names) => {
            Text::strong("A network beats the linear model") + format!(" when trained by {names}")
        }
    };
    Some(claim + format!(": in free-run simulation least squares {theirs}, and {ours}"))
}

pub(crate) fn finding(section: &Section<'_>, is_named: bool) -> Option<Text> {
    let linear = linear_error(section).filter(|_| section.workload.loss().is_network())?;
    let name = if is_named { format!(" (in {})", section.workload.name) } else { String::new() };
    Some(comparison(&at_the_end(section), linear)? + name + ".")
}

pub(crate) fn table(document: &mut Document, section: &Section<'_>) -> Option<()> {
    let (linear, half) = (linear_error(section)?, section.workload.timing.seconds? / 2.0);
    let samples = section.cells[0].0.dataset()?.identification.as_ref()?.samples();
    document.paragraph(format!(
        "Each model simulates {samples} validation samples from the first two outputs, fed its own predictions. \
         The RMSE is in the file's units. The lowest is picked with hindsight, on the validation data."
    ));
    let extreme = |from: f64, pick: fn(f64, f64) -> f64| {
        section.rescored(|run: &Run| {
            // A run that stopped before `from` keeps its last error.
            let samples =
                run.samples.iter().filter(|it| it.seconds >= from).chain(run.samples.last());
            Score::of(samples.filter_map(|sample| sample.rmse).reduce(pick))
        })
    };
    let (case, extremes) = (
        at_the_end(section),
        [extreme(0.0, f64::min), extreme(half, f64::min), extreme(half, f64::max)],
    );
    let mut table =
        Table::new(["model", "RMSE at the end", "lowest RMSE", "range over the second half"]);
    table.row(["linear, by least squares", &number_or_dash(Some(linear), 3), "-", "-"]);
    // An empty case has no leader, so no entry is put in bold. The error to beat here is the linear model's.
    let alone = Case { entries: Vec::new(), ..at_the_end(section) };
    for entry in &case.entries {
        let [lowest, low, high] = extremes
            .each_ref()
            .map(|case| number_or_dash(case.entry(entry.label()).and_then(Entry::reached), 3));
        let last = if entry.has_failed {
            "blows up".into()
        } else {
            table_cell(&alone, entry, &|it| significant(it, 3))
        };
        table.styled_row(entry.label(), [last, lowest.into(), format!("{low} to {high}").into()]);
    }
    document.table(table);
    Some(())
}
