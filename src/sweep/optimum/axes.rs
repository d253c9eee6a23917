//! The principal axes of a risk: the eigenvectors of its Hessian.
//!
//! Each parameter is first scaled by its own curvature, so that the axes do not depend on the user's units.

use super::objective::{Derivatives, Objective, Value, moved};
use crate::fast::rounding::UNIT;

/// A relative size that is far too large to come from rounding.
const SIGNIFICANT: f64 = 1e-8;

/// The most times that the Hessian is computed again along its eigenvectors, to resolve its small eigenvalues.
/// Each time gains at least six digits.
const REFINEMENTS: usize = 5;

/// A direction's entries are off by a few roundings. That alone can give a flat axis this fraction of its
/// [diagonal curvature](Axis::diagonal_curvature).
const CANCELLED: f64 = 64.0 * UNIT * UNIT;

/// Jacobi's method converges quadratically, in under ten sweeps as a rule.
const MAX_SWEEPS: usize = 40;

#[derive(Debug, Clone)]
pub(super) struct Axis {
    pub(super) direction: Vec<f64>,
    pub(super) slope: f64,
    pub(super) curvature: f64,
    /// The curvature along `direction` if the Hessian had only its diagonal, with each entry taken as positive.
    diagonal_curvature: f64,
}

impl Axis {
    /// Whether the Hessian's off-diagonal terms cancel the curvature, to within rounding. For example,
    /// `(t1 + t2 - y)^2` is flat along `(1, -1)`, though it is curved in each parameter.
    pub(super) fn cancels(&self) -> bool {
        self.curvature.abs() < CANCELLED * self.diagonal_curvature
    }

    /// Whether the curvature is too large to come from rounding in the data.
    pub(super) fn is_clearly_curved(&self) -> bool {
        self.curvature.abs() > SIGNIFICANT * SIGNIFICANT * self.diagonal_curvature
    }
}

/// A point, with the risk's quadratic model there.
#[derive(Debug, Clone)]
pub(super) struct Quadratic {
    pub(super) theta: Vec<f64>,
    pub(super) value: Value,
    pub(super) axes: Vec<Axis>,
    /// For each parameter, the largest curvature along it so far. One over the square root of this is the
    /// parameter's unit of length (Moré, 1978).
    pub(super) metric: Vec<f64>,
}

/// Rotates `directions` into eigenvectors of the Hessian, which `found` gives in the basis of those directions.
///
/// Unlike the QR algorithm, Jacobi's rotations keep the digits of the small eigenvalues of a graded matrix
/// (Demmel and Veselić, 1992).
fn diagonalised(found: Derivatives, directions: Vec<Vec<f64>>) -> Vec<Axis> {
    let (size, Derivatives { gradient, mut hessian, .. }) = (directions.len(), found);
    let axis =
        |(direction, slope)| Axis { direction, slope, curvature: 0.0, diagonal_curvature: 0.0 };
    let mut axes: Vec<Axis> = directions.into_iter().zip(gradient).map(axis).collect();
    for _ in 0..MAX_SWEEPS {
        let mut has_turned = false;
        for (i, j) in (0..size).flat_map(|j| (0..j).map(move |i| (i, j))) {
            let [a, b, mixed] = [(i, i), (j, j), (i, j)].map(|(i, j)| hessian[i * size + j]);
            if mixed.abs() <= UNIT * a.abs().sqrt() * b.abs().sqrt() {
                continue;
            }
            has_turned = true;
            let cotangent = (b - a) / (2.0 * mixed);
            let tangent = cotangent.signum() / (cotangent.abs() + libm::hypot(1.0, cotangent));
            let cosine = libm::hypot(1.0, tangent).recip();
            let turned = |x: f64, y: f64| (cosine * (x - tangent * y), cosine * (y + tangent * x));
            for k in 0..size {
                let (x, y) = turned(hessian[i * size + k], hessian[j * size + k]);
                (hessian[i * size + k], hessian[j * size + k]) = (x, y);
                (axes[i].direction[k], axes[j].direction[k]) =
                    turned(axes[i].direction[k], axes[j].direction[k]);
            }
            (axes[i].slope, axes[j].slope) = turned(axes[i].slope, axes[j].slope);
            (hessian[i * size + i], hessian[i * size + j]) = (a - tangent * mixed, 0.0);
            (hessian[j * size + j], hessian[j * size + i]) = (b + tangent * mixed, 0.0);
            for k in 0..size {
                (hessian[k * size + i], hessian[k * size + j]) =
                    (hessian[i * size + k], hessian[j * size + k]);
            }
        }
        if !has_turned {
            break;
        }
    }
    axes.iter_mut().zip(hessian.iter().step_by(size + 1)).for_each(|(it, x)| it.curvature = *x);
    axes
}

