//! All that is settled about a table before its rows are read.

use super::columns::Column;
use super::delimiter::sniff;
use super::header::{Head, Search};
use super::names::names;
use super::reading::{Reading, Start};
use super::sample::{Row, Sample};
use super::tally::{ENOUGH, Tally};
use crate::data::TableError;
use crate::data::error::counted;
use crate::data::text::clutter::{is_rule, is_summary, may_be_total_or_mean};
use crate::data::text::dialect::{Delimiter, Dialect};
use crate::data::text::number::{Hint, Mark, Notation, hint, is_number, truth};
use crate::data::text::records::{Records, field_text, filled_width, line_breaks};

#[derive(Debug)]
pub(crate) struct Header {
    /// In the file.
    pub(crate) line: u64,
    pub(crate) text: Vec<u8>,
    fields: Vec<String>,
}

impl Header {
    /// Whether these fields say the same. A header of nothing but numbers may equal a row of data.
    pub(crate) fn is_repeated_by(&self, fields: &[&[u8]]) -> bool {
        let texts = fields[..filled_width(fields)].iter().map(|field| field_text(field));
        texts.eq(self.fields.iter().map(String::as_str))
            && !self.fields.iter().all(|name| is_number(name.as_bytes()))
    }
}

#[derive(Debug)]
pub(crate) struct Schema {
    pub(crate) dialect: Dialect,
    pub(crate) notation: Notation,
    pub(crate) header: Option<Header>,
    pub(crate) columns: Vec<Column>,
    /// The fields that a row must have, and those that it may fill.
    pub(crate) least_fields: usize,
    most_fields: usize,
    /// The columns that may hold numbers. Any others hold notes.
    pub(crate) filled_columns: usize,
    /// Whether all rows start like comments, as colours do.
    pub(crate) rows_are_marked: bool,
    /// The bytes and the lines before the first row of data, from the start of the sample.
    pub(crate) start: (usize, u64),
    pub(crate) notes: Vec<String>,
}

/// The error for text that starts as JSON or HTML does.
fn markup(bytes: &[u8]) -> Option<TableError> {
    let kind = match bytes.trim_ascii_start() {
        [b'<', b'?' | b'!' | b'a'..=b'z' | b'A'..=b'Z', ..] => "HTML or XML",
        [b'{', b'"' | b' ' | b'\n' | b'\r', ..] | [b'[', b'{' | b'[' | b'\n' | b'\r', ..] => "JSON",
        _ => return None,
    };
    Some(TableError::new(format!("this is {kind}: export the table as CSV")))
}

fn no_table(sample: Sample, is_whole_file: bool) -> TableError {
    match sample.interruption {
        Some((error, _)) => error,
        None if sample.rows.is_empty() => TableError::new("there are no rows"),
        None => {
            let place = if is_whole_file { "" } else { " at the start" };
            TableError::new(format!("found no rows of numbers{place} (see --delimiter and --skip)"))
        }
    }
}

/// Refuses what may as well be one column with decimal commas as two under a title.
fn check_pairs(reading: &Reading, head: &Head, first: usize) -> Result<(), TableError> {
    let rows = &reading.sample.rows;
    let is_whole_pair =
        |row: &Row| row.fields.len() <= 2 && row.filled().all(|field| hint(field) == Hint::Either);
    let is_titled = head.header.is_none()
        && rows[..head.titles]
            .last()
            .is_some_and(|title| title.fields.len() == 1 && !title.marked_apart);
    if reading.dialect.delimiter == Delimiter::COMMA
        && is_titled
        && rows[first..].iter().all(is_whole_pair)
    {
        let advice = "this may be one column with decimal commas (--delimiter semicolon) or two columns under a title (--delimiter comma)";
        return Err(TableError::new(advice).at_row(rows[first].line));
    }
    Ok(())
}

/// Why no schema was found.
pub(crate) enum Unsettled {
    /// More of the file may hold some.
    NoValues(TableError),
    Refused(TableError),
}

