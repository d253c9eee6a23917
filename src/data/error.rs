//! Errors that name the file, the row, the column and the cause.

use std::fmt;

use crate::message::Message;

/// Why a table cannot be used. Rows are numbered like the file's lines, from 1.
#[derive(Debug, Clone, Default)]
pub(crate) struct TableError(Box<Details>);

#[derive(Debug, Clone, Default)]
struct Details {
    file: String,
    row: Option<u64>,
    column: Option<String>,
    cause: Message,
    /// Names some of the reader's flags. It is written last, because a block does not know the numbers of its rows.
    advice: Option<fn(u64) -> String>,
    kind: TableErrorKind,
}

/// The causes to which a caller has something to add.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) enum TableErrorKind {
    /// No column has this name.
    UnknownColumn(String),
    /// The table does not fit in memory.
    TooLarge,
    #[default]
    Other,
}

impl TableError {
    pub(crate) fn new(cause: impl Into<Message>) -> Self {
        Self(Box::new(Details { cause: cause.into(), ..Details::default() }))
    }

    pub(crate) fn caused_by(error: impl std::error::Error) -> Self {
        Self::new(error.to_string())
    }

    pub(super) fn of_kind(mut self, kind: TableErrorKind) -> Self {
        self.0.kind = kind;
        self
    }

    pub(crate) fn kind(&self) -> &TableErrorKind {
        &self.0.kind
    }

    pub(crate) fn in_file(mut self, file: &str) -> Self {
        self.0.file = file.to_owned();
        self
    }

    pub(crate) fn at_row(mut self, row: u64) -> Self {
        self.0.row = Some(row);
        self
    }

    pub(crate) fn in_column(mut self, column: &str) -> Self {
        self.0.column = Some(quoted(column));
        self
    }

    /// Where the row was counted from a point below this many lines.
    pub(super) fn below(mut self, lines: u64) -> Self {
        self.0.row = self.0.row.map(|row| row + lines);
        self
    }

    /// Ends the message with what `advice` makes of the row's number.
    pub(super) fn advising(mut self, advice: fn(u64) -> String) -> Self {
        self.0.advice = Some(advice);
        self
    }

    pub(super) fn followed_by(mut self, more: Message) -> Self {
        self.0.cause = self.0.cause + more;
        self
    }

    pub(crate) fn message(&self) -> Message {
        let Details { file, row, column, cause, advice, .. } = &*self.0;
        let at_row = row.map(|row| format!(", row {row}")).unwrap_or_default();
        let in_column = column.as_ref().map(|it| format!(", column {it}")).unwrap_or_default();
        let advice = advice.zip(*row).map(|(advice, row)| format!(". {}", advice(row)));
        Message::file(file)
            + at_row
            + in_column
            + ": "
            + cause.clone()
            + advice.map(Message::with_reader_flags).unwrap_or_default()
    }
}

/// Users' text for a message: in quotes, short, and with control characters spelled out.
pub(super) fn quoted(text: &str) -> String {
    let short: String = text.chars().take(60).collect();
    format!("{short:?}{}", if short.len() < text.len() { "..." } else { "" })
}

/// Users' text as the value of a flag in some advice: ready for a shell, where it is fit to be shown.
pub(super) fn typed(text: &str) -> String {
    let is_showable = text.len() <= 60 && !text.contains(char::is_control);
    match shlex::try_quote(text) {
        Ok(word) if is_showable => word.into_owned(),
        _ => "with that text".to_owned(),
    }
}

impl fmt::Display for TableError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let remedy = match self.kind() {
            TableErrorKind::TooLarge => ", or shorten the table with `ppigd compress`",
            _ => "",
        };
        write!(formatter, "{}{remedy}", self.message())
    }
}

impl std::error::Error for TableError {}

pub(super) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
