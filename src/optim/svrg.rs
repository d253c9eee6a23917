//! Stochastic variance-reduced gradient.

use std::num::NonZeroUsize;

use super::recipe::{Kind, Optimiser, Recipe, Start};
use super::sampler::Sampler;
use super::schedule::Schedule;
use crate::fast::simd::InstructionSet;
use crate::loss::Counter;
use crate::points::{Batch, Points};

pub(super) const SVRG: Recipe = Recipe::new("svrg", Kind::Stochastic, start);
pub(super) const MSVRG: Recipe = Recipe::new("msvrg", Kind::Minibatch, start);

fn start(start: Start<'_>) -> Box<dyn Optimiser + '_> {
    let sampler = Sampler::new(start.population, start.drawn, start.seed);
    Box::new(Svrg::over(start.whole, sampler, start.period, start.steady))
}

/// SVRG: two oracle calls a row drawn, and one for every row at each snapshot.
#[derive(Debug, Clone)]
pub struct Svrg<'a> {
    whole: Batch<'a>,
    sampler: Sampler<'a>,
    schedule: Schedule,
    period: u64,
    steps: u64,
    snapshot: Vec<f64>,
    snapshot_gradient: Vec<f64>,
}

impl<'a> Svrg<'a> {
    /// Takes a snapshot every `period` steps. Plain SVRG has a `batch` of 1. The seed fixes the rows drawn.
    pub fn new(
        data: &'a Points,
        batch: NonZeroUsize,
        period: NonZeroUsize,
        schedule: Schedule,
        seed: u64,
    ) -> Self {
        Self::over(data.mean(), Sampler::new(data.mean(), batch, seed), period, schedule)
    }

    fn over(
        whole: Batch<'a>,
        sampler: Sampler<'a>,
        period: NonZeroUsize,
        schedule: Schedule,
    ) -> Self {
        Self {
            whole,
            sampler,
            schedule,
            period: period.get() as u64,
            steps: 0,
            snapshot: Vec::new(),
            snapshot_gradient: Vec::new(),
        }
    }
}

impl Optimiser for Svrg<'_> {
    fn step(&mut self, oracle: &mut Counter<'_>, theta: &mut [f64]) {
        if self.steps.is_multiple_of(self.period) {
            theta[..].clone_into(&mut self.snapshot);
            self.snapshot_gradient.resize(theta.len(), 0.0);
            oracle.gradient(self.whole, theta, &mut self.snapshot_gradient);
        }
        let size = self.schedule.at(self.steps);
        self.sampler.draw();
        oracle.add_gradient_in_place(self.sampler.batch(-size), theta);
        oracle.add_gradient(self.sampler.batch(size), &self.snapshot, theta);
        InstructionSet::selected().add_scaled(theta, -size, &self.snapshot_gradient);
        self.steps += 1;
    }
}
