//! The paper's grid, and the cheapest one that the certified constants allow.

use super::certificate::{MAX_DEGREE, Rejection};
use super::constants;
use super::paper::{HolderClass, Tolerance};
use crate::exact::{Rational, integer};
use crate::fast::rounding::axis_roundings;
use crate::parallel;
use num_bigint::BigInt;

/// A grid, which may be far too large to build.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Plan {
    pub(crate) degree: usize,
    pub(crate) cells: BigInt,
    pub(crate) calls_per_iteration: BigInt,
}

impl Plan {
    /// Raises `cells` to the degree, below which no patch exists.
    fn new(class: &HolderClass, degree: usize, cells: BigInt) -> Self {
        let cells = cells.max(degree.into());
        Self { degree, calls_per_iteration: (&cells + 1_u8).pow(class.dimension as u32), cells }
    }

    /// Lemma 6's grid, repaired: with its end point, and at least one patch.
    pub(crate) fn paper(class: &HolderClass, tolerance: &Tolerance) -> Self {
        Self::new(class, class.smoothness, class.printed_cells(tolerance))
    }

    /// The coarsest grid of this degree on which the sharp tensor bound is within the tolerance.
    pub(crate) fn certified_at(
        class: &HolderClass,
        degree: usize,
        tolerance: &Tolerance,
    ) -> Result<Self, Rejection> {
        let constant = constants::sharp_tensor(degree, class.smoothness, class.dimension)?;
        Ok(Self::new(class, degree, class.least_cells(&constant, tolerance)))
    }

    /// The certified grid of fewest nodes, and of those the lowest degree.
    pub(crate) fn certified(class: &HolderClass, tolerance: &Tolerance) -> Result<Self, Rejection> {
        let lowest = (class.smoothness - 1).max(1);
        // The closed-form constants grow with the degree, so only the lowest one can gain by them.
        let degrees = MAX_DEGREE.max(lowest) + 1 - lowest;
        let plans =
            parallel::map(degrees, |above| Self::certified_at(class, lowest + above, tolerance));
        let plans: Vec<Self> = plans.into_iter().collect::<Result<_, _>>()?;
        Ok(plans
            .into_iter()
            .min_by(|a, b| a.cells.cmp(&b.cells))
            .expect("the lowest degree was tried"))
    }

    /// Bounds what rounding in `f64` adds to the estimated gradient over `rows` rows, relative to the
    /// largest value at a node. `None` where the roundings are too many for any bound.
    ///
    /// The bound is `k u / (1 - k u)` times `Lambda^d`, which bounds the sum of the basis functions' sizes.
    /// Here `u = 2^-53`, and `k` counts the roundings in a weight, then in a product and a sum over the nodes in use.
    pub(crate) fn rounding(
        &self,
        dimension: usize,
        rows: u64,
    ) -> Result<Option<Rational>, Rejection> {
        let touched = BigInt::from(self.degree + 1).pow(dimension as u32) * rows;
        let in_weight = BigInt::from(axis_roundings(self.degree)) * dimension + rows + 1;
        let roundings: BigInt = in_weight + touched.min(self.calls_per_iteration.clone());
        let (growth, one) =
            (integer(roundings) / integer(1_u64 << f64::MANTISSA_DIGITS), integer(1));
        let size = constants::lebesgue(self.degree)?.pow(dimension as i32);
        Ok((growth < one).then(|| &growth / (one - &growth) * size))
    }
}
