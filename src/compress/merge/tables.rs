//! Reads the tables to merge, which must be all of one kind.

use std::path::PathBuf;

use super::parts::{Part, error_in};
use super::{grids, moments};
use crate::compress::compression::Compression;
use crate::compress::description::Method;
use crate::compress::input::ReadSummary;
use crate::compress::stored::Stored;
use crate::data::TableError;

/// The table of all the rows behind these tables, of which there is at least one.
/// Rules from moments are cut down to `points`, or else to the most that a part was allowed.
pub(crate) fn merge(paths: &[PathBuf], points: Option<usize>) -> Result<Compression, TableError> {
    let (mut parts, mut rows) = (Vec::new(), 0_u64);
    for path in paths {
        let table = Stored::read(path).map_err(|error| error_in(path, error))?;
        let sum = rows.checked_add(table.description.rows);
        rows = sum.ok_or_else(|| error_in(path, "too many rows"))?;
        parts.push(Part { path, table });
    }
    let (mut grids, mut rules) = (Vec::new(), Vec::new());
    for part in &parts {
        match &part.table.description.method {
            &Method::Grid { degree, nodes, .. } => grids.push((part.path, (degree, nodes))),
            Method::Moments(rule) => rules.push(rule),
        }
    }
    let (table, notes) = match grids.first() {
        None => moments::merge(&parts, &rules, points, rows)?,
        Some(&(path, _)) if !rules.is_empty() => {
            let cause = "it is on a grid, and cannot be merged with a table from --points";
            return Err(error_in(path, cause));
        }
        Some(&(path, _)) if points.is_some() => {
            return Err(error_in(path, "it is on a grid, which --points cannot change"));
        }
        Some(&(_, grid)) => grids::merge(parts, grid, rows)?,
    };
    Ok(Compression { table, audit: None, summary: ReadSummary { notes, ..ReadSummary::default() } })
}
