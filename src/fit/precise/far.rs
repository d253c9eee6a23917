//! Rows with far values in several columns.
//!
//! A row such as `(1e30, 1e30)` dominates the Hessian, so the two columns look collinear at any
//! working precision. It may also force their coefficients to cancel to 30 digits. Subtracting one
//! column from the other (a [`Shear`]) turns the row into `(1e30, 0)`, which has neither problem.

use super::cholesky::{Cholesky, Noise};
use super::frame::{Block, Frame, Shear};
use super::gram::{Gram, Weighting};
use crate::fit::double::Double;
use crate::loss::Link;

/// A far value dominates its column if, times the root of its row's weight in the Hessian, it is
/// this many times the ordinary values.
const DOMINANT: f64 = 1e3;

/// Whether double-double has too few digits without shears. A shear rounds the data, which costs
/// ridge its last bits, so ridge puts shears off for longer.
fn needs_shears(frame: &Frame<'_>, factor: &Cholesky) -> bool {
    let most = if frame.problem.link == Link::Ridge { 1e20 } else { 1e12 };
    let target = frame.target();
    let is_swamped = target.fill.is_some() && target.largest > 1e16 * target.typical;
    !factor.flat.is_empty() || factor.condition > most || is_swamped
}

/// Which columns are dominated by their far values. Their parameters are tiny, so there is no
/// cancellation between them for a shear to remove.
pub(super) fn dominated(frame: &Frame<'_>, factor: &Cholesky) -> Vec<bool> {
    let columns = frame.columns.iter().zip(&factor.sizes);
    let is_dominated =
        columns.map(|(column, size)| column.has_far && *size > DOMINANT * column.typical);
    is_dominated.chain([false]).collect()
}

/// The shear that leaves this row with a far value in only one of the columns not yet `pivoted`.
pub(super) fn eliminating_shear(frame: &Frame<'_>, row: &[f64], pivoted: &[bool]) -> Option<Shear> {
    let is_open = |&k: &usize| !pivoted[k] && frame.free.get(k) != Some(&false);
    let far = (0..row.len()).filter(is_open).filter(|&k| frame.columns[k].is_far(row[k]));
    let excess = |k: usize| row[k].abs() / frame.columns[k].typical;
    let features = far.clone().filter(|&k| k < frame.intercept());
    let pivot = features.reduce(|a, b| if excess(b) > excess(a) { b } else { a })?;
    let multiples = far.filter(|&k| k != pivot).map(|k| (k, row[k] / row[pivot])).collect();
    Some(Shear { pivot, multiples })
}

/// The row with the most dominant far value, among the features not yet `pivoted`.
fn heaviest_row(
    frame: &Frame<'_>,
    weighting: Weighting,
    theta: &[Double],
    pivoted: &[bool],
) -> Option<Vec<f64>> {
    let is_open = |&k: &usize| !pivoted[k] && frame.free[k] && frame.columns[k].has_far;
    let open: Vec<usize> = (0..frame.intercept()).filter(is_open).collect();
    let of_block = |block: Block| {
        let (weights, mut heaviest) = (weighting.of(frame, &block, theta), (DOMINANT, None));
        for &k in &open {
            let rows = block.column(k).as_flattened().iter().zip(weights.as_flattened());
            for (row, (&value, weight)) in rows.enumerate() {
                let load = weight.abs().sqrt() * value.abs() / frame.columns[k].typical;
                if load > heaviest.0 && frame.columns[k].is_far(value) {
                    heaviest = (load, Some(row));
                }
            }
        }
        (heaviest.0, heaviest.1.map(|row| block.row(row)))
    };
    (!open.is_empty()).then(|| frame.pass(of_block, |a, b| if b.0 > a.0 { b } else { a }).1)?
}

/// Gaussian elimination on the far values, the heaviest first. Returns whether anything changed.
fn eliminate_far_values(frame: &mut Frame<'_>, weighting: Weighting, theta: &mut [Double]) -> bool {
    let (mut pivoted, mut changed) = (vec![false; frame.columns.len()], false);
    while let Some(shear) = heaviest_row(frame, weighting, theta, &pivoted)
        .and_then(|row| eliminating_shear(frame, &row, &pivoted))
    {
        frame.shear(&shear);
        shear.apply_to(theta);
        pivoted[shear.pivot] = true;
        changed |= !shear.multiples.is_empty();
    }
    changed
}

/// The Gram matrix at `theta` and its factors. If far values call for shears, they are applied to
/// `frame` and `theta` first. [`Noise::Arithmetic`] means that the factors are for a Newton step
/// and not for finding the rank, so the penalty is included.
pub(super) fn factorise(
    frame: &mut Frame<'_>,
    weighting: Weighting,
    noise: Noise,
    theta: &mut [Double],
) -> (Gram, Cholesky) {
    let attempt = |frame: &Frame<'_>, theta: &[Double]| {
        let gram = Gram::new(frame, weighting, theta);
        let gram = if noise == Noise::Arithmetic { gram.penalised(frame) } else { gram };
        let factor = Cholesky::new(frame, &gram, noise);
        (gram, factor)
    };
    let (gram, factor) = attempt(frame, theta);
    if needs_shears(frame, &factor)
        && frame.far_columns() > 1
        && eliminate_far_values(frame, weighting, theta)
    {
        return attempt(frame, theta);
    }
    (gram, factor)
}

#[cfg(test)]
mod tests;
