//! An oracle's sums over a large batch, on all threads, with the same bits for any number of them.

use super::oracle::Oracle;
use crate::points::{Batch, add_into};

/// Larger batches are split over threads.
pub(crate) const BLOCK_ROWS: usize = 1 << 14;

/// Given a block and a vector of zeros, it adds to the vector and returns a value.
type OfBlock<'a> = &'a (dyn Fn(Batch<'_>, &mut [f64]) -> f64 + Sync);

/// The sum of the blocks' values, and that of their vectors of this `length`.
pub(super) fn over_blocks(
    batch: Batch<'_>,
    length: usize,
    of_block: OfBlock<'_>,
) -> (f64, Vec<f64>) {
    let map = |block: Batch<'_>| {
        let mut sum = vec![0.0; length];
        (of_block(block, &mut sum), sum)
    };
    batch.reduce(BLOCK_ROWS, &map, &|mut left, right| {
        add_into(&mut left.1, &right.1);
        (left.0 + right.0, left.1)
    })
}

/// The weighted loss. It is a measurement, and no call is counted.
pub(crate) fn risk(oracle: &dyn Oracle, batch: Batch<'_>, theta: &[f64]) -> f64 {
    over_blocks(batch, 0, &|block, _| oracle.loss(block, theta)).0
}

/// The weighted gradient. It is a measurement, and no call is counted.
pub(crate) fn gradient(oracle: &dyn Oracle, batch: Batch<'_>, theta: &[f64]) -> Vec<f64> {
    let of_block = |block: Batch<'_>, sum: &mut [f64]| {
        oracle.add_gradient(block, theta, sum);
        0.0
    };
    over_blocks(batch, theta.len(), &of_block).1
}

/// Both of them, from one pass.
pub(crate) fn risk_and_gradient(
    oracle: &dyn Oracle,
    batch: Batch<'_>,
    theta: &[f64],
) -> (f64, Vec<f64>) {
    over_blocks(batch, theta.len(), &|block, sum| oracle.add_gradient_and_loss(block, theta, sum))
}
