//! The parts of L-BFGS, which the ladder shares: its memory of the curvature, an iteration, and when it is stuck.

use std::collections::VecDeque;

use super::line_search::{Trial, search};
use crate::fast::simd::InstructionSet;
use crate::loss::Counter;
use crate::points::{Batch, difference, dot, norm};

/// The pairs kept, as in SciPy.
pub(super) const MEMORY: usize = 10;

/// After this many steps that lower neither the value nor the gradient, only rounding is left.
const PATIENCE: u32 = 10;

/// A step, and the change of the gradient over it.
#[derive(Debug, Clone)]
struct Pair {
    step: Vec<f64>,
    change: Vec<f64>,
    /// Their dot product, which is positive.
    product: f64,
}

/// The value and the gradient at the iterate.
#[derive(Debug, Clone)]
pub(super) struct Evaluation {
    pub(super) value: f64,
    pub(super) gradient: Vec<f64>,
}

impl Evaluation {
    pub(super) fn at(oracle: &mut Counter<'_>, batch: Batch<'_>, theta: &[f64]) -> Self {
        let mut gradient = vec![0.0; theta.len()];
        Self { value: oracle.loss_and_gradient(batch, theta, &mut gradient), gradient }
    }

    pub(super) fn is_finite(&self) -> bool {
        self.value.is_finite() && self.gradient.iter().all(|entry| entry.is_finite())
    }
}

/// What L-BFGS has learnt of the curvature. It carries over from one rule to a finer one.
#[derive(Debug, Clone)]
pub(super) struct Memory {
    pairs: VecDeque<Pair>,
    most: usize,
}

impl Memory {
    /// It keeps the latest `most` pairs.
    pub(super) fn new(most: usize) -> Self {
        Self { pairs: VecDeque::new(), most }
    }

    /// Forgets all but the `latest` pairs.
    pub(super) fn keep(&mut self, latest: usize) {
        self.pairs.drain(..self.pairs.len().saturating_sub(latest));
    }

    /// Minus the estimated inverse Hessian times the gradient, by the two-loop recursion.
    pub(super) fn direction(&self, gradient: &[f64]) -> Vec<f64> {
        let simd = InstructionSet::selected();
        let mut direction: Vec<f64> = gradient.iter().map(|entry| -entry).collect();
        let mut shares = Vec::with_capacity(self.pairs.len());
        for pair in self.pairs.iter().rev() {
            shares.push(dot(&pair.step, &direction) / pair.product);
            simd.add_scaled(&mut direction, -shares[shares.len() - 1], &pair.change);
        }
        if let Some(last) = self.pairs.back() {
            let scale = last.product / dot(&last.change, &last.change);
            direction.iter_mut().for_each(|entry| *entry *= scale);
        }
        for (pair, share) in self.pairs.iter().zip(shares.into_iter().rev()) {
            let correction = share - dot(&pair.change, &direction) / pair.product;
            simd.add_scaled(&mut direction, correction, &pair.step);
        }
        direction
    }

    /// An upper bound on the decrease from moving any one parameter, if the loss is quadratic.
    /// Each pair shows the curvature along an axis to be at least `change^2 / product`, in any units.
    pub(super) fn gain_along_an_axis(&self, gradient: &[f64]) -> f64 {
        let gain = |(axis, slope): (usize, &f64)| {
            let least = |pair: &Pair| pair.change[axis] * pair.change[axis] / pair.product;
            0.5 * slope * slope / self.pairs.iter().map(least).fold(0.0, f64::max)
        };
        // `max` passes over an axis with neither slope nor curvature.
        gradient.iter().enumerate().map(gain).fold(0.0, f64::max)
    }

    /// Stores a pair, unless its curvature is negative or lost in rounding.
    pub(super) fn learn(&mut self, step: Vec<f64>, change: Vec<f64>) {
        let product = dot(&step, &change);
        if product > f64::EPSILON * norm(&step) * norm(&change) {
            if self.pairs.len() == self.most {
                self.pairs.pop_front();
            }
            self.pairs.push_back(Pair { step, change, product });
        }
    }

    /// One iteration, which moves `theta` and `here` together. It is false where no step downhill is found.
    pub(super) fn iterate(
        &mut self,
        oracle: &mut Counter<'_>,
        batch: Batch<'_>,
        theta: &mut [f64],
        here: &mut Evaluation,
    ) -> bool {
        let direction = self.direction(&here.gradient);
        let start =
            Trial { length: 0.0, value: here.value, slope: dot(&direction, &here.gradient) };
        let first = if self.pairs.is_empty() { norm(&direction).recip() } else { 1.0 };
        let mut last = None;
        let evaluate = |length: f64| {
            let moved: Vec<f64> =
                theta.iter().zip(&direction).map(|(x, d)| x + length * d).collect();
            let there = Evaluation::at(oracle, batch, &moved);
            let trial =
                Trial { length, value: there.value, slope: dot(&direction, &there.gradient) };
            last = Some((moved, there));
            trial
        };
        let found = start.slope < 0.0 && search(start, first, evaluate);
        let Some((moved, there)) = last.filter(|_| found) else {
            // The stored curvature may have given a bad direction, so retry once without it.
            return !std::mem::take(&mut self.pairs).is_empty()
                && self.iterate(oracle, batch, theta, here);
        };
        self.learn(difference(&moved, theta), difference(&there.gradient, &here.gradient));
        theta.copy_from_slice(&moved);
        *here = there;
        true
    }
}

/// Tells when iterations on one batch get no further.
#[derive(Debug, Clone, Copy)]
pub(super) struct StallDetector {
    /// The least value and the shortest gradient so far.
    best: (f64, f64),
    /// The steps since either of them fell.
    steps_without: u32,
}

impl StallDetector {
    pub(super) const NEW: Self = Self { best: (f64::INFINITY, f64::INFINITY), steps_without: 0 };

    /// Takes in what [`Memory::iterate`] did.
    pub(super) fn note(&mut self, moved: bool, here: &Evaluation) {
        let best = (self.best.0.min(here.value), self.best.1.min(norm(&here.gradient)));
        self.steps_without = match (moved, best == self.best) {
            (false, _) => PATIENCE,
            (true, true) => self.steps_without + 1,
            (true, false) => 0,
        };
        self.best = best;
    }

    pub(super) fn is_stuck(self) -> bool {
        self.steps_without >= PATIENCE
    }
}
