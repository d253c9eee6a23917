//! Functions and losses that users type: one parsed form, and its evaluators.
//!
//! A [`Formula`] gives [`Program`]s of its value and of its derivatives in the parameters. A program
//! runs in `f64` as a [`Tape`], and encloses its outputs and their Taylor series over a box.

mod analysis;
mod enclosure;
mod error;
mod forward;
mod graph;
mod lanes;
mod node;
mod parsed;
mod parser;
mod program;
#[cfg(all(test, gmp))]
mod reference;
mod reverse;
mod token;

pub(crate) use analysis::search;
pub(crate) use enclosure::{Enclosure, Monomials, Series, SumOfProducts};
pub(crate) use error::FormulaError;
pub(crate) use forward::ForwardMode;
pub(crate) use lanes::{Tape, TapeTotals};
pub(crate) use parsed::Formula;
pub(crate) use program::Program;
#[cfg(all(test, gmp))]
pub(crate) use reference::REFERENCE_BITS;

#[cfg(test)]
mod tests;
