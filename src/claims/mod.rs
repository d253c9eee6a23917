//! One file a claim, and the ledger that lists them.

mod evidence;
mod ledger;
pub(crate) mod specimens;
mod testbed;

mod back_ends_agree;
mod blended_decomposition;
mod convex_complexity;
mod convex_complexity_repaired;
mod convex_convergence;
mod convex_regime;
mod divided_difference_bound;
mod divided_difference_bound_repaired;
mod divided_differences;
mod error_decomposition;
mod gradient_error;
mod interchange;
mod iterated_bound;
mod lagrange_basis;
mod loss_constants;
mod loss_constants_repaired;
mod nonconvex_complexity;
mod nonconvex_regime;
mod patch_node_count;
mod patch_node_count_repaired;
mod quadrature_form;
mod sharp_tensor_bound;
mod successive_interpolation;
mod tensor_bound;
mod univariate_bound;

pub(crate) use back_ends_agree::workload;
pub(crate) use evidence::{Comparison, Evidence, Failure};
pub(crate) use ledger::{Claim, Finding, Status, Variant, verify};

/// Every claim, in the order in which they build on each other.
pub(crate) const LEDGER: &[Claim] = &[
    divided_differences::CLAIM,
    lagrange_basis::CLAIM,
    successive_interpolation::CLAIM,
    blended_decomposition::CLAIM,
    error_decomposition::CLAIM,
    divided_difference_bound::CLAIM,
    divided_difference_bound_repaired::CLAIM,
    univariate_bound::CLAIM,
    interchange::CLAIM,
    iterated_bound::CLAIM,
    tensor_bound::CLAIM,
    sharp_tensor_bound::CLAIM,
    patch_node_count::CLAIM,
    patch_node_count_repaired::CLAIM,
    gradient_error::CLAIM,
    quadrature_form::CLAIM,
    loss_constants::CLAIM,
    loss_constants_repaired::CLAIM,
    convex_convergence::CLAIM,
    convex_complexity::CLAIM,
    convex_complexity_repaired::CLAIM,
    convex_regime::CLAIM,
    nonconvex_complexity::CLAIM,
    nonconvex_regime::CLAIM,
    back_ends_agree::CLAIM,
];
