//! Stochastic gradient descent.

use std::num::NonZeroUsize;

use super::recipe::{Kind, Optimiser, Recipe, Start};
use super::sampler::Sampler;
use super::schedule::Schedule;
use crate::loss::Counter;
use crate::points::Points;

pub(super) const SGD: Recipe = Recipe::new("sgd", Kind::Stochastic, start);
pub(super) const MSGD: Recipe = Recipe::new("msgd", Kind::Minibatch, start);

fn start(start: Start<'_>) -> Box<dyn Optimiser + '_> {
    let sampler = Sampler::new(start.population, start.drawn, start.seed);
    Box::new(Sgd { sampler, schedule: start.decaying, steps: 0 })
}

/// SGD on minibatches drawn with replacement, at one oracle call a row drawn.
#[derive(Debug, Clone)]
pub struct Sgd<'a> {
    sampler: Sampler<'a>,
    schedule: Schedule,
    steps: u64,
}

impl<'a> Sgd<'a> {
    /// Plain SGD has a `batch` of 1. The seed fixes the rows drawn.
    pub fn new(data: &'a Points, batch: NonZeroUsize, schedule: Schedule, seed: u64) -> Self {
        Self { sampler: Sampler::new(data.mean(), batch, seed), schedule, steps: 0 }
    }
}

impl Optimiser for Sgd<'_> {
    fn step(&mut self, oracle: &mut Counter<'_>, theta: &mut [f64]) {
        self.sampler.draw();
        oracle.add_gradient_in_place(self.sampler.batch(-self.schedule.at(self.steps)), theta);
        self.steps += 1;
    }
}
