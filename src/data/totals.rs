//! Finds the rows at the end of a table that sum up the others.

use super::remarks::{Remark, Remarks};

/// The last rows that are looked at.
pub(super) const TAIL: usize = 8;

#[derive(Debug)]
pub(super) struct LastRow {
    pub(super) line: u64,
    /// Of the columns of numbers.
    pub(super) values: Vec<f64>,
    pub(super) label: Labelled,
}

#[derive(Debug, PartialEq)]
pub(super) enum Labelled {
    Data,
    /// It has its remark already.
    Total,
    /// With the label, where the line starts with it.
    Summary(Vec<u8>),
}

/// The sums of some rows, and the last of them.
#[derive(Debug, Default)]
pub(super) struct Totals {
    pub(super) rows: u64,
    pub(super) sums: Vec<f64>,
    /// From the last upwards.
    pub(super) tail: Vec<LastRow>,
}

/// In independent chains, which the compiler vectorises.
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
        self.tail.splice(
            ..0,
            other.tail.into_iter().map(|row| LastRow { line: row.line + lines, ..row }),
        );
        self.tail.truncate(TAIL);
    }

    /// Remarks on the last rows that are labelled like summaries, and on one that is the sum of all above it.
    pub(super) fn remark(mut self, remarks: &mut Remarks) {
        let mut is_last = true;
        for row in &self.tail {
            self.rows -= 1;
            self.sums.iter_mut().zip(&row.values).for_each(|(sum, value)| *sum -= value);
            // A spreadsheet rounds what it shows. A few small numbers may add up by chance.
            let adds_up = |(sum, value): (&f64, &f64)| (sum - value).abs() <= 1e-4 * value.abs();
            let evidence =
                self.rows * row.values.iter().filter(|&&value| value != 0.0).count() as u64;
            let is_sum =
                self.rows >= 3 && evidence >= 8 && self.sums.iter().zip(&row.values).all(adds_up);
            match &row.label {
                Labelled::Total => {}
                Labelled::Summary(start) if is_last || is_sum => {
                    remarks.add(Remark::MaybeSummary, row.line, start);
                }
                _ if is_sum => remarks.add(Remark::MaybeSum, row.line, b""),
                _ => is_last = false,
            }
        }
    }
}
