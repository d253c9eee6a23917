//! All that is settled about a table before its rows are read.

use super::columns::Column;
use super::delimiter::sniff;
use super::header::{HeaderSearch, Preamble};
use super::names::names;
use super::reading::{Reading, Start};
use super::sample::{Offset, Row, Sample};
use super::tally::{ENOUGH, Tally};
use crate::data::TableError;
use crate::data::error::counted;
use crate::data::text::clutter::{is_rule, is_summary, may_be_total_or_mean};
use crate::data::text::dialect::{Delimiter, Dialect};
use crate::data::text::number::{Hint, Mark, Notation, hint, is_number, truth};
use crate::data::text::records::{Records, field_text, filled_width, line_breaks};
use crate::message::Message;

#[derive(Debug)]
pub(crate) struct Header {
    /// Counted from the start of the file.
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
    /// How many fields a row must have.
    pub(crate) least_fields: usize,
    /// How many it may fill.
    most_fields: usize,
    /// How many columns may hold numbers. Any after them hold notes.
    pub(crate) filled_columns: usize,
    /// Whether all rows start like comments, as the colour `#f00` does.
    pub(crate) rows_are_marked: bool,
    /// Where the rows start in the sample.
    pub(crate) start: Offset,
    pub(crate) notes: Vec<Message>,
}

fn check_is_text(bytes: &[u8]) -> Result<(), TableError> {
    let Some(zero) = memchr::memchr(0, bytes) else { return Ok(()) };
    let cause = "it holds a zero byte, so this is not text: save it as CSV, or unpack it first";
    Err(TableError::new(cause).at_row(1 + line_breaks(&bytes[..zero])))
}

/// Refuses text that starts as JSON or HTML does. A table may have a line of JSON above it, so text
/// with rows of numbers passes, unless it also ends like markup and the user stated no delimiter.
fn check_is_not_markup(start: Start, has_data: bool) -> Result<(), TableError> {
    let ends_like_markup = matches!(start.bytes.trim_ascii_end(), [.., b']' | b'}' | b'>']);
    if has_data && (!ends_like_markup || start.options.delimiter.is_some()) {
        return Ok(());
    }
    let kind = match start.bytes.trim_ascii_start() {
        [b'<', b'?' | b'!' | b'a'..=b'z' | b'A'..=b'Z', ..] => "HTML or XML",
        [b'{', b'"' | b' ' | b'\n' | b'\r', ..] | [b'[', b'{' | b'[' | b'\n' | b'\r', ..] => "JSON",
        _ => return Ok(()),
    };
    Err(TableError::new(format!("this is {kind}: export the table as CSV")))
}

fn no_table(sample: Sample, is_whole_file: bool) -> TableError {
    match sample.interruption {
        Some((error, _)) => error,
        None if sample.rows.is_empty() => TableError::new("there are no rows"),
        None => {
            let place = if is_whole_file { "" } else { " at the start" };
            TableError::new(Message::with_reader_flags(format!(
                "found no rows of numbers{place} (see --delimiter and --skip)"
            )))
        }
    }
}

/// Refuses what may as well be one column with decimal commas as two under a title: `Price` above `1,5`.
fn check_pairs(reading: &Reading, preamble: &Preamble, first: usize) -> Result<(), TableError> {
    let rows = &reading.sample.rows;
    let is_whole_pair =
        |row: &Row| row.fields.len() <= 2 && row.filled().all(|field| hint(field) == Hint::Either);
    let is_titled = preamble.header.is_none()
        && rows[..preamble.titles]
            .last()
            .is_some_and(|title| title.fields.len() == 1 && !title.marked_apart);
    if reading.dialect.delimiter == Delimiter::COMMA
        && is_titled
        && rows[first..].iter().all(is_whole_pair)
    {
        let advice = Message::with_reader_flags(
            "this may be one column with decimal commas (--delimiter semicolon) or two columns under a title (--delimiter comma)",
        );
        return Err(TableError::new(advice).at_row(rows[first].line));
    }
    Ok(())
}

/// Why no schema was found.
pub(crate) enum Unsettled {
    /// The sample has no row of numbers, but more of the file may.
    NoValues(TableError),
    Refused(TableError),
}

impl Schema {
    /// Errors count rows from the start of the sample. The columns are yet to be surveyed.
    pub(crate) fn of(start: Start) -> Result<Self, Unsettled> {
        check_is_text(start.bytes).map_err(Unsettled::Refused)?;
        let (reading, options) = (sniff(start), start.options);
        check_is_not_markup(start, reading.first.is_some()).map_err(Unsettled::Refused)?;
        let Some(first) = reading.first else {
            return Err(Unsettled::NoValues(no_table(reading.sample, start.is_whole_file)));
        };
        let preamble = HeaderSearch { reading: &reading, options, first }
            .preamble()
            .map_err(Unsettled::Refused)?;
        if options.delimiter.is_none() {
            check_pairs(&reading, &preamble, first).map_err(Unsettled::Refused)?;
        }
        Ok(Self::new(start, &reading, preamble))
    }

