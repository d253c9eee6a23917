//! One workload's cells, as cases.

use super::case::{Case, Point};
use super::curves;
use super::entry::{Entry, Score};
use super::statistics::distinct;
use crate::report::text::{Anchor, Text, slug};
use crate::sweep::{Cell, CellResult, Finished, Run, Workload, due_times};

type Cells<'a> = &'a [(Cell<'a>, Option<CellResult>)];

pub(crate) struct Section<'a> {
    /// Its place in the spec, from 1.
    number: usize,
    pub(crate) workload: &'a Workload,
    pub(crate) cells: Cells<'a>,
    /// One for each size and accuracy. A timed workload has exactly one.
    pub(crate) cases: Vec<Case<'a>>,
    /// Whether this is the report's only workload.
    pub(crate) is_alone: bool,
}

/// The name of the picture that opens a report of several workloads.
pub(crate) const OVERVIEW: &str = "overview";

/// The plots that a workload may have.
pub(crate) fn topics(workload: &Workload) -> &'static [&'static str] {
    match (workload.is_timed(), workload.timing.time_rules) {
        (true, _) => &["time", "calls", "simulation", "grids"],
        (false, true) => &["epsilon", "n", "dimension", "theory", "cost"],
        (false, false) => &["epsilon", "n", "dimension", "theory"],
    }
}

/// A plot's file name, without its ending.
pub(crate) fn plot_name(number: usize, workload: &Workload, topic: &str) -> String {
    assert!(topics(workload).contains(&topic), "a plot's name is known before the work");
    format!("{number}-{}-{topic}", slug(&workload.name))
}

/// A cell's runs, of which a missing cell has none.
pub(crate) fn runs(result: &Option<CellResult>) -> &[Run] {
    result.as_ref().map_or(&[], |result| &result.runs)
}

fn case<'a>(
    cells: Cells<'a>,
    point: Option<Point>,
    entry: &dyn Fn(&'a Cell<'a>, &'a [Run]) -> Option<Entry<'a>>,
) -> Case<'a> {
    let (mut entries, mut missing) = (Vec::new(), Vec::new());
    for (cell, result) in cells {
        match entry(cell, runs(result)) {
            Some(entry) => entries.push(entry),
            None => missing.push(cell.method),
        }
    }
    Case { workload: cells[0].0.workload, point, entries, missing }
}

fn timed_case<'a>(cells: Cells<'a>, score: &dyn Fn(&Run) -> Score) -> Case<'a> {
    case(cells, None, &|cell, runs| Entry::over(cell, runs.iter().collect(), score))
}

fn cases<'a>(cells: Cells<'a>) -> Vec<Case<'a>> {
    let workload = cells[0].0.workload;
    if workload.is_timed() {
        return vec![timed_case(cells, &|run| curves::ranking_score(workload, run, |_| true))];
    }
    let of_size = |cells: Cells<'a>| {
        workload.accuracy.epsilon.iter().map(move |&epsilon| {
            let point = Point { n: cells[0].0.n, dim: cells[0].0.dim, epsilon };
            case(cells, Some(point), &|cell, runs| Entry::of_calls(cell, runs, epsilon))
        })
    };
    cells.chunk_by(|a, b| (a.0.n, a.0.dim) == (b.0.n, b.0.dim)).flat_map(of_size).collect()
}

pub(crate) fn sections<'a>(finished: &'a Finished<'a>) -> Vec<Section<'a>> {
    let section = |(number, cells): (usize, Cells<'a>)| {
        let (workload, is_alone) = (cells[0].0.workload, cells.len() == finished.len());
        Section { number, workload, cells, cases: cases(cells), is_alone }
    };
    (1..)
        .zip(finished.chunk_by(|a, b| a.0.workload.name == b.0.workload.name))
        .map(section)
        .collect()
}

pub(crate) fn all_cases<'a>(sections: &'a [Section<'a>]) -> Vec<&'a Case<'a>> {
    sections.iter().flat_map(|section| &section.cases).collect()
}

impl<'a> Section<'a> {
    pub(crate) fn file(&self, topic: &str) -> String {
        plot_name(self.number, self.workload, topic)
    }

    /// Starts with the workload's number, so it cannot clash with the anchor of another heading.
    pub(crate) fn anchor(&self) -> Anchor {
        Anchor::new(&format!("{}-{}", self.number, self.workload.name))
    }

    pub(crate) fn link(&self) -> Text {
        Text::link(&self.workload.name, self.anchor())
    }

    /// The first cell with each label. A label is a method, or one size of it if the spec has `separate`.
    pub(crate) fn contenders(&self) -> Vec<&'a Cell<'a>> {
        let cells = || self.cells.iter().map(|(cell, _)| cell);
        let first = |label: &String| cells().find(|cell| cell.label == *label);
        distinct(cells().map(|cell| &cell.label)).into_iter().filter_map(first).collect()
    }

    /// Whether the table of all methods is shown without a fold. Several such tables, or a long one, would bury the rest of the page.
    pub(crate) fn unfolds_results(&self) -> bool {
        self.is_alone && self.contenders().len() <= 20
    }

    /// The runs of a timed workload, judged by another score.
    pub(crate) fn rescored(&self, score: impl Fn(&Run) -> Score) -> Case<'a> {
        timed_case(self.cells, &score)
    }

    /// The times at which a timed run's risk is sampled.
    pub(crate) fn due(&self) -> Vec<f64> {
        due_times(self.workload.timing.seconds.unwrap_or_default(), &self.workload.timing.marks)
    }

    /// A timed workload, scored by the lowest risk up to and including the sample at `index`.
    pub(crate) fn by_sample(&self, index: usize) -> Case<'a> {
        self.rescored(|run| curves::lowest(self.workload, run, run.samples.iter().take(index + 1)))
    }

    /// The same, up to one of the spec's `marks`, in seconds.
    pub(crate) fn by_mark(&self, mark: f64) -> Case<'a> {
        self.by_sample(self.due().partition_point(|&time| time < mark))
    }

    pub(crate) fn at(&self, point: Point) -> &Case<'a> {
        let case = self.cases.iter().find(|case| case.point == Some(point));
        case.expect("every size has a case for every accuracy")
    }

    /// The values at which n, the dimension and epsilon are held while a plot varies one of them: the largest n,
    /// the first dimension, and the spec's `focus` or else the middle epsilon.
    pub(crate) fn focus(&self) -> Point {
        let (epsilons, dim) = (&self.workload.accuracy.epsilon, self.cells[0].0.dim);
        let n = self.cells.iter().map(|(cell, _)| cell.n).max().unwrap_or(0);
        Point {
            n,
            dim,
            epsilon: self.workload.accuracy.focus.unwrap_or(epsilons[epsilons.len() / 2]),
        }
    }

    pub(crate) fn along_epsilon(&self) -> Vec<Point> {
        self.workload
            .accuracy
            .epsilon
            .iter()
            .map(|&epsilon| Point { epsilon, ..self.focus() })
            .collect()
    }

    pub(crate) fn along_n(&self, epsilon: f64) -> Vec<Point> {
        self.workload.data.n.iter().map(|&n| Point { n, epsilon, ..self.focus() }).collect()
    }

    /// `(x, calls)` at each point. The calls are infinite where the method did not reach the accuracy.
    pub(crate) fn curve(
        &self,
        label: &str,
        points: &[Point],
        x: fn(Point) -> f64,
    ) -> Vec<(f64, f64)> {
        let calls = |point| self.at(point).entry(label).and_then(Entry::reached);
        points.iter().map(|&point| (x(point), calls(point).unwrap_or(f64::INFINITY))).collect()
    }
}
