//! Reads runs of plain rows: those with a field for each column, no padding or quotes, no label of
//! a total, no missing value, and finite numbers.

use std::ops::Range;

use super::decimals::Decimals;
use super::index::{Field, FieldIndex, WINDOW};
use crate::data::rows::chunk::Chunk;
use crate::data::rows::labels::Codes;
use crate::data::sniff::columns::Use;
use crate::data::sniff::schema::Schema;
use crate::data::text::clutter::is_plain_text;
use crate::data::text::dialect::Delimiter;
use crate::data::text::number::{Mark, Notation};
use crate::data::text::records::Records;

/// Where the fields of a plain row are in one table, and how each is read.
pub(in crate::data) struct PlainFormat<'a> {
    notation: &'a Notation,
    delimiter: u8,
    width: usize,
    /// By its first byte, whether a line may be a comment or a repeated header though it parses as a row.
    suspect: [bool; 256],
    /// The columns in use, each with its place in the chunk. Those of numbers come first.
    used: Vec<(usize, usize)>,
    /// How many of `used` are columns of numbers.
    numbers: usize,
    /// All columns that are not read as numbers.
    texts: Vec<usize>,
    /// The `texts` that are not read as labels either.
    unused: Vec<usize>,
}

impl<'a> PlainFormat<'a> {
    /// `None` where no row of this table is plain.
    pub(in crate::data) fn of(
        schema: &'a Schema,
        used: &[(usize, Use)],
        texts: &[usize],
        suspect: [bool; 256],
    ) -> Option<Self> {
        let width = schema.columns.len();
        let delimiter = match schema.dialect.separator[..] {
            _ if schema.dialect.framed || schema.filled_columns < width => return None,
            // Text could be empty, or hold a tab.
            _ if schema.dialect.delimiter == Delimiter::Spaces && !texts.is_empty() => return None,
            // An empty field would seem to have a sign.
            [b'-'] => return None,
            [byte] => byte,
            _ => return None,
        };
        let mut places: Vec<usize> = (0..used.len()).collect();
        places.sort_by_key(|&place| used[place].1 != Use::Number);
        let is_unused = |column: &usize| used.iter().all(|used| used.0 != *column);
        Some(Self {
            notation: &schema.notation,
            delimiter,
            width,
            suspect,
            used: places.into_iter().map(|place| (used[place].0, place)).collect(),
            numbers: width - texts.len(),
            texts: texts.to_vec(),
            unused: texts.iter().copied().filter(is_unused).collect(),
        })
    }
}

/// Takes turns with the general parser in one block. It works on a window of lines at a time, which
/// is split once, however many of its rows are not plain.
pub(in crate::data) struct PlainReader<'a> {
    plain: &'a PlainFormat<'a>,
    block: &'a [u8],
    index: FieldIndex,
    /// Where the window lies in the block.
    covered: Range<usize>,
    /// The first of the window's rows that has not been passed.
    next: usize,
    decimals: Decimals,
    /// Column after column. NaN stands for a field that is neither a short decimal nor a cached label.
    values: Vec<f64>,
    /// For each row, whether [`Self::settle`] must check it before it is taken.
    doubts: Vec<bool>,
}

impl<'a> PlainReader<'a> {
    pub(in crate::data) fn new(plain: &'a PlainFormat<'a>, block: &'a [u8]) -> Self {
        Self {
            plain,
            block,
            index: FieldIndex::new(),
            covered: 0..0,
            next: 0,
            decimals: Decimals::default(),
            values: Vec::new(),
            doubts: Vec::new(),
        }
    }