    fn new(start: Start, reading: &Reading, preamble: Preamble) -> Self {
        let (rows, layout) = (&reading.sample.rows, &reading.layout);
        let header = preamble.header.map(|header| &rows[header]);
        let written =
            header.map_or_else(Vec::new, |header| names(header, reading.dialect.delimiter));
        let mut names: Vec<String> =
            preamble.row_names.then(String::new).into_iter().chain(written.clone()).collect();
        let named = names.len().max(layout.width);
        let has_notes = layout.most_fields > layout.fields;
        let least_fields = if has_notes { layout.width } else { named };
        // A last column may be filled only at the top. Under a header, it needs a name to hold numbers.
        let is_column =
            |field: &&[u8]| !field.is_empty() && (header.is_none() || !is_number(field));
        let filled = reading
            .data()
            .filter_map(|row| row.fields.iter().rposition(is_column))
            .max()
            .map_or(0, |last| last + 1);
        names.resize(named.max(filled), String::new());
        let titles = (preamble.titles > 0).then(|| {
            format!("ignored {} above the table", counted(preamble.titles as u64, "line")).into()
        });
        Self {
            notation: start.notation.clone(),
            header: header.map(|header| Header {
                line: header.line + start.options.skip.unwrap_or(0),
                text: header.text.to_vec(),
                fields: written,
            }),
            least_fields,
            filled_columns: if header.is_none() && !has_notes { names.len() } else { least_fields },
            most_fields: layout.most_fields.max(names.len()),
            columns: Column::named(names),
            rows_are_marked: reading.data().all(|row| row.marked),
            start: match header {
                Some(header) => header.end,
                None if preamble.titles == 0 => Offset::default(),
                None => rows[preamble.titles].start(),
            },
            notes: titles.into_iter().chain(reading.notes.clone()).chain(preamble.notes).collect(),
            dialect: reading.dialect.clone(),
        }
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
            if !self.is_data(text, &fields, &tallies[0]) {
                continue;
            }
            for (tally, field) in
                tallies.iter_mut().zip(&fields).filter(|(tally, _)| is_open(tally))
            {
                tally.add(field, &self.notation, self.dialect.delimiter.is_bar());
            }
        }
        self.columns.iter_mut().zip(tallies).for_each(|(column, tally)| column.tally = tally);
        self.judge_dotted_numbers();
    }

    /// Whether a row counts in the survey. The others would put words into columns of numbers.
    fn is_data(&self, text: &[u8], fields: &[&[u8]], first_column: &Tally) -> bool {
        let is_prose = fields.len() > 1 && filled_width(fields) == 1 && !is_number(fields[0]);
        let is_total =
            may_be_total_or_mean(fields[0]) && is_summary(fields[0]) && first_column.is_numbers();
        let is_header = self.header.as_ref().is_some_and(|header| {
            header.text.first() == text.first() && header.is_repeated_by(fields)
        });
        self.fits(fields)
            && !(self.is_comment(text) || is_rule(text) || is_prose || is_total || is_header)
    }

    /// Whether a line starts like a comment, in a table whose rows do not.
    pub(super) fn is_comment(&self, text: &[u8]) -> bool {
        let is_marked = self.dialect.marker(text).is_some() && !self.rows_are_marked;
        is_marked || self.dialect.is_stated_comment(text)
    }

    /// Decides for each column whether the like of `1.234.567` is a number or an identifier. It is a
    /// number beside decimal commas, and an identifier beside decimal points. Otherwise the delimiter
    /// hints at the locale, or failing that, values of one length are identifiers.
    fn judge_dotted_numbers(&mut self) {
        let tallies =
            || self.columns.iter().map(|column| &column.tally).filter(|tally| tally.is_numbers());
        let shown = match self.notation.mark {
            Some(stated) if self.notation.stated => Some(stated),
            _ if tallies().any(|tally| tally.shows_comma) => Some(Mark::Comma),
            _ => tallies().any(|tally| tally.shows_point).then_some(Mark::Point),
        };
        for Column { tally, may_be_identifiers, .. } in &mut self.columns {
            tally.dots_are_text = match (shown, self.dialect.delimiter) {
                (Some(mark), _) => mark == Mark::Point,
                (None, Delimiter::SEMICOLON) => false,
                (None, Delimiter::COMMA) => true,
                (None, _) => tally.is_dotted_evenly(),
            };
            *may_be_identifiers = shown != Some(Mark::Comma) && tally.is_dotted();
        }
    }
}

#[cfg(test)]
mod tests;
