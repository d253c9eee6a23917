//! Timed results beside the paper's Table II, and its conclusions put to the same runs.

use super::super::Table;
use super::super::document::Document;
use super::statistics::median;
use super::timed::shown;
use super::{Section, curves, notes};
use crate::sweep::{Cell, Method, Run};

const STOCHASTIC: [&str; 4] = ["sgd", "msgd", "svrg", "msvrg"];

/// When a run was first seen at the risk that the paper gives for its method.
pub(super) fn seconds_to_reach(cell: &Cell<'_>, run: &Run) -> Option<f64> {
    let published = cell.workload.published.get(&cell.method.name())?;
    run.samples.iter().find(|sample| sample.risk <= *published).map(|sample| sample.seconds)
}

impl Section<'_> {
    fn published(&self, method: Method) -> Option<f64> {
        self.workload.published.get(&method.name()).copied()
    }

    fn measured(&self, method: Method) -> Option<f64> {
        curves::lowest(self.runs_of(method), usize::MAX)
    }

    /// The lowest risk within the calls that the most frugal stochastic method or PPI-GD got through.
    fn at_equal_calls(&self, method: Method) -> Option<f64> {
        let calls =
            |method: &Method| median(self.runs_of(*method).iter().map(|run| run.calls as f64));
        let common = Method::list(&[&STOCHASTIC[..], &["ppi-gd"]].concat())
            .iter()
            .filter_map(calls)
            .reduce(f64::min)?;
        curves::lowest_within(self.runs_of(method), common)
    }
}

type Risk<'a> = fn(&Section<'a>, Method) -> Option<f64>;

/// In how many workloads, and which, `ours` has a lower risk than all the `rivals`.
fn wins<'a>(sections: &[Section<'a>], risk: Risk<'a>, ours: &[&str], rivals: &[&str]) -> String {
    let best = |section: &Section<'a>, methods: &[&str]| {
        Method::list(methods)
            .into_iter()
            .filter_map(|method| risk(section, method))
            .reduce(f64::min)
    };
    let compared: Vec<_> = sections
        .iter()
        .filter_map(|section| Some((section, best(section, ours)? < best(section, rivals)?)))
        .collect();
    let won: Vec<_> = compared
        .iter()
        .filter(|(_, won)| *won)
        .map(|(section, _)| &section.workload.name)
        .collect();
    let which = if won.is_empty() || won.len() == compared.len() {
        String::new()
    } else {
        format!(": {}", notes::listed(&won))
    };
    if compared.is_empty() {
        "-".to_owned()
    } else {
        format!("{} of {}{which}", won.len(), compared.len())
    }
}

fn conclusions(sections: &[Section<'_>]) -> Table {
    let others = ["lpi-gd", "gd", "sgd", "msgd", "svrg", "msvrg"];
    let questions: [(&str, &[&str], &[&str]); 6] = [
        ("PPI-GD is lowest of the seven", &["ppi-gd"], &others),
        ("PPI-GD is below GD", &["ppi-gd"], &["gd"]),
        ("PPI-GD is below LPI-GD", &["ppi-gd"], &["lpi-gd"]),
        ("PPI-GD is below single-sample SGD", &["ppi-gd"], &["sgd"]),
        ("PPI-GD is below every stochastic method", &["ppi-gd"], &STOCHASTIC),
        (
            "PPI-GD with momentum or acceleration is below the other six",
            &["ppi-gd-momentum", "ppi-gd-nesterov"],
            &others,
        ),
    ];
    let mut table = Table::new([
        "lowest risk",
        "in the paper's table",
        "here, in equal time",
        "here, in equal calls",
    ]);
    for (question, ours, rivals) in questions {
        let risks: [Risk<'_>; 3] = [Section::published, Section::measured, Section::at_equal_calls];
        table.labelled_row(question, risks.map(|risk| wins(sections, risk, ours, rivals)));
    }
    table
}

pub(super) fn write(document: &mut Document, sections: &[Section<'_>]) {
    let sections: Vec<_> =
        sections.iter().copied().filter(|section| !section.workload.published.is_empty()).collect();
    let Some(first) = sections.first() else { return };
    let table = || Table::labelled("method", sections.iter().map(|section| &section.workload.name));
    let four = |risk: Option<f64>| risk.map_or_else(|| "-".to_owned(), |risk| format!("{risk:.4}"));
    let (mut risks, mut times) = (table(), table());
    for &method in &first.workload.methods {
        let both = |section: &Section<'_>| {
            let published =
                section.published(method).map_or_else(String::new, |risk| format!(" ({risk:.4})"));
            four(section.measured(method)) + &published
        };
        risks.labelled_row(method.name(), sections.iter().map(both));
        let time = |section: &Section<'_>| {
            let (cell, _) = section.cells.iter().find(|(cell, _)| cell.method == method)?;
            median(
                section
                    .runs_of(method)
                    .iter()
                    .map(|run| seconds_to_reach(cell, run).unwrap_or(f64::INFINITY)),
            )
        };
        if first.published(method).is_some() {
            let text = |seconds: Option<f64>| {
                if seconds == Some(f64::INFINITY) { "never".to_owned() } else { shown(seconds, 3) }
            };
            times.labelled_row(method.name(), sections.iter().map(time).map(text));
        }
    }
    let floor = |section: &Section<'_>| {
        median(
            section
                .cells
                .iter()
                .find_map(|(_, result)| result.as_ref())?
                .runs
                .iter()
                .filter_map(|run| run.optimal_risk),
        )
    };
    risks.labelled_row("Bayes risk or optimum", sections.iter().map(floor).map(four));

    document.heading("Beside the paper's Table II");
    document.paragraph(
        "The lowest training risk, as the median over seeds, with the paper's figure in brackets. The last row is the Bayes risk \
         of the same samples for a network, and their optimum for a linear model. The paper's samples are not these, so a logistic \
         column is better read by its distance from the optimum, which each workload's table gives.",
    );
    document.table(risks);
    document.paragraph("The seconds until a method is first seen at the paper's figure for it, as the median over seeds:");
    document.table(times);
    document.heading("The paper's conclusions, put to these runs");
    document.paragraph(
        "Each entry counts the workloads in which the statement holds for the medians, however small the difference. Equal calls \
         are as many as the slowest of PPI-GD and the stochastic methods made in the time.",
    );
    document.table(conclusions(&sections));
}
