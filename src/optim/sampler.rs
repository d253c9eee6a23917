//! Minibatches drawn uniformly, with replacement.

use std::num::NonZeroUsize;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::points::{Batch, Points};

/// Rows are gathered this many at a time, so that their cache misses overlap.
const GATHERED_ROWS: usize = 256;

#[derive(Debug, Clone)]
pub(super) struct Sampler<'a> {
    data: &'a Points,
    random: ChaCha8Rng,
    size: usize,
    gathered: Points,
    /// Where the current minibatch ends in `gathered`.
    end: usize,
}

impl<'a> Sampler<'a> {
    pub(super) fn new(data: &'a Points, size: NonZeroUsize, seed: u64) -> Self {
        let (size, mut random) = (size.get(), ChaCha8Rng::seed_from_u64(seed));
        // Other streams of the same seed make data and initial parameters.
        random.set_stream(1);
        let gathered = Points::zeros(data.dimension(), GATHERED_ROWS.next_multiple_of(size));
        Self { data, random, size, end: gathered.rows(), gathered }
    }

    /// Moves on to a fresh minibatch.
    pub(super) fn draw(&mut self) {
        if self.end == self.gathered.rows() {
            let rows: Vec<usize> =
                (0..self.end).map(|_| self.random.random_range(0..self.data.rows())).collect();
            for (axis, column) in self.data.columns().iter().enumerate() {
                self.gathered
                    .column_mut(axis)
                    .iter_mut()
                    .zip(&rows)
                    .for_each(|(x, &row)| *x = column[row]);
            }
            self.end = 0;
        }
        self.end += self.size;
    }

    /// The current minibatch, with weights that sum to `mass`.
    pub(super) fn batch(&self, mass: f64) -> Batch<'_> {
        self.gathered.run(self.end - self.size..self.end, mass / self.size as f64)
    }
}
