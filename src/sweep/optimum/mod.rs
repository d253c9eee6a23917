//! The optimum that progress is measured against, found and checked before any verdict rests on it.
//!
//! [`newton`] searches along the [principal axes](axes) of an [objective](objective). A built-in loss or a
//! formula is a [mean over the rows](rows) in scalar code, which shares nothing with the kernels or the methods
//! under test. A user's oracle gets its Hessian from [differences](differences) of gradients.

mod axes;
mod curvature;
mod differences;
mod flatness;
mod newton;
mod objective;
mod rows;
#[cfg(test)]
mod tests;

pub(super) use axes::most_concave;
pub(super) use curvature::{Curvature, rounded_up};
pub(super) use differences::Differences;
pub(super) use flatness::is_flat_for_want_of_digits;
pub(super) use newton::{Optimum, minimise};
pub(super) use rows::{FormulaRisk, LinearRisk};
