//! Chooses the delimiter.
//!
//! Unless the user or the first line states one, the sample is split at each likely delimiter, and
//! the best table wins:
//!
//! 1. [`candidate`] measures each table, and ranks them.
//! 2. [`unusual`] says which characters besides the usual five take part.
//! 3. [`spaces`] says when spaces may win, since they also stand in text and beside other delimiters.
//! 4. [`runner_up`] says when the user is told of a second choice.
//!
//! Each heuristic shows a table that it decides, with `→` for a tab.

mod candidate;
mod runner_up;
mod spaces;
#[cfg(test)]
mod tests;
mod unusual;

use candidate::{Candidate, best};

use super::reading::{Reading, Start};
use crate::data::error::typed;
use crate::data::text::dialect::Delimiter;
use crate::data::text::records::{MAX_COLUMNS, first_line};
use crate::message::Message;

/// The best reading, with a note where another is plausible.
pub(super) fn sniff(start: Start) -> Reading {
    let line = first_line(start.bytes);
    let settled = start.options.delimiter.or_else(|| named_in(line)).or_else(|| excessive_in(line));
    if let Some(delimiter) = settled {
        return Reading::new(delimiter, start);
    }
    let mut all = candidates(start);
    let rival = spaces::rival(&all);
    let may_win = |candidate: &Candidate| {
        candidate.delimiter() != Delimiter::Spaces
            || rival.is_none_or(|rival| spaces::may_beat(candidate, rival))
    };
    let Some(chosen) = best(&all, may_win) else {
        // A single column has no delimiter.
        return Reading::new(Delimiter::Spaces, start);
    };
    let note = runner_up::find(&all, &all[chosen], may_win).map(|other| {
        Message::with_reader_flags(format!(
            "it was split at {}, but {} also make a table of it: for that one, pass --delimiter {}",
            all[chosen].delimiter().plural(),
            other.delimiter().plural(),
            typed(&other.delimiter().word())
        ))
    });
    let mut reading = all.swap_remove(chosen).reading;
    reading.notes.extend(note);
    reading
}

/// The delimiter that a first line like Excel's `sep=;` names.
fn named_in(line: &[u8]) -> Option<Delimiter> {
    crate::input::text(line.strip_prefix(b"sep=")?).parse().ok()
}

/// A usual delimiter that gives the first line too many columns, as in 16,384 semicolons.
/// Taking it gives the user the error about the limit.
fn excessive_in(line: &[u8]) -> Option<Delimiter> {
    Delimiter::usual()
        .find(|usual| memchr::memchr_iter(usual.character() as u8, line).count() >= MAX_COLUMNS)
}

/// The tables that take part in the choice, in the order that settles a tie.
fn candidates(start: Start) -> Vec<Candidate> {
    let candidate = |delimiter| Candidate::new(Reading::new(delimiter, start));
    let has = |character: char| memchr::memchr(character as u8, start.bytes).is_some();
    let occurs = |delimiter: &Delimiter| {
        has(delimiter.character()) || *delimiter == Delimiter::Spaces && has('\t')
    };
    let mut usual: Vec<_> = Delimiter::usual().filter(occurs).filter_map(candidate).collect();
    let mut others: Vec<_> =
        unusual::frequent_signs(start.bytes).into_iter().filter_map(candidate).collect();

    let most = usual.iter().chain(&others).map(|each| each.data_bytes).max().unwrap_or(0);
    usual.retain(|candidate| covers_enough(candidate, most));
    others.retain(|other| covers_enough(other, most) && unusual::is_credible(other, &usual));
    usual.append(&mut others);
    usual
}

/// Whether the rows of data hold at least a third of the `most` bytes that any candidate's do.
/// A preamble with a number in it is a small table to some delimiter. Here semicolons are out:
///
/// ```text
/// site;year
/// A;2019
/// 1,2,3
/// 4,5,6
/// 7,8,9
/// 3,1,2
/// ```
fn covers_enough(candidate: &Candidate, most: usize) -> bool {
    3 * candidate.data_bytes >= most
}
