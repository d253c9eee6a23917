//! The linear losses, their derivatives and whole PPI-GD runs, against MPFR and exact rationals.

use proptest::collection::vec;
use proptest::prelude::*;
use rug::Float;

use super::cases::{Rows, axis, exactly, points, rows, total_size};
use crate::exact::Number;
use crate::exact::algorithm::{ExactGrid, Gradient, from_float};
use crate::fast::elementary::{decay, ln_1p, sigmoids, tanh};
use crate::fast::rounding::{UNDERFLOW, basis_roundings, gamma};
use crate::fast::simd::{InstructionSet, Kernel, Lanes};
use crate::loss::Order;
use crate::property::support::{check, encloses, size};
use crate::property::tolerances::{
    self, DECAY_ROUNDINGS, LOG_ROUNDINGS, SIGMOID_ROUNDINGS, TANH_ROUNDINGS,
};
use crate::{
    Counter, Descent, Grid, LinearLoss, Link, Optimiser, Oracle, Quadrature, Schedule,
    SparsePatches,
};

struct Elementary(f64);

impl Kernel for Elementary {
    type Output = [f64; 5];

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) -> [f64; 5] {
        let z = zero.splat(self.0);
        let (up, down) = sigmoids(z, decay(z));
        [
            decay(z).lanes()[0],
            up.lanes()[1],
            down.lanes()[2],
            tanh(z).lanes()[3],
            ln_1p(decay(z)).lanes()[0],
        ]
    }
}

fn sigmoid(z: Float) -> Float {
    ((-z).exp() + 1_i32).recip()
}

#[test]
fn elementary_functions_are_within_their_roundings() {
    let near_a_step = (-2000..2000, -1e-9..1e-9)
        .prop_map(|(k, off)| f64::from(k) * std::f64::consts::LN_2 / 2.0 + off);
    let arguments = prop_oneof![
        -1e-8..1e-8,
        -2.0..2.0,
        -40.0..40.0,
        near_a_step,
        proptest::sample::select(vec![0.0, -0.0, 710.0, -1e6])
    ];
    check(2000, arguments, |z| {
        let exact: Float = from_float(z);
        for simd in InstructionSet::available() {
            let [decay, up, down, tanh, log] = simd.run(Elementary(z));
            let relative = |computed, roundings, exact: Float, what| {
                encloses(computed, gamma(roundings) * size(&exact) + UNDERFLOW, &exact, what)
            };
            relative(decay, DECAY_ROUNDINGS, (-exact.magnitude()).exp(), "decay")?;
            relative(up, SIGMOID_ROUNDINGS, sigmoid(exact.clone()), "sigmoid")?;
            relative(down, SIGMOID_ROUNDINGS, sigmoid(-exact.clone()), "sigmoid of -z")?;
            relative(log, LOG_ROUNDINGS, from_float::<Float>(decay).ln_1p(), "ln_1p")?;
            encloses(tanh, gamma(TANH_ROUNDINGS), &exact.clone().tanh(), "tanh")?;
        }
        Ok(())
    });
}

fn prediction<T: Number>(point: &[T], theta: &[T]) -> T {
    let features = theta.len() - 1;
    T::total(point[..features].iter().zip(theta).map(|(x, theta)| x.clone() * theta))
        + &theta[features]
}

/// The loss by its definition.
fn defined(link: Link, l2: f64, point: &[Float], theta: &[Float]) -> Float {
    let (z, y) = (prediction(point, theta), &point[point.len() - 1]);
    let fit = match link {
        Link::Ridge => (z - y).square(),
        Link::Logistic => z.clone().exp().ln_1p() - z * y,
        Link::Sigmoid => (sigmoid(z) - y).square(),
    };
    fit + Float::total(theta.iter().map(|theta| theta.power(2))) * (l2 / 2.0)
}

/// A central difference with a step of 2^-60, which is right to about 120 bits. No formula for the gradient is shared.
pub(super) fn slope(function: &dyn Fn(&[Float]) -> Float, theta: &[Float], entry: usize) -> Float {
    let moved = |step: f64| {
        let mut theta = theta.to_vec();
        theta[entry] += step;
        function(&theta)
    };
    (moved(libm::ldexp(1.0, -60)) - moved(libm::ldexp(-1.0, -60))) * libm::ldexp(1.0, 59)
}

