//! The linear losses, their derivatives and whole PPI-GD runs, against their definitions.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::cases::{Rows, axis, exactly, points, rows, total_size};
use crate::exact::Number;
use crate::exact::algorithm::{ExactGrid, Gradient, from_float};
use crate::fast::rounding::{basis_roundings, gamma};
use crate::fast::simd::InstructionSet;
use crate::loss::{Expansion, Order};
use crate::property::support::{Exact, check, encloses, size};
use crate::property::tolerances;
use crate::test_data::{table, weights};
use crate::{
    Counter, Descent, Grid, LinearLoss, Link, Optimiser, Oracle, Quadrature, Schedule,
    SparsePatches,
};

fn prediction<T: Number>(point: &[T], theta: &[T]) -> T {
    let features = theta.len() - 1;
    T::total(point[..features].iter().zip(theta).map(|(x, theta)| x.clone() * theta))
        + &theta[features]
}

/// A row's loss without the penalty, from its prediction and its target.
type Misfit<T> = fn(Link, T, &T) -> T;

/// The loss by its definition.
pub(super) fn defined<T: Number>(
    misfit: Misfit<T>,
    link: Link,
    l2: &T,
    point: &[T],
    theta: &[T],
) -> T {
    let squares = T::total(theta.iter().map(|theta| theta.power(2)));
    misfit(link, prediction(point, theta), &point[point.len() - 1])
        + &(squares * l2 * &T::ratio(1, 2))
}

/// A central difference with a step of 2^-60, which is right to about 120 bits. No formula for the gradient is shared.
pub(super) fn slope<T: Number>(function: &dyn Fn(&[T]) -> T, theta: &[T], entry: usize) -> T {
    let moved = |sign: i64| {
        let mut theta = theta.to_vec();
        theta[entry] = T::ratio(sign, 1 << 60) + &theta[entry];
        function(&theta)
    };
    (moved(1) - &moved(-1)) * &T::int(1 << 59)
}

/// Holds losses, gradients and Hessians to the definition, on every instruction set.
pub(super) fn derivatives_match<T: Number>(count: u64, links: &[Link], misfit: Misfit<T>) {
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
        count,
        (select(links.to_vec()), 0.0..1.0, any::<bool>(), cases),
        |(link, l2, uniform, (rows, weights, theta))| {
            let (data, size) = (points(&rows), theta.len());
            let batch = if uniform { data.mean() } else { data.weighted(&weights) };
            let weights: Vec<f64> = (0..rows.len()).map(|row| batch.weight(row)).collect();
            let exact_rows: Vec<(Vec<T>, T)> =
                rows.iter().map(|row| exactly(row)).zip(exactly(&weights)).collect();
            let objective = |l2: T, theta: &[T]| {
                let term =
                    |(row, weight): &(Vec<T>, T)| defined(misfit, link, &l2, row, theta) * weight;
                T::total(exact_rows.iter().map(term))
            };
            let (penalised, plain, at) = (
                |theta: &[T]| objective(from_float(l2), theta),
                |theta: &[T]| objective(T::int(0), theta),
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
fn the_ridge_loss_its_gradient_and_its_hessian_match_exact_rationals() {
    derivatives_match::<Exact>(30, &[Link::Ridge], |_, z, y| (z - y).power(2));
}

/// One row, up to 32 rows, and each further 256 take different code.
#[test]
fn at_each_size_of_batch_every_way_to_the_gradient_is_the_sum_over_the_rows() {
    let theta = [0.7, -1.3, 0.4];
    for link in [Link::Ridge, Link::Logistic, Link::Sigmoid] {
        for count in [1, 2, 32, 33, 256, 257] {
            let (data, weights) = (table(count, &[|u| u, |u| u * u, |u| u]), weights(count));
            let (loss, batch) = (LinearLoss::new(link, 2, 0.3), data.weighted(&weights));
            let of_row = |row| loss.expand(batch.part(row, 1), &theta, Order::Hessian);
            let by_rows = (0..count).map(of_row).reduce(Expansion::plus).unwrap();
            let (mass, reach) = (total_size(&weights), total_size(&theta));
            let tolerance = 2.0 * tolerances::linear_loss(link, 0.3, (count, 3), mass, reach);
            let assert_near = |ours: &[f64], expected: &[f64]| {
                let is_near = ours.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance);
                assert!(is_near, "{link:?}, {count} rows: {ours:?} for {expected:?}");
            };

            let whole = loss.expand(batch, &theta, Order::Hessian);
            assert_near(&[whole.value], &[by_rows.value]);
            assert_near(&whole.hessian, &by_rows.hessian);

            let moved = [0, 1, 2].map(|j| theta[j] + by_rows.gradient[j] + mass * 0.3 * theta[j]);
            let (mut added, mut in_place) = (theta, theta);
            loss.add_gradient(batch, &theta, &mut added);
            loss.add_gradient_in_place(batch, &mut in_place);
            assert_near(&added, &moved);
            assert_near(&in_place, &moved);
        }
    }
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
pub(super) fn follows<T: Number>(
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

pub(super) fn small_problems() -> impl Strategy<Value = (Grid, Rows)> {
    (1_usize..=3, vec(0_usize..3, 2)).prop_flat_map(|(degree, more)| {
        let grid =
            Grid::new(more.iter().map(|more| axis(degree, degree + more)).collect()).unwrap();
        (Just(grid.clone()), rows(&grid, 8))
    })
}

#[test]
fn ridge_trajectories_follow_algorithm_1_over_rationals() {
    let gradient = |point: &[Exact], theta: &[Exact]| {
        let slope = (prediction(point, theta) - &point[1]) * &Exact::int(2);
        let penalty = |j: usize| Exact::ratio(1, 8) * &theta[j];
        vec![slope.clone() * &point[0] + &penalty(0), slope + &penalty(1)]
    };
    check(24, small_problems(), |(grid, rows)| {
        follows(&grid, &rows, (Link::Ridge, 0.125, 0.25), &gradient)
    });
}
