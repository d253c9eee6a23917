//! `fit` finds the optimum, or says plainly why there is none.

use proptest::prelude::*;

use crate::data::synthetic::Generator;
use crate::exact::Number;
use crate::exact::algorithm::from_float;
use crate::internal::{only_on_a_grid, only_on_moments};
use crate::property::support::{Exact, check, size};
use crate::{Fit, FitError, FitOptions, FitWarning, Points, fit};

fn table(columns: &[&[f64]]) -> Points {
    Points::from_columns(columns.iter().map(|column| column.to_vec()).collect()).unwrap()
}

/// A row's loss and its slope in the prediction, from that prediction and the target.
type Misfit<T> = fn(T, &T) -> (T, T);

/// The largest entry of the gradient, each scaled as for columns of range 1, and the risk.
fn optimality<T: Number>(data: &Points, misfit: Misfit<T>, l2: f64, model: &Fit) -> (f64, f64) {
    let (features, rows) = (data.dimension() - 1, T::count(data.rows()));
    let beta: Vec<T> = model.coefficients.iter().map(|&beta| from_float(beta)).collect();
    let (mut sums, mut risk) = (vec![T::int(0); features + 1], T::int(0));
    let intercept = from_float::<T>(model.intercept);
    for row in (0..data.rows()).map(|row| data.row(row)) {
        let z = T::total(beta.iter().zip(&row).map(|(beta, &x)| from_float::<T>(x) * beta));
        let (loss, slope) = misfit(z + &intercept, &from_float(row[features]));
        risk = risk + &loss;
        for (j, sum) in sums.iter_mut().enumerate() {
            let factor = if j < features { row[j] - data.column(j)[0] } else { 1.0 };
            *sum = from_float::<T>(factor) * &slope + sum;
        }
    }
    let range = |column: usize| crate::data::Span::of(data.column(column)).divisor();
    let entry = |(j, sum): (usize, &T)| {
        let (penalty, scale) =
            model.coefficients.get(j).map_or((0.0, 1.0), |beta| (l2 * beta, range(j)));
        size(&(sum.clone() / &rows + &from_float(penalty))) / (scale * range(features))
    };
    let penalty = l2 / 2.0 * crate::points::dot(&model.coefficients, &model.coefficients);
    (sums.iter().enumerate().map(entry).fold(0.0, f64::max), size(&(risk / &rows)) + penalty)
}

fn gradient_vanishes_in_any_units<T: Number>(
    generator: Generator,
    options: FitOptions,
    misfit: Misfit<T>,
) {
    let units = (-3_i32..=3, -100.0_f64..100.0);
    check(
        12,
        (
            2_usize..=4,
            prop_oneof![40_usize..200, 2000_usize..3000],
            prop_oneof![Just(0.0), 1e-4_f64..1e-1],
            units,
        ),
        |(dimension, rows, l2, (exponent, offset))| {
            let mut data = generator.sample(rows, dimension, 1.0, rows as u64).points;
            data.column_mut(0)
                .iter_mut()
                .for_each(|x| *x = (*x + offset) * libm::exp10(exponent.into()));
            let model = fit(&data, options.with_l2(l2)).unwrap();
            let (gradient, risk) = optimality(&data, misfit, l2, &model);
            // g' H^-1 g <= 1e-18, and no standardised curvature is above 2 d plus the penalty's.
            let curvature =
                2.0 * dimension as f64 + l2 * libm::exp10((-2 * exponent).into()).max(1.0) * 2.0;
            prop_assert!(
                model.converged && gradient <= 1e-9 * curvature.sqrt(),
                "{gradient:e} for {model:?}"
            );
            prop_assert_eq!(model.risk as f32, risk as f32);
            prop_assert!(rows < 2000 || model.warnings.is_empty(), "{model:?}");
            Ok(())
        },
    );
}

#[test]
fn a_converged_ridge_fit_has_a_vanishing_exact_gradient_in_any_units() {
    gradient_vanishes_in_any_units::<Exact>(Generator::Linear, FitOptions::ridge(), |z, y| {
        let residual = z - y;
        (residual.power(2), residual * &Exact::int(2))
    });
}