fn finite(found: Derivatives) -> Option<Derivatives> {
    let entries = || found.gradient.iter().chain(&found.hessian);
    (found.value.is_finite() && entries().all(|entry| entry.is_finite())).then_some(found)
}

impl Quadratic {
    /// The model at `theta`, or `None` if the risk or a derivative is not finite. `earlier` is the metric of the
    /// previous point, or empty to start afresh.
    pub(super) fn at(
        objective: &mut dyn Objective,
        theta: Vec<f64>,
        earlier: &[f64],
    ) -> Option<Self> {
        let (size, mut found) = (theta.len(), finite(objective.derivatives(&theta))?);
        let value = found.value;
        let own: Vec<f64> = found.hessian.iter().step_by(size + 1).map(|it| it.abs()).collect();
        let metric: Vec<f64> = (0..size)
            .map(|i| {
                // The curvature may be 0, so also take that of a parabola with this risk, this slope and a
                // minimum of 0: `slope^2 / (2 risk)`.
                let of_slope = found.gradient[i] * (found.gradient[i] / value.risk.abs());
                let of_slope = if of_slope.is_finite() { 0.5 * of_slope } else { 0.0 };
                own[i].max(of_slope).max(earlier.get(i).copied().unwrap_or(0.0))
            })
            .collect();
        let units = metric.iter().map(|&it| if it > 0.0 { it.sqrt().recip() } else { 1.0 });
        let units: Vec<f64> = units.collect();
        found.gradient.iter_mut().zip(&units).for_each(|(slope, unit)| *slope *= unit);
        for (at, entry) in found.hessian.iter_mut().enumerate() {
            *entry = *entry * units[at / size] * units[at % size];
        }
        let scaled = |i: usize| (0..size).map(|j| if i == j { units[i] } else { 0.0 }).collect();
        let (mut found, mut directions) = (finite(found)?, (0..size).map(scaled).collect());
        let mut left = REFINEMENTS;
        loop {
            let before: Vec<f64> =
                found.hessian.iter().step_by(size + 1).map(|it| it.abs()).collect();
            let mut axes = diagonalised(found, directions);
            for axis in &mut axes {
                axis.diagonal_curvature =
                    axis.direction.iter().zip(&own).map(|(it, own)| it * own * it).sum();
            }
            let is_resolved = |(axis, before): (&Axis, f64)| {
                axis.cancels() || axis.curvature.abs() >= objective.eigenvalue_resolution() * before
            };
            if left == 0 || axes.iter().zip(before).all(is_resolved) {
                return Some(Self { theta, value, axes, metric });
            }
            (directions, left) = (axes.into_iter().map(|axis| axis.direction).collect(), left - 1);
            found = finite(objective.along(&theta, &directions))?;
        }
    }

    fn usable(&self) -> impl Iterator<Item = &Axis> {
        self.axes.iter().filter(|axis| !axis.cancels() && axis.slope != 0.0)
    }

    /// Whether some axis has a slope and a negative curvature, so that the risk falls ever faster along it. Near
    /// a pole this may be the only sign that the point is no minimum, since the rounding error there is as large
    /// as the risk.
    pub(super) fn is_falling(&self) -> bool {
        self.usable().any(|Axis { slope, curvature, diagonal_curvature, .. }| {
            *curvature < -SIGNIFICANT * diagonal_curvature
                && slope * (slope / -curvature) > SIGNIFICANT * self.value.rounding
        })
    }

