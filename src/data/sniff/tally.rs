//! What some fields of one column hold, and so what kind of column it is.

use crate::data::text::number::{Hint, Mark, Notation, hint, is_placeholder, truth};
use crate::data::text::records::field_text;

/// A column with this many fields filled has shown enough of itself.
pub(super) const ENOUGH: usize = 1000;

#[derive(Debug, Clone, Default)]
pub(crate) struct Tally {
    /// The fields that were looked at, missing ones included.
    pub(super) rows: usize,
    numbers: usize,
    /// The numbers that are 0 or 1.
    bits: usize,
    /// The numbers like `1.234.567`, which may be identifiers.
    dotted: usize,
    /// Bit `n` is set if a dotted number has `n` bytes.
    dotted_lengths: u64,
    /// The dotted numbers that may be IP addresses.
    addresses: usize,
    /// The fields that say true or false.
    truths: usize,
    texts: usize,
    /// The texts like `?`.
    placeholders: usize,
    /// The first of those.
    placeholder: Option<String>,
    /// Whether a number that is not dotted shows a decimal point, and a decimal comma.
    pub(super) shows_point: bool,
    pub(super) shows_comma: bool,
    /// Whether the rest of the table shows that the dotted numbers are identifiers.
    pub(super) dots_are_text: bool,
}

impl Tally {
    /// `letters` lets `t` and `f` stand for true and false.
    pub(super) fn add(&mut self, field: &[u8], notation: &Notation, letters: bool) {
        self.rows += 1;
        let hint = hint(field);
        if hint == Hint::NotANumber {
            if truth(field, letters).is_some() {
                self.truths += 1;
            } else if !notation.is_missing_text(field) {
                self.texts += 1;
                if is_placeholder(field) {
                    self.placeholders += 1;
                    self.placeholder.get_or_insert_with(|| field_text(field));
                }
            }
            return;
        }
        self.numbers += 1;
        self.bits += usize::from(matches!(field, b"0" | b"1"));
        let groups = || field.split(|&byte| byte == b'.');
        if groups().count() > 2 && groups().flatten().all(u8::is_ascii_digit) {
            let is_octet = |group: &[u8]| group.len() < 3 || group <= &b"255"[..];
            self.dotted += 1;
            self.dotted_lengths |= 1 << field.len().min(63);
            self.addresses += usize::from(groups().count() == 4 && groups().all(is_octet));
        } else {
            self.shows_point |= hint == Hint::Is(Mark::Point);
            self.shows_comma |= hint == Hint::Is(Mark::Comma);
        }
    }

    /// A placeholder like `?`, if the column has no other text and either has numbers or may have them
    /// below the rows that were tallied.
    pub(crate) fn only_placeholder(&self) -> Option<&str> {
        self.placeholder.as_deref().filter(|_| {
            self.placeholders == self.texts && (self.numbers > 0 || self.texts >= ENOUGH)
        })
    }

    pub(crate) fn filled(&self) -> usize {
        self.numbers + self.truths + self.texts
    }

    pub(super) fn is_boolean(&self) -> bool {
        self.truths > 0 && self.bits == self.numbers && self.placeholders == self.texts
    }

    pub(super) fn is_dotted(&self) -> bool {
        self.dotted > 0 && self.dotted == self.numbers
    }

    /// Identifiers have one length, where amounts seldom do.
    pub(super) fn is_dotted_evenly(&self) -> bool {
        self.is_dotted() && self.dotted_lengths.is_power_of_two()
    }

    pub(crate) fn is_identifiers(&self) -> bool {
        let has_others = self.texts > self.placeholders;
        self.is_dotted() && (self.dots_are_text || has_others || self.addresses == self.dotted)
    }

    /// How many fields can be read as numbers.
    pub(super) fn values(&self) -> usize {
        match () {
            () if self.is_identifiers() => 0,
            () if self.is_boolean() => self.numbers + self.truths,
            () => self.numbers,
        }
    }

    pub(crate) fn is_text(&self) -> bool {
        2 * self.values() < self.filled()
    }

    pub(crate) fn is_numbers(&self) -> bool {
        self.values() > 0 && !self.is_text()
    }
}

#[cfg(test)]
mod tests;
