//! Formulas: the parser, and the evaluators against MPFR.

mod curvature;
mod enclosures;
mod evaluator;
mod intervals;
mod parser;
mod trees;

pub(super) use trees::{holds, precise, trees};
