//! A fit on the nodes of a grid.

use super::correction::correct;
use super::error::{FitError, reserved};
use super::problem::{Estimate, Problem, Scaled};
use crate::fast::simd::InstructionSet;
use crate::fast::{Accumulator, SparsePatches};
use crate::grid::{Axis, Grid, Lattice};
use crate::loss::{Link, Order};
use crate::parallel::{self, map_each};
use crate::points::{Batch, Points};

/// Rows scaled and weighted at a time: enough for several threads on the largest grid.
const PART_ROWS: usize = 1 << 20;

/// The rows of one column that a thread scales at a time.
const TASK_ROWS: usize = 1 << 15;

/// Writes these rows, scaled to `[0, 1]`, to `units`. Its memory is reused where the size is the
/// same, since touching new pages is slow.
fn scale(problem: &Problem<'_>, part: Batch<'_>, units: &mut Points) -> Result<(), FitError> {
    let (rows, columns) = (part.rows(), problem.columns.len());
    if units.rows() != rows {
        *units = Points::zeros(columns, 0);
        let zeros = |_| {
            let mut column = reserved(rows, columns)?;
            column.resize(rows, 0.0);
            Ok(column)
        };
        let zeros = parallel::map(columns, zeros).into_iter().collect::<Result<_, FitError>>()?;
        *units = Points::of_equal_columns(zeros);
    }
    for (axis, &Scaled { column, span, .. }) in problem.columns.iter().enumerate() {
        let shares = units.column_mut(axis).chunks_mut(TASK_ROWS);
        map_each(shares.zip(part.column(column).chunks(TASK_ROWS)), |(units, values)| {
            units.iter_mut().zip(values).for_each(|(unit, &value)| *unit = span.scale(value));
        });
    }
    Ok(())
}

/// The weighted points, standardised.
fn compress(
    problem: &Problem<'_>,
    lattice: Lattice,
) -> Result<Option<(Points, Vec<f64>)>, FitError> {
    let mut axes = vec![Axis::continuous(lattice); problem.features().len()];
    axes.push(if problem.link == Link::Logistic {
        Axis::binary()
    } else {
        Axis::continuous(lattice)
    });
    let accumulator = Grid::new(axes).ok().and_then(|grid| {
        Accumulator::new(&grid, SparsePatches::Cheapest, InstructionSet::selected()).ok()
    });
    let Some(mut accumulator) = accumulator else { return Ok(None) };
    let mut units = Points::zeros(problem.columns.len(), 0);
    for start in (0..problem.data.rows()).step_by(PART_ROWS) {
        scale(problem, problem.data.mean().part(start, PART_ROWS), &mut units)?;
        if accumulator.add(&units).is_err() {
            return Ok(None);
        }
    }
    drop(units);
    let standardise = |(scaled, units): (&Scaled, &Vec<f64>)| {
        scaled.standardise(units.iter().map(|&unit| scaled.span.unscale(unit)))
    };
    Ok(accumulator.finish().ok().map(|rule| {
        let columns = problem.columns.iter().zip(rule.points().columns()).map(standardise);
        (Points::of_equal_columns(columns.collect()), rule.weights().to_vec())
    }))
}

/// The optimum, or `None` where this grid does not lead to it.
pub(super) fn solve(problem: &Problem<'_>, lattice: Lattice) -> Result<Option<Estimate>, FitError> {
    let rule = compress(problem, lattice)?;
    Ok(rule
        .and_then(|(points, weights)| correct(problem, points.weighted(&weights), Order::Gradient)))
}
