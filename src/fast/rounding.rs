//! Rounding bounds for the weights and the interpolant.
//!
//! On an axis of degree `N`, a basis value is a product of `N` factors and a
//! constant, each rounded once, by `N` rounded multiplications; one more joins
//! it to the other axes. A sum of `k` terms rounds each at most `k` times, in
//! any order. So an error is at most `gamma(roundings)` times the same sum with
//! every term made positive (Higham, *Accuracy and Stability of Numerical
//! Algorithms*, lemma 3.1).

use crate::grid::{AxisKind, Grid};

/// The unit roundoff, 2^-53.
pub(crate) const UNIT: f64 = f64::EPSILON / 2.0;

/// Covers underflow: at most 2^-1075 an operation, magnified by later factors below 2^400.
pub(crate) const UNDERFLOW: f64 = 1e-190;

/// The most roundings in one of the kernels' elementary functions or links. `property/tolerances.rs` counts them.
pub(crate) const FUNCTION_ROUNDINGS: u64 = 103;

/// The relative error after `roundings` roundings. Two more cover evaluating the bound itself.
pub(crate) fn gamma(roundings: u64) -> f64 {
    let growth = (roundings + 2) as f64 * UNIT;
    growth / (1.0 - growth)
}

/// The roundings that a continuous axis adds to a basis function's value.
pub(crate) fn axis_roundings(degree: usize) -> u64 {
    2 * degree as u64 + 2
}

/// The roundings in one value of one basis function.
pub(crate) fn basis_roundings(grid: &Grid) -> u64 {
    let on_axis = |kind: &AxisKind| match kind {
        AxisKind::Continuous(lattice) => axis_roundings(lattice.degree()),
        AxisKind::Discrete(_) => 0,
    };
    grid.axes().iter().map(|axis| on_axis(axis.kind())).sum()
}

/// Bounds the error of a weight, given the rows in its node's patches and the
/// mean over all rows of its basis function's absolute value.
pub(crate) fn weight_error(grid: &Grid, rows: u64, absolute_mean: f64) -> f64 {
    let division = 1;
    gamma(basis_roundings(grid) + rows + division) * absolute_mean + UNDERFLOW
}
