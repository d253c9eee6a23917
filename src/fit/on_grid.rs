//! Newton's method on the weighted points, with their bias removed by exact gradients.
//!
//! The difference between the exact and the estimated gradient at the current
//! point is added to the weighted objective as a linear term, and that is solved
//! again. Each round shrinks the error by the relative error of the grid's Hessian.

use rayon::prelude::*;

use super::error::{FitError, reserved};
use super::problem::{CONVERGED, Estimate, Problem, Scaled, is_well_posed};
use crate::fast::simd::InstructionSet;
use crate::fast::{Accumulator, SparsePatches};
use crate::grid::{Axis, Grid, Lattice};
use crate::loss::{Link, Order};
use crate::optim::newton::{self, Spectrum};
use crate::points::{Batch, Points, add_into, dot};

/// Weighting costs one operation a row for each node of a patch. Above this, passes over the rows are cheaper.
const MAX_PATCH_NODES: u64 = 729;
const MAX_GRID_NODES: usize = 1 << 14;

/// Rows scaled and weighted at a time: enough for several threads on the largest grid.
const PART_ROWS: usize = 1 << 20;

/// A round must shrink the decrement by this factor to be worth its pass.
const CONTRACTION: f64 = 1.0 / 16.0;

/// The finest grid that is still far smaller than the data.
pub(super) fn choose_lattice(problem: &Problem<'_>) -> Option<Lattice> {
    let (features, rows) = (problem.features().len() as u32, problem.data.rows());
    let logistic = problem.link == Link::Logistic;
    let (axes, labels) = if logistic { (features, 2) } else { (features + 1, 1) };
    let size = |nodes: usize| (nodes as u64).saturating_pow(axes);
    let fits = |nodes: usize, most: usize| size(nodes).saturating_mul(labels) <= most as u64;
    // The squared error is quadratic in the data, so degree 2 on three nodes is exact for ridge.
    let finest =
        (4..=64).rev().find(|&nodes| logistic && fits(nodes, MAX_GRID_NODES.min(rows / 64)));
    let nodes = finest.or(fits(3, rows / 8).then_some(3))?;
    let degree =
        [3, 2].into_iter().find(|&degree| degree < nodes && size(degree + 1) <= MAX_PATCH_NODES)?;
    Lattice::with_nodes(degree, nodes).ok()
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
    Ok(rule.and_then(|(points, weights)| correct(problem, points.weighted(&weights))))
}

fn correct(problem: &Problem<'_>, batch: Batch<'_>) -> Option<Estimate> {
    let (mut theta, mut correction) = (vec![0.0; batch.dimension()], vec![0.0; batch.dimension()]);
    let first = problem.on_points(batch, &theta);
    // Only here is the grid's Hessian exact. Elsewhere its bias can lend curvature to collinear columns.
    Spectrum::new(&first.hessian).filter(is_well_posed)?;
    let tolerance = CONVERGED * first.value.abs();
    let mut previous = f64::INFINITY;
    loop {
        let corrected = |candidate: &[f64]| {
            let mut expansion = problem.on_points(batch, candidate);
            expansion.value += dot(&correction, candidate) - dot(&correction, &theta);
            add_into(&mut expansion.gradient, &correction);
            expansion
        };
        let minimum = newton::minimise(corrected, &theta, 1e-4 * tolerance)?;
        if !is_well_posed(&minimum.spectrum) || minimum.decrement > tolerance {
            return None;
        }
        theta = minimum.theta;
        if problem.link == Link::Ridge {
            // This grid has no bias, and refinement takes the exact gradient.
            let risk = minimum.expansion.value;
            return Some(Estimate { theta, risk, sound: Some(minimum.spectrum) });
        }
        let exact = problem.on_rows(&theta, Order::Gradient);
        let step = minimum.spectrum.step(&exact.gradient);
        let decrement = -dot(&step, &exact.gradient);
        if decrement <= tolerance {
            // On separable classes the gradient vanishes while the steps stay long.
            let settled = step.iter().all(|step| step.abs() <= 1e-4);
            let sound = Some(minimum.spectrum);
            return settled.then_some(Estimate { theta, risk: exact.value, sound });
        }
        if !decrement.is_finite() || decrement > CONTRACTION * previous {
            return None;
        }
        previous = decrement;
        let errors = exact
            .gradient
            .iter()
            .zip(&minimum.expansion.gradient)
            .map(|(exact, estimate)| exact - estimate);
        correction.iter_mut().zip(errors).for_each(|(correction, error)| *correction += error);
    }
}
