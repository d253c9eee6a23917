//! Lines that cannot be read as rows: tells clutter and footers from damaged rows, and words the error for those.

use super::remarks::Remark;
use crate::data::TableError;
use crate::data::error::{counted, quoted, typed};
use crate::data::sniff::schema::Schema;
use crate::data::text::clutter::{has_rare_marker, is_marked_value, is_rule, is_summary, is_total};
use crate::data::text::dialect::{Delimiter, Quotes};
use crate::data::text::number::{Hint, Mark, Value, hint, is_number, is_placeholder};
use crate::data::text::records::{Records, field_text, filled_width};
use crate::message::Message;

/// Why a line is not a row.
#[derive(Debug, Clone, Copy)]
pub(super) enum Fault {
    Width,
    /// The field in this column is not a finite number.
    Value(usize),
}

/// A line, or several that quotes join.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub(super) schema: &'a Schema,
    pub(super) text: &'a [u8],
    pub(super) fields: &'a [&'a [u8]],
}

impl Line<'_> {
    fn is_numeric(&self, column: usize) -> bool {
        self.schema.columns.get(column).is_some_and(|column| column.tally.is_numbers())
    }

    /// How many columns of numbers hold a number in this line, and how many hold text.
    fn census(&self) -> (usize, usize) {
        let fields = self.fields.iter().enumerate().filter(|&(column, _)| self.is_numeric(column));
        fields.fold((0, 0), |(numbers, texts), (column, field)| {
            let is_value = is_number(field) || self.schema.truth(column, field).is_some();
            let is_text = !is_value && !self.schema.notation.is_missing_text(field);
            (numbers + usize::from(is_value), texts + usize::from(is_text))
        })
    }

    /// Whether it starts like a comment, and not with a value that only looks so.
    pub(super) fn is_marked(&self) -> bool {
        let is_value =
            |first: &[u8]| is_marked_value(first) || self.schema.notation.is_missing_text(first);
        self.schema.dialect.marker(self.text).is_some()
            && !(self.schema.fits(self.fields) && is_value(self.fields[0]))
    }

    /// A comment or a repeated header, which is left out even if it parses as a row.
    pub(super) fn certain_clutter(&self) -> Option<Remark> {
        if self.schema.dialect.is_stated_comment(self.text)
            || self.is_marked() && self.is_numeric(0)
        {
            Some(Remark::Comment)
        } else {
            let header = self.schema.header.as_ref();
            header
                .filter(|header| header.is_repeated_by(self.fields))
                .map(|_| Remark::RepeatedHeader)
        }
    }

    /// For a line that does not parse: the kind of clutter that it is, if it may be left out anywhere in the table.
    pub(super) fn clutter(&self) -> Option<Remark> {
        let (fits, dialect) = (self.schema.fits(self.fields), &self.schema.dialect);
        let (column, label) =
            self.fields.iter().enumerate().find(|(_, field)| !field.is_empty())?;
        let is_rare_comment =
            dialect.usual_comments && !fits && column == 0 && has_rare_marker(label);
        // Where every row starts like a comment, only a space after the marker tells one.
        let is_comment = self.is_marked()
            && (!self.schema.rows_are_marked || dialect.is_marked_apart(self.text));
        if is_rule(self.text) {
            Some(Remark::Rule)
        } else if is_comment || is_rare_comment {
            Some(Remark::Comment)
        } else if self.is_numeric(column) && is_summary(label) && fits || !fits && is_total(label) {
            Some(Remark::Summary)
        } else {
            self.certain_clutter()
        }
    }

    /// Whether it may be a part of a footer, rather than a damaged row or one with another delimiter.
    /// `follows_gap` says that an empty line, a rule or more of the footer stands above it.
    pub(super) fn is_prose(&self, follows_gap: bool) -> bool {
        let text = crate::input::text(self.text);
        let numeric =
            (0..self.schema.columns.len()).filter(|&column| self.is_numeric(column)).count();
        // Like `z;5;6` in a table with commas.
        let splits_at = |delimiter: Delimiter| {
            let parts = || text.trim().split(delimiter.character()).filter(|part| !part.is_empty());
            let numbers = parts().filter(|part| is_number(part.trim().as_bytes())).count();
            delimiter != self.schema.dialect.delimiter
                && parts().count() == self.schema.columns.len()
                && numbers >= numeric.max(2)
        };
        let ((numbers, texts), filled) = (self.census(), filled_width(self.fields));
        let surplus = self
            .fields
            .iter()
            .skip(self.schema.columns.len())
            .filter(|field| !is_number(field))
            .count();
        let first = field_text(self.fields[0]);
        // Like `Source: a survey`, but not `10:30`.
        let is_captioned = first
            .split_once(':')
            .is_some_and(|(caption, _)| caption.ends_with(char::is_alphabetic));
        let is_count = ["count", "rows", "records", "n"].contains(&first.to_lowercase().as_str());
        // Whether its place or its first field sets it apart from the rows.
        let is_announced = !is_number(self.fields[0])
            && (follows_gap
                || is_captioned
                || is_count
                || first.contains(' ') && self.is_numeric(0));
        let is_prose = match self.schema.dialect.delimiter {
            // Spaces cut a sentence into fields, so count its words against its numbers.
            Delimiter::Spaces => {
                texts + surplus > numbers || is_announced && filled != self.schema.least_fields
            }
            // A line of another width needs one sign of prose, and one as wide as the table needs two.
            _ if filled == 1 || filled != self.schema.least_fields => numbers == 0 || is_announced,
            _ => numbers == 0 && is_announced || is_captioned && self.is_numeric(0),
        };
        is_prose && text.contains(char::is_alphabetic) && !Delimiter::usual().any(splits_at)
    }

    /// Whether its quotes join lines of which two or more would be rows by themselves.
    pub(super) fn joins_rows(&self) -> bool {
        let dialect = self.schema.dialect.with_quotes(Quotes::Line);
        let (mut records, mut fields, mut rows) =
            (Records::new(self.text, &dialect), Vec::new(), 0);
        while rows < 2
            && let Ok(Some(_)) = records.next(&mut fields)
        {
            let census = || Line { fields: &fields, ..*self }.census();
            rows += usize::from(self.schema.fits(&fields) && census().1 == 0);
        }
        rows == 2
    }

    /// Each of these names a flag.
    fn bad_value(&self, column: usize) -> String {
        let (field, notation) = (self.fields[column], &self.schema.notation);
        let text = field_text(field);
        let (shown, as_missing) =
            (quoted(&text), format!("if it marks a missing value, pass --na {}", typed(&text)));
        let mark = notation.mark.unwrap_or(Mark::Point);
        match (notation.value(field), hint(field)) {
            (Value::Number(_), _) => format!("{shown} is not finite ({as_missing})"),
            (_, Hint::NotANumber)
                if self.schema.columns[column].tally.is_text() && !is_placeholder(field) =>
            {
                format!("{shown} is not a number, and the column holds mostly text ({as_missing})")
            }
            (_, Hint::NotANumber) if text.contains(char::is_numeric) && !is_placeholder(field) => {
                format!(
                    "{shown} is not a number: write it plainly, like -1234{}5 ({as_missing})",
                    mark.character()
                )
            }
            (_, Hint::NotANumber) => format!("{shown} is not a number ({as_missing})"),
            (_, Hint::Perhaps(other)) => format!(
                "{shown} does not have the decimal mark of the other numbers (if its {} separates thousands, pass --decimal {})",
                other.name(),
                mark.name()
            ),
            _ if notation.stated => {
                format!("{shown} does not have the mark of --decimal {}", mark.name())
            }
            _ => format!(
                "{shown} does not have the decimal mark of the other numbers, and no --decimal fits both: give them one mark"
            ),
        }
    }

    /// The error for this line, which is number `line` and ends on line `last`.
    pub(super) fn error(&self, fault: Fault, (line, last): (u64, u64)) -> TableError {
        let (width, filled) = (self.schema.columns.len(), filled_width(self.fields));
        let error = match fault {
            Fault::Value(column) => {
                TableError::new(Message::with_reader_flags(self.bad_value(column)))
                    .in_column(&self.schema.columns[column].name)
            }
            Fault::Width => {
                let found = counted(
                    if filled > width { filled } else { self.fields.len() } as u64,
                    "field",
                );
                let columns = counted(width as u64, "column");
                TableError::new(format!("{found} where the table has {columns}"))
            }
        };
        let unquoted = self.schema.dialect.with_quotes(Quotes::None);
        let mut fields = Vec::new();
        let fits_unquoted = Records::new(self.text, &unquoted).next(&mut fields).is_ok()
            && self.schema.fits(&fields);
        let is_names = self.census().0 == 0
            && self.fields[..filled].iter().filter(|field| !is_placeholder(field)).count() > 1;
        let error = error.at_row(line);
        let advice: fn(u64) -> String = match fault {
            _ if last > line => |_| {
                "A quote joins this line to the next: if it is an ordinary character, pass --quotes line".to_owned()
            },
            Fault::Width if fits_unquoted => {
                |_| "If its quotes are ordinary characters, pass --quotes none".to_owned()
            }
            _ if is_names && self.schema.fits(self.fields) => |row| {
                // The first row is read as data only under `--header no`.
                let flag = if row == 1 {
                    "--header yes".to_owned()
                } else {
                    format!("--skip {}", row - 1)
                };
                format!(
                    "If the table starts here, with this header, pass {flag}. To leave the row out, pass --drop {row}"
                )
            },
            Fault::Width => |row| format!("To leave the row out, pass --drop {row}"),
            Fault::Value(_) => return error,
        };
        error.advising(advice)
    }
}

#[cfg(test)]
mod tests;
