//! When double-double is needed, and a whole fit in it with its warnings.

use super::column::{self, Column};
use super::design::Design;
use super::factor::{Factor, Noise};
use super::frame::Frame;
use super::gram::Emphasis;
use super::logistic::{self, Ending, Outcome};
use super::standard::Standard;
use super::{far, ridge};
use crate::fit::error::FitError;
use crate::fit::problem::{Model, Problem, Scaled};
use crate::fit::warning::FitWarning;
use crate::loss::Link;

/// Above this, a change in the data's tenth digit may change a coefficient's first.
const ILL_CONDITIONED: f64 = 1e10;

/// Whether 64 bits are not worth trying: some values are far from the rest, or the penalty holds
/// a feature's part so far below the others' that their rounding would be all of it.
pub(in crate::fit) fn is_needed(problem: &Problem<'_>) -> bool {
    let has_far = |scaled: &Scaled| {
        let values = problem.data.column(scaled.column);
        column::is_crowded(scaled, values) && Column::new(scaled, values, 0.0).has_far
    };
    let is_faint = |feature: &Scaled| feature.span.width() < 1e-10 * problem.l2.sqrt();
    problem.columns.iter().any(has_far) || problem.features().iter().any(is_faint)
}

/// Solves the problem from standardised parameters, if there are any, and says what is amiss with it.
/// Without a penalty, one feature of each dependence keeps the value that it starts with.
pub(in crate::fit) fn solve(
    problem: &Problem<'_>,
    start: Option<&[f64]>,
    warnings: &mut Vec<FitWarning>,
) -> Result<Model, FitError> {
    let mut frame = Frame::new(problem, true);
    let design = Design::new(&mut frame);
    let (plain, signed) = (frame.far_columns() == 0, problem.weights.signed);
    let start = start.filter(|_| plain && frame.ruled_out.is_empty());
    let mut theta = start
        .map_or_else(|| frame.origin(), |start| Standard::new(&frame).parameters(&frame, start));
    let Outcome { mut ending, risk, condition } = if problem.link == Link::Ridge {
        let hessian = if plain {
            Factor::new(&frame, &design.gram.clone().penalised(&frame), Noise::Arithmetic)
        } else {
            // The origin of the sheared frame is the better start: it has no far residuals.
            far::factorise(&mut frame, Emphasis::Curvature, Noise::Arithmetic, &mut theta.clone()).1
        };
        if signed && !hessian.flat.is_empty() {
            return Err(FitError::NoMinimum);
        }
        let (risk, settled) = ridge::minimise(&frame, &hessian, &mut theta);
        let ending = if settled { Ending::Converged } else { Ending::Unsettled };
        Outcome { ending, risk, condition: hessian.condition }
    } else {
        logistic::minimise(&mut frame, &mut theta)
    };
    if ending == Ending::Converged && design.hides_a_gain(&frame, &theta) {
        // The weights cancel the curvature along a direction, and leave a slope.
        if design.noise == Noise::Weights && problem.link == Link::Ridge {
            return Err(FitError::NoMinimum);
        }
        ending = Ending::Unsettled;
    }

    let far_value = |column: &Column| Some(FitWarning::FarValue(column.source?, column.fill?));
    warnings.extend(frame.columns.iter().filter_map(far_value));
    match ending {
        Ending::Separable => warnings.push(FitWarning::Separable),
        Ending::Unsettled if signed => warnings.push(FitWarning::NoMinimum),
        Ending::Converged if signed && problem.link == Link::Logistic => {
            warnings.push(FitWarning::LocalMinimum);
        }
        _ => {}
    }
    if problem.l2 == 0.0 && !design.collinear.is_empty() {
        warnings.push(FitWarning::Collinear(design.collinear));
    }
    if ending != Ending::Separable && condition > ILL_CONDITIONED {
        warnings.push(FitWarning::IllConditioned(condition));
    }
    Ok(frame.model(&theta, risk, ending == Ending::Converged))
}
