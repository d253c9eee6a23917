//! Errors that name the file, the row, the column and the cause.

use std::fmt;

/// Why a table cannot be used. Rows are numbered like the file's lines, from 1.
#[derive(Debug, Clone, Default)]
pub(crate) struct TableError {
    file: String,
    pub(super) row: Option<u64>,
    column: Option<String>,
    cause: String,
}

impl TableError {
    pub(crate) fn new(cause: impl ToString) -> Self {
        Self { cause: cause.to_string(), ..Self::default() }
    }

    pub(crate) fn in_file(self, file: &str) -> Self {
        Self { file: file.to_owned(), ..self }
    }

    pub(crate) fn at_row(self, row: u64) -> Self {
        Self { row: Some(row), ..self }
    }

    pub(crate) fn in_column(self, column: &str) -> Self {
        Self { column: Some(quoted(column)), ..self }
    }
}

/// Users' text for a message: in quotes, short, and with control characters spelled out.
pub(super) fn quoted(text: &str) -> String {
    let short: String = text.chars().take(60).collect();
    format!("{short:?}{}", if short.len() < text.len() { "..." } else { "" })
}

impl fmt::Display for TableError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}", self.file)?;
        self.row.iter().try_for_each(|row| write!(formatter, ", row {row}"))?;
        self.column.iter().try_for_each(|column| write!(formatter, ", column {column}"))?;
        write!(formatter, ": {}", self.cause)
    }
}

impl std::error::Error for TableError {}

pub(super) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
