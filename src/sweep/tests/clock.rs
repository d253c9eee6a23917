//! Timed cells, against a clock that moves one tick each time that it is read.

use super::{cell, changed};
use crate::data::synthetic::Generator;
use crate::message::Spelling;
use crate::sweep::cells::cell::Cell;
use crate::sweep::cells::timed::{due_times, run_against};
use crate::sweep::problem::Problem;
use crate::sweep::problem::dataset::Dataset;
use crate::sweep::{CellResult, Status};

const TIMED: &str = "-epsilon; seconds = 40; seeds = 2; seed = 7; n = 30";

pub(super) fn ticked(cell: &Cell<'_>) -> CellResult {
    let ticks = std::cell::Cell::new(1000.0);
    run_against(cell, 40.0, &|| ticks.replace(ticks.get() + 1.0)).unwrap()
}

fn result(changes: &str) -> CellResult {
    ticked(&cell(&changed(&format!("{TIMED}; {changes}")).unwrap()))
}

#[test]
fn observations_fall_ten_times_a_decade_then_evenly_and_at_the_marks() {
    let due = due_times(3000.0, &[]);
    let some = [0, 1, 10, 19, 20, 21, 38].map(|observation| format!("{:.2}", due[observation]));
    assert_eq!(some, ["3.00", "3.78", "30.00", "238.30", "300.00", "450.00", "3000.00"]);
    // A mark takes the place of an observation that it differs from only by rounding.
    let marked = due_times(3000.0, &[450.000_000_1, 450.01]);
    assert_eq!(
        (due.len(), marked.len(), &marked[20..24]),
        (39, 40, &[300.0, 450.000_000_1, 450.01, 600.0][..])
    );
}

#[test]
fn an_observation_ends_the_step_in_which_it_fell_due_and_takes_no_time() {
    for (method, calls_a_tick) in [("gd", 30), ("sgd", 32), ("msgd", 32 * 16)] {
        let result = result(&format!("methods = '{method}'; steps = 0.1"));
        assert!(result.trials.is_empty() && result.runs.iter().map(|run| run.seed).eq([8, 9]));
        for run in &result.runs {
            assert_eq!(
                (run.status, run.calls, run.samples.len()),
                (Status::Budget, 40 * calls_a_tick, 39)
            );
            for (sample, due) in run.samples.iter().zip(due_times(40.0, &[])) {
                assert_eq!(
                    (sample.seconds, sample.calls),
                    (due.ceil(), due.ceil() as u64 * calls_a_tick)
                );
            }
            assert_eq!(run.risk, run.samples.iter().map(|it| it.risk).reduce(f64::min));
            assert_eq!(run.final_error, Some(run.samples[38].risk - run.optimal_risk.unwrap()));
        }
        assert_ne!(result.runs[0].optimal_risk, result.runs[1].optimal_risk);
    }
}

#[test]
fn the_best_trial_that_does_not_diverge_is_run() {
    let tuned = result("steps = [1e-3, 50, 0.3, 1e-2]; tuning_seconds = 5");
    let trials = Vec::from_iter(
        tuned.trials.iter().map(|it| (it.seed, it.status == Status::Diverged, it.samples.len())),
    );
    assert_eq!(trials, [(7, false, 0), (7, true, 0), (7, false, 0), (7, false, 0)]);
    assert_eq!((tuned.trials[0].calls, tuned.runs[0].setting.step), (5 * 30, 0.3));

    let wild = &result("steps = 50").runs[0];
    assert!(wild.status == Status::Diverged && wild.final_error.is_none());
    assert!(wild.samples.len() < 39 && wild.samples.iter().all(|it| it.risk < 1e7));
}

#[test]
fn an_optimiser_that_has_stopped_keeps_its_last_observation() {
    let run = &result("methods = 'lbfgs'").runs[0];
    assert_eq!((run.status, run.samples.len()), (Status::Stalled, 39));
    assert!(run.samples[38].seconds < 38.0 && run.samples[38] == run.samples[37]);
}

#[test]
fn a_network_s_runs_are_measured_against_the_bayes_risk_and_start_apart() {
    let runs =
        result("loss = 'tanh-network'; depth = 1; width = 3; data = 'waves'; methods = 'gd'").runs;
    for run in &runs {
        let bayes = Generator::Waves.sample(30, 3, 1.0, run.seed).bayes_risk;
        assert!(bayes.is_some() && run.optimal_risk == bayes);
        assert!(run.samples[38].risk < run.samples[0].risk);
        assert!(run.lowest.is_none() && run.parameters.is_empty());
    }
    assert_ne!(runs[0].samples[0].risk, runs[1].samples[0].risk);
}

#[test]
fn a_record_becomes_lagged_regressors_and_a_linear_system_is_simulated_exactly() {
    let (mut record, mut past) = (String::from("u,y\n"), [0.0, 1.0]);
    for t in 0..30 {
        let u = f64::from(3 + t * t % 7);
        past = [u + 0.5 * past[0] - 0.25 * past[1], past[0]];
        record += &format!("{u},{}\n", past[0]);
    }
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("t.csv");
    std::fs::write(&path, record).unwrap();
    let lagged = "-data; -n; -dim; file = 't.csv'; validation = 't.csv'; input = 'u'; target = 'y'";
    let mut workload =
        changed(&format!("{TIMED}; loss = 'tanh-network'; depth = 1; width = 3; {lagged}"))
            .unwrap();
    workload.data.validation = Some(path.clone());

    let dataset = Dataset::load(&workload, &path).unwrap();
    assert_eq!(dataset.names, ["u(t)", "y(t-1)", "y(t-2)", "y(t)"]);
    let judge = dataset.identification.as_ref().unwrap();
    assert_eq!((dataset.points.rows(), judge.samples()), (28, 28));
    // The system is stable and `y` is below 16, so a few roundings a step stay far below this.
    assert!(judge.linear_rmse.unwrap() < 1e-12);

    let problem = Problem::new(&mut workload, Some(dataset), Spelling::Keys).unwrap();
    for run in ticked(&Cell::all(&workload, &problem, None).unwrap()[0]).runs {
        assert!(run.optimal_risk.is_none() && run.samples.iter().all(|it| it.rmse > Some(1e-3)));
    }
}
