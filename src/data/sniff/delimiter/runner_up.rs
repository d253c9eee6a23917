//! Finds a second delimiter that the user may have meant, so that a note can name it.

use super::candidate::{Candidate, best};
use crate::data::text::dialect::Delimiter;

/// The best plausible candidate besides the `chosen` one. `may_win` says which were in the running.
pub(super) fn find<'c, 'a>(
    all: &'c [Candidate<'a>],
    chosen: &Candidate,
    may_win: impl Fn(&Candidate) -> bool,
) -> Option<&'c Candidate<'a>> {
    let is_worth_a_note = |other: &Candidate| {
        other.delimiter() != chosen.delimiter()
            && (may_win(other) || names_more_columns(other, chosen))
            && is_plausible(other, chosen)
    };
    best(all, is_worth_a_note).map(|index| &all[index])
}

fn is_plausible(other: &Candidate, chosen: &Candidate) -> bool {
    let is_as_sound = other.is_consistent && (other.is_intact || !chosen.is_intact);
    is_as_sound
        && (makes_as_good_a_table(other, chosen)
            || reads_the_delimiter_as_part_of_numbers(other, chosen)
            || reads_other_numbers(other, chosen))
}

/// Spaces that had no reason to win are still worth a note if they have a header and more columns of
/// numbers. This is split at commas:
///
/// ```text
/// a b c,d
/// 1 2 x,7
/// 3 4 y,8
/// ```
fn names_more_columns(other: &Candidate, chosen: &Candidate) -> bool {
    other.header.is_some() && other.numeric_columns() > chosen.numeric_columns()
}

/// The other delimiter is left in the chosen table's text, and gives a header and numbers as well.
/// This is split at semicolons only because they come first in a tie:
///
/// ```text
/// 1;a,2
/// 3;b,4
/// ```
fn makes_as_good_a_table(other: &Candidate, chosen: &Candidate) -> bool {
    is_left_in_text(other, chosen)
        && loses_no_header(other, chosen)
        && other.has_enough_numeric_columns_beside(chosen)
}

/// Each chosen delimiter may be a decimal comma or the like, and then there are more numbers.
/// This is split at commas for its header, but may hold `1,2`, `3` and `4,5`:
///
/// ```text
/// id,list,v
/// 1,2;3;4,5
/// 6,7;8;9,1
/// ```
fn reads_the_delimiter_as_part_of_numbers(other: &Candidate, chosen: &Candidate) -> bool {
    is_left_in_text(other, chosen)
        && !is_left_in_text(chosen, other)
        && other.number_bytes > chosen.number_bytes
}

/// Both find nothing but numbers, and not the same ones. A tab is never a part of a number, so it
/// leaves no such doubt. The first row here is 1234 and 5, or else 1 and 234.5:
///
/// ```text
/// 1 234,5
/// 2 345,6
/// ```
fn reads_other_numbers(other: &Candidate, chosen: &Candidate) -> bool {
    let are_all_numbers = other.texts.is_empty() && chosen.texts.is_empty();
    are_all_numbers
        && chosen.delimiter() != Delimiter::TAB
        && loses_no_header(other, chosen)
        && other.numbers != chosen.numbers
}

/// Whether the delimiter of `one` occurs in a field of text of `table`.
fn is_left_in_text(one: &Candidate, table: &Candidate) -> bool {
    table.texts.iter().any(|field| one.delimiter_occurs_in(field))
}

fn loses_no_header(other: &Candidate, chosen: &Candidate) -> bool {
    other.header.is_some() || !chosen.has_any_header()
}