fn links() -> impl Strategy<Value = Link> {
    proptest::sample::select(vec![Link::Ridge, Link::Logistic, Link::Sigmoid])
}

#[test]
fn losses_gradients_and_hessians_match_mpfr() {
    let sizes = (1_usize..=5, prop_oneof![3 => 1_usize..=2, 3 => 3_usize..40, 1 => 250_usize..280]);
    let cases = sizes.prop_flat_map(|(dimension, rows)| {
        let coordinate = prop_oneof![0.0..=1.0, Just(0.0), Just(1.0)];
        (
            vec(vec(coordinate, dimension), rows),
            vec(-1.0..2.0, rows),
            vec(prop_oneof![4 => -2.0..2.0, 1 => -60.0..60.0], dimension),
        )
    });
    check(
        90,
        (links(), 0.0..1.0, any::<bool>(), cases),
        |(link, l2, uniform, (rows, weights, theta))| {
            let (data, size) = (points(&rows), theta.len());
            let batch = if uniform { data.mean() } else { data.weighted(&weights) };
            let weights: Vec<f64> = (0..rows.len()).map(|row| batch.weight(row)).collect();
            let exact_rows: Vec<Vec<Float>> = rows.iter().map(|row| exactly(row)).collect();
            let objective = |l2: f64, theta: &[Float]| {
                Float::total(
                    exact_rows
                        .iter()
                        .zip(&weights)
                        .map(|(row, &weight)| defined(link, l2, row, theta) * weight),
                )
            };
            let (penalised, plain, at) = (
                |theta: &[Float]| objective(l2, theta),
                |theta: &[Float]| objective(0.0, theta),
                exactly(&theta),
            );
            let tolerance = tolerances::linear_loss(
                link,
                l2,
                (rows.len(), size),
                total_size(&weights),
                total_size(&theta),
            );
            let on = |simd| {
                let (mut loss, mut gradient) =
                    (LinearLoss::new(link, size - 1, l2), vec![0.0; size]);
                loss.simd = simd;
                loss.add_gradient(batch, &theta, &mut gradient);
                let expansion = loss.expand(batch, &theta, Order::Hessian);
                (
                    loss.loss(batch, &theta),
                    gradient,
                    expansion.value,
                    expansion.gradient,
                    expansion.hessian,
                )
            };
            let results: Vec<_> = InstructionSet::available().into_iter().map(on).collect();
            prop_assert!(
                results.iter().all(|result| *result == results[0]),
                "instruction sets differ"
            );
            let (value, gradient, plain_value, plain_gradient, hessian) = &results[0];
            encloses(*value, tolerance, &penalised(&at), "the loss")?;
            encloses(*plain_value, tolerance, &plain(&at), "the loss without its penalty")?;
            let line = rows.len() % size;
            for j in 0..size {
                encloses(
                    gradient[j],
                    tolerance,
                    &slope(&penalised, &at, j),
                    format_args!("gradient entry {j}"),
                )?;
                encloses(
                    plain_gradient[j],
                    tolerance,
                    &slope(&plain, &at, j),
                    format_args!("plain gradient entry {j}"),
                )?;
                encloses(
                    hessian[line * size + j],
                    tolerance,
                    &slope(&|theta| slope(&plain, theta, line), &at, j),
                    format_args!("Hessian entry {line}, {j}"),
                )?;
            }
            Ok(())
        },
    );
}

#[test]
fn curvature_bounds_hold_and_are_nearly_attained() {
    for link in [Link::Ridge, Link::Logistic, Link::Sigmoid] {
        let curvature = |z: i32| {
            LinearLoss::new(link, 0, 0.0)
                .expand(points(&[vec![0.0]]).mean(), &[f64::from(z) / 64.0], Order::Hessian)
                .hessian[0]
        };
        let largest = (-640..640).map(curvature).map(f64::abs).fold(0.0, f64::max);
        assert!((0.99..=1.0).contains(&(largest / link.curvature_bound())), "{link:?}: {largest}");
    }
}

