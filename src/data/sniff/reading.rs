//! One way of reading the start of a file.

use std::ops::RangeInclusive;

use super::layout::Layout;
use super::sample::{Row, Sample};
use crate::data::options::ReadOptions;
use crate::data::text::dialect::{Delimiter, Dialect, Quotes};
use crate::data::text::number::Notation;
use crate::message::Message;

/// The start of a file, and what the user said of it.
#[derive(Clone, Copy)]
pub(crate) struct Start<'a> {
    pub(crate) bytes: &'a [u8],
    pub(crate) is_whole_file: bool,
    pub(crate) options: &'a ReadOptions,
    pub(crate) notation: &'a Notation,
}

/// The sample under one dialect.
pub(super) struct Reading<'a> {
    pub(super) dialect: Dialect,
    pub(super) sample: Sample<'a>,
    pub(super) layout: Layout<'a>,
    /// The index of the first row that is clearly data.
    pub(super) first: Option<usize>,
    pub(super) notes: Vec<Message>,
}

impl<'a> Reading<'a> {
    fn under(dialect: Dialect, start: Start<'a>) -> Self {
        let sample = Sample::new(start.bytes, &dialect, start.notation);
        let layout = Layout::new(&sample.rows, &dialect, start.notation);
        let first = sample.rows.iter().position(|row| layout.is_data(row));
        Self { dialect, sample, layout, first, notes: Vec::new() }
    }

    pub(super) fn new(delimiter: Delimiter, start: Start<'a>) -> Self {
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

    /// Whether each row of data has a bar at both ends, as in Markdown: `| 1 | 2 |`.
    fn is_framed(&self) -> bool {
        let bar = &self.dialect.separator[..];
        let is_framed = |row: &Row| {
            row.text.trim_ascii().starts_with(bar) && row.text.trim_ascii().ends_with(bar)
        };
        self.dialect.delimiter.is_bar()
            && self.data().next().is_some()
            && self.data().all(is_framed)
    }

    /// The line of a quote that is never closed. One that opens in the later half of a sample may
    /// close after it.
    fn unclosed_quote(&self, start: Start) -> Option<u64> {
        let (_, row) = self.sample.interruption.as_ref()?;
        (start.is_whole_file || row.bytes < start.bytes.len() / 2).then_some(row.lines + 1)
    }

    /// Whether each of these lines is data, a row of missing values or a comment.
    fn has_rows_at(&self, lines: &RangeInclusive<u64>) -> bool {
        let layout = &self.layout;
        let mut rows = self.sample.rows.iter().filter(|row| lines.contains(&row.line));
        rows.all(|row| layout.is_data(row) || layout.is_all_missing(row) || layout.is_comment(row))
    }

    /// The reading in which no quote runs past its line, if the quotes that do are more likely a part of
    /// the text. That is tried where one is never closed, and between tabs, where programs seldom quote.
    /// The lines in question must then be good rows by themselves, as the second is here:
    ///
    /// ```text
    /// name,size
    /// "x,1
    /// y,4
    /// ```
    fn without_stray_quotes(&self, start: Start<'a>) -> Option<Self> {
        let unclosed = self.unclosed_quote(start);
        if unclosed.is_none() && self.dialect.delimiter != Delimiter::TAB {
            return None;
        }
        let joined = self.sample.rows.iter().filter(|row| row.spans_lines());
        let spans: Vec<_> = joined
            .map(|row| row.line..=row.end.lines)
            .chain(unclosed.map(|line| line..=line))
            .collect();
        let opening = *spans.first()?.start();
        let mut lines = Self::under(self.dialect.with_quotes(Quotes::Line), start);
        let is_table = lines.first.is_some() && lines.sample.interruption.is_none();
        let is_as_wide = unclosed.is_some() || lines.layout.fields == self.layout.fields;
        if !(is_table && is_as_wide && spans.iter().all(|span| lines.has_rows_at(span))) {
            return None;
        }
        let row = opening + start.options.skip.unwrap_or(0);
        let other = if unclosed.is_some() {
            Message::default()
        } else {
            Message::with_reader_flags(" (otherwise pass --quotes multiline)")
        };
        lines.notes.push(Message::from(format!(
            "the quote in row {row} is not closed on its line, and was taken for an ordinary character"
        )) + other);
        Some(lines)
    }

    /// The rows that are clearly data.
    pub(super) fn data(&self) -> impl Iterator<Item = &Row<'a>> {
        self.sample.rows.iter().filter(|row| self.layout.is_data(row))
    }
}

#[cfg(test)]
mod tests;
