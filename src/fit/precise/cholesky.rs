//! Cholesky's factorisation in double-double, with pivoting that reveals the rank.
//!
//! The form is `L D L'`. Each coordinate gets a [`Direction`]: its unit vector, made orthogonal
//! under the matrix to the directions chosen before. These are the rows of the inverse of `L`, and
//! the curvatures along them are the pivots in `D`.

use super::frame::Frame;
use super::gram::Gram;
use super::kernels::add_scaled;
use crate::fit::double::{Double, inner, largest};

fn square(value: f64) -> f64 {
    value * value
}

/// What a pivot must exceed to count as more than zero.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Noise {
    /// The rounding of double-double.
    Arithmetic,
    /// The rounding that the data came with, as where one column is the sum of two in decimals.
    Data,
    /// The rounding of the data, and also of weights that cancel, as those of a compressed table
    /// do.
    Weights,
}

impl Noise {
    /// The noise in each diagonal entry. A direction's tolerance is the sum of these, each times
    /// the square of the direction's entry.
    fn shares(self, frame: &Frame<'_>, gram: &Gram) -> Vec<f64> {
        let ones = gram.sizes[frame.intercept()] * gram.absolute_diagonal[frame.intercept()].sqrt();
        // The relative error assumed of the data. It covers files written with 15 digits, and from
        // eight rows on it is never above the cut-off of NumPy's `lstsq`.
        let rounding = f64::EPSILON * frame.problem.data.rows().clamp(8, 32) as f64;
        let share = |(j, &gross_curvature): (usize, &f64)| {
            let offset = (frame.columns[j].offset() * ones / gram.sizes[j]).min(1e100);
            let of_data = rounding * rounding * (gross_curvature + offset * offset);
            match self {
                Self::Arithmetic => 16.0 * f64::EPSILON * f64::EPSILON * gross_curvature,
                Self::Data => of_data,
                Self::Weights => {
                    of_data
                        + f64::EPSILON
                            * (100.0 * gross_curvature + 2.0 * offset * gross_curvature.sqrt())
                }
            }
        };
        gram.absolute_diagonal.iter().enumerate().map(share).collect()
    }
}

/// A direction in the scaled coordinates, which is 1 at `lead`.
pub(super) struct Direction {
    pub(super) lead: usize,
    entries: Vec<Double>,
    /// The curvature along it.
    pub(super) pivot: Double,
    /// The pivot that noise could account for.
    pub(super) tolerance: f64,
    /// What the curvature would be if its columns did not cancel.
    pub(super) gross_curvature: f64,
}

pub(super) struct Cholesky {
    pub(super) sizes: Vec<f64>,
    absolute_diagonal: Vec<f64>,
    /// The directions whose curvature is above noise, in the order in which they were chosen.
    curved: Vec<Direction>,
    /// The directions whose curvature is not above noise.
    pub(super) flat: Vec<Direction>,
    /// Whether some curvature is below zero by more than noise.
    pub(super) indefinite: bool,
    /// About the condition number over the curved directions, with centred columns of one length.
    pub(super) condition: f64,
}

/// Estimates the condition number of the features' correlation matrix. Its largest row sum bounds
/// the largest eigenvalue, and the direction with the least curvature for its length gives about
/// the smallest.
fn condition(gram: &Gram, curved: &[Direction]) -> f64 {
    let ones = gram.sizes.len() - 1;
    if curved.first().is_none_or(|first| first.lead != ones) {
        return 1.0;
    }
    let centred = |j: usize, k: usize| {
        (gram.entry(j, k) - gram.entry(j, ones) * (gram.entry(k, ones) / curved[0].pivot)).size()
    };
    let features = &curved[1..];
    let spreads: Vec<(usize, f64)> = features
        .iter()
        .map(|feature| (feature.lead, centred(feature.lead, feature.lead)))
        .collect();
    let row_sum = |&(j, spread): &(usize, f64)| -> f64 {
        spreads.iter().map(|&(k, other)| centred(j, k) / (spread * other).sqrt()).sum()
    };
    let lost = |direction: &Direction| {
        let parts = spreads.iter().map(|&(j, spread)| square(direction.entries[j].high) * spread);
        parts.sum::<f64>() / direction.pivot.high
    };
    (largest(spreads.iter().map(row_sum)) * largest(features.iter().map(lost))).max(1.0)
}

