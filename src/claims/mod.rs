//! One file a claim, and the ledger that lists them.

mod claim;
mod convergence;
mod evidence;
mod interpolation;
pub(crate) mod ledger;
mod problems;
pub(crate) mod record;
mod specimens;
mod testbed;

pub(crate) use claim::{Claim, Conclusion, Finding, Status, Variant};
pub(crate) use evidence::{Comparison, Evidence, Failure};
pub(crate) use interpolation::workload;

#[cfg(test)]
mod tests;
