//! Ridge against the exact solution of its normal equations, on problems that 64 bits solve badly.

use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use crate::exact::Number;
use crate::exact::algorithm::from_float;
use crate::fast::rounding::gamma;
use crate::internal::only_on_a_grid;
use crate::property::support::{Exact, check, encloses, on_threads, size};
use crate::{Fit, FitError, FitOptions, FitWarning, Points, fit, fit_weighted};

/// The inverse of a positive definite matrix, by the method of Gauss and Jordan.
pub(super) fn inverse<T: Number>(mut rows: Vec<Vec<T>>) -> Vec<Vec<T>> {
    for j in 0..rows.len() {
        let pivot = std::mem::replace(&mut rows[j][j], T::int(1));
        let lead: Vec<T> = rows[j].iter().map(|entry| entry.clone() / &pivot).collect();
        for row in &mut rows {
            let multiple = std::mem::replace(&mut row[j], T::int(0));
            for (entry, lead) in row.iter_mut().zip(&lead) {
                *entry = entry.clone() - &(multiple.clone() * lead);
            }
        }
        rows[j] = lead;
    }
    rows
}

pub(super) fn inner<T: Number>(left: &[T], right: &[T]) -> T {
    T::total(left.iter().zip(right).map(|(left, right)| left.clone() * right))
}

fn exactly(values: &[f64]) -> Vec<Exact> {
    values.iter().map(|&value| from_float(value)).collect()
}

/// Checks a model against the exact solution.
///
/// Refinement ends where the computed gradient vanishes. A sum of at most 256 products in
/// double-double is off by `gamma(256)^2` times the sum of their sizes. That error in the residuals reaches the
/// parameters through `G^-1 X' W`, and that in the gradient through `G^-1`. Then comes the rounding to 64 bits.
fn is_exact(model: &Fit, data: &Points, weights: &[f64], l2: f64) -> TestCaseResult {
    let features = data.dimension() - 1;
    let mut columns: Vec<_> = data.columns()[..features].iter().map(|x| exactly(x)).collect();
    columns.push(exactly(&vec![1.0; data.rows()]));
    let (y, weights) = (exactly(data.column(features)), exactly(weights));
    let weigh = |x: &Vec<Exact>| x.iter().zip(&weights).map(|(x, w)| x.clone() * w).collect();
    let weighted: Vec<Vec<Exact>> = columns.iter().map(weigh).collect();
    let against = |left: &[Exact], all: &[Vec<Exact>]| -> Vec<Exact> {
        all.iter().map(|right| inner(left, right)).collect()
    };
    let mut gram: Vec<_> = weighted.iter().map(|left| against(left, &columns)).collect();
    let penalty = Exact::total(weights.iter().cloned()) * &from_float::<Exact>(l2) / &Exact::int(2);
    (0..features).for_each(|j| gram[j][j] = penalty.clone() + &gram[j][j]);
    let inverse = inverse(gram);
    let beta = against(&against(&y, &weighted), &inverse);

    let mut spread = vec![0.0; beta.len()];
    for (i, (y, weight)) in y.iter().zip(&weights).enumerate().filter(|row| !row.1.1.vanishes()) {
        let x: Vec<Exact> = columns.iter().map(|column| column[i].clone()).collect();
        let products =
            |row: &[Exact]| row.iter().zip(&x).map(|(a, x)| size(a) * size(x)).sum::<f64>();
        let (residual, terms) = (size(&(inner(&x, &beta) - y)), products(&beta) + size(y));
        for (spread, row) in spread.iter_mut().zip(&inverse) {
            *spread += size(weight) * (size(&inner(row, &x)) * terms + products(row) * residual);
        }
    }
    prop_assert!(model.converged, "{model:?}");
    for (j, &found) in model.coefficients.iter().chain([&model.intercept]).enumerate() {
        let tolerance = gamma(0) * size(&beta[j]) + gamma(256).powi(2) * spread[j];
        encloses(found, tolerance, &beta[j], format!("parameter {j} of {model:?}"))?;
    }
    Ok(())
}

