//! Reading tables, scaling them, and synthetic workloads.

mod blocks;
mod chunk;
mod columns;
mod error;
mod number;
mod options;
mod parser;
mod reader;
mod records;
mod scaling;
mod sniff;
mod supervised;
pub(crate) mod synthetic;

pub(crate) use chunk::{Chunk, Level};
pub(crate) use columns::Use;
pub(crate) use error::TableError;
pub(crate) use options::ReadOptions;
pub(crate) use reader::TableReader;
pub(crate) use scaling::Span;
pub(crate) use supervised::{Selection, Supervised};
