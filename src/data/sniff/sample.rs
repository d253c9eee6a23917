//! The first rows of a file, as one dialect splits them.

use crate::data::TableError;
use crate::data::text::clutter::{is_marked_value, is_rule};
use crate::data::text::dialect::{Delimiter, Dialect};
use crate::data::text::number::{Notation, is_number, truth};
use crate::data::text::records::{Records, filled_width};

/// The sample ends after this many rows with a value, or this many of any kind.
const ROWS_WITH_VALUES: usize = 1000;
const MOST_ROWS: usize = 20_000;

/// A row that is not empty, not a rule and not a comment that the user named.
#[derive(Debug)]
pub(crate) struct Row<'a> {
    /// Without a `#` that stands apart at the start.
    pub(crate) fields: Vec<&'a [u8]>,
    /// As the file has it.
    pub(crate) text: &'a [u8],
    pub(crate) line: u64,
    /// The bytes and lines up to its end.
    pub(crate) end: (usize, u64),
    /// Whether it starts as comments do, and the headers that NumPy and gnuplot write.
    pub(crate) marked: bool,
    /// Whether a space follows that marker, as it seldom does in data.
    pub(crate) marked_apart: bool,
    pub(crate) follows_rule: bool,
    /// The fields that are numbers, true or false.
    pub(crate) values: usize,
}

impl<'a> Row<'a> {
    fn new(
        mut fields: Vec<&'a [u8]>,
        text: &'a [u8],
        line: u64,
        records: &Records,
        dialect: &Dialect,
    ) -> Self {
        let marker = dialect.marker(text).filter(|_| !is_marked_value(fields[0]));
        match fields[0].strip_prefix(b"#").filter(|_| marker.is_some()) {
            Some([]) if dialect.delimiter == Delimiter::Spaces && fields.len() > 1 => {
                _ = fields.remove(0)
            }
            Some([b' ', name @ ..]) => fields[0] = name.trim_ascii_start(),
            _ => {}
        }
        let is_value = |field: &&&[u8]| is_number(field) || truth(field, false).is_some();
        Self {
            values: fields.iter().filter(is_value).count(),
            fields,
            text,
            line,
            end: (records.position, records.lines),
            follows_rule: false,
            marked: marker.is_some(),
            marked_apart: dialect.is_marked_apart(text),
        }
    }

    pub(crate) fn filled(&self) -> impl Iterator<Item = &'a [u8]> {
        self.fields.iter().copied().filter(|field| !field.is_empty())
    }

    /// The bytes and lines before it.
    pub(crate) fn start(&self) -> (usize, u64) {
        (self.end.0 - self.text.len(), self.line - 1)
    }

    pub(crate) fn spans_lines(&self) -> bool {
        self.end.1 > self.line
    }

    pub(crate) fn opens_with_quote(&self) -> bool {
        self.text.trim_ascii_start().starts_with(b"\"")
    }
}

#[derive(Debug)]
pub(crate) struct Sample<'a> {
    pub(crate) rows: Vec<Row<'a>>,
    /// The error that cut them short, and the bytes and lines before its row.
    pub(crate) interruption: Option<(TableError, (usize, u64))>,
}

impl<'a> Sample<'a> {
    pub(crate) fn new(bytes: &'a [u8], dialect: &Dialect, notation: &Notation) -> Self {
        let (mut records, mut rows) = (Records::new(bytes, dialect), Vec::<Row>::new());
        let (mut with_values, mut without_values, mut was_rule) = (0, 0, false);
        while with_values < ROWS_WITH_VALUES && rows.len() < MOST_ROWS {
            let (mut fields, start) = (Vec::new(), (records.position, records.lines));
            let line = match records.next(&mut fields) {
                Ok(Some(line)) => line,
                Ok(None) => break,
                Err(error) => return Self { rows, interruption: Some((error, start)) },
            };
            let text = &bytes[start.0..records.position];
            if filled_width(&fields) == 0 || dialect.is_stated_comment(text) {
                continue;
            }
            let follows_rule = std::mem::replace(&mut was_rule, is_rule(text));
            if was_rule {
                continue;
            }
            let row = Row { follows_rule, ..Row::new(fields, text, line, &records, dialect) };
            // Of a long run of rows whose values are all missing, the first few say enough.
            let gaps = |row: &Row| -> Vec<bool> {
                row.fields.iter().map(|field| notation.is_missing_text(field)).collect()
            };
            let is_like = |last: &Row| last.values == 0 && gaps(last) == gaps(&row);
            let repeats =
                row.values == 0 && gaps(&row).contains(&true) && rows.last().is_some_and(is_like);
            without_values = if repeats { without_values + 1 } else { 0 };
            with_values += usize::from(row.values > 0 && !row.marked_apart);
            rows.extend((without_values < 100).then_some(row));
        }
        Self { rows, interruption: None }
    }
}
