//! Minibatches of uniformly drawn points, weighted so that their mean is that of all the points.

use std::num::NonZeroUsize;

use rand::SeedableRng;
use rand::distr::uniform::{UniformSampler, UniformUsize};
use rand::rngs::ChaCha8Rng;

use crate::points::{Batch, Points, Weights};

/// Rows are gathered this many at a time, so that their cache misses overlap.
const GATHERED_ROWS: usize = 256;

/// The generator, which is not `Clone` by itself.
#[derive(Debug)]
struct Random(ChaCha8Rng);

impl Clone for Random {
    fn clone(&self) -> Self {
        Self(ChaCha8Rng::deserialize_state(&self.0.serialize_state()))
    }
}

/// Every point once an epoch, in a new order each time.
#[derive(Debug, Clone)]
struct Deck {
    order: Vec<usize>,
    dealt: usize,
}

/// What `random_range(low..high)` gives, in a form that is inlined.
#[inline(always)]
fn uniform(random: &mut ChaCha8Rng, low: usize, high: usize) -> usize {
    UniformUsize::sample_single(low, high, random).expect("there is a point to draw")
}

impl Deck {
    /// A step of Fisher and Yates's shuffle for each of `rows`.
    fn deal(&mut self, random: &mut ChaCha8Rng, mut rows: &mut [usize]) {
        let (order, mut first) = (&mut self.order[..], self.dealt);
        while !rows.is_empty() {
            let (hand, rest) = rows.split_at_mut(rows.len().min(order.len() - first));
            // With the draws made first, the swaps miss the cache together.
            for (place, other) in (first..).zip(hand.iter_mut()) {
                *other = uniform(random, place, order.len());
            }
            for (place, row) in (first..).zip(hand.iter_mut()) {
                order.swap(place, *row);
                *row = order[place];
            }
            (first, rows) = ((first + hand.len()) % order.len(), rest);
        }
        self.dealt = first;
    }
}

#[derive(Debug, Clone)]
pub(super) struct Sampler<'a> {
    population: Batch<'a>,
    random: Random,
    /// Without a deck, points are drawn with replacement.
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
        Self {
            population,
            random: Random(random),
            deck: None,
            size,
            gathered,
            rows,
            end,
            weights: vec![0.0; size],
        }
    }

    /// Draws without replacement, until every point has had its turn.
    pub(super) fn reshuffling(self) -> Self {
        Self { deck: Some(Deck { order: (0..self.population.rows()).collect(), dealt: 0 }), ..self }
    }

    #[inline(never)]
    fn gather(&mut self) {
        let (random, rows) = (&mut self.random.0, &mut self.rows[..]);
        match &mut self.deck {
            Some(deck) => deck.deal(random, rows),
            None => {
                let population = self.population.rows();
                for row in rows.iter_mut() {
                    *row = uniform(random, 0, population);
                }
            }
        }
        for axis in 0..self.population.dimension() {
            let (column, gathered) = (self.population.column(axis), self.gathered.column_mut(axis));
            gathered.iter_mut().zip(&*rows).for_each(|(x, &row)| *x = column[row]);
        }
        self.end = 0;
    }

    /// Moves on to a fresh minibatch, and says where its first point stands in the population.
    #[inline(always)]
    pub(super) fn draw(&mut self) -> usize {
        if self.end == self.rows.len() {
            self.gather();
        }
        self.end += self.size;
        self.rows[self.end - self.size]
    }

    /// The rows gathered ahead, if the last `draw` gathered them. Otherwise it is empty.
    pub(super) fn gathered(&self) -> &[usize] {
        if self.end == self.size { &self.rows } else { &[] }
    }

    /// The current minibatch, with weights whose sum is `mass` on average.
    #[inline(always)]
    pub(super) fn batch(&mut self, mass: f64) -> Batch<'_> {
        let current = self.end - self.size..self.end;
        let share = if self.size == 1 { mass } else { mass / self.size as f64 };
        let Weights::Each(weights) = self.population.weights() else {
            return self.gathered.run(current, share);
        };
        for (weight, &row) in self.weights.iter_mut().zip(&self.rows[current.clone()]) {
            *weight = share * weights.len() as f64 * weights[row];
        }
        self.gathered.run(current, share).reweighted(&self.weights)
    }
}

#[cfg(test)]
#[test]
fn the_draws_are_those_of_one_call_of_the_generator_a_point() {
    use rand::RngExt;

    for count in [1, 7, GATHERED_ROWS, 1000] {
        let data = Points::of_equal_columns(vec![(0..count).map(|row| row as f64).collect()]);
        let mut plain = Sampler::new(data.mean(), NonZeroUsize::MIN, 3);
        let mut reshuffled = plain.clone().reshuffling();
        let (mut for_plain, mut for_deck) = (plain.random.clone().0, plain.random.clone().0);
        let mut order: Vec<usize> = (0..count).collect();
        for place in (0..count).cycle().take(2500) {
            assert_eq!(plain.draw(), for_plain.random_range(0..count));
            order.swap(place, for_deck.random_range(place..count));
            assert_eq!(reshuffled.draw(), order[place]);
            assert_eq!(reshuffled.batch(1.0).column(0), [order[place] as f64]);
        }
        // A copy made midway goes on as the original does, past the rows already gathered.
        let mut copy = plain.clone();
        assert!((0..3 * GATHERED_ROWS).all(|_| copy.draw() == plain.draw()));
    }
}
