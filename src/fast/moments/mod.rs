//! The kernels of recombination: sums of monomials, and Caratheodory's elimination among such sums.

mod elimination;
mod panel;
mod sums;
mod tableau;

pub(crate) use elimination::{eliminate, elimination_tolerance};
pub(crate) use sums::{Coordinate, Monomials, monomial_count, sum_roundings};
