//! Reads a table from memory as the programs do, and follows the advice in what comes back.

use std::io::{Cursor, Read};

use clap::Parser;

use crate::data::{ReadOptions, Selection, Supervised, TableReader};

#[derive(Parser)]
#[command(args_override_self = true)]
struct Flags {
    #[command(flatten)]
    options: ReadOptions,
    #[arg(long, default_value = "y")]
    target: String,
    #[arg(long, value_delimiter = ',')]
    features: Vec<String>,
    #[arg(long)]
    weight: Option<String>,
    #[arg(long)]
    binary: bool,
}

fn parse(flags: &str) -> Flags {
    let words = shlex::split(flags).expect("a shell would take it");
    Flags::try_parse_from(["reader".to_owned()].into_iter().chain(words))
        .unwrap_or_else(|error| panic!("{flags}: {error}"))
}

pub(super) fn options(flags: &str) -> ReadOptions {
    parse(flags).options
}

pub(super) fn read_from(
    source: impl Read + Send + 'static,
    flags: &str,
) -> Result<Supervised, String> {
    let Flags { options, target, features, weight, binary } = parse(flags);
    let selection = Selection { target, features, weight, binary, max_features: 8 };
    TableReader::new(source, "t.csv", &options)
        .and_then(|reader| selection.read(reader))
        .map_err(|error| error.to_string())
}

pub(super) fn read(bytes: impl Into<Vec<u8>>, flags: &str) -> Result<Supervised, String> {
    read_from(Cursor::new(bytes.into()), flags)
}

#[track_caller]
pub(super) fn gives(text: &str, flags: &str, columns: &[&[f64]]) {
    assert_eq!(read(text, flags).unwrap().points.columns(), columns, "{text:?}");
}

#[track_caller]
pub(super) fn refuses(text: impl Into<Vec<u8>>, flags: &str, words: &[&str]) {
    let message = read(text, flags).expect_err("it is refused");
    assert!(
        message.starts_with("t.csv") && words.iter().all(|word| message.contains(word)),
        "{message}"
    );
}

/// Each run of flags and their values in a message, as a user would copy it.
pub(super) fn advice(message: &str) -> Vec<String> {
    let (mut runs, mut rest) = (Vec::<String>::new(), message);
    while let Some(at) =
        ["pass --", "(--"].iter().filter_map(|cue| Some(rest.find(cue)? + cue.len() - 2)).min()
    {
        rest = &rest[at..];
        let mut run = Vec::new();
        while rest.starts_with("--") {
            let (flag, after) = rest.split_once(' ').expect("a flag has a value");
            let length = match after.chars().next() {
                Some(quote @ ('\'' | '"')) => after[1..].find(quote).expect("it is closed") + 2,
                _ => {
                    after.split([' ', ')', '\n']).next().unwrap().trim_end_matches('.').len().max(1)
                }
            };
            run.push(format!("{flag} {}", &after[..length]));
            rest = after[length..].trim_start_matches(' ');
        }
        runs.push(run.join(" "));
    }
    runs
}

/// The error, or else the warnings.
pub(super) fn said(result: &Result<Supervised, String>) -> String {
    result.as_ref().map_or_else(String::clone, |table| notes_of(table).join("\n"))
}

/// The flags that give a table which `is_right`, found by taking advice at most `steps` times.
pub(super) fn follow(
    bytes: &[u8],
    flags: &str,
    steps: usize,
    is_right: &dyn Fn(&Supervised) -> bool,
) -> Option<String> {
    let result = read(bytes, flags);
    if result.as_ref().is_ok_and(is_right) {
        return Some(flags.to_owned());
    }
    let (steps, advice) = (steps.checked_sub(1)?, advice(&said(&result)));
    advice.iter().find_map(|more| follow(bytes, &format!("{flags} {more}"), steps, is_right))
}

pub(super) fn notes_of(table: &Supervised) -> Vec<String> {
    table.notes.iter().map(ToString::to_string).collect()
}
