//! Small tables that between them take the reader's branches, and what it makes of each.
//!
//! A line of `corpus.txt` is one table, after any flags and ` :: `. In it `«3:text»` stands for
//! that text three times, with `@` counting from 1. `## ` starts a topic.

use std::fmt::Write;
use std::io::Cursor;
use std::sync::LazyLock;

use clap::Parser;
use rand::rngs::ChaCha8Rng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use crate::data::sniff::reading::Start;
use crate::data::text::number::Notation;
use crate::data::{ReadOptions, TableError, TableReader, Use};
use crate::output::digest;

#[derive(Parser, Clone, Default)]
struct Flags {
    #[arg(long, value_delimiter = ',')]
    columns: Vec<String>,
    #[arg(long, value_delimiter = ',')]
    labels: Vec<String>,
    #[command(flatten)]
    options: ReadOptions,
}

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

#[rustfmt::skip]
const FIELDS: [&str; 32] = [
    "", "", "NA", "?", "x", "two words", "7", "0", "1", "2020", "2.5", "2,5", "1.250", "1,250", "1.234.567", "true",
    "Total", "mean", "max", "50%", "#", "# x", "#7", "\"", "\"7\"", "\"x y\"", "n: 3", "4 5", "3:4", "8;9", "8|9", "8\t9",
];
#[rustfmt::skip]
const LINES: [&str; 20] = [
    "", "Title", "A note on it", "Run 7", "Rows: 3", "# note", "# p,q", "# 4,6", "#4,6", "-----", "p,q", "p,q,r", "NA,NA",
    ",", "4,6", "4,6,8", "4,6,late", "4,6,", "Total,9", "* note",
];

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

    /// The table after a few slips of the kinds that people and programs make.
    fn damaged(&self, random: &mut ChaCha8Rng) -> Self {
        let usual = ["\t", ";", "|", ",", " "];
        let delimiter = usual.into_iter().find(|usual| self.text.contains(usual)).unwrap_or(",");
        let split = |line: &str, at: &str| line.split(at).map(str::to_owned).collect::<Vec<_>>();
        let mut rows: Vec<_> = self.text.split('\n').map(|line| split(line, delimiter)).collect();
        let mut joint = delimiter;
        for _ in 0..random.random_range(1..4) {
            let row = random.random_range(0..rows.len());
            let column = random.random_range(0..rows[row].len());
            let field = FIELDS.choose(random).unwrap().to_string();
            match random.random_range(0..10) {
                0 if rows.len() > 1 => _ = rows.remove(row),
                1 => rows.extend_from_within(row..),
                2 => rows.insert(row, split(LINES.choose(random).unwrap(), ",")),
                3 => rows.push(split(LINES.choose(random).unwrap(), ",")),
                4 => rows[row].push(field),
                5 if column > 0 => _ = rows[row].remove(column),
                6 => {
                    joint = [" ", " ", "\t", ";", ",", ", ", "|", ":", "~"].choose(random).unwrap()
                }
                7 => rows[row.min(1)..].iter_mut().for_each(|row| row.push(field.clone())),
                _ => rows[row][column] = field,
            }
        }
        let lines: Vec<String> = rows.iter().map(|row| row.join(joint)).collect();
        Self { text: lines.join("\n"), flags: self.flags.clone(), notation: self.notation.clone() }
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
            return Err(reader.error_with_notes("no column is in use"));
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
        Ok([&lines[..], &reader.notes()].concat().join("\n    "))
    }

    pub(in crate::data) fn outcome(&self) -> String {
        self.read().unwrap_or_else(|error| format!("REFUSED {error}"))
    }
}

fn topics() -> impl Iterator<Item = (&'static str, std::str::Lines<'static>)> {
    let topics = include_str!("corpus.txt")["## ".len()..].split("\n## ");
    topics.map(|topic| topic.split_once('\n').unwrap()).map(|(name, lines)| (name, lines.lines()))
}

/// For each topic, its short tables, each followed by some damaged copies.
static VARIED: LazyLock<Vec<(&str, Vec<Table>)>> = LazyLock::new(|| {
    let family = |table: Table| {
        // A table's copies do not depend on its place, so that a new one changes no others.
        let seed = u64::from_str_radix(&digest(table.text.as_bytes())[..8], 16).unwrap();
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let copies: Vec<Table> = (0..12).map(|_| table.damaged(&mut random)).collect();
        [table].into_iter().chain(copies)
    };
    let short = |table: &Table| table.text.len() < 120;
    let tables =
        |lines: std::str::Lines| lines.map(Table::new).filter(short).flat_map(family).collect();
    topics().map(|(name, lines)| (name, tables(lines))).collect()
});

/// A digest a topic of what `describe` says of thousands of damaged tables. It shows that a
/// heuristic has moved, and not which way is right. To see the tables, run with `--nocapture`.
pub(in crate::data) fn digests(describe: &dyn Fn(&Table) -> String) -> String {
    let mut lines = String::new();
    for (name, tables) in VARIED.iter() {
        let described = |table: &Table| format!("{:?}\n    {}\n", table.text, describe(table));
        let text: String = tables.iter().map(described).collect();
        if std::env::args().any(|argument| argument == "--nocapture") {
            std::io::Write::write_all(&mut std::io::stdout(), text.as_bytes()).unwrap();
        }
        writeln!(lines, "{name}: {} tables, {}", tables.len(), &digest(text.as_bytes())[..16])
            .unwrap();
    }
    lines
}

#[test]
fn each_table_is_read_or_refused_as_recorded() {
    for (name, lines) in topics() {
        let entry = |line: &str| format!("{line}\n    {}\n", Table::new(line).outcome());
        let text: String = lines.map(entry).collect();
        insta::assert_snapshot!(name, text);
    }
}

#[test]
fn damaged_tables_are_read_or_refused_as_recorded() {
    insta::assert_snapshot!("damaged", digests(&Table::outcome));
}
