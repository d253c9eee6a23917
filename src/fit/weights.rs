//! The weights of the rows.

use super::double::{Double, binade, largest};
use super::error::{FitError, reserved};
use crate::points::{Batch, Points};

/// Weights with a positive sum. They are multiplied by `unit` before use, so that no sum overflows.
#[derive(Debug, Clone, Copy)]
pub(super) struct RowWeights<'a> {
    /// `None` means that every weight is 1.
    values: Option<&'a [f64]>,
    /// The power of two that brings the largest weight near 1.
    pub(super) unit: f64,
    /// The sum of the weights, times `unit`.
    pub(super) total: Double,
    /// Whether any is negative.
    pub(super) signed: bool,
}

/// The sum, unless it is negative or lost in the rounding of its terms, as is `0.1 + 0.2 - 0.3`.
fn positive_sum(terms: impl Iterator<Item = f64> + Clone) -> Option<Double> {
    let total: Double = terms.clone().map(Double::from).sum();
    (total.high > f64::EPSILON * terms.map(f64::abs).sum::<f64>()).then_some(total)
}

impl<'a> RowWeights<'a> {
    pub(super) fn equal(rows: usize) -> Self {
        Self { values: None, unit: 1.0, total: (rows as f64).into(), signed: false }
    }

    pub(super) fn new(values: &'a [f64]) -> Result<Self, FitError> {
        if let Some(row) = values.iter().position(|weight| !weight.is_finite()) {
            return Err(FitError::WeightNotFinite(row));
        }
        let unit = binade(largest(values.iter().map(|weight| weight.abs()))).recip();
        let total = positive_sum(values.iter().map(|weight| weight * unit));
        let signed = values.iter().any(|&weight| weight < 0.0);
        Ok(Self { values: Some(values), unit, total: total.ok_or(FitError::WeightSum)?, signed })
    }

    pub(super) fn are_given(&self) -> bool {
        self.values.is_some()
    }

    /// The rows with their weights as given.
    pub(super) fn attach(&self, data: &'a Points) -> Batch<'a> {
        self.values.map_or_else(|| data.run(0..data.rows(), 1.0), |values| data.weighted(values))
    }

    /// Whether each class has a positive sum. Otherwise the intercept runs off to infinity.
    pub(super) fn is_positive_in_both_classes(&self, labels: &[f64]) -> bool {
        let Some(values) = self.values else { return true };
        [0.0, 1.0].into_iter().all(|class| {
            let members = values.iter().zip(labels).filter(|(_, label)| **label == class);
            positive_sum(members.map(|(weight, _)| weight * self.unit)).is_some()
        })
    }
}

/// A copy of the rows whose weight is not zero, and their weights.
pub(super) fn without_zeros(
    data: &Points,
    weights: &[f64],
) -> Result<(Points, Vec<f64>), FitError> {
    let rows = weights.iter().filter(|&&weight| weight != 0.0).count();
    let keep = |values: &[f64]| {
        let mut kept = reserved(rows, data.dimension() + 1)?;
        kept.extend(values.iter().zip(weights).filter(|pair| *pair.1 != 0.0).map(|pair| pair.0));
        Ok(kept)
    };
    let columns = data.columns().iter().map(|column| keep(column)).collect::<Result<_, _>>()?;
    Ok((Points::of_equal_columns(columns), keep(weights)?))
}