/// Follows the fast path for some iterations with Algorithm 1 as printed, carrying a bound on their distance.
fn follows<T: Number>(
    grid: &Grid,
    rows: &Rows,
    (link, l2, step): (Link, f64, f64),
    gradient: Gradient<'_, T>,
) -> Result<(), TestCaseError> {
    let (exact, data, parameters) = (
        ExactGrid::<T>::new(grid),
        rows.iter().map(|row| exactly(row)).collect::<Vec<_>>(),
        grid.dimension(),
    );
    let rule = Quadrature::new(grid, &points(rows), SparsePatches::Interpolate).unwrap();
    let mass = data
        .iter()
        .map(|row| size(&T::total(exact.basis(row).iter().map(|(_, psi)| psi.magnitude()))))
        .fold(0.0, f64::max);
    let run = |simd| {
        let mut loss = LinearLoss::new(link, parameters - 1, l2);
        loss.simd = simd;
        let (mut oracle, mut descent, mut theta) = (
            Counter::new(&loss),
            Descent::new(rule.batch(), Schedule::Constant(step)),
            vec![0.5; parameters],
        );
        let iterates: Vec<_> =
            (0..6).map(|_| (descent.step(&mut oracle, &mut theta), theta.clone()).1).collect();
        (iterates, oracle.calls())
    };
    let runs: Vec<_> = InstructionSet::available().into_iter().map(run).collect();
    prop_assert!(runs.iter().all(|run| *run == runs[0]), "instruction sets differ");
    prop_assert_eq!(runs[0].1, 6 * rule.weights().len() as u64);

    let (mut reference, mut reach, mut distance) =
        (exactly::<T>(&vec![0.5; parameters]), 0.5 * parameters as f64, 0.0);
    for (t, theta) in runs[0].0.iter().enumerate() {
        let lipschitz = link.curvature_bound() * parameters as f64 + l2;
        // The oracle's own error, then that of the weights and of the nodes' rounded coordinates.
        let roundings = rule.weights().len() + basis_roundings(grid) as usize + rows.len() + 3;
        let in_gradient = tolerances::linear_loss(link, l2, (roundings, parameters), mass, reach);
        reach = total_size(theta);
        distance =
            distance * (1.0 + step * mass * lipschitz) + step * in_gradient + gamma(1) * reach;
        reference = exact.iterate(&data, gradient, &from_float(step), &reference);
        theta.iter().zip(&reference).try_for_each(|(&theta, exact)| {
            encloses(theta, distance, exact, format_args!("iteration {t}"))
        })?;
    }
    Ok(())
}

fn small_problems() -> impl Strategy<Value = (Grid, Rows)> {
    (1_usize..=3, vec(0_usize..3, 2)).prop_flat_map(|(degree, more)| {
        let grid =
            Grid::new(more.iter().map(|more| axis(degree, degree + more)).collect()).unwrap();
        (Just(grid.clone()), rows(&grid, 8))
    })
}

#[test]
fn ridge_trajectories_follow_algorithm_1_over_rationals() {
    let gradient = |point: &[rug::Rational], theta: &[rug::Rational]| {
        let slope: rug::Rational = (prediction(point, theta) - &point[1]) * 2;
        vec![slope.clone() * &point[0] + theta[0].clone() / 8, slope + theta[1].clone() / 8]
    };
    check(24, small_problems(), |(grid, rows)| {
        follows(&grid, &rows, (Link::Ridge, 0.125, 0.25), &gradient)
    });
}

#[test]
fn trajectories_of_every_loss_follow_algorithm_1_at_256_bits() {
    check(24, (links(), small_problems()), |(link, (grid, rows))| {
        let gradient = |point: &[Float], theta: &[Float]| {
            (0..2).map(|j| slope(&|theta| defined(link, 0.01, point, theta), theta, j)).collect()
        };
        follows(&grid, &rows, (link, 0.01, 0.2), &gradient)
    });
}
