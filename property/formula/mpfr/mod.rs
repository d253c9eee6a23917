//! Formulas with elementary functions in them, against MPFR.

mod derivatives;
mod elementary;
mod evaluator;
pub(in crate::property) mod meaning;
