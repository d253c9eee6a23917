//! Finds the fields in a window of lines that fits the first-level cache. It splits at every
//! delimiter, with no regard to quotes.

use std::ops::Range;

use crate::data::text::records::MAX_COLUMNS;

/// The most bytes in a window. A longer line is not plain.
pub(super) const WINDOW: usize = 16 << 10;

/// The bytes that are kept of a field's end.
pub(super) const SHORT: usize = 16;

/// The zeros before the text. They shift it so that `text[next..]`, where `next` is the start of the
/// next field, begins with the [`SHORT`] bytes that end this one.
const MARGIN: usize = SHORT + 1;

/// Lists with room for any `u16` as an index need no bounds checks.
const ROOM: usize = 1 << 16;

/// The bytes that are searched at a time.
const STRIDE: usize = 64;

/// The fields whose starts are written at a time.
const ROUND: usize = 12;

/// The parts of a field that loads of a fixed size can fetch.
pub(super) struct Field {
    /// The last bytes of the field. If it is shorter, they begin with whatever precedes it.
    pub(super) ending: [u8; SHORT],
    /// The first byte. For an empty field, the delimiter or line break after it.
    pub(super) lead: u8,
    pub(super) length: u16,
}

/// Where the fields and the rows of one window start.
pub(super) struct FieldIndex {
    text: Box<[u8; MARGIN + ROOM]>,
    /// One bit a byte: whether it ends a field.
    ends: [u8; WINDOW / 8],
    /// Where each field starts, and where the last line ends.
    starts: Box<[u16; MAX_COLUMNS + ROOM]>,
    /// The number of fields in a row. With `\r\n`, it counts an empty field between the two.
    pub(super) width: usize,
    /// For each line with `width` fields, the position of its first field in `starts`.
    pub(super) rows: Vec<u16>,
}

/// One bit for each byte of the word that is the delimiter or a part of a line break.
#[inline(always)]
fn field_ends(word: u64, delimiter: u8) -> u8 {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let differs = |byte: u8| {
        let difference = word ^ (ONES * u64::from(byte));
        ((difference & (ONES * 0x7f)) + ONES * 0x7f) | difference
    };
    let tops = !(differs(delimiter) & differs(b'\n') & differs(b'\r')) & (ONES << 7);
    // The product gathers the eight top bits in the highest byte.
    (tops.wrapping_mul(0x0002_0408_1020_4081) >> 56) as u8
}

impl FieldIndex {
    pub(super) fn new() -> Self {
        Self {
            text: vec![0; MARGIN + ROOM].try_into().expect("it has that length"),
            ends: [0; WINDOW / 8],
            starts: vec![0; MAX_COLUMNS + ROOM].try_into().expect("it has that length"),
            width: 0,
            rows: Vec::new(),
        }
    }

    /// Takes at most [`WINDOW`] bytes that end in a line feed. If they hold a `\r`, only the lines
    /// that end in `\r\n` are rows. If some `\r` has no `\n` after it, no line is.
    #[inline(always)]
    pub(super) fn split(&mut self, lines: &[u8], delimiter: u8, columns: usize) {
        self.rows.clear();
        let has_return = memchr::memchr(b'\r', lines).is_some();
        let is_lone = |(&byte, &next): (&u8, &u8)| (byte == b'\r') & (next != b'\n');
        if has_return && lines.iter().zip(&lines[1..]).fold(false, |any, pair| any | is_lone(pair))
        {
            return;
        }
        let (fields, width) =
            (self.find_fields(lines, delimiter), columns + usize::from(has_return));
        self.width = width;
        let before = |field: usize, distance: usize| {
            self.text[MARGIN + usize::from(self.starts[usize::from(field as u16)]) - distance]
        };
        let is_row =
            |end: usize| before(end, 1) == b'\n' && (!has_return || before(end, 2) == b'\r');
        let count = memchr::memchr_iter(b'\n', lines).count();
        if fields == count * width && (1..count + 1).all(|row| is_row(row * width)) {
            self.rows.extend((0..count as u16).map(|row| row * width as u16));
            return;
        }
        let mut first = 0;
        for end in (1..fields + 1).filter(|&end| before(end, 1) == b'\n') {
            if end - first == width && is_row(end) {
                self.rows.push(first as u16);
            }
            first = end;
        }
    }

    /// Copies the lines, notes where their fields start, and counts those.
    #[inline(always)]
    fn find_fields(&mut self, lines: &[u8], delimiter: u8) -> usize {
        let text = &mut self.text[MARGIN..][..lines.len().next_multiple_of(STRIDE)];
        text[..lines.len()].copy_from_slice(lines);
        // A digit is never the delimiter.
        text[lines.len()..].fill(b'0');
        let ends = &mut self.ends[..text.len() / 8];
        for (ends, word) in ends.iter_mut().zip(text.as_chunks().0) {
            *ends = field_ends(u64::from_le_bytes(*word), delimiter);
        }
        let mut fields = 0;
        for (stride, ends) in ends.as_chunks().0.iter().enumerate() {
            let mut ends = u64::from_le_bytes(*ends);
            let count = ends.count_ones() as usize;
            // Whole rounds keep the branch predictable. What they write beyond the count is overwritten or unused.
            for round in self.starts[1 + fields..].as_chunks_mut::<ROUND>().0 {
                for start in round {
                    *start = (stride * STRIDE + 1) as u16 + ends.trailing_zeros() as u16;
                    ends &= ends.wrapping_sub(1);
                }
                if ends == 0 {
                    break;
                }
            }
            fields += count;
        }
        fields
    }

    /// Where this field of one of [`FieldIndex::rows`] starts. For the column [`FieldIndex::width`], it is the next line.
    #[inline(always)]
    pub(super) fn start(&self, row: u16, column: usize) -> usize {
        self.starts[usize::from(row) + column].into()
    }

    #[inline(always)]
    pub(super) fn field(&self, row: u16, column: usize) -> Range<usize> {
        self.start(row, column)..self.start(row, column + 1) - 1
    }

    /// This field of each row.
    #[inline(always)]
    pub(super) fn column(&self, column: usize) -> impl Iterator<Item = Field> {
        let starts: &[u16; ROOM + 1] = self.starts[column..].first_chunk().expect("there is room");
        let text = &*self.text;
        self.rows.iter().map(move |&row| {
            let (start, next) = (starts[usize::from(row)], starts[usize::from(row) + 1]);
            Field {
                ending: *text[next.into()..].first_chunk().expect("there is room"),
                lead: text[MARGIN + usize::from(start)],
                length: next - 1 - start,
            }
        })
    }
}

#[cfg(test)]
mod tests;
