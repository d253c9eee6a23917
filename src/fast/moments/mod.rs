//! The kernels of recombination: sums of monomials, and Caratheodory's elimination among such sums.

pub(crate) mod elimination;
mod panel;
mod sums;
mod tableau;

pub(crate) use elimination::eliminate;
pub(crate) use sums::{Coordinate, Monomials, monomial_count, sum_roundings};

#[cfg(test)]
mod tests;
