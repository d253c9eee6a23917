//! Why there is no fit.

use thiserror::Error;

use crate::data::memory::{prefer_huge_pages, size};

/// The most features.
pub(super) const MAX_FEATURES: usize = 512;

/// Why there is no fit. Columns and rows count from 0.
#[derive(Debug, Clone, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum FitError {
    /// The penalty is negative or not finite.
    #[error("l2 must be finite and not negative")]
    Penalty,
    /// There are more than [`FitOptions::MAX_FEATURES`](crate::FitOptions::MAX_FEATURES) features.
    #[error("more than the limit of {MAX_FEATURES} features")]
    TooManyFeatures,
    /// A column holds an infinity or a NaN, or its range overflows.
    #[error("column {} is not finite", .0 + 1)]
    NotFinite(usize),
    /// A logistic target is not made of both 0 and 1.
    #[error("the logistic loss needs a target that holds both 0 and 1, and nothing else")]
    Labels,
    /// The answer does not fit in 64-bit numbers.
    #[error("the columns' scales overflow 64-bit numbers: rescale them")]
    Overflow,
    /// There are not as many weights as rows.
    #[error("expected one weight a row")]
    WeightCount,
    /// This row's weight is an infinity or a NaN.
    #[error("the weight of row {} is not finite", .0 + 1)]
    WeightNotFinite(usize),
    /// The sum of the weights is negative, or zero to within their rounding.
    #[error("the sum of the weights is not positive")]
    WeightSum,
    /// The weights of one class of a logistic target do not have a positive sum.
    #[error("the weights of one class do not have a positive sum, so there is no minimum")]
    ClassWeight,
    /// Negative weights let the squared error fall without end.
    #[error("with these negative weights the objective is not strictly convex, and has no minimum")]
    NoMinimum,
    /// This many more bytes were needed.
    #[error("out of memory: the fit needs another {}", size(*.0 as u64))]
    Memory(usize),
}

/// An empty column with capacity for `rows` numbers. If memory is refused, the error gives the size
/// of all `columns` such columns, since the caller needs them together.
pub(super) fn reserved(rows: usize, columns: usize) -> Result<Vec<f64>, FitError> {
    let mut column = Vec::new();
    let bytes = rows.saturating_mul(columns).saturating_mul(size_of::<f64>());
    column.try_reserve_exact(rows).map_err(|_| FitError::Memory(bytes))?;
    prefer_huge_pages(&mut column);
    Ok(column)
}

#[cfg(test)]
#[test]
fn memory_that_is_refused_is_an_error_with_the_size() {
    assert_eq!(reserved(1 << 58, 3), Err(FitError::Memory(3 << 61)));
    assert_eq!(FitError::Memory(3 << 20).to_string(), "out of memory: the fit needs another 3 MiB");
}