#[cfg(gmp)]
#[test]
fn a_converged_logistic_fit_has_a_vanishing_gradient_at_256_bits_in_any_units() {
    let misfit = |z: rug::Float, y: &rug::Float| {
        let odds = z.clone().exp();
        (odds.clone().ln_1p() - z * y, odds.clone() / (odds + 1_u32) - y)
    };
    gradient_vanishes_in_any_units(Generator::Halfspace, FitOptions::logistic(), misfit);
}

#[test]
fn the_grid_saves_passes_and_finds_the_same_optimum() {
    let data = Generator::Halfspace.sample(300_000, 3, 0.3, 1).points;
    let [on_grid, on_rows] = [FitOptions::logistic(), FitOptions::logistic().without_grid()]
        .map(|options| fit(&data, options).unwrap());
    assert!(
        on_grid.converged
            && on_grid.warnings.is_empty()
            && on_rows.converged
            && on_rows.lattice.is_none()
    );
    assert!(
        on_grid.oracle_calls < 3 * 300_000 && on_rows.oracle_calls >= 6 * 300_000,
        "{on_grid:?}"
    );
    assert_eq!(on_grid.intercept as f32, on_rows.intercept as f32);
}

#[test]
fn the_route_follows_the_sizes_and_each_finds_the_same_optimum() {
    let (ridge, logistic) = (FitOptions::ridge(), FitOptions::logistic());
    for (options, rows, features, expected) in [
        (logistic, 20_000, 2, (true, None)),
        (logistic, 60_000, 4, (false, Some(3))),
        (logistic, 3000, 4, (false, None)),
        (ridge, 20_000, 2, (false, None)),
    ] {
        let data = Generator::Halfspace.sample(rows, features + 1, 0.6, 1).points;
        let route = |model: &Fit| (model.lattice.is_some(), model.moment_degree);
        let [chosen, on_rows, on_grid, on_moments] =
            [options, options.without_grid(), only_on_a_grid(options), only_on_moments(options)]
                .map(|options| fit(&data, options).unwrap());
        assert_eq!(route(&chosen), expected, "{rows} rows of {features} features");
        assert!(on_grid.lattice.is_some() && route(&on_rows) == (false, None));
        assert!(
            expected.1.is_none() || chosen.oracle_calls + 2 * (rows as u64) < on_rows.oracle_calls
        );
        for model in [chosen, on_grid, on_moments] {
            let digits = |model: &Fit| (model.coefficients[0] as f32, model.intercept as f32);
            assert!(model.converged && digits(&model) == digits(&on_rows), "{model:?}");
        }
    }
}

#[test]
fn an_outlier_that_spoils_the_grid_sends_the_fit_to_the_rows() {
    let mut data = Generator::Halfspace.sample(3000, 2, 0.3, 1).points;
    (data.column_mut(0)[0], data.column_mut(1)[0]) = (-1e6, 0.0);
    let model = fit(&data, FitOptions::logistic()).unwrap();
    assert_eq!(
        (&model.warnings[..], model.converged, model.lattice),
        (&[FitWarning::NoContraction][..], true, None)
    );
    // The outlier is classified beyond doubt, so it changes nothing.
    let without =
        fit(&table(&[&data.column(0)[1..], &data.column(1)[1..]]), FitOptions::logistic()).unwrap();
    assert_eq!(model.coefficients[0] as f32, without.coefficients[0] as f32);
}

