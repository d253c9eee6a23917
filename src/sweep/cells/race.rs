//! Decides whether and when a run has reached an accuracy, by the same criterion for every method.
//!
//! A run has reached epsilon at `c` calls when its error is within epsilon at every observation from `c` to
//! `4 c`. That stretch is called the hold. A deterministic run must also end within epsilon. The budget bounds
//! `c`, so a run may go past its budget to complete the hold. A method that stops itself is charged all its
//! calls.

use super::results::Status;
use super::trace::{Observation, Termination, Trace};

/// A run must stay within the accuracy until its calls have grown this many times.
const HOLD: u64 = 4;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct RaceResult {
    pub(crate) status: Status,
    /// The index of the observation from which the run stays within the accuracy, or else of the observation
    /// that shows its failure.
    pub(crate) decisive: usize,
    /// The observation at which the run ends, as far as this accuracy is concerned.
    pub(crate) last: usize,
}

impl Trace<'_> {
    fn is_outside(&mut self, index: usize, epsilon: f64) -> bool {
        let error = self.error(index);
        error > epsilon || !error.is_finite()
    }

    /// The first observation from `index` on that passes the test, or else the last.
    fn first_from(&mut self, mut index: usize, test: impl Fn(&Observation) -> bool) -> usize {
        while !test(self.at(index)) && self.observe(index + 1).is_some() {
            index += 1;
        }
        index
    }

    fn failure(&mut self, index: usize) -> RaceResult {
        let has_diverged = self.has_diverged(index);
        let status = match self.ending_at(index) {
            _ if has_diverged => Status::Diverged,
            Some(_) if matches!(self.termination, Termination::SelfStopping) => Status::Missed,
            ending => ending.unwrap_or(Status::Budget),
        };
        RaceResult { status, decisive: index, last: index }
    }

    /// The observation at which the budget is spent, or else the last.
    pub(crate) fn end_of_budget(&mut self, from: usize) -> usize {
        let max_steps = self.max_steps;
        self.first_from(from, |observation| observation.steps >= max_steps)
    }

    /// Checks the hold that starts at observation `from`. Returns `Ok` with its last observation if the run
    /// stays within `epsilon`, and otherwise `Err` with an observation that is outside.
    fn hold(&mut self, from: usize, epsilon: f64, cutoff: u64) -> Result<usize, usize> {
        let (until, max_steps) = (HOLD * self.at(from).calls, self.max_steps);
        let mut end = self.first_from(from, |observation| {
            observation.calls >= until.min(cutoff) || observation.steps >= max_steps
        });
        end -= usize::from(self.at(end).calls > until);
        // Searching backwards finds the latest observation outside, and the next hold starts after it. So a run
        // that is far from epsilon is measured only once for each fourfold growth of its calls.
        if let Some(outside) = (from..=end).rev().find(|&index| self.is_outside(index, epsilon)) {
            return Err(outside);
        }
        // No new hold can start past the cutoff or the budget, so there the first observation outside is final.
        while self.at(end).calls < until
            && self.observe(end + 1).is_some_and(|observation| observation.calls <= until)
        {
            end += 1;
            if self.is_outside(end, epsilon) {
                return Err(end);
            }
        }
        Ok(end)
    }

    /// Whether and when the run reaches `epsilon`. `cutoff` is a second budget, in calls, with which tuning
    /// gives up on a setting that cannot beat the best so far.
    pub(crate) fn race(&mut self, epsilon: f64, cutoff: u64) -> RaceResult {
        let max_steps = self.max_steps;
        if matches!(self.termination, Termination::SelfStopping) {
            let last = self.end_of_budget(0);
            let reached = self.ending_at(last).is_some() && !self.is_outside(last, epsilon);
            let race = RaceResult { status: Status::Reached, decisive: last, last };
            return if reached { race } else { self.failure(last) };
        }
        let mut from = 0;
        let held = loop {
            let outside = match self.hold(from, epsilon, cutoff) {
                Ok(held) => break held,
                Err(outside) => outside,
            };
            let failure = self.failure(outside);
            from = outside + 1;
            if failure.status != Status::Budget
                || self.observe(from).is_none_or(|observation| {
                    observation.calls > cutoff || observation.steps > max_steps
                })
            {
                return failure;
            }
        };
        let last = match self.termination {
            Termination::Deterministic(_) => self.end_of_budget(held),
            _ => held,
        };
        let reached = RaceResult { status: Status::Reached, decisive: from, last };
        if self.is_outside(last, epsilon) { self.failure(last) } else { reached }
    }

    /// The calls at the first observation within the accuracy, whether the run stayed there or not.
    pub(crate) fn first_within_calls(&mut self, epsilon: f64, race: RaceResult) -> Option<u64> {
        let first = (0..=race.decisive).find(|&index| !self.is_outside(index, epsilon))?;
        Some(self.at(first).calls)
    }
}
