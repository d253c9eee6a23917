//! The climb, with an attempt at a proof wherever the work on a rung is done.

use std::cell::RefCell;

use super::bound::Bound;
use super::subject::Subject;
use crate::loss::Counter;
use crate::optim::ladder::{Climb, Effort, Finish, Rungs};
use crate::optim::recipe::{Account, Goal, Kind, Optimiser, Proof, Recipe, Start};
use crate::points::Batch;

pub(crate) const RECIPE: Recipe =
    Recipe::new("certified", Kind::SelfStopping, |start| Box::new(Certified::new(start)));

/// The share of the allowed gradient that is left to the iterations on a rule. The rest is for its bias.
const ITERATIONS_SHARE: f64 = 1.0 / 16.0;

/// What one more degree is hoped to gain on the same patches, in judging whether a rule is worth building.
const GAIN_OF_A_DEGREE: f64 = 8.0;

struct Certified<'a> {
    rows: Batch<'a>,
    epsilon: f64,
    account: &'a RefCell<Account>,
    /// `None` once the run has stopped, with a proof or because there can be none.
    bound: Option<Bound<'a>>,
    /// `None` before the first step.
    climb: Option<Climb<'a>>,
}

impl<'a> Certified<'a> {
    fn new(Start { whole: rows, loss, goal, account, .. }: Start<'a>) -> Self {
        let subject = Subject::new(loss, Subject::box_of(rows)).ok();
        let bound = subject.filter(|_| matches!(goal, Goal::Gap(_))).map(|it| Bound::new(it, rows));
        Self { rows, epsilon: goal.epsilon(), account, bound, climb: None }
    }
}

/// The gap that the present rung proves, or infinity if its bias is too large. In that case, unless
/// some finer rule seems likely to do well enough, the run is sent straight to all rows.
fn attempt(bound: &mut Bound<'_>, rungs: &mut Rungs<'_>, theta: &[f64], allowed: f64) -> f64 {
    let Some(rule) = rungs.rule() else { return bound.gap(None, theta) };
    let bias = bound.bias(rule, theta);
    let floor = bias.as_deref().map_or(f64::INFINITY, Bound::floor);
    if let Some(bias) = bias.filter(|_| floor < allowed) {
        return bound.gap(Some((rule, bias)), theta);
    }
    let (degree, points) = (rule.degree(), rule.weights().len());
    let columns = rule.patches().iter().map(|patch| patch.frame.len()).fold(1, usize::max);
    // The first rule's bound says little of a loss that a higher degree makes exact.
    let is_early = degree < 2;
    rungs.skip_unless(|size| {
        let narrowing = libm::pow(
            size.points as f64 / points as f64,
            (size.degree + 1) as f64 / columns as f64,
        );
        let gain = libm::pow(GAIN_OF_A_DEGREE, size.degree.saturating_sub(degree) as f64 + 1.0);
        is_early && size.degree > degree || floor <= allowed * narrowing * gain
    });
    f64::INFINITY
}

impl Optimiser for Certified<'_> {
    fn step(&mut self, oracle: &mut Counter<'_>, theta: &mut [f64]) {
        let Some(bound) = &mut self.bound else { return };
        let allowed = bound.allowance(self.epsilon);
        let Some(climb) = &mut self.climb else {
            let rungs = Rungs::new(self.rows, Effort::smooth(theta.len(), self.rows.rows()));
            self.climb = Some(Climb::new(rungs, Goal::Gradient(allowed), oracle, theta));
            return;
        };
        let is_top = climb.rungs.is_top();
        let share = if is_top { 1.0 - ITERATIONS_SHARE } else { ITERATIONS_SHARE };
        let finish = Finish { tolerance: share * allowed, is_final: is_top };
        if !climb.has_finished(oracle.calls(), finish) {
            climb.work(oracle, theta, finish);
            self.account.replace(climb.rungs.account());
            return;
        }
        let gap = attempt(bound, &mut climb.rungs, theta, allowed);
        let proof = (gap <= self.epsilon).then(|| {
            let assumption = bound.subject.assumption.map(str::to_owned);
            Proof { gap, enclosures: bound.enclosures, assumption }
        });
        if proof.is_some() || is_top {
            self.bound = None;
        } else {
            climb.ascend(oracle, theta);
        }
        self.account.replace(Account { proof, ..climb.rungs.account() });
    }

    fn has_stopped(&self) -> bool {
        self.bound.is_none()
    }
}
