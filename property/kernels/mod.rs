//! The fast path against the exact reference, on every instruction set.

mod cases;
mod interpolation;
mod lanes;
mod linear_losses;
mod local_regression;
mod moments;
#[cfg(gmp)]
mod mpfr;
mod network;
mod optimisers;
mod shapes;
mod weights;
