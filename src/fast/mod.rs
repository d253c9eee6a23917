//! The f64 path: weights, interpolation and the SIMD layer under them.

mod basis;
pub(crate) mod elementary;
pub(crate) mod extent;
mod interpolation;
mod layout;
mod locate;
pub(crate) mod moments;
mod records;
pub(crate) mod rounding;
mod scan;
pub(crate) mod simd;
mod weights;

pub use interpolation::interpolant::Interpolant;
pub(crate) use layout::MAX_TABLE;
pub(crate) use weights::accumulator::{Accumulator, MAX_SCATTER_TABLE};
pub use weights::quadrature::{Quadrature, SparsePatches};
