//! Rows with far values in several columns.
//!
//! Such a row makes those columns look alike beyond any precision, and may tie their coefficients
//! to cancel beyond any precision. Taking one column from the others leaves the far value in that one alone.

use super::cholesky::{Cholesky, Noise};
use super::frame::{Block, Frame, Shear};
use super::gram::{Gram, Weighting};
use crate::fit::double::Double;
use crate::loss::Link;

/// A far value rules its column where, with its row's emphasis, it is this many times the ordinary ones.
const DOMINANT: f64 = 1e3;

/// Whether double-double runs short of digits. Shears round, so ridge does without them as long as it can.
fn needs_shears(frame: &Frame<'_>, factor: &Cholesky) -> bool {
    let most = if frame.problem.link == Link::Ridge { 1e20 } else { 1e12 };
    let target = frame.target();
    let is_swamped = target.fill.is_some() && target.largest > 1e16 * target.typical;
    !factor.flat.is_empty() || factor.condition > most || is_swamped
}

/// Which columns are ruled by their far values. Their parameters are tiny, and need no cancelling.
pub(super) fn dominated(frame: &Frame<'_>, factor: &Cholesky) -> Vec<bool> {
    let columns = frame.columns.iter().zip(&factor.sizes);
    let is_dominated =
        columns.map(|(column, size)| column.has_far && *size > DOMINANT * column.typical);
    is_dominated.chain([false]).collect()
}

/// The shear that leaves this row's far values in one column, among those that are not `pivoted`.
pub(super) fn eliminating_shear(frame: &Frame<'_>, row: &[f64], pivoted: &[bool]) -> Option<Shear> {
    let is_open = |&k: &usize| !pivoted[k] && frame.free.get(k) != Some(&false);
    let far = (0..row.len()).filter(is_open).filter(|&k| frame.columns[k].is_far(row[k]));
    let excess = |k: usize| row[k].abs() / frame.columns[k].typical;
    let features = far.clone().filter(|&k| k < frame.intercept());
    let pivot = features.reduce(|a, b| if excess(b) > excess(a) { b } else { a })?;
    let multiples = far.filter(|&k| k != pivot).map(|k| (k, row[k] / row[pivot])).collect();
    Some(Shear { pivot, multiples })
}

/// The row whose far value rules a feature most, among those that are not `pivoted`.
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

/// The Gram matrix at `theta` and its factors, after the shears that far values call for.
/// With [`Noise::Arithmetic`] it is to be solved with, and includes the penalty.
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
