//! Measures a run's risk and error on all rows. These oracle calls are not charged to the run.

use super::results::Scale;
use crate::loss::{self, Oracle};
use crate::points::{Batch, difference, dot, norm};
use crate::sweep::optimum::Optimum;

/// A quantity can be trusted when it is at least this many times its uncertainty.
pub(crate) const RESOLVED: f64 = 20.0;

/// A run has diverged once its risk has risen by this many times the start's risk or gap, whichever is larger.
const DIVERGED: f64 = 1e6;

/// The risk above which a run has diverged. The limit is relative, so the units of the loss do not matter.
pub(crate) fn worst_risk(start: f64, optimal: Option<f64>) -> f64 {
    let size = optimal.map_or(0.0, |optimal| start - optimal).max(start.abs());
    // If the start's risk and gap are both 0, there is no scale, so 1 is used.
    start + DIVERGED * if size > 0.0 { size } else { 1.0 }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Measurement {
    pub(crate) risk: f64,
    /// The gap, or the gradient's norm.
    pub(crate) error: f64,
}

pub(crate) struct Gauge<'a> {
    pub(crate) oracle: &'a dyn Oracle,
    pub(crate) all_rows: Batch<'a>,
    /// The optimum and the gradient there, if the error is the gap. `None` if the error is the gradient's norm.
    target: Option<(&'a Optimum, Vec<f64>)>,
    pub(crate) scale: Scale,
    worst_risk: f64,
}

impl<'a> Gauge<'a> {
    pub(crate) fn new(
        oracle: &'a dyn Oracle,
        all_rows: Batch<'a>,
        (optimum, is_convex): (Option<&'a Optimum>, bool),
        start: &[f64],
    ) -> Self {
        let gradient = |theta: &[f64]| loss::gradient(oracle, all_rows, theta);
        let target = optimum.filter(|_| is_convex).map(|it| (it, gradient(&it.theta)));
        let mut gauge = Self { oracle, all_rows, target, scale: Scale::default(), worst_risk: 0.0 };
        let Measurement { risk, error } = gauge.measure(start);
        let resolution = optimum.map_or(0.0, |optimum| {
            let beside = Vec::from_iter(optimum.theta.iter().map(|entry| entry.next_up()));
            let slope = || norm(&gradient(&optimum.theta)).max(norm(&gradient(&beside)));
            if is_convex { 2.0 * optimum.rounding } else { slope() }
        });
        let is_singular = optimum.is_some_and(|optimum| optimum.is_singular);
        // A saved cell can hold only finite numbers.
        let [start_risk, start_error, resolution] =
            [risk, error, resolution].map(|it| it.min(f64::MAX));
        gauge.scale = Scale { start_risk, start_error, resolution, is_singular };
        Self { worst_risk: worst_risk(risk, optimum.map(|it| it.risk)), ..gauge }
    }

    pub(crate) fn gradient_norm(&self, batch: Batch<'_>, theta: &[f64]) -> f64 {
        norm(&loss::gradient(self.oracle, batch, theta))
    }

    pub(crate) fn measure(&self, theta: &[f64]) -> Measurement {
        let Some((optimum, at_optimum)) = &self.target else {
            let (risk, gradient) = loss::risk_and_gradient(self.oracle, self.all_rows, theta);
            return Measurement { risk, error: norm(&gradient) };
        };
        let risk = loss::risk(self.oracle, self.all_rows, theta);
        let (gap, uncertainty) = (risk - optimum.risk, 2.0 * optimum.rounding);
        if gap.abs() > RESOLVED * optimum.rounding || !gap.is_finite() {
            return Measurement { risk, error: gap };
        }
        // Subtracting two risks this close leaves mostly rounding. But the gap is also the integral of the slope
        // from the optimum to `theta`. Simpson's rule gives that exactly for a risk up to a quartic, and its
        // rounding error shrinks with the distance between the points.
        let step = difference(theta, &optimum.theta);
        let halfway = Vec::from_iter(theta.iter().zip(&optimum.theta).map(|(a, b)| a.midpoint(*b)));
        let slope = |theta: &[f64]| dot(&loss::gradient(self.oracle, self.all_rows, theta), &step);
        let integral = (dot(at_optimum, &step) + 4.0 * slope(&halfway) + slope(theta)) / 6.0;
        let integral = if integral.is_finite() { integral } else { gap };
        Measurement { risk, error: integral.max(0.0).clamp(gap - uncertainty, gap + uncertainty) }
    }

    /// Divergence is decided by the risk alone, even where the error is the gradient's norm.
    pub(crate) fn has_diverged(&self, Measurement { risk, .. }: Measurement) -> bool {
        !risk.is_finite() || risk > self.worst_risk
    }
}
