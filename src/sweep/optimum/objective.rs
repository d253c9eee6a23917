//! What the search for an optimum needs of a risk.

use crate::fast::rounding::gamma;
use crate::loss::BLOCK_ROWS;

/// A computed risk, with its rounding error.
#[derive(Debug, Clone, Copy)]
pub(in crate::sweep) struct Value {
    pub(super) risk: f64,
    /// How far rounding may have moved `risk`, in this module's arithmetic or in the oracle's.
    pub(super) rounding: f64,
}

impl Value {
    pub(super) fn is_finite(self) -> bool {
        self.risk.is_finite() && self.rounding.is_finite()
    }

    /// Whether this risk is lower than `other` by more than rounding can explain.
    pub(super) fn is_below(self, other: Self) -> bool {
        self.is_finite() && self.risk + self.rounding < other.risk - other.rounding
    }
}

/// A risk with its first and second derivatives along some directions.
#[derive(Debug, Clone)]
pub(in crate::sweep) struct Derivatives {
    pub(super) value: Value,
    pub(super) gradient: Vec<f64>,
    /// In row-major order.
    pub(super) hessian: Vec<f64>,
}

pub(in crate::sweep) trait Objective {
    /// The risk at `theta`, with its derivatives along `directions`, which may be empty.
    ///
    /// Each row's derivatives must be projected onto the directions before they are summed: a Hessian that is
    /// summed first and rotated afterwards has already lost its small eigenvalues to rounding.
    fn along(&mut self, theta: &[f64], directions: &[Vec<f64>]) -> Derivatives;

    /// The most Newton steps that are worth their cost.
    fn budget(&self) -> usize;

    /// An eigenvalue below this fraction of its diagonal entry in the Hessian has too few correct digits, and is
    /// computed again along its eigenvector.
    fn eigenvalue_resolution(&self) -> f64 {
        f64::EPSILON.sqrt()
    }

    fn value(&mut self, theta: &[f64]) -> Value {
        self.along(theta, &[]).value
    }

    /// The derivatives along the coordinate axes: the ordinary gradient and Hessian.
    fn derivatives(&mut self, theta: &[f64]) -> Derivatives {
        let unit = |axis| (0..theta.len()).map(|it| f64::from(it == axis)).collect();
        self.along(theta, &Vec::from_iter((0..theta.len()).map(unit)))
    }
}

/// The relative rounding error of an oracle's weighted sum, which adds the rows of a block in any order, and the
/// blocks in a tree.
pub(super) fn summation_rounding(rows: usize) -> f64 {
    gamma(rows.min(BLOCK_ROWS + 64) as u64)
}

/// `theta + length * direction`.
pub(super) fn moved(theta: &[f64], length: f64, direction: &[f64]) -> Vec<f64> {
    theta.iter().zip(direction).map(|(x, d)| x + length * d).collect()
}