#[test]
fn separable_classes_are_never_called_converged() {
    let x: Vec<f64> = (0..4000).map(|i| f64::from(i % 8)).collect();
    let other: Vec<f64> = (0..4000).map(|i| f64::from(i % 7)).collect();
    let labels = |rule: fn(f64, f64, usize) -> bool| {
        (0..4000).map(|i| f64::from(rule(x[i], other[i], i))).collect::<Vec<_>>()
    };
    // Fully, then with ties on the boundary along an axis and along a diagonal.
    for y in [
        labels(|x, _, _| x > 3.0),
        labels(|x, _, i| x > 3.0 || x == 3.0 && i % 3 == 0),
        labels(|x, z, i| x > z || x == z && i % 3 == 0),
    ] {
        let data = table(&[&x, &other, &y]);
        let model = fit(&data, FitOptions::logistic()).unwrap();
        assert!(!model.converged && model.warnings.contains(&FitWarning::Separable), "{model:?}");
        let penalised = fit(&data, FitOptions::logistic().with_l2(1e-3)).unwrap();
        assert!(
            penalised.converged && !penalised.warnings.contains(&FitWarning::Separable),
            "{penalised:?}"
        );
    }
}

#[test]
fn constant_collinear_and_nearly_collinear_columns_are_named() {
    let x: Vec<f64> = (0..5000).map(|i| f64::from(i % 97)).collect();
    let wiggle: Vec<f64> = (0..5000).map(|i| libm::sin(f64::from(i))).collect();
    let mix = |a: f64, b: f64| {
        x.iter().zip(&wiggle).map(|(x, w)| a * x + b * w + 1.0).collect::<Vec<_>>()
    };
    let model =
        fit(&table(&[&[7.0; 5000], &x, &mix(2.0, 0.0), &mix(4.0, 0.0)]), FitOptions::ridge())
            .unwrap();
    assert!(
        model.warnings.contains(&FitWarning::Constant(0))
            && model.warnings.contains(&FitWarning::Collinear(vec![1, 2])),
        "{model:?}"
    );
    assert_eq!(
        (model.converged, model.coefficients.iter().map(|&beta| beta as f32).collect()),
        (true, vec![0.0, 2.0, 1.0])
    );

    // The target is the small difference between two columns.
    let nearly =
        |gap: f64| fit(&table(&[&x, &mix(1.0, gap), &wiggle]), FitOptions::ridge()).unwrap();
    let solved = nearly(1e-4);
    assert!(
        matches!(solved.warnings[..], [FitWarning::IllConditioned(_)])
            && solved.coefficients[1] as f32 == 1e4,
        "{solved:?}"
    );
    let fine = nearly(1e-8);
    assert!(fine.converged && matches!(fine.warnings[..], [FitWarning::IllConditioned(_)]));
    // The column's own rounding, 1e-14, is a millionth of the gap.
    assert_eq!((fine.coefficients[1] / 1e3).round(), 1e5);
    let hopeless = nearly(1e-13);
    assert!(
        !hopeless.converged && hopeless.warnings.contains(&FitWarning::Collinear(vec![0, 1])),
        "{hopeless:?}"
    );
}

#[test]
fn degenerate_input_gets_an_answer_or_an_error() {
    let flat = fit(&table(&[&[1.0, 2.0, 3.0], &[5.0; 3]]), FitOptions::ridge()).unwrap();
    assert_eq!(
        (flat.coefficients, flat.intercept, flat.risk, flat.converged),
        (vec![0.0], 5.0, 0.0, true)
    );
    let no_features =
        fit(&table(&[&[3.0; 400], &[0.0, 1.0, 1.0, 1.0].repeat(100)]), FitOptions::logistic())
            .unwrap();
    assert_eq!(no_features.intercept as f32, 3.0_f64.ln() as f32);
    assert_eq!(
        fit(&table(&[&[1.0, f64::NAN], &[0.0, 1.0]]), FitOptions::ridge()),
        Err(FitError::NotFinite(0))
    );
    assert_eq!(
        fit(&table(&[&[1.0, 2.0], &[1.0, 2.0]]), FitOptions::logistic()),
        Err(FitError::Labels)
    );
    assert_eq!(
        fit(&table(&[&[1.0], &[1.0]]), FitOptions::ridge().with_l2(-1.0)),
        Err(FitError::Penalty)
    );
    assert_eq!(
        fit(&table(&[&[0.0, 1e-200], &[0.0, 1e200]]), FitOptions::ridge()),
        Err(FitError::Overflow)
    );
}
