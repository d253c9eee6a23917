//! The weight of each node: its basis function, summed over the rows.

pub(super) mod accumulator;
mod copies;
mod patch_sums;
pub(super) mod quadrature;
mod shared_nodes;
mod table;
mod three_axes;
mod waiting;
