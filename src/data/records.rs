//! Splits bytes into rows and fields. The csv crate does not know runs of spaces,
//! and reads a quote that is never closed to the end of the file without a word.

use memchr::{memchr, memchr3};

use super::TableError;

/// The most fields in a row: as many as a spreadsheet has.
pub(super) const MAX_COLUMNS: usize = 16_384;

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Delimiter {
    Tab,
    Semicolon,
    Comma,
    /// Runs of spaces and tabs
    Spaces,
}

impl Delimiter {
    pub(super) fn byte(self) -> u8 {
        match self {
            Self::Tab => b'\t',
            Self::Semicolon => b';',
            Self::Comma => b',',
            Self::Spaces => b' ',
        }
    }

    fn is_padding(self, byte: u8) -> bool {
        byte == b' ' || byte == b'\t' && self != Self::Tab
    }
}

/// The line breaks in `bytes`, of any of the three kinds.
fn line_breaks(bytes: &[u8]) -> u64 {
    let is_break = |(i, &byte): (usize, &u8)| {
        byte == b'\n' || byte == b'\r' && bytes.get(i + 1) != Some(&b'\n')
    };
    bytes.iter().enumerate().filter(|&entry| is_break(entry)).count() as u64
}

/// A cursor over the rows in some bytes.
#[derive(Debug, Clone)]
pub(super) struct Records<'a> {
    bytes: &'a [u8],
    delimiter: Delimiter,
    /// Where the next row starts.
    pub(super) position: usize,
    /// The lines before the next row.
    pub(super) lines: u64,
}

impl<'a> Records<'a> {
    pub(super) fn new(bytes: &'a [u8], delimiter: Delimiter) -> Self {
        Self { bytes, delimiter, position: 0, lines: 0 }
    }

    /// Reads the next row's fields, without their padding and quotes, and returns its line.
    #[inline]
    pub(super) fn next(&mut self, fields: &mut Vec<&'a [u8]>) -> Result<Option<u64>, TableError> {
        fields.clear();
        if self.position >= self.bytes.len() {
            return Ok(None);
        }
        let line = self.lines + 1;
        loop {
            self.position = self.after_padding(self.position);
            let quoted = if self.bytes.get(self.position) == Some(&b'"') {
                self.quoted(line)?
            } else {
                None
            };
            fields.push(quoted.unwrap_or_else(|| self.plain()));
            if self.delimiter == Delimiter::Spaces {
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
                _ => self.position += usize::from(self.delimiter != Delimiter::Spaces),
            }
        }
        self.lines += 1;
        Ok(Some(line))
    }

    /// Reads the next row in one sweep, if it is the common kind: `wanted.len()` fields, no
    /// padding or quotes, and a plain finite number in each field that has a place in `numbers`.
    /// Any other row is left for [`Records::next`].
    #[inline]
    pub(super) fn next_plain(
        &mut self,
        wanted: &[Option<usize>],
        numbers: &mut [f64],
    ) -> Option<u64> {
        let (mut rest, delimiter) = (&self.bytes[self.position..], self.delimiter.byte());
        for (column, place) in wanted.iter().enumerate() {
            if column > 0 {
                rest = rest.strip_prefix(&[delimiter])?;
            }
            let length = match *place {
                Some(place) => {
                    let (number, length) = fast_float2::parse_partial::<f64, _>(rest).ok()?;
                    numbers[place] = Some(number).filter(|number| number.is_finite())?;
                    length
                }
                None if matches!(rest.first(), Some(b'"' | b' ' | b'\t')) => return None,
                None => memchr3(delimiter, b'\n', b'\r', rest)?,
            };
            rest = &rest[length..];
        }
        rest = rest.strip_prefix(b"\n").or_else(|| rest.strip_prefix(b"\r\n"))?;
        (self.position, self.lines) = (self.bytes.len() - rest.len(), self.lines + 1);
        Some(self.lines)
    }

    #[inline]
    fn after_padding(&self, position: usize) -> usize {
        position
            + self.bytes[position..]
                .iter()
                .take_while(|&&byte| self.delimiter.is_padding(byte))
                .count()
    }

    #[inline]
    fn plain(&mut self) -> &'a [u8] {
        let rest = &self.bytes[self.position..];
        let end = match self.delimiter {
            Delimiter::Spaces => {
                rest.iter().position(|byte| matches!(byte, b' ' | b'\t' | b'\n' | b'\r'))
            }
            other => memchr3(other.byte(), b'\n', b'\r', rest),
        };
        let field = &rest[..end.unwrap_or(rest.len())];
        self.position += field.len();
        field.trim_ascii_end()
    }

    /// The field in quotes here, or `None` where text follows the closing quote and so it is no such field.
    fn quoted(&mut self, line: u64) -> Result<Option<&'a [u8]>, TableError> {
        let (start, mut end) = (self.position + 1, self.position + 1);
        loop {
            let unclosed = || TableError::new("a quote is never closed").at_row(line);
            end += memchr(b'"', &self.bytes[end..]).ok_or_else(unclosed)?;
            if self.bytes.get(end + 1) != Some(&b'"') {
                break;
            }
            end += 2;
        }
        let after = self.after_padding(end + 1);
        let ends_field = match self.bytes.get(after) {
            None | Some(b'\n' | b'\r') => true,
            Some(_) if self.delimiter == Delimiter::Spaces => after > end + 1,
            Some(&byte) => byte == self.delimiter.byte(),
        };
        if !ends_field {
            return Ok(None);
        }
        self.position = after;
        self.lines += line_breaks(&self.bytes[start..end]);
        Ok(Some(self.bytes[start..end].trim_ascii()))
    }
}

/// A field as text.
pub(super) fn field_text(field: &[u8]) -> String {
    crate::input::text(field).trim().replace("\"\"", "\"")
}

/// The number of fields up to the last that is not empty.
pub(super) fn filled_width(fields: &[&[u8]]) -> usize {
    fields.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1)
}
