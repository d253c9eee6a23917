//! The bounds that take logarithms or elementary functions, against MPFR.

mod formulas;
mod functions;
