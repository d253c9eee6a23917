//! Columns that grow until memory runs out, and then count what they would have needed.

use crate::data::memory::{ensure_room, prefer_huge_pages, size};
use crate::data::{Chunk, TableError, TableErrorKind};
use crate::message::Message;
use crate::parallel::map_each;

/// After memory runs out, rows are still counted for the message. A stream may never end, so that
/// stops at this many times the rows that could be held.
const PATIENCE: u64 = 64;

pub(super) struct HeldColumns {
    columns: Vec<Vec<f64>>,
    rows: u64,
    /// An estimate of the number of rows, until room for that many has been asked for.
    expected: Option<usize>,
    /// The rows at which memory ran out.
    overflow: Option<u64>,
}

impl HeldColumns {
    pub(super) fn new(columns: usize, expected: Option<usize>) -> Self {
        Self { columns: vec![Vec::new(); columns], rows: 0, expected, overflow: None }
    }

    fn bytes(&self, rows: u64) -> u64 {
        rows * (self.columns.len() * size_of::<f64>()) as u64
    }

    /// Makes room for `more` rows. It leaves room for twelve such chunks and their text, since the reader
    /// holds eight at once and the heap has gaps.
    fn reserve(&mut self, more: usize) -> bool {
        if self.columns.iter().all(|column| column.capacity() - column.len() >= more) {
            return true;
        }
        let for_reader = 12 * ((1 << 20) + self.bytes(more as u64) + 8 * more as u64);
        let leaves_room = |columns: &mut [Vec<f64>], more: usize| {
            columns.iter_mut().all(|column| column.try_reserve_exact(more).is_ok())
                && ensure_room(for_reader).is_ok()
        };
        let rows = self.columns[0].len();
        let mut grows_by = |spare: usize| {
            let fits = leaves_room(&mut self.columns, more + spare);
            self.columns.iter_mut().filter(|_| !fits).for_each(Vec::shrink_to_fit);
            fits
        };
        let left = self.expected.take().and_then(|all| (all + all / 64).checked_sub(rows + more));
        if left.is_some_and(&mut grows_by) {
            self.columns.iter_mut().for_each(prefer_huge_pages);
            return true;
        }
        [rows, rows / 8, 0].into_iter().any(grows_by)
    }

    pub(super) fn add(&mut self, chunk: Chunk) -> Result<(), TableError> {
        let is_first = self.rows == 0;
        self.rows += chunk.rows.len() as u64;
        if is_first {
            self.columns = chunk.columns;
        } else if self.overflow.is_none() && self.reserve(chunk.rows.len()) {
            map_each(self.columns.iter_mut().zip(&chunk.columns), |(column, more)| {
                column.extend(more)
            });
        } else {
            self.columns.fill(Vec::new());
            if self.rows > PATIENCE * *self.overflow.get_or_insert(self.rows) {
                return Err(self.shortage("the first "));
            }
        }
        Ok(())
    }

    fn shortage(&self, which: &str) -> TableError {
        let need = format!(
            "out of memory: {which}{} rows of {} columns need {}, and reading them some more. ",
            self.rows,
            self.columns.len(),
            size(self.bytes(self.rows))
        );
        TableError::new(Message::from(need) + Message::with_keys("Choose fewer `features`"))
            .of_kind(TableErrorKind::TooLarge)
    }

    pub(super) fn finish(mut self) -> Result<Vec<Vec<f64>>, TableError> {
        self.columns.iter_mut().for_each(Vec::shrink_to_fit);
        if self.overflow.is_some() { Err(self.shortage("")) } else { Ok(self.columns) }
    }
}

#[cfg(test)]
mod tests;
