//! The one reader of users' tables: a stream of chunks of numbers.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use rayon::prelude::*;

use super::blocks::Blocks;
use super::columns::{self, Column, Use};
use super::error::{counted, quoted};
use super::number::Notation;
use super::parser::Parser;
use super::records::Records;
use super::sniff::sniff;
use super::{Chunk, ReadOptions, TableError};

/// Blocks parsed at once, on all threads.
const BATCH: usize = 8;

pub(crate) struct TableReader {
    blocks: Blocks,
    parser: Parser,
    pub(crate) file: String,
    /// The lines read so far.
    lines: u64,
    /// The rows with a missing value in a column in use.
    pub(crate) skipped: u64,
    /// What a user should know of how the file was read.
    notes: Vec<String>,
}

impl TableReader {
    /// Opens a file, or standard input for `-`.
    pub(crate) fn open(path: &Path, options: &ReadOptions) -> Result<Self, TableError> {
        if path == Path::new("-") {
            return Self::new(std::io::stdin(), "standard input", options);
        }
        let file = path.display().to_string();
        Self::new(
            File::open(path).map_err(|error| TableError::new(error).in_file(&file))?,
            &file,
            options,
        )
    }

    pub(crate) fn new(
        source: impl Read + 'static,
        file: &str,
        options: &ReadOptions,
    ) -> Result<Self, TableError> {
        let skipped = options.skip.unwrap_or(0);
        let open = || {
            let mut blocks = Blocks::new(crate::input::decoded(source).map_err(TableError::new)?);
            blocks.skip_lines(skipped)?;
            let notation = Notation::new(options.decimal, &options.na);
            let shape = sniff(blocks.peek()?, options, &notation, skipped)?;
            let first_rows = Records::new(&blocks.peek()?[shape.start.0..], shape.delimiter);
            let columns = columns::survey(shape.names, first_rows, &notation);
            blocks.discard(shape.start.0);
            let titles = (shape.title_lines > 0).then(|| {
                format!("ignored {} above the table", counted(shape.title_lines as u64, "line"))
            });
            let (parser, lines) =
                (Parser { delimiter: shape.delimiter, notation, columns }, skipped + shape.start.1);
            Ok(Self {
                blocks,
                parser,
                file: file.to_owned(),
                lines,
                skipped: 0,
                notes: titles.into_iter().collect(),
            })
        };
        open().map_err(|error| located(error, file, skipped))
    }

    pub(crate) fn width(&self) -> usize {
        self.parser.columns.len()
    }

    /// One line on how the file was read.
    pub(crate) fn reading(&self) -> String {
        let named = self.parser.columns.iter().any(Column::is_named);
        let header = if named { "a header" } else { "no header" };
        let width = counted(self.width() as u64, "column");
        format!("{}: read as {width}, with {header}", self.file)
    }

    pub(crate) fn name(&self, column: usize) -> &str {
        &self.parser.columns[column].name
    }

    /// The positions of these columns, each of which may be named once only.
    pub(crate) fn find(&self, wanted: &[String]) -> Result<Vec<usize>, TableError> {
        let mut found = Vec::new();
        for name in wanted {
            let column = columns::find(&self.parser.columns, name)
                .map_err(|error| error.in_file(&self.file))?;
            if found.contains(&column) {
                return Err(self.error("it is named twice").in_column(self.name(column)));
            }
            found.push(column);
        }
        Ok(found)
    }

    /// The columns to use where none are named: those of numbers, and `also`. Notes the rest.
    pub(crate) fn numeric_columns(&mut self, also: &[usize]) -> Vec<usize> {
        let columns = &self.parser.columns;
        // Data frames write their row numbers as a first column without a name.
        let is_index =
            |i: usize| i == 0 && !columns[0].is_named() && columns.iter().any(Column::is_named);
        let (used, unused): (Vec<_>, Vec<_>) = (0..columns.len())
            .partition(|&i| also.contains(&i) || columns[i].is_numeric() && !is_index(i));
        let unused: Vec<String> = unused
            .iter()
            .filter(|&&i| !columns[i].is_blank())
            .map(|&i| quoted(&columns[i].name))
            .collect();
        if !unused.is_empty() {
            self.notes.push(format!(
                "left out, as text, empty or an index: column {}",
                unused.join(", ")
            ));
        }
        used
    }

    pub(crate) fn error(&self, cause: impl ToString) -> TableError {
        TableError::new(cause).in_file(&self.file)
    }

    /// The notes so far, each with the file's name.
    pub(crate) fn notes(&self) -> Vec<String> {
        let skipped = (self.skipped > 0)
            .then(|| format!("skipped {} with a missing value", counted(self.skipped, "row")));
        self.notes
            .iter()
            .cloned()
            .chain(skipped)
            .map(|note| format!("{}: {note}", self.file))
            .collect()
    }

    /// Hands every complete row of these columns to `take`, in order. A table without one is an error.
    pub(crate) fn read(
        &mut self,
        columns: &[(usize, Use)],
        mut take: impl FnMut(Chunk) -> Result<(), TableError>,
    ) -> Result<(), TableError> {
        let (mut rows, mut total_row) = (0, None);
        loop {
            let (blocks, interruption) = self.next_batch();
            let ended = blocks.len() < BATCH;
            self.parser
                .settle_mark(&blocks, columns)
                .map_err(|error| located(error, &self.file, self.lines))?;
            let parser = &self.parser;
            for chunk in blocks
                .into_par_iter()
                .map(|block| parser.parse(&block, columns))
                .collect::<Vec<_>>()
            {
                let mut chunk = chunk.map_err(|error| located(error, &self.file, self.lines))?;
                chunk.rows.iter_mut().for_each(|row| *row += self.lines);
                (self.lines, self.skipped, rows) = (
                    self.lines + chunk.lines,
                    self.skipped + chunk.skipped,
                    rows + chunk.rows.len(),
                );
                if let Some(&last) = chunk.rows.last() {
                    total_row = chunk.ends_in_total.then_some(last);
                }
                take(chunk).map_err(|error| error.in_file(&self.file))?;
            }
            match interruption {
                Some(error) => return Err(located(error, &self.file, self.lines)),
                None if ended && rows == 0 => {
                    return Err(self.error("no row has a value in every column in use"));
                }
                None if ended => {
                    self.notes.extend(total_row.map(|row| format!("row {row} is labelled like a total but was read as data: delete it if it is one")));
                    return Ok(());
                }
                None => {}
            }
        }
    }

    /// The next blocks, and the error that follows them.
    fn next_batch(&mut self) -> (Vec<Vec<u8>>, Option<TableError>) {
        let mut blocks = Vec::new();
        while blocks.len() < BATCH {
            match self.blocks.next(self.parser.delimiter) {
                Ok(block) if block.is_empty() => break,
                Ok(block) => blocks.push(block),
                Err(error) => return (blocks, Some(error)),
            }
        }
        (blocks, None)
    }
}

fn located(mut error: TableError, file: &str, lines_before: u64) -> TableError {
    error.row = error.row.map(|row| row + lines_before);
    error.in_file(file)
}
