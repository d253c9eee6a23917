//! Streams tables into a short weighted one.

mod audit;
mod groups;
#[allow(dead_code)]
mod origin;
mod stored;

use std::path::{Path, PathBuf};

use crate::data::{ReadOptions, Span, TableError, TableReader, Use};
use crate::grid::{Grid, Lattice};
pub(crate) use audit::Audit;
use groups::Groups;
#[allow(unused_imports)]
pub(crate) use origin::{Origin, origin};
pub(crate) use stored::{ColumnSpec, Compressed, description_path};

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
    pub(crate) notes: Vec<String>,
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
            reader.numeric_columns(&discrete)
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
        mut take: impl FnMut(crate::data::Chunk) -> Result<(), TableError>,
    ) -> Result<(u64, Vec<String>), TableError> {
        let (mut skipped, mut notes) = (0, Vec::new());
        let later = self.files[1..].iter().map(|path| TableReader::open(path, &self.options));
        for reader in [Ok(first)].into_iter().chain(later) {
            let mut reader = reader?;
            let uses: Vec<_> = reader
                .find(&chosen.names)?
                .into_iter()
                .zip(&chosen.uses)
                .map(|(column, used)| (column, used.1))
                .collect();
            reader.read(&uses, &mut take)?;
            skipped += reader.skipped;
            notes.extend(reader.notes());
        }
        Ok((skipped, notes))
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
        let (skipped, notes) = self.read_all(first, &chosen, |chunk| groups.add(&chunk))?;
        let (table, audit) = groups.finish().map_err(|error| error.in_file(&file))?;
        Ok(Outcome { table, skipped, audit, notes })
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
