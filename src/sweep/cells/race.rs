//! The one rule by which every method reaches an accuracy.
//!
//! A run has reached it at `c` calls when it is within it at every look from `c` to `4 c`. A deterministic run
//! must also end within it. The budget bounds `c`, and a run goes past the budget to show that it stays.
//! A method that stops itself is charged all its calls.

use super::results::Status;
use super::trace::{Look, Nature, Trace};

/// A run must stay within the accuracy until its calls have grown this many times.
const HOLD: u64 = 4;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Outcome {
    pub(crate) status: Status,
    /// The look from which it stays within the accuracy, or else the one that shows that it does not.
    pub(crate) decisive: usize,
    /// The look at which the run ends, as far as this accuracy is concerned.
    pub(crate) last: usize,
}

impl Trace<'_> {
    fn is_outside(&mut self, index: usize, epsilon: f64) -> bool {
        let error = self.error(index);
        error > epsilon || !error.is_finite()
    }

    /// The first look from `index` on that passes the test, or else the last.
    fn first_from(&mut self, mut index: usize, test: impl Fn(&Look) -> bool) -> usize {
        while !test(self.at(index)) && self.look(index + 1).is_some() {
            index += 1;
        }
        index
    }

    fn failure(&mut self, index: usize) -> Outcome {
        let has_diverged = self.has_diverged(index);
        let status = match self.ending_at(index) {
            _ if has_diverged => Status::Diverged,
            Some(_) if matches!(self.nature, Nature::SelfStopping) => Status::Missed,
            ending => ending.unwrap_or(Status::Budget),
        };
        Outcome { status, decisive: index, last: index }
    }

    /// The look at which the budget is spent, or else the last.
    pub(crate) fn end_of_budget(&mut self, from: usize) -> usize {
        let max_steps = self.max_steps;
        self.first_from(from, |look| look.steps >= max_steps)
    }

    /// The last look of the hold that starts at `from`, or as the error one within it that is outside.
    fn hold(&mut self, from: usize, epsilon: f64, cutoff: u64) -> Result<usize, usize> {
        let (until, max_steps) = (HOLD * self.at(from).calls, self.max_steps);
        let mut end = self
            .first_from(from, |look| look.calls >= until.min(cutoff) || look.steps >= max_steps);
        end -= usize::from(self.at(end).calls > until);
        // From the back, so that a run that is far away is measured once for each fourfold growth.
        if let Some(outside) = (from..=end).rev().find(|&index| self.is_outside(index, epsilon)) {
            return Err(outside);
        }
        // Past the cutoff or the budget, the first look outside settles it.
        while self.at(end).calls < until
            && self.look(end + 1).is_some_and(|look| look.calls <= until)
        {
            end += 1;
            if self.is_outside(end, epsilon) {
                return Err(end);
            }
        }
        Ok(end)
    }

    /// A run that needs more calls than the `cutoff` ends there, as at its budget.
    pub(crate) fn race(&mut self, epsilon: f64, cutoff: u64) -> Outcome {
        let max_steps = self.max_steps;
        if matches!(self.nature, Nature::SelfStopping) {
            let last = self.end_of_budget(0);
            let reached = self.ending_at(last).is_some() && !self.is_outside(last, epsilon);
            let outcome = Outcome { status: Status::Reached, decisive: last, last };
            return if reached { outcome } else { self.failure(last) };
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
                || self.look(from).is_none_or(|look| look.calls > cutoff || look.steps > max_steps)
            {
                return failure;
            }
        };
        let last = match self.nature {
            Nature::Deterministic(_) => self.end_of_budget(held),
            _ => held,
        };
        let reached = Outcome { status: Status::Reached, decisive: from, last };
        if self.is_outside(last, epsilon) { self.failure(last) } else { reached }
    }

    /// The calls at the first look within the accuracy, whether the run stayed there or not.
    pub(crate) fn first_touch(&mut self, epsilon: f64, outcome: Outcome) -> Option<u64> {
        let first = (0..=outcome.decisive).find(|&index| !self.is_outside(index, epsilon))?;
        Some(self.at(first).calls)
    }
}