fn fits_exactly(columns: Vec<Vec<f64>>, l2: f64) -> Result<Fit, TestCaseError> {
    let data = Points::from_columns(columns).unwrap();
    let model = fit(&data, FitOptions::ridge().with_l2(l2)).unwrap();
    is_exact(&model, &data, &vec![1.0; data.rows()], l2)?;
    let collinear = |warning: &FitWarning| matches!(warning, FitWarning::Collinear(_));
    prop_assert!(!model.warnings.iter().any(collinear), "{model:?}");
    Ok(model)
}

fn uniform(random: &mut ChaCha8Rng, rows: usize, low: f64, high: f64) -> Vec<f64> {
    (0..rows).map(|_| random.random_range(low..high)).collect()
}

fn powers(x: &[f64], degree: usize) -> Vec<Vec<f64>> {
    let next = |last: &Vec<f64>| Some(last.iter().zip(x).map(|(last, x)| last * x).collect());
    std::iter::successors(Some(x.to_vec()), next).take(degree).collect()
}

/// Appends the target: 1, plus each column over its divisor, plus noise.
fn with_target(mut columns: Vec<Vec<f64>>, divisors: &[f64], noise: &[f64]) -> Vec<Vec<f64>> {
    let row = |i: usize| columns.iter().zip(divisors).map(|(x, by)| x[i] / by).sum::<f64>();
    let y = noise.iter().enumerate().map(|(i, noise)| 1.0 + row(i) + noise).collect();
    columns.push(y);
    columns
}

#[test]
fn polynomials_like_those_of_nist_are_solved_to_the_last_bit() {
    // Wampler, Pontius, Filip, and powers of a year: the rows, the range of x and the degree.
    let kinds =
        vec![(21, 0.0, 20.0, 5), (40, 15e4, 3e6, 2), (82, -8.8, -3.1, 10), (31, 1990.0, 2020.0, 4)];
    let noises = prop::sample::select(vec![0.0, 1e-3, 2e3, 2e7]);
    check(24, (prop::sample::select(kinds), noises, any::<u64>()), |(kind, noise, seed)| {
        let (rows, low, high, degree) = kind;
        let x: Vec<f64> =
            (0..rows).map(|i| low + (high - low) * i as f64 / (rows - 1) as f64).collect();
        let noise: Vec<f64> = uniform(&mut ChaCha8Rng::seed_from_u64(seed), rows, -1.0, 1.0)
            .iter()
            .map(|unit| unit * noise)
            .collect();
        fits_exactly(with_target(powers(&x, degree), &[1.0; 10], &noise), 0.0).map(drop)
    });
    let x: Vec<f64> = (0..21).map(f64::from).collect();
    let wampler = fits_exactly(with_target(powers(&x, 5), &[1.0; 5], &[0.0; 21]), 0.0).unwrap();
    assert_eq!((wampler.coefficients, wampler.intercept, wampler.risk), (vec![1.0; 5], 1.0, 0.0));
}

#[test]
fn trends_offsets_and_scales_cost_no_digits_on_the_grid_or_the_rows() {
    // Each column is a shared trend, as in Longley's data, plus a part of its own and an offset.
    let column = (-8.0_f64..1.0, -1.0_f64..5.0, prop_oneof![Just(0.0), -100.0_f64..100.0]);
    let rows = prop::sample::select(vec![16, 250]);
    let l2 = prop_oneof![Just(0.0), 1e-6_f64..1.0];
    check(
        24,
        (prop::collection::vec(column, 1..4), rows, l2, any::<u64>()),
        |(columns, rows, l2, seed)| {
            let random = &mut ChaCha8Rng::seed_from_u64(seed);
            let trend = uniform(random, rows, 0.0, 1.0);
            let (mut x, mut scales) = (Vec::new(), Vec::new());
            for (own, offset, scale) in columns {
                let [own, offset, scale] = [own, offset, scale].map(libm::exp10);
                let parts = uniform(random, rows, 0.0, own);
                x.push(
                    parts.iter().zip(&trend).map(|(part, t)| (offset + t + part) * scale).collect(),
                );
                scales.push(scale);
            }
            let columns = with_target(x, &scales, &uniform(random, rows, -1.0, 1.0));
            let data = Points::from_columns(columns.clone()).unwrap();
            let on_grid = fit(&data, only_on_a_grid(FitOptions::ridge().with_l2(l2))).unwrap();
            is_exact(&on_grid, &data, &vec![1.0; rows], l2)?;
            fits_exactly(columns, l2).map(drop)
        },
    );
}

