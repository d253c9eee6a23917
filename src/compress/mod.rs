//! Streams tables into a short weighted one.

mod audit;
mod groups;
mod merge;
mod origin;
mod stored;

use std::path::{Path, PathBuf};

use crate::data::{Chunk, ReadOptions, Span, TableError, TableReader, Use};
use crate::grid::{Grid, Lattice};
pub(crate) use audit::Audit;
use groups::Groups;
pub(crate) use merge::merge;
pub(crate) use origin::{Origin, origin};
pub(crate) use stored::{ColumnSpec, Compressed, check_outputs, outputs};

#[derive(Debug, Clone)]
pub(crate) struct Request {
    pub(crate) files: Vec<PathBuf>,
    pub(crate) options: ReadOptions,
    /// Without any, every column of numbers. Discrete columns are added where they are not listed.
    pub(crate) columns: Vec<String>,
    pub(crate) discrete: Vec<String>,
    pub(crate) ranges: Vec<(String, Span)>,
    pub(crate) lattice: Lattice,
    pub(crate) keep_sparse: bool,
    pub(crate) audit: bool,
}

#[derive(Debug)]
pub(crate) struct Outcome {
    pub(crate) table: Compressed,
    pub(crate) skipped: u64,
    pub(crate) audit: Option<Audit>,
    /// One line a file on how it was read.
    pub(crate) readings: Vec<String>,
    pub(crate) notes: Vec<String>,
}

/// What there is to say of a pass over the files.
#[derive(Default)]
struct Pass {
    skipped: u64,
    readings: Vec<String>,
    notes: Vec<String>,
}

/// The columns in use, as the first file names them.
struct Chosen {
    names: Vec<String>,
    uses: Vec<(usize, Use)>,
    stated: Vec<Option<Span>>,
}

impl Request {
    fn choose(&self, reader: &mut TableReader) -> Result<Chosen, TableError> {
        let discrete = reader.find(&self.discrete)?;
        let mut positions = if self.columns.is_empty() {
            reader.numeric_columns(&discrete)?
        } else {
            reader.find(&self.columns)?
        };
        let unlisted: Vec<usize> =
            discrete.iter().copied().filter(|column| !positions.contains(column)).collect();
        positions.extend(unlisted);
        if !(1..=Grid::MAX_DIMENSION).contains(&positions.len()) {
            let cause = format!(
                "{} columns are outside the limits of 1 to {}: choose with --columns",
                positions.len(),
                Grid::MAX_DIMENSION
            );
            return Err(reader.error(cause));
        }
        let ranged =
            reader.find(&self.ranges.iter().map(|(name, _)| name.clone()).collect::<Vec<_>>())?;
        if let Some(&stray) =
            ranged.iter().find(|column| !positions.contains(column) || discrete.contains(column))
        {
            return Err(reader
                .error("--range is only for the continuous columns in use")
                .in_column(reader.name(stray)));
        }
        let kind = |column| if discrete.contains(&column) { Use::Category } else { Use::Number };
        let stated = |column: &usize| {
            ranged.iter().position(|ranged| ranged == column).map(|index| self.ranges[index].1)
        };
        Ok(Chosen {
            names: positions.iter().map(|&column| reader.name(column).to_owned()).collect(),
            uses: positions.iter().map(|&column| (column, kind(column))).collect(),
            stated: positions.iter().map(stated).collect(),
        })
    }

