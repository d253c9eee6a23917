//! The report on runs against the clock.

use std::collections::BTreeSet;

use super::super::Table;
use super::super::chart::{Chart, HeatMap, Kind, Role, Scale, Series};
use super::super::document::Document;
use super::super::numbers::significant;
use super::statistics::median;
use super::{Section, curves, notes, published, runs};
use crate::sweep::{Run, Status, due_times};

/// What is plotted of some runs at one look.
type Height = fn(&[Run], usize) -> Option<f64>;

/// A plot with more lines than this cannot be read.
const MAX_LINES: usize = 12;

pub(super) fn shown(value: Option<f64>, digits: usize) -> String {
    value.map_or_else(|| "-".to_owned(), |value| significant(value, digits))
}

impl Section<'_> {
    fn due(&self) -> Vec<f64> {
        due_times(self.workload.seconds.unwrap_or_default(), &self.workload.marks)
    }

    /// One line a cell, with a point for each look at which both coordinates exist.
    fn lines(&self, point: impl Fn(&[Run], usize) -> Option<(f64, f64)>) -> Vec<Series> {
        let line = |(cell, result): &(_, _)| {
            self.series(
                cell,
                (0..self.due().len()).filter_map(|look| point(runs(result), look)).collect(),
            )
        };
        self.cells.iter().map(line).collect()
    }

    fn plots(&self, document: &mut Document) {
        let seconds = |runs: &[Run], look| curves::at(runs, look, |sample| Some(sample.seconds));
        let calls = |runs: &[Run], look| curves::at(runs, look, |sample| Some(sample.calls as f64));
        // Against an optimum, differences show on a log scale that the risk itself would hide. Below 1e-9 they say nothing more.
        let (label, height): (_, Height) = if self.workload.loss().is_convex() {
            ("lowest risk so far, less the optimum", |runs, look| {
                curves::excess(runs, look).map(|gap| gap.max(1e-9))
            })
        } else {
            ("lowest risk so far", curves::lowest)
        };
        let mut plot = |file: &str, title: &str, x, y, series| {
            let title = format!("{}: {title}", self.workload.name);
            document.figure(
                Chart { title, x: (x, Scale::Log), y: (y, Scale::Log), series }
                    .render(&self.file(file)),
            );
        };
        plot(
            "time",
            "risk against time",
            "seconds",
            label,
            self.lines(|runs, look| seconds(runs, look).zip(height(runs, look))),
        );
        plot(
            "calls",
            "risk against oracle calls",
            "oracle calls",
            label,
            self.lines(|runs, look| calls(runs, look).zip(height(runs, look))),
        );
        if let Some(judge) =
            self.cells[0].0.dataset.and_then(|dataset| dataset.identification.as_ref())
        {
            let mut series = self.lines(|runs, look| {
                seconds(runs, look).zip(curves::at(runs, look, |sample| sample.rmse))
            });
            let points = self
                .due()
                .into_iter()
                .filter_map(|time| Some((time, judge.linear_rmse?)))
                .collect();
            series.push(Series::new(Kind::new("linear model", Role::Reference, 9), points));
            plot("simulation", "free-run error against time", "seconds", "RMSE", series);
        }
    }

    fn outcomes(&self) -> Table {
        let (due, marks) = (self.due(), &self.workload.marks);
        let optimum = if self.workload.loss().is_network() {
            "above the Bayes risk"
        } else {
            "above the optimum"
        };
        let by_marks = marks.iter().map(|mark| format!("by {mark} s"));
        let rest =
            ["lowest risk", "best and worst seed", optimum, "calls", "ns a call", "diverged"]
                .map(str::to_owned);
        let mut table = Table::labelled(
            "method",
            ["setting (calls an iteration)".to_owned()].into_iter().chain(by_marks).chain(rest),
        );
        for (cell, result) in self.cells {
            let runs = runs(result);
            let setting = runs
                .first()
                .map_or_else(|| "missing".to_owned(), |run| notes::setting(run, &cell.settings));
            let by_marks = marks.iter().map(|mark| {
                shown(curves::lowest(runs, due.partition_point(|time| time < mark)), 4)
            });
            let risks = || runs.iter().filter_map(|run| run.risk);
            let rest = [
                shown(curves::lowest(runs, usize::MAX), 4),
                format!(
                    "{} to {}",
                    shown(risks().min_by(f64::total_cmp), 4),
                    shown(risks().max_by(f64::total_cmp), 4)
                ),
                shown(curves::excess(runs, usize::MAX), 2),
                shown(median(runs.iter().map(|run| run.calls as f64)), 3),
                shown(curves::nanoseconds_per_call(runs), 3),
                runs.iter().filter(|run| run.status == Status::Diverged).count().to_string(),
            ];
            table.labelled_row(&cell.label, [setting].into_iter().chain(by_marks).chain(rest));
        }
        table
    }

    fn simulation(&self, document: &mut Document) -> Option<()> {
        let judge = self.cells[0].0.dataset?.identification.as_ref()?;
        document.paragraph(format!(
            "Each model simulates {} validation samples from the first two outputs, fed its own predictions. \
             The RMSE is in the file's units. The lowest is picked with hindsight, on the validation data.",
            judge.samples()
        ));
        let mut table =
            Table::new(["model", "RMSE at the end", "lowest RMSE", "range over the second half"]);
        table.row(["linear, by least squares", &shown(judge.linear_rmse, 3), "-", "-"]);
        for (cell, result) in self.cells {
            let runs = runs(result);
            let errors = |run: &Run, from: f64| {
                run.samples
                    .iter()
                    .filter(|sample| sample.seconds >= from)
                    .filter_map(|sample| sample.rmse)
                    .collect::<Vec<_>>()
            };
            let extreme = |from: f64, pick: fn(f64, f64) -> f64| {
                shown(
                    median(
                        runs.iter().filter_map(|run| errors(run, from).into_iter().reduce(pick)),
                    ),
                    3,
                )
            };
            let (last, half) = (
                curves::at(runs, self.due().len() - 1, |sample| sample.rmse),
                self.workload.seconds? / 2.0,
            );
            table.labelled_row(
                &cell.label,
                [
                    shown(last, 3),
                    extreme(0.0, f64::min),
                    format!("{} to {}", extreme(half, f64::min), extreme(half, f64::max)),
                ],
            );
        }
        document.table(table);
        Some(())
    }

    /// The grids' risks: from their own runs where they are shown apart, and otherwise from the tuning runs.
    fn grids(&self, document: &mut Document) {
        let Some((cell, result)) = self.cells.iter().find(|(cell, _)| cell.method.interpolates())
        else {
            return;
        };
        let apart = self
            .cells
            .iter()
            .filter(|(other, _)| other.method == cell.method && self.workload.separate.is_some());
        let tiles: Vec<_> = apart
            .filter_map(|(_, result)| {
                runs(result).first()?.setting.grid.zip(curves::lowest(runs(result), usize::MAX))
            })
            .collect();
        if tiles.iter().any(|((degree, _), _)| *degree != tiles[0].0.0) {
            let title = format!(
                "{}: {}'s lowest risk on each grid",
                self.workload.name,
                cell.method.name()
            );
            document
                .figure(HeatMap { title, tiles, framed: Vec::new() }.render(&self.file("grids")));
        }
        let trials = result.iter().flat_map(|result| &result.trials);
        let mut table =
            Table::new(["setting (calls an iteration)", "lowest risk", "above the optimum"]);
        for trial in trials.filter(|_| self.workload.loss().is_convex()) {
            let excess = trial.risk.zip(trial.optimal_risk).map(|(risk, optimal)| risk - optimal);

            table.row([
                notes::setting(trial, &cell.settings),
                shown(trial.risk, 4),
                shown(excess, 2),
            ]);
        }
        if !table.is_empty() {
            document.paragraph(format!("The tuning runs of {}. A grid with one call a row is GD: every patch on it is sparse.", cell.label));
            document.table(table);
        }
    }
}

