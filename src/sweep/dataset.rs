//! A workload's table, read once and scaled to the paper's space.

use std::path::Path;

use sha2::{Digest, Sha256};

use super::identification::Identification;
use super::{SweepError, Workload};
use crate::data::{Selection, Supervised, TableReader};
use crate::grid::Grid;
use crate::points::Points;

#[derive(Debug)]
pub(crate) struct Dataset {
    /// Every column in `[0, 1]`.
    pub(crate) points: Points,
    /// The features, then the target.
    pub(crate) names: Vec<String>,
    /// Whether the target takes two values only.
    pub(crate) has_labels: bool,
    pub(crate) skipped: u64,
    pub(crate) identification: Option<Identification>,
    pub(crate) notes: Vec<String>,
    /// Of the numbers, so that it does not depend on the file's place or dialect.
    pub(super) digest: String,
}

fn read(workload: &Workload, path: &Path) -> Result<Supervised, SweepError> {
    if let (Some(source), false) = (&workload.source, path.exists()) {
        let advice = "The built-in specs look in the folder that PPIGD_DATA names, or else in ./data; other specs look beside themselves";
        return Err(SweepError(format!(
            "{} is not there. Get it from: {source} {advice}.",
            path.display()
        )));
    }
    let selection = Selection {
        target: workload.target.clone().unwrap_or_default(),
        features: workload.input.iter().chain(&workload.features).cloned().collect(),
        weight: None,
        binary: workload.loss().needs_labels(),
        max_features: Grid::MAX_DIMENSION - 1,
    };
    let table = TableReader::open(path, &workload.read)
        .and_then(|reader| selection.read(reader))
        .map_err(SweepError::from)?;
    if workload.input.is_some() && (table.skipped > 0 || table.points.rows() < 4) {
        return Err(SweepError(format!(
            "{}: lagged regressors need at least 4 rows, and no missing value",
            path.display()
        )));
    }
    Ok(table)
}

impl Dataset {
    pub(super) fn load(workload: &Workload, path: &Path) -> Result<Self, SweepError> {
        let mut table = read(workload, path)?;
        let columns = table
            .points
            .columns()
            .iter()
            .zip(&table.spans)
            .map(|(column, span)| span.scaled(column));
        let mut points = Points::of_equal_columns(columns.collect());
        let mut hasher = Sha256::new();
        let mut absorb = |points: &Points| {
            points.columns().iter().flatten().for_each(|value| hasher.update(value.to_le_bytes()))
        };
        absorb(&table.points);
        let mut identification = None;
        if let Some(path) = &workload.validation {
            let validation = read(workload, path)?;
            absorb(&validation.points);
            points = Identification::regressors(&points);
            identification = Some(Identification::new(&points, &validation.points, &table.spans)?);
            let [u, y] = [&table.names[0], &table.names[1]];
            table.names = vec![
                format!("{u}(t)"),
                format!("{y}(t-1)"),
                format!("{y}(t-2)"),
                format!("{y}(t)"),
            ];
        }
        let has_labels =
            points.column(points.dimension() - 1).iter().all(|&y| y == 0.0 || y == 1.0);
        let Supervised { names, skipped, notes, .. } = table;
        Ok(Self {
            points,
            names,
            has_labels,
            skipped,
            identification,
            notes,
            digest: crate::output::digest(&hasher.finalize()),
        })
    }
}
