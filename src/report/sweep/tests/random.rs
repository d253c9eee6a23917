//! Reports of random results, on specs of every kind.
//!
//! The values come from short lists, so that ties and thresholds are met often.

use std::fmt::Write;

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use super::{Made, blank, rendered, sweep, unfinished};
use crate::optim::Proof;
use crate::output::digest;
use crate::report::tests::assert_snapshot;
use crate::sweep::Status::{Budget, Diverged, Missed, Reached, Stalled};
use crate::sweep::{Cell, CellResult, Finished, Guarantee, Run, Sample, due_times};

/// How one report's results are drawn. The chances are in twelfths.
struct RandomResults {
    random: ChaCha8Rng,
    fails: u32,
    is_missing: u32,
    keeps_every_row: u32,
    /// How many of the six values given to [`Self::level`] are in use. With one, all methods tie.
    levels: usize,
}

impl RandomResults {
    /// Even rounds have failures, and in round 8 every run fails. Rounds 2, 6, ... have missing cells.
    fn new(name: &str, round: usize) -> Self {
        let seed =
            u64::from_str_radix(&digest(format!("{name} {round}").as_bytes())[..8], 16).unwrap();
        Self {
            random: ChaCha8Rng::seed_from_u64(seed),
            fails: [2, 0, 5, 0, 1, 0, 9, 0, 12, 0][round % 10],
            is_missing: [0, 0, 2, 0][round % 4],
            keeps_every_row: [2, 0, 0, 6, 0, 1][round % 6],
            levels: [6, 6, 6, 2, 4, 1, 6][round % 7],
        }
    }

    fn below(&mut self, count: usize) -> usize {
        self.random.random_range(0..count as u32) as usize
    }

    fn pick(&mut self, values: &[f64]) -> f64 {
        values[self.below(values.len())]
    }

    fn level(&mut self, levels: [f64; 6]) -> f64 {
        self.pick(&levels[..self.levels])
    }

    fn happens(&mut self, twelfths: u32) -> bool {
        self.below(12) < twelfths as usize
    }

    /// A run with a random setting, and no measurements yet.
    fn run(&mut self, cell: &Cell<'_>) -> Run {
        let builds = cell.method.sizes().is_some() || cell.method.stops_itself();
        let is_kept = cell.dataset().is_some() && !cell.workload.loss().is_network();
        Run {
            setting: cell.settings[self.below(cell.settings.len())],
            is_every_row: builds && self.happens(self.keeps_every_row),
            calls_per_iteration: builds.then_some(1234),
            rule_seconds: builds.then(|| self.pick(&[0.009, 2.5e-5, 0.31, 17.0, 0.0])),
            parameters: if is_kept { vec![0.75, -2.5] } else { Vec::new() },
            ..blank(cell, Budget)
        }
    }

    fn counted(&mut self, cell: &Cell<'_>) -> CellResult {
        let (workload, mut result) = (cell.workload, CellResult::default());
        let mut calls = self.level([1000.0, 1040.0, 300.0, 7000.0, 50_000.0, 1050.0]);
        let growth = self.level([3.0, 3.0, 1.0, 10.0, 1.5, 30.0]);
        for &epsilon in &workload.accuracy.epsilon {
            let (plain, fails) = (self.run(cell), self.happens(self.fails));
            for seed in 1..=if cell.method.is_stochastic() { workload.search.seeds } else { 1 } {
                let has_failed = if seed == 1 { fails } else { self.happens(self.fails) };
                let stops = if cell.method.stops_itself() { Missed } else { Stalled };
                let status = if has_failed {
                    [Budget, Budget, stops, Diverged][self.below(4)]
                } else {
                    Reached
                };
                let calls = (calls * self.level([1.0, 1.0, 1.0, 1.25, 0.5, 2.0])) as u64;
                let assumption = workload.model.convex.map(|_| "it is convex".to_owned());
                let proof = Proof { gap: epsilon / 3.0, enclosures: 7 * calls, assumption };
                result.runs.push(Run {
                    epsilon: Some(epsilon),
                    seed,
                    status,
                    calls,
                    risk: Some(0.5 + epsilon / 7.0),
                    optimal_risk: Some(cell.dim as f64 / 7.0 + cell.n as f64 / 1e6),
                    final_error: Some(epsilon / 7.0),
                    first_within_calls: Some(calls / 2),
                    proof: (cell.method.is("certified") && !has_failed).then_some(proof),
                    ..plain.clone()
                });
            }
            if let Some(smoothness) =
                workload.accuracy.theory_smoothness.filter(|_| cell.method.is("ppi-gd"))
            {
                result.guarantees.push(Guarantee {
                    epsilon,
                    radius: 3.25,
                    holder: 41.5,
                    iterations: calls,
                    certified_calls: 1231.0 * calls,
                    paper_calls: 3e5 / epsilon,
                    repaired_bound: (smoothness > 1).then_some(7.001e9 / epsilon),
                });
            }
            calls *= growth;
        }
        CellResult { lipschitz: Some(1.75), ..result }
    }

