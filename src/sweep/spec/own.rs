//! What a user of the library brings to a sweep.

use crate::loss::Oracle;
use crate::optim::{Kind, Optimiser};
use crate::points::{Batch, Points};

/// Starts a user's optimiser, given the rule's points, all rows, the step size and the seed.
pub(crate) type Starter<'a> =
    Box<dyn for<'b> Fn(Batch<'b>, &'b Points, f64, u64) -> Box<dyn Optimiser + 'b> + Sync + 'a>;

pub(crate) struct OwnOptimiser<'a> {
    pub(crate) name: &'static str,
    pub(crate) kind: Kind,
    pub(crate) start: Starter<'a>,
}

#[derive(Clone, Copy)]
pub(crate) struct Own<'a> {
    pub(crate) oracle: &'a dyn Oracle,
    pub(crate) optimisers: &'a [OwnOptimiser<'a>],
}

impl std::fmt::Debug for Own<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Own").finish_non_exhaustive()
    }
}
