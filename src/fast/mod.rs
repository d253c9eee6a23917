//! The f64 path: weights, interpolation and the SIMD layer under them.

mod accumulator;
mod basis;
mod copies;
pub(crate) mod elementary;
pub(crate) mod extent;
mod gather;
mod interpolant;
mod layout;
mod locate;
pub(crate) mod moments;
mod multilinear;
mod patch_sums;
mod pointwise;
mod quadrature;
mod records;
pub(crate) mod rounding;
mod scan;
mod shared_nodes;
pub(crate) mod simd;
mod table;
mod three_axes;
mod waiting;

pub(crate) use accumulator::{Accumulator, MAX_SCATTER_TABLE};
pub use interpolant::Interpolant;
pub(crate) use layout::MAX_TABLE;
pub use quadrature::{Quadrature, SparsePatches};
