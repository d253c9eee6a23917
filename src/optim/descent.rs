//! Gradient descent over a fixed set of weighted points: GD, PPI-GD and LPI-GD.

use super::recipe::{Kind, Optimiser, Recipe, Start};
use super::schedule::Schedule;
use crate::fast::simd::InstructionSet;
use crate::loss::Counter;
use crate::points::{Batch, dot};

pub(super) const GD: Recipe =
    Recipe::new("gd", Kind::Stepped, |start| with(start, |_| Momentum::None));
pub(super) const GD_MOMENTUM: Recipe =
    Recipe::new("gd-momentum", Kind::Accelerated, |start| with(start, Momentum::HeavyBall));
pub(super) const GD_NESTEROV: Recipe =
    Recipe::new("gd-nesterov", Kind::Accelerated, |start| with(start, Momentum::Nesterov));

fn with(start: Start<'_>, momentum: fn(f64) -> Momentum) -> Box<dyn Optimiser + '_> {
    Box::new(Descent::new(start.whole, start.steady).with_momentum(momentum(start.momentum)))
}

/// How earlier gradients carry over. The number is their decay, in `[0, 1)`.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Momentum {
    /// No momentum: the step is along the gradient.
    None,
    /// Polyak's heavy ball: `v = beta v + g`, and the step is along `v`.
    HeavyBall(f64),
    /// Nesterov's: `v = beta v + g`, and the step is along `g + beta v`.
    /// `theta` is the look-ahead point, where gradients are taken.
    Nesterov(f64),
}

/// Descent on the weighted gradient of a batch, at one oracle call a point and step.
///
/// Over [`Points::mean`](crate::Points::mean) it is GD. Over
/// [`Quadrature::batch`](crate::Quadrature::batch) it is PPI-GD.
#[derive(Debug, Clone)]
pub struct Descent<'a> {
    batch: Batch<'a>,
    schedule: Schedule,
    momentum: Momentum,
    steps: u64,
    gradient: Vec<f64>,
    velocity: Vec<f64>,
    /// The least squared gradient norm so far and its iterate, where asked for.
    flattest: Option<(f64, Vec<f64>)>,
}

impl<'a> Descent<'a> {
    /// Plain descent.
    pub fn new(batch: Batch<'a>, schedule: Schedule) -> Self {
        let (gradient, velocity) = (Vec::new(), Vec::new());
        Self {
            batch,
            schedule,
            momentum: Momentum::None,
            steps: 0,
            gradient,
            velocity,
            flattest: None,
        }
    }

    /// Adds momentum.
    pub fn with_momentum(self, momentum: Momentum) -> Self {
        Self { momentum, ..self }
    }

    /// Keeps the iterate for [`Descent::flattest`], at no oracle call.
    pub fn keeping_flattest(self) -> Self {
        Self { flattest: Some((f64::INFINITY, Vec::new())), ..self }
    }

    /// The iterate at which the weighted gradient was shortest, after [`Descent::keeping_flattest`].
    ///
    /// Without convexity this is the one to return: under the hypotheses of the
    /// paper's Theorem 9 its true gradient is at most `epsilon` long. The last
    /// iterate has no such guarantee.
    pub fn flattest(&self) -> Option<&[f64]> {
        self.flattest.as_ref().filter(|(least, _)| least.is_finite()).map(|(_, theta)| &theta[..])
    }
}

impl Optimiser for Descent<'_> {
    fn step(&mut self, oracle: &mut Counter<'_>, theta: &mut [f64]) {
        self.gradient.resize(theta.len(), 0.0);
        oracle.gradient(self.batch, theta, &mut self.gradient);
        if let Some((least, flattest)) = &mut self.flattest {
            let squared = dot(&self.gradient, &self.gradient);
            if squared < *least {
                *least = squared;
                theta[..].clone_into(flattest);
            }
        }
        let (size, simd) = (self.schedule.at(self.steps), InstructionSet::selected());
        self.steps += 1;
        if let Momentum::HeavyBall(beta) | Momentum::Nesterov(beta) = self.momentum {
            self.velocity.resize(theta.len(), 0.0);
            self.velocity.iter_mut().zip(&self.gradient).for_each(|(v, g)| *v = beta * *v + g);
        }
        match self.momentum {
            Momentum::None => simd.add_scaled(theta, -size, &self.gradient),
            Momentum::HeavyBall(_) => simd.add_scaled(theta, -size, &self.velocity),
            Momentum::Nesterov(beta) => {
                simd.add_scaled(theta, -size, &self.gradient);
                simd.add_scaled(theta, -size * beta, &self.velocity);
            }
        }
    }
}
