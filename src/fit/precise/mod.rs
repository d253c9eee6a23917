//! Solvers in double-double, for the last digits of ridge and for problems too hard for 64 bits.
//!
//! `solve` is the entry. It scales the columns exactly (`column`, `frame`), finds those that depend
//! on others (`design`), and runs Newton's method (`ridge`, `logistic`) on a Hessian that `gram`
//! sums and `cholesky` factorises.
//!
//! A *far value* is one about a billion times the ordinary values of its column or more, such as
//! 1e20 written for missing data. `far` deals with rows that have several.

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
