//! Labels, kept as they were typed, and the numbers that stand for them.

use std::collections::HashMap;

use crate::data::error::{quoted, typed};
use crate::data::text::clutter::is_plain_text;
use crate::data::text::number::{Notation, Value, is_placeholder};
use crate::data::text::records::field_text;
use crate::data::{Chunk, Label, TableError};
use crate::grid::Axis;

/// The most labels that a block keeps, those of skipped rows included. Any further label gets this
/// number as its code, which [`Levels::recode`] refuses.
const MOST: usize = 2 * Axis::MAX_LEVELS;

/// An entry in the cache of labels shorter than eight bytes.
#[derive(Clone, Copy)]
struct Recent {
    /// The label's bytes, after a 1 that marks its length.
    key: u64,
    code: Option<u32>,
    /// The code, if the label is plain text, and otherwise NaN.
    if_plain: f64,
}

/// Numbers the labels of one column in one block.
pub(crate) struct Codes<'a> {
    notation: &'a Notation,
    /// Whether the column is not one of numbers. Then `Na` and `Nan` are labels, not missing values.
    among_words: bool,
    /// Short labels by a hash of their packed bytes, so that a row costs no unpredictable branch.
    recent: [Recent; 64],
    known: HashMap<&'a [u8], Option<u32>>,
    pub(crate) labels: Vec<Label>,
}

#[inline(always)]
fn slot(key: u64) -> usize {
    (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 58) as usize
}

impl<'a> Codes<'a> {
    pub(crate) fn new(notation: &'a Notation, among_words: bool) -> Self {
        let recent = [Recent { key: 0, code: None, if_plain: f64::NAN }; 64];
        Self { notation, among_words, recent, known: HashMap::new(), labels: Vec::new() }
    }

    /// The index of this label, or `None` for a missing value.
    #[inline]
    pub(crate) fn of(&mut self, field: &'a [u8]) -> Option<f64> {
        if field.len() >= 8 {
            return self.look_up(field).map(f64::from);
        }
        let key = field.iter().fold(1, |key, &byte| key << 8 | u64::from(byte));
        let slot = slot(key);
        if self.recent[slot].key != key {
            let code = self.look_up(field);
            let if_plain = code.filter(|_| is_plain_text(field)).map_or(f64::NAN, f64::from);
            self.recent[slot] = Recent { key, code, if_plain };
        }
        self.recent[slot].code.map(f64::from)
    }

    /// The index of the label in the last `length` of these bytes, if it is cached and plain text. Otherwise NaN.
    #[inline(always)]
    pub(crate) fn recall(&self, bytes: [u8; 8], length: u16) -> f64 {
        let top = 1 << (8 * (length % 8));
        let key = u64::from_be_bytes(bytes) & (top - 1) | top;
        let recent = &self.recent[slot(key)];
        if recent.key == key && length < 8 { recent.if_plain } else { f64::NAN }
    }

    fn look_up(&mut self, field: &'a [u8]) -> Option<u32> {
        // A column mostly has a few labels, and comparing them is quicker than hashing.
        let is_same = |label: &Label| label.text.as_bytes() == field;
        if let Some(index) = self.labels.iter().take(4).position(is_same) {
            return Some(index as u32);
        }
        if self.labels.len() == MOST && !self.known.contains_key(field) {
            return Some(MOST as u32);
        }
        *self.known.entry(field).or_insert_with(|| {
            let number = match self.notation.value(field) {
                _ if self.notation.is_missing_word(field) => return None,
                Value::Missing if !self.among_words => return None,
                value => value.finite(),
            };
            self.labels.push(Label { text: field_text(field), number });
            Some(self.labels.len() as u32 - 1)
        })
    }
}

/// The labels of one column over all chunks, in the order of their first rows.
#[derive(Debug, Default)]
pub(crate) struct Levels {
    pub(crate) labels: Vec<Label>,
    indices: HashMap<String, usize>,
}

