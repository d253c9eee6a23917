//! Scores of a timed run, read from its samples of the risk.

use super::entry::Score;
use crate::sweep::{Run, Sample, Status, Workload};

/// Distances from an optimum are raised to this, so that runs which have converged tie.
pub(crate) const RESOLUTION: f64 = 1e-9;

/// A network may go below the Bayes risk, which a log scale cannot show.
const NETWORK_FLOOR: f64 = 1e-5;

/// The least distance that a plot shows.
pub(crate) fn floor(workload: &Workload) -> f64 {
    if workload.loss().is_network() { NETWORK_FLOOR } else { RESOLUTION }
}

/// `risk` less the optimal or Bayes risk of the run's own data, where that is known. Each seed draws other
/// data, whose optima differ by more than the methods do, so raw risks cannot be compared over seeds.
pub(crate) fn excess_risk(workload: &Workload, run: &Run, risk: f64) -> f64 {
    match run.optimal_risk.map(|optimal| risk - optimal) {
        Some(gap) if workload.loss().is_convex() || gap.abs() < RESOLUTION => gap.max(RESOLUTION),
        gap => gap.unwrap_or(risk),
    }
}

/// The lowest excess risk among `samples`, even if the run diverged later.
pub(crate) fn lowest<'a>(
    workload: &Workload,
    run: &Run,
    samples: impl IntoIterator<Item = &'a Sample>,
) -> Score {
    let risk = samples.into_iter().map(|sample| sample.risk).reduce(f64::min);
    Score::of(risk.map(|risk| excess_risk(workload, run, risk)))
}

/// The lowest excess risk among the samples that pass `counts`. Unlike in [`lowest`], a run that diverged has failed.
pub(crate) fn ranking_score(
    workload: &Workload,
    run: &Run,
    counts: impl Fn(&Sample) -> bool,
) -> Score {
    match run.status {
        Status::Diverged => Score::Failed,
        _ => lowest(workload, run, run.samples.iter().filter(|sample| counts(sample))),
    }
}

/// The calls at the first sample whose excess risk is at most `level`.
pub(crate) fn calls_to(workload: &Workload, run: &Run, level: f64) -> Score {
    let first = run.samples.iter().find(|sample| excess_risk(workload, run, sample.risk) <= level);
    match (first, run.status) {
        (Some(sample), _) => Score::Exactly(sample.calls as f64),
        (None, Status::Budget) => Score::Over(run.calls as f64),
        (None, _) => Score::Failed,
    }
}
