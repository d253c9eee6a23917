//! Claims about interpolation, the grid, and the reference that computes them.

mod back_ends_agree;
mod blended_decomposition;
mod closed_form_constants;
mod divided_difference_bound;
mod divided_difference_bound_repaired;
mod divided_differences;
mod error_decomposition;
mod gradient_error;
mod interchange;
mod iterated_bound;
mod lagrange_basis;
mod moment_bound;
mod moment_rule;
mod patch_node_count;
mod patch_node_count_repaired;
mod quadrature_form;
mod sharp_constants;
mod sharp_tensor_bound;
mod successive_interpolation;
mod tensor_bound;
mod univariate_bound;

pub(crate) use back_ends_agree::workload;

use super::Claim;

/// In the order in which they build on each other.
pub(super) const CLAIMS: &[Claim] = &[
    divided_differences::CLAIM,
    lagrange_basis::CLAIM,
    successive_interpolation::CLAIM,
    blended_decomposition::CLAIM,
    error_decomposition::CLAIM,
    divided_difference_bound::CLAIM,
    divided_difference_bound_repaired::CLAIM,
    univariate_bound::CLAIM,
    sharp_constants::CLAIM,
    closed_form_constants::CLAIM,
    interchange::CLAIM,
    iterated_bound::CLAIM,
    tensor_bound::CLAIM,
    sharp_tensor_bound::CLAIM,
    moment_bound::CLAIM,
    moment_rule::CLAIM,
    patch_node_count::CLAIM,
    patch_node_count_repaired::CLAIM,
    gradient_error::CLAIM,
    quadrature_form::CLAIM,
    back_ends_agree::CLAIM,
];
