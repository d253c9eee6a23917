//! The best proved bounds on the interpolation constants: the committed certificate's, once the
//! checker has accepted them, and beyond its degrees the closed forms.

use std::sync::{LazyLock, OnceLock};

use super::certificate::{self, Constant, Entry, MAX_DEGREE, Rejection};
use super::closed_form;
use crate::exact::{Rational, integer};
use crate::parallel;

pub(crate) const CERTIFICATE: &str = include_str!("../../proofs/certificates/constants.txt");

type Verdict = OnceLock<Result<(), Rejection>>;

static ENTRIES: LazyLock<Result<Vec<(Entry, Verdict)>, Rejection>> = LazyLock::new(|| {
    Ok(certificate::parse(CERTIFICATE)?.into_iter().map(|entry| (entry, OnceLock::new())).collect())
});

/// One constant's enclosure, checked on first use.
pub(crate) fn certified(constant: Constant) -> Result<&'static Entry, Rejection> {
    let entries = ENTRIES.as_ref().map_err(Rejection::clone)?;
    let found = entries.iter().find(|(entry, _)| entry.constant == constant);
    let (entry, verdict) =
        found.ok_or_else(|| Rejection(format!("{constant} is not in the certificate")))?;
    verdict.get_or_init(|| entry.check()).clone().map(|()| entry)
}

/// Every enclosure up to a degree, checked on all threads.
pub(crate) fn up_to(max_degree: usize) -> Result<Vec<&'static Entry>, Rejection> {
    let constants = Constant::up_to(max_degree);
    parallel::map(constants.len(), |index| certified(constants[index])).into_iter().collect()
}

/// Bounds `C(N, q)` from above, for `1 <= order <= degree + 1`.
pub(crate) fn peano(degree: usize, order: usize) -> Result<Rational, Rejection> {
    if degree > MAX_DEGREE {
        return Ok(closed_form::peano(degree, order));
    }
    Ok(certified(Constant::Peano { degree, order })?.upper.clone())
}

/// Bounds the Lebesgue constant from above.
pub(crate) fn lebesgue(degree: usize) -> Result<Rational, Rejection> {
    if degree > MAX_DEGREE {
        return Ok(closed_form::lebesgue(degree));
    }
    Ok(certified(Constant::Lebesgue { degree })?.upper.clone())
}

/// Bounds `C(N, l) (1 + Lambda + ... + Lambda^(d-1))` from above.
pub(crate) fn sharp_tensor(
    degree: usize,
    smoothness: usize,
    dimension: usize,
) -> Result<Rational, Rejection> {
    let (lambda, one) = (lebesgue(degree)?, integer(1));
    let powers = if lambda == one {
        integer(dimension)
    } else {
        (lambda.pow(dimension as i32) - &one) / (lambda - one)
    };
    Ok(peano(degree, smoothness)? * powers)
}
