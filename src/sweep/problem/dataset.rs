//! A workload's table, read once, and scaled to the paper's space unless it is to keep its units.

use std::path::Path;

use sha2::{Digest, Sha256};

use super::diagnosis::{Diagnosis, merged_by_scaling};
use super::identification::Identification;
use crate::compress::{Origin, origin};
use crate::data::memory::ensure_room;
use crate::data::{COMPRESS_IT, Selection, Span, Supervised, TableReader};
use crate::grid::Grid;
use crate::points::Points;
use crate::rule::{Rule, distinct};
use crate::sweep::error::SweepError;
use crate::sweep::spec::lookalikes::pointed_out;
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
    pub(crate) skipped: u64,
    pub(crate) identification: Option<Identification>,
    /// One line a file, on how it was read.
    pub(crate) readings: Vec<String>,
    /// The reader's, then those of `fit`.
    pub(crate) warnings: Vec<String>,
    /// Whether the loss has no minimum, for want of a penalty.
    pub(super) is_separable: bool,
    /// The optimal risk as `fit` finds it with 32 digits, where that is the sweep's too.
    pub(crate) least_risk: Option<f64>,
    /// Of the numbers, so that it does not depend on the file's place or dialect.
    pub(crate) digest: String,
}

fn read(workload: &Workload, path: &Path) -> Result<Supervised, SweepError> {
    if let (Some(source), false) = (&workload.data.source, path.exists()) {
        let advice = "The built-in specs look in the folder that PPIGD_DATA names, or else in ./data; other specs look beside themselves";
        return Err(SweepError(format!(
            "{} is not there. Get it from: {source} {advice}.",
            path.display()
        )));
    }
    let stale = match origin(path) {
        Origin::Compressed { rows, .. } => {
            return Err(SweepError(format!(
                "{} is a weighted table from `compress`, and a sweep weighs all rows alike: \
                 sweep the {rows} rows that it was made from, or give it to `ppigd fit`",
                path.display()
            )));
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
    // A name is suspect only if the error is about it, and a path only if nothing is there.
    let explained = |error: String| {
        let names = selection.features.iter().chain([&selection.target]).map(String::as_str);
        let quoted = names.filter(|name| error.contains(&format!(" {name:?}")));
        let suspects: Vec<_> = quoted.chain(path.to_str().filter(|_| !path.exists())).collect();
        SweepError(pointed_out(error, suspects))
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
    let mut table = read(&selection)
        .or_else(as_labels)
        .map_err(|error| explained(error.to_string().replace(COMPRESS_IT, "fewer rows")))?;
    if workload.data.input.is_some() && (table.skipped > 0 || table.points.rows() < 4) {
        return Err(SweepError(format!(
            "{}: lagged regressors need at least 4 rows, and no missing value",
            path.display()
        )));
    }
    let unweighted = table.ignored_weights().map(|(_, fact)| {
        format!(
            "{fact}, and a sweep weighs all rows alike: \
             if it holds the rows' weights, only `ppigd fit` can use them"
        )
    });
    table.notes.extend(stale.into_iter().chain(unweighted));
    Ok(table)
}

fn ensure_room_to_merge(points: &Points, place: &str) -> Result<(), SweepError> {
    ensure_room(distinct::bytes(points))
        .map_err(|error| SweepError(format!("{place}: {error}: use fewer rows")))
}

impl Dataset {
    pub(crate) fn load(workload: &Workload, path: &Path) -> Result<Self, SweepError> {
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
            // In place, so that a table which could be read can be swept.
            for (axis, span) in spans.iter().enumerate() {
                warnings.extend(merged_by_scaling(&names[axis], points.column(axis), *span));
                points.column_mut(axis).iter_mut().for_each(|value| *value = span.scale(*value));
            }
        }
        let mut identification = None;
        if let Some(path) = &workload.data.validation {
            let validation = read(workload, path)?;
            absorb(&validation.points);
            // Four columns of regressors, and as much again for their linear fit.
            ensure_room(64 * points.rows() as u64)
                .map_err(|error| SweepError(format!("workload {:?}: {error}", workload.name)))?;
            points = Identification::regressors(&points);
            identification = Some(Identification::new(&points, &validation.points, &spans)?);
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

    /// Points as they are, whose columns have the names that a formula gives them.
    pub(crate) fn of_points(points: Points, place: &str) -> Result<Self, SweepError> {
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