    fn timed_run(&mut self, cell: &Cell<'_>, plain: &Run, seed: u64, gap: f64, rate: f64) -> Run {
        let workload = cell.workload;
        let is_known = cell.dataset().is_none() || !workload.loss().is_network();
        let optimal = if is_known { seed as f64 / 8.0 } else { 0.25 };
        let gap = gap * self.level([1.0, 1.0, 1.25, 0.75, 1.0, 3.0]);
        let linear = cell.dataset().and_then(|it| it.identification.as_ref()?.linear_rmse);
        let error = linear.map(|linear| linear * self.level([0.5, 0.75, 1.0, 0.625, 0.25, 1.5]));
        let status = if self.happens(self.fails) {
            Diverged
        } else {
            [Budget, Budget, Stalled][self.below(3)]
        };
        let (due, head_start) = (
            due_times(workload.timing.seconds.unwrap(), &workload.timing.marks),
            self.pick(&[0.0, 1.0, 5.0]),
        );
        let count = if status == Diverged { 7 * self.below(3) } else { due.len() };
        let mut samples = Vec::new();
        for index in 0..count {
            let index = if status == Stalled { index.min(12) } else { index };
            // The risk falls, but not at every sample.
            let early = 1.0 + head_start * (8.0 + (index % 3) as f64) / (1 + index * index) as f64;
            let seconds = due[index];
            let risk = optimal + gap + gap.abs() * (early - 1.0);
            samples.push(Sample {
                seconds,
                calls: 1 + (rate * seconds) as u64,
                risk,
                rmse: error.map(|it| it * early),
            });
        }
        Run {
            seed,
            status,
            calls: samples.last().map_or(3, |last| last.calls),
            risk: samples.iter().map(|it| it.risk).reduce(f64::min),
            optimal_risk: is_known.then_some(optimal),
            samples,
            ..plain.clone()
        }
    }

    fn timed(&mut self, cell: &Cell<'_>) -> CellResult {
        let least = if cell.workload.loss().is_convex() { 1e-12 } else { -0.004 };
        let gap = self.level([0.03, 0.035, 0.002, least, 0.4, 3e-7]);
        let (plain, rate, mut result) =
            (self.run(cell), self.pick(&[1e6, 3e4, 2e7]), CellResult::default());
        for seed in 1..=cell.workload.search.seeds {
            result.runs.push(self.timed_run(cell, &plain, seed, gap, rate));
        }
        for &setting in cell.settings.iter().filter(|_| cell.settings.len() > 1) {
            result.trials.push(Run { setting, ..self.timed_run(cell, &plain, 0, gap, rate) });
        }
        result
    }

    fn fill(mut self, finished: &mut Finished<'_>) {
        for (cell, slot) in finished {
            let result =
                if cell.workload.is_timed() { self.timed(cell) } else { self.counted(cell) };
            let result =
                CellResult { hardware: Some("an abacus".to_owned()), revision: 2, ..result };
            *slot = (!self.happens(self.is_missing)).then_some(result);
        }
    }
}

/// A line for each workload: its methods, and then its keys, all parted by semicolons.
fn workloads(lines: &str) -> String {
    let mut text = String::new();
    for (name, line) in ["a", "b", "c"].iter().zip(lines.lines()) {
        let (methods, keys) = line.trim().split_once("; ").unwrap();
        let methods = Vec::from_iter(methods.split(' '));
        let search = "degrees = [1, 2]\nnodes = [3, 5]\npoints = [16, 64, 2048]";
        let search = if keys.contains("nodes") { "" } else { search };
        let keys = keys.replace("; ", "\n");
        writeln!(text, "[[workload]]\nname = '{name}'\nmethods = {methods:?}\n{search}\n{keys}")
            .unwrap();
    }
    text
}

