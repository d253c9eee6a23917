//! A fit's objective in standardised units. Every evaluation is counted as oracle calls.

use std::sync::atomic::{AtomicU64, Ordering};

use super::error::{FitError, MAX_FEATURES};
use super::weights::RowWeights;
use crate::data::Span;
use crate::loss::{Expansion, LinearLoss, Link, Order};
use crate::optim::newton::Spectrum;
use crate::parallel;
use crate::points::{Batch, Points};

/// Rows standardised at a time, which stay in the cache.
const BLOCK_ROWS: usize = 1 << 12;

/// Newton's method in 64 bits has converged where `g' H^-1 g` is at most this, relative to the loss
/// of predicting a constant, and its step is short. The parameters are then right to about 1e-9 of their scale.
pub(super) const CONVERGED: f64 = 1e-18;

/// Beyond this, a Hessian in 64 bits is too inexact in its flat directions to judge convergence.
const MAX_CONDITION: f64 = 1e8;

pub(super) fn is_well_posed(spectrum: &Spectrum) -> bool {
    spectrum.dependent().is_empty() && spectrum.condition() <= MAX_CONDITION
}

/// Where a solver in 64 bits ended, in standardised units.
pub(super) struct Estimate {
    pub(super) theta: Vec<f64>,
    pub(super) risk: f64,
    /// The Hessian at `theta`, if `theta` is the optimum of a well-posed problem. With `None`,
    /// `theta` is only a starting point for the solvers in double-double.
    pub(super) trusted_hessian: Option<Spectrum>,
}

/// An answer in the data's own units.
pub(super) struct Model {
    pub(super) coefficients: Vec<f64>,
    pub(super) intercept: f64,
    pub(super) risk: f64,
    pub(super) converged: bool,
}

/// A column in use. Standardised, it is `(x - centre) / width`.
#[derive(Debug, Clone, Copy)]
pub(super) struct Scaled {
    pub(super) column: usize,
    pub(super) span: Span,
    /// A median, so that an outlier costs the other rows no digits.
    pub(super) centre: f64,
}

impl Scaled {
    pub(super) fn standardise(self, values: impl Iterator<Item = f64>) -> Vec<f64> {
        let factor = self.span.divisor().recip();
        values.map(|value| (value - self.centre) * factor).collect()
    }
}

pub(super) struct Problem<'a> {
    pub(super) data: &'a Points,
    pub(super) weights: RowWeights<'a>,
    pub(super) link: Link,
    pub(super) l2: f64,
    /// The features that are not constant, then the target.
    pub(super) columns: Vec<Scaled>,
    calls: AtomicU64,
}

/// The median of about a thousand evenly spaced values.
fn rough_median(values: &[f64]) -> f64 {
    let mut sample: Vec<f64> =
        values.iter().copied().step_by(values.len().div_ceil(1001)).collect();
    let middle = sample.len() / 2;
    *sample.select_nth_unstable_by(middle, f64::total_cmp).1
}

impl<'a> Problem<'a> {
    pub(super) fn new(
        data: &'a Points,
        weights: RowWeights<'a>,
        link: Link,
        l2: f64,
    ) -> Result<Self, FitError> {
        let target = data.dimension() - 1;
        if !(l2 >= 0.0 && l2.is_finite()) {
            return Err(FitError::Penalty);
        }
        if target > MAX_FEATURES {
            return Err(FitError::TooManyFeatures);
        }
        let survey = |column: usize| {
            let values = data.column(column);
            if link == Link::Logistic && column == target {
                let labels = Scaled { column, span: Span::UNIT, centre: 0.0 };
                return Self::has_two_classes(data).then_some(labels).ok_or(FitError::Labels);
            }
            let span = Span::of(values);
            span.is_finite()
                .then(|| Scaled { column, span, centre: rough_median(values) })
                .ok_or(FitError::NotFinite(column))
        };
        let surveyed = parallel::map(data.dimension(), survey);
        let mut columns = surveyed.into_iter().collect::<Result<Vec<_>, _>>()?;
        columns.retain(|scaled| scaled.column == target || !scaled.span.is_constant());
        if link == Link::Logistic && !weights.is_positive_in_both_classes(data.column(target)) {
            return Err(FitError::ClassWeight);
        }
        Ok(Self { data, weights, link, l2, columns, calls: AtomicU64::new(0) })
    }

