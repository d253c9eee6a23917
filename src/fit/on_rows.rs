//! Newton's method on all rows, and the diagnosis of what it finds.

use super::problem::Problem;
use super::{CONVERGED, FitWarning, Solution};
use crate::loss::{Link, Order};
use crate::optim::newton::{self, Minimum, Spectrum};
use crate::points::dot;

/// Above this, fewer than six digits of some coefficient may survive rounding.
const ILL_CONDITIONED: f64 = 1e10;

/// Whether the curvature has collapsed since the start, along the next step or in some other direction.
/// It does so only where the parameters run off to infinity.
fn runs_away(minimum: &Minimum, first_hessian: &[f64], first: &Spectrum) -> bool {
    let rows = first_hessian.chunks(minimum.step.len());
    let at_start: f64 =
        rows.zip(&minimum.step).map(|(row, step)| step * dot(row, &minimum.step)).sum();
    at_start > 1e-12_f64.max(1e8 * minimum.decrement) || minimum.spectrum.rank() < first.rank()
}

/// `None` where the objective overflows.
pub(super) fn solve(problem: &mut Problem<'_>, warnings: &mut Vec<FitWarning>) -> Option<Solution> {
    let start = vec![0.0; problem.columns.len()];
    let first = problem.on_rows(&start, Order::Hessian);
    let (tolerance, design) = (CONVERGED * first.value, Spectrum::new(&first.hessian)?);
    let mut known = Some(first.clone());
    let objective =
        |theta: &[f64]| known.take().unwrap_or_else(|| problem.on_rows(theta, Order::Hessian));
    // Newton's method converges quadratically, so going well past the tolerance costs one pass at most.
    let minimum = newton::minimise(objective, &start, 1e-6 * tolerance)?;

    let separable = problem.link == Link::Logistic
        && problem.l2 == 0.0
        && runs_away(&minimum, &first.hessian, &design);
    let dependent: Vec<usize> = design
        .dependent()
        .iter()
        .filter_map(|&j| problem.features().get(j))
        .map(|scaled| scaled.column)
        .collect();
    warnings.extend(separable.then_some(FitWarning::Separable));
    warnings.extend((!dependent.is_empty()).then_some(FitWarning::Collinear(dependent)));
    let condition = minimum.spectrum.condition();
    warnings.extend(
        (!separable && condition > ILL_CONDITIONED)
            .then_some(FitWarning::IllConditioned(condition)),
    );

    // Along a direction too flat to step in, the gradient must be no more than rounding.
    let (_, left_out) = minimum.spectrum.step(&minimum.expansion.gradient);
    let converged =
        !separable && minimum.decrement <= tolerance && left_out <= 1e-13 * first.value.sqrt();
    Some(Solution { risk: minimum.expansion.value, theta: minimum.theta, converged })
}
