//! Compresses tables to a few of their own rows, in one pass.

use super::compression::Compression;
use super::description::{ColumnSpec, Recombination};
use super::discrete::Discrete;
use super::input::Input;
use super::reducer::Reducer;
use crate::data::{Span, TableError};

#[derive(Debug, Clone, Copy)]
pub(crate) struct MomentRequest {
    /// With `None`, the degree is chosen to suit the number of points.
    pub(crate) degree: Option<usize>,
    pub(crate) points: usize,
    pub(crate) row_numbers: bool,
    pub(crate) audit: bool,
}

pub(crate) fn by_moments(input: &Input, request: MomentRequest) -> Result<Compression, TableError> {
    let (first, chosen) = input.open()?;
    let column = |(index, name): (usize, &String)| ColumnSpec {
        name: name.clone(),
        range: chosen.is_continuous(index).then_some(Span::EMPTY),
    };
    let columns: Vec<_> = chosen.names.iter().enumerate().map(column).collect();
    let numbered = input.files.iter().filter(|_| request.row_numbers);
    let rule = Recombination {
        moments: request.degree.unwrap_or(usize::MAX),
        stated: request.degree.is_some(),
        points: request.points,
        rounding_bound: 0.0,
        files: numbered.map(|path| path.display().to_string()).collect(),
    };
    let (mut discrete, name, mut rows) = (Discrete::among(&columns), first.file.clone(), 0);
    let located = |error: TableError| error.in_file(&name);
    let mut reducer = Reducer::new(columns, rule, request.audit).map_err(located)?;
    let mut advance = input.audit_progress(&first, request.audit);
    let mut summary = input.read_all(first, &chosen, |file, mut chunk| {
        discrete.recode(&mut chunk)?;
        reducer.ensure_room_for(chunk.rows.len())?;
        advance();
        rows += chunk.rows.len() as u64;
        chunk.rows.iter().enumerate().try_for_each(|(row, &line)| {
            reducer.push(chunk.columns.iter().map(|column| column[row]), 1.0, (file, line))
        })
    })?;
    summary.notes.extend(discrete.notes().into_iter().chain(input.unused_weights()));
    let (table, audit) = reducer.finish(rows, &discrete.written()).map_err(located)?;
    Ok(Compression { table, audit, summary })
}
