//! The moment rule: on each adaptive patch, a few of its own rows with the moments of them all.
//!
//! This extends PPI-GD, whose error bound needs only a rule that is exact for polynomials on each patch.
//! The rows are found by recombination (Litterer and Lyons 2012; Maalouf, Jubran and Feldman 2019).

mod apart;
mod error;
mod recombine;
mod rule;
mod sizes;

pub(crate) use apart::is_two_valued;
pub use error::MomentError;
pub(crate) use rule::MomentPatch;
pub(super) use rule::RECIPE;
pub use rule::{MomentOptions, MomentRule};
pub(crate) use sizes::DataShape;
