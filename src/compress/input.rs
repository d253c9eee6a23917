//! The files to compress, and the columns in use.

use std::iter::repeat_n;
use std::path::PathBuf;

use super::origin::{Origin, origin};
use crate::data::{Chunk, ReadOptions, TableError, TableReader, Use};
use crate::grid::Grid;
use crate::progress::Progress;

#[derive(Debug, Clone)]
pub(crate) struct Input {
    pub(crate) files: Vec<PathBuf>,
    pub(crate) options: ReadOptions,
    /// The columns to use, or every column of numbers if this is empty. Discrete columns are added
    /// if they are not listed.
    pub(crate) columns: Vec<String>,
    pub(crate) discrete: Vec<String>,
}

/// What to tell the user about reading the files.
#[derive(Debug, Default)]
pub(crate) struct ReadSummary {
    pub(crate) skipped: u64,
    /// One line a file on how it was read.
    pub(crate) readings: Vec<String>,
    pub(crate) notes: Vec<String>,
}

/// The columns in use, as the first file names them.
pub(super) struct ChosenColumns {
    pub(super) names: Vec<String>,
    pub(super) uses: Vec<(usize, Use)>,
}

impl ChosenColumns {
    pub(super) fn is_continuous(&self, index: usize) -> bool {
        self.uses[index].1 == Use::Number
    }
}

impl Input {
    /// Opens the first file.
    pub(super) fn open(&self) -> Result<(TableReader, ChosenColumns), TableError> {
        let mut reader = TableReader::open(&self.files[0], &self.options)?;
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
        let kind = |column| if discrete.contains(&column) { Use::Category } else { Use::Number };
        let names = positions.iter().map(|&column| reader.name(column).to_owned()).collect();
        let uses = positions.iter().map(|&column| (column, kind(column))).collect();
        Ok((reader, ChosenColumns { names, uses }))
    }

    /// Reads every file, starting with the one that is open. Later files are matched by column
    /// name. `take` gets each chunk with the index of its file.
    pub(super) fn read_all(
        &self,
        first: TableReader,
        chosen: &ChosenColumns,
        mut take: impl FnMut(usize, Chunk) -> Result<(), TableError> + Send,
    ) -> Result<ReadSummary, TableError> {
        let (mut summary, file, has_header, width) =
            (ReadSummary::default(), first.file.clone(), first.has_header(), first.width());
        let later = self.files[1..].iter().map(|path| TableReader::open(path, &self.options));
        for (place, reader) in [Ok(first)].into_iter().chain(later).enumerate() {
            let mut reader = reader?;
            if reader.has_header() != has_header {
                let [named, unnamed] =
                    if has_header { [&file, &reader.file] } else { [&reader.file, &file] };
                return Err(reader.error(format!(
                    "{named} has a header and {unnamed} has none, so their columns cannot be matched by name: give {unnamed} a header"
                )));
            }
            if !has_header && reader.width() != width {
                summary.notes.push(format!(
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
            reader.read(&uses, &mut |chunk| take(place, chunk))?;
            summary.skipped += reader.skipped();
            summary.readings.push(reader.reading());
            summary.notes.extend(reader.notes().iter().map(ToString::to_string));
        }
        Ok(summary)
    }

    /// Shows the time that an audit has left, where the files' sizes tell it. Call the result after each chunk.
    pub(super) fn audit_progress(&self, first: &TableReader, audit: bool) -> impl FnMut() + use<> {
        let chunks = |path: &PathBuf| {
            let metadata = path.metadata().ok().filter(|metadata| metadata.is_file())?;
            usize::try_from(metadata.len().div_ceil(1 << 20)).ok()
        };
        let all = self.files.iter().map(chunks).sum::<Option<usize>>();
        let mut left = all.filter(|_| audit && first.has_known_length()).unwrap_or(0);
        let bar = (left > 0).then(|| Progress::new("audit", "MiB", repeat_n(1, left), None));
        move || {
            if let Some(bar) = bar.as_ref().filter(|_| left > 0) {
                left -= 1;
                bar.finish_one(1);
            }
        }
    }

    /// A warning for each file that is itself compressed.
    pub(super) fn unused_weights(&self) -> impl Iterator<Item = String> {
        let weighted =
            self.files.iter().filter(|path| matches!(origin(path), Origin::Compressed { .. }));
        weighted.map(|path| {
            format!("{}: its weights were not used, though `compress` wrote it: `merge` combines such tables", path.display())
        })
    }
}
