//! What the blocks so far add up to: their lines, their rows, and the remarks on them.

use std::collections::BTreeSet;

use super::chunk::Chunk;
use super::parser::{Footer, MAX_FOOTER, Parsed};
use super::remarks::{Remark, Remarks};
use super::totals::Totals;
use crate::data::error::TableError;

#[derive(Default)]
pub(crate) struct Account {
    pub(crate) lines: u64,
    /// The complete rows.
    pub(crate) rows: u64,
    /// The rows with a missing value in a column in use.
    pub(crate) skipped: u64,
    pub(crate) remarks: Remarks,
    pub(crate) footer: Option<Footer>,
    totals: Totals,
}

impl Account {
    /// For a table whose rows start below this many lines.
    pub(crate) fn below(lines: u64) -> Self {
        Self { lines, ..Self::default() }
    }

    /// Numbers the next block's rows as the file does, and keeps its counts and remarks.
    pub(crate) fn absorb(
        &mut self,
        parsed: Result<Parsed, TableError>,
    ) -> Result<Chunk, TableError> {
        // Prose in an earlier block is no footer if rows or errors follow it, and is then the first error.
        let first_error = |error: TableError| {
            self.footer.as_ref().map_or(error.below(self.lines), |footer| footer.error.clone())
        };
        let mut parsed = parsed.map_err(first_error)?;
        if let Some(footer) = self.footer.as_ref().filter(|footer| {
            !parsed.chunk.rows.is_empty() || footer.lines.count(Remark::Footer) > MAX_FOOTER
        }) {
            return Err(footer.error.clone());
        }
        if let Some(Footer { error, lines }) = parsed.footer {
            let footer = self.footer.get_or_insert_with(|| Footer {
                error: error.below(self.lines),
                lines: Remarks::default(),
            });
            footer.lines.absorb(lines, self.lines);
        }
        parsed.chunk.rows.iter_mut().for_each(|row| *row += self.lines);
        self.totals.absorb(parsed.totals, self.lines);
        self.remarks.absorb(parsed.remarks, self.lines);
        self.lines += parsed.lines;
        self.rows += parsed.chunk.rows.len() as u64;
        self.skipped += parsed.skipped;
        Ok(parsed.chunk)
    }

    /// Adds the remarks that need the whole table. `dropped` are the lines given to `--drop`.
    pub(crate) fn close(&mut self, dropped: &[u64]) {
        // A label like `total` on over two fifths of the rows is a category, not a summary.
        let summaries = self.remarks.count(Remark::MaybeSummary);
        if summaries > 3 && 5 * summaries > 2 * self.rows {
            self.remarks.forget(Remark::MaybeSummary);
        }
        std::mem::take(&mut self.totals).remark(&mut self.remarks);
        self.remarks.absorb(self.footer.take().map(|footer| footer.lines).unwrap_or_default(), 0);
        let dropped: BTreeSet<u64> = dropped.iter().copied().collect();
        for &row in dropped.range(..=self.lines) {
            self.remarks.add(Remark::Dropped, row, b"");
        }
    }
}
