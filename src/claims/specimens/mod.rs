//! The functions on which inequalities are tried, on the unit cube.

mod polynomials;
#[cfg(any(feature = "mpfr", all(test, gmp)))]
mod smooth;
mod specimen;
mod trial;

pub(super) use polynomials::{chebyshev, polynomials};
pub(super) use specimen::{Specimen, rounding_allowance};
pub(super) use trial::{Trial, basis_exponents, identity_shapes, try_all};

#[cfg(test)]
mod tests;
