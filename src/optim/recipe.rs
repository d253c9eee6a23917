//! What an optimiser is, and what a sweep needs to know of one.

use std::cell::RefCell;
use std::num::NonZeroUsize;

use serde::{Deserialize, Serialize};

use super::schedule::Schedule;
use crate::formula::Formula;
use crate::loss::{Counter, Link};
use crate::points::Batch;

/// A first-order method, a step at a time.
pub trait Optimiser {
    /// Takes one step from `theta`, which should be where the last step left it.
    fn step(&mut self, oracle: &mut Counter<'_>, theta: &mut [f64]);

    /// Whether it has found that it can get no further. Steps then do nothing.
    fn has_stopped(&self) -> bool {
        false
    }
}

/// What is tuned in an optimiser, and whether it has seeds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Deterministic, with one of `steps`.
    Stepped,
    /// Deterministic, with one of `steps` and one of `momentum`.
    Accelerated,
    /// Deterministic, with nothing to tune.
    Untuned,
    /// It draws one point a step, with one of `stochastic_steps`.
    Stochastic,
    /// The same, but it draws `batch` points.
    Minibatch,
    /// It picks its own rules, and stops when it takes itself to be within the accuracy.
    SelfStopping,
}

/// Where a method that stops itself should stop.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Goal {
    /// Within this of the least risk.
    Gap(f64),
    /// At a gradient no longer than this.
    Gradient(f64),
    /// Never: the run is ended by a time limit.
    Endless,
}

impl Goal {
    pub(super) fn epsilon(self) -> f64 {
        match self {
            Self::Gap(epsilon) | Self::Gradient(epsilon) => epsilon,
            Self::Endless => 0.0,
        }
    }
}

/// What a method has proved of the point where it stopped.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Proof {
    /// At least the true gap.
    pub(crate) gap: f64,
    /// The enclosures computed on the way, failed attempts included. They are not oracle calls.
    pub(crate) enclosures: u64,
    /// What it relies on and has not proved.
    pub(crate) assumption: Option<String>,
}

/// What a method that picks its own rules reports, besides its iterate.
#[derive(Debug, Clone, Default)]
pub(crate) struct Account {
    /// The points of the last rule.
    pub(crate) points: u64,
    /// Whether the run ended on all rows, and not on a rule.
    pub(crate) is_every_row: bool,
    /// The time that building all its rules took.
    pub(crate) rule_seconds: f64,
    pub(crate) proof: Option<Proof>,
}

/// What is known of a loss besides its oracle. The number is `l2`.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Known<'a> {
    Linear(Link, f64),
    Formula(&'a Formula, f64),
    Nothing,
}

/// All that a run starts from. An optimiser takes what it needs.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Start<'a> {
    /// The rule's points, for a whole gradient. Identical rows are merged.
    pub(crate) whole: Batch<'a>,
    /// The points to draw from. Identical rows are not merged here, since uneven weights would add variance.
    pub(crate) population: Batch<'a>,
    /// The step sizes of a method that converges with a constant step, such as GD or SVRG.
    pub(crate) steady: Schedule,
    /// The step sizes of a method that needs them to decay, such as SGD.
    pub(crate) decaying: Schedule,
    pub(crate) momentum: f64,
    /// The points drawn in a step.
    pub(crate) drawn: NonZeroUsize,
    /// The steps between two whole gradients, for a method that takes some.
    pub(crate) period: NonZeroUsize,
    pub(crate) seed: u64,
    pub(crate) loss: Known<'a>,
    pub(crate) goal: Goal,
    pub(crate) account: &'a RefCell<Account>,
}

/// An optimiser as a sweep sees it: its name, what is tuned in it, and how to start it.
#[derive(Debug)]
pub(crate) struct Recipe {
    /// Such as `lbfgs`. On a rule, the method's name is the rule's and then this: `ppi-lbfgs`.
    pub(crate) name: &'static str,
    pub(crate) kind: Kind,
    pub(crate) start: for<'a> fn(Start<'a>) -> Box<dyn Optimiser + 'a>,
    /// Whether it keeps a gradient for every point, for which there must be memory.
    pub(crate) keeps_gradients: bool,
}

impl Recipe {
    pub(super) const fn new(
        name: &'static str,
        kind: Kind,
        start: for<'a> fn(Start<'a>) -> Box<dyn Optimiser + 'a>,
    ) -> Self {
        Self { name, kind, start, keeps_gradients: false }
    }
}