impl Schema {
    /// Errors count rows from the start of the sample. The columns are yet to be surveyed.
    pub(crate) fn of(start: Start) -> Result<Self, Unsettled> {
        if let Some(zero) = memchr::memchr(0, start.bytes) {
            let error = TableError::new(
                "it holds a zero byte, so this is not text: save it as CSV, or unpack it first",
            );
            return Err(Unsettled::Refused(error.at_row(1 + line_breaks(&start.bytes[..zero]))));
        }
        let (reading, options) = (sniff(start), start.options);
        // A table may have a line of JSON above it.
        let ends_like_markup = matches!(start.bytes.trim_ascii_end(), [.., b']' | b'}' | b'>']);
        let is_no_table =
            reading.first.is_none() || ends_like_markup && options.delimiter.is_none();
        if let Some(error) = markup(start.bytes).filter(|_| is_no_table) {
            return Err(Unsettled::Refused(error));
        }
        let Some(first) = reading.first else {
            return Err(Unsettled::NoValues(no_table(reading.sample, start.is_whole_file)));
        };
        let head =
            Search { reading: &reading, options, first }.head().map_err(Unsettled::Refused)?;
        if options.delimiter.is_none() {
            check_pairs(&reading, &head, first).map_err(Unsettled::Refused)?;
        }
        let (rows, layout) = (&reading.sample.rows, &reading.layout);
        let header = head.header.map(|header| &rows[header]);
        let written =
            header.map_or_else(Vec::new, |header| names(header, reading.dialect.delimiter));
        let mut names: Vec<String> =
            head.row_names.then(String::new).into_iter().chain(written.clone()).collect();
        let named = names.len().max(layout.width);
        let least_fields = if layout.most_fields > layout.fields { layout.width } else { named };
        // A last column may be filled only at the top. Under a header, it needs a name to hold numbers.
        let is_column =
            |field: &&[u8]| !field.is_empty() && (header.is_none() || !is_number(field));
        let filled = reading
            .data()
            .filter_map(|row| row.fields.iter().rposition(is_column))
            .max()
            .map_or(0, |last| last + 1);
        names.resize(named.max(filled), String::new());
        let titles = (head.titles > 0)
            .then(|| format!("ignored {} above the table", counted(head.titles as u64, "line")));
        Ok(Self {
            notation: start.notation.clone(),
            header: header.map(|header| Header {
                line: header.line + options.skip.unwrap_or(0),
                text: header.text.to_vec(),
                fields: written,
            }),
            least_fields,
            filled_columns: if header.is_none() && layout.most_fields == layout.fields {
                names.len()
            } else {
                least_fields
            },
            most_fields: layout.most_fields.max(names.len()),
            columns: Column::named(names),
            rows_are_marked: reading.data().all(|row| row.marked),
            start: match header {
                Some(header) => header.end,
                None if head.titles == 0 => (0, 0),
                None => rows[head.titles].start(),
            },
            notes: titles.into_iter().chain(reading.notes.clone()).chain(head.notes).collect(),
            dialect: reading.dialect.clone(),
        })
    }

    /// Whether a row of these fields is as wide as the table. Where trailing separators leave room, a
    /// note may follow its last column, but a number there more likely means that the row has slipped.
    #[inline]
    pub(crate) fn fits(&self, fields: &[&[u8]]) -> bool {
        if fields.len() <= self.least_fields {
            return fields.len() == self.least_fields;
        }
        let is_spare = |field: &&[u8]| {
            field.is_empty() || fields.len() <= self.most_fields && !is_number(field)
        };
        fields.iter().skip(self.filled_columns).all(is_spare)
    }

    /// True or false as a number, in a column of those.
    pub(crate) fn truth(&self, column: usize, field: &[u8]) -> Option<f64> {
        let tally = &self.columns[column].tally;
        truth(field, self.dialect.delimiter.is_bar())
            .filter(|_| tally.is_boolean() || tally.filled() == 0)
    }

    /// Tallies what the columns hold in these rows.
    pub(crate) fn survey(&mut self, rows: &[u8]) {
        let mut tallies = vec![Tally::default(); self.columns.len()];
        let (mut records, mut fields) = (Records::new(rows, &self.dialect), Vec::new());
        let is_open = |tally: &Tally| tally.filled() < ENOUGH;
        let mut start = 0;
        while tallies.iter().any(is_open)
            && let Ok(Some(_)) = records.next(&mut fields)
        {
            let text = &rows[std::mem::replace(&mut start, records.position)..records.position];
            let is_marked = self.dialect.marker(text).is_some() && !self.rows_are_marked;
            let is_prose = fields.len() > 1 && filled_width(&fields) == 1 && !is_number(fields[0]);
            if !self.fits(&fields)
                || is_marked
                || is_prose
                || is_rule(text)
                || self.dialect.is_stated_comment(text)
            {
                continue;
            }
            // These would put words into columns of numbers.
            let is_total = |field: &&[u8]| may_be_total_or_mean(field) && is_summary(field);
            let is_header = |header: &Header| {
                header.text.first() == text.first() && header.is_repeated_by(&fields)
            };
            if fields.first().is_some_and(is_total) && tallies[0].is_numbers()
                || self.header.as_ref().is_some_and(is_header)
            {
                continue;
            }
            for (tally, field) in
                tallies.iter_mut().zip(&fields).filter(|(tally, _)| is_open(tally))
            {
                tally.add(field, &self.notation, self.dialect.delimiter.is_bar());
            }
        }
        let mark = self.notation.mark.filter(|_| self.notation.stated);
        let has_comma = mark
            .map_or(tallies.iter().any(|tally| tally.is_numbers() && tally.shows_comma), |mark| {
                mark == Mark::Comma
            });
        let has_point =
            mark.is_some() || tallies.iter().any(|tally| tally.is_numbers() && tally.shows_point);
        for (column, mut tally) in self.columns.iter_mut().zip(tallies) {
            let is_unlikely = match self.dialect.delimiter {
                Delimiter::SEMICOLON => false,
                Delimiter::COMMA => true,
                _ => tally.is_dotted_evenly(),
            };
            tally.dots_are_text = !has_comma && (has_point || is_unlikely);
            column.may_be_identifiers = !has_comma && tally.is_dotted();
            column.tally = tally;
        }
    }
}
