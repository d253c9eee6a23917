//! When spaces may be the delimiter, though another one makes a table too.
//!
//! Spaces also stand inside text and beside delimiters, so rank is not enough: they need one of the
//! reasons below. Without any, this is split at commas, though spaces would find more numbers:
//!
//! ```text
//! 1 2 a,7
//! 3 4 b,8
//! ```

use super::candidate::{Candidate, best};
use crate::data::text::dialect::Delimiter;

/// The candidate that spaces need a reason to beat: the best other one that is usual and consistent,
/// or else tabs, which seldom stand in text even where the rows are ragged.
pub(super) fn rival<'c, 'a>(all: &'c [Candidate<'a>]) -> Option<&'c Candidate<'a>> {
    let is_serious = |other: &Candidate| {
        other.delimiter() != Delimiter::Spaces && other.is_usual() && other.is_consistent
    };
    let tabs = || all.iter().find(|other| other.delimiter() == Delimiter::TAB);
    best(all, is_serious).map(|index| &all[index]).or_else(tabs)
}

pub(super) fn may_beat(spaces: &Candidate, rival: &Candidate) -> bool {
    if keep_quotes_whole(spaces, rival) {
        true
    } else if rival.delimiter() == Delimiter::TAB {
        mend_the_header(spaces, rival) || split_the_rest_into_numbers(spaces, rival)
    } else if are_padding(spaces, rival) {
        false
    } else {
        leave_no_delimiter_in_text(spaces, rival)
            || have_the_only_header(spaces, rival)
            || find_more_columns_than_a_rare_delimiter(spaces, rival)
    }
}

/// The rival cuts quoted fields apart, and spaces do not:
///
/// ```text
/// "a,1,b" 2
/// "c,3,d" 4
/// ```
fn keep_quotes_whole(spaces: &Candidate, rival: &Candidate) -> bool {
    spaces.is_intact && !rival.is_intact
}

/// The header mixes spaces and tabs, so that tabs alone find too few names. A line without any tab
/// does not count, as it may be a title.
///
/// ```text
/// a b c→d
/// 1→2→3→4
/// 5→6→7→9
/// ```
fn mend_the_header(spaces: &Candidate, tabs: &Candidate) -> bool {
    let above = &tabs.reading.sample.rows[..tabs.reading.first.unwrap_or(0)];
    let has_tab_above = above.last().is_some_and(|row| row.filled().count() > 1);
    spaces.header.is_some() && !tabs.has_any_header() && has_tab_above
}

/// The rows mix spaces and tabs, and hold nothing but numbers:
///
/// ```text
/// 1→2 3
/// 4→5 6
/// ```
fn split_the_rest_into_numbers(spaces: &Candidate, tabs: &Candidate) -> bool {
    spaces.texts.is_empty() && spaces.number_bytes > tabs.number_bytes
}

/// A reason against spaces: they only stand beside the rival. Commas win here, though `1,` is a number too:
///
/// ```text
/// 1, 2
/// 3, 4
/// ```
fn are_padding(spaces: &Candidate, rival: &Candidate) -> bool {
    spaces.has_at_field_edges(&rival.reading.dialect.separator)
}

/// The rival's character is a part of numbers or of quoted text. It may stand in other text once in two rows.
///
/// ```text
/// 1,5 2,5
/// 3,5 4,5
/// ```
fn leave_no_delimiter_in_text(spaces: &Candidate, rival: &Candidate) -> bool {
    // Only quotes keep a space inside a field.
    let unquoted = spaces.texts.iter().filter(|field| !field.contains(&b' '));
    2 * unquoted.filter(|field| rival.delimiter_occurs_in(field)).count() <= spaces.data_rows()
}

/// Only spaces find a name for each column:
///
/// ```text
/// n x tags
/// 1 2 a,7
/// 3 4 b,8
/// ```
fn have_the_only_header(spaces: &Candidate, rival: &Candidate) -> bool {
    spaces.header.is_some()
        && rival.header.is_none()
        && spaces.has_enough_numeric_columns_beside(rival)
}

/// Spaces find more columns of numbers, and the rival is more often a part of text than commas and
/// semicolons are:
///
/// ```text
/// 1 2 a|7
/// 3 4 b|8
/// ```
fn find_more_columns_than_a_rare_delimiter(spaces: &Candidate, rival: &Candidate) -> bool {
    ![Delimiter::COMMA, Delimiter::SEMICOLON].contains(&rival.delimiter())
        && spaces.numeric_columns() > rival.numeric_columns()
}