impl Cholesky {
    /// Factorises the part of `gram` that belongs to the frame's free coordinates.
    pub(super) fn new(frame: &Frame<'_>, gram: &Gram, noise: Noise) -> Self {
        let (count, shares) = (gram.sizes.len(), noise.shares(frame, gram));
        // Elimination is in place. At the coordinates already chosen, a remaining row holds the
        // entries of its direction. At the others it holds the Schur complement.
        let row = |j: usize| (j, (0..count).map(|k| gram.entry(j, k)).collect::<Vec<_>>());
        let mut remaining: Vec<_> = (0..count).filter(|&j| frame.free[j]).map(row).collect();
        let mut curved: Vec<Direction> = Vec::new();
        let squares = |(lead, row): &(usize, Vec<Double>), curved: &[Direction], shares: &[f64]| {
            let earlier =
                curved.iter().map(|chosen| square(row[chosen.lead].high) * shares[chosen.lead]);
            shares[*lead] + earlier.sum::<f64>()
        };
        let direction = |candidate: &(usize, Vec<Double>), curved: &[Direction]| {
            let (lead, row) = (candidate.0, &candidate.1);
            let mut entries = vec![Double::ZERO; count];
            curved.iter().for_each(|chosen| entries[chosen.lead] = row[chosen.lead]);
            entries[lead] = Double::ONE;
            let tolerance = squares(candidate, curved, &shares);
            let gross_curvature = squares(candidate, curved, &gram.absolute_diagonal);
            Direction { lead, entries, pivot: row[lead], tolerance, gross_curvature }
        };
        loop {
            let signal_to_noise = |candidate: &(usize, Vec<Double>)| {
                let signal_to_noise =
                    candidate.1[candidate.0].high / squares(candidate, &curved, &shares);
                // The intercept goes first, so that it is never the one that depends on others.
                if candidate.0 == frame.intercept() && signal_to_noise > 1.0 {
                    f64::INFINITY
                } else {
                    signal_to_noise
                }
            };
            let clear =
                remaining.iter().map(signal_to_noise).enumerate().filter(|pair| pair.1 > 1.0);
            let Some((best, _)) = clear.reduce(|a, b| if b.1 > a.1 { b } else { a }) else { break };
            let chosen = remaining.remove(best);
            let (lead, pivot_row) = (chosen.0, &chosen.1);
            for (_, row) in &mut remaining {
                let multiple = -(row[lead] / pivot_row[lead]);
                add_scaled(row, multiple, pivot_row);
                row[lead] = multiple;
            }
            curved.push(direction(&chosen, &curved));
        }
        let flat: Vec<Direction> =
            remaining.iter().map(|candidate| direction(candidate, &curved)).collect();
        let is_noise = |((_, row), own): (&(usize, Vec<Double>), &Direction)| {
            let bound = |other: &Direction| 2.0 * own.tolerance.sqrt() * other.tolerance.sqrt();
            flat.iter().all(|other| row[other.lead].size() <= bound(other))
        };
        let indefinite = frame.problem.weights.signed && !remaining.iter().zip(&flat).all(is_noise);
        let (sizes, absolute_diagonal) = (gram.sizes.clone(), gram.absolute_diagonal.clone());
        Self {
            sizes,
            absolute_diagonal,
            condition: condition(gram, &curved),
            curved,
            flat,
            indefinite,
        }
    }

    pub(super) fn rank(&self) -> usize {
        self.curved.len()
    }

    /// The derivative along a direction.
    pub(super) fn slope(&self, direction: &Direction, gradient: &[Double]) -> Double {
        let scaled = gradient.iter().zip(&self.sizes).map(|(g, size)| g.shifted(size.recip()));
        let terms = direction.entries.iter().zip(scaled).filter(|pair| pair.0.high != 0.0);
        terms.map(|(&entry, g)| entry * g).sum()
    }

    /// The Newton step within the curved directions. Its last entry, for the target, is zero.
    pub(super) fn step(&self, gradient: &[Double]) -> Vec<Double> {
        let mut scaled = vec![Double::ZERO; self.sizes.len()];
        for &Direction { lead, .. } in &self.curved {
            scaled[lead] = gradient[lead].shifted(self.sizes[lead].recip());
        }
        let mut step = vec![Double::ZERO; self.sizes.len() + 1];
        for Direction { entries, pivot, .. } in &self.curved {
            add_scaled(&mut step, -(inner(entries, &scaled) / *pivot), entries);
        }
        step.iter_mut()
            .zip(&self.sizes)
            .for_each(|(step, size)| *step = step.shifted(size.recip()));
        step
    }

    /// The flat directions in the frame's coordinates, each 1 at its lead. An entry is dropped
    /// where noise could account for it, and it is at most `share` of the whole direction.
    pub(super) fn null_vectors(&self, share: f64) -> Vec<Vec<Double>> {
        let inverse_diagonal = |j: usize| -> f64 {
            self.curved
                .iter()
                .map(|curved| square(curved.entries[j].high) / curved.pivot.high)
                .sum()
        };
        let variances: Vec<f64> = (0..self.sizes.len()).map(inverse_diagonal).collect();
        let vector = |flat: &Direction| {
            let entry = |(j, entry): (usize, &Double)| {
                let bound = (flat.tolerance * variances[j])
                    .min(share * share * flat.gross_curvature / self.absolute_diagonal[j]);
                if j != flat.lead && entry.high * entry.high <= bound || entry.high == 0.0 {
                    return Double::ZERO;
                }
                entry.shifted(self.sizes[flat.lead] / self.sizes[j])
            };
            flat.entries.iter().enumerate().map(entry).chain([Double::ZERO]).collect()
        };
        self.flat.iter().map(vector).collect()
    }
}
