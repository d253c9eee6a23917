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
