//! `auto`: it climbs the ladder until a finer rule no longer lowers the objective by epsilon. That stop is an estimate.

use std::cell::RefCell;

use super::ladder::{Climb, Effort, Finish, Rungs};
use super::recipe::{Account, Goal, Kind, Optimiser, Recipe};
use crate::loss::Counter;
use crate::points::Batch;

pub(super) const RECIPE: Recipe = Recipe::new("auto", Kind::SelfStopping, |start| {
    Box::new(Auto::new(start.whole, start.goal, start.account))
});

/// The iterate's error in the goal's terms, as far as the run can tell. The lowest rule has nothing to tell it by.
///
/// On a rule it is the error of the rung below, which this one is taken not to exceed.
pub(super) fn estimate(climb: &Climb<'_>) -> f64 {
    if climb.rungs.is_top() {
        climb.remainder()
    } else if climb.is_on_lowest_rung() {
        f64::INFINITY
    } else {
        climb.error_on_arrival() + climb.remainder()
    }
}

pub(super) struct Auto<'a> {
    rows: Batch<'a>,
    goal: Goal,
    account: &'a RefCell<Account>,
    /// From the first step on.
    pub(super) climb: Option<Climb<'a>>,
    has_stopped: bool,
}

impl<'a> Auto<'a> {
    /// The rows' weights are positive.
    pub(super) fn new(rows: Batch<'a>, goal: Goal, account: &'a RefCell<Account>) -> Self {
        Self { rows, goal, account, climb: None, has_stopped: false }
    }
}

/// A rule that cannot be the last is solved only until its own error must dwarf what is left.
fn finish(climb: &Climb<'_>, goal: Goal) -> Finish {
    let is_top = climb.rungs.is_top();
    let share: f64 = if climb.knows_curvature() { 1e-6 } else { 1e-3 };
    let (epsilon, tolerance, share) = match goal {
        Goal::Gap(epsilon) => (epsilon, epsilon / if is_top { 4.0 } else { 8.0 }, share),
        Goal::Gradient(epsilon) => {
            (epsilon, epsilon / if is_top { 1.0 } else { 4.0 }, share.sqrt())
        }
        Goal::Endless => (0.0, 0.0, 1e-9),
    };
    let is_final = is_top || estimate(climb) <= epsilon;
    let enough = if is_final { 0.0 } else { share * climb.error_on_arrival() };
    Finish { tolerance: tolerance.max(enough), is_final }
}

impl Optimiser for Auto<'_> {
    fn step(&mut self, oracle: &mut Counter<'_>, theta: &mut [f64]) {
        if self.has_stopped {
            return;
        }
        let goal = self.goal;
        let has_finished =
            |climb: &Climb<'_>, calls| climb.has_finished(calls, finish(climb, goal));
        let climb = match &mut self.climb {
            None => {
                let effort = match goal {
                    Goal::Endless => Effort::hurried(theta.len()),
                    _ => Effort::smooth(theta.len(), self.rows.rows()),
                };
                let rungs = Rungs::new(self.rows, effort);
                self.climb.insert(Climb::new(rungs, goal, oracle, theta))
            }
            Some(climb) => {
                if has_finished(climb, oracle.calls()) {
                    climb.ascend(oracle, theta);
                } else {
                    climb.work(oracle, theta, finish(climb, goal));
                }
                climb
            }
        };
        self.has_stopped = finish(climb, goal).is_final && has_finished(climb, oracle.calls());
        self.account.replace(climb.rungs.account());
    }

    fn has_stopped(&self) -> bool {
        self.has_stopped
    }
}
