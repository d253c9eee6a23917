//! What the search for an optimum needs of a risk.

use crate::fast::rounding::gamma;
use crate::loss::BLOCK_ROWS;

/// A risk as it was computed.
#[derive(Debug, Clone, Copy)]
pub(in crate::sweep) struct Value {
    pub(super) risk: f64,
    /// How far rounding may have moved it, here or in the oracle.
    pub(super) rounding: f64,
}

impl Value {
    pub(super) fn is_finite(self) -> bool {
        self.risk.is_finite() && self.rounding.is_finite()
    }

    /// By more than rounding can explain.
    pub(super) fn is_below(self, other: Self) -> bool {
        self.is_finite() && self.risk + self.rounding < other.risk - other.rounding
    }
}

/// A risk with its first and second derivatives along some directions.
#[derive(Debug, Clone)]
pub(in crate::sweep) struct Derivatives {
    pub(super) value: Value,
    pub(super) gradient: Vec<f64>,
    /// Row after row.
    pub(super) hessian: Vec<f64>,
}

pub(in crate::sweep) trait Objective {
    /// As many directions as are given, which may be none. They are followed within each row: a Hessian
    /// that is summed first and turned afterwards has already lost its small eigenvalues.
    fn along(&mut self, theta: &[f64], directions: &[Vec<f64>]) -> Derivatives;

    /// The most Newton steps that are worth their cost.
    fn budget(&self) -> usize;

    /// An eigenvalue below this share of the Hessian's entries has too few digits to go by.
    fn blur(&self) -> f64 {
        f64::EPSILON.sqrt()
    }

    fn value(&mut self, theta: &[f64]) -> Value {
        self.along(theta, &[]).value
    }

    /// In the parameters themselves.
    fn derivatives(&mut self, theta: &[f64]) -> Derivatives {
        let unit = |axis| (0..theta.len()).map(|it| f64::from(it == axis)).collect();
        self.along(theta, &Vec::from_iter((0..theta.len()).map(unit)))
    }
}

/// The relative rounding of an oracle's weighted sum: a block in any order, and a tree over the blocks.
pub(super) fn summation_rounding(rows: usize) -> f64 {
    gamma(rows.min(BLOCK_ROWS + 64) as u64)
}

/// `theta + length * direction`.
pub(super) fn moved(theta: &[f64], length: f64, direction: &[f64]) -> Vec<f64> {
    theta.iter().zip(direction).map(|(x, d)| x + length * d).collect()
}
