//! All the cells of a sweep: computed or resumed, saved, and reviewed together.

pub(super) mod execution;
pub(super) mod review;
pub(super) mod runner;
pub(super) mod store;
mod warnings;
