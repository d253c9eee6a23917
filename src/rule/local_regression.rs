//! The weights of LPI-GD: local polynomial regression on the grid.
//!
//! With `u = (y - x) / h`, a product kernel `K` and the monomials `U` up to a
//! total degree, node `y` gets `K(u) U(0)' B^-1 U(u)`, where `B = sum K U U'`.
//! On a grid the kernel's weights factor by axis, so products of each axis's
//! orthogonal polynomials make `B` diagonal and no matrix is inverted.

use super::recipe::{Built, Recipe, Request, Side, Sizes};
use super::unit_cube::UnitCube;
use crate::fast::{MAX_TABLE, Quadrature};
use crate::grid::{AxisKind, Grid, Lattice};
use crate::points::{DataError, Points};

pub(super) const RECIPE: Recipe = Recipe {
    name: "lpi",
    side: Side::Baseline,
    sizes: Sizes::RegressionGrids,
    leaves_the_rows: true,
    build,
};

fn build(request: Request<'_>) -> Built {
    let cube = UnitCube::new(request);
    Ok(Some(cube.unscaled(&quadrature(&request.grid()?, &cube.scaled)?)))
}

/// The bandwidth in cells. It is just wide enough to hold `degree + 1` nodes at an end of the axis.
pub(crate) fn bandwidth(degree: usize) -> f64 {
    degree as f64 + 0.5
}

/// Epanechnikov's kernel, without its constant.
pub(crate) fn kernel(u: f64) -> f64 {
    (1.0 - u * u).max(0.0)
}

/// The nodes of one axis near a point. Entry `k` of a node's terms is its share
/// `K(u) p_k(0) p_k(u) / |p_k|^2` through the orthogonal polynomial of degree `k`.
struct Window {
    first: usize,
    terms: Vec<Vec<f64>>,
}

impl Window {
    fn around(x: f64, lattice: Lattice) -> Self {
        let (centre, reach) = (x * lattice.cells() as f64, bandwidth(lattice.degree()));
        let first = (centre - reach).ceil().max(0.0) as usize;
        let last = ((centre + reach).floor() as usize).min(lattice.cells());
        let mut offsets: Vec<f64> =
            (first..=last).map(|node| (node as f64 - centre) / reach).collect();
        let masses: Vec<f64> = offsets.iter().map(|&u| kernel(u)).collect();
        // The point itself is appended with no mass, so that the recurrence also gives p_k(0).
        offsets.push(0.0);
        let inner = |f: &dyn Fn(usize) -> f64| -> f64 {
            masses.iter().enumerate().map(|(i, mass)| mass * f(i)).sum()
        };
        let mut terms = vec![Vec::new(); masses.len()];
        let (mut previous, mut current) = (vec![0.0; offsets.len()], vec![1.0; offsets.len()]);
        let mut previous_norm = 1.0;
        for _ in 0..=lattice.degree() {
            let norm = inner(&|i| current[i] * current[i]);
            for (i, terms) in terms.iter_mut().enumerate() {
                terms.push(masses[i] * current[masses.len()] * current[i] / norm);
            }
            let shift = inner(&|i| offsets[i] * current[i] * current[i]) / norm;
            for (i, next) in previous.iter_mut().enumerate() {
                *next = (offsets[i] - shift) * current[i] - norm / previous_norm * *next;
            }
            std::mem::swap(&mut previous, &mut current);
            previous_norm = norm;
        }
        Self { first, terms }
    }
}

/// Adds one row's weights over the remaining `windows`. `shares[k]` is the
/// weight so far through products of total degree `k`.
fn spread(sums: &mut [f64], windows: &[(Window, usize)], shares: &[f64]) {
    let Some(((window, nodes), rest)) = windows.split_first() else {
        sums[0] += shares.iter().sum::<f64>();
        return;
    };
    let stride = sums.len() / nodes;
    let mut product = [0.0; Lattice::MAX_DEGREE + 1];
    for (node, terms) in (window.first..).zip(&window.terms) {
        for (total, product) in product[..shares.len()].iter_mut().enumerate() {
            *product = terms
                .iter()
                .zip(shares[..=total].iter().rev())
                .map(|(term, share)| term * share)
                .sum();
        }
        spread(&mut sums[node * stride..][..stride], rest, &product[..shares.len()]);
    }
}

/// The mean over `data` of each node's regression weight. The total degree is the highest of any axis.
pub(crate) fn quadrature(grid: &Grid, data: &Points) -> Result<Quadrature, DataError> {
    data.check_within(grid)?;
    if grid.nodes() > MAX_TABLE {
        return Err(DataError::TableTooLarge { limit: MAX_TABLE });
    }
    let mut sums = vec![0.0; grid.nodes() as usize];
    for row in 0..data.rows() {
        let window = |(axis, x): (&crate::grid::Axis, f64)| {
            let window = match axis.kind() {
                AxisKind::Continuous(lattice) => Window::around(x, *lattice),
                AxisKind::Discrete(levels) => Window {
                    first: levels.partition_point(|&level| level < x),
                    terms: vec![vec![1.0]],
                },
            };
            (window, axis.nodes())
        };
        let windows: Vec<_> = grid.axes().iter().zip(data.row(row)).map(window).collect();
        let degrees = windows.iter().map(|(window, _)| window.terms[0].len()).max().unwrap_or(1);
        let mut shares = vec![0.0; degrees];
        shares[0] = 1.0;
        spread(&mut sums, &windows, &shares);
    }
    let terms = (0..).zip(sums).filter(|term| term.1 != 0.0).collect();
    Quadrature::from_sums(grid, terms, &Points::zeros(grid.dimension(), 0), data.rows() as u64)
}
