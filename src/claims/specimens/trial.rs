//! The dimensions and degrees at which claims are tried, and how an inequality meets every specimen.

use super::polynomials::polynomials;
#[cfg(any(feature = "mpfr", all(test, gmp)))]
use super::smooth;
use super::specimen::Specimen;
use crate::claims::evidence::{Evidence, Failure};
use crate::exact::{Fraction, Number, tuples};

/// One inequality, for any number type.
pub(crate) trait Trial {
    fn run<T: Number>(
        &self,
        evidence: &mut Evidence,
        g: &Specimen<T>,
        degree: usize,
    ) -> Result<(), Failure>;
}

/// Runs a trial on polynomials exactly and, with `mpfr`, on the other functions at 256 bits.
pub(crate) fn try_all(
    evidence: &mut Evidence,
    trial: &impl Trial,
    degrees: &[usize],
) -> Result<(), Failure> {
    for (dimension, degree) in shapes(degrees) {
        polynomials::<Fraction>(dimension, degree)
            .iter()
            .try_for_each(|g| trial.run(evidence, g, degree))?;
        #[cfg(any(feature = "mpfr", all(test, gmp)))]
        smooth::specimens(dimension).iter().try_for_each(|g| trial.run(evidence, g, degree))?;
    }
    evidence.note(if cfg!(any(feature = "mpfr", all(test, gmp))) {
        "Tried on polynomials in exact arithmetic, and at 256 bits on sin, exp, Runge's function, \
         the logistic gradient and functions with exactly 1, 2 and 3 derivatives."
    } else {
        "Tried on polynomials in exact arithmetic. Skipped, for want of the mpfr feature: all other functions."
    });
    Ok(())
}

/// Where the identities are tried: `(dimension, degree)` up to `(1, 6)`, `(2, 4)`, `(3, 3)` and `(4, 3)`.
pub(crate) fn identity_shapes() -> impl Iterator<Item = (usize, usize)> {
    shapes(&[6, 4, 3, 3])
}

/// The exponents of a basis of the polynomials of degree `N + 2` in each variable, or `N + 1` in dimension 4.
pub(crate) fn basis_exponents(dimension: usize, degree: usize) -> Vec<Vec<usize>> {
    tuples(&vec![if dimension < 4 { degree + 3 } else { degree + 2 }; dimension])
}

/// Every `(dimension, degree)`, where `degrees[d - 1]` is the highest degree in dimension `d`.
fn shapes(degrees: &[usize]) -> impl Iterator<Item = (usize, usize)> {
    (1..)
        .zip(degrees)
        .flat_map(|(dimension, &highest)| (1..=highest).map(move |degree| (dimension, degree)))
}