    /// Whether the target is made of both 0 and 1.
    pub(super) fn has_two_classes(data: &Points) -> bool {
        let count = |[zeros, ones]: [usize; 2], &y: &f64| {
            [zeros + usize::from(y == 0.0), ones + usize::from(y == 1.0)]
        };
        let [zeros, ones] = data.column(data.dimension() - 1).iter().fold([0, 0], count);
        zeros > 0 && ones > 0 && zeros + ones == data.rows()
    }

    pub(super) fn calls(&self) -> u64 {
        self.calls.load(Ordering::Relaxed)
    }

    /// All rows with their weights as given, counted as one pass.
    pub(super) fn pass(&self) -> Batch<'a> {
        self.calls.fetch_add(self.data.rows() as u64, Ordering::Relaxed);
        self.weights.attach(self.data)
    }

    pub(super) fn features(&self) -> &[Scaled] {
        &self.columns[..self.columns.len() - 1]
    }

    pub(super) fn constant_features(&self) -> impl Iterator<Item = usize> {
        (0..self.data.dimension() - 1)
            .filter(|&column| self.features().iter().all(|scaled| scaled.column != column))
    }

    fn loss(&self) -> LinearLoss {
        LinearLoss::new(self.link, self.features().len(), 0.0)
    }

    /// The objective over weighted points that are already standardised.
    pub(super) fn on_points(&self, batch: Batch<'_>, theta: &[f64]) -> Expansion {
        self.calls.fetch_add(batch.rows() as u64, Ordering::Relaxed);
        self.penalised(self.loss().expand(batch, theta, Order::Hessian), theta)
    }

    /// The objective over all rows: one exact pass.
    pub(super) fn on_rows(&self, theta: &[f64], order: Order) -> Expansion {
        let (loss, share) = (self.loss(), self.weights.total.high.recip());
        let of_block = |block: Batch<'_>| {
            let standardise =
                |scaled: &Scaled| scaled.standardise(block.column(scaled.column).iter().copied());
            let points = Points::of_equal_columns(self.columns.iter().map(standardise).collect());
            if !self.weights.are_given() {
                return loss.expand(points.run(0..block.rows(), share), theta, order);
            }
            let weights: Vec<f64> = (0..block.rows())
                .map(|row| block.weight(row) * self.weights.unit * share)
                .collect();
            loss.expand(points.weighted(&weights), theta, order)
        };
        self.penalised(self.pass().reduce(BLOCK_ROWS, &of_block, &Expansion::plus), theta)
    }

    /// Adds the penalty. It is on the coefficients in the data's own units, hence the widths.
    fn penalised(&self, mut expansion: Expansion, theta: &[f64]) -> Expansion {
        for (j, feature) in self.features().iter().enumerate() {
            let curvature = self.l2 / feature.span.width() / feature.span.width();
            expansion.value += 0.5 * curvature * theta[j] * theta[j];
            expansion.gradient[j] += curvature * theta[j];
            expansion
                .hessian
                .get_mut(j * theta.len() + j)
                .into_iter()
                .for_each(|entry| *entry += curvature);
        }
        expansion
    }

    pub(super) fn in_own_units(&self, estimate: &Estimate) -> Model {
        let last = self.features().len();
        let (target, unit) = (self.columns[last], self.columns[last].span.divisor());
        let mut coefficients = vec![0.0; self.data.dimension() - 1];
        let mut intercept = target.centre + unit * estimate.theta[last];
        for (feature, theta) in self.features().iter().zip(&estimate.theta) {
            coefficients[feature.column] = theta * (unit / feature.span.width());
            intercept -= coefficients[feature.column] * feature.centre;
        }
        let (risk, converged) = (estimate.risk * unit * unit, estimate.trusted_hessian.is_some());
        Model { coefficients, intercept, risk, converged }
    }
}
