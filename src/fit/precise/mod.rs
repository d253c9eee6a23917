//! Solvers in double-double, for the last digits of ridge and for all that 64 bits cannot settle.

mod cholesky;
mod column;
mod design;
mod far;
mod frame;
mod gram;
mod kernels;
mod logistic;
mod objective;
mod ridge;
mod separation;
mod solve;
mod standard;
#[cfg(test)]
mod tests;

pub(super) use ridge::refine;
pub(super) use solve::{is_needed, solve};
