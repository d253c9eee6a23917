//! Formulas: the parser, the evaluators and the enclosures.

mod curvature;
mod enclosures;
mod evaluator;
mod intervals;
#[cfg(gmp)]
pub(super) mod mpfr;
mod parser;
pub(super) mod trees;