pub(super) fn write(document: &mut Document, sections: &[Section<'_>]) {
    let results = sections.iter().flat_map(|section| section.cells).flat_map(|(_, result)| result);
    let hardware: BTreeSet<&str> =
        results.filter_map(|result| result.hardware.as_deref()).collect();
    let hardware = hardware.into_iter().collect::<Vec<_>>().join("; ");
    document.paragraph(format!("Timed on: {hardware}. Each run has one thread. Timings differ from run to run, so sweep --check leaves this report out."));
    published::write(document, sections);
    for &section in sections {
        let workload = section.workload;
        notes::introduce(document, section);
        let seconds = workload.seconds.unwrap_or_default();
        let tuned = section.cells.iter().any(|(cell, _)| cell.settings.len() > 1);
        let tuning = tuned.then(|| {
            format!(
                " Each setting was first tried for {} s on a seed of its own.",
                workload.tuning_seconds.unwrap_or(seconds)
            )
        });
        document.paragraph(format!(
            "Medians over {} seeds, of {seconds} s a run.{}",
            workload.seeds,
            tuning.unwrap_or_default()
        ));
        if section.cells.len() <= MAX_LINES {
            section.plots(document);
        }
        section.simulation(document);
        document.table(section.outcomes());
        section.grids(document);
    }
    document.heading("Method");
    document.list([
        "Every method's step t is s / sqrt(t + 1). SVRG and minibatch SVRG take a snapshot every n steps. Where several settings are listed, the one with the lowest training risk on the tuning seed is used.",
        "A seed fixes the synthetic sample, a network's first parameters and the rows drawn, and is the same for all methods. Networks start from He's initialisation, with a leak of 0.01. Linear models start at zero.",
        "The clock stops while the risk is measured, about 40 times a run. As in the paper, it does not run while weights are computed. A look comes at the end of the step during which it fell due.",
        "PPI-GD's grid has m nodes on each continuous axis and two on a label. Nodes of weight zero are skipped, and a patch's rows stay as they are where they are fewer than the nodes that it would add.",
        "LPI-GD is a reconstruction, since the paper does not define it: local polynomial regression on the grid, with Epanechnikov's kernel and a bandwidth of l + 1/2 steps. It runs in the same quadrature form as PPI-GD.",
        "Plots of the distance from an optimum stop at 1e-9.",
"A sample's Bayes risk is that of the true label probabilities on it. A network that fits the noise can go below it.",
    ]);
}
