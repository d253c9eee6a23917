//! The weighted sums of all monomials up to a total degree, over runs of rows.

use std::ops::Range;

use rayon::prelude::*;

use crate::fast::extent::{Extent, gather, padded};
use crate::fast::simd::{InstructionSet, Kernel, LANES, Lanes, Vector};

/// The vectors of rows that are worked on at once. One monomial's values then fill half the registers.
const BLOCK: usize = 8;

/// About the multiplications that are worth a thread.
const PARALLEL_WORK: usize = 1 << 18;

/// The monomials of at most this total degree, which is `binomial(variables + degree, degree)`. It saturates.
pub(crate) fn monomial_count(variables: usize, degree: usize) -> usize {
    let step = |count: usize, k: usize| Some(count.checked_mul(variables + k)? / k);
    (1..=degree).try_fold(1, step).unwrap_or(usize::MAX)
}

/// The roundings in one term of a sum over this many rows: two in each coordinate and one
/// in each product, then the sums within a block, over the blocks, over the rest and over the lanes.
pub(crate) fn sum_roundings(degree: usize, rows: usize) -> u64 {
    (3 * degree + BLOCK + rows / (BLOCK * LANES) + BLOCK + 2) as u64
}

/// A column as `(value - centre) * scale`, which lies in `[-1, 1]` before and after rounding.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Coordinate<'a> {
    values: &'a [f64],
    pub(crate) centre: f64,
    pub(crate) scale: f64,
}

impl<'a> Coordinate<'a> {
    /// Centred on the mean, so that a far value leaves the others' products small, and so their errors.
    pub(crate) fn new(values: &'a [f64], Extent { low, high, mean, .. }: Extent) -> Self {
        let radius = (high - mean).max(mean - low).next_up().min(f64::MAX);
        Self { values, centre: mean, scale: radius.recip().next_down() }
    }
}

/// The monomials in order of degree, such as `1, x, y, x^2, xy, y^2`. Each is an earlier one times a coordinate.
pub(crate) struct Monomials<'a> {
    simd: InstructionSet,
    coordinates: Vec<Coordinate<'a>>,
    weights: Option<&'a [f64]>,
    /// For each monomial below the top degree, the first coordinate that it is multiplied by.
    firsts: Vec<usize>,
    count: usize,
}

impl<'a> Monomials<'a> {
    /// The degree is at least 1. Without weights, every row has 1.
    pub(crate) fn new(
        simd: InstructionSet,
        coordinates: Vec<Coordinate<'a>>,
        weights: Option<&'a [f64]>,
        degree: usize,
    ) -> Self {
        let variables = coordinates.len();
        let (mut firsts, mut parent) = (vec![0], 0);
        while firsts.len() < monomial_count(variables, degree - 1) {
            firsts.extend(firsts[parent]..variables);
            parent += 1;
        }
        Self { simd, coordinates, weights, firsts, count: monomial_count(variables, degree) }
    }

    pub(crate) fn count(&self) -> usize {
        self.count
    }

    /// Appends [`Monomials::count`] sums for each run of `rows`.
    pub(crate) fn append_sums(&self, rows: &[u32], runs: &[Range<usize>], sums: &mut Vec<f64>) {
        let start = sums.len();
        sums.resize(start + runs.len() * self.count, 0.0);
        let work = runs.iter().map(Range::len).sum::<usize>() * self.count;
        let share = runs.len().div_ceil(work / PARALLEL_WORK + 1).max(1);
        let parts = runs.par_chunks(share).zip(sums[start..].par_chunks_mut(share * self.count));
        parts.for_each(|(runs, sums)| self.simd.run(Sums { monomials: self, rows, runs, sums }));
    }
}

struct Sums<'a> {
    monomials: &'a Monomials<'a>,
    rows: &'a [u32],
    runs: &'a [Range<usize>],
    sums: &'a mut [f64],
}

/// The coordinates of `N` vectors of rows, and their monomials below the top degree.
struct Block<const N: usize> {
    coordinates: Vec<[Vector; N]>,
    products: Vec<[Vector; N]>,
}

impl<const N: usize> Block<N> {
    fn new(monomials: &Monomials<'_>) -> Self {
        let zeros = |count| vec![[[0.0; LANES]; N]; count];
        Self {
            coordinates: zeros(monomials.coordinates.len()),
            products: zeros(monomials.firsts.len()),
        }
    }

    /// `present` is 1 in the lanes that count, and 0 in the others.
    #[inline(always)]
    fn add<V: Lanes>(
        &mut self,
        monomials: &Monomials<'_>,
        rows: &[[u32; LANES]; N],
        present: V,
        totals: &mut [Vector],
    ) {
        let zero = present.splat(0.0);
        for (target, coordinate) in self.coordinates.iter_mut().zip(&monomials.coordinates) {
            let (centre, scale) = (zero.splat(coordinate.centre), zero.splat(coordinate.scale));
            for (target, &rows) in target.iter_mut().zip(rows) {
                *target = ((gather(zero, coordinate.values, rows) - centre) * scale).lanes();
            }
        }
        let mut mass = zero;
        for (target, &rows) in self.products[0].iter_mut().zip(rows) {
            let weight = match monomials.weights {
                Some(weights) => present * gather(zero, weights, rows),
                None => present,
            };
            (*target, mass) = (weight.lanes(), mass + weight);
        }
        totals[0] = (zero.load(totals[0]) + mass).lanes();
        let mut child = 1;
        for (parent, &first) in monomials.firsts.iter().enumerate() {
            let held = self.products[parent];
            let factors = &self.coordinates[first..];
            let children = child..child + factors.len();
            child = children.end;
            for (total, factor) in totals[children.clone()].iter_mut().zip(factors) {
                let mut sum = zero.load(held[0]) * zero.load(factor[0]);
                for k in 1..N {
                    sum = zero.load(held[k]).mul_add(zero.load(factor[k]), sum);
                }
                *total = (zero.load(*total) + sum).lanes();
            }
            let Some(products) = self.products.get_mut(children) else { continue };
            for (product, factor) in products.iter_mut().zip(factors) {
                for k in 0..N {
                    product[k] = (zero.load(held[k]) * zero.load(factor[k])).lanes();
                }
            }
        }
    }
}

impl Kernel for Sums<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) {
        let Self { monomials, rows, runs, sums } = self;
        let (mut block, mut single) = (Block::<BLOCK>::new(monomials), Block::<1>::new(monomials));
        let mut totals = vec![[0.0; LANES]; monomials.count];
        for (run, sums) in runs.iter().zip(sums.chunks_exact_mut(monomials.count)) {
            let rows = &rows[run.clone()];
            let blocks = rows.as_chunks::<LANES>().0.as_chunks::<BLOCK>().0;
            for rows in blocks {
                block.add(monomials, rows, zero.splat(1.0), &mut totals);
            }
            for rest in rows[blocks.len() * BLOCK * LANES..].chunks(LANES) {
                let (rows, present) = padded(zero, rest);
                single.add(monomials, &[rows], present, &mut totals);
            }
            for (sum, total) in sums.iter_mut().zip(&mut totals) {
                *sum = zero.load(std::mem::take(total)).sum();
            }
        }
    }
}
