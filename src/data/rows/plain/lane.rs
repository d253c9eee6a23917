//! Reads runs of plain rows: those with a field for each column, no padding or quotes, no label of
//! a total, no missing value, and finite numbers.

use std::ops::Range;

use super::decimals::Decimals;
use super::tile::{Field, TILE, Tile};
use crate::data::rows::chunk::Chunk;
use crate::data::rows::labels::Codes;
use crate::data::sniff::columns::Use;
use crate::data::sniff::schema::Schema;
use crate::data::text::clutter::is_plain_text;
use crate::data::text::dialect::Delimiter;
use crate::data::text::number::{Mark, Notation};
use crate::data::text::records::Records;

/// What a plain row of one table is like.
pub(in crate::data) struct Plain<'a> {
    notation: &'a Notation,
    delimiter: u8,
    width: usize,
    /// The first bytes of the lines that may read as rows and be none.
    suspect: [bool; 256],
    /// The columns in use, each with its place in the chunk. Those of numbers come first.
    used: Vec<(usize, usize)>,
    numbers: usize,
    /// All columns that are not read as numbers.
    texts: Vec<usize>,
    /// Those of them that are not in use.
    unused: Vec<usize>,
}

impl<'a> Plain<'a> {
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

/// Goes through one block beside the parser. Each tile is split once, however many of its rows are not plain.
pub(in crate::data) struct Lane<'a> {
    plain: &'a Plain<'a>,
    block: &'a [u8],
    tile: Tile,
    /// Where the tile lies in the block.
    covered: Range<usize>,
    /// The first of its rows that has not been passed.
    next: usize,
    decimals: Decimals,
    /// Column after column. NaN stands for a field that is not a short decimal or a label at hand.
    values: Vec<f64>,
    /// For each row, whether it needs a closer look.
    doubts: Vec<bool>,
}

impl<'a> Lane<'a> {
    pub(in crate::data) fn new(plain: &'a Plain<'a>, block: &'a [u8]) -> Self {
        Self {
            plain,
            block,
            tile: Tile::new(),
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
            let is_passed = |&&row: &&u16| self.tile.start(row, 0) < position;
            self.next += self.tile.rows[self.next..].iter().take_while(is_passed).count();
            let first = self.next;
            records.position = self.covered.start + self.run(position, codes);
            for (index, &(_, place)) in self.plain.used.iter().enumerate() {
                let column = &self.values[index * self.tile.rows.len()..];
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

    /// Moves on to the tile that starts here.
    fn load(&mut self, start: usize, codes: &[Codes]) {
        let bytes = &self.block[start..self.block.len().min(start + TILE)];
        let last_break = memchr::memrchr(b'\n', bytes);
        (self.covered, self.next) = (start..start + last_break.map_or(TILE, |last| last + 1), 0);
        match last_break {
            Some(_) => pulp::Arch::new().dispatch(Survey(self, codes)),
            None => self.tile.rows.clear(),
        }
    }

    /// Passes the plain rows from this position in the tile on, and returns where they end.
    fn run(&mut self, mut position: usize, codes: &mut [Codes<'a>]) -> usize {
        while let Some(&row) = self.tile.rows.get(self.next)
            && self.tile.start(row, 0) == position
            && (!self.doubts[self.next] || self.settle(row, codes).is_some())
        {
            self.next +=
                1 + self.doubts[self.next + 1..].iter().take_while(|doubt| !**doubt).count();
            position = self.tile.start(self.tile.rows[self.next - 1], self.tile.width);
        }
        position
    }

    /// Fills in what the next row lacks, if it is plain after all.
    fn settle(&mut self, row: u16, codes: &mut [Codes<'a>]) -> Option<()> {
        let Self { plain, tile, values, .. } = self;
        let lines = &self.block[self.covered.start..];
        let field = |column: usize| &lines[tile.field(row, column)];
        let first = *lines[tile.start(row, 0)..].trim_ascii_start().first()?;
        let are_texts_plain = || plain.texts.iter().all(|&column| is_plain_text(field(column)));
        (!plain.suspect[usize::from(first)] && are_texts_plain()).then_some(())?;
        // Labels come last, so that only those of real rows are numbered.
        for (index, &(column, place)) in plain.used.iter().enumerate() {
            let slot = &mut values[index * tile.rows.len() + self.next];
            if slot.is_nan() && index < plain.numbers {
                *slot = plain.notation.value(field(column)).finite()?;
            } else if slot.is_nan() {
                *slot = codes[place].of(field(column).trim_ascii_end())?;
            }
        }
        Some(())
    }
}

/// Splits a tile and reads what is quick to read, a column at a time. It numbers no label, since
/// what looks like a row may lie inside quotes.
struct Survey<'l, 'a>(&'l mut Lane<'a>, &'l [Codes<'l>]);

impl pulp::WithSimd for Survey<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) {
        let Self(Lane { plain, block, tile, covered, decimals, values, doubts, .. }, codes) = self;
        let lines = &block[covered.clone()];
        tile.split(lines, plain.delimiter, plain.width);
        let (rows, (numeric, labelled)) = (tile.rows.len(), plain.used.split_at(plain.numbers));
        values.resize(rows * plain.used.len(), 0.0);
        let (numbers, labels) = values.split_at_mut(rows * numeric.len());

        decimals.resize(numbers.len());
        for (index, &(column, _)) in numeric.iter().enumerate() {
            decimals.set(index * rows, tile.column(column));
        }
        decimals.read(plain.notation.mark.unwrap_or(Mark::Point).character() as u8, numbers);
        for &missing in &plain.notation.missing_numbers {
            for number in &mut *numbers {
                *number = if *number == missing { f64::NAN } else { *number };
            }
        }
        for (labels, &(column, place)) in labels.chunks_mut(rows.max(1)).zip(labelled) {
            let codes = &codes[place];
            for (label, field) in labels.iter_mut().zip(tile.column(column)) {
                *label = codes.recall(field.ending.as_chunks().0[1], field.length);
            }
        }

        doubts.resize(rows, false);
        let mut expected = 0;
        for ((doubt, &row), Field { lead, .. }) in
            doubts.iter_mut().zip(&tile.rows).zip(tile.column(0))
        {
            let follows_gap = usize::from(row) != expected;
            *doubt = follows_gap | (lead <= b' ') | plain.suspect[usize::from(lead)];
            expected = usize::from(row) + tile.width;
        }
        for &column in &plain.unused {
            for (doubt, &row) in doubts.iter_mut().zip(&tile.rows) {
                *doubt |= !is_plain_text(&lines[tile.field(row, column)]);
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
