//! One file an optimiser. Each reaches the loss only through a [`Counter`](crate::Counter).
//! A file that submits a [`Recipe`] pairs with every rule in a sweep.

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

#[cfg(test)]
mod tests;
