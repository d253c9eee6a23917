//! Reads the rows in blocks, on several threads, and notes those that are odd.

pub(super) mod account;
pub(super) mod blocks;
pub(super) mod chunk;
pub(super) mod labels;
pub(super) mod parser;
pub(super) mod pipeline;
mod plain;
pub(super) mod remarks;
mod strays;
mod totals;
