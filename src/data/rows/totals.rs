//! Finds the rows at either end of a table that sum up the others.

use super::remarks::{Remark, Remarks};
use crate::data::text::clutter::Labelled;

/// How many of the last rows are looked at.
pub(super) const TAIL: usize = 8;

/// The first row or one of the last, where summaries stand.
#[derive(Debug)]
pub(super) struct EndRow {
    pub(super) line: u64,
    /// Its values in the columns of numbers.
    pub(super) values: Vec<f64>,
    pub(super) label: Labelled,
    /// The label, where the line starts with it.
    pub(super) start: Vec<u8>,
    /// Whether the parser has already pointed out its label.
    pub(super) has_remark: bool,
}

/// The column sums of some rows, with the first and the last few of those rows.
#[derive(Debug, Default)]
pub(crate) struct Totals {
    pub(super) rows: u64,
    pub(super) sums: Vec<f64>,
    pub(super) first: Option<EndRow>,
    /// From the last upwards.
    pub(super) tail: Vec<EndRow>,
}

/// Adds in eight independent chains, which the compiler vectorises.
pub(super) fn sum(values: &[f64]) -> f64 {
    let (whole, rest) = values.as_chunks::<8>();
    let add =
        |sums: [f64; 8], values: &[f64; 8]| std::array::from_fn(|lane| sums[lane] + values[lane]);
    whole.iter().fold([0.0; 8], add).iter().chain(rest).sum()
}

impl Totals {
    /// Takes in the totals of a block that lies below `lines` lines.
    pub(super) fn absorb(&mut self, other: Self, lines: u64) {
        self.rows += other.rows;
        self.sums.resize(other.sums.len(), 0.0);
        self.sums.iter_mut().zip(other.sums).for_each(|(sum, more)| *sum += more);
        let moved = |row: EndRow| EndRow { line: row.line + lines, ..row };
        self.first = self.first.take().or(other.first.map(moved));
        self.tail.splice(..0, other.tail.into_iter().map(moved));
        self.tail.truncate(TAIL);
    }

    /// Remarks on the rows that are labelled like summaries, and on one that is the sum of the others.
    pub(super) fn remark(mut self, remarks: &mut Remarks) {
        let mut found = Vec::new();
        if let Some(first) = &self.first {
            let others: Vec<f64> =
                self.sums.iter().zip(&first.values).map(|(sum, value)| sum - value).collect();
            let is_sum = first.is_sum_of(&others, self.rows - 1);
            found.extend((is_sum || first.label == Labelled::Summary).then_some(first));
        }
        let mut is_in_last_run = true;
        for (index, row) in self.tail.iter().enumerate() {
            self.rows -= 1;
            self.sums.iter_mut().zip(&row.values).for_each(|(sum, value)| *sum -= value);
            let is_summary = match row.label {
                _ if row.is_sum_of(&self.sums, self.rows) => true,
                Labelled::Summary => true,
                Labelled::SummaryOrName => is_in_last_run,
                Labelled::Percentage => is_in_last_run && index > 0,
                Labelled::Data => row.has_remark,
            };
            is_in_last_run &= is_summary;
            found.extend(
                Some(row)
                    .filter(|row| is_summary && found.iter().all(|other| other.line != row.line)),
            );
        }
        for row in found.into_iter().filter(|row| !row.has_remark) {
            match row.label {
                Labelled::Data => remarks.add(Remark::MaybeSum, row.line, b""),
                _ => remarks.add(Remark::MaybeSummary, row.line, &row.start),
            }
        }
    }
}

impl EndRow {
    /// Whether it matches the `sums` of this many `rows`, to four digits since a spreadsheet rounds what
    /// it shows. Fewer than three rows or six numbers may add up by chance, and do not count.
    fn is_sum_of(&self, sums: &[f64], rows: u64) -> bool {
        let adds_up = |(sum, value): (&f64, &f64)| (sum - value).abs() <= 1e-4 * value.abs();
        let columns = self.values.iter().filter(|&&value| value != 0.0).count() as u64;
        rows >= 3 && rows * columns >= 6 && sums.iter().zip(&self.values).all(adds_up)
    }
}
