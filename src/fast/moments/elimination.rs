//! Caratheodory's theorem in floating point, with its error measured.
//!
//! The pivots of an exchange are set by the weights and may be small, so nothing bounds their
//! effect beforehand. Instead the change in every sum is computed afterwards. Where it is too large,
//! fewer exchanges are taken from one factorisation.

use super::tableau::{Tableau, negligible};
use crate::fast::rounding::gamma;
use crate::fast::simd::InstructionSet;

/// The change in a sum that is accepted, as a share of the mass. Half covers the entries that
/// were dropped as negligible, since the weights change by at most twice the mass.
pub(crate) fn elimination_tolerance(width: usize) -> f64 {
    4.0 * negligible(width)
}

/// Changes the positive `factors`, so that no more are positive than the rank of the vectors in
/// `sums`, while the sum of factor times vector stays. Returns a bound on the change in any entry of that sum.
///
/// A vector has `width` entries. The first, its mass, is positive and no smaller than the others in size.
/// The bound is for the exact vectors, from which each entry may differ by `roundings` roundings of the mass.
pub(crate) fn eliminate(
    simd: InstructionSet,
    (sums, width): (&[f64], usize),
    roundings: u64,
    factors: &mut [f64],
) -> f64 {
    let (mut most_steps, mut error) = (usize::MAX, 0.0);
    loop {
        let live: Vec<usize> = (0..factors.len()).filter(|&place| factors[place] > 0.0).collect();
        let vectors: Vec<&[f64]> =
            live.iter().map(|place| &sums[place * width..][..width]).collect();
        let tableau = Tableau::new(simd, &vectors);
        let (surplus, steps) = (tableau.surplus(), tableau.surplus().min(most_steps));
        if surplus == 0 {
            return error;
        }
        let mut proposed: Vec<f64> =
            live.iter().zip(&vectors).map(|(&place, sums)| factors[place] * sums[0]).collect();
        let mass: f64 = proposed.iter().sum();
        tableau.exchange(&mut proposed, steps);

        let (mut changes, mut moved) = (vec![0.0; width], 0.0);
        for ((factor, &place), sums) in proposed.iter_mut().zip(&live).zip(&vectors) {
            *factor /= sums[0];
            simd.add_scaled(&mut changes, *factor - factors[place], sums);
            moved += (*factor - factors[place]).abs() * sums[0];
        }
        // In this order a NaN is the largest.
        let change = changes
            .iter()
            .map(|change| change.abs())
            .fold(0.0, |a: f64, b| std::cmp::max_by(a, b, f64::total_cmp));
        // A single exchange is as accurate as the factorisation, and there is nothing better to try.
        if change <= elimination_tolerance(width) * mass || steps == 1 {
            live.iter().zip(proposed).for_each(|(&place, factor)| factors[place] = factor);
            // One rounding more for each difference of factors, and one for all the second-order terms.
            error += change + gamma(roundings + live.len() as u64 + 2) * moved;
            if steps == surplus {
                return error;
            }
        } else {
            most_steps = steps / 2;
        }
    }
}
