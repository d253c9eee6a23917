//! The paper's interpolation constants and its choice of grid, in exact arithmetic.

use num_bigint::BigInt;

use crate::exact::{Rational, integer};

/// The functions on `[0, 1]^dimension` whose derivatives of order `smoothness` are at most `holder` in size.
#[derive(Debug, Clone)]
pub(crate) struct HolderClass {
    pub(crate) dimension: usize,
    pub(crate) smoothness: usize,
    pub(crate) holder: Rational,
}

/// A positive error allowance `delta`. It is kept squared, because the theorems make it a square root.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Tolerance {
    pub(crate) squared: Rational,
}

impl Tolerance {
    pub(crate) fn new(delta: &Rational) -> Self {
        Self { squared: delta * delta }
    }
}

/// Proposition 3's `2^(N+1-q) / N`, for `order <= degree + 1`.
pub(crate) fn alpha(degree: usize, order: usize) -> Rational {
    integer(BigInt::from(1) << (degree + 1 - order)) / integer(degree)
}

/// Theorem 1's `(2^N / N + 1)^d`.
pub(crate) fn tensor_constant(degree: usize, dimension: usize) -> Rational {
    (alpha(degree, 1) + integer(1)).pow(dimension as i32)
}

impl HolderClass {
    /// The least positive `m` with `constant * holder / m^smoothness <= delta`.
    pub(crate) fn least_cells(&self, constant: &Rational, tolerance: &Tolerance) -> BigInt {
        // For an integer power, at least a fraction is the same as at least its ceiling.
        let needed = ((constant * &self.holder).pow(2) / &tolerance.squared).ceil().to_integer();
        let exponent = 2 * self.smoothness as u32;
        let below = needed.nth_root(exponent);
        if below.pow(exponent) < needed { below + 1 } else { below.max(1.into()) }
    }

    /// Lemma 6's `m`, as printed. It can be below the degree.
    pub(crate) fn printed_cells(&self, tolerance: &Tolerance) -> BigInt {
        self.least_cells(&tensor_constant(self.smoothness, self.dimension), tolerance)
    }
}
