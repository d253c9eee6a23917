//! What can be proved of a formula over a box or at given rows: smoothness, curvature and the size of its derivatives.

mod curvature;
mod degree;
mod domain;
mod holder;
pub(super) mod peak;
pub(super) mod relaxed;
mod rows;
pub(crate) mod search;
