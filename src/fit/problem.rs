//! A fit's objective in standardised units, behind its call count.

use rayon::prelude::*;

use super::{FitError, FitOptions, Solution};
use crate::data::Span;
use crate::loss::{Expansion, LinearLoss, Link, Order};
use crate::points::{Batch, Points};

/// Rows standardised at a time, which stay in the cache.
const BLOCK_ROWS: usize = 1 << 12;

/// A column in use. Standardised, it is `(x - centre) / width`.
#[derive(Debug, Clone, Copy)]
pub(super) struct Scaled {
    pub(super) column: usize,
    pub(super) span: Span,
    /// A median, so that an outlier costs the other rows no digits.
    centre: f64,
}

impl Scaled {
    pub(super) fn standardise(self, values: impl Iterator<Item = f64>) -> Vec<f64> {
        let factor = self.span.divisor().recip();
        values.map(|value| (value - self.centre) * factor).collect()
    }
}

pub(super) struct Problem<'a> {
    pub(super) data: &'a Points,
    pub(super) link: Link,
    pub(super) l2: f64,
    /// The features that are not constant, then the target.
    pub(super) columns: Vec<Scaled>,
    pub(super) calls: u64,
}

fn rough_median(values: &[f64]) -> f64 {
    let mut sample: Vec<f64> =
        values.iter().copied().step_by(values.len().div_ceil(1001)).collect();
    let middle = sample.len() / 2;
    *sample.select_nth_unstable_by(middle, f64::total_cmp).1
}

impl<'a> Problem<'a> {
    pub(super) fn new(
        data: &'a Points,
        FitOptions { link, l2, .. }: FitOptions,
    ) -> Result<Self, FitError> {
        let target = data.dimension() - 1;
        if !(l2 >= 0.0 && l2.is_finite()) {
            return Err(FitError::Penalty);
        }
        if target > FitOptions::MAX_FEATURES {
            return Err(FitError::TooManyFeatures);
        }
        let survey = |(column, values): (usize, &Vec<f64>)| {
            if link == Link::Logistic && column == target {
                let count = |[zeros, ones]: [usize; 2], &y: &f64| {
                    [zeros + usize::from(y == 0.0), ones + usize::from(y == 1.0)]
                };
                let [zeros, ones] = values.iter().fold([0, 0], count);
                let labels = Scaled { column, span: Span { low: 0.0, high: 1.0 }, centre: 0.0 };
                return (zeros > 0 && ones > 0 && zeros + ones == values.len())
                    .then_some(labels)
                    .ok_or(FitError::Labels);
            }
            let span = Span::of(values);
            span.is_finite()
                .then(|| Scaled { column, span, centre: rough_median(values) })
                .ok_or(FitError::NotFinite(column))
        };
        let surveyed: Vec<_> = data.columns().par_iter().enumerate().map(survey).collect();
        let mut columns = surveyed.into_iter().collect::<Result<Vec<_>, _>>()?;
        columns.retain(|scaled| scaled.column == target || !scaled.span.is_constant());
        Ok(Self { data, link, l2, columns, calls: 0 })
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
    pub(super) fn on_points(&mut self, batch: Batch<'_>, theta: &[f64]) -> Expansion {
        self.calls += batch.rows() as u64;
        self.penalised(self.loss().expand(batch, theta, Order::Hessian), theta)
    }

    /// The objective over all rows: one exact pass.
    pub(super) fn on_rows(&mut self, theta: &[f64], order: Order) -> Expansion {
        self.calls += self.data.rows() as u64;
        let loss = self.loss();
        let of_block = |block: Batch<'_>| {
            let standardise =
                |scaled: &Scaled| scaled.standardise(block.column(scaled.column).iter().copied());
            let points = Points::of_equal_columns(self.columns.iter().map(standardise).collect());
            loss.expand(points.run(0..block.rows(), block.weight(0)), theta, order)
        };
        self.penalised(self.data.mean().reduce(BLOCK_ROWS, &of_block, &Expansion::plus), theta)
    }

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

    /// The coefficients, the intercept and the risk.
    pub(super) fn in_own_units(&self, solution: &Solution) -> (Vec<f64>, f64, f64) {
        let last = self.features().len();
        let (target, unit) = (self.columns[last], self.columns[last].span.divisor());
        let mut coefficients = vec![0.0; self.data.dimension() - 1];
        let mut intercept = target.centre + unit * solution.theta[last];
        for (feature, theta) in self.features().iter().zip(&solution.theta) {
            coefficients[feature.column] = theta * (unit / feature.span.width());
            intercept -= coefficients[feature.column] * feature.centre;
        }
        (coefficients, intercept, solution.risk * unit * unit)
    }
}
