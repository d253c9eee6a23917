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
pub(super) struct Outcome {
    pub(super) status: Status,
    /// The look from which it stays within the accuracy, or else the one that shows that it does not.
    pub(super) decisive: usize,
    /// The look at which the run ends, as far as this accuracy is concerned.
    pub(super) last: usize,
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
        let error = self.error(index);
        let status = match self.ending_at(index) {
            _ if self.gauge.has_diverged(error) => Status::Diverged,
            Some(_) if matches!(self.nature, Nature::SelfStopping) => Status::Missed,
            ending => ending.unwrap_or(Status::Budget),
        };
        Outcome { status, decisive: index, last: index }
    }

    /// The look at which the budget is spent, or else the last.
    pub(super) fn end_of_budget(&mut self, from: usize) -> usize {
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
    pub(super) fn race(&mut self, epsilon: f64, cutoff: u64) -> Outcome {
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
    pub(super) fn first_touch(&mut self, epsilon: f64, outcome: Outcome) -> Option<u64> {
        let first = (0..=outcome.decisive).find(|&index| !self.is_outside(index, epsilon))?;
        Some(self.at(first).calls)
    }
}

#[cfg(test)]
mod tests {
    use super::super::trace::Gauge;
    use super::*;
    use crate::loss::{Counter, LinearLoss, Link};
    use crate::optim::Optimiser;
    use crate::points::Points;

    /// A run whose gap is a given function of its calls. Step `t` makes `cost(t)` of them.
    struct Scripted<'a> {
        row: &'a Points,
        gap: &'a dyn Fn(u64) -> f64,
        cost: fn(u64) -> u64,
        stop: u64,
        steps: u64,
    }

    impl Optimiser for Scripted<'_> {
        fn step(&mut self, oracle: &mut Counter<'_>, theta: &mut [f64]) {
            (0..(self.cost)(self.steps))
                .for_each(|_| oracle.gradient(self.row.mean(), theta, &mut [0.0]));
            // The drift keeps it from seeming at rest.
            theta[0] = (self.gap)(oracle.calls()).sqrt() + 1e-9 * self.steps as f64;
            self.steps += 1;
        }

        fn has_stopped(&self) -> bool {
            self.steps >= self.stop
        }
    }

    const BUDGET: u64 = 1000;
    const ENDLESS: u64 = u64::MAX;

    fn with_trace<T>(
        nature: Nature<'_>,
        (cost, stop): (fn(u64) -> u64, u64),
        gap: &dyn Fn(u64) -> f64,
        ask: impl FnOnce(&mut Trace<'_>) -> T,
    ) -> T {
        let (oracle, row) = (LinearLoss::new(Link::Ridge, 0, 0.0), Points::zeros(1, 1));
        let gauge =
            Gauge { oracle: &oracle, all_rows: row.mean(), optimal_risk: Some(0.0), worst: 1e6 };
        let run = Scripted { row: &row, gap, cost, stop, steps: 0 };
        ask(&mut Trace::new(gauge, nature, BUDGET, Box::new(run), &[gap(0).sqrt()]))
    }

    /// The status, the calls and the first touch for an accuracy of 1/2, where the gap is 1/4 `within` and 1 elsewhere.
    fn result(
        nature: Nature<'_>,
        stop: u64,
        within: fn(u64) -> bool,
    ) -> (Status, u64, Option<u64>) {
        with_trace(
            nature,
            (|_| 1, stop),
            &|calls| if within(calls) { 0.25 } else { 1.0 },
            |trace| {
                let outcome = trace.race(0.5, u64::MAX);
                (outcome.status, trace.at(outcome.decisive).calls, trace.first_touch(0.5, outcome))
            },
        )
    }

    #[test]
    fn a_touch_counts_only_if_it_lasts_fourfold() {
        let stochastic = |within| result(Nature::Stochastic, ENDLESS, within);
        assert_eq!(stochastic(|calls| (5..=20).contains(&calls)), (Status::Reached, 5, Some(5)));
        assert_eq!(stochastic(|calls| calls >= 5 && calls != 20), (Status::Reached, 21, Some(5)));
        assert_eq!(stochastic(|calls| calls >= 5 && calls != 6), (Status::Reached, 7, Some(5)));
        assert_eq!(stochastic(|calls| (5..20).contains(&calls)), (Status::Budget, BUDGET, Some(5)));
        assert_eq!(stochastic(|_| true), (Status::Reached, 0, Some(0)));
    }

    #[test]
    fn the_budget_bounds_the_calls_and_not_the_hold() {
        let stochastic = |within| result(Nature::Stochastic, ENDLESS, within);
        assert_eq!(stochastic(|calls| calls >= BUDGET), (Status::Reached, BUDGET, Some(BUDGET)));
        assert_eq!(stochastic(|calls| calls > BUDGET), (Status::Budget, BUDGET, None));
        assert_eq!(stochastic(|calls| (BUDGET..3 * BUDGET).contains(&calls)).0, Status::Budget);
    }

    #[test]
    fn a_deterministic_run_must_also_end_within() {
        let passing = |calls| (5..500).contains(&calls);
        let run = |stop| result(Nature::Deterministic(None), stop, passing);
        assert_eq!(run(ENDLESS), (Status::Budget, BUDGET, Some(5)));
        assert_eq!(run(600), (Status::Stalled, 600, Some(5)));
        assert_eq!([run(6), run(499)], [(Status::Reached, 5, Some(5)); 2]);
    }

    #[test]
    fn a_method_that_stops_itself_pays_for_every_call_and_can_miss() {
        let run = |stop| result(Nature::SelfStopping, stop, |calls| calls >= 5);
        assert_eq!(run(77), (Status::Reached, 77, Some(5)));
        assert_eq!(run(4), (Status::Missed, 4, None));
        assert_eq!(run(ENDLESS), (Status::Budget, BUDGET, Some(5)));
    }

    #[test]
    fn looks_are_at_most_a_twentieth_or_one_step_apart() {
        let snapshots: fn(u64) -> u64 = |step| if step % 300 == 0 { 40 } else { 2 };
        with_trace(Nature::Stochastic, (snapshots, ENDLESS), &|_| 1.0, |trace| {
            trace.look(150);
            for index in 0..150 {
                let (earlier, later) = (trace.at(index), trace.at(index + 1));
                assert!(later.steps == earlier.steps + 1 || 20 * later.calls <= 21 * earlier.calls);
                assert!(later.steps > earlier.steps);
            }
            assert!(trace.at(150).calls > 10_000, "and no closer than they need be");
        });
    }

    #[test]
    fn skipping_looks_finds_what_measuring_all_would_with_any_cutoff() {
        for seed in 1..60_u64 {
            let noise =
                |calls: u64| ((calls * calls * seed).wrapping_mul(2_654_435_761) >> 7) % 101;
            let gap = |calls: u64| {
                noise(calls).pow(2) as f64 / 1e3 / (calls + 1) as f64 + f64::from(calls == 0)
            };
            with_trace(Nature::Stochastic, (|_| 1, ENDLESS), &gap, |trace| {
                let (epsilon, count) = (0.5 / seed as f64, 200);
                trace.look(count);
                let looks: Vec<_> =
                    (0..count).map(|it| (trace.at(it).calls, trace.error(it))).collect();
                let holds = |&from: &u64| {
                    looks.iter().all(|&(calls, error)| {
                        error <= epsilon || !(from..=4 * from).contains(&calls)
                    })
                };
                let expected =
                    looks.iter().map(|look| look.0).find(holds).filter(|&it| it <= BUDGET);
                for cutoff in [3, 30, 300, u64::MAX] {
                    let reached =
                        Some(trace.race(epsilon, cutoff)).filter(|it| it.status == Status::Reached);
                    let calls = reached.map(|outcome| trace.at(outcome.decisive).calls);
                    assert_eq!(
                        calls,
                        expected.filter(|&calls| calls <= cutoff),
                        "{seed}, {cutoff}"
                    );
                }
            });
        }
    }
}
