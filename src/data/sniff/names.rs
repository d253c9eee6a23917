//! Column names that are hard to tell: numbers, a `#` in front, and one too few.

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
    Years,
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

/// `numeric` are the columns of numbers, and `below` the rows of data under `row`.
pub(super) fn likeness(row: &Row, below: &[&Row], numeric: &[usize]) -> Likeness {
    let columns: Vec<usize> =
        numeric.iter().copied().filter(|&column| is_number(row.fields[column])).collect();
    let rest: Vec<Vec<f64>> =
        below.iter().filter_map(|row| values(row, &columns)).take(200).collect();
    let Some(top) = values(row, &columns).filter(|top| !top.is_empty() && !rest.is_empty()) else {
        return Likeness::Data;
    };
    // Whether the top row lies outside each column's range by more than this many times that range.
    let is_outside_by = |ranges: f64| {
        (0..top.len()).all(|index| {
            let column = || rest.iter().map(|row| row[index]);
            let (low, high) =
                (column().fold(f64::MAX, f64::min), column().fold(f64::MIN, f64::max));
            top[index] < low - ranges * (high - low) || top[index] > high + ranges * (high - low)
        })
    };
    let alone = |test: &dyn Fn(&[f64]) -> bool| {
        test(&top) && 4 * rest.iter().filter(|row| test(row)).count() <= rest.len()
    };
    let is_years = alone(&|row| are_years(row) && (is_monotone(row) || row.len() == 1));
    let is_series = alone(&are_evenly_spaced);
    let is_only_whole = is_monotone(&top)
        && rest.len() > 2
        && rest.iter().all(|row| !are_whole(row))
        && are_whole(&top);
    let is_far = rest.len() > 2 && is_outside_by(1.0);
    let has_corner = row.fields[0].is_empty() && below.iter().all(|row| !row.fields[0].is_empty());
    let counts_from = |first: u8, row: &[f64]| {
        row.len() > 1
            && row.iter().zip(u32::from(first)..).all(|(&name, index)| name == f64::from(index))
    };
    let is_numbered = counts_from(0, &top);
    if is_years && top.len() > 1 && (is_far || has_corner)
        || has_corner && is_numbered && is_only_whole
    {
        return Likeness::Names;
    }
    let is_round = |row: &[f64]| {
        row.len() > 2 && is_monotone(row) && row.iter().all(|value| value % 5.0 == 0.0)
    };
    let is_quoted = |row: &Row, column: &usize| {
        memchr::memmem::find(row.text, &[b"\"", row.fields[*column], b"\""].concat()).is_some()
    };
    let is_corner = |row: &Row| {
        CORNERS.iter().any(|corner| row.fields[0].eq_ignore_ascii_case(corner.as_bytes()))
    };
    let signs = [
        is_series || alone(&is_round),
        alone(&|row| row.len() > 2 && (counts_from(0, row) || counts_from(1, row))),
        has_corner && is_monotone(&top) && are_whole(&top),
        is_far && top.len() > 1,
        is_only_whole && (is_numbered || top.len() > 2 || is_outside_by(0.0)),
        is_corner(row) && !is_corner(below[0]),
        columns.iter().all(|column| is_quoted(row, column) && !is_quoted(below[0], column)),
    ];
    match (is_years, signs.contains(&true)) {
        (true, _) => Likeness::Years,
        (false, true) => Likeness::Odd,
        (false, false) => Likeness::Data,
    }
}

/// Under a header that is one name short, whether the name that lacks is the first, where the data show it.
pub(super) fn has_row_names(
    data: &[&Row],
    width: usize,
    last_is_numeric: bool,
    delimiter: Delimiter,
) -> Option<bool> {
    let firsts: HashSet<&[u8]> = data.iter().map(|row| row.fields[0]).collect();
    let are_distinct = firsts.len() == data.len() && !firsts.contains(&b""[..]);
    let gaps = data.iter().filter(|row| row.fields[width - 1].is_empty()).count();
    let are_whole = firsts.iter().all(|field| field.iter().all(u8::is_ascii_digit));
    let are_words = firsts.iter().all(|field| !is_number(field));
    let are_quoted = data.iter().all(|row| row.opens_with_quote());
    // Between spaces, any title of the right length can pass for the header.
    let ascend = data.is_sorted_by_key(|row| (row.fields[0].len(), row.fields[0]));
    let are_names = are_words || are_whole && (ascend || delimiter != Delimiter::Spaces);
    if are_distinct
        && (are_quoted && (are_whole || are_words && delimiter == Delimiter::Spaces)
            || last_is_numeric && gaps == 0 && are_names)
    {
        Some(true)
    } else {
        (!last_is_numeric && gaps > 0 && !are_quoted).then_some(false)
    }
}

#[cfg(test)]
mod tests;
