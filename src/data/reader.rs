//! The one reader of users' tables: a stream of chunks of numbers.

use std::fs::{File, Metadata};
use std::io::Read;
use std::path::Path;

use super::error::{counted, quoted, typed};
use super::{Chunk, ReadOptions, TableError, memory};
use crate::data::rows::account::Account;
use crate::data::rows::blocks::Blocks;
use crate::data::rows::parser::Parser;
use crate::data::rows::pipeline::{MOST_AHEAD, map_in_order};
use crate::data::rows::remarks::Remark;
use crate::data::sniff::columns::{self, Column, Use};
use crate::data::sniff::mark::settle_mark;
use crate::data::sniff::reading::Start;
use crate::data::sniff::schema::{Schema, Unsettled};
use crate::data::text::number::{Mark, Notation};
use crate::message::Message;

pub(crate) struct TableReader {
    blocks: Blocks,
    schema: Schema,
    options: ReadOptions,
    wrappings: Vec<&'static str>,
    pub(crate) file: String,
    /// The bytes of text, where they are known in advance.
    length: Option<u64>,
    account: Account,
}

/// Settles the schema from the first block, which grows while it has no values.
fn schema(blocks: &mut Blocks, options: &ReadOptions) -> Result<Schema, TableError> {
    let notation = &Notation::new(options.decimal, &options.na);
    loop {
        blocks.peek()?;
        let is_whole_file = blocks.has_ended();
        match Schema::of(Start { bytes: blocks.peek()?, is_whole_file, options, notation }) {
            Ok(schema) => return Ok(schema),
            Err(Unsettled::NoValues(_)) if blocks.widen() => {}
            Err(Unsettled::NoValues(error) | Unsettled::Refused(error)) => return Err(error),
        }
    }
}

impl TableReader {
    /// Opens a file, or standard input for `-`.
    pub(crate) fn open(path: &Path, options: &ReadOptions) -> Result<Self, TableError> {
        if path == Path::new("-") {
            return Self::new(std::io::stdin(), "standard input", options);
        }
        let file = path.display().to_string();
        let source =
            File::open(path).map_err(|error| TableError::caused_by(error).in_file(&file))?;
        let metadata = source.metadata().ok().filter(Metadata::is_file);
        let reader = Self::new(source, &file, options)?;
        let length =
            metadata.filter(|_| reader.wrappings.is_empty()).map(|metadata| metadata.len());
        Ok(Self { length, ..reader })
    }

    pub(crate) fn new(
        source: impl Read + Send + 'static,
        file: &str,
        options: &ReadOptions,
    ) -> Result<Self, TableError> {
        let skipped = options.skip.unwrap_or(0);
        let open = || -> Result<Self, TableError> {
            memory::prepare()?;
            let source = crate::input::decoded(source).map_err(TableError::caused_by)?;
            let mut blocks = Blocks::new(source.bytes, &options.drop);
            blocks.skip_lines(skipped)?;
            let mut schema = schema(&mut blocks, options)?;
            schema.survey(&blocks.peek()?[schema.start.bytes..]);
            blocks.discard(schema.start.bytes);
            Ok(Self {
                blocks,
                account: Account::below(skipped + schema.start.lines),
                schema,
                options: options.clone(),
                wrappings: source.wrappings,
                file: file.to_owned(),
                length: None,
            })
        };
        open().map_err(|error| error.below(skipped).in_file(file))
    }

    pub(crate) fn width(&self) -> usize {
        self.schema.columns.len()
    }

    /// The rows so far with a missing value in a column in use.
    pub(crate) fn skipped(&self) -> u64 {
        self.account.skipped
    }

    /// Whether the file's size is that of its text, of which each mebibyte makes about one chunk.
    pub(crate) fn has_known_length(&self) -> bool {
        self.length.is_some()
    }

    /// The rows of a file of known length, if all are like the first.
    pub(super) fn expected_rows(&self) -> Option<usize> {
        let (length, start) = (self.length?, self.blocks.sample());
        let lines = memchr::memchr_iter(b'\n', start).count() as u64;
        length.checked_mul(lines)?.checked_div(start.len() as u64)?.try_into().ok()
    }

    pub(crate) fn has_header(&self) -> bool {
        self.schema.header.is_some()
    }

