use crate::claims::workload;
pub use crate::cli::{ppigd, sweep};
use crate::exact::Fraction;
use crate::fit::{FitOptions, Route};
use crate::formula::Formula;
use crate::loss::{FormulaLoss, Oracle};

/// The oracle of a formula on points of `features + 1` coordinates, or what is wrong with its text.
pub fn formula_loss(text: &str, features: usize, l2: f64) -> Result<impl Oracle + use<>, String> {
    let formula = text.parse::<Formula>().map_err(|error| error.to_string())?;
    Ok(FormulaLoss::new(&formula, features, l2))
}

/// Runs a fixed piece of the exact reference on num-rational, and counts its results.
pub fn reference_on_num_rational(iterations: usize) -> usize {
    workload::<Fraction>(iterations).map_or(0, |results| results.len())
}

/// The same on GMP rationals.
#[cfg(feature = "mpfr")]
pub fn reference_on_gmp(iterations: usize) -> usize {
    workload::<rug::Rational>(iterations).map_or(0, |results| results.len())
}

/// Keeps a fit to a grid where one suits, even if that is not the fastest.
pub fn only_on_a_grid(options: FitOptions) -> FitOptions {
    options.among(|route| matches!(route, Route::Grid(_)))
}

/// The same for the moment rule.
pub fn only_on_moments(options: FitOptions) -> FitOptions {
    options.among(|route| matches!(route, Route::Moments(_)))
}
