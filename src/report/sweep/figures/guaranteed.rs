//! The calls measured, beside those that the theory asks for and those of a method that stops with a proof.

use super::legend::legend_entry;
use crate::report::block::Figure;
use crate::report::chart::{LegendEntry, LineChart, Role, Scale, Series, hue};
use crate::report::document::Document;
use crate::report::numbers::{grouped, roughly, significant};
use crate::report::sweep::prose::wording::number_or_dash;
use crate::report::sweep::scoring::entry::Entry;
use crate::report::sweep::scoring::section::{Section, runs};
use crate::report::sweep::scoring::statistics::distinct;
use crate::report::table::Table;
use crate::sweep::{Cell, Guarantee};

/// A count of calls that the theory asks for: its label, its colour, and where to read it.
type Plan = (&'static str, usize, fn(&Guarantee) -> Option<f64>);

const PLANS: [Plan; 3] = [
    ("certified plan", hue::GREEN, |guarantee| Some(guarantee.certified_calls)),
    ("paper's plan", hue::GREY, |guarantee| Some(guarantee.paper_calls)),
    ("repaired Theorem 7", hue::BLACK, |guarantee| guarantee.repaired_bound),
];

/// The cells that have a plan or a proof, at the n and dimension of the [focus](Section::focus).
struct TheoryResults<'a> {
    section: &'a Section<'a>,
    /// PPI-GD's cell, with its plans.
    planned: Option<(&'a Cell<'a>, &'a [Guarantee])>,
    /// The cells whose runs stop with a proof.
    provers: Vec<&'a Cell<'a>>,
}

fn calls(entry: Option<&Entry<'_>>) -> String {
    let text = |entry: &Entry<'_>| {
        entry.reached().map_or_else(|| entry.run.status.name().to_owned(), grouped)
    };
    entry.map_or_else(|| "missing".to_owned(), text)
}

impl TheoryResults<'_> {
    fn plot(&self) -> Option<Figure> {
        let (section, points) = (self.section, self.section.along_epsilon());
        let measured = |cell: &Cell<'_>, how: &str| {
            let legend =
                LegendEntry { label: format!("{}, {how}", cell.label), ..legend_entry(cell) };
            Series::new(legend, section.curve(&cell.label, &points, |point| 1.0 / point.epsilon))
        };
        let mut series = Vec::from_iter(self.planned.map(|(cell, _)| measured(cell, "measured")));
        for cell in &self.provers {
            series.push(measured(cell, "its calls"));
            let enclosures = points.iter().filter_map(|&point| {
                let proof = section.at(point).entry(&cell.label)?.run.proof.as_ref()?;
                Some((1.0 / point.epsilon, proof.enclosures as f64))
            });
            let legend = LegendEntry::new(
                format!("{}, its enclosures", cell.label),
                Role::Secondary,
                hue::SKY,
            );
            series.push(Series::new(legend, enclosures.collect()));
        }
        for (_, guarantees) in self.planned.iter() {
            series.extend(PLANS.map(|(label, hue, calls)| {
                let points =
                    guarantees.iter().filter_map(|it| Some((1.0 / it.epsilon, calls(it)?)));
                Series::new(LegendEntry::new(label, Role::Secondary, hue), points.collect())
            }));
        }
        let title = format!("{}: calls, measured and guaranteed", section.workload.name);
        let y =
            if self.provers.is_empty() { "oracle calls" } else { "oracle calls, or enclosures" };
        let chart = LineChart { title, x: ("1 / epsilon", Scale::Log), y: (y, Scale::Log), series };
        let plans = self.planned.map(
            |_| "A plan is fixed before the run, and holds for any data within its constants.",
        );
        let proofs = self.provers.first().map(|_| "A method that stops with a proof has it for these data only. Its enclosures are not oracle calls.");
        let caption: Vec<_> = plans.into_iter().chain(proofs).collect();
        Some(chart.render(&section.file("theory"))?.captioned(caption.join(" ")))
    }

    /// Every count of calls side by side, with each prover's enclosures beside its own.
    fn counts(&self) -> Table {
        let planned =
            self.planned.iter().flat_map(|(cell, _)| [format!("{}, measured", cell.label)]);
        let provers = self.provers.iter().flat_map(|cell| {
            [
                format!("{}: calls", cell.label),
                "enclosures".to_owned(),
                "gap proved".to_owned(),
                "true gap".to_owned(),
            ]
        });
        let plans = self.planned.iter().flat_map(|_| PLANS.map(|plan| plan.0.to_owned()));
        let mut table = Table::labelled("epsilon", planned.chain(provers).chain(plans));
        for point in self.section.along_epsilon() {
            let case = self.section.at(point);
            let measured = self.planned.map(|(cell, _)| calls(case.entry(&cell.label)));
            let proved = self.provers.iter().flat_map(|cell| {
                let entry = case.entry(&cell.label);
                let proof = entry.and_then(|entry| entry.run.proof.as_ref());
                [
                    calls(entry),
                    proof.map_or_else(|| "-".to_owned(), |proof| grouped(proof.enclosures)),
                    number_or_dash(proof.map(|proof| rounded_up(proof.gap)), 3),
                    number_or_dash(entry.and_then(|entry| entry.run.final_error), 3),
                ]
            });
            let plans = self.planned.iter().flat_map(|(_, guarantees)| {
                let guarantee = guarantees.iter().find(|it| it.epsilon == point.epsilon);
                PLANS.map(|(.., calls)| {
                    guarantee
                        .and_then(calls)
                        .map_or_else(|| "needs l >= 2".to_owned(), |it| roughly(rounded_up(it)))
                })
            });
            table.labelled_row(
                format!("{:e}", point.epsilon),
                measured.into_iter().chain(proved).chain(plans),
            );
        }
        table
    }

    fn assumptions(&self) -> Vec<String> {
        let entries = self
            .section
            .along_epsilon()
            .into_iter()
            .flat_map(|point| &self.section.at(point).entries);
        distinct(entries.filter_map(|entry| {
            let assumption = entry.run.proof.as_ref()?.assumption.as_ref()?;
            Some(format!(
                "The proof of {} relies on this, and does not prove it: {assumption}",
                entry.label()
            ))
        }))
    }
}

