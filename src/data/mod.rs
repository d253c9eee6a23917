//! Reading tables, scaling them, and synthetic workloads.

mod account;
mod blocks;
mod chunk;
mod classes;
mod clutter;
mod columns;
mod dialect;
mod error;
mod header;
mod held;
mod labels;
mod layout;
mod mark;
pub(crate) mod memory;
mod names;
pub(crate) mod normal;
mod number;
mod options;
mod parser;
mod pipeline;
mod plain;
mod reader;
mod reading;
mod records;
mod remarks;
mod sample;
mod scaling;
mod shape;
mod sniff;
mod strays;
mod supervised;
pub(crate) mod synthetic;
mod tally;
#[cfg(test)]
mod tests;
mod totals;

pub(crate) use chunk::{Chunk, Label};
pub(crate) use columns::Use;
pub(crate) use error::TableError;
pub(crate) use held::COMPRESS_IT;
pub(crate) use labels::Levels;
pub(crate) use options::{ReadOptions, flag_words, word};
pub(crate) use reader::TableReader;
pub(crate) use scaling::Span;
pub(crate) use supervised::{Selection, Supervised};
