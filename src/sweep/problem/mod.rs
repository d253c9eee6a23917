//! A workload's data and loss, and what can be said of them before any method runs.

mod convexity;
pub(super) mod dataset;
mod diagnosis;
mod formula;
mod identification;
pub(super) mod model;
mod provable;