    pub(crate) fn name(&self, column: usize) -> &str {
        &self.schema.columns[column].name
    }

    /// The positions of these columns, each of which may be named once only.
    pub(crate) fn find(&self, wanted: &[String]) -> Result<Vec<usize>, TableError> {
        let mut found = Vec::new();
        for name in wanted {
            let column = columns::find(&self.schema.columns, name)
                .map_err(|error| self.with_notes(error))?;
            if found.contains(&column) {
                return Err(self.error("it is named twice").in_column(self.name(column)));
            }
            found.push(column);
        }
        Ok(found)
    }

    /// Like [`TableReader::find`], but a name that is a number is never taken for a position.
    pub(crate) fn find_by_name(&self, wanted: &[String]) -> Result<Vec<usize>, TableError> {
        let found = self.find(wanted)?;
        match wanted.iter().find(|name| columns::called(&self.schema.columns, name).is_empty()) {
            Some(name) => Err(self.error(format!("there is no column called {}", quoted(name)))),
            None => Ok(found),
        }
    }

    /// The columns to use where none are named: those of numbers, and `also`. Notes the rest.
    pub(crate) fn numeric_columns(&mut self, also: &[usize]) -> Result<Vec<usize>, TableError> {
        // Until each of `also` has a value, the sample says nothing of the rows that will be used.
        while also.iter().any(|&i| self.schema.columns[i].tally.filled() == 0)
            && self.blocks.widen()
        {
            let rows = self
                .blocks
                .peek()
                .map_err(|error| error.below(self.account.lines).in_file(&self.file))?;
            self.schema.survey(rows);
        }
        let columns = &self.schema.columns;
        let numeric = columns.iter().filter(|column| column.tally.is_numbers());
        let densest = numeric.map(Column::density).fold(0.0, f64::max);
        let density = also.iter().map(|&i| columns[i].density()).fold(densest, f64::min);
        // Data frames write their row numbers as a first column without a name.
        let is_index =
            |i: usize| i == 0 && !columns[0].is_named() && columns.iter().any(Column::is_named);
        let (used, unused): (Vec<_>, Vec<_>) = (0..columns.len()).partition(|&i| {
            let is_note = i >= self.schema.least_fields;
            also.contains(&i) || columns[i].is_useful_beside(density) && !is_index(i) && !is_note
        });
        let gap = unused
            .iter()
            .find_map(|&i| Some((&columns[i].name, columns[i].tally.only_placeholder()?)));
        let advice = gap.map_or_else(Message::default, |(name, gap)| {
            Message::with_reader_flags(format!(
                " (if {} marks a missing value in {}, pass --na {})",
                quoted(gap),
                quoted(name),
                typed(gap)
            ))
        });
        let unused: Vec<String> = unused
            .iter()
            .filter(|&&i| !columns[i].is_blank())
            .map(|&i| quoted(&columns[i].name))
            .collect();
        if !unused.is_empty() {
            let note =
                format!("left out, as text, empty or an index: column {}", unused.join(", "));
            self.schema.notes.push(Message::from(note) + advice);
        }
        Ok(used)
    }

    pub(crate) fn error(&self, cause: impl Into<Message>) -> TableError {
        TableError::new(cause).in_file(&self.file)
    }

    /// An error with the notes on how the file was read, since a wrong guess may be its cause.
    pub(crate) fn with_notes(&self, error: TableError) -> TableError {
        let also = |error: TableError, note: &Message| {
            error.followed_by(Message::from(". Also: ") + note.clone())
        };
        self.schema.notes.iter().fold(error.in_file(&self.file), also)
    }

    /// One line on how the file was read.
    pub(crate) fn reading(&self) -> String {
        let Schema { dialect, header, notation, .. } = &self.schema;
        let [rows, columns] = [(self.account.rows, "row"), (self.width() as u64, "column")]
            .map(|(count, noun)| counted(count, noun));
        let separated = match self.width() {
            1 => String::new(),
            _ => format!(" separated by {}", dialect.delimiter.plural()),
        };
        let header = header
            .as_ref()
            .map_or("no header".to_owned(), |header| format!("a header in row {}", header.line));
        let mark = notation.mark.map(|mark| format!("decimal {}s", mark.name()));
        let rules = Some(self.account.remarks.count(Remark::Rule)).filter(|&rules| rules > 0);
        let rules = rules.map(|rules| format!("{} left out", counted(rules, "ruled line")));
        let wrappings = self.wrappings.iter().map(|&wrapping| wrapping.to_owned());
        let facts: Vec<String> =
            [header].into_iter().chain(mark).chain(rules).chain(wrappings).collect();
        format!("{}: read {rows} of {columns}{separated} ({})", self.file, facts.join(", "))
    }

