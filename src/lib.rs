//! PPI-GD: gradient descent by piecewise polynomial interpolation in data space.
//!
//! A [`Quadrature`] turns any number of points into a few weighted nodes of a
//! [`Grid`], in one pass. [`Descent`] over those is PPI-GD, for any smooth loss
//! behind the [`Oracle`] trait. [`fit`] does it all for ridge and logistic regression.
//!
//! ```
//! use ppigd::{Counter, Descent, Grid, Lattice, LinearLoss, Link, Optimiser};
//! use ppigd::{Points, Quadrature, Schedule, SparsePatches};
//!
//! let x: Vec<f64> = (0..100_000).map(|i| f64::from(i) / 1e5).collect();
//! let y = x.iter().map(|x| 0.5 * x + 0.25).collect();
//! let data = Points::from_columns(vec![x, y])?;
//! let grid = Grid::uniform(2, Lattice::with_nodes(2, 3)?)?;
//! let rule = Quadrature::new(&grid, &data, SparsePatches::KeepRows)?;
//!
//! let loss = LinearLoss::new(Link::Ridge, 1, 0.0);
//! let (mut oracle, mut theta) = (Counter::new(&loss), [0.0; 2]);
//! let mut descent = Descent::new(rule.batch(), Schedule::Constant(0.35));
//! for _ in 0..500 {
//!     descent.step(&mut oracle, &mut theta);
//! }
//! assert!((theta[0] - 0.5).abs() < 1e-6 && oracle.calls() == 500 * 9);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The package's programs, `ppigd` and `sweep`, check the paper's claims against
//! an exact reference and run the comparisons. The `mpfr` feature adds GMP and MPFR
//! to that reference, and so links code under the LGPL. The library does not need it.

// The print macros panic on a closed or full stream.
#![deny(clippy::print_stdout, clippy::print_stderr)]
// The platform's `exp` and its like, which `clippy.toml` lists.
#![cfg_attr(not(test), deny(clippy::disallowed_methods))]

mod bounds;
mod claims;
mod cli;
mod comparison;
mod compress;
mod data;
mod exact;
mod fast;
mod fit;
mod formula;
mod grid;
mod input;
mod loss;
mod message;
mod optim;
mod output;
mod parallel;
mod points;
mod progress;
mod report;
mod rule;
mod sweep;
#[cfg(test)]
mod test_data;

/// What this package's own programs and benchmarks need. It is not part of the API.
#[doc(hidden)]
pub mod internal;

// Hides rug where `PPIGD_NO_GMP` leaves it built, so that a test which needs it fails to compile there too.
#[cfg(all(test, not(gmp)))]
extern crate core as rug;

#[cfg(test)]
#[path = "../property/mod.rs"]
mod property;

pub use comparison::{Comparison, ComparisonError, Standing};
pub use fast::{Interpolant, Quadrature, SparsePatches};
pub use fit::{Fit, FitError, FitOptions, FitWarning, fit, fit_weighted};
pub use grid::{Axis, Grid, GridError, Lattice};
pub use loss::{Activation, Counter, LinearLoss, Link, Network, Oracle};
pub use optim::{Confirmation, MinimiseError, MinimiseOptions, Minimum, minimise};
pub use optim::{Descent, Lbfgs, Momentum, Optimiser, Schedule, Sgd, Svrg};
pub use points::{Batch, DataError, Points};
pub use rule::moments::{MomentError, MomentOptions, MomentRule};
