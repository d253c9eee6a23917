//! The weights and the interpolant.

use criterion::Criterion;
use ppigd::{Grid, Interpolant, Points, Quadrature, SparsePatches};

use crate::support::{flat, grid, share, time, uniform};

/// Far beyond the caches, like real data.
const ROWS: usize = 10_000_000;
const QUERIES: usize = 1_000_000;

fn weigh(grid: &Grid, points: &Points) -> Quadrature {
    Quadrature::new(grid, points, SparsePatches::KeepRows).expect("points in the unit cube")
}

fn time_weights(criterion: &mut Criterion, name: &str, size: (usize, usize), grid: &Grid) {
    time(criterion, name, size, || uniform(size.0, grid.dimension()), |points| weigh(grid, points));
}

/// Reads three columns side by side, in enough chains that only memory holds it back.
fn streaming_sum(points: &Points) -> f64 {
    let [x, y, z] = [0, 1, 2].map(|axis| points.column(axis).as_chunks::<8>().0);
    let mut sums = [0.0; 8];
    for ((x, y), z) in x.iter().zip(y).zip(z) {
        for lane in 0..8 {
            sums[lane] += x[lane] + y[lane] + z[lane];
        }
    }
    sums.iter().sum()
}

pub(crate) fn weights(criterion: &mut Criterion) {
    let binning = grid(2, 1, 8);
    let shared = || {
        let points = uniform(ROWS, 2);
        share("binning.in", || flat(&points));
        share("binning.out", || weigh(&binning, &points).weights().to_vec());
        points
    };
    time(criterion, "weights/d2-l1", (ROWS, 1), shared, |points| weigh(&binning, points));
    time(
        criterion,
        "weights/streaming-sum",
        (ROWS, 1),
        || uniform(ROWS, 3),
        |points| streaming_sum(points),
    );
    for degree in [1, 3] {
        time_weights(criterion, &format!("weights/d3-l{degree}"), (ROWS, 1), &grid(3, degree, 8));
        let name = format!("weights/d3-l{degree}-7-patches");
        time_weights(criterion, &name, (ROWS, 1), &grid(3, degree, 7));
        time_weights(criterion, &format!("threads/d3-l{degree}"), (ROWS, 2), &grid(3, degree, 8));
    }
}

pub(crate) fn interpolation(criterion: &mut Criterion) {
    for dimension in 2..=4 {
        let name = format!("interpolation-d{dimension}");
        let prepare = || {
            let mut at_nodes = Vec::new();
            let function = |x: &[f64]| {
                at_nodes.push((1..).zip(x).map(|(axis, x)| f64::from(axis) * x).sum::<f64>().sin());
                at_nodes[at_nodes.len() - 1]
            };
            let interpolant =
                Interpolant::new(&grid(dimension, 1, 8), function).expect("a small grid");
            let (points, mut values) = (uniform(QUERIES, dimension), vec![0.0; QUERIES]);
            interpolant.evaluate(&points, &mut values).expect("points in the unit cube");
            share(&format!("{name}.nodes"), || at_nodes);
            share(&format!("{name}.in"), || flat(&points));
            share(&format!("{name}.out"), || values.clone());
            (interpolant, points, values)
        };
        let name = format!("interpolation/d{dimension}");
        time(criterion, &name, (QUERIES, 1), prepare, |(interpolant, points, values)| {
            interpolant.evaluate(points, values)
        });
    }
}

/// How the weights' time grows, from a million rows, dimension 3, degree 2 and two patches an axis.
pub(crate) fn growth(criterion: &mut Criterion) {
    for exponent in 4..=7 {
        time_weights(
            criterion,
            &format!("growth/n-1e{exponent}"),
            (10_usize.pow(exponent), 1),
            &grid(3, 2, 2),
        );
    }
    for dimension in [1, 2, 4, 6] {
        time_weights(
            criterion,
            &format!("growth/dimension-{dimension}"),
            (QUERIES, 1),
            &grid(dimension, 2, 2),
        );
    }
    for degree in [1, 3, 4, 8] {
        time_weights(
            criterion,
            &format!("growth/degree-{degree}"),
            (QUERIES, 1),
            &grid(3, degree, 2),
        );
    }
}
