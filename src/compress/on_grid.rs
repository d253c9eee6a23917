//! Compresses tables to the nodes of a grid.

use std::path::Path;

use super::compression::Compression;
use super::description::ColumnSpec;
use super::group::{GridPlan, GridRequest};
use super::groups::Groups;
use super::input::{ChosenColumns, Input};
use crate::data::{Span, TableError, TableReader, Use};

/// The stated range of each column in use, if it has one.
fn stated_ranges(
    reader: &mut TableReader,
    chosen: &ChosenColumns,
    ranges: &[(String, Span)],
) -> Result<Vec<Option<Span>>, TableError> {
    let ranged = reader.find(&ranges.iter().map(|(name, _)| name.clone()).collect::<Vec<_>>())?;
    if let Some(&stray) =
        ranged.iter().find(|&&column| !chosen.uses.contains(&(column, Use::Number)))
    {
        return Err(reader
            .error("--range is only for the continuous columns in use")
            .in_column(reader.name(stray)));
    }
    let stated = |(column, _): &(usize, Use)| {
        ranged.iter().position(|ranged| ranged == column).map(|index| ranges[index].1)
    };
    Ok(chosen.uses.iter().map(stated).collect())
}

/// Takes one pass where every continuous column has a stated range, and otherwise two.
pub(crate) fn on_grid(input: &Input, request: &GridRequest) -> Result<Compression, TableError> {
    let (mut first, chosen) = input.open()?;
    let stated = stated_ranges(&mut first, &chosen, &request.ranges)?;
    let continuous = |index: &usize| chosen.is_continuous(*index);
    let indices = || 0..chosen.names.len();
    // Sizes are refused now, not after a pass over the data.
    let varying =
        indices().filter(continuous).filter(|&i| stated[i].is_none_or(|span| !span.is_constant()));
    GridPlan::new(request, varying.count()).map_err(|error| error.in_file(&first.file))?;

    let mut spans: Vec<Span> = stated.iter().map(|stated| stated.unwrap_or(Span::EMPTY)).collect();
    let unstated: Vec<usize> =
        indices().filter(continuous).filter(|&i| stated[i].is_none()).collect();
    if let Some(&column) = unstated.first() {
        if let Some(stream) = input.files.iter().find(|path| is_stream(path)) {
            let cause = format!(
                "{} can be read only once, so state each range: --range {}=LOW:HIGH",
                stream.display(),
                column_word(&chosen, column)
            );
            return Err(first.error(cause).in_column(&chosen.names[column]));
        }
        input.read_all(first, &chosen, |_, chunk| {
            unstated.iter().for_each(|&i| spans[i] = spans[i].union(chunk.spans[i]));
            Ok(())
        })?;
        first = input.open()?.0;
    }
    if let Some(wide) = indices().filter(continuous).find(|&i| !spans[i].is_finite()) {
        return Err(first.error(Span::TOO_WIDE).in_column(&chosen.names[wide]));
    }

    let columns = indices().map(|i| ColumnSpec {
        name: chosen.names[i].clone(),
        range: continuous(&i).then_some(spans[i]),
    });
    let file = first.file.clone();
    let mut groups =
        Groups::new(request, columns.collect()).map_err(|error| error.in_file(&file))?;
    let mut advance = input.audit_progress(&first, request.audit);
    let mut summary =
        input.read_all(first, &chosen, |_, chunk| groups.add(chunk).map(|()| advance()))?;
    summary.notes.extend(groups.notes().into_iter().chain(input.unused_weights()));
    let (table, audit) = groups.finish().map_err(|error| error.in_file(&file))?;
    Ok(Compression { table, audit, summary })
}

/// A column as it can be typed without quotes.
fn column_word(chosen: &ChosenColumns, index: usize) -> String {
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
