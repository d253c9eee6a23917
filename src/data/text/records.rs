//! Splits bytes into rows and fields. The csv crate does not know runs of spaces,
//! and reads a quote that is never closed to the end of the file without a word.

use memchr::{memchr, memchr2, memchr3};

use super::dialect::{Delimiter, Dialect, Quotes};
use crate::data::TableError;
use crate::message::Message;

/// The most fields in a row: as many as a spreadsheet has.
pub(crate) const MAX_COLUMNS: usize = 16_384;

/// The line breaks in `bytes`, of any of the three kinds.
pub(crate) fn line_breaks(bytes: &[u8]) -> u64 {
    let is_break = |&i: &usize| bytes[i] == b'\n' || bytes.get(i + 1) != Some(&b'\n');
    memchr::memchr2_iter(b'\n', b'\r', bytes).filter(is_break).count() as u64
}

/// The position of the first `wanted` byte or line break. Most fields end before a call to memchr pays off.
#[inline]
pub(crate) fn find_on_line(wanted: u8, bytes: &[u8]) -> Option<usize> {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    for (index, word) in bytes.as_chunks().0.iter().take(2).enumerate() {
        // A matching byte becomes zero, and subtracting 1 then sets its top bit. The borrow may also mark
        // higher bytes, but only the lowest mark is used.
        let marks = |byte: u8| {
            let differences = u64::from_le_bytes(*word) ^ (ONES * u64::from(byte));
            differences.wrapping_sub(ONES) & !differences
        };
        let found = (marks(wanted) | marks(b'\n') | marks(b'\r')) & (ONES << 7);
        if found != 0 {
            return Some(8 * index + found.trailing_zeros() as usize / 8);
        }
    }
    memchr3(wanted, b'\n', b'\r', bytes)
}

/// The first line of `bytes`, without its line break.
pub(crate) fn first_line(bytes: &[u8]) -> &[u8] {
    &bytes[..memchr2(b'\n', b'\r', bytes).unwrap_or(bytes.len())]
}

/// The length of the first line, with its line break.
pub(crate) fn line_length(bytes: &[u8]) -> usize {
    let end = first_line(bytes).len();
    bytes.len().min(end + 1 + usize::from(bytes[end..].starts_with(b"\r\n")))
}

/// Where the last line of `bytes` starts.
pub(crate) fn last_line_start(bytes: &[u8]) -> usize {
    let line = [&b"\r\n"[..], b"\n", b"\r"].iter().find_map(|end| bytes.strip_suffix(*end));
    memchr::memrchr2(b'\n', b'\r', line.unwrap_or(bytes)).map_or(0, |end| end + 1)
}

/// A cursor over the rows in some bytes.
#[derive(Debug, Clone)]
pub(crate) struct Records<'a, 'd> {
    bytes: &'a [u8],
    dialect: &'d Dialect,
    /// The first byte of the dialect's separator.
    separator: u8,
    /// Where the next row starts.
    pub(crate) position: usize,
    /// The lines before the next row.
    pub(crate) lines: u64,
}

impl<'a, 'd> Records<'a, 'd> {
    pub(crate) fn new(bytes: &'a [u8], dialect: &'d Dialect) -> Self {
        Self { bytes, dialect, separator: dialect.separator[0], position: 0, lines: 0 }
    }

    /// Reads the next row's fields, without their padding and quotes, and returns its line.
    #[inline]
    pub(crate) fn next(&mut self, fields: &mut Vec<&'a [u8]>) -> Result<Option<u64>, TableError> {
        fields.clear();
        if self.position >= self.bytes.len() {
            return Ok(None);
        }
        let (line, start) = (self.lines + 1, self.position);
        let spaced = self.dialect.delimiter == Delimiter::Spaces;
        let step = if spaced { 0 } else { self.dialect.separator.len() };
        if self.dialect.framed && self.separates(self.after_padding(start)) {
            self.position = self.after_padding(start) + step;
        }
        loop {
            self.position = self.after_padding(self.position);
            let quoted = if self.bytes.get(self.position) == Some(&b'"') {
                self.quoted(line, start)?
            } else {
                None
            };
            fields.push(quoted.unwrap_or_else(|| self.plain()));
            if spaced {
                self.position = self.after_padding(self.position);
            }
            match self.bytes[self.position..] {
                [] => break,
                [b'\r', b'\n', ..] => break self.position += 2,
                [b'\r' | b'\n', ..] => break self.position += 1,
                _ if fields.len() == MAX_COLUMNS => {
                    return Err(TableError::new(format!(
                        "more than the limit of {MAX_COLUMNS} columns"
                    ))
                    .at_row(line));
                }
                _ => self.position += step,
            }
        }
        self.lines += 1;
        Ok(Some(line))
    }

