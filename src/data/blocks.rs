//! Cuts a stream into blocks of whole rows, so that memory stays flat and threads can share the work.

use std::io::Read;

use memchr::{memchr, memchr2, memrchr2};

use super::TableError;
use super::records::{Delimiter, Records};

/// The most bytes in a row.
pub(super) const MAX_LINE: usize = 1 << 20;

pub(super) struct Blocks {
    source: Box<dyn Read>,
    /// Starts at the start of a row.
    buffer: Vec<u8>,
    ended: bool,
}

impl Blocks {
    pub(super) fn new(source: Box<dyn Read>) -> Self {
        Self { source, buffer: Vec::new(), ended: false }
    }

    /// The whole lines at the front of the stream: about [`MAX_LINE`] bytes of them, or all that are left.
    pub(super) fn peek(&mut self) -> Result<&[u8], TableError> {
        if !self.ended {
            let wanted = MAX_LINE + 2 - self.buffer.len();
            self.buffer.reserve_exact(wanted);
            let read = self
                .source
                .by_ref()
                .take(wanted as u64)
                .read_to_end(&mut self.buffer)
                .map_err(TableError::new)?;
            self.ended = read < wanted;
        }
        if self.ended {
            return Ok(&self.buffer);
        }
        // A carriage return at the very end may be half of a line break.
        let searched = self.buffer.strip_suffix(b"\r").unwrap_or(&self.buffer);
        let last = memrchr2(b'\n', b'\r', searched).ok_or_else(|| Self::too_long("the line is"))?;
        Ok(&self.buffer[..=last])
    }

    fn too_long(what: &str) -> TableError {
        TableError::new(format!("{what} longer than the limit of 1 MiB")).at_row(1)
    }

    pub(super) fn discard(&mut self, bytes: usize) {
        self.buffer.drain(..bytes);
    }

    /// Drops whole lines, whatever quotes they hold.
    pub(super) fn skip_lines(&mut self, mut lines: u64) -> Result<(), TableError> {
        while lines > 0 && !self.peek()?.is_empty() {
            let (available, mut position) = (self.peek()?, 0);
            while lines > 0 && position < available.len() {
                let rest = &available[position..];
                position += memchr2(b'\n', b'\r', rest).map_or(rest.len(), |end| {
                    end + 1 + usize::from(rest[end..].starts_with(b"\r\n"))
                });
                lines -= 1;
            }
            self.discard(position);
        }
        Ok(())
    }

    /// The next block, which is empty at the end. An error's row counts from the start of that block.
    pub(super) fn next(&mut self, delimiter: Delimiter) -> Result<Vec<u8>, TableError> {
        let mut end = self.peek()?.len();
        if !self.ended && memchr(b'"', &self.buffer[..end]).is_some() {
            // The last line break may lie inside quotes.
            let (mut records, mut fields) =
                (Records::new(&self.buffer[..end], delimiter), Vec::new());
            end = 0;
            while let Ok(Some(_)) = records.next(&mut fields) {
                end = records.position;
            }
            if end == 0 {
                return Err(Self::too_long(
                    "a quote is never closed, or the row has too many columns, or it is",
                ));
            }
        }
        let rest = self.buffer.split_off(end);
        Ok(std::mem::replace(&mut self.buffer, rest))
    }
}
