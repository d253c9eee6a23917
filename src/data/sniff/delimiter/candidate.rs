//! Measures the table that one delimiter makes of the sample, and ranks such tables.

use crate::data::sniff::layout::Layout;
use crate::data::sniff::reading::Reading;
use crate::data::sniff::sample::Row;
use crate::data::text::dialect::Delimiter;
use crate::data::text::number::is_number;

/// The sample as a table of two or more columns, of which at least one holds numbers.
pub(super) struct Candidate<'a> {
    pub(super) reading: Reading<'a>,
    /// See [`is_intact`].
    pub(super) is_intact: bool,
    /// See [`is_consistent`].
    pub(super) is_consistent: bool,
    /// The line of a header that has a name for each column.
    pub(super) header: Option<u64>,
    /// The line of a header that is one name short.
    pub(super) short_header: Option<u64>,
    /// Whether anything but comments and damaged rows stands above the data.
    pub(super) has_lines_above: bool,
    /// The line of the first row with a value, even if that row is commented out.
    first_line: u64,
    /// The bytes in rows of data.
    pub(super) data_bytes: usize,
    /// The bytes in `numbers`.
    pub(super) number_bytes: usize,
    /// The fields of data that are numbers.
    pub(super) numbers: Vec<&'a [u8]>,
    /// The fields of data that are neither numbers nor empty.
    pub(super) texts: Vec<&'a [u8]>,
}

/// What speaks for a candidate. The first field in which two ranks differ decides.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    is_intact: bool,
    is_consistent: bool,
    /// Commas win here, though semicolons would find more numbers (`1,2`, `3` and `4,5`):
    ///
    /// ```text
    /// id,list,v
    /// 1,2;3;4,5
    /// 6,7;8;9,1
    /// ```
    has_header: bool,
    /// The same for a header that has no name for the column of row names:
    ///
    /// ```text
    /// list,v
    /// x,2;3;4,5
    /// y,7;8;9,1
    /// ```
    has_short_header: bool,
    is_usual: bool,
    /// The right delimiter cuts no number apart. Bars win here, as commas would leave `5|2`:
    ///
    /// ```text
    /// 1,5|2,5
    /// 3,5|4,5
    /// ```
    number_bytes: usize,
}

/// The index of the highest in rank of those that `admits` lets in. The earlier wins a tie.
pub(super) fn best(all: &[Candidate], admits: impl Fn(&Candidate) -> bool) -> Option<usize> {
    (0..all.len())
        .rev()
        .filter(|&index| admits(&all[index]))
        .max_by_key(|&index| all[index].rank(all))
}

impl<'a> Candidate<'a> {
    pub(super) fn new(reading: Reading<'a>) -> Option<Self> {
        let (rows, layout) = (&reading.sample.rows, &reading.layout);
        let first = reading.first.filter(|_| layout.fields > 1)?;
        let body = body(&rows[first..], layout)?;
        let (numbers, texts): (Vec<_>, Vec<_>) = body
            .iter()
            .filter(|row| row.fields.len() == layout.fields)
            .flat_map(|row| row.filled())
            .partition(|field| is_number(field));
        let above = || rows[..first].iter().rev().filter(|row| !is_clutter(row, layout));
        let is_short_header = |row: &&Row| layout.width > 2 && layout.is_short_header(row);
        Some(Self {
            is_intact: is_intact(&body),
            is_consistent: is_consistent(&body, layout),
            header: above()
                .take(header_reach(reading.dialect.delimiter))
                .find(|row| layout.is_header(row) && !is_comment_with_values(row))
                .map(|row| row.line),
            short_header: above().next().filter(is_short_header).map(|row| row.line),
            has_lines_above: above().next().is_some(),
            first_line: rows.iter().find(|row| layout.fits(row) && layout.has_value(row))?.line,
            data_bytes: reading.data().map(|row| row.text.len()).sum(),
            number_bytes: numbers.iter().map(|field| field.len()).sum(),
            numbers,
            texts,
            reading,
        })
    }

    fn rank(&self, all: &[Self]) -> Rank {
        let counts = |line: u64| !all.iter().any(|other| other.refutes_header(self, line));
        Rank {
            is_intact: self.is_intact,
            is_consistent: self.is_consistent,
            has_header: self.header.is_some_and(counts),
            has_short_header: self.short_header.is_some_and(counts),
            is_usual: self.is_usual(),
            number_bytes: self.number_bytes,
        }
    }

    /// Whether this table has more numbers than `other`, and has data by the `line` that `other` takes
    /// for its header. Commas win here, though the first line is a header to semicolons:
    ///
    /// ```text
    /// a;b,10
    /// 1;c,20
    /// 2;d,30
    /// ```
    fn refutes_header(&self, other: &Self, line: u64) -> bool {
        self.is_consistent && self.number_bytes > other.number_bytes && self.first_line <= line
    }

