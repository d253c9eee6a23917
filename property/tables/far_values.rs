//! The logistic fit where a few values are far from the rest.

#[cfg(gmp)]
use super::optimality::is_optimal;
use crate::data::synthetic::Generator;
use crate::{FitOptions, FitWarning, Points, fit, fit_weighted};

const FILLS: [f64; 7] = [-9999.0, 1e12, 1e20, -1e20, 9.97e36, 1e300, f64::MIN];

/// Two models within 1e-7 of their optima agree to twice that.
#[track_caller]
fn assert_agree(found: &[f64], expected: &[f64]) {
    let scale = expected.iter().fold(1.0, |scale: f64, value| scale.max(value.abs()));
    let agree = found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= 2e-7 * scale);
    assert!(agree, "{found:?} for {expected:?}");
}

fn parameters(data: &Points) -> Vec<f64> {
    let model = fit(data, FitOptions::logistic()).unwrap();
    assert!(model.converged, "{model:?}");
    model.coefficients.into_iter().chain([model.intercept]).collect()
}

#[cfg(gmp)]
#[test]
fn fill_values_in_either_class_and_on_either_side_leave_the_optimum() {
    use proptest::prelude::*;

    use crate::property::support::check;

    let cells = prop::collection::vec((0_usize..2, any::<bool>()), 1..5);
    let rows = prop_oneof![3 => Just(80_usize), 1 => Just(2500)];
    let l2 = prop_oneof![Just(0.0), Just(0.01)];
    check(
        40,
        (prop::sample::select(&FILLS[..]), cells, rows, l2, 0_u64..1000),
        |(fill, cells, rows, l2, seed)| {
            let mut data = Generator::Halfspace.sample(rows, 3, 1.0, seed).points;
            for (row, (column, label)) in cells.into_iter().enumerate() {
                (data.column_mut(column)[row], data.column_mut(2)[row]) = (fill, f64::from(label));
            }
            is_optimal(&fit(&data, FitOptions::logistic().with_l2(l2)).unwrap(), &data, l2)
        },
    );
}

#[test]
fn a_row_filled_in_every_column_is_left_alone_or_ties_the_slopes() {
    let ordinary = Generator::Halfspace.sample(300, 3, 1.0, 1).points;
    let free = parameters(&ordinary);
    let difference =
        ordinary.column(0).iter().zip(ordinary.column(1)).map(|(a, b)| a - b).collect();
    let tied =
        parameters(&Points::from_columns(vec![difference, ordinary.column(2).to_vec()]).unwrap());
    for fill in [1e12, -1e20, 9.97e36, 1e300] {
        let fitting = f64::from((free[0] + free[1]) * fill > 0.0);
        for label in [fitting, 1.0 - fitting] {
            let mut data = ordinary.clone();
            data.push([fill, fill, label]);
            let expected = if label == fitting { &free[..] } else { &[tied[0], -tied[0], tied[1]] };
            assert_agree(&parameters(&data), expected);
        }
    }
}

#[test]
fn separation_is_found_in_a_few_passes_beside_a_fill_value() {
    for fill in FILLS {
        // The second column is 1 in some rows of one class only.
        let mut data = Generator::Halfspace.sample(400, 3, 1.0, 1).points;
        let marks: Vec<f64> =
            (0..400).map(|row| data.column(2)[row] * f64::from(row % 9 == 0)).collect();
        data.column_mut(1).copy_from_slice(&marks);
        data.column_mut(0)[1] = fill;
        let model = fit(&data, FitOptions::logistic()).unwrap();
        assert!(!model.converged && model.warnings.contains(&FitWarning::Separable), "{model:?}");
        assert!(model.oracle_calls <= 200 * 400, "{model:?}");
        let penalised = fit(&data, FitOptions::logistic().with_l2(1e-9)).unwrap();
        assert!(penalised.converged, "{penalised:?}");
        #[cfg(gmp)]
        is_optimal(&penalised, &data, 1e-9).unwrap();
    }
}

#[test]
fn a_penalty_gives_the_one_optimum_of_proportional_columns() {
    let data = Generator::Halfspace.sample(200, 2, 1.0, 1).points;
    for scale in [1.0, 1e6, 1e12] {
        let multiple =
            |by: f64| data.column(0).iter().map(|x| (100.0 * x).round() * scale * by).collect();
        let data =
            Points::from_columns(vec![multiple(1.0), multiple(3.0), data.column(1).to_vec()])
                .unwrap();
        let model = fit(&data, FitOptions::logistic().with_l2(1e-3)).unwrap();
        #[cfg(gmp)]
        is_optimal(&model, &data, 1e-3).unwrap();
        assert_eq!((model.coefficients[1] / model.coefficients[0]) as f32, 3.0);
        let unpenalised = fit(&data, FitOptions::logistic()).unwrap();
        assert!(unpenalised.warnings.contains(&FitWarning::Collinear(vec![0, 1])));
    }
}

#[test]
fn whole_weights_count_as_repeated_rows() {
    let data = Generator::Halfspace.sample(120, 3, 1.0, 1).points;
    let mut weights: Vec<f64> = (0..120).map(|row| f64::from(row % 4)).collect();
    let mut repeated = Points::zeros(3, 0);
    (0..120).for_each(|row| (0..row % 4).for_each(|_| repeated.push(data.row(row))));
    let weighted = |data: &Points, weights: &[f64], warnings: &[FitWarning]| {
        let model = fit_weighted(data, weights, FitOptions::logistic()).unwrap();
        assert_eq!((model.converged, &model.warnings[..]), (true, warnings));
        assert_agree(&[model.coefficients, vec![model.intercept]].concat(), &parameters(&repeated));
    };
    weighted(&data, &weights, &[]);
    // A row and its negative cancel.
    let mut more = data.clone();
    more.push(data.row(0));
    weights[0] = 2.0;
    weights.push(-2.0);
    weighted(&more, &weights, &[FitWarning::LocalMinimum]);
}
