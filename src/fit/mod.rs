//! Ridge and logistic regression, solved on a grid and corrected by exact passes.

mod on_grid;
mod on_rows;
mod problem;
mod warning;

use thiserror::Error;

use crate::grid::Lattice;
use crate::loss::Link;
use crate::points::Points;
use problem::Problem;
pub use warning::FitWarning;

/// What to [`fit`].
#[derive(Debug, Clone, Copy)]
pub struct FitOptions {
    link: Link,
    l2: f64,
    use_grid: bool,
}

impl FitOptions {
    /// The most features.
    pub const MAX_FEATURES: usize = 512;

    /// The mean of the whole squared error.
    pub fn ridge() -> Self {
        Self { link: Link::Ridge, l2: 0.0, use_grid: true }
    }

    /// The mean logistic loss, for a target of 0 or 1.
    pub fn logistic() -> Self {
        Self { link: Link::Logistic, ..Self::ridge() }
    }

    /// Adds `(l2 / 2) |coefficients|^2`, in the data's own units. The intercept is free.
    pub fn with_l2(self, l2: f64) -> Self {
        Self { l2, ..self }
    }

    /// Runs the same solver on all rows, without a grid.
    pub fn without_grid(self) -> Self {
        Self { use_grid: false, ..self }
    }
}

/// Why there is no fit. Columns count from 0.
#[derive(Debug, Clone, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum FitError {
    /// The penalty is negative or not finite.
    #[error("l2 must be finite and not negative")]
    Penalty,
    /// There are more than [`FitOptions::MAX_FEATURES`] features.
    #[error("more than the limit of {} features", FitOptions::MAX_FEATURES)]
    TooManyFeatures,
    /// A column holds an infinity or a NaN, or its range overflows.
    #[error("column {} is not finite", .0 + 1)]
    NotFinite(usize),
    /// A logistic target is not made of both 0 and 1.
    #[error("the logistic loss needs a target that holds both 0 and 1, and nothing else")]
    Labels,
    /// The answer does not fit in 64-bit numbers.
    #[error("the columns' scales overflow 64-bit numbers: rescale them")]
    Overflow,
}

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
    /// Every evaluation of the loss and its derivatives at one point, on the grid or on a row.
    pub oracle_calls: u64,
    /// Whether the gradient over all rows shows this to be the optimum.
    pub converged: bool,
    /// The lattice on each continuous axis, where a grid gave the answer.
    pub lattice: Option<Lattice>,
    /// Empty where all went plainly.
    pub warnings: Vec<FitWarning>,
}

/// A solver's answer, in standardised units.
struct Solution {
    theta: Vec<f64>,
    risk: f64,
    converged: bool,
}

/// Converged means `g' H^-1 g` is at most this, relative to the loss of predicting a constant.
/// The parameters are then right to about 1e-9 of their scale.
const CONVERGED: f64 = 1e-18;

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
    let mut problem = Problem::new(data, options)?;
    let mut warnings: Vec<_> = problem.constant_features().map(FitWarning::Constant).collect();
    let mut lattice = None;
    let mut solution = None;
    if options.use_grid {
        lattice = on_grid::choose_lattice(&problem);
        solution = lattice.and_then(|lattice| on_grid::solve(&mut problem, lattice));
        match (lattice, &solution) {
            (None, _) => warnings.push(FitWarning::NoSmallerGrid),
            (Some(_), None) => warnings.push(FitWarning::NoContraction),
            (Some(_), Some(_)) => {}
        }
    }
    let lattice = lattice.filter(|_| solution.is_some());
    let solution = solution
        .or_else(|| on_rows::solve(&mut problem, &mut warnings))
        .ok_or(FitError::Overflow)?;
    let (coefficients, intercept, risk) = problem.in_own_units(&solution);
    if !coefficients.iter().chain([&intercept, &risk]).all(|value| value.is_finite()) {
        return Err(FitError::Overflow);
    }
    Ok(Fit {
        coefficients,
        intercept,
        risk,
        oracle_calls: problem.calls,
        converged: solution.converged,
        lattice,
        warnings,
    })
}
