//! The f64 path: weights, interpolation and the SIMD layer under them.
//!
//! Some words that these files share:
//!
//! - A *vector* is four `f64`s, and a *line* is two vectors, or one cache line.
//! - A row's *address* is the number of its patch, or of that patch's first node.
//! - A *record* holds the addresses and basis values of eight rows, one in each lane.
//! - A *stretch* is the records of some consecutive rows, and a *tile* is up to 64 rows of one patch.
//! - A *slot* is a patch's part of a table, with a number for each of its nodes.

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
