//! Certificates, the paper's formulas, and planned grids.

mod checker;
mod formulas;
mod functions;
#[cfg(gmp)]
mod mpfr;
mod plans;
mod sampling;
