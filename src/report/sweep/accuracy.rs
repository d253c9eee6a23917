//! The report on calls to reach an accuracy.

use super::super::Table;
use super::super::chart::{Chart, Kind, Role, Scale, Series};
use super::super::document::Document;
use super::super::numbers::{grouped, significant};
use super::{Section, notes, runs, scaling};
use crate::sweep::{Cell, Guarantee, Run, Status};

/// One problem and accuracy.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Point {
    pub(super) n: usize,
    pub(super) dim: usize,
    pub(super) epsilon: f64,
}

/// The calls of a run that got there.
pub(super) fn reached(run: &Run) -> Option<f64> {
    (run.status == Status::Reached).then_some(run.calls as f64)
}

impl<'a> Section<'a> {
    /// The median run over seeds. Runs that did not get there count as slowest.
    pub(super) fn median_run(&self, contender: &Cell<'_>, point: Point) -> Option<&'a Run> {
        let (_, result) = self.cells.iter().find(|(cell, _)| {
            (&cell.label, cell.n, cell.dim) == (&contender.label, point.n, point.dim)
        })?;
        let mut runs: Vec<&Run> =
            runs(result).iter().filter(|run| run.epsilon == Some(point.epsilon)).collect();
        runs.sort_by_key(|run| (run.status != Status::Reached, run.calls));
        runs.get(runs.len() / 2).copied()
    }

    /// Where the sizes and the accuracy stay while another one varies.
    pub(super) fn anchor(&self) -> Point {
        let (epsilons, dim) = (&self.workload.epsilon, self.cells[0].0.dim);
        let n = self.cells.iter().map(|(cell, _)| cell.n).max().unwrap_or(0);
        Point { n, dim, epsilon: self.workload.focus.unwrap_or(epsilons[epsilons.len() / 2]) }
    }

    pub(super) fn along_epsilon(&self) -> Vec<Point> {
        self.workload.epsilon.iter().map(|&epsilon| Point { epsilon, ..self.anchor() }).collect()
    }

    pub(super) fn along_n(&self, epsilon: f64) -> Vec<Point> {
        self.workload.n.iter().map(|&n| Point { n, epsilon, ..self.anchor() }).collect()
    }

    /// `(x, calls)` where the contender got there.
    pub(super) fn curve(
        &self,
        contender: &Cell<'_>,
        points: &[Point],
        x: fn(Point) -> f64,
    ) -> Vec<(f64, f64)> {
        points
            .iter()
            .filter_map(|&point| Some((x(point), reached(self.median_run(contender, point)?)?)))
            .collect()
    }

    /// A row for each contender and a column for each point.
    fn table(
        &self,
        points: &[Point],
        heading: impl Fn(Point) -> String,
        entry: impl Fn(&Cell<'_>, &Run) -> String,
    ) -> Table {
        let mut table = Table::labelled("method", points.iter().map(|&point| heading(point)));
        for cell in self.contenders() {
            let text = |&point: &Point| {
                self.median_run(cell, point)
                    .map_or_else(|| "missing".to_owned(), |run| entry(cell, run))
            };
            table.labelled_row(&cell.label, points.iter().map(text));
        }
        table
    }

    /// The plot, the calls, and the settings chosen, along one variable.
    fn study(&self, document: &mut Document, study: &Study, points: &[Point]) {
        let series = self
            .contenders()
            .into_iter()
            .map(|cell| self.series(cell, self.curve(cell, points, study.x)));
        let title = format!("{}: {}", self.workload.name, study.title);
        let chart = Chart {
            title,
            x: (study.axis, Scale::Log),
            y: ("oracle calls", Scale::Log),
            series: series.collect(),
        };
        document.subheading(format!("Calls {}", study.title));
        document.figure(chart.render(&self.file(study.file)));
        document.table(self.table(points, study.heading, |_, run| match run.status {
            Status::Reached => grouped(run.calls),
            Status::Budget => format!("over {}", grouped(run.calls)),
            other => other.name().to_owned(),
        }));
        document
            .paragraph("The settings that did best, with the calls of one iteration on a grid:");
        document.table(
            self.table(points, study.heading, |cell, run| notes::setting(run, &cell.settings)),
        );
    }
}

struct Study {
    title: String,
    file: &'static str,
    axis: &'static str,
    x: fn(Point) -> f64,
    heading: fn(Point) -> String,
}

/// PPI-GD's calls over those of the best method that does not interpolate. Failing where that one succeeds is infinite.
fn handicap<'a>(section: Section<'a>, point: Point) -> Option<(f64, &'a Cell<'a>)> {
    let calls = |cell: &'a Cell<'a>| {
        Some((reached(section.median_run(cell, point)?).unwrap_or(f64::INFINITY), cell))
    };
    let best = |ours: bool| {
        let side =
            section.contenders().into_iter().filter(|cell| cell.method.interpolates() == ours);
        side.map(calls).collect::<Option<Vec<_>>>()?.into_iter().min_by(|a, b| a.0.total_cmp(&b.0))
    };
    let (ours, (theirs, rival)) = (best(true)?.0, best(false)?);
    Some((ours / theirs, rival)).filter(|(ratio, _)| !ratio.is_nan())
}

fn scoreboard(sections: &[Section<'_>]) -> Table {
    let mut table = Table::new([
        "workload",
        "PPI-GD needs fewest calls",
        "ties",
        "loses",
        "its best case",
        "its worst case",
    ]);
    for &section in sections {
        let sizes = section
            .cells
            .chunk_by(|a, b| (a.0.n, a.0.dim) == (b.0.n, b.0.dim))
            .map(|cells| &cells[0].0);
        let points = sizes.flat_map(|cell| {
            section.workload.epsilon.iter().map(|&epsilon| Point {
                n: cell.n,
                dim: cell.dim,
                epsilon,
            })
        });
        let mut cases: Vec<_> =
            points.filter_map(|point| Some((point, handicap(section, point)?))).collect();
        cases.sort_by(|a, b| a.1.0.total_cmp(&b.1.0));
        let describe =
            |&(Point { n, dim, epsilon }, (ratio, rival)): &(Point, (f64, &Cell<'_>))| {
                let verdict = match ratio {
                    0.0 => "no other gets there".to_owned(),
                    f64::INFINITY => format!("fails where {} does not", rival.label),
                    ..1.0 => {
                        format!("{} times fewer than {}", significant(1.0 / ratio, 3), rival.label)
                    }
                    _ => format!("{} times the calls of {}", significant(ratio, 3), rival.label),
                };
                format!("{verdict} (n = {}, d = {dim}, epsilon = {epsilon:e})", grouped(n))
            };
        let count = |order| {
            cases
                .iter()
                .filter(|(_, (ratio, _))| ratio.total_cmp(&1.0) as i8 == order)
                .count()
                .to_string()
        };
        let Some(finite) = cases.iter().find(|(_, (ratio, _))| *ratio > 0.0).or(cases.first())
        else {
            continue;
        };
        table.labelled_row(
            &section.workload.name,
            [count(-1), count(0), count(1), describe(finite), describe(&cases[cases.len() - 1])],
        );
    }
    table
}

/// The calls measured beside those that the theory asks for.
fn theory(document: &mut Document, section: Section<'_>) -> Option<()> {
    let (anchor, smoothness) = (section.anchor(), section.workload.theory_smoothness?);
    let (cell, result) = section.cells.iter().find(|(cell, _)| {
        cell.method.is("ppi-gd") && (cell.n, cell.dim) == (anchor.n, anchor.dim)
    })?;
    let guarantees = &result.as_ref()?.guarantees;
    document.subheading("Measured against guaranteed");
    document.paragraph(format!(
        "The plans take the T and delta of Theorem 7's proof, smoothness l = {smoothness}, mu = l2, and the same L as the runs. \
         L_h is derived from a radius that holds every iterate. They treat all {} axes as continuous and count every node, \
         as the theory does. L, the radius and the gap at the start come from this sample and its optimum, so the plans hold \
         for any data within those three constants, and need not for others. The measured grid was searched on this sample.",
        anchor.dim
    ));
    type Calls = fn(&Guarantee) -> Option<f64>;
    let kinds: [(&str, Calls); 3] = [
        ("certified plan", |guarantee| Some(guarantee.certified_calls)),
        ("paper's plan", |guarantee| Some(guarantee.paper_calls)),
        ("repaired Theorem 7", |guarantee| guarantee.repaired_bound),
    ];
    let measured = section.curve(cell, &section.along_epsilon(), |point| 1.0 / point.epsilon);
    let mut series = vec![Series::new(Kind::new("measured", Role::Subject, 0), measured)];
    for (label, calls) in kinds {
        let points = guarantees
            .iter()
            .filter_map(|guarantee| Some((1.0 / guarantee.epsilon, calls(guarantee)?)))
            .collect();
        series.push(Series::new(Kind::new(label, Role::Rival, 8), points));
    }
    let title = format!("{}: PPI-GD's calls, measured and guaranteed", section.workload.name);
    document.figure(
        Chart { title, x: ("1 / epsilon", Scale::Log), y: ("oracle calls", Scale::Log), series }
            .render(&section.file("theory")),
    );
    let mut table = Table::new([
        "epsilon", "measured", kinds[0].0, kinds[1].0, kinds[2].0, "T", "radius", "L_h",
    ]);
    for guarantee in guarantees {
        let run = section.median_run(cell, Point { epsilon: guarantee.epsilon, ..anchor })?;
        let measured = reached(run).map_or_else(|| run.status.name().to_owned(), grouped);
        let constants = [guarantee.iterations, guarantee.radius, guarantee.holder].map(Some);
        let figures = kinds.iter().map(|(_, calls)| calls(guarantee)).chain(constants);
        let shown =
            |figure: Option<f64>| figure.map_or("needs l >= 2".to_owned(), |it| significant(it, 4));
        table.labelled_row(
            format!("{:e}", guarantee.epsilon),
            [measured].into_iter().chain(figures.map(shown)),
        );
    }
    document.table(table);
    Some(())
}

fn workload(document: &mut Document, section: Section<'_>) {
    let (workload, anchor) = (section.workload, section.anchor());
    notes::introduce(document, section);
    let at_anchor =
        section.cells.iter().filter(|(cell, _)| (cell.n, cell.dim) == (anchor.n, anchor.dim));
    let facts = at_anchor
        .flat_map(|(_, result)| result)
        .find_map(|result| result.lipschitz.zip(result.runs.first()?.optimal_risk));
    let (error, optimum) = if workload.loss().is_convex() {
        ("optimality gap", "optimal risk")
    } else {
        ("norm of the gradient", "risk of the nearest local minimum")
    };
    let facts = facts.map(|(lipschitz, risk)| {
        format!(
            " At n = {} and d = {} the {optimum} is {} and L = {lipschitz}.",
            grouped(anchor.n),
            anchor.dim,
            significant(risk, 12)
        )
    });
    document.paragraph(format!(
        "Epsilon bounds the {error}.{} A deterministic run may take {} iterations, and a stochastic one may draw {} rows, for each of {} seeds.",
        facts.unwrap_or_default(),
        grouped(workload.max_iterations),
        grouped(workload.max_samples),
        workload.seeds
    ));
    if workload.epsilon.len() > 1 || workload.n.len().max(workload.dim.len()) <= 1 {
        let title = format!("against accuracy, at n = {}, d = {}", grouped(anchor.n), anchor.dim);
        let study = Study {
            title,
            file: "epsilon",
            axis: "1 / epsilon",
            x: |point| 1.0 / point.epsilon,
            heading: |point| format!("{:e}", point.epsilon),
        };
        section.study(document, &study, &section.along_epsilon());
    }
    if workload.n.len() > 1 {
        let title = format!("against n, at epsilon = {:e}", anchor.epsilon);
        let study = Study {
            title,
            file: "n",
            axis: "n",
            x: |point| point.n as f64,
            heading: |point| format!("n = {}", grouped(point.n)),
        };
        section.study(document, &study, &section.along_n(anchor.epsilon));
        scaling::crossovers(document, section);
    }
    if workload.dim.len() > 1 {
        let title = format!("against dimension, at epsilon = {:e}", anchor.epsilon);
        let study = Study {
            title,
            file: "dimension",
            axis: "dimension d",
            x: |point| point.dim as f64,
            heading: |point| format!("d = {}", point.dim),
        };
        section.study(
            document,
            &study,
            &workload.dim.iter().map(|&dim| Point { dim, ..anchor }).collect::<Vec<_>>(),
        );
    }
    scaling::slopes(document, section);
    theory(document, section);
}

pub(super) fn write(document: &mut Document, sections: &[Section<'_>]) {
    document.heading("Where PPI-GD wins and loses");
    document.paragraph(
        "Each case is one size, dimension and accuracy. PPI-GD is set against the best of the other methods there. \
         It ties with GD where no patch holds as many rows as nodes, because it then is GD.",
    );
    document.table(scoreboard(sections));
    sections.iter().for_each(|&section| workload(document, section));
    document.heading("Method");
    document.list([
        "One oracle call is one gradient at one point. Computing the weights makes no call, and neither does measuring progress. The calls spent on tuning are not counted for any method.",
        "Every run starts at zero. The optimum comes from Newton's method in separate scalar code. L is the bound on the loss's curvature times the largest eigenvalue of the data's second moments, plus l2.",
        "For each accuracy, each method gets the setting with the fewest calls, in the median over seeds. The seeds reported are those tuned on, which favours the stochastic methods.",
        "GD and PPI-GD take the same constant step. PPI-GD's grid has m nodes on each continuous axis and two on a label; nodes of weight zero are skipped, and a patch's rows stay as they are where they are fewer than the nodes that it would add.",
        "On a strongly convex loss SGD's step t is s / (1 + s mu t), where mu is the least curvature at the optimum, which no user would know. Otherwise it is s / sqrt(t + 1). SVRG's step is constant, with a snapshot after every n rows drawn.",
        "Progress is measured whenever the calls have grown by half, and the crossing is then found by bisection: to the iteration for deterministic methods, and within 1% for stochastic ones.",
        "A run counts from its first crossing. PPI-GD on a coarse grid can pass within epsilon on its way to a biased end point, and that counts too.",
"A run has stalled once its own gradient is a thousand times shorter than the true one. Plots and slopes leave out runs that did not reach the accuracy.",
    ]);
}
