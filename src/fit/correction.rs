//! Newton's method on the weighted points, with their bias removed by exact gradients.
//!
//! The difference between the exact and the estimated gradient at the current point is added to the
//! weighted objective as a linear term, and the sum is minimised again. Each round shrinks the
//! error by the relative error of the points' Hessian. Where that error is large, the first passes
//! also compute the exact Hessian, and the difference of the Hessians is added as a quadratic term.

use super::problem::{CONVERGED, Estimate, Problem, is_well_posed};
use crate::loss::{Link, Order};
use crate::optim::newton::{self, Spectrum};
use crate::points::{Batch, add_into, difference, dot};

/// A round must shrink the Newton decrement, `g' H^-1 g`, by this factor to be worth its pass.
const CONTRACTION: f64 = 1.0 / 16.0;

/// Below this decrement, relative to the loss of predicting a constant, the Hessian hardly changes any more.
const NEAR: f64 = 1e-4;

/// The optimum, or `None` where these standardised points do not lead to it. With
/// [`Order::Hessian`], the exact passes take the Hessian until the optimum is near.
pub(super) fn correct(
    problem: &Problem<'_>,
    batch: Batch<'_>,
    mut order: Order,
) -> Option<Estimate> {
    let (mut theta, mut correction) = (vec![0.0; batch.dimension()], vec![0.0; batch.dimension()]);
    // Empty until a pass has taken the Hessian.
    let mut curvature: Vec<f64> = Vec::new();
    let first = problem.on_points(batch, &theta);
    // At zero every row has the same curvature, so the points' Hessian is exact. Elsewhere its
    // error could make collinear columns look independent.
    Spectrum::new(&first.hessian).filter(is_well_posed)?;
    let tolerance = CONVERGED * first.value.abs();
    let mut previous = f64::INFINITY;
    loop {
        let corrected = |candidate: &[f64]| {
            let mut expansion = problem.on_points(batch, candidate);
            let offset = difference(candidate, &theta);
            let bend: Vec<f64> =
                curvature.chunks(offset.len()).map(|row| dot(row, &offset)).collect();
            expansion.value += dot(&correction, &offset) + 0.5 * dot(&bend, &offset);
            add_into(&mut expansion.gradient, &correction);
            add_into(&mut expansion.gradient, &bend);
            add_into(&mut expansion.hessian, &curvature);
            expansion
        };
        let minimum = newton::minimise(corrected, &theta, 1e-4 * tolerance)?;
        if !is_well_posed(&minimum.spectrum) || minimum.decrement > tolerance {
            return None;
        }
        let offset = difference(&minimum.theta, &theta);
        theta = minimum.theta;
        if problem.link == Link::Ridge {
            // The points are exact for a squared error, and `precise::refine` takes the exact
            // gradient.
            let risk = minimum.expansion.value;
            return Some(Estimate { theta, risk, trusted_hessian: Some(minimum.spectrum) });
        }
        let exact = problem.on_rows(&theta, order);
        let step = minimum.spectrum.step(&exact.gradient);
        let decrement = -dot(&step, &exact.gradient);
        if decrement <= tolerance {
            // On separable classes the gradient vanishes while the steps stay long.
            let settled = step.iter().all(|step| step.abs() <= 1e-4);
            let trusted_hessian = Some(minimum.spectrum);
            return settled.then_some(Estimate { theta, risk: exact.value, trusted_hessian });
        }
        // A pass with the Hessian gains at least what one of Newton's method on the rows would.
        let contraction = if order == Order::Hessian { 0.5 } else { CONTRACTION };
        if !decrement.is_finite() || decrement > contraction * previous {
            return None;
        }
        previous = decrement;
        // Re-centre the correction on the new point: the slope of the quadratic term there becomes
        // part of the linear term.
        correction
            .iter_mut()
            .zip(curvature.chunks(offset.len()))
            .for_each(|(term, row)| *term += dot(row, &offset));
        add_into(&mut correction, &difference(&exact.gradient, &minimum.expansion.gradient));
        if !exact.hessian.is_empty() {
            curvature.resize(exact.hessian.len(), 0.0);
            add_into(&mut curvature, &difference(&exact.hessian, &minimum.expansion.hessian));
        }
        if decrement <= NEAR * first.value {
            order = Order::Gradient;
        }
    }
}
