//! The curvature in every direction, from one gradient a parameter.
//!
//! L-BFGS knows only the directions that it has moved in, and takes the others to be as steep. It would
//! then think itself at the minimum while it is in a long flat valley. Each probe here is conjugate to
//! the earlier ones, so together they give its memory the whole inverse Hessian.

use crate::fast::simd::InstructionSet;
use crate::loss::Counter;
use crate::optim::quasi_newton::{Evaluation, Memory};
use crate::points::{Batch, dot};

/// A probe's step times its change of gradient, as a share of the values' scale: what is aimed
/// at, and what is accepted. Less would drown in rounding, and more would feel the third derivative.
const AIM: f64 = 1e-8;
const ACCEPTED: std::ops::Range<f64> = 1e-13..1e-5;

const TRIES: usize = 3;

/// A direction is flat where making it conjugate leaves only this share of its curvature.
const FLAT: f64 = 1e-13;

/// Replaces what `memory` holds, and says whether the curvature was positive wherever there is a slope.
/// `scale` is a typical difference of values, which makes the probes independent of all units.
pub(super) fn probe(
    oracle: &mut Counter<'_>,
    batch: Batch<'_>,
    (theta, here): (&[f64], &Evaluation),
    scale: f64,
    memory: &mut Memory,
) -> bool {
    let simd = InstructionSet::selected();
    let largest = theta.iter().fold(0.0, |most: f64, entry| most.max(entry.abs()));
    let mut found: Vec<(Vec<f64>, Vec<f64>, f64)> = Vec::new();
    let mut is_positive = true;
    for axis in 0..theta.len() {
        let (mut direction, mut removed) = (vec![0.0; theta.len()], 0.0);
        direction[axis] = 1.0;
        for (step, change, product) in &found {
            let share = dot(change, &direction) / product;
            simd.add_scaled(&mut direction, -share, step);
            removed += share * share * product;
        }
        let mut length =
            1e-4 * if largest > 0.0 { theta[axis].abs().max(0.1 * largest) } else { 1.0 };
        for left in (0..TRIES).rev() {
            let mut step = theta.to_vec();
            simd.add_scaled(&mut step, length, &direction);
            let mut change = vec![0.0; theta.len()];
            oracle.gradient(batch, &step, &mut change);
            simd.add_scaled(&mut step, -1.0, theta);
            simd.add_scaled(&mut change, -1.0, &here.gradient);
            let product = dot(&step, &change);
            let (share, is_flat) =
                (product.abs() / scale, product.abs() <= FLAT * removed * length * length);
            if ACCEPTED.contains(&share) && !is_flat {
                is_positive &= product > 0.0;
                found.extend((product > 0.0).then_some((step, change, product)));
                break;
            }
            if is_flat || left == 0 {
                is_positive &= share <= AIM && dot(&step, &here.gradient).abs() <= AIM * scale;
                break;
            }
            length *= if share.is_finite() { (AIM / share).sqrt().clamp(1e-6, 1e6) } else { 1e-6 };
        }
    }
    // Where some direction has no pair, the old memory is the better guess for it.
    if is_positive {
        memory.keep(0);
    }
    found.into_iter().for_each(|(step, change, _)| memory.learn(step, change));
    is_positive
}
