//! One run towards several accuracies, measured without a counted call.
//!
//! Measuring costs a pass over the data, so it is done each time the calls have
//! grown by half. Iterates are kept in between, and once an accuracy is met the
//! crossing is found among them by bisection. A dip below the accuracy that ends
//! before the next look is missed, for every method alike.

use super::Status;
use super::instance::Instance;
use crate::loss::{self, Counter};
use crate::optim::Optimiser;
use crate::points::norm;

/// A run has stalled where its own gradient is this much shorter than the true one.
const STALLED: f64 = 1e-3;

#[derive(Debug, Clone, Copy)]
pub(super) struct Outcome {
    /// `None` where the run was cut off because another setting had already done better.
    pub(super) status: Option<Status>,
    pub(super) calls: u64,
    pub(super) risk: f64,
    pub(super) error: f64,
}

/// An accuracy, and the calls after which it is no longer of interest.
#[derive(Debug, Clone, Copy)]
pub(super) struct Target {
    pub(super) epsilon: f64,
    pub(super) cutoff: u64,
}

pub(super) struct Race<'a> {
    pub(super) instance: &'a Instance<'a>,
    /// Where it is given, the error is the gap to it. Otherwise it is the gradient's norm.
    pub(super) optimal_risk: Option<f64>,
    pub(super) max_steps: u64,
    /// The constant step of a deterministic method, whose every iterate is then kept.
    /// A stochastic method has none, keeps iterates 1% apart, and never stalls.
    pub(super) descent_step: Option<f64>,
}

#[derive(Clone)]
struct Iterate {
    steps: u64,
    calls: u64,
    theta: Vec<f64>,
    error: Option<f64>,
}

impl Race<'_> {
    fn gradient_norm(&self, theta: &[f64]) -> f64 {
        norm(&loss::gradient(self.instance.oracle(), self.instance.points.mean(), theta))
    }

    fn error(&self, iterate: &mut Iterate) -> f64 {
        *iterate.error.get_or_insert_with(|| match self.optimal_risk {
            Some(optimal) => self.instance.risk(&iterate.theta) - optimal,
            None => self.gradient_norm(&iterate.theta),
        })
    }

    fn outcome(&self, status: Option<Status>, iterate: &mut Iterate) -> Outcome {
        let error = self.error(iterate);
        let risk = self
            .optimal_risk
            .map_or_else(|| self.instance.risk(&iterate.theta), |optimal| optimal + error);
        Outcome { status, calls: iterate.calls, risk, error }
    }

    /// An iterate within `epsilon` whose predecessor is not, given that the last one is within it.
    fn crossing(&self, kept: &mut [Iterate], epsilon: f64) -> Outcome {
        let (mut outside, mut inside) = (0, kept.len() - 1);
        while inside - outside > 1 {
            let middle = outside.midpoint(inside);
            *if self.error(&mut kept[middle]) <= epsilon { &mut inside } else { &mut outside } =
                middle;
        }
        self.outcome(Some(Status::Reached), &mut kept[inside])
    }

    /// Why the run ends at `now`, if it does. `before` is the previous look.
    fn ending(&self, before: &mut Iterate, now: &mut Iterate) -> Option<Status> {
        let (earlier, error) = (self.error(before), self.error(now));
        if self.instance.has_diverged(error) {
            return Some(Status::Diverged);
        }
        if let Some(step) =
            self.descent_step.filter(|_| now.steps > 0 && (error - earlier).abs() <= 0.01 * error)
        {
            let moved: Vec<f64> =
                now.theta.iter().zip(&before.theta).map(|(now, before)| now - before).collect();
            if norm(&moved)
                <= STALLED
                    * step
                    * (now.steps - before.steps) as f64
                    * self.gradient_norm(&now.theta)
            {
                return Some(Status::Stalled);
            }
        }
        (now.steps >= self.max_steps).then_some(Status::Budget)
    }

    pub(super) fn run(&self, optimiser: &mut dyn Optimiser, targets: &[Target]) -> Vec<Outcome> {
        let mut oracle = Counter::new(self.instance.oracle());
        let mut outcomes: Vec<Option<Outcome>> = vec![None; targets.len()];
        let mut kept =
            vec![Iterate { steps: 0, calls: 0, theta: self.instance.start.clone(), error: None }];
        loop {
            let last = kept.len() - 1;
            let mut now = kept[last].clone();
            let ending = self.ending(&mut kept[0], &mut now);
            kept[last].error = now.error;
            for (outcome, target) in
                outcomes.iter_mut().zip(targets).filter(|(outcome, _)| outcome.is_none())
            {
                if self.error(&mut now) <= target.epsilon {
                    *outcome = Some(self.crossing(&mut kept, target.epsilon));
                } else if ending.is_some() || now.calls >= target.cutoff {
                    *outcome = Some(self.outcome(ending, &mut now));
                }
            }
            if let Some(outcomes) = outcomes.iter().copied().collect() {
                return outcomes;
            }
            let next_look = (now.calls + now.calls / 2)
                .max(self.instance.points.rows() as u64 / 8)
                .max(now.calls + 1);
            kept = vec![now.clone()];
            while oracle.calls() < next_look && now.steps < self.max_steps {
                let stride = if self.descent_step.is_some() { 1 } else { 1 + now.steps / 100 };
                let stride = stride.min(self.max_steps - now.steps);
                (0..stride).for_each(|_| optimiser.step(&mut oracle, &mut now.theta));
                now.steps += stride;
                kept.push(Iterate { calls: oracle.calls(), error: None, ..now.clone() });
            }
        }
    }
}
