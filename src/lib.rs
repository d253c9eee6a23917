//! PPI-GD: gradient descent by piecewise polynomial interpolation in data space.
mod bounds;
mod claims;
mod data;
mod exact;
mod fast;
mod grid;
mod input;
mod loss;
mod optim;
mod output;
mod points;
mod tools;
pub use fast::{Interpolant, Quadrature, SparsePatches};
pub use grid::{Axis, Grid, GridError, Lattice};
pub use loss::{Activation, Counter, LinearLoss, Link, Network, Oracle};
pub use optim::{Descent, Momentum, Optimiser, Schedule, Sgd, Svrg};
pub use points::{Batch, DataError, Points};
pub use tools::fit::{Fit, FitError, FitOptions, FitWarning, fit};