impl Levels {
    /// Replaces the chunk's own codes in a column by indices of these levels. Each new label must pass
    /// `admit`, which is given the labels so far, the new one and its row.
    pub(crate) fn recode(
        &mut self,
        chunk: &mut Chunk,
        column: usize,
        admit: impl Fn(&[Label], &Label, u64) -> Result<(), TableError>,
    ) -> Result<(), TableError> {
        // A label that only skipped rows have is never looked at.
        let mut codes = vec![None; chunk.labels[column].len() + 1];
        for (value, &row) in chunk.columns[column].iter_mut().zip(&chunk.rows) {
            let code = *value as u32 as usize;
            *value = match codes[code] {
                Some(index) => index,
                None => {
                    let label = chunk.labels[column].get(code).ok_or_else(|| {
                        TableError::new(format!(
                            "more than the limit of {} different labels",
                            Axis::MAX_LEVELS
                        ))
                        .at_row(row)
                    })?;
                    if !self.indices.contains_key(&label.text) {
                        admit(&self.labels, label, row)?;
                        self.indices.insert(label.text.clone(), self.labels.len());
                        self.labels.push(label.clone());
                    }
                    *codes[code].insert(self.indices[&label.text] as f64)
                }
            };
        }
        Ok(())
    }

    /// A warning where two labels that are kept apart spell one number.
    pub(crate) fn twin_note(labels: &[Label], column: &str) -> Option<String> {
        let ([first, second], column) = (twins(labels)?, quoted(column));
        Some(format!(
            "column {column}: {first} and {second} are the same number, but are kept as two labels"
        ))
    }

    /// Warnings on labels that may not be meant as labels of their own.
    pub(crate) fn notes(&self, column: &str) -> Vec<String> {
        let (twins, column, labels) =
            (Self::twin_note(&self.labels, column), quoted(column), &self.labels);
        let (numbers, others): (Vec<_>, Vec<_>) =
            labels.iter().partition(|label| label.number.is_some());
        let are_gaps = !numbers.is_empty() && others.iter().all(|label| label.is_placeholder());
        let gap = others.first().filter(|_| are_gaps).map(|Label { text, .. }| {
            let (shown, typed) = (quoted(text), typed(text));
            format!("column {column}: {shown} is kept as a label (if it marks a missing value, pass --na {typed})")
        });
        twins.into_iter().chain(gap).collect()
    }

    pub(crate) fn are_numbers(&self) -> bool {
        self.labels.iter().all(|label| label.number.is_some())
    }

    /// Each label's place in their order: by size if all are numbers, and otherwise as text.
    pub(crate) fn ranks(&self) -> Vec<usize> {
        let by_size = self.are_numbers();
        let key = |&index: &usize| {
            let Label { text, number } = &self.labels[index];
            (number.filter(|_| by_size), text.parse::<i128>().ok().filter(|_| by_size), text)
        };
        let mut order: Vec<usize> = (0..self.labels.len()).collect();
        order.sort_by(|a, b| key(a).partial_cmp(&key(b)).expect("labels are finite"));
        let mut ranks = vec![0; order.len()];
        order.iter().enumerate().for_each(|(rank, &index)| ranks[index] = rank);
        ranks
    }
}

impl Label {
    pub(crate) fn is_placeholder(&self) -> bool {
        is_placeholder(self.text.as_bytes())
    }

    /// Whether both spell one number, like `1` and `1.0`. Long integers are not rounded for this.
    pub(crate) fn spells_the_same(&self, other: &Self) -> bool {
        match (self.text.parse::<i128>(), other.text.parse::<i128>()) {
            (Ok(one), Ok(other)) => one == other,
            _ => self.number.is_some() && self.number == other.number,
        }
    }
}

/// The first two labels that spell one number, each in quotes.
pub(crate) fn twins(labels: &[Label]) -> Option<[String; 2]> {
    labels.iter().enumerate().find_map(|(index, label)| {
        let other = labels[..index].iter().find(|other| other.spells_the_same(label))?;
        Some([other, label].map(|label| quoted(&label.text)))
    })
}
