//! Cuts a stream into blocks of whole rows, so that memory stays flat and threads can share the work.

use std::io::Read;

use memchr::{memchr, memrchr2};

use crate::data::text::dialect::{Dialect, Quotes};
use crate::data::text::records::{Records, first_line, line_length};
use crate::data::{TableError, memory};
use crate::message::Message;

/// The most bytes in a row. A block is about as long.
pub(crate) const MAX_LINE: usize = 1 << 20;

/// How far the first block may grow in search of values.
const MAX_SAMPLE: usize = 64 << 20;

pub(crate) struct Blocks {
    source: Box<dyn Read + Send>,
    /// Starts at the start of a row.
    buffer: Vec<u8>,
    /// How many bytes the buffer is filled to.
    size: usize,
    ended: bool,
    /// The lines of `--drop` that are still to be blanked, in descending order.
    dropped: Vec<u64>,
    /// How far the search for those has come: in lines of the file, and in bytes of the buffer.
    searched: (u64, usize),
}

impl Blocks {
    /// The `dropped` lines will be empty, so that the others keep their numbers.
    pub(crate) fn new(source: Box<dyn Read + Send>, dropped: &[u64]) -> Self {
        let mut dropped = dropped.to_vec();
        dropped.sort_unstable_by(|a, b| b.cmp(a));
        dropped.dedup();
        Self { source, buffer: Vec::new(), size: MAX_LINE, ended: false, dropped, searched: (0, 0) }
    }

    /// The whole lines at the front of the stream: about [`MAX_LINE`] bytes of them, or all that are left.
    pub(crate) fn peek(&mut self) -> Result<&[u8], TableError> {
        let wanted = (self.size + 2).saturating_sub(self.buffer.len());
        if !self.ended && wanted > 0 {
            memory::reserve(&mut self.buffer, wanted)?;
            let mut source = self.source.by_ref().take(wanted as u64);
            self.ended =
                source.read_to_end(&mut self.buffer).map_err(TableError::caused_by)? < wanted;
        }
        let end = if self.ended {
            self.buffer.len()
        } else {
            // A carriage return at the very end may be half of a line break.
            let searched = self.buffer.strip_suffix(b"\r").unwrap_or(&self.buffer);
            1 + memrchr2(b'\n', b'\r', searched).ok_or_else(|| Self::too_long("the line is"))?
        };
        self.empty_dropped_lines(end);
        Ok(&self.buffer[..end])
    }

    fn empty_dropped_lines(&mut self, end: usize) {
        while let Some(&next) = self.dropped.last().filter(|_| self.searched.1 < end) {
            let rest = &mut self.buffer[self.searched.1..end];
            self.searched = (self.searched.0 + 1, self.searched.1 + line_length(rest));
            if self.searched.0 == next {
                let length = first_line(rest).len();
                rest[..length].fill(b' ');
                self.dropped.pop();
            }
        }
    }

    /// The front of the stream, as far as it has been read.
    pub(crate) fn sample(&self) -> &[u8] {
        &self.buffer
    }

    /// Whether [`Blocks::peek`] shows all that is left.
    pub(crate) fn has_ended(&self) -> bool {
        self.ended
    }

    /// Makes [`Blocks::peek`] show more until the next block is taken, if there is more and the limit allows.
    pub(crate) fn widen(&mut self) -> bool {
        let widens = !self.ended && self.size < MAX_SAMPLE;
        self.size *= if widens { 4 } else { 1 };
        widens
    }

    fn too_long(what: impl Into<Message>) -> TableError {
        TableError::new(what.into() + " longer than the limit of 1 MiB").at_row(1)
    }

    pub(crate) fn discard(&mut self, bytes: usize) {
        self.buffer.drain(..bytes);
        self.searched.1 = self.searched.1.saturating_sub(bytes);
    }

    /// Drops whole lines, whatever quotes they hold.
    pub(crate) fn skip_lines(&mut self, mut lines: u64) -> Result<(), TableError> {
        while lines > 0 && !self.peek()?.is_empty() {
            let (available, mut position) = (self.peek()?, 0);
            while lines > 0 && position < available.len() {
                position += line_length(&available[position..]);
                lines -= 1;
            }
            self.discard(position);
        }
        Ok(())
    }

    /// The blocks up to the end or the first error. An error's row counts from the start of its block.
    pub(crate) fn iter(
        &mut self,
        dialect: &Dialect,
    ) -> impl Iterator<Item = Result<Vec<u8>, TableError>> {
        let mut has_failed = false;
        std::iter::from_fn(move || {
            let block = (!has_failed).then(|| self.next(dialect))?;
            has_failed = block.is_err();
            Some(block).filter(|block| !block.as_ref().is_ok_and(Vec::is_empty))
        })
    }

    /// The next block, which is empty at the end.
    fn next(&mut self, dialect: &Dialect) -> Result<Vec<u8>, TableError> {
        let mut end = self.peek()?.len();
        let may_cut_a_field = !self.ended && dialect.quotes == Quotes::Multiline;
        if may_cut_a_field && memchr(b'"', &self.buffer[..end]).is_some() {
            // The last line break may lie inside quotes.
            let (mut records, mut fields) =
                (Records::new(&self.buffer[..end], dialect), Vec::new());
            end = 0;
            while let Ok(Some(_)) = records.next(&mut fields) {
                end = records.position;
            }
            if end == 0 {
                return Err(Self::too_long(Message::with_reader_flags(
                    "a quote is never closed (if it is an ordinary character, pass --quotes line), \
                     or the row has too many columns, or it is",
                )));
            }
        }
        let mut rest = Vec::new();
        if !self.ended {
            memory::reserve(&mut rest, (MAX_LINE + 2).max(self.buffer.len() - end))?;
            rest.extend_from_slice(&self.buffer[end..]);
        }
        self.buffer.truncate(end);
        (self.size, self.searched.1) = (MAX_LINE, self.searched.1.saturating_sub(end));
        Ok(std::mem::replace(&mut self.buffer, rest))
    }
}