/// Rounds up to three digits, so that the printed number is still an upper bound.
fn rounded_up(bound: f64) -> f64 {
    let nearest: f64 = significant(bound, 3).parse().unwrap_or(bound);
    if nearest < bound { nearest + libm::exp10(libm::log10(bound).floor() - 2.0) } else { nearest }
}

fn plans(document: &mut Document, section: &Section<'_>, guarantees: &[Guarantee]) {
    document.paragraph(format!(
        "The plans take the T and delta of Theorem 7's proof, smoothness l = {}, mu = l2, and the same L as the runs. \
         L_h is derived from a radius that holds every iterate. They treat all {} axes as continuous and count every node, \
         as the theory does. L, the radius and the gap at the start come from this sample and its optimum, so the plans hold \
         for any data within those three constants, and need not for others. The measured grid was searched on this sample.",
        section.workload.accuracy.theory_smoothness.unwrap_or_default(),
        section.focus().dim
    ));
    let mut table = Table::new(["epsilon", "T", "radius", "L_h"]);
    for Guarantee { epsilon, iterations, radius, holder, .. } in guarantees {
        table.labelled_row(
            format!("{epsilon:e}"),
            [iterations, radius, holder].map(|&it| significant(it, 4)),
        );
    }
    document.table(table);
}

pub(super) fn write(document: &mut Document, section: &Section<'_>) {
    let focus = section.focus();
    let cells =
        || section.cells.iter().filter(|(cell, _)| (cell.n, cell.dim) == (focus.n, focus.dim));
    let planned =
        cells().filter_map(|(cell, result)| Some((cell, &result.as_ref()?.guarantees[..])));
    let planned = planned.filter(|(_, guarantees)| !guarantees.is_empty());
    // If PPI-GD has a cell for each grid, show the one that reaches the most accuracies.
    let misses = |cell: &Cell<'_>| {
        let curve = section.curve(&cell.label, &section.along_epsilon(), |point| point.epsilon);
        curve.iter().filter(|(_, calls)| calls.is_infinite()).count()
    };
    let provers = cells().filter(|(_, result)| runs(result).iter().any(|run| run.proof.is_some()));
    let results = TheoryResults {
        section,
        planned: planned.min_by_key(|(cell, _)| misses(cell)),
        provers: provers.map(|(cell, _)| cell).collect(),
    };
    if results.planned.is_none() && results.provers.is_empty() {
        return;
    }
    document.subheading("Measured against guaranteed");
    document.figure(results.plot());
    document.table(results.counts());
    document.list(results.assumptions());
    if let Some((_, guarantees)) = results.planned {
        document.fold("What the plans take", |document| plans(document, section, guarantees));
    }
}

#[cfg(test)]
mod tests {
    use super::{rounded_up, significant};

    #[test]
    fn a_printed_bound_is_not_below_the_true_one() {
        let printed =
            [1.231e-7, 1.239e-7, 1.23e-7, 9.991e5, 0.0].map(|it| significant(rounded_up(it), 3));
        assert_eq!(printed, ["1.24e-7", "1.24e-7", "1.23e-7", "1e6", "0"]);
    }
}
