//! Ridge and logistic regression, solved on weighted points and corrected by exact passes.

mod correction;
mod double;
mod error;
mod on_grid;
mod on_moments;
mod on_rows;
mod options;
mod precise;
mod problem;
mod route;
mod solve;
#[cfg(test)]
mod tests;
mod warning;
mod weights;

pub use error::FitError;
pub use options::FitOptions;
pub(crate) use route::Route;
pub use solve::{Fit, fit, fit_weighted};
pub use warning::FitWarning;
