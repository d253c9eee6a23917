//! A simplex tableau: some of the vectors form a basis, and the others are written in terms of it.
//! Exchanges then move all the weight onto a basis.

use super::panel::{Matrix, Panel};
use crate::fast::rounding::{UNDERFLOW, UNIT};
use crate::fast::simd::{InstructionSet, Kernel, LANES, Lanes};

/// What is left of a weight counts as zero below this share of it.
const CANCELLED: f64 = 16.0 * UNIT;

/// After elimination, an entry below this share of its row's largest is taken to be rounding error.
pub(super) fn negligible(width: usize) -> f64 {
    16.0 * (width + 16) as f64 * UNIT
}

pub(super) struct Tableau {
    simd: InstructionSet,
    /// The vectors that span the others, by their places.
    basis: Vec<usize>,
    others: Vec<usize>,
    /// Each of the others, as a combination of the basis.
    combinations: Matrix,
}

impl Tableau {
    /// Gauss-Jordan elimination on the vectors `sums / sums[0]`, an entry at a time, each on its largest pivot.
    pub(super) fn new(simd: InstructionSet, sums: &[&[f64]]) -> Self {
        let (count, width) = (sums.len(), sums[0].len());
        let mut matrix = Matrix::zeros(width, count);
        let scales: Vec<f64> = sums.iter().map(|sums| sums[0].recip()).collect();
        let mut floors = Vec::with_capacity(width);
        for entry in 0..width {
            let row = matrix.row_mut(entry);
            for ((target, sums), scale) in row.iter_mut().zip(sums).zip(&scales) {
                *target = sums[entry] * scale;
            }
            floors.push(negligible(width) * simd.run(Largest(row)).1.abs() + UNDERFLOW);
        }
        // The first `done` rows are those of the basis, but for the ones still in the panel.
        let (mut basis, mut done, mut panel) = (Vec::new(), 0, Panel::new(simd, count));
        for (entry, floor) in floors.into_iter().enumerate() {
            let row = matrix.row_mut(entry);
            panel.apply(row);
            let (pivot, value) = simd.run(Largest(row));
            if value.abs() > floor {
                panel.push(pivot, 1.0, value.recip(), row);
                basis.push(pivot);
            }
            if panel.is_full() || entry + 1 == width {
                panel.apply(matrix.rows_mut(0..done));
                panel.apply(matrix.rows_mut(entry + 1..width));
                for (step, row) in (done..basis.len()).enumerate() {
                    matrix.row_mut(row).copy_from_slice(panel.direction(step));
                }
                done = basis.len();
                panel.clear();
            }
        }
        let mut is_other = vec![true; count];
        basis.iter().for_each(|&place| is_other[place] = false);
        let others: Vec<usize> = (0..count).filter(|&place| is_other[place]).collect();
        let mut combinations = Matrix::zeros(others.len(), basis.len());
        for (index, &other) in others.iter().enumerate() {
            for (row, target) in combinations.row_mut(index)[..done].iter_mut().enumerate() {
                *target = matrix.row(row)[other];
            }
        }
        Self { simd, basis, others, combinations }
    }

    /// The vectors beyond the rank.
    pub(super) fn surplus(&self) -> usize {
        self.others.len()
    }

    /// Makes `steps` exchanges, at most the surplus. Each keeps the weighted sum of the vectors, and sets one more weight to zero.
    pub(super) fn exchange(mut self, weights: &mut [f64], steps: usize) {
        let mut held: Vec<f64> = self.basis.iter().map(|&place| weights[place]).collect();
        held.resize(self.combinations.row(0).len(), 0.0);
        let (mut panel, mut rates) = (Panel::new(self.simd, held.len()), held.clone());
        for (step, &other) in self.others[..steps].iter().enumerate() {
            let combination = self.combinations.row_mut(step);
            panel.apply(combination);
            let weight = std::mem::take(&mut weights[other]);
            // The slack keeps rounding noise from becoming a pivot where a weight is already zero.
            let slack = CANCELLED * weight + f64::MIN_POSITIVE;
            self.simd.run(Rates { combination, held: &held, slack, rates: &mut rates });
            let (pivot, rate) = self.simd.run(Largest(&rates));
            let is_blocked = rate * weight > 1.0;
            let moved = if is_blocked { held[pivot] / -combination[pivot] } else { weight };
            self.simd.run(Shift { combination, held: &mut held, moved });
            if !is_blocked {
                continue;
            }
            let rest = weight - moved;
            held[pivot] = if rest > CANCELLED * weight { rest } else { 0.0 };
            weights[std::mem::replace(&mut self.basis[pivot], other)] = 0.0;
            let scale = combination[pivot].recip();
            panel.push(pivot, 1.0 - scale, scale, combination);
            if panel.is_full() {
                panel.apply(self.combinations.rows_mut(step + 1..steps));
                panel.clear();
            }
        }
        self.basis.iter().zip(held).for_each(|(&place, weight)| weights[place] = weight);
    }
}

/// The place and value of the first entry of the largest size.
struct Largest<'a>(&'a [f64]);

impl Kernel for Largest<'_> {
    type Output = (usize, f64);

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) -> (usize, f64) {
        let (vectors, unsigned) = (self.0.as_chunks().0, zero.splat(f64::from_bits(u64::MAX >> 1)));
        let (mut even, mut odd) = (zero, zero);
        for &[first, second] in vectors.as_chunks().0 {
            even = zero.load(first).and(unsigned).max(even);
            odd = zero.load(second).and(unsigned).max(odd);
        }
        let [a, b, c, d] = even.max(odd).lanes();
        let size = a.max(b).max(c.max(d));
        for (index, &vector) in vectors.iter().enumerate() {
            if !zero.load(vector).and(unsigned).lt(zero.splat(size)).all() {
                let [a, b, c, _] = vector;
                let found = u32::from(a.abs() == size)
                    | u32::from(b.abs() == size) << 1
                    | u32::from(c.abs() == size) << 2;
                let lane = (found | 1 << 3).trailing_zeros() as usize;
                return (index * LANES + lane, vector[lane]);
            }
        }
        (0, 0.0)
    }
}

/// How fast each held weight runs out, as weight moves onto the basis. Zero for one that grows.
struct Rates<'a> {
    combination: &'a [f64],
    held: &'a [f64],
    slack: f64,
    rates: &'a mut [f64],
}

impl Kernel for Rates<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) {
        let terms = self.combination.as_chunks().0.iter().zip(self.held.as_chunks().0);
        for (rate, (&share, &held)) in self.rates.as_chunks_mut().0.iter_mut().zip(terms) {
            let loss = (zero - zero.load(share)).max(zero);
            *rate = (loss / (zero.load(held) + zero.splat(self.slack))).lanes();
        }
    }
}

/// `held += moved * combination`, but zero where that cancels or is negative.
struct Shift<'a> {
    combination: &'a [f64],
    held: &'a mut [f64],
    moved: f64,
}

impl Kernel for Shift<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) {
        let shares = self.combination.as_chunks().0;
        for (held, &share) in self.held.as_chunks_mut().0.iter_mut().zip(shares) {
            let (before, moved) = (zero.load(*held), zero.splat(self.moved));
            let after = zero.load(share).mul_add(moved, before);
            *held = (before.max(moved) * zero.splat(CANCELLED)).lt(after).and(after).lanes();
        }
    }
}
