//! A fit on the nodes of a grid.

use rayon::prelude::*;

use super::correction::correct;
use super::error::{FitError, reserved};
use super::problem::{Estimate, Problem, Scaled};
use crate::fast::simd::InstructionSet;
use crate::fast::{Accumulator, SparsePatches};
use crate::grid::{Axis, Grid, Lattice};
use crate::loss::{Link, Order};
use crate::points::Points;

/// Rows scaled and weighted at a time: enough for several threads on the largest grid.
const PART_ROWS: usize = 1 << 20;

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
    for start in (0..problem.data.rows()).step_by(PART_ROWS) {
        let part = problem.data.mean().part(start, PART_ROWS);
        let scale = |&Scaled { column, span, .. }: &Scaled| {
            let mut units = reserved(part.rows(), problem.columns.len())?;
            units.extend(part.column(column).iter().map(|&value| span.scale(value)));
            Ok(units)
        };
        let scaled = problem.columns.par_iter().map(scale).collect::<Result<_, FitError>>()?;
        if accumulator.add(&Points::of_equal_columns(scaled)).is_err() {
            return Ok(None);
        }
    }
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
