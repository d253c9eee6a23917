//! A workload's table, read once, and scaled to the paper's space unless it is to keep its units.

use std::path::Path;

use sha2::{Digest, Sha256};

use super::diagnosis::{Diagnosis, merged_by_scaling};
use super::error::DatasetError;
use super::identification::Identification;
use crate::compress::{Origin, origin};
use crate::data::memory::ensure_room;
use crate::data::{Selection, Span, Supervised, TableReader};
use crate::grid::Grid;
use crate::message::Message;
use crate::points::Points;
use crate::rule::{Rule, distinct};
use crate::sweep::spec::workload::Workload;

#[derive(Debug)]
pub(crate) struct Dataset {
    pub(crate) points: Points,
    /// Whether each column has been scaled to `[0, 1]`. Otherwise the points are the user's own numbers.
    pub(crate) is_scaled: bool,
    /// The distinct rows, where some are repeated.
    pub(crate) merged: Option<Rule>,
    /// The range of each of the file's columns.
    pub(crate) spans: Vec<Span>,
    /// The features, then the target.
    pub(crate) names: Vec<String>,
    /// Whether the target takes two values only.
    pub(crate) has_labels: bool,
    /// The number of rows that were dropped for a missing value.
    pub(crate) skipped: u64,
    pub(crate) identification: Option<Identification>,
    /// One line a file, on how it was read.
    pub(crate) readings: Vec<String>,
    /// The warnings from reading the table, then those from running `fit` on it.
    pub(crate) warnings: Vec<Message>,
    /// Whether the classes are separable and there is no penalty, so that the loss has no minimum.
    pub(super) is_separable: bool,
    /// The optimal risk that `fit` finds with 32 digits, if it is the sweep's too: that is, for a convex linear
    /// model without a penalty.
    pub(crate) least_risk: Option<f64>,
    /// A hash of the numbers as they were read, so that it does not depend on the file's path or dialect.
    pub(crate) digest: String,
}

fn read(workload: &Workload, path: &Path) -> Result<Supervised, DatasetError> {
    if let (Some(source), false) = (&workload.data.source, path.exists()) {
        return Err(DatasetError::Absent(path.to_owned(), source.clone()));
    }
    let stale = match origin(path) {
        Origin::Compressed { rows, .. } => {
            return Err(DatasetError::Compressed(path.to_owned(), rows));
        }
        Origin::Stale(warning) => Some(warning),
        Origin::Other => None,
    };
    let selection = Selection {
        target: workload.data.target.clone().unwrap_or_default(),
        features: workload.data.input.iter().chain(&workload.data.features).cloned().collect(),
        weight: None,
        binary: workload.loss().needs_labels(),
        max_features: Grid::MAX_DIMENSION - 1,
    };
    let read = |selection: &Selection| {
        TableReader::open(path, &workload.data.read).and_then(|reader| selection.read(reader))
    };
    // A formula does not say whether its target holds numbers or the words for two classes.
    let as_labels = |error| {
        let labels = Selection { binary: true, ..selection.clone() };
        (workload.model.formula.is_some() && path.is_file())
            .then(|| read(&labels).ok())
            .flatten()
            .ok_or(error)
    };
    let mut table = read(&selection).or_else(as_labels).map_err(|error| {
        let absent = path.to_str().filter(|_| !path.exists());
        DatasetError::Unreadable(error, absent.map(str::to_owned))
    })?;
    if workload.data.input.is_some() && (table.skipped > 0 || table.points.rows() < 4) {
        return Err(DatasetError::TooShortForLags(path.to_owned()));
    }
    let unweighted = table.ignored_weights().map(|(_, fact)| {
        format!(
            "{fact}, and a sweep weighs all rows alike: \
             if it holds the rows' weights, only `ppigd fit` can use them"
        )
    });
    table.notes.extend(stale.into_iter().chain(unweighted.map(Message::from)));
    Ok(table)
}

