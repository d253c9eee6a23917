//! Small tables that between them take the reader's branches, and what it makes of each.
//!
//! A line of `corpus.txt` is one table, after any flags and ` :: `. In it `«3:text»` stands for
//! that text three times, with `@` counting from 1. `## ` starts a topic, which has a snapshot of its own.

use std::io::Cursor;

use clap::Parser;

use crate::data::sniff::reading::Start;
use crate::data::sniff::schema::Schema;
use crate::data::text::number::Notation;
use crate::data::{ReadOptions, TableError, TableReader, Use};

#[derive(Parser, Default)]
struct Flags {
    #[arg(long, value_delimiter = ',')]
    columns: Vec<String>,
    #[arg(long, value_delimiter = ',')]
    labels: Vec<String>,
    #[command(flatten)]
    options: ReadOptions,
}

/// A table and its flags, written as a line of `corpus.txt` is.
pub(in crate::data) struct Table {
    flags: Flags,
    notation: Notation,
    text: String,
}

fn unfolded(text: &str) -> String {
    let Some((before, rest)) = text.split_once('«') else { return text.to_owned() };
    let (run, after) = rest.split_once('»').unwrap();
    let (times, piece) = run.split_once(':').unwrap();
    let pieces = (1..=times.parse().unwrap()).map(|i: u32| piece.replace('@', &i.to_string()));
    format!("{before}{}{}", pieces.collect::<String>(), unfolded(after))
}

impl Table {
    pub(in crate::data) fn new(line: &str) -> Self {
        let (flags, text) = match line.split_once(" :: ") {
            Some((flags, text)) => (Flags::parse_from(format!("t {flags}").split(' ')), text),
            None => (Flags::default(), line),
        };
        let escapes = [("\\n", "\n"), ("\\r", "\r"), ("\\t", "\t"), ("\\0", "\0")];
        let text = escapes.iter().fold(unfolded(text), |text, (from, to)| text.replace(from, to));
        Self { notation: Notation::new(flags.options.decimal, &flags.options.na), flags, text }
    }

    pub(in crate::data) fn start(&self) -> Start<'_> {
        let (bytes, options) = (self.text.as_bytes(), &self.flags.options);
        Start { bytes, is_whole_file: true, options, notation: &self.notation }
    }

    /// The schema, with its columns surveyed.
    pub(in crate::data) fn schema(&self) -> Schema {
        let mut schema = Schema::of(self.start()).ok().expect("it is a table");
        schema.survey(&self.text.as_bytes()[schema.start.bytes..]);
        schema
    }

    /// Each row as `line: values`, how the table was read, and the notes.
    fn read(&self) -> Result<String, TableError> {
        let Flags { columns, labels, options } = &self.flags;
        let mut reader = TableReader::new(Cursor::new(self.text.clone()), "t", options)?;
        let labels = reader.find(labels)?;
        let used = if columns.is_empty() {
            reader.numeric_columns(&labels)
        } else {
            reader.find(columns)
        }?;
        let kind = |column| if labels.contains(&column) { Use::Category } else { Use::Number };
        let uses: Vec<_> = used.iter().map(|&column| (column, kind(column))).collect();
        if uses.is_empty() {
            return Err(reader.with_notes(TableError::new("no column is in use")));
        }
        let mut rows = Vec::new();
        reader.read(&uses, &mut |chunk| {
            for (row, line) in chunk.rows.iter().enumerate() {
                let cells = chunk.columns.iter().zip(&chunk.labels).map(|(values, labels)| {
                    let label = labels.get(values[row] as usize);
                    label.map_or(values[row].to_string(), |label| format!("{:?}", label.text))
                });
                rows.push(format!("{line}: {}", cells.collect::<Vec<_>>().join(" ")));
            }
            Ok(())
        })?;
        if rows.len() > 7 {
            rows.splice(3..rows.len() - 1, ["...".to_owned()]);
        }
        let names: Vec<&str> = used.iter().map(|&column| reader.name(column)).collect();
        let lines = [format!("{names:?} {}", rows.join(" | ")), reader.reading()];
        let notes = Vec::from_iter(reader.notes().iter().map(ToString::to_string));
        Ok([&lines[..], &notes].concat().join("\n    "))
    }

    pub(in crate::data) fn outcome(&self) -> String {
        self.read().unwrap_or_else(|error| format!("REFUSED {error}"))
    }
}

fn topics() -> impl Iterator<Item = (&'static str, std::str::Lines<'static>)> {
    let topics = include_str!("corpus.txt")["## ".len()..].split("\n## ");
    topics.map(|topic| topic.split_once('\n').unwrap()).map(|(name, lines)| (name, lines.lines()))
}

#[test]
fn each_table_shows_its_rows_and_notes_or_why_it_is_refused() {
    for (name, lines) in topics() {
        let entry = |line: &str| format!("{line}\n    {}\n", Table::new(line).outcome());
        let text: String = lines.map(entry).collect();
        insta::assert_snapshot!(name, text);
    }
}
