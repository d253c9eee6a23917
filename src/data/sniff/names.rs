//! Headers that are hard to recognise: those of numbers, those after a `#`, and those one name short.

use std::collections::HashSet;

use super::sample::Row;
use crate::data::text::dialect::Delimiter;
use crate::data::text::number::{is_number, rough_value};
use crate::data::text::records::{field_text, filled_width};

/// A header's names. A `#` in front marks the line, as NumPy has it, unless it stands for "number".
pub(super) fn names(header: &Row, delimiter: Delimiter) -> Vec<String> {
    let fields = &header.fields[..filled_width(&header.fields)];
    let mut names: Vec<String> = fields.iter().map(|name| field_text(name)).collect();
    if delimiter != Delimiter::Spaces && hash_is_a_word(header) {
        names[0].insert_str(0, "# ");
    }
    names
}

/// Whether a leading `#` stands for "number", as in `# of cars,price` or `# cars,# vans`.
pub(super) fn hash_is_a_word(header: &Row) -> bool {
    let first = header.fields[0].to_ascii_lowercase();
    let is_counted = [&b"of "[..], b"per ", b"de "].iter().any(|word| first.starts_with(word));
    let has_others = header.fields[1..].iter().any(|name| name.starts_with(b"# "));
    header.text.trim_ascii_start().starts_with(b"# ")
        && !first.is_empty()
        && (is_counted || has_others)
}

/// What the column of labels is often called in a table with numbers for its other names.
const CORNERS: [&str; 14] = [
    "id", "name", "label", "site", "sample", "country", "region", "state", "city", "item",
    "product", "subject", "date", "time",
];

/// How much a row of numbers looks like the names of the columns below it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Likeness {
    Data,
    /// It is unlike the rest, as a first row of data can be too.
    Odd,
    /// It holds years and the rest do not, which is worth a warning even under a header.
    Years,
    /// It is surely the header.
    Names,
}

fn values(row: &Row, columns: &[usize]) -> Option<Vec<f64>> {
    columns.iter().map(|&column| rough_value(row.fields.get(column)?)).collect()
}

fn is_monotone(values: &[f64]) -> bool {
    values.len() > 1 && (values.is_sorted_by(|a, b| a < b) || values.is_sorted_by(|a, b| a > b))
}

fn are_whole(values: &[f64]) -> bool {
    values.iter().all(|value| value.fract() == 0.0)
}

fn are_years(values: &[f64]) -> bool {
    are_whole(values) && values.iter().all(|year| (1800.0..=2100.0).contains(year))
}

fn are_evenly_spaced(values: &[f64]) -> bool {
    let is_even = |three: &[f64]| {
        (three[0] + three[2] - 2.0 * three[1]).abs() <= 1e-6 * (three[1] - three[0]).abs()
    };
    values.len() > 2 && is_monotone(values) && values.windows(3).all(is_even)
}

/// Whether they are `first`, `first + 1` and so on.
fn count_from(first: u32, values: &[f64]) -> bool {
    values.len() > 1 && values.iter().zip(first..).all(|(&value, count)| value == f64::from(count))
}

/// How much `row` looks like a header. `below` are the rows of data under it, and `numeric` the columns of numbers.
pub(super) fn likeness(row: &Row, below: &[&Row], numeric: &[usize]) -> Likeness {
    match TopRow::new(row, below, numeric) {
        Some(top) if top.is_header_of_years() || top.is_header_of_a_data_frame() => Likeness::Names,
        Some(top) if top.has_the_only_years() => Likeness::Years,
        Some(top) if top.is_odd() => Likeness::Odd,
        _ => Likeness::Data,
    }
}

/// The first row of numbers, beside the rows below it. In the examples, ` / ` ends a row.
struct TopRow<'r, 'a> {
    row: &'r Row<'a>,
    below: &'r [&'r Row<'a>],
    /// The columns of numbers in which `row` has one.
    columns: Vec<usize>,
    /// The values of `row` in those columns.
    values: Vec<f64>,
    /// The same for up to 200 complete rows below.
    rest: Vec<Vec<f64>>,
}

impl<'r, 'a> TopRow<'r, 'a> {
    /// `None` where there is nothing to compare.
    fn new(row: &'r Row<'a>, below: &'r [&'r Row<'a>], numeric: &[usize]) -> Option<Self> {
        let columns: Vec<usize> =
            numeric.iter().copied().filter(|&column| is_number(row.fields[column])).collect();
        let rest: Vec<_> = below.iter().filter_map(|row| values(row, &columns)).take(200).collect();
        let values = values(row, &columns)?;
        (!values.is_empty() && !rest.is_empty()).then_some(Self {
            row,
            below,
            columns,
            values,
            rest,
        })
    }

    /// `2001,2002 / 1,5 / 7,3 / 2,2`, or `,2001,2002 / x,1,5`.
    fn is_header_of_years(&self) -> bool {
        self.has_the_only_years()
            && self.values.len() > 1
            && (self.is_far_outside() || self.has_empty_corner())
    }

    /// As pandas writes columns without names: `,0,1 / x,-.5,2.5 / y,.5,.5 / z,3,1.5`.
    fn is_header_of_a_data_frame(&self) -> bool {
        self.has_empty_corner() && count_from(0, &self.values) && self.has_the_only_whole_numbers()
    }

    /// `2001 / 1 / 7`.
    fn has_the_only_years(&self) -> bool {
        self.is_rare(|row| are_years(row) && (is_monotone(row) || row.len() == 1))
    }

