//! What a user can say about a file where it is ambiguous.

use serde::Deserialize;

use crate::data::text::dialect::{Delimiter, NO_COMMENTS, Quotes};
use crate::data::text::number::Mark;

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Answer {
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
    pub(crate) header: Option<Answer>,
    /// What separates the fields: tab, semicolon, comma, pipe, spaces (runs of spaces and tabs), or any one character
    #[arg(long)]
    pub(crate) delimiter: Option<Delimiter>,
    /// The decimal mark; the other one may then separate thousands
    #[arg(long)]
    pub(crate) decimal: Option<Mark>,
    /// Leave out the lines that start with this (repeatable); `none` takes #, % and // for data
    #[arg(long, value_name = "START", allow_hyphen_values = true)]
    pub(crate) comment: Vec<String>,
    /// Leave out these rows, numbered like the file's lines
    #[arg(long, value_name = "N,M", value_delimiter = ',', value_parser = clap::value_parser!(u64).range(1..))]
    pub(crate) drop: Vec<u64>,
    /// What a double quote at the start of a field does
    #[arg(long)]
    pub(crate) quotes: Option<Quotes>,
    /// Under a header that is one name short, whether the first field names the row, as in R
    #[arg(long)]
    pub(crate) row_names: Option<Answer>,
}

/// A choice as it is typed.
pub(crate) fn word(choice: impl clap::ValueEnum) -> Option<String> {
    Some(choice.to_possible_value()?.get_name().to_owned())
}

/// A flag and its value, joined where the value would be taken for a flag.
pub(crate) fn flag_words(flag: &str, value: String) -> Vec<String> {
    if value.starts_with('-') {
        vec![format!("--{flag}={value}")]
    } else {
        vec![format!("--{flag}"), value]
    }
}

impl ReadOptions {
    /// The options that are set, as the keys of a spec's `read`.
    pub(crate) fn keys(&self) -> Vec<(String, toml::Value)> {
        let Self { na, skip, header, delimiter, decimal, comment, drop, quotes, row_names } = self;
        let whole = |count: &u64| toml::Value::Integer(i64::try_from(*count).unwrap_or(i64::MAX));
        let list = |values: Vec<toml::Value>| (!values.is_empty()).then_some(values.into());
        let words =
            |words: &[String]| list(words.iter().map(|word| word.as_str().into()).collect());
        let keys = [
            ("skip", skip.as_ref().map(whole)),
            ("header", header.and_then(word).map(Into::into)),
            ("delimiter", delimiter.map(|delimiter| delimiter.word().into())),
            ("decimal", decimal.and_then(word).map(Into::into)),
            ("quotes", quotes.and_then(word).map(Into::into)),
            ("row_names", row_names.and_then(word).map(Into::into)),
            ("na", words(na)),
            ("comment", words(comment)),
            ("drop", list(drop.iter().map(whole).collect())),
        ];
        keys.into_iter().filter_map(|(key, value)| Some((key.to_owned(), value?))).collect()
    }

    /// The words that give these options on a command line, not yet quoted for a shell.
    pub(crate) fn flags(&self) -> Vec<String> {
        let mut words = Vec::new();
        for (key, value) in self.keys() {
            for value in value.as_array().map_or(std::slice::from_ref(&value), Vec::as_slice) {
                let value = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
                words.extend(flag_words(&key.replace('_', "-"), value));
            }
        }
        words
    }

    /// For a table that this program wrote, where nothing is left to guess.
    pub(crate) fn of_own_table() -> Self {
        Self {
            header: Some(Answer::Yes),
            delimiter: Some(Delimiter::COMMA),
            decimal: Some(Mark::Point),
            comment: vec![NO_COMMENTS.to_owned()],
            quotes: Some(Quotes::Multiline),
            ..Self::default()
        }
    }
}