fn ensure_room_to_merge(points: &Points, place: &str) -> Result<(), DatasetError> {
    ensure_room(distinct::bytes(points))
        .map_err(|cause| DatasetError::NoRoomToMerge(place.to_owned(), cause))
}

impl Dataset {
    pub(crate) fn load(workload: &Workload, path: &Path) -> Result<Self, DatasetError> {
        let Supervised { mut points, mut names, spans, skipped, reading, notes, .. } =
            read(workload, path)?;
        let (mut readings, mut warnings) = (vec![reading], notes);
        let mut hasher = Sha256::new();
        let mut absorb = |points: &Points| {
            points.columns().iter().flatten().for_each(|value| hasher.update(value.to_le_bytes()))
        };
        absorb(&points);
        let place = path.display().to_string();
        ensure_room_to_merge(&points, &place)?;
        let diagnosis = Diagnosis::of(workload, &points, &names, &spans);
        if !workload.data.unscaled {
            // Scaled in place, so that a table which fits in memory once can be swept.
            for (axis, span) in spans.iter().enumerate() {
                warnings.extend(
                    merged_by_scaling(&names[axis], points.column(axis), *span).map(Message::from),
                );
                points.column_mut(axis).iter_mut().for_each(|value| *value = span.scale(*value));
            }
        }
        let mut identification = None;
        if let Some(path) = &workload.data.validation {
            let validation = read(workload, path)?;
            absorb(&validation.points);
            // Four columns of regressors, and as much again for their linear fit.
            ensure_room(64 * points.rows() as u64)
                .map_err(|cause| DatasetError::NoRoomForLags(workload.name.clone(), cause))?;
            points = Identification::regressors(&points);
            identification = Some(
                Identification::new(&points, &validation.points, &spans)
                    .map_err(DatasetError::LinearModel)?,
            );
            let [u, y] = [&names[0], &names[1]];
            names = vec![
                format!("{u}(t)"),
                format!("{y}(t-1)"),
                format!("{y}(t-2)"),
                format!("{y}(t)"),
            ];
            readings.push(validation.reading);
            warnings.extend(validation.notes);
        }
        warnings.extend(diagnosis.warnings);
        let last = points.column(points.dimension() - 1);
        let Span { low, high } = if workload.data.unscaled { Span::of(last) } else { Span::UNIT };
        Ok(Self {
            is_scaled: !workload.data.unscaled,
            has_labels: last.iter().all(|&y| y == low || y == high),
            spans,
            names,
            skipped,
            identification,
            readings,
            warnings,
            is_separable: diagnosis.is_separable,
            least_risk: diagnosis.least_risk,
            digest: crate::output::digest(&hasher.finalize()),
            ..Self::of_points(points, &place)?
        })
    }

    /// A dataset of `points`, unscaled. Its columns are named as in a formula: `x1`, `x2`, ..., `y`.
    pub(crate) fn of_points(points: Points, place: &str) -> Result<Self, DatasetError> {
        ensure_room_to_merge(&points, place)?;
        let features = points.dimension() - 1;
        Ok(Self {
            merged: distinct::merged(&points),
            spans: points.columns().iter().map(|column| Span::of(column)).collect(),
            names: (1..=features)
                .map(|index| format!("x{index}"))
                .chain(["y".to_owned()])
                .collect(),
            has_labels: points.column(features).iter().all(|&y| y == 0.0 || y == 1.0),
            points,
            is_scaled: false,
            skipped: 0,
            identification: None,
            readings: Vec::new(),
            warnings: Vec::new(),
            is_separable: false,
            least_risk: None,
            digest: String::new(),
        })
    }

    /// Which column each `x` of a formula stands for.
    pub(crate) fn feature_variables(&self) -> String {
        let features = (1..).zip(&self.names[..self.names.len() - 1]);
        features.map(|(index, name)| format!("x{index} = {name:?}")).collect::<Vec<_>>().join(", ")
    }
}
