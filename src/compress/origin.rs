//! Tells an output of `compress` from any other table.

use std::path::Path;

use super::stored::{Compressed, FORMAT, WEIGHT, description_path};
use crate::data::ReadOptions;
use crate::input::read_small_text;

/// What the description beside a table says of it.
#[derive(Debug)]
pub(crate) enum Origin {
    /// It is as `compress` or `merge` wrote it.
    Compressed {
        /// The name of the column of weights.
        weight: String,
        /// The rows that it stands for.
        rows: u64,
        /// How to read it: its names may be numbers, for one.
        options: ReadOptions,
    },
    /// A description lies beside it, but does not vouch for it. This is the warning to give.
    Stale(String),
    /// There is no description, or the file of that name is another program's.
    Other,
}

/// Looks at `path.json`, and holds the table to the checksum there. Pipes are left unread.
pub(crate) fn origin(path: &Path) -> Origin {
    let beside = description_path(path);
    let is_ours = |text: String| {
        serde_json::from_str::<serde_json::Value>(&text).is_ok_and(|json| json["format"] == FORMAT)
    };
    let are_files = path != Path::new("-") && path.is_file() && beside.is_file();
    if !are_files || !read_small_text(&beside).is_ok_and(is_ours) {
        return Origin::Other;
    }
    match Compressed::read(path) {
        Ok(table) => Origin::Compressed {
            weight: WEIGHT.to_owned(),
            rows: table.description.rows,
            options: ReadOptions::of_own_table(),
        },
        Err(cause) => Origin::Stale(format!(
            "{}: not taken for a table from `compress`, because {cause}",
            path.display()
        )),
    }
}
