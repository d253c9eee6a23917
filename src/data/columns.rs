//! A table's columns: their names, what they hold, and finding them.

use std::collections::HashMap;

use super::TableError;
use super::error::quoted;
use super::number::{Hint, Notation, hint};
use super::records::Records;

/// How a column is read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Use {
    Number,
    /// Numbers or, where the column mostly holds text, labels.
    Category,
}

#[derive(Debug, Clone)]
pub(crate) struct Column {
    /// As the header has it.
    written: String,
    /// Unique in its table: the header's, the position, or both.
    pub(crate) name: String,
    numbers: usize,
    texts: usize,
    /// The rows that were looked at.
    rows: usize,
}

impl Column {
    /// Whether the first rows hold no more text than numbers, and are not nearly all empty.
    pub(crate) fn is_numeric(&self) -> bool {
        self.numbers > self.rows / 100 && self.numbers >= self.texts
    }

    pub(super) fn is_text(&self) -> bool {
        self.texts > self.numbers
    }

    /// An unnamed, empty column, as trailing separators make.
    pub(super) fn is_blank(&self) -> bool {
        self.written.is_empty() && self.numbers + self.texts == 0
    }

    pub(super) fn is_named(&self) -> bool {
        !self.written.is_empty()
    }
}

/// Names the columns, and tallies what the first rows hold.
pub(super) fn survey(
    names: Vec<String>,
    mut records: Records<'_>,
    notation: &Notation,
) -> Vec<Column> {
    let mut uses = HashMap::<String, usize>::new();
    let bare = |position: usize, written: &String| {
        if written.is_empty() { position.to_string() } else { written.clone() }
    };
    (1..)
        .zip(&names)
        .for_each(|(position, written)| *uses.entry(bare(position, written)).or_default() += 1);
    let column = |(position, written): (usize, String)| {
        let mut name = bare(position, &written);
        if uses[&name] > 1 {
            while uses.contains_key(&name) {
                name = format!("{name} ({position})");
            }
        }
        Column { written, name, numbers: 0, texts: 0, rows: 0 }
    };
    let mut columns: Vec<Column> = (1..).zip(names).map(column).collect();
    let mut fields = Vec::new();
    while let Ok(Some(_)) = records.next(&mut fields) {
        // A column that has shown enough of itself is not looked at again.
        for (column, field) in columns
            .iter_mut()
            .zip(&fields)
            .filter(|(column, _)| column.numbers + column.texts < 1000)
        {
            column.rows += 1;
            if hint(field) != Hint::NotANumber {
                column.numbers += 1;
            } else if !notation.is_missing_text(field) {
                column.texts += 1;
            }
        }
    }
    columns
}

/// The column with this name, with it in another letter case, or at this position from 1.
pub(super) fn find(columns: &[Column], wanted: &str) -> Result<usize, TableError> {
    let (wanted, lower) = (wanted.trim(), wanted.trim().to_lowercase());
    let matching = |test: &dyn Fn(&Column) -> bool| {
        (0..columns.len()).filter(|&i| test(&columns[i])).collect::<Vec<_>>()
    };
    let mut found = matching(&|column| column.name == wanted);
    if found.is_empty() {
        found = matching(&|column| column.is_named() && column.written.to_lowercase() == lower);
    }
    let position =
        wanted.parse::<usize>().ok().filter(|position| (1..=columns.len()).contains(position));
    match (&found[..], position) {
        ([only], _) => Ok(*only),
        ([], Some(position)) => Ok(position - 1),
        ([first, second, ..], _) => Err(TableError::new(format!(
            "columns {} and {} are both called {}: give a position",
            first + 1,
            second + 1,
            quoted(wanted)
        ))),
        ([], None) => {
            let names: Vec<String> =
                columns.iter().take(30).map(|column| quoted(&column.name)).collect();
            let more = if columns.len() > names.len() { ", ..." } else { "" };
            Err(TableError::new(format!(
                "there is no column {}; the {} columns are {}{more}",
                quoted(wanted),
                columns.len(),
                names.join(", ")
            )))
        }
    }
}
