//! What the rows of data in a sample have in common, and so which rows are data.

use std::collections::BTreeMap;

use super::sample::Row;
use super::tally::Tally;
use crate::data::text::dialect::Dialect;
use crate::data::text::number::{Notation, is_number, is_placeholder, truth};
use crate::data::text::records::filled_width;

#[derive(Debug)]
pub(super) struct Layout<'a> {
    notation: &'a Notation,
    /// Whether `t` and `f` are true and false, as in the tables of psql.
    letters: bool,
    /// The usual number of fields, trailing separators included.
    pub(super) fields: usize,
    /// The same as `fields`, or more where the first rows end in a note that the others have no field for.
    pub(super) most_fields: usize,
    /// The columns that the later rows fill, and that every row must therefore have.
    pub(super) width: usize,
    /// The columns of numbers, and whether each is one of true and false.
    pub(super) numeric: Vec<(usize, bool)>,
}

/// The number of fields that wins a vote among the rows `with_values`. A row with several values counts
/// twice, and one in the later half three times, since a preamble can be longer than the table.
fn usual_fields(rows: &[Row], with_values: &[&Row]) -> usize {
    let mut votes = BTreeMap::<usize, usize>::new();
    for (index, row) in with_values.iter().enumerate() {
        let lateness = if index < with_values.len() / 2 { 1 } else { 3 };
        *votes.entry(row.fields.len()).or_default() += lateness * row.values.min(2);
    }
    // Over a few rows, the header can tip the balance.
    if let Some(row) = rows.iter().take_while(|row| row.values == 0).last() {
        votes.entry(row.fields.len()).and_modify(|votes| *votes += 2);
    }
    votes.into_iter().max_by_key(|&(_, votes)| votes).map_or(0, |(fields, _)| fields)
}

impl<'a> Layout<'a> {
    pub(super) fn new(rows: &[Row], dialect: &Dialect, notation: &'a Notation) -> Self {
        let mut counted: Vec<&Row> = rows.iter().filter(|row| row.values > 0).collect();
        // Comments like `# run 7` count only if no other row has a value.
        if counted.iter().any(|row| !row.marked_apart) {
            counted.retain(|row| !row.marked_apart);
        }
        let fields = usual_fields(rows, &counted);
        counted.retain(|row| row.fields.len() == fields);
        let later = &counted[counted.len() / 2..];
        let width = later.iter().map(|row| filled_width(&row.fields)).max().unwrap_or(0);
        let letters = dialect.delimiter.is_bar();
        let kind = |column: usize| {
            let mut tally = Tally::default();
            let rows = later.iter().filter(|row| column > 0 || !row.marked);
            rows.for_each(|row| tally.add(row.fields[column], notation, letters));
            tally.is_numbers().then(|| (column, tally.is_boolean()))
        };
        let numeric = (0..width).filter_map(kind).collect();
        let usual = Self { notation, letters, fields, most_fields: fields, width, numeric };
        Self { most_fields: usual.widest_with_note(rows).unwrap_or(fields), ..usual }
    }

    /// The most fields in the rows right above the data that end in a note, like `1,2,first try` above
    /// `3,4`. The last column must hold numbers: otherwise the note may be a field that has slipped.
    fn widest_with_note(&self, rows: &[Row]) -> Option<usize> {
        if !self.has_last_numbers_at(self.fields) {
            return None;
        }
        let has_note = |row: &&Row| {
            let is_complete = !row.marked && self.numeric_fields(row).all(|(_, is_value)| is_value);
            is_complete
                && row.fields.get(self.fields).is_some_and(|note| !note.is_empty())
                && !row.fields[self.fields..].iter().any(|note| is_number(note))
        };
        let first = rows.iter().position(|row| self.is_data(row))?;
        rows[..first].iter().rev().take_while(has_note).map(|row| row.fields.len()).max()
    }

