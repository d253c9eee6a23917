//! Recombination on one patch (Litterer and Lyons 2012; Maalouf, Jubran and Feldman 2019).
//!
//! The rows are cut into runs. Elimination moves all the weight onto at most one run for each moment,
//! and keeps the moments. The runs that survive are cut again, until each is a single row.

use std::ops::Range;

use crate::fast::moments::{Coordinate, Monomials, eliminate, sum_roundings};
use crate::fast::rounding::{UNDERFLOW, gamma};
use crate::fast::simd::InstructionSet;
use crate::points::{Batch, Weights};
use crate::rule::partition::{Patch, Row};

/// The most runs in a round, for each moment.
const MAX_FAN: usize = 16;

/// Some of a patch's rows, with the moments of them all.
pub(super) struct Recombined {
    /// Ascending.
    pub(super) rows: Vec<Row>,
    pub(super) weights: Vec<f64>,
    /// Bounds the error of every moment in the patch's [coordinates].
    pub(super) error: f64,
}

/// The patch's varying columns, scaled to `[-1, 1]`.
pub(super) fn coordinates<'a>(data: Batch<'a>, patch: &Patch) -> Vec<Coordinate<'a>> {
    let scaled = |column| Coordinate::new(data.column(column), patch.extents[column]);
    patch.varying().map(scaled).collect()
}

/// Stretches of a patch's list of rows. A row's weight is its own times its run's factor.
#[derive(Default)]
struct Runs {
    places: Vec<Range<usize>>,
    factors: Vec<f64>,
}

impl Runs {
    /// More runs take more eliminations, of about `width^3` each, but leave fewer rows to be summed again.
    fn cut(&self, width: usize) -> Self {
        let rows: usize = self.places.iter().map(Range::len).sum();
        let fan = (rows / (width * width)).isqrt().clamp(2, MAX_FAN);
        let mut cut = Self::default();
        for (run, &factor) in self.places.iter().zip(&self.factors) {
            let pieces = (fan * width / self.places.len()).min(run.len());
            let end = |piece: usize| {
                run.start + (run.len() as u64 * piece as u64 / pieces as u64) as usize
            };
            cut.places.extend((0..pieces).map(|piece| end(piece)..end(piece + 1)));
            cut.factors.resize(cut.places.len(), factor);
        }
        cut
    }

    /// Drops the runs without weight, and their sums.
    fn prune(&mut self, sums: &mut Vec<f64>, width: usize) {
        let mut kept = 0;
        for run in 0..self.places.len() {
            if self.factors[run] > 0.0 {
                self.places.swap(kept, run);
                self.factors[kept] = self.factors[run];
                sums.copy_within(run * width..(run + 1) * width, kept * width);
                kept += 1;
            }
        }
        self.places.truncate(kept);
        self.factors.truncate(kept);
        sums.truncate(kept * width);
    }
}

pub(super) fn recombine(
    simd: InstructionSet,
    data: Batch<'_>,
    patch: &Patch,
    degree: usize,
) -> Recombined {
    let (factor, own) = match data.weights() {
        Weights::Uniform(weight) => (weight, None),
        Weights::Each(weights) => (1.0, Some(weights)),
    };
    let monomials = Monomials::new(simd, coordinates(data, patch), own, degree);
    let (width, mut sums, mut error) = (monomials.count(), Vec::new(), 0.0);
    let mut kept = Runs::default();
    kept.places.push(0..patch.rows.len());
    kept.factors.push(factor);
    loop {
        let waiting = std::mem::take(&mut kept).cut(width);
        let longest = waiting.places.iter().map(Range::len).fold(0, usize::max);
        let mut taken = 0;
        sums.clear();
        while taken < waiting.places.len() {
            let next = taken..waiting.places.len().min(taken + 2 * width - kept.places.len());
            taken = next.end;
            monomials.append_sums(&patch.rows, &waiting.places[next.clone()], &mut sums);
            kept.places.extend_from_slice(&waiting.places[next.clone()]);
            kept.factors.extend_from_slice(&waiting.factors[next]);
            let roundings = sum_roundings(degree, longest);
            error += eliminate(simd, (&sums, width), roundings, &mut kept.factors);
            kept.prune(&mut sums, width);
        }
        // Only a round on single rows brings their number down to the rank of their moments.
        if longest == 1 {
            break;
        }
    }
    let rows: Vec<Row> = kept.places.iter().map(|run| patch.rows[run.start]).collect();
    let weight = |(&row, factor): (&Row, f64)| own.map_or(factor, |own| factor * own[row as usize]);
    let weights: Vec<f64> = rows.iter().zip(kept.factors).map(weight).collect();
    // Three more roundings: of the rows' weights, of the products above, and of a caller's rescaling.
    error += gamma(3) * patch.mass + UNDERFLOW;
    Recombined { rows, weights, error }
}
