//! Parses a spec's text as TOML. Errors point out invisible and lookalike characters.

use serde::de::DeserializeOwned;

use super::lookalikes::{advice, pointed_out, retyped};

const VERSION: i64 = 1;

/// The `text` of an error, with advice on any lookalike in the key or value that the error quotes.
pub(crate) fn explained(error: &toml::de::Error, text: String) -> String {
    text + &pointed_out(error.message().split('`').skip(1).step_by(2))
}

fn message(error: toml::de::Error) -> String {
    explained(&error, error.to_string().trim_end().to_owned())
}

/// The number of the line where `text` stops being TOML.
fn first_bad_line(text: &str) -> Option<usize> {
    let start = text.parse::<toml::Table>().err()?.span()?.start;
    Some(1 + text.bytes().take(start).filter(|&byte| byte == b'\n').count())
}

/// Advice on the lookalikes that break the TOML syntax. A lookalike is blamed only if retyping it mends its
/// line, since it does no harm in a string or a comment.
fn lookalike_at_fault(text: &str) -> Option<String> {
    let number = first_bad_line(text)?;
    let lines: Vec<&str> = text.split('\n').collect();
    let line = *lines.get(number - 1)?;
    let mends = |end: usize| {
        let mended = retyped(&line[..end]) + &line[end..];
        let text = [&lines[..number - 1], &[mended.as_str()], &lines[number..]].concat().join("\n");
        first_bad_line(&text).is_none_or(|next| next > number)
    };
    // Each try parses the whole text, so only the first few are tried.
    let found: Vec<_> = (1..)
        .zip(line.char_indices())
        .filter_map(|(column, (at, it))| Some((column, at + it.len_utf8(), advice(it)?)))
        .take(16)
        .collect();
    let ends = found.iter().map(|found| found.1).chain([line.len()]);
    let end = ends.into_iter().find(|&end| mends(end))?;
    let mut needed: Vec<_> = found.iter().filter(|found| found.1 <= end).collect();
    needed.dedup_by_key(|found| &found.2);
    let places: Vec<_> = needed
        .iter()
        .map(|(column, _, advice)| format!("line {number}, column {column} holds {advice}"))
        .collect();
    Some(places.join("; "))
}

fn check_version(version: Option<&toml::Value>) -> Result<(), String> {
    let remedy = format!("write `version = {VERSION}`");
    match version {
        None | Some(toml::Value::Integer(VERSION)) => Ok(()),
        Some(toml::Value::Integer(other)) => Err(format!(
            "`version` must be {VERSION}, the only one that this program knows, and is {other}"
        )),
        Some(toml::Value::String(text)) => Err(format!(
            "`version` is the string {text:?}, and must be a number: {remedy}, without quotes"
        )),
        Some(other) => Err(format!("`version` is {other}, and must be a whole number: {remedy}")),
    }
}

/// Reads a spec of the known version, whatever its line endings.
pub(crate) fn parse<T: DeserializeOwned>(text: &str) -> Result<T, String> {
    // TOML would keep a carriage return inside a string of several lines.
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let table: toml::Table = text
        .parse()
        .map_err(|error| lookalike_at_fault(&text).unwrap_or_else(|| message(error)))?;
    // The version is checked first, since errors about a later format's keys would only confuse.
    check_version(table.get("version"))?;
    toml::from_str(&text).map_err(message)
}
