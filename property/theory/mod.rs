//! The interpolation theory, on the exact reference, over random intervals and polynomials.

mod cases;
mod identities;
mod inequalities;
mod laws;
