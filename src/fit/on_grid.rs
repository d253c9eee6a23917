//! Newton's method on the weighted points, with their bias removed by exact gradients.
//!
//! The difference between the exact and the estimated gradient at the current
//! point is added to the weighted objective as a linear term, and that is solved
//! again. Each round shrinks the error by the relative error of the grid's Hessian.

use rayon::prelude::*;

use super::problem::{Problem, Scaled};
use super::{CONVERGED, Solution};
use crate::fast::simd::InstructionSet;
use crate::fast::{Accumulator, SparsePatches};
use crate::grid::{Axis, Grid, Lattice};
use crate::loss::{Link, Order};
use crate::optim::newton;
use crate::points::{Points, add_into, dot};

/// Weighting costs one operation a row for each node of a patch. Above this, passes over the rows are cheaper.
const MAX_PATCH_NODES: u64 = 729;
const MAX_GRID_NODES: usize = 1 << 14;

/// Rows scaled and weighted at a time: enough for several threads on the largest grid.
const PART_ROWS: usize = 1 << 20;

/// A round must shrink the decrement by this factor to be worth its pass.
const CONTRACTION: f64 = 1.0 / 16.0;

/// Beyond this the grid's Hessian is too inexact in its flat directions to judge convergence.
const MAX_CONDITION: f64 = 1e8;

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
fn compress(problem: &Problem<'_>, lattice: Lattice) -> Option<(Points, Vec<f64>)> {
    let mut axes = vec![Axis::continuous(lattice); problem.features().len()];
    axes.push(if problem.link == Link::Logistic {
        Axis::binary()
    } else {
        Axis::continuous(lattice)
    });
    let mut accumulator = Accumulator::new(
        &Grid::new(axes).ok()?,
        SparsePatches::KeepRows,
        InstructionSet::selected(),
    )
    .ok()?;
    for start in (0..problem.data.rows()).step_by(PART_ROWS) {
        let part = problem.data.mean().part(start, PART_ROWS);
        let scaled =
            problem.columns.par_iter().map(|scaled| scaled.span.scaled(part.column(scaled.column)));
        accumulator.add(&Points::of_equal_columns(scaled.collect())).ok()?;
    }
    let rule = accumulator.finish().ok()?;
    let standardise = |(scaled, units): (&Scaled, &Vec<f64>)| {
        scaled.standardise(units.iter().map(|&unit| scaled.span.unscale(unit)))
    };
    let columns = problem.columns.iter().zip(rule.points().columns()).map(standardise).collect();
    Some((Points::of_equal_columns(columns), rule.weights().to_vec()))
}

/// The optimum, or `None` where this grid does not lead to it.
pub(super) fn solve(problem: &mut Problem<'_>, lattice: Lattice) -> Option<Solution> {
    let (points, weights) = compress(problem, lattice)?;
    let batch = points.weighted(&weights);
    let (mut theta, mut correction) =
        (vec![0.0; points.dimension()], vec![0.0; points.dimension()]);
    let tolerance = CONVERGED * problem.on_points(batch, &theta).value.abs();
    let mut previous = f64::INFINITY;
    loop {
        let corrected = |candidate: &[f64]| {
            let mut expansion = problem.on_points(batch, candidate);
            expansion.value += dot(&correction, candidate) - dot(&correction, &theta);
            add_into(&mut expansion.gradient, &correction);
            expansion
        };
        let minimum = newton::minimise(corrected, &theta, 1e-4 * tolerance)?;
        let well_posed = minimum.spectrum.dependent().is_empty()
            && minimum.spectrum.condition() <= MAX_CONDITION;
        if !well_posed || minimum.decrement > tolerance {
            return None;
        }
        theta = minimum.theta;
        let exact = problem.on_rows(&theta, Order::Gradient);
        let (step, _) = minimum.spectrum.step(&exact.gradient);
        let decrement = -dot(&step, &exact.gradient);
        if decrement <= tolerance {
            // On separable classes the gradient vanishes while the steps stay long.
            let settled = step.iter().all(|step| step.abs() <= 1e-4);
            return settled.then_some(Solution { theta, risk: exact.value, converged: true });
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