    /// What a user should know of how the file was read, each with the file's name.
    pub(crate) fn notes(&self) -> Vec<Message> {
        let skipped = (self.account.skipped > 0).then(|| {
            format!("skipped {} with a missing value", counted(self.account.skipped, "row")).into()
        });
        let notes =
            self.schema.notes.iter().cloned().chain(self.account.remarks.notes()).chain(skipped);
        notes.map(|note| Message::file(&self.file) + ": " + note).collect()
    }

    /// Refuses a column of identifiers like `192.168.100.200`, unless `--decimal comma` makes them
    /// numbers. Warns of a column that only may hold them.
    fn check_identifiers(&mut self, columns: &[(usize, Use)]) -> Result<(), TableError> {
        let numbers = columns.iter().filter(|column| column.1 == Use::Number);
        for column in numbers.map(|&(column, _)| &self.schema.columns[column]) {
            if column.tally.is_identifiers() && self.options.decimal != Some(Mark::Comma) {
                let cause = Message::with_reader_flags(
                    "it holds dotted identifiers, not numbers (if the points separate thousands, pass --decimal comma)",
                );
                return Err(self.error(cause).in_column(&column.name));
            }
            self.schema.notes.extend(column.may_be_identifiers.then(|| {
                let name = quoted(&column.name);
                Message::with_reader_flags(format!("the points in column {name} were taken to separate thousands: if it holds identifiers, pass --decimal point"))
            }));
        }
        Ok(())
    }

    /// Hands every complete row of these columns to `take`, in order. A table without one is an error.
    pub(crate) fn read(
        &mut self,
        columns: &[(usize, Use)],
        take: &mut (dyn FnMut(Chunk) -> Result<(), TableError> + Send),
    ) -> Result<(), TableError> {
        self.check_identifiers(columns)?;
        while self.read_on(columns, take).map_err(|error| error.in_file(&self.file))? {}
        if self.account.rows == 0 {
            let is_empty = |column: &&Column| column.tally.filled() == 0;
            let empty =
                columns.iter().map(|&(column, _)| &self.schema.columns[column]).find(is_empty);
            let empty = empty.map_or_else(String::new, |column| {
                format!(": column {} is empty", quoted(&column.name))
            });
            let error = self.error(format!("no row has a value in every column in use{empty}"));
            let footer = self.account.footer.take();
            return Err(footer.map_or(error, |footer| footer.error.in_file(&self.file)));
        }
        self.account.close(&self.options.drop);
        Ok(())
    }

    /// Reads a few blocks, and all the rest once the decimal mark is settled. Says whether more may follow.
    fn read_on(
        &mut self,
        columns: &[(usize, Use)],
        take: &mut (dyn FnMut(Chunk) -> Result<(), TableError> + Send),
    ) -> Result<bool, TableError> {
        let Self { blocks, schema, account, options, .. } = self;
        let first: Vec<_> = blocks.iter(&schema.dialect).take(MOST_AHEAD).collect();
        let texts: Vec<&[u8]> = first.iter().flatten().map(Vec::as_slice).collect();
        settle_mark(schema, &texts, columns).map_err(|error| error.below(account.lines))?;
        let (has_more, is_settled) = (texts.len() == MOST_AHEAD, schema.notation.mark.is_some());
        let rest = (has_more && is_settled).then(|| blocks.iter(&schema.dialect));
        let parser = Parser::new(schema, columns, options.quotes.is_some());
        map_in_order(
            first.into_iter().chain(rest.into_iter().flatten()),
            &|block: Result<Vec<u8>, TableError>| block.map(|block| parser.parse(&block)),
            |parsed| {
                let parsed = parsed.map_err(|error| error.below(account.lines))?;
                take(account.absorb(parsed)?)
            },
        )?;
        Ok(has_more && !is_settled)
    }
}
