//! Turns one block of rows into numbers.

use super::labels::Codes;
use super::plain::{PlainFormat, PlainReader};
use super::remarks::{Remark, Remarks};
use super::strays::{Fault, Line};
use super::totals::{EndRow, TAIL, Totals, sum};
use crate::data::sniff::columns::Use;
use crate::data::sniff::schema::Schema;
use crate::data::table::scaling::Span;
use crate::data::text::clutter::{
    Labelled, before_comment, is_mean, is_total, labelled, may_be_total_or_mean,
};
use crate::data::text::dialect::Quotes;
use crate::data::text::number::{Value, is_number};
use crate::data::text::records::{Records, filled_width, first_line, last_line_start, line_length};
use crate::data::{Chunk, TableError, memory};

/// More lines than this are no footer.
pub(crate) const MAX_FOOTER: u64 = 100;

/// Lines of prose below the last row so far.
#[derive(Debug)]
pub(crate) struct Footer {
    /// The error to give for the first of these lines, should another row follow.
    pub(crate) error: TableError,
    pub(crate) lines: Remarks,
}

/// All that a block holds. Rows are counted from its start.
#[derive(Debug, Default)]
pub(crate) struct Parsed {
    pub(crate) chunk: Chunk,
    pub(crate) lines: u64,
    /// The rows with a missing value.
    pub(crate) skipped: u64,
    pub(crate) remarks: Remarks,
    pub(crate) totals: Totals,
    pub(crate) footer: Option<Footer>,
}

/// How to read the columns in use.
pub(crate) struct Parser<'a> {
    schema: &'a Schema,
    /// The file's columns that are in use, in the chunk's order.
    used: &'a [(usize, Use)],
    /// The file's columns that are not read as numbers, whether in use or not.
    texts: Vec<usize>,
    plain: Option<PlainFormat<'a>>,
    /// By its first byte, whether a line may be a comment or a repeated header though it parses as a row.
    suspect: [bool; 256],
    /// Whether the user has said what quotes do.
    trusts_quotes: bool,
}

/// A block while it is being read.
struct BlockState<'a> {
    parsed: Parsed,
    /// One for each column in use, though only columns of labels need one.
    codes: Vec<Codes<'a>>,
    row: Vec<f64>,
    /// The rows above the footer.
    rows_above_footer: usize,
    /// The rows above the last empty line or rule.
    rows_above_gap: Option<usize>,
}

impl BlockState<'_> {
    fn keep(&mut self, line: u64) {
        let chunk = &mut self.parsed.chunk;
        chunk.columns.iter_mut().zip(&self.row).for_each(|(values, &value)| values.push(value));
        chunk.rows.push(line);
    }

    /// Prose with a row below it is no footer but an error, which is reported before any later error.
    fn check_footer(&self) -> Result<(), TableError> {
        let is_followed = self.parsed.chunk.rows.len() > self.rows_above_footer;
        self.parsed
            .footer
            .as_ref()
            .filter(|_| is_followed)
            .map_or(Ok(()), |footer| Err(footer.error.clone()))
    }
}

impl<'a> Parser<'a> {
    pub(crate) fn new(
        schema: &'a Schema,
        columns: &'a [(usize, Use)],
        trusts_quotes: bool,
    ) -> Self {
        let mut is_text = vec![true; schema.columns.len()];
        columns.iter().for_each(|&(column, kind)| is_text[column] = kind != Use::Number);
        let texts: Vec<_> = (0..is_text.len()).filter(|&column| is_text[column]).collect();
        let mut suspect = [false; 256];
        schema.dialect.comment_openers().for_each(|byte| suspect[usize::from(byte)] = true);
        // A repeated header usually fails to parse, and is found then. One of labels and numbers would parse.
        let header_is_readable = columns.iter().all(|&(column, kind)| {
            kind == Use::Category || is_number(schema.columns[column].name.as_bytes())
        });
        if let Some(header) = schema.header.as_ref().filter(|_| header_is_readable) {
            suspect[usize::from(header.text.trim_ascii_start()[0])] = true;
        }
        let plain = PlainFormat::of(schema, columns, &texts, suspect);
        Self { schema, used: columns, texts, plain, suspect, trusts_quotes }
    }

    #[cfg(test)]
    pub(crate) fn without_plain_reader(self) -> Self {
        Self { plain: None, ..self }
    }

