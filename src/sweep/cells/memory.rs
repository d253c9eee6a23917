//! Estimates a cell's memory and checks for it in advance, since a failed allocation would abort the program.

use super::cell::Cell;
use crate::data::memory::ensure_room;
use crate::data::synthetic::sample_bytes;
use crate::fast::{Accumulator, MAX_SCATTER_TABLE};
use crate::grid::Grid;
use crate::rule::Sizes;
use crate::sweep::error::SweepError;

/// A rough upper bound on the memory for computing the weights of `grid`.
fn weighting_bytes(cell: &Cell<'_>, grid: &Grid) -> u64 {
    let (rows, sums) = (cell.n as u64, Accumulator::capacity(grid));
    let points = match cell.method.sizes() {
        Some(Sizes::RegressionGrids) => grid.nodes(),
        // With so few sums, rows are accumulated in place, and only the rows of sparse patches are copied.
        _ if sums <= MAX_SCATTER_TABLE => rows.min(sums),
        _ => rows,
    };
    // A point passes through two lists that grow by doubling, into the rule, and is sorted by its patch.
    let a_point = 5 * 8 * cell.dim as u64 + 48;
    points * a_point + 4 * 8 * sums.min(8 * rows).min(MAX_SCATTER_TABLE)
}

/// The memory that stochastic runs keep for each row, with all tuning seeds alive at once, plus the copy of the
/// rows that adaptive patches make.
fn working_bytes(cell: &Cell<'_>) -> u64 {
    let gradients = if cell.method.keeps_gradients() { cell.parameters() } else { 0 };
    let runs = if cell.workload.is_timed() { 1 } else { cell.workload.tuning_seeds().count() };
    let kept = if cell.method.is_stochastic() { runs * (gradients + 1) } else { 0 };
    let has_patches =
        cell.method.stops_itself() || cell.settings.iter().any(|it| it.points.is_some());
    8 * cell.n as u64 * (kept + if has_patches { 2 * cell.dim + 2 } else { 0 }) as u64
}

pub(crate) fn bytes(cell: &Cell<'_>) -> u64 {
    let grids = cell.settings.iter().filter_map(|setting| cell.grid(setting.grid?));
    let weighting = grids.map(|grid| weighting_bytes(cell, &grid)).max().unwrap_or(0);
    let sample = if cell.dataset().is_some() { 0 } else { sample_bytes(cell.n, cell.dim) };
    // A grid is weighted on a scaled copy of rows that are in their own units.
    let is_copied = weighting > 0 && cell.dataset().is_some_and(|dataset| !dataset.is_scaled);
    let copy = if is_copied { 8 * (cell.n * cell.dim) as u64 } else { 0 };
    sample + copy + weighting + working_bytes(cell)
}

pub(crate) fn ensure_room_for(cell: &Cell<'_>) -> Result<(), SweepError> {
    ensure_room(bytes(cell)).map_err(|cause| {
        let file = cell.workload.data.file.as_ref().map(|path| path.display().to_string());
        let data = file.unwrap_or_else(|| format!("workload {:?}", cell.workload.name));
        SweepError::CellTooLarge {
            data,
            cause,
            method: cell.label.clone(),
            n: cell.n,
            dim: cell.dim,
        }
    })
}
