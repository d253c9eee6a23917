//! A line of text with a few kinds of emphasis. The words are always plain, and are escaped where they are written.

use std::fmt;
use std::ops::Add;

/// The name of a place in a page.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Anchor(String);

/// The start of a name as small ASCII letters, digits and hyphens, which are safe in an address and in a file's name.
pub(super) fn slug(name: &str) -> String {
    let plain = |c: char| if c.is_ascii_alphanumeric() { c.to_ascii_lowercase() } else { '-' };
    name.chars().take(40).map(plain).collect()
}

impl Anchor {
    /// Names that differ within their first 40 letters and digits give different anchors.
    pub(super) fn new(name: &str) -> Self {
        Self(slug(name))
    }

    pub(super) fn numbered(&self, number: usize) -> Self {
        Self(format!("{}-{number}", self.0))
    }
}

impl fmt::Display for Anchor {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

/// What a status means to a reader. Each has a colour and a sign of its own.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Tone {
    Good,
    Fair,
    Bad,
    Quiet,
    Alarm,
}

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Style {
    Plain,
    Strong,
    /// Smaller, and in a table on a line of its own.
    Aside,
    Link(Anchor),
    Badge(Tone),
}

/// Pieces are joined with `+`.
#[derive(Debug, Clone, Default, PartialEq)]
pub(super) struct Text {
    pub(super) spans: Vec<(Style, String)>,
}

impl Text {
    fn styled(style: Style, words: &str) -> Self {
        let words = Some(words).filter(|words| !words.is_empty());
        Self { spans: words.map(|words| (style, words.to_owned())).into_iter().collect() }
    }

    /// Adjacent plain pieces are merged, so that markup which spans the two is escaped too.
    fn followed_by(mut self, more: Self) -> Self {
        for span in more.spans {
            match (self.spans.last_mut(), span) {
                (Some((Style::Plain, last)), (Style::Plain, words)) => last.push_str(&words),
                (_, span) => self.spans.push(span),
            }
        }
        self
    }

    pub(super) fn strong(words: impl AsRef<str>) -> Self {
        Self::styled(Style::Strong, words.as_ref())
    }

    pub(super) fn aside(words: impl AsRef<str>) -> Self {
        Self::styled(Style::Aside, words.as_ref())
    }

    pub(super) fn link(words: impl AsRef<str>, to: Anchor) -> Self {
        Self::styled(Style::Link(to), words.as_ref())
    }

    pub(super) fn badge(words: impl AsRef<str>, tone: Tone) -> Self {
        Self::styled(Style::Badge(tone), words.as_ref())
    }

    pub(super) fn joined(parts: impl IntoIterator<Item = Self>, between: &str) -> Self {
        parts.into_iter().reduce(|all, part| all + between + part).unwrap_or_default()
    }
}

impl<T: AsRef<str>> From<T> for Text {
    fn from(words: T) -> Self {
        Self::styled(Style::Plain, words.as_ref())
    }
}

impl<T: Into<Self>> Add<T> for Text {
    type Output = Self;

    fn add(self, more: T) -> Self {
        self.followed_by(more.into())
    }
}

/// The words alone.
impl fmt::Display for Text {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.spans.iter().try_for_each(|(_, words)| formatter.write_str(words))
    }
}

/// Text on one line, without the control characters that terminals obey, or any character that XML forbids.
pub(super) fn printable(text: &str) -> String {
    text.replace(char::is_control, " ").replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}

/// `a`, `a and b`, or `a, b and c`. Items with commas of their own are parted by semicolons.
pub(super) fn and_listed(items: impl IntoIterator<Item = impl ToString>) -> String {
    joined_with_and(&items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>())
}

fn joined_with_and(items: &[String]) -> String {
    let between = if items.iter().any(|item| item.contains(", ")) { "; " } else { ", " };
    match items {
        [most @ .., last] if !most.is_empty() => format!("{} and {last}", most.join(between)),
        _ => items.concat(),
    }
}
