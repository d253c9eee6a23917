//! Rigorous enclosures in `f64`: of numbers, of the elementary functions, and of Taylor series.
//!
//! They trust that `+ - * /`, `sqrt` and fused multiply-add round as IEEE 754 says, and no
//! library's `exp`, `log` or `sin`.

mod coefficients;
mod elementary;
mod interval;
mod monomials;
mod series;

pub(crate) use interval::{Enclosure, SumOfProducts};
pub(crate) use monomials::Monomials;
pub(crate) use series::Series;

#[cfg(test)]
mod tests;
