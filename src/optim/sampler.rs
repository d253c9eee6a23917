//! Minibatches of uniformly drawn points, weighted so that their mean is that of all the points.

use std::num::NonZeroUsize;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::points::{Batch, Points, Weights};

/// Rows are gathered this many at a time, so that their cache misses overlap.
const GATHERED_ROWS: usize = 256;

/// Every point once an epoch, in a new order each time.
#[derive(Debug, Clone)]
struct Deck {
    order: Vec<usize>,
    dealt: usize,
}

impl Deck {
    /// One step of Fisher and Yates's shuffle.
    fn deal(&mut self, random: &mut ChaCha8Rng) -> usize {
        let place = self.dealt;
        let other = random.random_range(place..self.order.len());
        self.order.swap(place, other);
        self.dealt = (place + 1) % self.order.len();
        self.order[place]
    }
}

#[derive(Debug, Clone)]
pub(super) struct Sampler<'a> {
    population: Batch<'a>,
    random: ChaCha8Rng,
    /// Without one, points are drawn with replacement.
    deck: Option<Deck>,
    size: usize,
    gathered: Points,
    /// Where each gathered point stands in the population.
    rows: Vec<usize>,
    /// Where the current minibatch ends in `gathered`.
    end: usize,
    weights: Vec<f64>,
}

impl<'a> Sampler<'a> {
    /// The weights of the `population` must sum to 1.
    pub(super) fn new(population: Batch<'a>, size: NonZeroUsize, seed: u64) -> Self {
        let (size, mut random) = (size.get(), ChaCha8Rng::seed_from_u64(seed));
        // Other streams of the same seed make data and initial parameters.
        random.set_stream(1);
        let end = GATHERED_ROWS.next_multiple_of(size);
        let (gathered, rows) = (Points::zeros(population.dimension(), end), vec![0; end]);
        Self { population, random, deck: None, size, gathered, rows, end, weights: vec![0.0; size] }
    }

    /// Draws without replacement, until every point has had its turn.
    pub(super) fn reshuffling(self) -> Self {
        Self { deck: Some(Deck { order: (0..self.population.rows()).collect(), dealt: 0 }), ..self }
    }

    /// Moves on to a fresh minibatch, and says where its first point stands in the population.
    pub(super) fn draw(&mut self) -> usize {
        if self.end == self.rows.len() {
            self.rows.fill_with(|| match &mut self.deck {
                Some(deck) => deck.deal(&mut self.random),
                None => self.random.random_range(0..self.population.rows()),
            });
            for axis in 0..self.population.dimension() {
                let (column, gathered) =
                    (self.population.column(axis), self.gathered.column_mut(axis));
                gathered.iter_mut().zip(&self.rows).for_each(|(x, &row)| *x = column[row]);
            }
            self.end = 0;
        }
        self.end += self.size;
        self.rows[self.end - self.size]
    }

    /// The points that were just gathered. There are some only at the first minibatch of them.
    pub(super) fn gathered(&self) -> &[usize] {
        if self.end == self.size { &self.rows } else { &[] }
    }

    /// The current minibatch, with weights whose sum is `mass` on average.
    #[inline]
    pub(super) fn batch(&mut self, mass: f64) -> Batch<'_> {
        let (current, share) = (self.end - self.size..self.end, mass / self.size as f64);
        let Weights::Each(weights) = self.population.weights() else {
            return self.gathered.run(current, share);
        };
        for (weight, &row) in self.weights.iter_mut().zip(&self.rows[current.clone()]) {
            *weight = share * weights.len() as f64 * weights[row];
        }
        self.gathered.run(current, share).reweighted(&self.weights)
    }
}
