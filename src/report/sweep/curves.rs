//! Timed runs, summarised over seeds.

use super::statistics::median;
use crate::sweep::{Run, Sample};

/// A run's lowest risk up to and including a look. A run that diverged keeps what it had.
fn lowest_by(run: &Run, look: usize) -> f64 {
    run.samples
        .iter()
        .take(look.saturating_add(1))
        .map(|sample| sample.risk)
        .fold(f64::INFINITY, f64::min)
}

/// The median lowest risk up to a look.
pub(super) fn lowest(runs: &[Run], look: usize) -> Option<f64> {
    median(runs.iter().map(|run| lowest_by(run, look))).filter(|risk| risk.is_finite())
}

/// The median lowest risk up to a look, less each sample's own optimum or Bayes risk.
pub(super) fn excess(runs: &[Run], look: usize) -> Option<f64> {
    median(runs.iter().filter_map(|run| Some(lowest_by(run, look) - run.optimal_risk?)))
        .filter(|gap| gap.is_finite())
}

/// The median of one quantity at a look. Runs that lack it count as worst.
pub(super) fn at(runs: &[Run], look: usize, quantity: fn(&Sample) -> Option<f64>) -> Option<f64> {
    let of_run = |run: &Run| run.samples.get(look).and_then(quantity).unwrap_or(f64::INFINITY);
    median(runs.iter().map(of_run)).filter(|value| value.is_finite())
}

/// The median lowest risk within a number of calls.
pub(super) fn lowest_within(runs: &[Run], calls: f64) -> Option<f64> {
    let within = |run: &Run| {
        run.samples
            .iter()
            .filter(|sample| sample.calls as f64 <= calls)
            .map(|sample| sample.risk)
            .fold(f64::INFINITY, f64::min)
    };
    median(runs.iter().map(within)).filter(|risk| risk.is_finite())
}

/// The median time of one oracle call, in nanoseconds, with the method's own work.
pub(super) fn nanoseconds_per_call(runs: &[Run]) -> Option<f64> {
    median(
        runs.iter()
            .filter_map(|run| run.samples.last())
            .map(|last| 1e9 * last.seconds / last.calls as f64),
    )
}
