//! The evaluator in `f64`: weighted sums of a program's outputs over a batch, a row a SIMD lane.

mod kernel;
mod operation;
mod tape;

pub(crate) use kernel::TapeTotals;
pub(crate) use tape::Tape;
