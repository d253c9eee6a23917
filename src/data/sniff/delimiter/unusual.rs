//! Delimiters besides the usual five, like `~` or `:`. Most such characters are a part of the values
//! (times, percentages, prices), so each must pass these checks before it takes part in the choice.

use std::collections::BTreeMap;

use super::candidate::Candidate;
use crate::data::text::dialect::Delimiter;

/// Quotes, the parts of numbers, the usual delimiters and brackets.
const NEVER_TRIED: &str = "\"'.+-\u{2212},;|()[]{}<>";

/// The signs to try, six at most: those in at least half of the later lines. It looks at the first
/// 200 lines with a digit, and skips the earlier half of them, which may be a preamble.
pub(super) fn frequent_signs(bytes: &[u8]) -> Vec<Delimiter> {
    let lines = bytes.split(|byte| matches!(byte, b'\n' | b'\r'));
    let lines: Vec<&[u8]> =
        lines.filter(|line| line.iter().any(u8::is_ascii_digit)).take(200).collect();
    let (later, mut counts) = (&lines[lines.len() / 2..], BTreeMap::<char, usize>::new());
    let is_sign =
        |c: &char| !c.is_alphanumeric() && !c.is_whitespace() && !NEVER_TRIED.contains(*c);
    for line in later {
        let mut signs: Vec<char> = crate::input::text(line).chars().filter(is_sign).collect();
        signs.sort_unstable();
        signs.dedup();
        signs.into_iter().for_each(|sign| *counts.entry(sign).or_default() += 1);
    }
    let common = counts.into_iter().filter(|&(_, count)| 2 * count >= later.len());
    common.map(|(sign, _)| Delimiter::Character(sign)).take(6).collect()
}

/// Whether the table of an unusual `sign` may compete with those of the `usual` delimiters.
pub(super) fn is_credible(sign: &Candidate, usual: &[Candidate]) -> bool {
    let sound = usual.iter().filter(|usual| usual.is_consistent && usual.is_intact);
    let usual_columns = sound.map(Candidate::numeric_columns).max();
    sign.is_consistent
        && separates_fields(sign)
        && !stands_beside_a_usual_delimiter(sign)
        && !finds_fewer_columns(sign, usual_columns)
        && (sign.header.is_some() || needs_no_header(sign, usual_columns.is_some()))
}

/// Whether some row has two fields that are not empty. This is one column of percentages:
///
/// ```text
/// 10%
/// 20%
/// ```
fn separates_fields(sign: &Candidate) -> bool {
    sign.numbers.len() + sign.texts.len() > sign.data_rows()
}

/// The sign is a prefix or a suffix of values. Commas win here, though `$` would leave only numbers:
///
/// ```text
/// n,$
/// 1,$20
/// 3,$40
/// ```
fn stands_beside_a_usual_delimiter(sign: &Candidate) -> bool {
    sign.has_at_field_edges(b",;|")
}

/// A usual delimiter finds more columns of numbers, and the sign does not [count as
/// usual](Candidate::is_usual). Commas win here, though the title is a header to colons:
///
/// ```text
/// Site: north
/// 1:a,2,3
/// 4:b,5,6
/// ```
fn finds_fewer_columns(sign: &Candidate, usual_columns: Option<usize>) -> bool {
    !sign.is_usual() && usual_columns.is_some_and(|columns| columns > sign.numeric_columns())
}

/// Without a header, the file must start with data, and either no usual delimiter makes a table or
/// the sign [counts as usual](Candidate::is_usual). Underscores always need a header, since `1_000`
/// is one number. This is split at colons, but not under a title, nor with `,7` after each row:
///
/// ```text
/// 1:2
/// 3:4
/// ```
fn needs_no_header(sign: &Candidate, has_usual_table: bool) -> bool {
    let may_group_digits = sign.delimiter().character() == '_';
    !sign.has_lines_above && !may_group_digits && (!has_usual_table || sign.is_usual())
}
