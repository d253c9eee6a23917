//! The paper's grid, and the cheapest one that the certified constants allow.

use num_bigint::BigInt;
use rayon::prelude::*;

use super::certificate::{MAX_DEGREE, Rejection};
use super::constants;
use super::paper::{HolderClass, Tolerance};

/// The highest smoothness that some certified degree can use.
pub(crate) const MAX_SMOOTHNESS: usize = MAX_DEGREE + 1;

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

    /// The certified grid of fewest nodes, and of those the lowest degree, up to [`MAX_SMOOTHNESS`].
    pub(crate) fn certified(class: &HolderClass, tolerance: &Tolerance) -> Result<Self, Rejection> {
        let degrees = (class.smoothness - 1).max(1)..=MAX_DEGREE;
        let plans: Vec<Self> = degrees
            .into_par_iter()
            .map(|degree| Self::certified_at(class, degree, tolerance))
            .collect::<Result<_, _>>()?;
        Ok(plans
            .into_iter()
            .min_by(|a, b| a.cells.cmp(&b.cells))
            .expect("a certified degree fits the smoothness"))
    }
}
