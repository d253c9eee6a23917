//! Errors and warnings whose wording depends on who is told.
//!
//! One setting is `--l2` on a command line and `l2` in a spec, and a report names a file without its folder.
//! A [`Message`] keeps such parts apart from its text until it is printed.

use std::fmt;
use std::ops::Add;
use std::path::{Path, PathBuf};

/// How the user gave the settings.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Spelling {
    Flags,
    #[default]
    Keys,
}

/// The keys of a spec that a message may name, and that have a flag of the same name.
const KEYS_WITH_FLAGS: [&str; 11] = [
    "convex", "epsilon", "features", "formula", "l2", "loss", "methods", "name", "seed", "start",
    "unscaled",
];

const READER_FLAGS_IN_A_SPEC: &str =
    " (a spec takes the reader's flags as in `read = { skip = 2, na = [\"?\"] }`)";

#[derive(Debug, Clone, PartialEq, Eq)]
enum Part {
    Text(String),
    Key(&'static str),
    /// Text that names some of the reader's flags.
    ReaderFlags(String),
    File(PathBuf),
}

/// Made from text with `into`, or by the functions below, and joined with `+`.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Message(Vec<Part>);

impl Message {
    /// A sentence of ours with its keys in backticks. It is static so that no user's text can pass for a key.
    pub(crate) fn with_keys(sentence: &'static str) -> Self {
        let part = |(index, piece): (usize, &'static str)| match index % 2 {
            0 => Part::Text(piece.to_owned()),
            _ => Part::Key(piece),
        };
        Self(sentence.split('`').enumerate().map(part).collect())
    }

    pub(crate) fn key(key: &'static str) -> Self {
        Self(vec![Part::Key(key)])
    }

    /// Advice such as "pass --skip 2". The user of a spec is then told where such flags go.
    pub(crate) fn with_reader_flags(advice: impl Into<String>) -> Self {
        Self(vec![Part::ReaderFlags(advice.into())])
    }

    pub(crate) fn file(path: impl AsRef<Path>) -> Self {
        Self(vec![Part::File(path.as_ref().to_owned())])
    }

    /// For a report, which must be the same on every machine.
    pub(crate) fn without_folders(mut self) -> Self {
        for part in &mut self.0 {
            if let Part::File(path) = part {
                *path = file_name(path).into();
            }
        }
        self
    }

    pub(crate) fn spelled(&self, spelling: Spelling) -> String {
        let is_flag = |key| spelling == Spelling::Flags && KEYS_WITH_FLAGS.contains(key);
        let words = self.0.iter().map(|part| match part {
            Part::Key(key) if is_flag(key) => format!("--{key}"),
            Part::Key(key) => format!("`{key}`"),
            Part::Text(text) | Part::ReaderFlags(text) => text.clone(),
            Part::File(path) => path.display().to_string(),
        });
        let needs_hint = spelling == Spelling::Keys
            && self.0.iter().any(|part| matches!(part, Part::ReaderFlags(_)));
        words.collect::<String>() + if needs_hint { READER_FLAGS_IN_A_SPEC } else { "" }
    }
}

/// As a program that takes flags prints it.
impl fmt::Display for Message {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.spelled(Spelling::Flags))
    }
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        Self(vec![Part::Text(text)])
    }
}

impl From<&str> for Message {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl<T: Into<Self>> Add<T> for Message {
    type Output = Self;

    fn add(mut self, more: T) -> Self {
        self.0.extend(more.into().0);
        self
    }
}

/// Just the file's name, which is the same on every machine.
pub(crate) fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

#[cfg(test)]
mod tests {
    use super::Spelling::{Flags, Keys};
    use super::*;

    #[test]
    fn a_key_is_spelled_as_its_flag_where_it_has_one() {
        let message =
            Message::key("unscaled") + Message::with_keys(" needs a `formula` and a `file`");
        assert_eq!(message.spelled(Keys), "`unscaled` needs a `formula` and a `file`");
        assert_eq!(message.spelled(Flags), "--unscaled needs a --formula and a `file`");
    }

    #[test]
    fn only_the_user_of_a_spec_is_told_where_the_reader_s_flags_go() {
        let message = Message::with_reader_flags("pass --skip 2") + ".";
        assert_eq!(message.spelled(Flags), "pass --skip 2.");
        assert!(message.spelled(Keys).starts_with("pass --skip 2. (a spec takes"));
    }

    #[test]
    fn a_user_s_text_is_never_reworded() {
        let text = "column \"a --l2 `l2` in/t.csv\"";
        let message = Message::file("in/t.csv") + ": " + text;
        for spelling in [Flags, Keys] {
            assert_eq!(message.spelled(spelling), format!("in/t.csv: {text}"));
        }
        assert_eq!(message.without_folders().spelled(Keys), format!("t.csv: {text}"));
    }
}