/// Runs the checks of [`rendered`], and some more, on several rounds of results for each spec.
fn assert_well_formed(specs: &[&str]) {
    for spec in specs {
        let sweep = sweep(&workloads(spec));
        let mut finished = unfinished(&sweep);
        for round in [0, 2, 3, 5, 8] {
            RandomResults::new(spec, round).fill(&mut finished);
            let made = rendered(&sweep.spec, &finished);
            let is_complete = finished.iter().all(|(_, result)| result.is_some());
            assert_eq!(made.page().contains("Missing cells"), !is_complete, "{spec}: {round}");
            assert!((1..=3).contains(&made.finding().len()), "{spec}: {round}");
            assert_csv_holds_every_run(&made, &finished);
        }
    }
}

fn assert_csv_holds_every_run(made: &Made, finished: &Finished<'_>) {
    let mut rows = made.rows("results.csv").into_iter();
    for (cell, result) in finished {
        let Some(result) = result else {
            assert_eq!(rows.next().unwrap()["status"], "missing");
            continue;
        };
        for run in &result.runs {
            let row = rows.next().unwrap();
            assert_eq!([&row["method"], &row["status"]], [&cell.method.name(), run.status.name()]);
            assert_eq!(row["oracle_calls"].parse(), Ok(run.calls));
            assert_eq!(row["epsilon"].parse().ok(), run.epsilon);
        }
    }
    assert_eq!(rows.next(), None);
}

#[test]
fn reports_of_one_problem_are_well_formed() {
    assert_well_formed(&[
        "gd; epsilon = [1e-2, 1e-3]",
        "ppi-gd; epsilon = 1e-2; time_rules = true",
        "ppi-gd lbfgs; epsilon = 1e-3; time_rules = true",
        "ppi-gd sgd lbfgs; epsilon = [1e-2, 1e-3, 1e-4, 1e-5]; max_passes = 3; seed = 40",
        "ppi-lbfgs svrg; epsilon = [1e-2, 1e-3, 1e-4]; seeds = 1; time_rules = true",
        "ppi-gd ppi-lbfgs moments-gd; epsilon = [1e-2, 1e-3]; moment_degrees = [1, 2]",
        "ppi-gd ppi-gd-momentum moments-lbfgs auto gd; epsilon = [1e-2, 1e-3]; steps = [0.5, 1]",
        "ppi-gd ppi-lbfgs ppi-gd-nesterov moments-gd gd msgd; epsilon = [1e-2, 1e-4]; time_rules = true",
        "auto centroids-lbfgs saga asgd; epsilon = [1e-2, 1e-3]; seeds = 2; time_rules = true",
        "gd lbfgs gd-momentum gd-nesterov sample-gd lpi-gd; epsilon = 1e-3",
        "gd lbfgs sgd msgd asgd svrg msvrg saga gd-momentum centroids-gd; epsilon = [1e-2, 1e-3]",
        "ppi-gd ppi-lbfgs moments-gd moments-lbfgs auto certified gd lbfgs centroids-lbfgs sgd msgd svrg; epsilon = [1e-2, 1e-3]",
    ]);
}

#[test]
fn reports_of_sizes_dimensions_and_guarantees_are_well_formed() {
    assert_well_formed(&[
        "ppi-gd gd sgd; n = [100, 1000, 10000]; epsilon = [1e-2, 1e-3, 1e-4]",
        "ppi-gd gd sgd svrg; loss = 'sigmoid'; dim = 5; degrees = [2, 3]; nodes = 4; n = [300, 600, 1200]; epsilon = [4e-3, 2e-3, 1e-3]; seeds = 1",
        "ppi-gd lpi-gd svrg msgd saga; dim = 5; lpi_degrees = [2, 3]; n = [100, 400, 1600]; epsilon = 1e-3; time_rules = true",
        "ppi-gd lbfgs; dim = [2, 3, 4, 6]; epsilon = 1e-3; time_rules = true",
        "ppi-gd gd; n = [100, 2000]; dim = [2, 4]; epsilon = [1e-2, 1e-3]; focus = 1e-2; theory_smoothness = 1",
        "ppi-gd certified gd; epsilon = [1e-2, 1e-3, 1e-4]; theory_smoothness = 2; separate = 'degree'",
        "certified lbfgs; formula = '(t1*x1 - y)^2'; convex = true; epsilon = [1e-2, 1e-3]",
        "ppi-gd gd; epsilon = 1e-3; separate = 'grid'; degrees = [1, 2, 3, 4]; nodes = [5, 6, 7, 8, 9]; time_rules = true",
    ]);
}

