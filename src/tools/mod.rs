//! PPI-GD on users' tables: compression and model fitting.

pub(crate) mod compress;
pub(crate) mod fit;
