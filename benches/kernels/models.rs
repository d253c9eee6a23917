//! Oracles, iterations, whole fits, and the exact reference.

use std::hint::black_box;
use std::num::NonZeroUsize;

use criterion::Criterion;
use ppigd::{
    Activation, Axis, Counter, Descent, FitOptions, Grid, Lattice, LinearLoss, Link, Network,
    Optimiser, Oracle, Points, Quadrature, Schedule, SparsePatches, fit, internal,
};

use crate::support::{flat, labelled, share, time};

const ITERATIONS: usize = 100;
const BATCH: usize = 162;
const FIT_ROWS: usize = 10_000_000;

/// A PPI-GD iteration on the same grid, after ten thousand rows and after ten million.
pub(crate) fn iteration(criterion: &mut Criterion) {
    let axis = Axis::continuous(Lattice::with_nodes(2, 9).expect("a valid lattice"));
    let grid = Grid::new(vec![axis.clone(), axis, Axis::binary()]).expect("a small grid");
    let loss = LinearLoss::new(Link::Logistic, 2, 1e-3);
    for exponent in [4, 7] {
        let prepare = || {
            Quadrature::new(&grid, &labelled(10_usize.pow(exponent), 2), SparsePatches::KeepRows)
                .expect("valid points")
        };
        time(criterion, &format!("iteration/n-1e{exponent}"), (ITERATIONS, 1), prepare, |rule| {
            let (mut descent, mut oracle) =
                (Descent::new(rule.batch(), Schedule::Constant(1.0)), Counter::new(&loss));
            let mut theta = [0.0; 3];
            (0..ITERATIONS).for_each(|_| descent.step(&mut oracle, &mut theta));
            theta
        });
    }
}

fn gradient(oracle: &dyn Oracle, points: &Points, theta: &[f64]) -> Vec<f64> {
    let mut gradient = vec![0.0; theta.len()];
    oracle.add_gradient(points.mean(), theta, &mut gradient);
    gradient
}

/// Twelve independent chains of four-lane fused multiply-adds, with nothing to load.
#[cfg(target_arch = "x86_64")]
fn peak_rate(criterion: &mut Criterion) {
    const ROUNDS: usize = 100_000;
    let Some(simd) = pulp::x86::V3::try_new() else { return };
    time(
        criterion,
        "network/peak-fma",
        (ROUNDS * 12 * 4, 1),
        || (),
        |()| {
            simd.vectorize(
                #[inline(always)]
                || {
                    let (mut chains, half) =
                        (black_box([simd.splat_f64x4(1.0); 12]), black_box(simd.splat_f64x4(0.5)));
                    for _ in 0..ROUNDS {
                        for chain in &mut chains {
                            *chain = simd.mul_add_f64x4(*chain, half, half);
                        }
                    }
                    chains
                },
            )
        },
    );
}

pub(crate) fn network(criterion: &mut Criterion) {
    let size = |size| NonZeroUsize::new(size).expect("not zero");
    for depth in [4, 16] {
        let network = Network::new(2, size(depth), size(16), Activation::LeakyRelu);
        let (points, theta) = (labelled(BATCH, 2), network.initial_parameters(1));
        let prepare = || {
            share("network.in", || flat(&points));
            share(&format!("network-h{depth}.theta"), || theta.clone());
            share(&format!("network-h{depth}.out"), || gradient(&network, &points, &theta));
        };
        time(criterion, &format!("network/h{depth}"), (BATCH, 1), prepare, |()| {
            gradient(&network, &points, &theta)
        });
    }
    #[cfg(target_arch = "x86_64")]
    peak_rate(criterion);
}

pub(crate) fn losses(criterion: &mut Criterion) {
    for (name, link) in
        [("ridge", Link::Ridge), ("logistic", Link::Logistic), ("sigmoid", Link::Sigmoid)]
    {
        let loss = LinearLoss::new(link, 3, 1e-3);
        time(
            criterion,
            &format!("losses/{name}"),
            (4096, 1),
            || labelled(4096, 3),
            |points| gradient(&loss, points, &[1.0, -1.0, 0.5, 0.2]),
        );
    }
}

pub(crate) fn fitting(criterion: &mut Criterion) {
    let solve = |points: &Points, options| fit(points, options).expect("two classes");
    let shared = || {
        let points = labelled(FIT_ROWS, 3);
        share("fit.in", || flat(&points));
        share("fit.out", || {
            let (on_grid, on_rows) = (
                solve(&points, FitOptions::logistic()),
                solve(&points, FitOptions::logistic().without_grid()),
            );
            [
                on_grid.coefficients,
                vec![on_grid.intercept, on_grid.oracle_calls as f64, on_rows.oracle_calls as f64],
            ]
            .concat()
        });
        points
    };
    time(criterion, "fit/on-grid", (FIT_ROWS, 2), shared, |points| {
        solve(points, FitOptions::logistic())
    });
    time(
        criterion,
        "fit/on-rows",
        (FIT_ROWS, 2),
        || labelled(FIT_ROWS, 3),
        |points| solve(points, FitOptions::logistic().without_grid()),
    );
}

/// With few iterations the fractions stay short; with many they grow to thousands of bits.
pub(crate) fn reference(criterion: &mut Criterion) {
    for iterations in [1, 40] {
        time(
            criterion,
            &format!("reference/num-rational-{iterations}"),
            (1, 1),
            || (),
            |()| internal::reference_on_num_rational(iterations),
        );
        time(
            criterion,
            &format!("reference/rug-{iterations}"),
            (1, 1),
            || (),
            |()| internal::reference_on_gmp(iterations),
        );
    }
}
