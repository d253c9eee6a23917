//! One file a method. Each reaches the loss only through a [`Counter`].

mod descent;
pub(crate) mod newton;
mod sampler;
mod schedule;
mod sgd;
mod svrg;

pub use descent::{Descent, Momentum};
pub use schedule::Schedule;
pub use sgd::Sgd;
pub use svrg::Svrg;

use crate::loss::Counter;

/// A first-order method, a step at a time.
pub trait Optimiser {
    /// Takes one step from `theta`, which should be where the last step left it.
    fn step(&mut self, oracle: &mut Counter<'_>, theta: &mut [f64]);
}