    /// Adds rows to the chunk, and moves `records` past them, for as long as they are plain.
    pub(in crate::data) fn read(
        &mut self,
        records: &mut Records,
        codes: &mut [Codes<'a>],
        chunk: &mut Chunk,
    ) {
        while records.position < self.block.len() {
            if records.position >= self.covered.end {
                self.load(records.position, codes);
            }
            let position = records.position - self.covered.start;
            let is_passed = |&&row: &&u16| self.index.start(row, 0) < position;
            self.next += self.index.rows[self.next..].iter().take_while(is_passed).count();
            let first = self.next;
            records.position = self.covered.start + self.run(position, codes);
            for (nth, &(_, place)) in self.plain.used.iter().enumerate() {
                let column = &self.values[nth * self.index.rows.len()..];
                chunk.columns[place].extend_from_slice(&column[first..self.next]);
            }
            let lines = records.lines + 1..records.lines + 1 + (self.next - first) as u64;
            records.lines = lines.end - 1;
            chunk.rows.extend(lines);
            if records.position < self.covered.end {
                break;
            }
        }
    }

    /// Moves on to the window that starts here.
    fn load(&mut self, start: usize, codes: &[Codes]) {
        let bytes = &self.block[start..self.block.len().min(start + WINDOW)];
        let last_break = memchr::memrchr(b'\n', bytes);
        (self.covered, self.next) = (start..start + last_break.map_or(WINDOW, |last| last + 1), 0);
        match last_break {
            Some(_) => pulp::Arch::new().dispatch(Scan(self, codes)),
            None => self.index.rows.clear(),
        }
    }

    /// Passes the plain rows from this position in the window on, and returns where they end.
    fn run(&mut self, mut position: usize, codes: &mut [Codes<'a>]) -> usize {
        while let Some(&row) = self.index.rows.get(self.next)
            && self.index.start(row, 0) == position
            && (!self.doubts[self.next] || self.settle(row, codes).is_some())
        {
            self.next +=
                1 + self.doubts[self.next + 1..].iter().take_while(|doubt| !**doubt).count();
            position = self.index.start(self.index.rows[self.next - 1], self.index.width);
        }
        position
    }

    /// Reads the fields of the next row that the scan left as NaN. `None` if the row is not plain.
    fn settle(&mut self, row: u16, codes: &mut [Codes<'a>]) -> Option<()> {
        let Self { plain, index, values, .. } = self;
        let lines = &self.block[self.covered.start..];
        let field = |column: usize| &lines[index.field(row, column)];
        let first = *lines[index.start(row, 0)..].trim_ascii_start().first()?;
        let are_texts_plain = || plain.texts.iter().all(|&column| is_plain_text(field(column)));
        (!plain.suspect[usize::from(first)] && are_texts_plain()).then_some(())?;
        // Labels come last, so that only those of real rows are numbered.
        for (nth, &(column, place)) in plain.used.iter().enumerate() {
            let slot = &mut values[nth * index.rows.len() + self.next];
            if slot.is_nan() && nth < plain.numbers {
                *slot = plain.notation.value(field(column)).finite()?;
            } else if slot.is_nan() {
                *slot = codes[place].of(field(column).trim_ascii_end())?;
            }
        }
        Some(())
    }
}

/// Splits a window and reads its short decimals and cached labels, a column at a time. It gives no
/// new label a code, since what looks like a row may lie inside quotes.
struct Scan<'l, 'a>(&'l mut PlainReader<'a>, &'l [Codes<'l>]);

impl pulp::WithSimd for Scan<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) {
        let Self(PlainReader { plain, block, index, covered, decimals, values, doubts, .. }, codes) =
            self;
        let lines = &block[covered.clone()];
        index.split(lines, plain.delimiter, plain.width);
        let (rows, (numeric, labelled)) = (index.rows.len(), plain.used.split_at(plain.numbers));
        values.resize(rows * plain.used.len(), 0.0);
        let (numbers, labels) = values.split_at_mut(rows * numeric.len());

        decimals.resize(numbers.len());
        for (nth, &(column, _)) in numeric.iter().enumerate() {
            decimals.set(nth * rows, index.column(column));
        }
        decimals.read(plain.notation.mark.unwrap_or(Mark::Point).character() as u8, numbers);
        for &missing in &plain.notation.missing_numbers {
            for number in &mut *numbers {
                *number = if *number == missing { f64::NAN } else { *number };
            }
        }
        for (labels, &(column, place)) in labels.chunks_mut(rows.max(1)).zip(labelled) {
            let codes = &codes[place];
            for (label, field) in labels.iter_mut().zip(index.column(column)) {
                *label = codes.recall(field.ending.as_chunks().0[1], field.length);
            }
        }

        doubts.resize(rows, false);
        let mut expected = 0;
        for ((doubt, &row), Field { lead, .. }) in
            doubts.iter_mut().zip(&index.rows).zip(index.column(0))
        {
            let follows_gap = usize::from(row) != expected;
            *doubt = follows_gap | (lead <= b' ') | plain.suspect[usize::from(lead)];
            expected = usize::from(row) + index.width;
        }
        for &column in &plain.unused {
            for (doubt, &row) in doubts.iter_mut().zip(&index.rows) {
                *doubt |= !is_plain_text(&lines[index.field(row, column)]);
            }
        }
        for column in values.chunks(rows.max(1)) {
            for (doubt, value) in doubts.iter_mut().zip(column) {
                *doubt |= value.is_nan();
            }
        }
    }
}

#[cfg(test)]
mod tests;
