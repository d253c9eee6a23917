//! Tells an output of `compress` from any other table.

use std::path::Path;

use super::description::WEIGHT;
use super::stored::{Stored, description_paths, is_description};
use crate::data::ReadOptions;
use crate::message::Message;

/// What the description beside a table says of it.
#[derive(Debug)]
pub(crate) enum Origin {
    /// It is as `compress` or `merge` wrote it.
    Compressed {
        /// The name of the column of weights.
        weight: String,
        /// The columns that say where each point comes from, and are no data.
        source_columns: &'static [&'static str],
        /// The rows that it stands for.
        rows: u64,
        /// How to read it. Guessing could fail: a header of numbers would be taken for data.
        options: ReadOptions,
    },
    /// A description lies beside it, but is unreadable or does not match. This is the warning to
    /// give.
    Stale(Message),
    /// There is no description, or the file of that name is another program's.
    Other,
}

/// Reads `path.json`, and checks the table against the checksum there. Pipes are left unread.
pub(crate) fn origin(path: &Path) -> Origin {
    let is_file = path != Path::new("-") && path.is_file();
    if !is_file || !description_paths(path).iter().any(|beside| is_description(beside)) {
        return Origin::Other;
    }
    match Stored::read(path) {
        Ok(table) => Origin::Compressed {
            weight: WEIGHT.to_owned(),
            source_columns: table.description.source_columns(),
            rows: table.description.rows,
            options: ReadOptions::of_own_table(),
        },
        Err(cause) => Origin::Stale(
            Message::file(path) + ": not taken for a table from `compress`, because " + cause,
        ),
    }
}
