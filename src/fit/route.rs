//! Which of the grid, the moment rule and the rows is fastest.
//!
//! The costs are nanoseconds a row on one thread, fitted to the benchmarks named `routes`. They depend
//! on the sizes alone, and never on a clock, so that a table gives the same bits on every machine.

use super::problem::Problem;
use crate::fast::moments::monomial_count;
use crate::grid::Lattice;
use crate::loss::Link;

/// Weighting costs one operation a row for each node of a patch. Above this, passes over the rows are cheaper.
const MAX_PATCH_NODES: u64 = 729;
const MAX_GRID_NODES: usize = 1 << 14;

/// What a fit is solved on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Route {
    Rows,
    Grid(Lattice),
    /// Of this degree.
    Moments(usize),
}

/// The finest grid that is still far smaller than the data.
fn choose_lattice(problem: &Problem<'_>) -> Option<Lattice> {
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

impl Route {
    /// The routes that suit the problem, starting with the rows.
    pub(super) fn all(problem: &Problem<'_>) -> Vec<Self> {
        // Ridge needs only one pass over the rows, and summing the moments already costs as much.
        // Below degree 3, a rule's few points are often separable where the rows are not.
        let suits = |&degree: &usize| {
            problem.link == Link::Logistic
                && monomial_count(problem.features().len(), degree) <= problem.data.rows() / 16
        };
        let grid = choose_lattice(problem).map(Self::Grid);
        let moments = [3, 4].into_iter().filter(suits).map(Self::Moments);
        [Self::Rows].into_iter().chain(grid).chain(moments).collect()
    }

    /// The estimated nanoseconds a row, leaving out the work that all routes share.
    pub(super) fn cost(self, problem: &Problem<'_>) -> f64 {
        let (features, rows) = (problem.features().len(), problem.data.rows());
        let (f, n, logistic) = (features as f64, rows as f64, problem.link == Link::Logistic);
        let (gradient, hessian) = (3.3 + 0.5 * f, 3.3 + f * (0.95 + 0.075 * f));
        match self {
            Self::Rows => hessian * if logistic { 7.0 } else { 1.0 },
            Self::Grid(lattice) => {
                let axes = (features + usize::from(!logistic)) as u32;
                let size = |side: usize| side.pow(axes) as f64;
                let weights = 4.0 + 0.5 * f + 0.22 * size(lattice.degree() + 1);
                let passes = match lattice.nodes() {
                    _ if !logistic => 0.0,
                    15.. => 2.0,
                    7.. => 3.0,
                    5.. => 4.5,
                    _ => 8.0,
                };
                weights + passes * gradient + 24.0 * hessian * size(lattice.nodes()) / n
            }
            Self::Moments(degree) => {
                let count = monomial_count(features, degree);
                let (moments, rounds) = (count as f64, f64::from((rows / count).ilog2()));
                let sums = 4.5 + 2.5 * f + 0.13 * moments;
                let eliminations = 2.0 * rounds * moments * moments * (14.0 + 0.12 * moments) / n;
                let passes = if degree == 4 { 2.5 } else { 3.5 };
                sums + eliminations + hessian + passes * gradient
            }
        }
    }
}
