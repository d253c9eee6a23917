//! Works out a file's delimiter, its header and where its rows start, from its first lines.
//! Where two readings are plausible it refuses, and names the flag that settles it.

use super::TableError;
use super::number::{Hint, Notation, hint};
use super::options::{Header, ReadOptions};
use super::records::{Delimiter, MAX_COLUMNS, Records, field_text, filled_width};

/// The rows looked at. The later half of them show what data look like.
const SAMPLE_ROWS: usize = 400;

#[derive(Debug)]
pub(super) struct Shape {
    pub(super) delimiter: Delimiter,
    /// One a column; empty where it has none.
    pub(super) names: Vec<String>,
    /// The bytes and the lines before the first row of data.
    pub(super) start: (usize, u64),
    pub(super) title_lines: usize,
}

/// A row that is not empty.
struct Row<'a> {
    fields: Vec<&'a [u8]>,
    line: u64,
    offset: usize,
    /// The bytes and lines up to its end.
    end: (usize, u64),
    /// Whether it starts with `#`, as comments do, and the headers that NumPy and gnuplot write.
    commented: bool,
}

fn is_number(field: &[u8]) -> bool {
    hint(field) != Hint::NotANumber
}

impl Row<'_> {
    fn filled(&self) -> impl Iterator<Item = &[u8]> {
        self.fields.iter().copied().filter(|field| !field.is_empty())
    }

    fn start(&self) -> (usize, u64) {
        (self.offset, self.line - 1)
    }
}

/// The first rows, and the error that cut them short.
fn sample(bytes: &[u8], delimiter: Delimiter) -> (Vec<Row<'_>>, Option<TableError>) {
    let (mut records, mut rows) = (Records::new(bytes, delimiter), Vec::new());
    while rows.len() < SAMPLE_ROWS {
        let (mut fields, offset) = (Vec::new(), records.position);
        match records.next(&mut fields) {
            Ok(Some(_)) if filled_width(&fields) == 0 => {}
            Ok(Some(line)) => {
                let commented = fields[0].starts_with(b"#");
                match fields[0].strip_prefix(b"#") {
                    Some([]) if delimiter == Delimiter::Spaces && fields.len() > 1 => {
                        fields.remove(0);
                    }
                    Some(name @ [b' ', ..]) => fields[0] = name,
                    _ => {}
                }
                rows.push(Row {
                    fields,
                    line,
                    offset,
                    end: (records.position, records.lines),
                    commented,
                });
            }
            Ok(None) => break,
            Err(error) => return (rows, Some(error)),
        }
    }
    (rows, None)
}

fn later_half<T>(rows: &[T]) -> &[T] {
    &rows[rows.len() / 2..]
}

fn holds_for_most(rows: &[Row<'_>], test: impl Fn(&Row<'_>) -> bool) -> bool {
    !rows.is_empty() && 2 * rows.iter().filter(|row| test(row)).count() >= rows.len()
}

/// The one that leaves the most bytes in numbers, over rows of one width.
fn delimiter(bytes: &[u8]) -> Delimiter {
    let first_line = bytes.split(|byte| matches!(byte, b'\n' | b'\r')).next().unwrap_or(bytes);
    let mut best = (Delimiter::Spaces, 0);
    for candidate in [Delimiter::Tab, Delimiter::Semicolon, Delimiter::Comma, Delimiter::Spaces] {
        if memchr::memchr_iter(candidate.byte(), first_line).count() >= MAX_COLUMNS {
            return candidate;
        }
        let rows = sample(bytes, candidate).0;
        let (rows, rival) = (later_half(&rows), best.0);
        let width = usual_width(rows);
        // Spaces also stand inside text, so they lose to a delimiter that any unquoted text contains.
        let is_clean = |field: &[u8]| {
            is_number(field)
                || rival != Delimiter::Tab
                    && (field.contains(&b' ') || !field.contains(&rival.byte()))
        };
        let splits = |row: &Row<'_>| {
            row.fields.len() > 1 && (candidate != Delimiter::Spaces || row.filled().all(is_clean))
        };
        let usual = rows.iter().filter(|row| row.fields.len() == width);
        let score: usize =
            usual.flat_map(Row::filled).filter(|field| is_number(field)).map(<[u8]>::len).sum();
        if score > best.1 && holds_for_most(rows, splits) {
            best = (candidate, score);
        }
    }
    best.0
}

