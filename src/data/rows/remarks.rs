//! The rows that a user should hear of, though they are no error.

use std::collections::{BTreeMap, BTreeSet};

use crate::data::error::{counted, quoted, typed};
use crate::message::Message;

/// The most rows that one remark lists.
const LISTED: usize = 12;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Remark {
    // Lines that were left out.
    Rule,
    Comment,
    RepeatedHeader,
    Summary,
    Footer,
    Dropped,

    // Rows that were read as data.
    /// Read without the comment at its end.
    Annotated,
    /// Read without a note in the empty column that trailing separators make.
    Overhanging,
    MaybeComment,
    MaybeSummary,
    MaybeSum,
    /// Its quoted field holds lines that look like rows.
    MaybeStrayQuote,
}

#[derive(Debug, Clone, Default)]
struct Rows {
    count: u64,
    /// The first [`LISTED`] by their line, each with its last line and the text that the remark is about.
    listed: BTreeMap<u64, (u64, String)>,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Remarks(BTreeMap<Remark, Rows>);

impl Remarks {
    pub(crate) fn add(&mut self, remark: Remark, row: u64, text: &[u8]) {
        self.add_lines(remark, (row, row), text);
    }

    pub(crate) fn add_lines(&mut self, remark: Remark, (row, last): (u64, u64), text: &[u8]) {
        let rows = self.0.entry(remark).or_default();
        rows.count += 1;
        if rows.listed.len() < LISTED {
            rows.listed.insert(row, (last, crate::input::text(text.trim_ascii())));
        }
    }

    /// Takes in the remarks of a block that lies below `lines` lines.
    pub(crate) fn absorb(&mut self, other: Self, lines: u64) {
        for (remark, more) in other.0 {
            let rows = self.0.entry(remark).or_default();
            rows.count += more.count;
            let listed = more.listed.into_iter().take(LISTED - rows.listed.len());
            rows.listed
                .extend(listed.map(|(row, (last, text))| (row + lines, (last + lines, text))));
        }
    }

    pub(crate) fn count(&self, remark: Remark) -> u64 {
        self.0.get(&remark).map_or(0, |rows| rows.count)
    }

    pub(crate) fn forget(&mut self, remark: Remark) {
        self.0.remove(&remark);
    }

    pub(crate) fn notes(&self) -> impl Iterator<Item = Message> {
        self.0.iter().filter_map(|(&remark, rows)| rows.note(remark))
    }
}

impl Rows {
    fn numbers(&self) -> String {
        let number = |(row, (last, _)): (&u64, &(u64, String))| {
            if row == last { row.to_string() } else { format!("{row} to {last}") }
        };
        let numbers: Vec<String> = self.listed.iter().map(number).collect();
        let more = self.count - numbers.len() as u64;
        let is_one = self.count == 1 && !numbers[0].contains(' ');
        let more = if more > 0 { format!(" and {more} more") } else { String::new() };
        format!("{} {}{more}", if is_one { "row" } else { "rows" }, numbers.join(", "))
    }

    /// The flags that leave these rows out: `--comment` if each is known by how it starts, or else `--drop`.
    fn remedy(&self) -> Message {
        let starts: BTreeSet<&str> = self.listed.values().map(|(_, text)| text.as_str()).collect();
        let is_complete = self.count == self.listed.len() as u64;
        if !starts.contains("") && (is_complete || starts.len() <= LISTED / 3) {
            let flags: Vec<_> =
                starts.iter().map(|start| format!("--comment {}", typed(start))).collect();
            return Message::with_reader_flags(format!("pass {}", flags.join(" ")));
        }
        let rows: Vec<String> = self.listed.keys().map(u64::to_string).collect();
        if is_complete {
            Message::with_reader_flags(format!("pass --drop {}", rows.join(",")))
        } else {
            "delete each from the file".into()
        }
    }

    fn note(&self, remark: Remark) -> Option<Message> {
        let (rows, first) = (self.numbers(), quoted(&self.listed.values().next()?.1));
        let (is, was, it) =
            if self.count == 1 { ("is", "was", "it") } else { ("are", "were", "them") };
        let doubt = |like: &str| {
            Message::from(format!("{rows} {is} {like} but {was} read as data: to leave {it} out, "))
                + self.remedy()
        };
        Some(match remark {
            Remark::Rule => return None,
            Remark::Comment => {
                format!("left out {} ({rows})", counted(self.count, "comment line")).into()
            }
            Remark::RepeatedHeader => {
                format!("left out {rows}, where the header is repeated").into()
            }
            Remark::Summary => {
                format!("left out {rows}, labelled like a total or a mean ({first})").into()
            }
            Remark::Footer => format!("left out {rows} as a footer ({first})").into(),
            Remark::Dropped => format!("left out {rows}, as asked").into(),
            Remark::Annotated => format!("ignored a comment after the values of {rows}").into(),
            Remark::Overhanging => {
                format!("ignored text after the last column of {rows} ({first})").into()
            }
            Remark::MaybeComment => doubt("marked like a comment"),
            Remark::MaybeSummary => doubt("labelled like a total or a mean"),
            Remark::MaybeSum => doubt("the sum of the other rows"),
            Remark::MaybeStrayQuote => Message::with_reader_flags(format!(
                "a quoted field joins {rows} into one, though they look like rows of their own: \
                 if its quotes are ordinary characters, pass --quotes line"
            )),
        })
    }
}
