//! Newton's method on all rows, in 64 bits.

use super::problem::{CONVERGED, Estimate, Problem, is_well_posed};
use crate::loss::{Link, Order};
use crate::optim::newton::{self, Spectrum};
use crate::points::dot;

/// The most that the last step may move any row's prediction. A small gradient is not enough: with
/// separable classes, or while one far row dominates the Hessian, the gradient vanishes although
/// the steps stay long.
const SETTLED: f64 = 1e-7;

/// `None` where the objective overflows.
pub(super) fn solve(problem: &Problem<'_>) -> Option<Estimate> {
    let start = vec![0.0; problem.columns.len()];
    let first = problem.on_rows(&start, Order::Hessian);
    // Negative weights can cancel in the Hessian, and can turn a minimum into a saddle.
    let is_trusted = |spectrum: &Spectrum| !problem.weights.signed && is_well_posed(spectrum);
    if problem.link == Link::Ridge {
        let spectrum = Spectrum::new(&first.hessian)?;
        let theta = spectrum.step(&first.gradient);
        let risk = first.value + 0.5 * dot(&theta, &first.gradient);
        return risk.is_finite().then(|| Estimate {
            theta,
            risk,
            trusted_hessian: Some(spectrum).filter(is_trusted),
        });
    }
    let tolerance = CONVERGED * first.value;
    let mut known = Some(first);
    let objective =
        |theta: &[f64]| known.take().unwrap_or_else(|| problem.on_rows(theta, Order::Hessian));
    // Newton's method converges quadratically, so going well past the tolerance costs one pass at most.
    let minimum = newton::minimise(objective, &start, 1e-6 * tolerance)?;
    // No standardised value is above 1 in size, so this bounds the move of every prediction.
    let reach: f64 = minimum.step.iter().map(|step| step.abs()).sum();
    let converged = minimum.decrement <= tolerance && reach <= SETTLED;
    let trusted_hessian =
        Some(minimum.spectrum).filter(|spectrum| converged && is_trusted(spectrum));
    Some(Estimate { theta: minimum.theta, risk: minimum.expansion.value, trusted_hessian })
}