    /// Whether it shows any sign of being a header that a row of data may show by chance.
    fn is_odd(&self) -> bool {
        self.is_a_scale()
            || self.is_numbering()
            || self.is_a_sequence_after_an_empty_corner()
            || self.is_far_outside() && self.values.len() > 1
            || self.is_whole_above_fractions()
            || self.has_named_corner()
            || self.has_the_only_quotes()
    }

    /// Equal steps or multiples of five, as wavelengths and doses have: `3,7,11 / 9,1,4`, or `5,15,20 / 9,1,4`.
    fn is_a_scale(&self) -> bool {
        let are_round = |row: &[f64]| {
            row.len() > 2 && is_monotone(row) && row.iter().all(|value| value % 5.0 == 0.0)
        };
        self.is_rare(are_evenly_spaced) || self.is_rare(are_round)
    }

    /// `1,2,3 / 9,5,1`, where the rows below may be evenly spaced too.
    fn is_numbering(&self) -> bool {
        self.is_rare(|row| row.len() > 2 && (count_from(0, row) || count_from(1, row)))
    }

    /// `,3,7 / x,9,1`.
    fn is_a_sequence_after_an_empty_corner(&self) -> bool {
        self.has_empty_corner() && is_monotone(&self.values) && are_whole(&self.values)
    }

    /// `0,2,3 / -.5,2.5,1 / .5,.5,4 / 3,1.5,2`. Just two numbers must be `0,1`, or lie outside their columns.
    fn is_whole_above_fractions(&self) -> bool {
        self.has_the_only_whole_numbers()
            && (self.values.len() > 2 || count_from(0, &self.values) || self.is_outside_by(0.0))
    }

    /// `site,3,3 / x,9,1`.
    fn has_named_corner(&self) -> bool {
        let is_corner = |row: &Row| {
            CORNERS.iter().any(|corner| row.fields[0].eq_ignore_ascii_case(corner.as_bytes()))
        };
        is_corner(self.row) && !is_corner(self.below[0])
    }

    /// `"7","3" / 9,1`.
    fn has_the_only_quotes(&self) -> bool {
        let is_quoted = |row: &Row, column: usize| {
            memchr::memmem::find(row.text, &[b"\"", row.fields[column], b"\""].concat()).is_some()
        };
        self.columns
            .iter()
            .all(|&column| is_quoted(self.row, column) && !is_quoted(self.below[0], column))
    }

    /// Further from each column than that column is wide: `17,17 / 10,10 / 13,13 / 11,11`.
    fn is_far_outside(&self) -> bool {
        self.rest.len() > 2 && self.is_outside_by(1.0)
    }

    /// Whether each value lies outside its column's range by more than this many times that range.
    fn is_outside_by(&self, ranges: f64) -> bool {
        self.values.iter().enumerate().all(|(index, &value)| {
            let column = || self.rest.iter().map(|row| row[index]);
            let (low, high) =
                (column().fold(f64::MAX, f64::min), column().fold(f64::MIN, f64::max));
            value < low - ranges * (high - low) || value > high + ranges * (high - low)
        })
    }

    /// Whether it is whole numbers in order, above three or more rows that each have a fraction.
    fn has_the_only_whole_numbers(&self) -> bool {
        let are_fractional = self.rest.len() > 2 && self.rest.iter().all(|row| !are_whole(row));
        is_monotone(&self.values) && are_whole(&self.values) && are_fractional
    }

    /// Whether its first field is empty and no other row's is, as over a column of row names.
    fn has_empty_corner(&self) -> bool {
        self.row.fields[0].is_empty() && self.below.iter().all(|row| !row.fields[0].is_empty())
    }

    /// Whether it passes `test`, and at most a quarter of the rows below do.
    fn is_rare(&self, test: impl Fn(&[f64]) -> bool) -> bool {
        test(&self.values)
            && 4 * self.rest.iter().filter(|row| test(row)).count() <= self.rest.len()
    }
}

/// Under a header that is one name short, whether the first column is the one without a name.
/// `None` where the data do not show it.
pub(super) fn has_row_names(
    data: &[&Row],
    width: usize,
    last_is_numeric: bool,
    delimiter: Delimiter,
) -> Option<bool> {
    let firsts: HashSet<&[u8]> = data.iter().map(|row| row.fields[0]).collect();
    let are_distinct = firsts.len() == data.len() && !firsts.contains(&b""[..]);
    let are_counts = firsts.iter().all(|field| field.iter().all(u8::is_ascii_digit));
    let are_words = firsts.iter().all(|field| !is_number(field));
    let are_quoted = data.iter().all(|row| row.opens_with_quote());
    let is_spaced = delimiter == Delimiter::Spaces;
    let last_has_gaps = data.iter().any(|row| row.fields[width - 1].is_empty());

    // R quotes its row names: `"1",5,2`, or `"x" 5 2`.
    let are_from_r = are_quoted && (are_counts || are_words && is_spaced);
    // Between spaces, any title of the right length can pass for the header, so counts must ascend.
    let ascend = data.is_sorted_by_key(|row| (row.fields[0].len(), row.fields[0]));
    let are_names = are_words || are_counts && (ascend || !is_spaced);
    // A full column of numbers would have a name: `x,5,2 / y,3,4`.
    let last_is_data = last_is_numeric && !last_has_gaps;
    // A column of occasional notes often has none: `1,5, / 2,3,late`.
    let last_is_notes = !last_is_numeric && last_has_gaps;

    if are_distinct && (are_from_r || are_names && last_is_data) {
        Some(true)
    } else {
        (last_is_notes && !are_quoted).then_some(false)
    }
}

#[cfg(test)]
mod tests;
