//! How a file sets its fields apart, quotes them and marks comments.

use std::str::FromStr;

use encoding_rs::WINDOWS_1252;
use serde::Deserialize;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub(crate) enum Delimiter {
    /// Runs of spaces and tabs.
    Spaces,
    Character(char),
}

impl Delimiter {
    pub(crate) const TAB: Self = Self::Character('\t');
    pub(crate) const SEMICOLON: Self = Self::Character(';');
    pub(crate) const COMMA: Self = Self::Character(',');
    pub(crate) const PIPE: Self = Self::Character('|');

    /// The usual ones, in the order that settles a tie: each with its word for `--delimiter`, and
    /// its plural for messages.
    const USUAL: [(Self, &str, &str); 5] = [
        (Self::TAB, "tab", "tabs"),
        (Self::SEMICOLON, "semicolon", "semicolons"),
        (Self::COMMA, "comma", "commas"),
        (Self::PIPE, "pipe", "vertical bars"),
        (Self::Spaces, "spaces", "spaces"),
    ];

    pub(crate) fn usual() -> impl Iterator<Item = Self> {
        Self::USUAL.into_iter().map(|(delimiter, ..)| delimiter)
    }

    pub(crate) fn character(self) -> char {
        match self {
            Self::Spaces => ' ',
            Self::Character(character) => character,
        }
    }

    /// Whether psql, Markdown and their like draw tables with it.
    pub(crate) fn is_bar(self) -> bool {
        matches!(self.character(), '|' | '│')
    }

    /// As `--delimiter` takes it.
    pub(crate) fn word(self) -> String {
        let usual = Self::USUAL.iter().find(|usual| usual.0 == self);
        usual.map_or_else(|| self.character().to_string(), |usual| usual.1.to_owned())
    }

    pub(crate) fn plural(self) -> String {
        let usual = Self::USUAL.iter().find(|usual| usual.0 == self);
        usual.map_or_else(|| format!("{:?}", self.character()), |usual| usual.2.to_owned())
    }
}

impl FromStr for Delimiter {
    type Err = &'static str;

    fn from_str(word: &str) -> Result<Self, Self::Err> {
        if let Some(usual) = Self::USUAL.iter().find(|usual| usual.1 == word) {
            return Ok(usual.0);
        }
        match word.chars().collect::<Vec<_>>()[..] {
            ['\\', 't'] => Ok(Self::TAB),
            [' '] => Ok(Self::Spaces),
            ['"' | '\n' | '\r' | '0'..='9'] => {
                Err("a quote, a digit or a line break cannot separate fields")
            }
            [character] => Ok(Self::Character(character)),
            _ => Err("expected tab, semicolon, comma, pipe, spaces or one character"),
        }
    }
}

impl TryFrom<String> for Delimiter {
    type Error = &'static str;

    fn try_from(word: String) -> Result<Self, Self::Error> {
        word.parse()
    }
}

/// What a double quote at the start of a field does.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Quotes {
    /// It opens a field that may hold line breaks
    Multiline,
    /// It opens a field only if it is closed on the same line
    Line,
    /// It is a character like any other
    None,
}

/// The value of `--comment` that turns off the usual markers.
pub(crate) const NO_COMMENTS: &str = "none";

/// What usually starts a comment.
const MARKERS: [&[u8]; 3] = [b"#", b"%", b"//"];

#[derive(Debug, Clone)]
pub(crate) struct Dialect {
    pub(crate) delimiter: Delimiter,
    /// The delimiter as the file encodes it.
    pub(crate) separator: Vec<u8>,
    pub(crate) quotes: Quotes,
    /// Whether a row opens with a delimiter, as in Markdown.
    pub(crate) framed: bool,
    /// Whether the usual markers may start a comment.
    pub(crate) usual_comments: bool,
    /// The starts of comments that the user named.
    pub(crate) comments: Vec<Vec<u8>>,
}

/// Typed text as the file would hold it: in Windows-1252 if that is what `sample` is.
fn encoded(text: &str, sample: &[u8]) -> Vec<u8> {
    let (legacy, _, unmappable) = WINDOWS_1252.encode(text);
    let is_utf8 = text.is_ascii() || unmappable || str::from_utf8(sample).is_ok();
    if is_utf8 { text.into() } else { legacy.into() }
}

impl Dialect {
    pub(crate) fn new(delimiter: Delimiter, comments: &[String], sample: &[u8]) -> Self {
        let stated = comments.iter().map(|start| start.trim_start());
        Self {
            delimiter,
            separator: encoded(&delimiter.character().to_string(), sample),
            quotes: Quotes::Multiline,
            framed: false,
            usual_comments: !comments.iter().any(|start| start == NO_COMMENTS),
            comments: stated
                .filter(|&start| !start.is_empty() && start != NO_COMMENTS)
                .map(|start| encoded(start, sample))
                .collect(),
        }
    }

    pub(crate) fn with_quotes(&self, quotes: Quotes) -> Self {
        Self { quotes, ..self.clone() }
    }

    /// Whether the line starts as `--comment` says. A start that ends in a letter or digit is a whole word.
    pub(crate) fn is_stated_comment(&self, line: &[u8]) -> bool {
        let is_word = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_alphanumeric);
        self.comments.iter().any(|start| {
            let rest = line.trim_ascii_start().strip_prefix(&start[..]);
            rest.is_some_and(|rest| !(is_word(start.last()) && is_word(rest.first())))
        })
    }

    /// The usual marker that the line starts with. It may still be data.
    pub(crate) fn marker(&self, line: &[u8]) -> Option<&'static [u8]> {
        let line = &line[line.iter().take_while(|&&byte| self.is_padding(byte)).count()..];
        let starts = |marker: &&[u8]| line.starts_with(marker) && *marker != self.separator;
        MARKERS.into_iter().find(starts).filter(|_| self.usual_comments)
    }

    /// Whether the line starts with a usual marker and then a space or its end, as data seldom do.
    pub(crate) fn is_marked_apart(&self, line: &[u8]) -> bool {
        let after = self.marker(line).and_then(|marker| line.trim_ascii_start().get(marker.len()));
        after.is_some_and(|&byte| matches!(byte, b' ' | b'\n' | b'\r'))
    }

    /// The bytes that a comment can start with.
    pub(crate) fn comment_openers(&self) -> impl Iterator<Item = u8> {
        let usual = MARKERS.iter().filter(|_| self.usual_comments).map(|marker| marker[0]);
        usual.chain(self.comments.iter().map(|start| start[0]))
    }

    #[inline]
    pub(crate) fn is_padding(&self, byte: u8) -> bool {
        byte == b' ' || byte == b'\t' && self.delimiter != Delimiter::TAB
    }
}