    /// Whether the last column of numbers is at this position, counted from 1.
    pub(super) fn has_last_numbers_at(&self, position: usize) -> bool {
        self.numeric.last().is_some_and(|&(column, _)| column + 1 == position)
    }

    /// Whether the row is as wide as the table.
    pub(super) fn fits(&self, row: &Row) -> bool {
        row.fields.len() >= self.width && filled_width(&row.fields) <= self.most_fields
    }

    /// The row's fields in the columns of numbers, each with whether it is a value.
    fn numeric_fields<'r>(&self, row: &Row<'r>) -> impl Iterator<Item = (&'r [u8], bool)> {
        self.numeric.iter().filter_map(|&(column, is_boolean)| {
            let field = *row.fields.get(column)?;
            Some((field, is_number(field) || is_boolean && truth(field, self.letters).is_some()))
        })
    }

    pub(super) fn has_value(&self, row: &Row) -> bool {
        self.numeric_fields(row).any(|(_, is_value)| is_value)
    }

    /// The row's texts in the columns of numbers, except missing values and placeholders like `?`.
    pub(super) fn words<'r>(&self, row: &Row<'r>) -> impl Iterator<Item = &'r [u8]> {
        let others =
            self.numeric_fields(row).filter(|(_, is_value)| !is_value).map(|(field, _)| field);
        others.filter(|field| !self.notation.is_missing_word(field) && !is_placeholder(field))
    }

    fn has_word(&self, row: &Row) -> bool {
        self.words(row).next().is_some()
    }

    /// Where the first column holds text, a marked row that reads as data is data, like `#f00,2`.
    pub(super) fn is_comment(&self, row: &Row) -> bool {
        let starts_with_number = self.numeric.first().is_some_and(|&(column, _)| column == 0);
        row.marked && (starts_with_number || !self.fits(row) || self.has_word(row))
    }

    /// Whether the columns of numbers hold a value, and otherwise only gaps: `1,2` or `1,NA`, but not `1,x`.
    pub(super) fn is_data(&self, row: &Row) -> bool {
        let is_gap = |field: &[u8]| self.notation.is_missing_text(field);
        self.fits(row)
            && !self.is_comment(row)
            && self.has_value(row)
            && self.words(row).all(is_gap)
    }

    /// Whether the columns of numbers hold a word and no value: `a,b`, but not `a,2` or `Title,`.
    pub(super) fn is_header(&self, row: &Row) -> bool {
        // A title fills only its first cell, where a header over an index leaves just that one empty.
        let is_title = self.width > 1 && filled_width(&row.fields) == 1;
        // `Na` and `Nan` are names in the first line, and missing values below it.
        let is_name = |field: &[u8]| !self.notation.is_missing_text(field) || row.line == 1;
        self.fits(row) && !is_title && !self.has_value(row) && self.words(row).any(is_name)
    }

    /// Whether it may be a header that is one name short, as R writes it over named rows.
    pub(super) fn is_short_header(&self, row: &Row) -> bool {
        let is_named = row.values == 0 || row.opens_with_quote();
        let names = row.filled().count();
        // It may have trailing separators as the data do, but any other empty field would be the missing name.
        let has_empty_name = row.fields.len() - names > self.fields - self.width;
        !row.marked && is_named && names + 1 == self.width && !has_empty_name
    }

    /// Like `NA,NA`.
    pub(super) fn is_all_missing(&self, row: &Row) -> bool {
        self.fits(row) && !self.has_value(row) && !self.is_header(row) && !self.is_title(row)
    }

    /// A comment, or text in the first field alone: `Survey` or `Survey,,`, but not `NA,,`.
    pub(super) fn is_title(&self, row: &Row) -> bool {
        let is_alone = filled_width(&row.fields) == 1 && !self.has_value(row);
        let is_gap = self.fits(row) && self.notation.is_missing_text(row.fields[0]);
        self.is_comment(row) || is_alone && !is_gap
    }
}

#[cfg(test)]
mod tests;