    /// Reads every file, starting with the one that is open. Later files are matched by column name.
    fn read_all(
        &self,
        first: TableReader,
        chosen: &Chosen,
        mut take: impl FnMut(Chunk) -> Result<(), TableError>,
    ) -> Result<Pass, TableError> {
        let (mut pass, file, has_header, width) =
            (Pass::default(), first.file.clone(), first.has_header(), first.width());
        let later = self.files[1..].iter().map(|path| TableReader::open(path, &self.options));
        for reader in [Ok(first)].into_iter().chain(later) {
            let mut reader = reader?;
            if reader.has_header() != has_header {
                let [named, unnamed] =
                    if has_header { [&file, &reader.file] } else { [&reader.file, &file] };
                return Err(reader.error(format!(
                    "{named} has a header and {unnamed} has none, so their columns cannot be matched by name: give {unnamed} a header"
                )));
            }
            if !has_header && reader.width() != width {
                pass.notes.push(format!(
                    "{}: its {} columns were matched by position to the {width} of {file}",
                    reader.file,
                    reader.width()
                ));
            }
            let uses: Vec<_> = reader
                .find_by_name(&chosen.names)?
                .into_iter()
                .zip(&chosen.uses)
                .map(|(column, used)| (column, used.1))
                .collect();
            reader.read(&uses, &mut take)?;
            pass.skipped += reader.skipped;
            pass.readings.push(reader.reading());
            pass.notes.extend(reader.notes());
        }
        Ok(pass)
    }

    /// Takes one pass where every continuous column has a stated range, and otherwise two.
    pub(crate) fn run(&self) -> Result<Outcome, TableError> {
        let mut first = TableReader::open(&self.files[0], &self.options)?;
        let chosen = self.choose(&mut first)?;
        let continuous = |index: &usize| chosen.uses[*index].1 == Use::Number;
        let indices = || 0..chosen.names.len();
        // Sizes are refused now, not after a pass over the data.
        let varying = indices()
            .filter(continuous)
            .filter(|&i| chosen.stated[i].is_none_or(|span| !span.is_constant()));
        groups::Plan::new(self, varying.count()).map_err(|error| error.in_file(&first.file))?;

        let mut spans: Vec<Span> =
            chosen.stated.iter().map(|stated| stated.unwrap_or(Span::EMPTY)).collect();
        let unstated: Vec<usize> =
            indices().filter(continuous).filter(|&i| chosen.stated[i].is_none()).collect();
        if let Some(&column) = unstated.first() {
            if let Some(stream) = self.files.iter().find(|path| is_stream(path)) {
                let cause = format!(
                    "{} can be read only once, so state each range: --range {}=LOW:HIGH",
                    stream.display(),
                    column_word(&chosen, column)
                );
                return Err(first.error(cause).in_column(&chosen.names[column]));
            }
            self.read_all(first, &chosen, |chunk| {
                unstated
                    .iter()
                    .for_each(|&i| spans[i] = spans[i].union(Span::of(&chunk.columns[i])));
                Ok(())
            })?;
            first = TableReader::open(&self.files[0], &self.options)?;
            self.choose(&mut first)?;
        }
        if let Some(wide) = indices().filter(continuous).find(|&i| !spans[i].is_finite()) {
            return Err(first
                .error("its range is too wide for 64-bit numbers")
                .in_column(&chosen.names[wide]));
        }

        let columns = indices().map(|i| ColumnSpec {
            name: chosen.names[i].clone(),
            range: continuous(&i).then_some(spans[i]),
        });
        let file = first.file.clone();
        let mut groups =
            Groups::new(self, columns.collect()).map_err(|error| error.in_file(&file))?;
        let Pass { skipped, readings, mut notes } =
            self.read_all(first, &chosen, |chunk| groups.add(chunk))?;
        notes.extend(groups.notes());
        let weighted =
            self.files.iter().filter(|path| matches!(origin(path), Origin::Compressed { .. }));
        notes.extend(weighted.map(|path| {
            format!("{}: its weights were not used, though `compress` wrote it: `merge` combines such tables", path.display())
        }));
        let (table, audit) = groups.finish().map_err(|error| error.in_file(&file))?;
        Ok(Outcome { table, skipped, audit, readings, notes })
    }
}

/// A column as it can be typed without quotes.
fn column_word(chosen: &Chosen, index: usize) -> String {
    let name = &chosen.names[index];
    if name.chars().all(char::is_alphanumeric) {
        name.clone()
    } else {
        (chosen.uses[index].0 + 1).to_string()
    }
}

fn is_stream(path: &Path) -> bool {
    path == Path::new("-") || path.metadata().is_ok_and(|metadata| !metadata.is_file())
}
