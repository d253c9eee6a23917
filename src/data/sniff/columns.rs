//! A table's columns: their names, what they hold, and finding them.

use std::collections::HashMap;

use super::tally::Tally;
use crate::data::error::quoted;
use crate::data::{TableError, TableErrorKind};
use crate::message::Message;

/// How a column is read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Use {
    Number,
    /// Labels, as they were typed.
    Category,
}

#[derive(Debug, Clone)]
pub(crate) struct Column {
    /// The name as the header has it.
    written: String,
    /// Unique in its table: the header's, the position, or both.
    pub(crate) name: String,
    /// What the first rows hold in this column.
    pub(crate) tally: Tally,
    /// Whether it holds the like of `123.456.789`, and nothing shows those to be numbers.
    pub(crate) may_be_identifiers: bool,
}

impl Column {
    /// A column for each name. An empty name becomes the position, and a repeated one gets it added: `a (2)`.
    pub(super) fn named(names: Vec<String>) -> Vec<Self> {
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
            Self { written, name, tally: Tally::default(), may_be_identifiers: false }
        };
        (1..).zip(names).map(column).collect()
    }

    /// The share of the first rows that have something in it.
    pub(crate) fn density(&self) -> f64 {
        self.tally.filled() as f64 / self.tally.rows.max(1) as f64
    }

    /// Whether it holds mostly numbers, and is full enough to use: over 1% of its rows have a value, or
    /// it is at least half as full as a column of this `density`.
    pub(crate) fn is_useful_beside(&self, density: f64) -> bool {
        let is_filled = self.tally.values() > self.tally.rows / 100;
        self.tally.is_numbers() && (is_filled || density > 0.0 && 2.0 * self.density() >= density)
    }

    /// An unnamed, empty column, as trailing separators make.
    pub(crate) fn is_blank(&self) -> bool {
        self.written.is_empty() && self.tally.filled() == 0
    }

    pub(crate) fn is_named(&self) -> bool {
        !self.written.is_empty()
    }
}

/// The columns with exactly this name. Failing that it ignores letter case, and then also a leading `#`
/// and Markdown's emphasis.
pub(crate) fn called(columns: &[Column], wanted: &str) -> Vec<usize> {
    let bare =
        |name: &str| name.trim_matches(['*', '`']).trim_start_matches(['#', ' ']).to_lowercase();
    let tests: [&dyn Fn(&Column) -> bool; 3] = [
        &|column| column.name == wanted,
        &|column| column.is_named() && column.written.to_lowercase() == wanted.to_lowercase(),
        &|column| !bare(wanted).is_empty() && bare(&column.written) == bare(wanted),
    ];
    let mut passing =
        tests.iter().map(|test| (0..columns.len()).filter(|&i| test(&columns[i])).collect());
    passing.find(|found: &Vec<usize>| !found.is_empty()).unwrap_or_default()
}

/// The column that is [`called`] this, or at this position from 1.
pub(crate) fn find(columns: &[Column], wanted: &str) -> Result<usize, TableError> {
    let wanted = wanted.trim();
    let found = called(columns, wanted);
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
            let advice = match columns.iter().any(Column::is_named) {
                true => Message::default(),
                false => Message::with_reader_flags(
                    ". No header was found: if the first row is one, pass --header yes",
                ),
            };
            let cause = format!(
                "there is no column {}; the {} columns are {}{more}",
                quoted(wanted),
                columns.len(),
                names.join(", ")
            );
            Err(TableError::new(Message::from(cause) + advice)
                .of_kind(TableErrorKind::UnknownColumn(wanted.to_owned())))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::text::number::Notation;

    #[test]
    fn a_nearly_empty_column_is_useful_only_beside_one_as_empty() {
        let mut column = Column::named(vec![String::new()]).remove(0);
        for field in ["3", "4"].into_iter().chain(["NA"; 254]) {
            column.tally.add(field.as_bytes(), &Notation::new(None, &[]), false);
        }
        assert_eq!(column.density(), 1.0 / 128.0);
        let useful = [0.0, 1.0 / 64.0, 1.0 / 63.0].map(|density| column.is_useful_beside(density));
        assert_eq!(useful, [false, true, false]);
    }
}
