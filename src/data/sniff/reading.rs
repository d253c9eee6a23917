//! One way of reading the start of a file.

use super::layout::Layout;
use super::sample::{Row, Sample};
use crate::data::options::ReadOptions;
use crate::data::text::dialect::{Delimiter, Dialect, Quotes};
use crate::data::text::number::Notation;

/// The start of a file, and what the user said of it.
#[derive(Clone, Copy)]
pub(crate) struct Start<'a> {
    pub(crate) bytes: &'a [u8],
    pub(crate) is_whole_file: bool,
    pub(crate) options: &'a ReadOptions,
    pub(crate) notation: &'a Notation,
}

/// The sample under one dialect.
pub(crate) struct Reading<'a> {
    pub(crate) dialect: Dialect,
    pub(crate) sample: Sample<'a>,
    pub(crate) layout: Layout<'a>,
    /// The index of the first row that is clearly data.
    pub(crate) first: Option<usize>,
    pub(crate) notes: Vec<String>,
}

impl<'a> Reading<'a> {
    fn under(dialect: Dialect, start: Start<'a>) -> Self {
        let sample = Sample::new(start.bytes, &dialect, start.notation);
        let layout = Layout::new(&sample.rows, &dialect, start.notation);
        let first = sample.rows.iter().position(|row| layout.is_data(row));
        Self { dialect, sample, layout, first, notes: Vec::new() }
    }

    pub(crate) fn new(delimiter: Delimiter, start: Start<'a>) -> Self {
        let dialect = Dialect::new(delimiter, &start.options.comment, start.bytes);
        let quotes = start.options.quotes.unwrap_or(Quotes::Multiline);
        let mut reading = Self::under(dialect.with_quotes(quotes), start);
        if reading.is_framed() {
            reading = Self::under(Dialect { framed: true, ..reading.dialect }, start);
        }
        match start.options.quotes {
            None => reading.without_stray_quotes(start).unwrap_or(reading),
            Some(_) => reading,
        }
    }

    fn is_framed(&self) -> bool {
        let bar = &self.dialect.separator[..];
        let is_framed = |row: &Row| {
            row.text.trim_ascii().starts_with(bar) && row.text.trim_ascii().ends_with(bar)
        };
        self.dialect.delimiter.is_bar()
            && self.data().next().is_some()
            && self.data().all(is_framed)
    }

    /// The reading with a row a line, where a quote is never closed, or joins what are rows of a file with tabs.
    fn without_stray_quotes(&self, start: Start<'a>) -> Option<Self> {
        let is_unclosed = |before: usize| start.is_whole_file || before < start.bytes.len() / 2;
        let unclosed = self.sample.interruption.iter().filter(|(_, before)| is_unclosed(before.0));
        let unclosed = unclosed.map(|(_, before)| (before.1 + 1, before.1 + 1)).next();
        let joined = self.sample.rows.iter().filter(|row| row.spans_lines());
        let spans: Vec<_> = joined.map(|row| (row.line, row.end.1)).chain(unclosed).collect();
        let &(opening, _) = spans
            .first()
            .filter(|_| unclosed.is_some() || self.dialect.delimiter == Delimiter::TAB)?;
        let mut lines = Self::under(self.dialect.with_quotes(Quotes::Line), start);
        let is_row = |row: &Row| {
            lines.layout.is_data(row)
                || lines.layout.is_all_missing(row)
                || lines.layout.is_comment(row)
        };
        let are_rows = |&(first, last): &(u64, u64)| {
            lines.sample.rows.iter().filter(|row| (first..=last).contains(&row.line)).all(is_row)
        };
        let is_as_wide = unclosed.is_some() || lines.layout.fields == self.layout.fields;
        if !is_as_wide
            || lines.first.is_none()
            || lines.sample.interruption.is_some()
            || !spans.iter().all(are_rows)
        {
            return None;
        }
        let row = opening + start.options.skip.unwrap_or(0);
        let other = if unclosed.is_some() { "" } else { " (otherwise pass --quotes multiline)" };
        lines.notes.push(format!(
            "the quote in row {row} is not closed on its line, and was taken for an ordinary character{other}"
        ));
        Some(lines)
    }

    /// The rows that are clearly data.
    pub(crate) fn data(&self) -> impl Iterator<Item = &Row<'a>> {
        self.sample.rows.iter().filter(|row| self.layout.is_data(row))
    }
}
