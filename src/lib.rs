//! PPI-GD: gradient descent by piecewise polynomial interpolation in data space.

mod bounds;
mod claims;
mod cli;
mod data;
mod exact;
mod fast;
mod grid;
mod input;
mod loss;
mod optim;
mod output;
mod points;
mod report;
mod sweep;
mod tools;

/// What this package's own programs and benchmarks need. It is not part of the API.
#[doc(hidden)]
pub mod internal;

#[cfg(all(test, feature = "mpfr"))]
#[path = "../property/mod.rs"]
mod property;

pub use fast::{Interpolant, Quadrature, SparsePatches};
pub use grid::{Axis, Grid, GridError, Lattice};
pub use loss::{Activation, Counter, LinearLoss, Link, Network, Oracle};
pub use optim::{Descent, Momentum, Optimiser, Schedule, Sgd, Svrg};
pub use points::{Batch, DataError, Points};
pub use tools::fit::{Fit, FitError, FitOptions, FitWarning, fit};