    /// The point that a damped Newton step leads to. Each curvature is replaced by its absolute value plus
    /// `damping`, so the step always points downhill.
    pub(super) fn step(&self, damping: f64) -> Vec<f64> {
        let step = self.usable().fold(vec![0.0; self.theta.len()], |step, axis| {
            moved(&step, -axis.slope / (axis.curvature.abs() + damping), &axis.direction)
        });
        moved(&self.theta, 1.0, &step)
    }

    /// The fall in risk that the model predicts for [`Self::step`]. Without damping, it estimates the gap to the
    /// minimum.
    pub(super) fn predicted_decrease(&self, damping: f64) -> f64 {
        let predicted_decrease = |axis: &Axis| {
            let damped = axis.curvature.abs() + damping;
            let kept = if damping == 0.0 { 1.0 } else { axis.curvature.abs() / damped };
            axis.slope * (axis.slope / damped) * (1.0 - 0.5 * kept)
        };
        self.usable().map(predicted_decrease).sum()
    }
}

/// The direction of the most negative curvature at `theta`, if there is any.
pub(in crate::sweep) fn most_concave(
    objective: &mut dyn Objective,
    theta: &[f64],
) -> Option<Vec<f64>> {
    let axes = Quadratic::at(objective, theta.to_vec(), &[])?.axes;
    let greatest = axes.iter().fold(0.0, |most, axis| axis.curvature.abs().max(most));
    let least = axes.into_iter().min_by(|a, b| a.curvature.total_cmp(&b.curvature))?;
    (least.curvature < -SIGNIFICANT * greatest).then_some(least.direction)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::points::dot;

    #[test]
    fn the_risk_is_falling_where_it_curves_down_by_more_than_rounding_in_any_units() {
        let is_falling = |slope: f64, curvature: f64, unit: f64| {
            let (slope, curvature) = (slope * unit, curvature * unit);
            let axis = Axis { direction: vec![1.0], slope, curvature, diagonal_curvature: unit };
            let value = Value { risk: unit, rounding: UNIT * unit };
            Quadratic { theta: vec![0.0], value, axes: vec![axis], metric: vec![unit] }.is_falling()
        };
        for unit in [1e-30, 1.0, 1e30] {
            assert!(is_falling(1.0, -1.0, unit) && is_falling(-1.0, -1e-6, unit));
            assert!(!is_falling(1.0, 1.0, unit) && !is_falling(1.0, -1e-10, unit));
            // At a maximum's very top, the slope is only rounding.
            assert!(!is_falling(UNIT, -1.0, unit));
        }
    }

    #[test]
    fn rotations_keep_the_small_eigenvalue_of_a_graded_matrix() {
        // It is D A D, with D = diag(1e-20, 1, 1e-10) and 1/2 off A's unit diagonal. So its eigenvalues
        // are A's pivots in the order of D, times D squared: 1, 3/4 and 2/3, each to 20 digits.
        let scales = [1e-20, 1.0, 1e-10];
        let entry =
            |at: usize| scales[at / 3] * scales[at % 3] * if at / 3 == at % 3 { 1.0 } else { 0.5 };
        let (value, hessian) = (Value { risk: 0.0, rounding: 0.0 }, (0..9).map(entry).collect());
        let identity = (0..3).map(|i| (0..3).map(|j| f64::from(i == j)).collect()).collect();
        let axes =
            diagonalised(Derivatives { value, gradient: vec![3.0, 5.0, 7.0], hessian }, identity);
        for (axis, expected) in axes.iter().zip([2e-40 / 3.0, 1.0, 0.75e-20]) {
            assert!((axis.curvature / expected - 1.0).abs() <= 16.0 * UNIT, "{axis:?}");
            assert!((axis.slope - dot(&axis.direction, &[3.0, 5.0, 7.0])).abs() <= 64.0 * UNIT);
        }
    }
}
