//! One file an optimiser. Each reaches the loss only through a [`Counter`](crate::Counter).
//! Each of the [`OPTIMISERS`] pairs with every rule in a sweep.

mod asgd;
mod auto;
mod certified;
mod descent;
mod ladder;
mod lbfgs;
mod line_search;
mod minimise;
pub(crate) mod newton;
mod quasi_newton;
mod recipe;
mod saga;
mod sampler;
mod schedule;
mod sgd;
mod svrg;

#[cfg(test)]
pub(crate) use certified::Bound;
pub(crate) use certified::Subject;
pub use descent::{Descent, Momentum};
pub use lbfgs::Lbfgs;
pub use minimise::{Confirmation, MinimiseError, MinimiseOptions, Minimum, minimise};
pub use recipe::Optimiser;
pub(crate) use recipe::{Account, Goal, Kind, Known, Proof, Recipe, Start};
pub use schedule::Schedule;
pub use sgd::Sgd;
pub use svrg::Svrg;

/// Every optimiser that a sweep can name, in the order in which messages list them.
pub(crate) static OPTIMISERS: &[Recipe] = &[
    asgd::RECIPE,
    auto::RECIPE,
    certified::RECIPE,
    descent::GD,
    descent::GD_MOMENTUM,
    descent::GD_NESTEROV,
    lbfgs::RECIPE,
    sgd::MSGD,
    svrg::MSVRG,
    saga::RECIPE,
    sgd::SGD,
    svrg::SVRG,
];

#[cfg(test)]
mod tests;
