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

/// Independent chains of fused multiply-adds in the widest registers, with nothing to load.
struct Chains {
    rounds: usize,
}

impl pulp::WithSimd for Chains {
    /// The operations in a round.
    type Output = usize;

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, simd: S) -> usize {
        let mut chains = black_box([simd.splat_f64s(1.0); 12]);
        let half = black_box(simd.splat_f64s(0.5));
        for _ in 0..self.rounds {
            for chain in &mut chains {
                *chain = simd.mul_add_f64s(*chain, half, half);
            }
        }
        black_box(chains).len() * S::F64_LANES
    }
}

fn peak_rate(criterion: &mut Criterion) {
    const ROUNDS: usize = 100_000;
    let run = |rounds| pulp::Arch::new().dispatch(Chains { rounds });
    time(criterion, "network/peak-fma", (ROUNDS * run(0), 1), || (), |()| run(ROUNDS));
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
        #[cfg(feature = "mpfr")]
        time(
            criterion,
            &format!("reference/rug-{iterations}"),
            (1, 1),
            || (),
            |()| internal::reference_on_gmp(iterations),
        );
    }
}
