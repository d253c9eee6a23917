//! The tables and plots of a workload that counts the calls to reach an accuracy.

use super::legend::{SeriesSelection, legend_entry};
use super::{cost, guaranteed, scaling};
use crate::report::block::Figure;
use crate::report::chart::{LineChart, Scale, Series};
use crate::report::document::Document;
use crate::report::numbers::{counted, grouped, significant};
use crate::report::sweep::prose::wording::{DAGGER_NOTE, best_setting, table_cell};
use crate::report::sweep::scoring::case::Case;
use crate::report::sweep::scoring::entry::Entry;
use crate::report::sweep::scoring::section::Section;
use crate::report::sweep::scoring::study::{Study, studies};
use crate::report::table::Table;
use crate::report::text::Text;
use crate::sweep::Cell;

/// A row for each contender and a column for each point.
fn table(
    section: &Section<'_>,
    study: &Study,
    text: &dyn Fn(&Case<'_>, &Entry<'_>) -> Text,
) -> Table {
    let mut table = Table::labelled("method", study.points.iter().copied().map(study.heading));
    for cell in section.contenders() {
        let at = |&point| {
            let case = section.at(point);
            let absent = if case.missing.contains(&cell.method) { "missing" } else { "-" };
            case.entry(&cell.label).map_or_else(|| absent.into(), |entry| text(case, entry))
        };
        table.styled_row(&cell.label, study.points.iter().map(at));
    }
    table
}

fn plot(section: &Section<'_>, study: &Study) -> Option<Figure> {
    let cases: Vec<_> = study.points.iter().map(|&point| section.at(point)).collect();
    let selection = SeriesSelection::of(&section.contenders(), &cases);
    let series = |cell: &&Cell<'_>| {
        let spread =
            |case: &&Case<'_>| case.entry(&cell.label).map_or((f64::NAN, f64::NAN), |it| it.spread);
        let points = section.curve(&cell.label, &study.points, study.x);
        Series { legend: legend_entry(cell), points, spread: cases.iter().map(spread).collect() }
    };
    let chart = LineChart {
        title: format!(
            "{}: calls against {}, at {}",
            section.workload.name, study.against, study.fixed
        ),
        x: (study.axis, Scale::Log),
        y: ("oracle calls", Scale::Log),
        series: selection.drawn.iter().map(series).collect(),
    };
    let has_seeds = selection.drawn.iter().any(|cell| cell.method.is_stochastic())
        && section.workload.search.seeds > 1;
    let seeds = if has_seeds { " Whiskers span the seeds." } else { "" };
    let caption = format!(
        "{}A curve has no point where it does not reach the accuracy.{seeds}",
        selection.note()
    );
    Some(chart.render(&section.file(study.topic))?.captioned(caption))
}

/// The plot, the calls, and the settings chosen, along one variable.
fn study(document: &mut Document, section: &Section<'_>, study: &Study) {
    document.subheading(format!("Against {}", study.against));
    document.figure(plot(section, study));
    let calls = |document: &mut Document| {
        document.table(table(section, study, &|case, entry| table_cell(case, entry, &grouped)));
        document.paragraph(format!(
            "Oracle calls at {}. The fewest are in bold, with those that tie. Brackets hold the best and the worst seed. {DAGGER_NOTE}",
            study.fixed
        ));
    };
    if section.unfolds_results() {
        calls(document);
    } else {
        document.fold("The calls of every method", calls);
    }
    document.fold("The settings that did best", |document| {
        document.table(table(section, study, &|_, entry| best_setting(entry)));
        document.paragraph(
            "Brackets hold the points of one iteration, where those are not the table's rows; l is a degree, m the nodes on an \
             axis, and \"up to\" the most points asked for. A method that did not get there has no best setting.",
        );
    });
}

/// Sentences on what epsilon bounds, the optimal risk, and the budgets.
pub(crate) fn terms(section: &Section<'_>) -> String {
    let (workload, focus) = (section.workload, section.focus());
    let at_focus =
        section.cells.iter().filter(|(cell, _)| (cell.n, cell.dim) == (focus.n, focus.dim));
    let facts = at_focus
        .flat_map(|(_, result)| result)
        .find_map(|result| result.lipschitz.zip(result.runs.first()?.optimal_risk));
    let (error, optimum) = if workload.loss().is_convex() {
        ("optimality gap", "optimal risk")
    } else {
        ("norm of the gradient", "risk of the lowest minimum found")
    };
    let facts = facts.map(|(lipschitz, risk)| {
        let (n, risk) = (grouped(focus.n), significant(risk, 12));
        format!(" At n = {n} and d = {} the {optimum} is {risk} and L = {lipschitz}.", focus.dim)
    });
    let passes = workload
        .accuracy
        .max_passes
        .map(|passes| format!(" or {} times n, whichever is less", grouped(passes)));
    let stochastic = workload.search.methods.iter().any(|method| method.is_stochastic()).then(|| {
        let tuning = workload.tuning_seeds();
        format!(
            " A stochastic one may draw {} rows{}. It is reported on {} from {} on, and tuned on {} from {} on.",
            grouped(workload.accuracy.max_samples),
            passes.unwrap_or_default(),
            counted(workload.search.seeds as usize, "seed"),
            workload.search.seed + 1,
            tuning.clone().count(),
            tuning.start()
        )
    });
    format!(
        "Epsilon bounds the {error}.{} A deterministic run may take {} iterations.{}",
        facts.unwrap_or_default(),
        grouped(workload.accuracy.max_iterations),
        stochastic.unwrap_or_default()
    )
}

pub(crate) fn write(document: &mut Document, section: &Section<'_>) {
    for each in studies(section) {
        study(document, section, &each);
    }
    scaling::crossovers(document, section);
    scaling::slopes(document, section);
    cost::write(document, section);
    guaranteed::write(document, section);
}
