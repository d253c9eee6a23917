//! What a user can say about a file where it is ambiguous.

use serde::Deserialize;

use super::number::Mark;
use super::records::Delimiter;

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Header {
    Yes,
    No,
}

/// Whatever is not given is worked out from the file.
#[derive(Debug, Clone, Default, clap::Args, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[command(next_help_heading = "Reading the table")]
pub(crate) struct ReadOptions {
    /// Another way of writing a missing value, besides an empty field, NA and NaN (repeatable)
    #[arg(long, value_name = "TOKEN", allow_hyphen_values = true)]
    pub(crate) na: Vec<String>,
    /// Ignore the first N lines
    #[arg(long, value_name = "N")]
    pub(crate) skip: Option<u64>,
    /// Whether the first row, after --skip, names the columns
    #[arg(long)]
    pub(crate) header: Option<Header>,
    /// What separates the fields
    #[arg(long)]
    pub(crate) delimiter: Option<Delimiter>,
    /// The decimal mark; the other one may then separate thousands
    #[arg(long)]
    pub(crate) decimal: Option<Mark>,
}

/// A choice as it is typed.
fn word(choice: impl clap::ValueEnum) -> Option<String> {
    Some(choice.to_possible_value()?.get_name().to_owned())
}

impl ReadOptions {
    /// The words that give these options on a command line, not yet quoted for a shell.
    pub(crate) fn flags(&self) -> Vec<String> {
        let Self { na, skip, header, delimiter, decimal } = self;
        let flags = [
            ("--skip", skip.map(|lines| lines.to_string())),
            ("--header", header.and_then(word)),
            ("--delimiter", delimiter.and_then(word)),
            ("--decimal", decimal.and_then(word)),
        ];
        let missing = na.iter().map(|token| ("--na", Some(token.clone())));
        let words = |(flag, value): (&str, Option<String>)| match value {
            Some(value) if value.starts_with('-') => vec![format!("{flag}={value}")],
            Some(value) => vec![flag.to_owned(), value],
            None => Vec::new(),
        };
        flags.into_iter().chain(missing).flat_map(words).collect()
    }

    /// For a table that this program wrote, where nothing is left to guess.
    pub(crate) fn of_own_table() -> Self {
        Self {
            header: Some(Header::Yes),
            delimiter: Some(Delimiter::Comma),
            decimal: Some(Mark::Point),
            ..Self::default()
        }
    }
}
