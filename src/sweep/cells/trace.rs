//! The observations of one run. They are at most 5% of its calls apart, unless a single step is longer.
//!
//! A trace is lazy: the optimiser runs only as far as the last observation asked for. An observation's error
//! costs a pass over the data, so it too is measured only on demand. Where the observations fall does not depend
//! on what is asked, so one trace serves every accuracy.

use super::gauge::{Gauge, Measurement};
use super::results::{Lowest, Status};
use crate::loss::Counter;
use crate::optim::Optimiser;
use crate::points::Batch;

/// From one observation to the next, the calls grow by at most `1 / SPACING`, which is 5%.
pub(crate) const SPACING: u64 = 20;

/// A deterministic run is tested for convergence only once in this many observations, since the test costs
/// passes over the data.
const OBSERVATIONS_PER_TEST: usize = 8;

/// A run has stalled when the gradient on its rule is at most this fraction of the gradient on all rows. Only
/// the rule's bias is then left.
const STALLED: f64 = 1e-3;

/// How a run comes to its end.
#[derive(Clone, Copy)]
pub(crate) enum Termination<'a> {
    /// The run never ends by itself.
    Stochastic,
    /// The run converges to the minimum over this rule's points, or over all rows if there is no rule.
    Deterministic(Option<Batch<'a>>),
    /// The method decides when to stop, as `auto` and `certified` do.
    SelfStopping,
}

#[derive(Clone)]
pub(crate) struct Observation {
    pub(crate) steps: u64,
    pub(crate) calls: u64,
    pub(crate) theta: Vec<f64>,
    measured: Option<Measurement>,
}

pub(crate) struct Trace<'a> {
    pub(crate) gauge: &'a Gauge<'a>,
    pub(crate) termination: Termination<'a>,
    /// The budget, in steps. An observation always falls on this step.
    pub(crate) max_steps: u64,
    optimiser: Box<dyn Optimiser + 'a>,
    counter: Counter<'a>,
    observations: Vec<Observation>,
    /// The optimiser's current state, which may be one step past the last observation.
    now: Observation,
    /// Why the run ended at its last observation. `None` while it can go on.
    ending: Option<Status>,
}

impl<'a> Trace<'a> {
    pub(crate) fn new(
        gauge: &'a Gauge<'a>,
        termination: Termination<'a>,
        max_steps: u64,
        optimiser: Box<dyn Optimiser + 'a>,
        start: &[f64],
    ) -> Self {
        let now = Observation { steps: 0, calls: 0, theta: start.to_vec(), measured: None };
        let (counter, observations) = (Counter::new(gauge.oracle), vec![now.clone()]);
        Self { gauge, termination, max_steps, optimiser, counter, observations, now, ending: None }
    }

    /// Runs the optimiser as far as observation `index`. `None` if the run ends before that.
    pub(crate) fn observe(&mut self, index: usize) -> Option<&Observation> {
        while index >= self.observations.len() && self.ending.is_none() {
            self.advance();
        }
        self.observations.get(index)
    }

    /// An observation that has already been taken. Panics on any other.
    pub(crate) fn at(&self, index: usize) -> &Observation {
        &self.observations[index]
    }

    pub(crate) fn measured(&mut self, index: usize) -> Measurement {
        let Observation { theta, measured, .. } = &mut self.observations[index];
        *measured.get_or_insert_with(|| self.gauge.measure(theta))
    }

    pub(crate) fn error(&mut self, index: usize) -> f64 {
        self.measured(index).error
    }

    pub(crate) fn has_diverged(&mut self, index: usize) -> bool {
        self.gauge.has_diverged(self.measured(index))
    }

    /// The point of lowest risk among the observations up to and including `last`.
    pub(crate) fn lowest(&mut self, last: usize) -> Option<Lowest> {
        let risks = Vec::from_iter((0..=last).map(|index| self.measured(index).risk));
        Lowest::among(
            risks
                .into_iter()
                .zip(self.observations.iter().map(|observation| &observation.theta[..])),
        )
    }

    /// Why the run ends at this observation, if it does.
    pub(crate) fn ending_at(&self, index: usize) -> Option<Status> {
        self.ending.filter(|_| index + 1 == self.observations.len())
    }

    /// Takes the next observation, at the last step that keeps the calls within [`SPACING`]. If even one step is
    /// too long for that, it is taken after that step.
    fn advance(&mut self) {
        let mut next = self.observations[self.observations.len() - 1].clone();
        let (seen, limit) = (next.steps, next.calls + next.calls / SPACING);
        loop {
            if self.now.steps == next.steps {
                self.optimiser.step(&mut self.counter, &mut self.now.theta);
                (self.now.steps, self.now.calls) = (self.now.steps + 1, self.counter.calls());
            }
            if self.now.calls > limit && next.steps > seen {
                break;
            }
            (next.steps, next.calls) = (self.now.steps, self.now.calls);
            next.theta.copy_from_slice(&self.now.theta);
            if self.optimiser.has_stopped() {
                self.ending = Some(Status::Stalled);
            }
            if next.calls >= limit || next.steps == self.max_steps || self.ending.is_some() {
                break;
            }
        }
        self.observations.push(Observation { measured: None, ..next });
        if let Termination::Deterministic(rule) = self.termination
            && self.observations.len().is_multiple_of(OBSERVATIONS_PER_TEST)
        {
            self.ending = self.ending.or_else(|| self.deterministic_ending(rule));
        }
    }

    /// Whether a deterministic run is over: it has diverged, converged, stopped moving, or only its rule's bias
    /// is left.
    ///
    /// Momentum may carry a run through a flat spot, so all but divergence must hold over the last two
    /// observations.
    fn deterministic_ending(&mut self, rule: Option<Batch<'_>>) -> Option<Status> {
        let last = self.observations.len() - 1;
        let (gauge, errors) = (self.gauge, [last, last - 1]);
        if self.has_diverged(last) {
            return Some(Status::Diverged);
        }
        let has_arrived =
            errors.into_iter().all(|index| self.error(index) <= gauge.scale.least_error());
        let [theta, before] = errors.map(|index| &self.observations[index].theta);
        let only_bias_is_left = |rule| {
            let bound = STALLED * gauge.gradient_norm(gauge.all_rows, theta);
            [theta, before].iter().all(|theta| gauge.gradient_norm(rule, theta) <= bound)
        };
        (has_arrived || theta == before || rule.is_some_and(only_bias_is_left))
            .then_some(Status::Stalled)
    }
}