/// The most common number of fields.
fn usual_width(rows: &[Row<'_>]) -> usize {
    let mut lengths: Vec<usize> = rows.iter().map(|row| row.fields.len()).collect();
    lengths.sort_unstable();
    lengths.chunk_by(usize::eq).max_by_key(|run| run.len()).map_or(0, |run| run[0])
}

/// What the rows of data have in common.
struct Pattern<'a> {
    notation: &'a Notation,
    /// Their usual number of fields, trailing separators included.
    fields: usize,
    /// The columns that any of them fills.
    width: usize,
    numeric: Vec<usize>,
}

impl<'a> Pattern<'a> {
    fn new(rows: &[Row<'_>], notation: &'a Notation) -> Self {
        let fields = usual_width(rows);
        let usual = || rows.iter().filter(|row| row.fields.len() == fields);
        let width = usual().map(|row| filled_width(&row.fields)).max().unwrap_or(0);
        let mut pattern = Self { notation, fields, width, numeric: Vec::new() };
        let is_numeric = |&column: &usize| {
            let numbers = usual().filter(|row| is_number(row.fields[column])).count();
            numbers > 0
                && numbers >= usual().filter(|row| pattern.is_text(row.fields[column])).count()
        };
        pattern.numeric = (0..width).filter(is_numeric).collect();
        pattern
    }

    fn is_text(&self, field: &[u8]) -> bool {
        !is_number(field) && !self.notation.is_missing_text(field)
    }

    fn fits(&self, row: &Row<'_>) -> bool {
        row.fields.len() >= self.width && filled_width(&row.fields) <= self.fields
    }

    /// How many numeric columns hold a number in this row, and how many hold text.
    fn census(&self, row: &Row<'_>) -> (usize, usize) {
        let fields = || self.numeric.iter().filter_map(|&column| row.fields.get(column));
        (
            fields().filter(|field| is_number(field)).count(),
            fields().filter(|field| self.is_text(field)).count(),
        )
    }

    /// In a column of text, a field may start with `#` and be data.
    fn is_comment(&self, row: &Row<'_>) -> bool {
        row.commented && self.numeric.contains(&0)
    }

    fn is_data(&self, row: &Row<'_>) -> bool {
        self.fits(row) && !self.is_comment(row) && matches!(self.census(row), (1.., 0))
    }

    fn is_header(&self, row: &Row<'_>) -> bool {
        // A title fills only its first cell, where a header over an index leaves just that one empty.
        let is_title = self.width > 1 && filled_width(&row.fields) == 1;
        self.fits(row) && !is_title && matches!(self.census(row), (0, 1..))
    }

    fn is_all_missing(&self, row: &Row<'_>) -> bool {
        self.fits(row) && self.census(row) == (0, 0)
    }

    fn is_title(&self, row: &Row<'_>) -> bool {
        self.is_comment(row) || filled_width(&row.fields) == 1 && self.census(row).0 == 0
    }
}

/// Which of the rows above the first that looks like data is the header. `skipped` lines precede them all.
fn find_header(
    rows: &[Row<'_>],
    first: usize,
    pattern: &Pattern<'_>,
    skipped: u64,
) -> Result<Option<usize>, TableError> {
    let data_line = rows[first].line + skipped;
    let unclear = |row: &Row<'_>, doubt: &str| {
        let line = row.line + skipped;
        let advice = format!(
            "{doubt}. If it names the columns, pass --skip {} --header yes. If it is data, pass --skip {0} --header no. \
             If the table starts at row {data_line}, without names, pass --skip {}",
            line - 1,
            data_line - 1
        );
        Err(TableError::new(advice).at_row(row.line))
    };
    let header = rows[..first].iter().rposition(|row| pattern.is_header(row));
    let below = &rows[header.map_or(0, |header| header + 1)..first];
    match header {
        Some(header) => {
            if let Some(above) = rows[..header].last().filter(|above| {
                pattern.is_header(above) && above.filled().count() >= rows[header].filled().count()
            }) {
                let line = rows[header].line + skipped;
                let advice = format!(
                    "this row and row {line} both look like the header. For this one pass --skip {} --header yes; for the other, --skip {}. \
                     To drop a row of units, also pass each unit to --na",
                    above.line + skipped - 1,
                    line - 1
                );
                return Err(TableError::new(advice).at_row(above.line));
            }
            if let Some(odd) = below.iter().rfind(|row| !pattern.fits(row)) {
                return unclear(
                    odd,
                    &format!(
                        "this row has {} fields where the data have {}",
                        odd.fields.len(),
                        pattern.width
                    ),
                );
            }
        }
        None => {
            if let Some(odd) =
                below.iter().rfind(|row| !pattern.is_title(row) && !pattern.is_all_missing(row))
            {
                return unclear(odd, "this row is neither clearly a header nor clearly data");
            }
            let counts_columns = |row: &Row<'_>| {
                row.filled().map(field_text).eq((0..row.filled().count()).map(|i| i.to_string()))
            };
            let fractional = |row: &Row<'_>| {
                row.filled().any(|field| matches!(hint(field), Hint::Is(_) | Hint::Perhaps(_)))
            };
            if rows[first].filled().count() > 2
                && counts_columns(&rows[first])
                && holds_for_most(&rows[first..], fractional)
            {
                return unclear(&rows[first], "this row may number the columns");
            }
        }
    }
    Ok(header)
}

