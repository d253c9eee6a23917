//! Combines tables that were compressed apart.

mod grids;
mod moments;
mod parts;
mod tables;

pub(crate) use tables::merge;