#[test]
fn a_penalty_settles_dependent_columns_and_more_features_than_rows() {
    check(24, (4_usize..12, 0_i32..40, -12.0_f64..1.0, any::<u64>()), |(rows, power, l2, seed)| {
        let random = &mut ChaCha8Rng::seed_from_u64(seed);
        let mut whole =
            || uniform(random, rows, -99.0, 99.0).iter().map(|x| x.round()).collect::<Vec<_>>();
        let (p, q, r, y) = (whole(), whole(), whole(), whole());
        let scale = libm::scalbn(1.0, power);
        let mix =
            |a: f64, b: f64| p.iter().zip(&q).map(|(p, q)| (a * p + b * q + 7.0) * scale).collect();
        let columns = vec![mix(1.0, 0.0), mix(3.0, 0.0), mix(0.0, 1.0), mix(2.0, 5.0), r, y];
        let model = fits_exactly(columns, libm::exp10(l2))?;
        // The bound above is loose where the penalty is slight, but the shortest solution has this ratio.
        prop_assert_eq!((model.coefficients[1] / model.coefficients[0]) as f32, 3.0);
        Ok(())
    });
}

#[test]
fn without_a_penalty_more_features_than_rows_are_collinear_and_fit_every_row() {
    let random = &mut ChaCha8Rng::seed_from_u64(1);
    let data =
        Points::from_columns((0..10).map(|_| uniform(random, 5, 0.0, 1.0)).collect()).unwrap();
    let model = fit(&data, FitOptions::ridge()).unwrap();
    assert!(model.converged && model.warnings.contains(&FitWarning::Collinear((0..9).collect())));
    for row in (0..5).map(|row| data.row(row)) {
        let terms =
            model.coefficients.iter().map(|beta| beta.abs()).sum::<f64>() + model.intercept.abs();
        let predicted = inner(&exactly(&model.coefficients), &exactly(&row))
            + &from_float::<Exact>(model.intercept);
        encloses(row[9], gamma(0) * terms, &predicted, "a prediction").unwrap();
    }
}

#[test]
fn a_sum_of_decimals_is_collinear_though_its_floats_are_not() {
    check(24, (8_usize..200, 0.0_f64..1e6, any::<u64>()), |(rows, offset, seed)| {
        let random = &mut ChaCha8Rng::seed_from_u64(seed);
        let [a, b, other, y] = [(); 4].map(|()| uniform(random, rows, offset, offset + 1e3));
        let [a, b] = [a, b].map(|column| column.iter().map(|x| x.round()).collect::<Vec<_>>());
        let sum = a.iter().zip(&b).map(|(a, b)| a + b).collect();
        let [a, b, sum] = [a, b, sum].map(|column| column.iter().map(|x| x / 10.0).collect());
        let model =
            fit(&Points::from_columns(vec![a, other, b, sum, y]).unwrap(), FitOptions::ridge())
                .unwrap();
        prop_assert!(
            model.converged && model.warnings.contains(&FitWarning::Collinear(vec![0, 2, 3])),
            "{model:?}"
        );
        Ok(())
    });
}

#[test]
fn rows_of_fill_values_cost_the_other_rows_no_digits() {
    for fill in [1e12, -1e20, 9.97e36, 1e300] {
        // The filled row asks only that the slopes sum to 1.
        let a = vec![fill, 1.0, 2.0, 3.0, 5.0, 8.0];
        let b = vec![fill, 4.0, 1.0, 7.0, 2.0, 6.0];
        let mut y: Vec<f64> = a.iter().zip(&b).map(|(a, b)| 3.0 * a - 2.0 * b).collect();
        y[0] = fill;
        let model =
            fit(&Points::from_columns(vec![a, b, y]).unwrap(), FitOptions::ridge()).unwrap();
        assert_eq!(
            (&model.coefficients[..], model.converged),
            (&[3.0, -2.0][..], true),
            "{model:?}"
        );
        // Up to 1e16, the residuals' rounding in double-double is left in. Beyond, the fill values cancel exactly.
        let terms = if fill.abs() < 1e16 { 6.0 * fill.abs() } else { 100.0 };
        assert!(model.intercept.abs() <= gamma(8).powi(2) * terms, "{model:?}");
        assert!(model.warnings.contains(&FitWarning::FarValue(2, fill)));
    }
    // Most rows are filled, and ask for a slope of 1.
    let [x, y] = [[1.0, 2.0], [4.0, 7.0]].map(|ordinary| [&ordinary[..], &[9.97e36; 5]].concat());
    let model = fit(&Points::from_columns(vec![x, y]).unwrap(), FitOptions::ridge()).unwrap();
    assert_eq!((model.coefficients[0], model.intercept, model.converged), (1.0, 4.0, true));
}

