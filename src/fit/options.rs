//! The choices that a fit offers.

use super::error::MAX_FEATURES;
use super::route::Route;
use crate::loss::Link;

/// What to [`fit`](crate::fit()).
#[derive(Debug, Clone, Copy)]
pub struct FitOptions {
    pub(super) link: Link,
    pub(super) l2: f64,
    /// Whether a grid or a moment rule may stand in for the rows.
    pub(super) compresses: bool,
    /// The routes that may be taken. If none of them suits the problem, the fit works on the rows.
    pub(super) allowed: fn(Route) -> bool,
}

impl FitOptions {
    /// The most features.
    pub const MAX_FEATURES: usize = MAX_FEATURES;

    /// The mean of the whole squared error.
    pub fn ridge() -> Self {
        Self { link: Link::Ridge, l2: 0.0, compresses: true, allowed: |_| true }
    }

    /// The mean logistic loss, for a target of 0 or 1.
    pub fn logistic() -> Self {
        Self { link: Link::Logistic, ..Self::ridge() }
    }

    /// Adds `(l2 / 2) |coefficients|^2`, in the data's own units. The intercept is free.
    pub fn with_l2(self, l2: f64) -> Self {
        Self { l2, ..self }
    }

    /// Runs the same solver on all rows, without a grid or a moment rule.
    pub fn without_grid(self) -> Self {
        Self { compresses: false, ..self }
    }

    /// For the benchmarks, which time each route.
    pub(crate) fn among(self, allowed: fn(Route) -> bool) -> Self {
        Self { allowed, ..self }
    }
}
