//! The paper's formulas, certified constants, and the planner.

mod caveats;
pub(crate) mod certificate;
pub(crate) mod check;
pub(crate) mod closed_form;
pub(crate) mod constants;
pub(crate) mod convergence;
pub(crate) mod interval;
pub(crate) mod loss_constants;
pub(crate) mod model;
pub(crate) mod paper;
pub(crate) mod plan;
pub(crate) mod planner;

#[cfg(test)]
mod tests;
