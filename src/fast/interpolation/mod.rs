//! The interpolant of values given at the nodes.

mod gather;
pub(super) mod interpolant;
mod multilinear;
mod pointwise;
