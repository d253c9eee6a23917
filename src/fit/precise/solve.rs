//! When double-double is needed, and a whole fit in it with its warnings.

use super::cholesky::{Cholesky, Noise};
use super::column::{self, Column};
use super::design::Design;
use super::frame::Frame;
use super::gram::Weighting;
use super::logistic::{self, Solution, Termination};
use super::standard::Standardisation;
use super::{far, ridge};
use crate::fit::error::FitError;
use crate::fit::problem::{Model, Problem, Scaled};
use crate::fit::warning::FitWarning;
use crate::loss::Link;

/// Above this, a change in the data's tenth digit may change a coefficient's first.
const ILL_CONDITIONED: f64 = 1e10;

/// Whether to skip the solvers in 64 bits. They fail where a column has far values, or where the
/// penalty shrinks a feature's effect to below the rounding errors of the other features.
pub(in crate::fit) fn is_needed(problem: &Problem<'_>) -> bool {
    let has_far = |scaled: &Scaled| {
        let values = problem.data.column(scaled.column);
        column::may_have_far_values(scaled, values) && Column::new(scaled, values, 0.0).has_far
    };
    let is_suppressed = |feature: &Scaled| feature.span.width() < 1e-10 * problem.l2.sqrt();
    problem.columns.iter().any(has_far) || problem.features().iter().any(is_suppressed)
}

/// Solves the problem and adds its warnings. `start` is in standardised units. Without a penalty,
/// one feature of each linear dependence keeps its starting value.
pub(in crate::fit) fn solve(
    problem: &Problem<'_>,
    start: Option<&[f64]>,
    warnings: &mut Vec<FitWarning>,
) -> Result<Model, FitError> {
    let mut frame = Frame::new(problem, true);
    let design = Design::new(&mut frame);
    let (plain, signed) = (frame.far_columns() == 0, problem.weights.signed);
    let start = start.filter(|_| plain && frame.null_basis.is_empty());
    let mut theta = start.map_or_else(
        || frame.origin(),
        |start| Standardisation::new(&frame).parameters(&frame, start),
    );
    let Solution { mut termination, risk, condition } = if problem.link == Link::Ridge {
        let hessian = if plain {
            Cholesky::new(&frame, &design.gram.clone().penalised(&frame), Noise::Arithmetic)
        } else {
            // Only a copy of `theta` goes through the shears. The origin of the sheared frame is a
            // better start, because no residual is huge there.
            far::factorise(&mut frame, Weighting::Curvature, Noise::Arithmetic, &mut theta.clone())
                .1
        };
        if signed && !hessian.flat.is_empty() {
            return Err(FitError::NoMinimum);
        }
        let (risk, settled) = ridge::minimise(&frame, &hessian, &mut theta);
        let termination = if settled { Termination::Converged } else { Termination::NotConverged };
        Solution { termination, risk, condition: hessian.condition }
    } else {
        logistic::minimise(&mut frame, &mut theta)
    };
    if termination == Termination::Converged && design.rank_is_in_doubt(&frame, &theta) {
        // The weights cancel the curvature along a direction, and leave a slope.
        if design.noise == Noise::Weights && problem.link == Link::Ridge {
            return Err(FitError::NoMinimum);
        }
        termination = Termination::NotConverged;
    }

    let far_value = |column: &Column| Some(FitWarning::FarValue(column.source?, column.fill?));
    warnings.extend(frame.columns.iter().filter_map(far_value));
    match termination {
        Termination::Separable => warnings.push(FitWarning::Separable),
        Termination::NotConverged if signed => warnings.push(FitWarning::NoMinimum),
        Termination::Converged if signed && problem.link == Link::Logistic => {
            warnings.push(FitWarning::LocalMinimum);
        }
        _ => {}
    }
    if problem.l2 == 0.0 && !design.collinear.is_empty() {
        warnings.push(FitWarning::Collinear(design.collinear));
    }
    if termination != Termination::Separable && condition > ILL_CONDITIONED {
        warnings.push(FitWarning::IllConditioned(condition));
    }
    Ok(frame.model(&theta, risk, termination == Termination::Converged))
}
