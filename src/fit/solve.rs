//! From data to a model, by one solver after another.

use super::error::FitError;
use super::options::FitOptions;
use super::problem::{Estimate, Model, Problem};
use super::route::Route;
use super::warning::FitWarning;
use super::weights::{RowWeights, without_zeros};
use super::{on_grid, on_moments, on_rows, precise};
use crate::grid::Lattice;
use crate::loss::Link;
use crate::points::Points;

/// A fitted linear model.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Fit {
    /// One a feature, in the data's own units.
    pub coefficients: Vec<f64>,
    /// The constant term.
    pub intercept: f64,
    /// The mean loss over all rows, plus the penalty.
    pub risk: f64,
    /// Every evaluation of the loss and its derivatives at one point, weighted or a row.
    pub oracle_calls: u64,
    /// Whether the gradient over all rows shows this to be the optimum.
    pub converged: bool,
    /// The lattice on each continuous axis, where a grid gave the answer.
    pub lattice: Option<Lattice>,
    /// The degree of the moment rule, where one gave the answer.
    pub moment_degree: Option<usize>,
    /// Empty if there is nothing to warn of.
    pub warnings: Vec<FitWarning>,
}

/// Fits a linear model to `data`, whose last column is the target. The conventions are scikit-learn's.
///
/// ```
/// use ppigd::{FitOptions, Points, fit};
///
/// let x: Vec<f64> = (0..1000).map(f64::from).collect();
/// let y = x.iter().map(|x| 3.0 * x - 2.0).collect();
/// let line = fit(&Points::from_columns(vec![x, y])?, FitOptions::ridge())?;
/// assert!(line.converged && (line.coefficients[0] - 3.0).abs() < 1e-12);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn fit(data: &Points, options: FitOptions) -> Result<Fit, FitError> {
    solve(data, RowWeights::equal(data.rows()), options)
}

/// Like [`fit`], with the weighted mean of the loss in place of the mean. It works on the rows.
///
/// The weights are divided by their sum, which must be positive. Some may be negative, as those of a
/// [`Quadrature`](crate::Quadrature) are. Rows of weight zero are left out, whatever they hold.
///
/// ```
/// use ppigd::{FitOptions, Points, fit_weighted};
///
/// let data = Points::from_columns(vec![vec![0.0, 1.0, 1.0], vec![1.0, 2.0, 6.0]])?;
/// let line = fit_weighted(&data, &[1.0, 3.0, 1.0], FitOptions::ridge())?;
/// assert_eq!((line.coefficients[0], line.intercept), (2.0, 1.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn fit_weighted(data: &Points, weights: &[f64], options: FitOptions) -> Result<Fit, FitError> {
    if weights.len() != data.rows() {
        return Err(FitError::WeightCount);
    }
    let (checked, options) = (RowWeights::new(weights)?, options.without_grid());
    if !weights.contains(&0.0) {
        return solve(data, checked, options);
    }
    let (kept, weights) = without_zeros(data, weights)?;
    solve(&kept, RowWeights::new(&weights)?, options).map_err(|error| match error {
        FitError::Labels if Problem::has_two_classes(data) => FitError::ClassWeight,
        error => error,
    })
}

/// The final model, or `None` if the estimate is not trusted. Ridge is refined to the last bit.
fn finish(problem: &Problem<'_>, estimate: &Estimate) -> Option<Model> {
    let spectrum = estimate.trusted_hessian.as_ref()?;
    match problem.link {
        Link::Ridge => precise::refine(problem, &estimate.theta, spectrum),
        _ => Some(problem.in_own_units(estimate)),
    }
}

/// Tries the fastest route, then the rows, then the rows in double-double, and stops at the first
/// that can show its answer to be the optimum.
fn solve(data: &Points, weights: RowWeights<'_>, options: FitOptions) -> Result<Fit, FitError> {
    let problem = Problem::new(data, weights, options.link, options.l2)?;
    let mut warnings: Vec<_> = problem.constant_features().map(FitWarning::Constant).collect();
    let plain = !precise::is_needed(&problem);
    let routes = if options.compresses { Route::all(&problem) } else { vec![Route::Rows] };
    let has_grid = routes.iter().any(|route| matches!(route, Route::Grid(_)));
    let allowed = routes.into_iter().filter(|&route| plain && (options.allowed)(route));
    let fastest = allowed.min_by(|a, b| a.cost(&problem).total_cmp(&b.cost(&problem)));
    let route = fastest.unwrap_or(Route::Rows);
    let estimate = match route {
        Route::Rows => None,
        Route::Grid(lattice) => on_grid::solve(&problem, lattice)?,
        Route::Moments(degree) => on_moments::solve(&problem, degree),
    };
    let model = estimate.and_then(|estimate| finish(&problem, &estimate));
    let (lattice, moment_degree) = match (route, &model) {
        (Route::Grid(lattice), Some(_)) => (Some(lattice), None),
        (Route::Moments(degree), Some(_)) => (None, Some(degree)),
        (Route::Rows, _) => {
            warnings.extend((options.compresses && !has_grid).then_some(FitWarning::NoSmallerGrid));
            (None, None)
        }
        (_, None) => {
            warnings.push(FitWarning::NoContraction);
            (None, None)
        }
    };
    let Model { coefficients, intercept, risk, converged } = match model {
        Some(model) => model,
        None => {
            let estimate = plain.then(|| on_rows::solve(&problem)).flatten();
            match estimate.as_ref().and_then(|estimate| finish(&problem, estimate)) {
                Some(model) => model,
                None => {
                    let start = estimate.as_ref().map(|estimate| &estimate.theta[..]);
                    precise::solve(&problem, start, &mut warnings)?
                }
            }
        }
    };
    if !coefficients.iter().chain([&intercept, &risk]).all(|value| value.is_finite()) {
        return Err(FitError::Overflow);
    }
    let oracle_calls = problem.calls();
    Ok(Fit {
        coefficients,
        intercept,
        risk,
        oracle_calls,
        converged,
        lattice,
        moment_degree,
        warnings,
    })
}