    /// Whether the delimiter is one of the usual five, or leaves nothing but numbers, as `~` does in
    /// `1~2,5`. Colons and slashes do that to times and dates, so they never count. Commas win here:
    ///
    /// ```text
    /// h:m,v
    /// 10:30,1
    /// 11:45,2
    /// ```
    pub(super) fn is_usual(&self) -> bool {
        let is_in_times_or_dates = matches!(self.delimiter().character(), ':' | '/');
        Delimiter::usual().any(|usual| usual == self.delimiter())
            || self.texts.is_empty() && !is_in_times_or_dates
    }

    pub(super) fn delimiter(&self) -> Delimiter {
        self.reading.dialect.delimiter
    }

    pub(super) fn data_rows(&self) -> usize {
        self.reading.data().count()
    }

    pub(super) fn numeric_columns(&self) -> usize {
        self.reading.layout.numeric.len()
    }

    /// Whether it has two columns of numbers, or else as many as `other`.
    pub(super) fn has_enough_numeric_columns_beside(&self, other: &Self) -> bool {
        self.numeric_columns() >= other.numeric_columns().min(2)
    }

    pub(super) fn has_any_header(&self) -> bool {
        self.header.is_some() || self.short_header.is_some()
    }

    pub(super) fn delimiter_occurs_in(&self, field: &[u8]) -> bool {
        memchr::memmem::find(field, &self.reading.dialect.separator).is_some()
    }

    /// Whether fields start or end with one of these characters, at least once in two rows. That shows
    /// a cut beside the true delimiter: spaces split `1, 2` into `1,` and `2`.
    pub(super) fn has_at_field_edges(&self, characters: &[u8]) -> bool {
        let has = |field: &[u8]| {
            characters.contains(&field[0]) || characters.contains(&field[field.len() - 1])
        };
        let count = self.numbers.iter().chain(&self.texts).filter(|field| has(field)).count();
        2 * count >= self.data_rows()
    }
}

/// These rows without comments and the footer. Below the last row of data, one with several values
/// is a row of the wrong width and no footer.
fn body<'r, 'a>(rows: &'r [Row<'a>], layout: &Layout) -> Option<Vec<&'r Row<'a>>> {
    let last = rows.iter().rposition(|row| layout.is_data(row))?;
    let below = rows[last + 1..].iter().filter(|row| row.values > 1);
    Some(rows[..=last].iter().chain(below).filter(|row| !layout.is_comment(row)).collect())
}

/// Whether at most half of the rows have a field with a tab or an unpaired quote in it.
/// Commas win here, as semicolons would cut the quoted fields apart:
///
/// ```text
/// "a;1;b",2
/// "c;3;d",4
/// ```
fn is_intact(body: &[&Row]) -> bool {
    let is_broken =
        |field: &[u8]| memchr::memchr_iter(b'"', field).count() % 2 == 1 || field.contains(&b'\t');
    2 * body.iter().filter(|row| row.filled().any(is_broken)).count() <= body.len()
}

/// Whether the rows have one width. A tenth of them and one more may differ, but never most.
/// Semicolons win here, though commas would find more numbers:
///
/// ```text
/// 1;a,10,20,30
/// 2;b,10
/// 3;c,10,20
/// 4;d,10,20,30
/// ```
fn is_consistent(body: &[&Row], layout: &Layout) -> bool {
    let misfits = body.iter().filter(|row| !layout.fits(row)).count();
    misfits <= 1 + body.len() / 10 && 2 * misfits <= body.len()
}

/// Whether the search for a header passes over this row above the data: under `a,b`, the like of
/// `NA,NA`, `1,oops` or `# a note`.
fn is_clutter(row: &Row, layout: &Layout) -> bool {
    let is_damaged_data = layout.fits(row) && layout.has_value(row);
    let is_comment = row.marked && !layout.is_header(row);
    layout.is_all_missing(row) || is_damaged_data || is_comment
}

/// A header may be commented out, as NumPy writes it, but `# run 7` is only a comment.
fn is_comment_with_values(row: &Row) -> bool {
    row.marked && row.values > 0
}

/// How many rows above the data a header may stand. Between spaces it must be the nearest, since some
/// line of a preamble has the right number of words by chance. This has no header:
///
/// ```text
/// Tree heights
/// as measured today
/// 1 2
/// ```
fn header_reach(delimiter: Delimiter) -> usize {
    if delimiter == Delimiter::Spaces { 1 } else { 3 }
}
