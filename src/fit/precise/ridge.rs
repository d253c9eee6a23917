//! Least squares by iterative refinement: Newton steps on gradients in double-double.

use super::cholesky::Cholesky;
use super::frame::Frame;
use super::kernels::add_scaled;
use super::objective::Objective;
use super::standard::Standardisation;
use crate::fast::rounding::UNIT;
use crate::fit::double::{Double, largest};
use crate::fit::problem::{Model, Problem};
use crate::optim::newton::Spectrum;

const MAX_STEPS: usize = 40;

/// A step this much smaller than the parameters is only the rounding error of double-double.
const EXHAUSTED: f64 = 1e-30;

/// Refines an estimate with its Hessian in 64 bits, until the error is below the last bit of every
/// coefficient and of the intercept. That takes one pass as a rule. `None` where the steps do not shrink.
pub(in crate::fit) fn refine(
    problem: &Problem<'_>,
    estimate: &[f64],
    hessian: &Spectrum,
) -> Option<Model> {
    let frame = Frame::new(problem, false);
    let standard = Standardisation::new(&frame);
    let size = |vector: &[Double]| largest(vector.iter().map(|entry| entry.size()));
    let mut theta = standard.parameters(&frame, estimate);
    // The ratio of successive steps estimates how fast the error shrinks. The estimate itself
    // counts as the first step, taken from zero.
    let mut previous = size(&theta);
    let centres = frame.columns.iter().map(|column| (column.centre * column.factor).abs());
    let magnification = 1.0 + centres.take(frame.intercept()).sum::<f64>();
    for _ in 0..MAX_STEPS {
        let objective = Objective::at(&frame, &theta);
        let step = standard.step(&hessian.step(&standard.gradient(&objective.gradient)));
        add_scaled(&mut theta, Double::ONE, &step);
        let (length, whole) = (size(&step), size(&theta));
        let contraction = (16.0 * length / previous).max(1e-13 * hessian.condition());
        let coefficients = theta[..frame.intercept()].iter().map(|theta| theta.size());
        let intercept = frame.uncentred_intercept(&theta).size() / magnification;
        let wanted = (0.25 * UNIT * coefficients.fold(intercept, f64::min)).max(EXHAUSTED * whole);
        let stalled = contraction >= 1.0 || length.is_nan();
        if contraction.min(1.0) * length <= wanted || stalled && length <= 1e-22 * whole {
            return Some(frame.model(&theta, objective.value_after(&step).max(0.0), true));
        }
        if stalled {
            break;
        }
        previous = length;
    }
    None
}

/// Refines `theta` with the Hessian in double-double. Returns the risk, and whether it converged.
pub(super) fn minimise(frame: &Frame<'_>, hessian: &Cholesky, theta: &mut [Double]) -> (f64, bool) {
    let size = |vector: &[Double]| {
        largest(vector.iter().zip(&hessian.sizes).map(|(entry, size)| entry.size() * size))
    };
    let (mut risk, mut length, mut whole) = (f64::NAN, f64::INFINITY, 0.0);
    for _ in 0..MAX_STEPS {
        let objective = Objective::at(frame, theta);
        let (step, previous) = (hessian.step(&objective.gradient), length);
        add_scaled(theta, Double::ONE, &step);
        (risk, length) = (objective.value_after(&step), size(&step));
        whole = size(theta).max(frame.target().typical);
        // Each parameter is tested on its own: multiplied by a far value or a large offset, a small
        // one matters as much as a large one.
        let is_exact = |(step, theta): (&Double, &Double)| step.size() <= 1e-26 * theta.size();
        if step.iter().zip(&*theta).all(is_exact) || length > 0.5 * previous || length.is_nan() {
            break;
        }
    }
    let risk = if risk < 0.0 && !frame.problem.weights.signed { 0.0 } else { risk };
    (risk, hessian.flat.is_empty() && length <= 1e-10 * whole)
}
