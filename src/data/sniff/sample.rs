//! The first rows of a file, as one dialect splits them.

use crate::data::TableError;
use crate::data::text::clutter::{is_marked_value, is_rule};
use crate::data::text::dialect::{Delimiter, Dialect};
use crate::data::text::number::{Notation, is_number, truth};
use crate::data::text::records::{Records, filled_width};

/// The sample ends after this many rows with a value, or this many of any kind.
const ROWS_WITH_VALUES: usize = 1000;
const MOST_ROWS: usize = 20_000;

/// The most rows in a run without values and with the same gaps. More would show nothing new.
const MOST_REPEATS: usize = 100;

/// A place in the sample, by what lies before it.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Offset {
    pub(crate) bytes: usize,
    pub(crate) lines: u64,
}

impl Offset {
    fn of(records: &Records) -> Self {
        Self { bytes: records.position, lines: records.lines }
    }
}

/// A row that is not empty, not a rule and not a comment that the user named.
#[derive(Debug)]
pub(super) struct Row<'a> {
    /// Without a `#` that stands apart at the start.
    pub(super) fields: Vec<&'a [u8]>,
    /// As the file has it.
    pub(super) text: &'a [u8],
    pub(super) line: u64,
    pub(super) end: Offset,
    /// Whether it starts with a comment marker like `#`. The headers of NumPy and gnuplot do too.
    pub(super) marked: bool,
    /// Whether a space follows that marker, as it seldom does in data.
    pub(super) marked_apart: bool,
    /// Whether a line like `-----` stands right above it.
    pub(super) follows_rule: bool,
    /// How many fields are numbers, true or false.
    pub(super) values: usize,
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
            end: Offset::of(records),
            follows_rule: false,
            marked: marker.is_some(),
            marked_apart: dialect.is_marked_apart(text),
        }
    }

    pub(super) fn filled(&self) -> impl Iterator<Item = &'a [u8]> {
        self.fields.iter().copied().filter(|field| !field.is_empty())
    }

    pub(super) fn start(&self) -> Offset {
        Offset { bytes: self.end.bytes - self.text.len(), lines: self.line - 1 }
    }

    pub(super) fn spans_lines(&self) -> bool {
        self.end.lines > self.line
    }

    pub(super) fn opens_with_quote(&self) -> bool {
        self.text.trim_ascii_start().starts_with(b"\"")
    }

    /// Whether neither row has a value, and both have gaps in the same places, like `x,NA` and `y,NA`.
    fn repeats_gaps_of(&self, other: &Self, notation: &Notation) -> bool {
        let gaps = |row: &Self| -> Vec<bool> {
            row.fields.iter().map(|field| notation.is_missing_text(field)).collect()
        };
        let lack_values = self.values == 0 && other.values == 0;
        lack_values && gaps(self).contains(&true) && gaps(self) == gaps(other)
    }
}

#[derive(Debug)]
pub(super) struct Sample<'a> {
    pub(super) rows: Vec<Row<'a>>,
    /// The error that cut the rows short, and the start of its row.
    pub(super) interruption: Option<(TableError, Offset)>,
}

impl<'a> Sample<'a> {
    pub(super) fn new(bytes: &'a [u8], dialect: &Dialect, notation: &Notation) -> Self {
        let (mut records, mut rows) = (Records::new(bytes, dialect), Vec::<Row>::new());
        let (mut with_values, mut repeats, mut was_rule) = (0, 0, false);
        while with_values < ROWS_WITH_VALUES && rows.len() < MOST_ROWS {
            let (mut fields, start) = (Vec::new(), Offset::of(&records));
            let line = match records.next(&mut fields) {
                Ok(Some(line)) => line,
                Ok(None) => break,
                Err(error) => return Self { rows, interruption: Some((error, start)) },
            };
            let text = &bytes[start.bytes..records.position];
            if filled_width(&fields) == 0 || dialect.is_stated_comment(text) {
                continue;
            }
            let follows_rule = std::mem::replace(&mut was_rule, is_rule(text));
            if was_rule {
                continue;
            }
            let row = Row { follows_rule, ..Row::new(fields, text, line, &records, dialect) };
            let is_repeat = rows.last().is_some_and(|last| row.repeats_gaps_of(last, notation));
            repeats = if is_repeat { repeats + 1 } else { 0 };
            with_values += usize::from(row.values > 0 && !row.marked_apart);
            rows.extend((repeats < MOST_REPEATS).then_some(row));
        }
        Self { rows, interruption: None }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::tests::corpus::Table;

    fn rows(table: &Table) -> Vec<Row<'_>> {
        let start = table.start();
        let dialect = Dialect::new(Delimiter::COMMA, &start.options.comment, start.bytes);
        Sample::new(start.bytes, &dialect, start.notation).rows
    }

    #[test]
    fn empty_lines_rules_and_stated_comments_are_no_rows() {
        let table = Table::new("--comment ! :: a,b\n\n---\n1,true\n! note\n#2,x\n# 3,4");
        let rows = rows(&table);
        let facts: Vec<_> =
            rows.iter().map(|row| (row.line, row.values, row.follows_rule)).collect();
        assert_eq!(facts, [(1, 0, false), (4, 2, true), (6, 0, false), (7, 2, false)]);
        assert_eq!(rows[1].start(), Offset { bytes: 9, lines: 3 });
        assert_eq!(rows[1].end, Offset { bytes: 16, lines: 4 });
        assert!(!rows[1].marked && rows[2].marked && !rows[2].marked_apart && rows[3].marked_apart);
    }

    #[test]
    fn a_sample_stops_when_it_has_seen_enough() {
        let count = |text: &str| rows(&Table::new(text)).len();
        assert_eq!(count("a\n# 3\n«1003:7\n»"), 2 + ROWS_WITH_VALUES);
        assert_eq!(count("«20003:x\n»"), MOST_ROWS);
        assert_eq!(count("«103:x,NA\n»NA,x\n3,NA\n«103:x,NA\n»"), 2 + 2 * MOST_REPEATS);
    }
}
