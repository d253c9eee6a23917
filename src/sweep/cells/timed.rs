//! A cell that runs against the clock, on one thread. The clock stops while the risk is measured,
//! and, as in the paper, does not run while weights are computed.

use std::time::Instant;

use super::cell::Cell;
use super::gauge::worst_risk;
use super::instance::{Instance, RunOptions};
use super::results::{CellResult, Lowest, Run, Sample, Status};
use super::setting::Setting;
use crate::loss::Counter;
use crate::optim::{Goal, Schedule};
use crate::sweep::error::SweepError;
use crate::sweep::problem::model::Model;

/// The times at which a run is observed: ten to a decade from a thousandth of `seconds` to a tenth, then at
/// every twentieth, and at the `marks`.
pub(crate) fn due_times(seconds: f64, marks: &[f64]) -> Vec<f64> {
    let early = (0..20).map(|tenth| seconds * libm::exp10(f64::from(tenth) / 10.0 - 3.0));
    let regular = early.chain((2..=20).map(|twentieth| seconds * (f64::from(twentieth) / 20.0)));
    let apart = |time: &f64| marks.iter().all(|mark| (time / mark - 1.0).abs() > 1e-9);
    let mut times: Vec<f64> = regular.filter(apart).chain(marks.iter().copied()).collect();
    times.sort_by(f64::total_cmp);
    times
}

/// Reads the seconds since some fixed moment.
pub(crate) type Clock<'a> = &'a dyn Fn() -> f64;

fn timed_run(
    cell: &Cell<'_>,
    instance: &Instance<'_>,
    setting: Setting,
    seed: u64,
    due: &[f64],
    clock: Clock<'_>,
) -> Result<Run, SweepError> {
    let prepared = instance.prepare(setting)?;
    let schedule = Schedule::InverseSqrt(setting.step);
    let options = RunOptions {
        steady: schedule,
        decaying: schedule,
        period: instance.population(&prepared).rows(),
        goal: Goal::Endless,
    };
    let mut optimiser = instance.optimiser(setting, &prepared, options, seed);
    let (mut oracle, mut theta) = (Counter::new(instance.oracle()), instance.start.clone());
    // Reading the clock costs as much as a cheap stochastic step, so such steps are taken in bursts.
    let burst = if cell.method.is_stochastic() { 32 } else { 1 };
    let (mut samples, mut seconds, mut status) = (Vec::<Sample>::new(), 0.0, Status::Budget);
    let mut lowest: Option<Lowest> = None;
    for &time in due {
        if let Some(&last) = samples.last().filter(|_| seconds >= time || optimiser.has_stopped()) {
            samples.push(last);
            continue;
        }
        let (resumed, before) = (clock(), seconds);
        while seconds < time && !optimiser.has_stopped() {
            (0..burst).for_each(|_| optimiser.step(&mut oracle, &mut theta));
            seconds = before + (clock() - resumed);
        }
        let risk = instance.risk(&theta);
        if !risk.is_finite() || risk > worst_risk(instance.start_risk, instance.optimal_risk) {
            status = Status::Diverged;
            break;
        }
        if !cell.workload.loss().is_network() {
            let earlier = lowest.iter().map(|it| (it.risk, &it.theta[..]));
            lowest = Lowest::among(earlier.chain([(risk, &theta[..])]));
        }
        let rmse = match (
            cell.dataset().and_then(|dataset| dataset.identification.as_ref()),
            &instance.model,
        ) {
            (Some(identification), Model::Network(network)) => {
                identification.free_run_rmse(|input| network.predict(input, &theta))
            }
            _ => None,
        };
        samples.push(Sample { seconds, calls: oracle.calls(), risk, rmse });
        if optimiser.has_stopped() {
            status = Status::Stalled;
        }
    }
    let last = samples.last().filter(|_| status != Status::Diverged);
    Ok(Run {
        calls: oracle.calls(),
        risk: samples.iter().map(|sample| sample.risk).min_by(f64::total_cmp),
        lowest,
        final_error: last.zip(instance.optimal_risk).map(|(last, optimal)| last.risk - optimal),
        parameters: instance.parameters_to_save(&theta),
        samples,
        ..instance.run(setting, &prepared, seed, status)
    })
}

pub(crate) fn run(cell: &Cell<'_>, seconds: f64) -> Result<CellResult, SweepError> {
    let origin = Instant::now();
    run_against(cell, seconds, &|| origin.elapsed().as_secs_f64())
}

pub(crate) fn run_against(
    cell: &Cell<'_>,
    seconds: f64,
    clock: Clock<'_>,
) -> Result<CellResult, SweepError> {
    let workload = cell.workload;
    // Settings are chosen on data and parameters that no reported run uses.
    let mut trials = Vec::new();
    if cell.settings.len() > 1 {
        let (instance, due) = (
            Instance::new(cell, workload.search.seed)?,
            due_times(workload.timing.tuning_seconds.unwrap_or(seconds), &[]),
        );
        for &setting in &cell.settings {
            trials.push(Run {
                samples: Vec::new(),
                ..timed_run(cell, &instance, setting, workload.search.seed, &due, clock)?
            });
        }
    }
    let score = |trial: &&Run| {
        trial.risk.filter(|_| trial.status != Status::Diverged).unwrap_or(f64::INFINITY)
    };
    let setting = trials
        .iter()
        .min_by(|a, b| score(a).total_cmp(&score(b)))
        .map_or(cell.settings[0], |trial| trial.setting);
    let due = due_times(seconds, &workload.timing.marks);
    let runs = workload
        .reported_seeds()
        .map(|seed| timed_run(cell, &Instance::new(cell, seed)?, setting, seed, &due, clock));
    Ok(CellResult { runs: runs.collect::<Result<_, _>>()?, trials, ..CellResult::default() })
}
