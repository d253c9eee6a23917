//! The oracle trait, the call counter, and the built-in losses.

mod counter;
mod formula;
mod linear;
mod network;
mod oracle;
mod sums;

pub use counter::Counter;
pub(crate) use formula::FormulaLoss;
pub(crate) use linear::{Expansion, Order};
pub use linear::{LinearLoss, Link};
pub use network::{Activation, Network};
pub use oracle::Oracle;
use oracle::add_gradient_from_copy;
pub(crate) use sums::{BLOCK_ROWS, gradient, risk, risk_and_gradient};

#[cfg(test)]
mod tests;
