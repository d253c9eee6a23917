//! Tables that are to be merged.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;

use crate::compress::stored::Stored;
use crate::data::{Label, Levels, TableError};

pub(super) struct Part<'a> {
    pub(super) path: &'a Path,
    pub(super) table: Stored,
}

pub(super) fn error_in(path: &Path, cause: impl ToString) -> TableError {
    TableError::new(cause.to_string()).in_file(&path.display().to_string())
}

/// Removes the apostrophe that keeps spreadsheets from reading a label as a formula. The label `-1`
/// is written as `'-1` in a column that also has words, and as `-1` in a column of numbers.
pub(super) fn unescaped(field: &str) -> &str {
    field.strip_prefix('\'').filter(|rest| rest.starts_with(['+', '-'])).unwrap_or(field)
}

/// Numbers distinct texts in order of first appearance, and keeps the first spelling of each.
#[derive(Default, Clone)]
pub(super) struct Interner {
    pub(super) texts: Vec<String>,
    places: HashMap<String, usize>,
}

impl Interner {
    pub(super) fn place(&mut self, text: &str) -> usize {
        let place = *self.places.entry(unescaped(text).to_owned()).or_insert(self.texts.len());
        self.texts.extend((place == self.texts.len()).then(|| text.to_owned()));
        place
    }
}

/// A warning if two labels are the same number, as where one part has `1` and another `1.0`.
pub(super) fn twin_note<'a>(texts: impl Iterator<Item = &'a str>, column: &str) -> Option<String> {
    let label = |text: &str| Label { text: text.to_owned(), number: text.parse().ok() };
    let labels: Vec<_> = texts.collect::<BTreeSet<_>>().into_iter().map(label).collect();
    Levels::twin_note(&labels, column)
}