    #[inline]
    fn after_padding(&self, position: usize) -> usize {
        let rest = &self.bytes[position..];
        position + rest.iter().take_while(|&&byte| self.dialect.is_padding(byte)).count()
    }

    /// Whether a delimiter stands here. In a framed table, a backslash escapes it.
    fn separates(&self, position: usize) -> bool {
        let (before, rest) = self.bytes.split_at(position);
        rest.starts_with(&self.dialect.separator)
            && !(self.dialect.framed && before.ends_with(b"\\"))
    }

    #[inline]
    fn plain(&mut self) -> &'a [u8] {
        let start = self.position;
        let rest = &self.bytes[start..];
        let end = if self.dialect.delimiter == Delimiter::Spaces {
            rest.iter().position(|byte| matches!(byte, b' ' | b'\t' | b'\n' | b'\r'))
        } else if self.dialect.separator.len() == 1 && !self.dialect.framed {
            find_on_line(self.separator, rest)
        } else {
            memchr::memchr3_iter(self.separator, b'\n', b'\r', rest)
                .find(|&end| rest[end] != self.separator || self.separates(start + end))
        };
        let field = &rest[..end.unwrap_or(rest.len())];
        self.position += field.len();
        field.trim_ascii_end()
    }

    /// Whether a quote in the row that starts at `row` may run on into the next line.
    fn may_span_lines(&self, row: usize) -> bool {
        let row = &self.bytes[row..];
        let is_comment = self.dialect.is_marked_apart(row) || self.dialect.is_stated_comment(row);
        self.dialect.quotes == Quotes::Multiline && !is_comment
    }

    /// The field in quotes here, or `None` where the quote opens no such field: text follows the closing one, say.
    fn quoted(&mut self, line: u64, row: usize) -> Result<Option<&'a [u8]>, TableError> {
        if self.dialect.quotes == Quotes::None {
            return Ok(None);
        }
        let (start, mut end, mut spans_lines) = (self.position + 1, self.position + 1, false);
        loop {
            let rest = &self.bytes[end..];
            let next = if spans_lines { memchr(b'"', rest) } else { find_on_line(b'"', rest) };
            match next {
                Some(next) if rest[next] == b'"' && rest.get(next + 1) == Some(&b'"') => {
                    end += next + 2
                }
                Some(next) if rest[next] == b'"' => break end += next,
                _ if !spans_lines && !self.may_span_lines(row) => return Ok(None),
                Some(_) => spans_lines = true,
                None => {
                    let cause = Message::with_reader_flags(
                        "a quote is never closed (if it is an ordinary character, pass --quotes line)",
                    );
                    return Err(TableError::new(cause).at_row(line));
                }
            }
        }
        let after = self.after_padding(end + 1);
        let ends_field = match self.bytes.get(after) {
            None | Some(b'\n' | b'\r') => true,
            Some(_) if self.dialect.delimiter == Delimiter::Spaces => after > end + 1,
            Some(&byte) => {
                byte == self.separator
                    && (self.dialect.separator.len() == 1 || self.separates(after))
            }
        };
        if !ends_field {
            return Ok(None);
        }
        self.position = after;
        if spans_lines {
            self.lines += line_breaks(&self.bytes[start..end]);
        }
        Ok(Some(self.bytes[start..end].trim_ascii()))
    }
}

/// A field as text. Files that were joined end to end have byte-order marks inside.
pub(crate) fn field_text(field: &[u8]) -> String {
    crate::input::text(field).trim_start_matches('\u{feff}').trim().replace("\"\"", "\"")
}

/// The number of fields up to the last that is not empty.
pub(crate) fn filled_width(fields: &[&[u8]]) -> usize {
    fields.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1)
}