/// Errors count rows from the start of `bytes`, before which `skipped` lines were dropped.
pub(super) fn sniff(
    bytes: &[u8],
    options: &ReadOptions,
    notation: &Notation,
    skipped: u64,
) -> Result<Shape, TableError> {
    if bytes.contains(&0) {
        return Err(TableError::new("this is not text: save it as CSV, or unpack it first"));
    }
    let delimiter = options.delimiter.unwrap_or_else(|| delimiter(bytes));
    let (rows, interruption) = sample(bytes, delimiter);
    let pattern = Pattern::new(later_half(&rows), notation);
    let Some(first) = rows.iter().position(|row| pattern.is_data(row)) else {
        let cause = if rows.is_empty() {
            "there are no rows"
        } else {
            "found no rows of numbers (see --delimiter and --skip)"
        };
        return Err(interruption.unwrap_or_else(|| TableError::new(cause)));
    };
    let header = match options.header {
        Some(Header::Yes) => Some(0),
        Some(Header::No) => None,
        None => find_header(&rows, first, &pattern, skipped)?,
    };
    let title_lines = match (header, options.header) {
        (Some(header), _) => header,
        (None, Some(_)) => 0,
        (None, None) => rows[..first].iter().take_while(|row| pattern.is_title(row)).count(),
    };
    let whole_pair = |row: &Row<'_>| {
        row.fields.len() <= 2 && row.filled().all(|field| hint(field) == Hint::Either)
    };
    let guessed_comma = options.delimiter.is_none() && delimiter == Delimiter::Comma;
    if guessed_comma
        && header.is_none()
        && title_lines > 0
        && rows[title_lines - 1].fields.len() == 1
        && rows[first..].iter().all(whole_pair)
    {
        let advice = "this may be one column with decimal commas (--delimiter semicolon) or two columns under a title (--delimiter comma)";
        return Err(TableError::new(advice).at_row(rows[first].line));
    }
    let mut names: Vec<String> = header
        .iter()
        .flat_map(|&header| &rows[header].fields[..filled_width(&rows[header].fields)])
        .map(|name| field_text(name))
        .collect();
    names.resize(names.len().max(pattern.width), String::new());
    let start = header.map_or(rows[title_lines].start(), |header| rows[header].end);
    Ok(Shape { delimiter, names, start, title_lines })
}