const SEVERAL_COUNTED: &str =
    "ppi-gd moments-lbfgs gd sgd; epsilon = [1e-2, 1e-3, 1e-4]; n = [100, 1000]; time_rules = true
    ppi-gd lbfgs; epsilon = 1e-3; data = 'waves'; description = 'Some words.'";

#[test]
fn reports_of_several_workloads_and_of_tables_are_well_formed() {
    assert_well_formed(&[
        SEVERAL_COUNTED,
        "ppi-gd ppi-lbfgs gd svrg; epsilon = [1e-2, 1e-3, 1e-4]
         ppi-gd gd; epsilon = 1e-3; separate = 'degree'
         gd sgd; epsilon = 1e-3; data = 'linear'; loss = 'ridge'; l2 = 0",
        "ppi-gd gd; epsilon = [1e-2, 1e-3]; file = 't.csv'; target = 'y'; loss = 'ridge'; source = 'a book'",
        "moments-gd gd; epsilon = 1e-3; file = 't.csv'; target = 'y'; formula = '(t1*x1 + t2 - y)^2'
         lbfgs; epsilon = 1e-3; file = 't.csv'; target = 'y'; formula = '(t1*x1 + t2 - y)^2'; unscaled = true; start = [1, 2]",
    ]);
}

const SEVERAL_TIMED: &str = "ppi-gd ppi-lbfgs moments-lbfgs gd sgd; seconds = 2; marks = 0.3; published = { ppi-gd = 0.3, gd = 0.3, sgd = 0.4 }
    ppi-gd lpi-gd sgd; seconds = 2; seeds = 2; loss = 'tanh-network'; l2 = 0; published = { ppi-gd = 0.25, lpi-gd = 0.3, sgd = 0.2 }";

#[test]
fn timed_reports_of_one_problem_are_well_formed() {
    assert_well_formed(&[
        "sgd; seconds = 3",
        "ppi-gd gd; seconds = 3; seeds = 1; tuning_seconds = 0.5; seed = 7",
        "ppi-gd msgd lbfgs; seconds = 3; marks = [0.3, 1]; loss = 'sigmoid'",
        "gd sgd svrg; seconds = 3; marks = 0.01; seeds = 2; steps = [0.1, 0.3]",
        "ppi-gd; seconds = 3; seeds = 2; separate = 'grid'; loss = 'leaky-relu-network'; l2 = 0",
        "ppi-gd ppi-gd-momentum ppi-lbfgs ppi-gd-nesterov moments-gd gd sgd svrg lbfgs; seconds = 3; seeds = 1; momentum = 0.5",
        "ppi-gd ppi-lbfgs ppi-gd-nesterov moments-gd gd sgd svrg lbfgs; seconds = 3; seeds = 1; momentum = 0.5",
        "ppi-gd ppi-lbfgs gd sgd; seconds = 3; seeds = 1; separate = 'grid'; degrees = 1; nodes = [2, 3, 4, 5]",
    ]);
}

const IDENTIFIED: &str = "ppi-gd sgd; seconds = 3; file = 't.csv'; validation = 't.csv'; input = 'u'; target = 'y'; loss = 'tanh-network'";

#[test]
fn timed_reports_of_several_workloads_and_of_simulations_are_well_formed() {
    assert_well_formed(&[
        SEVERAL_TIMED,
        "ppi-gd msvrg; seconds = 1; seeds = 1; published = { ppi-gd = 0.13, msvrg = 0.2 }
         gd; seconds = 1; seeds = 1",
        IDENTIFIED,
        &format!(
            "{IDENTIFIED}; seeds = 1\nppi-gd gd; seconds = 1; seeds = 1; file = 't.csv'; target = 'y'; loss = 'ridge'"
        ),
    ]);
}

#[test]
fn a_page_has_its_finding_then_the_scores_then_each_workload_then_the_notes() {
    for (name, spec) in [
        ("page-counted", SEVERAL_COUNTED),
        ("page-timed", SEVERAL_TIMED),
        ("page-simulated", IDENTIFIED),
    ] {
        let sweep = sweep(&workloads(spec));
        let mut finished = unfinished(&sweep);
        RandomResults::new(spec, 4).fill(&mut finished);
        assert_snapshot("sweep/tests", name, &rendered(&sweep.spec, &finished).files["README.md"]);
    }
}
