//! Averaged SGD (Polyak and Juditsky, 1992) on reshuffled epochs.

use std::num::NonZeroUsize;

use super::recipe::{Kind, Optimiser, Recipe, Start};
use super::sampler::Sampler;
use super::schedule::Schedule;
use crate::loss::Counter;

pub(super) const RECIPE: Recipe = Recipe::new("asgd", Kind::Stochastic, start);

/// The caller's `theta` is the average of the SGD iterates, in which iterate `t` has weight `t`.
struct Asgd<'a> {
    sampler: Sampler<'a>,
    /// The steps in an epoch.
    epoch: f64,
    schedule: Schedule,
    steps: u64,
    /// The iterate of plain SGD, where gradients are taken.
    plain: Vec<f64>,
    /// The sum of the weights in the average.
    mass: f64,
}

fn start(start: Start<'_>) -> Box<dyn Optimiser + '_> {
    Box::new(Asgd {
        sampler: Sampler::new(start.population, NonZeroUsize::MIN, start.seed).reshuffling(),
        epoch: start.population.rows() as f64,
        schedule: start.steady,
        steps: 0,
        plain: Vec::new(),
        mass: 0.0,
    })
}

impl Optimiser for Asgd<'_> {
    fn step(&mut self, oracle: &mut Counter<'_>, average: &mut [f64]) {
        if self.steps == 0 {
            self.plain = average.to_vec();
        }
        let size = self.schedule.at(self.steps) / (1.0 + self.steps as f64 / self.epoch).sqrt();
        self.sampler.draw();
        oracle.add_gradient_in_place(self.sampler.batch(-size), &mut self.plain);
        self.steps += 1;
        let weight = self.steps as f64;
        self.mass += weight;
        let share = weight / self.mass;
        average.iter_mut().zip(&self.plain).for_each(|(mean, x)| *mean += share * (x - *mean));
    }
}
