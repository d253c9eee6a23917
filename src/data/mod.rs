//! Reading tables, scaling them, and synthetic workloads.

mod error;
pub(crate) mod memory;
pub(crate) mod normal;
mod options;
mod reader;
mod rows;
mod sniff;
pub(crate) mod synthetic;
mod table;
#[cfg(test)]
mod tests;
mod text;

pub(crate) use error::{TableError, TableErrorKind};
pub(crate) use options::{ReadOptions, flag_words, word};
pub(crate) use reader::TableReader;
pub(crate) use rows::chunk::{Chunk, Label};
pub(crate) use rows::labels::Levels;
pub(crate) use sniff::columns::Use;
pub(crate) use table::scaling::Span;
pub(crate) use table::supervised::{Selection, Supervised};