#[test]
fn weights_of_any_size_and_sign_give_the_exact_solution() {
    check(
        24,
        (1_usize..9, -300.0_f64..300.0, any::<bool>(), any::<u64>()),
        |(degree, unit, signed, seed)| {
            let random = &mut ChaCha8Rng::seed_from_u64(seed);
            let (mut x, mut weights) =
                (uniform(random, 30, 2.0, 5.0), uniform(random, 30, 1.0, 9.0));
            // A negative weight takes back part of another row's, so the objective stays convex.
            (x[0], weights[0], weights[2]) = (x[1], if signed { -0.5 } else { 0.5 }, 0.0);
            x[2] = 1e20;
            let columns =
                with_target(powers(&x, degree), &[1.0; 8], &uniform(random, 30, -1.0, 1.0));
            let data = Points::from_columns(columns).unwrap();
            let unit = libm::scalbn(1.0, (3.0 * unit) as i32);
            let given: Vec<f64> = weights.iter().map(|weight| weight * unit).collect();
            is_exact(
                &fit_weighted(&data, &given, FitOptions::ridge()).unwrap(),
                &data,
                &weights,
                0.0,
            )
        },
    );
}

#[test]
fn weights_that_leave_no_minimum_are_an_error() {
    let data = Points::from_columns(vec![vec![-1.0, 0.0, 1.0], vec![0.0, 1.0, 1.0]]).unwrap();
    let error = |weights: &[f64], options| fit_weighted(&data, weights, options).err();
    let (ridge, logistic) = (FitOptions::ridge(), FitOptions::logistic());
    assert_eq!(error(&[1.0; 2], ridge), Some(FitError::WeightCount));
    assert_eq!(error(&[1.0, f64::NAN, 1.0], ridge), Some(FitError::WeightNotFinite(1)));
    for weights in [[0.0; 3], [1.0, -3.0, 1.0], [0.1, 0.2, -0.3]] {
        assert_eq!(error(&weights, ridge), Some(FitError::WeightSum));
    }
    assert_eq!(error(&[-1.0, 5.0, -1.0], ridge), Some(FitError::NoMinimum));
    // No curvature is left in the slope, but a pull is.
    assert_eq!(error(&[-1.0, 12.0, 1.5], ridge), Some(FitError::NoMinimum));
    // The curvature in the slope is -4/3, which a penalty can outweigh.
    assert_eq!(error(&[-1.0, 5.0, -1.0], ridge.with_l2(1.3)), Some(FitError::NoMinimum));
    assert_eq!(error(&[-1.0, 5.0, -1.0], ridge.with_l2(1.4)), None);
    for weights in [[0.0, 1.0, 1.0], [-1.0, 5.0, 1.0]] {
        assert_eq!(error(&weights, logistic), Some(FitError::ClassWeight));
    }
    let runaway = fit_weighted(&data, &[1.0, 5.0, -1.0], logistic).unwrap();
    assert!(!runaway.converged && runaway.warnings.contains(&FitWarning::NoMinimum), "{runaway:?}");
}

#[test]
fn the_thread_count_changes_no_bit_of_a_hard_fit() {
    let random = &mut ChaCha8Rng::seed_from_u64(1);
    let x = uniform(random, 5000, 3.0, 9.0);
    let columns = with_target(powers(&x, 9), &[1.0; 9], &uniform(random, 5000, -1.0, 1.0));
    let data = Points::from_columns(columns).unwrap();
    let [one, three] =
        [1, 3].map(|threads| on_threads(threads, || fit(&data, FitOptions::ridge())));
    assert!(one == three && one.unwrap().converged);
}
