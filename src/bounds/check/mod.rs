//! One function's true smoothness and interpolation error, beside the bounds for its whole class.

mod blocks;
mod coarsest;
mod function;
mod mesh;
mod patch;
mod picture;
mod request;
mod tensor;
mod worst;

pub(crate) use picture::Picture;
pub(crate) use request::{BUDGET, BUDGET_UNIT, Cells, Check, Finding, Measured, is_tight};

#[cfg(test)]
mod tests;
