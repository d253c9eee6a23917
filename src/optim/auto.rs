//! `auto`: L-BFGS on ever finer rules, until a finer one no longer lowers the objective by epsilon.
//! The accuracy at which it stops is estimated, not proved.

use std::cell::RefCell;

use super::ladder::{Climb, Effort, Finish, Rungs};
use super::recipe::{Account, Goal, Kind, Optimiser, Recipe};
use crate::loss::Counter;
use crate::points::Batch;

pub(super) const RECIPE: Recipe = Recipe::new("auto", Kind::SelfStopping, |start| {
    Box::new(Auto::new(start.whole, start.goal, start.account))
});

/// Estimates the iterate's gap or gradient norm, whichever the goal names.
///
/// A rule is taken to be no less accurate than the one below, whose error it has just measured.
/// The lowest rule has none below, so its estimate is infinite.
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
    /// `None` before the first step.
    pub(super) climb: Option<Climb<'a>>,
    has_stopped: bool,
}

impl<'a> Auto<'a> {
    /// The rows' weights are positive.
    pub(super) fn new(rows: Batch<'a>, goal: Goal, account: &'a RefCell<Account>) -> Self {
        Self { rows, goal, account, climb: None, has_stopped: false }
    }
}

/// How accurately to solve the present rung. If the run cannot end on it, a small share of the
/// error on arrival is enough, since the rule's own error is then far larger than what is left.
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