    fn start(&self, block: &[u8]) -> Result<BlockState<'a>, TableError> {
        let breaks =
            |byte| Some(memchr::memchr_iter(byte, block).count()).filter(|&count| count > 0);
        let rows = 1 + breaks(b'\n')
            .or_else(|| breaks(b'\r'))
            .unwrap_or(0)
            .min(block.len() / self.used.len());
        let chunk = Chunk {
            columns: memory::vectors(self.used.len(), rows)?,
            rows: memory::vectors(1, rows)?.remove(0),
            ..Chunk::default()
        };
        let codes = |&(column, _): &(usize, Use)| {
            Codes::new(&self.schema.notation, !self.schema.columns[column].tally.is_numbers())
        };
        Ok(BlockState {
            parsed: Parsed { chunk, ..Parsed::default() },
            codes: self.used.iter().map(codes).collect(),
            row: vec![0.0; self.used.len()],
            rows_above_footer: 0,
            rows_above_gap: None,
        })
    }

    pub(crate) fn parse(&'a self, block: &'a [u8]) -> Result<Parsed, TableError> {
        let mut state = self.start(block)?;
        let (mut records, mut fields) = (Records::new(block, &self.schema.dialect), Vec::new());
        let mut reader = self.plain.as_ref().map(|plain| PlainReader::new(plain, block));
        loop {
            if let Some(reader) = &mut reader {
                reader.read(&mut records, &mut state.codes, &mut state.parsed.chunk);
            }
            let start = records.position;
            let next =
                records.next(&mut fields).or_else(|error| state.check_footer().and(Err(error)))?;
            let Some(line) = next else { break };
            self.any_row(
                &block[start..records.position],
                &fields,
                (line, records.lines),
                &mut state,
            )?;
        }
        state.check_footer()?;
        state.parsed.lines = records.lines;
        state.parsed.totals = self.totals(block, &state);
        let chunk = &mut state.parsed.chunk;
        chunk.spans = chunk.columns.iter().map(|column| Span::of(column)).collect();
        chunk.labels = state.codes.into_iter().map(|codes| codes.labels).collect();
        Ok(state.parsed)
    }

    /// Fills in the row's values, and says whether it has them all.
    #[inline(always)]
    fn values(&self, fields: &[&'a [u8]], state: &mut BlockState<'a>) -> Result<bool, Fault> {
        if !self.schema.fits(fields) {
            return Err(Fault::Width);
        }
        let mut is_complete = true;
        for ((&(column, kind), slot), codes) in
            self.used.iter().zip(&mut state.row).zip(&mut state.codes)
        {
            let field = fields.get(column).copied().unwrap_or_default();
            let value = match kind {
                Use::Category => codes.of(field),
                Use::Number => match self.schema.notation.value(field) {
                    Value::Missing => None,
                    value => {
                        let number = value.finite().or_else(|| self.schema.truth(column, field));
                        Some(number.ok_or(Fault::Value(column))?)
                    }
                },
            };
            match value {
                Some(value) => *slot = value,
                None => is_complete = false,
            }
        }
        Ok(is_complete)
    }

    /// Reads a row of any kind, which runs from the first to the last of `lines`.
    #[inline]
    fn any_row(
        &self,
        text: &'a [u8],
        fields: &[&'a [u8]],
        lines: (u64, u64),
        state: &mut BlockState<'a>,
    ) -> Result<(), TableError> {
        let line = Line { schema: self.schema, text, fields };
        if filled_width(fields) == 0 {
            state.rows_above_gap = Some(state.parsed.chunk.rows.len());
            return Ok(());
        }
        let is_suspect =
            text.trim_ascii_start().first().is_some_and(|&first| self.suspect[usize::from(first)]);
        if is_suspect && let Some(remark) = line.certain_clutter() {
            state.parsed.remarks.add(remark, lines.0, b"");
            return Ok(());
        }
        let is_complete = match self.values(fields, state) {
            Ok(is_complete) => is_complete,
            Err(fault) => match self.without_comment(text, lines.0, state) {
                Some(is_complete) => is_complete,
                None => return self.stray(line, fault, lines, state),
            },
        };
        let remarks = &mut state.parsed.remarks;
        if lines.1 > lines.0 && !self.trusts_quotes && line.joins_rows() {
            remarks.add_lines(Remark::MaybeStrayQuote, lines, b"");
        }
        if !is_complete {
            state.parsed.skipped += 1;
            return Ok(());
        }
        if is_suspect && !self.schema.rows_are_marked && line.is_marked() {
            let marker = self.schema.dialect.marker(text).unwrap_or_default();
            remarks.add(Remark::MaybeComment, lines.0, self.start_of(text, marker));
        } else if let Some(label) = self.total_label(fields) {
            remarks.add(Remark::MaybeSummary, lines.0, self.start_of(text, label));
        }
        if fields.len() > self.schema.columns.len()
            && filled_width(fields) > self.schema.columns.len()
            && self.schema.fits(fields)
        {
            remarks.add(Remark::Overhanging, lines.0, fields[filled_width(fields) - 1]);
        }
        state.keep(lines.0);
        Ok(())
    }

    /// `label` if `--comment` with it would leave out this line and spare the header, and otherwise nothing.
    fn start_of<'l>(&self, text: &[u8], label: &'l [u8]) -> &'l [u8] {
        let starts = |text: &[u8]| text.trim_ascii_start().starts_with(label);
        let spares_header = self.schema.header.as_ref().is_none_or(|header| !starts(&header.text));
        if starts(text) && spares_header { label } else { b"" }
    }

    #[inline]
    fn total_label<'f>(&self, fields: &[&'f [u8]]) -> Option<&'f [u8]> {
        for &column in &self.texts {
            let field = *fields.get(column)?;
            if may_be_total_or_mean(field) && (is_total(field) || column == 0 && is_mean(field)) {
                return Some(field);
            }
        }
        None
    }

    /// Like [`Parser::values`], for a line that is a row once the comment at its end is cut off.
    #[cold]
    fn without_comment(
        &self,
        text: &'a [u8],
        line: u64,
        state: &mut BlockState<'a>,
    ) -> Option<bool> {
        let dialect = self.schema.dialect.with_quotes(Quotes::Line);
        let is_one_line = first_line(text).len() + 2 >= text.len();
        let values = before_comment(text)
            .filter(|_| is_one_line && dialect.usual_comments && dialect.marker(text).is_none())?;
        let mut fields = Vec::new();
        Records::new(values, &dialect).next(&mut fields).ok()?;
        let is_complete = self.values(&fields, state).ok()?;
        state.parsed.remarks.add(Remark::Annotated, line, b"");
        Some(is_complete)
    }

    /// Leaves out a line that is no row, or refuses it.
    #[cold]
    fn stray(
        &self,
        line: Line,
        fault: Fault,
        lines: (u64, u64),
        state: &mut BlockState,
    ) -> Result<(), TableError> {
        let is_one_line = lines.0 == lines.1 || !line.joins_rows();
        if let Some(remark) = line.clutter().filter(|_| is_one_line) {
            state.parsed.remarks.add(remark, lines.0, first_line(line.text));
            if remark == Remark::Rule {
                state.rows_above_gap = Some(state.parsed.chunk.rows.len());
            }
            return Ok(());
        }
        state.check_footer()?;
        let follows_gap = state.rows_above_gap == Some(state.parsed.chunk.rows.len());
        let is_prose = is_one_line && line.is_prose(follows_gap || state.parsed.footer.is_some());
        let footer = state.parsed.footer.get_or_insert_with(|| Footer {
            error: line.error(fault, lines),
            lines: Remarks::default(),
        });
        if !is_prose || footer.lines.count(Remark::Footer) == MAX_FOOTER {
            return Err(footer.error.clone());
        }
        footer.lines.add(Remark::Footer, lines.0, first_line(line.text));
        state.rows_above_footer = state.parsed.chunk.rows.len();
        Ok(())
    }

    fn totals(&self, block: &[u8], state: &BlockState) -> Totals {
        let Chunk { columns, rows, .. } = &state.parsed.chunk;
        let numeric = || {
            self.used
                .iter()
                .zip(columns)
                .filter(|(used, _)| used.1 == Use::Number)
                .map(|(_, values)| values)
        };
        let end_row = |index: usize, text: &[u8]| {
            let mut fields = Vec::new();
            _ = Records::new(text, &self.schema.dialect).next(&mut fields);
            let label = fields.iter().take(2).find(|field| !field.is_empty() && !is_number(field));
            EndRow {
                line: rows[index],
                values: numeric().map(|values| values[index]).collect(),
                label: label.map_or(Labelled::Data, |label| labelled(label)),
                start: label.map_or_else(Vec::new, |label| self.start_of(text, label).to_vec()),
                has_remark: self.total_label(&fields).is_some(),
            }
        };
        let from_line = |line: u64| (1..line).fold(block, |rest, _| &rest[line_length(rest)..]);
        let (mut start, mut line) = (block.len(), state.parsed.lines + 1);
        let last_row = |index: usize| {
            while line > rows[index] {
                (start, line) = (last_line_start(&block[..start]), line - 1);
            }
            end_row(index, &block[start..])
        };
        Totals {
            rows: rows.len() as u64,
            sums: numeric().map(|values| sum(values)).collect(),
            first: rows.first().map(|&line| end_row(0, from_line(line))),
            tail: (0..rows.len()).rev().take(TAIL).map(last_row).collect(),
        }
    }
}
