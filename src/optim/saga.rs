//! SAGA (Defazio, Bach and Lacoste-Julien, 2014): one oracle call a step, and a gradient kept for every point.

use std::num::NonZeroUsize;

use super::recipe::{Kind, Optimiser, Recipe, Start};
use super::sampler::Sampler;
use super::schedule::Schedule;
use crate::loss::Counter;

pub(super) const RECIPE: Recipe =
    Recipe { keeps_gradients: true, ..Recipe::new("saga", Kind::Stochastic, start) };

struct Saga<'a> {
    sampler: Sampler<'a>,
    points: usize,
    schedule: Schedule,
    steps: u64,
    /// Each point's last gradient. The steps are unbiased whatever these start as, so they start
    /// as zeros, which saves a pass over the points.
    kept: Vec<f64>,
    mean: Vec<f64>,
    fresh: Vec<f64>,
}

fn start(start: Start<'_>) -> Box<dyn Optimiser + '_> {
    Box::new(Saga {
        sampler: Sampler::new(start.population, NonZeroUsize::MIN, start.seed),
        points: start.population.rows(),
        schedule: start.steady,
        steps: 0,
        kept: Vec::new(),
        mean: Vec::new(),
        fresh: Vec::new(),
    })
}

impl Optimiser for Saga<'_> {
    fn step(&mut self, oracle: &mut Counter<'_>, theta: &mut [f64]) {
        let parameters = theta.len();
        if self.steps == 0 {
            self.kept = vec![0.0; self.points * parameters];
            (self.mean, self.fresh) = (vec![0.0; parameters], vec![0.0; parameters]);
        }
        let row = self.sampler.draw();
        // A prefetch: reading the stored gradients of the coming points now lets their cache misses overlap.
        let ends =
            |&row: &usize| self.kept[row * parameters] + self.kept[(row + 1) * parameters - 1];
        std::hint::black_box(self.sampler.gathered().iter().map(ends).sum::<f64>());
        let kept = &mut self.kept[row * parameters..][..parameters];
        oracle.gradient(self.sampler.batch(1.0), theta, &mut self.fresh);
        let (size, share) = (self.schedule.at(self.steps), 1.0 / self.points as f64);
        for (((theta, kept), mean), fresh) in
            theta.iter_mut().zip(kept).zip(&mut self.mean).zip(&self.fresh)
        {
            let change = fresh - *kept;
            *theta -= size * (change + *mean);
            *mean += share * change;
            *kept = *fresh;
        }
        self.steps += 1;
    }
}
