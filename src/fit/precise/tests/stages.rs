//! Frames, Gram matrices, their factors and the objective.

use super::{doubles, highs};
use crate::fit::precise::cholesky::{Cholesky, Noise};
use crate::fit::precise::frame::{Frame, Shear};
use crate::fit::precise::gram::{Gram, Weighting};
use crate::fit::precise::objective::Objective;
use crate::fit::precise::ridge;
use crate::fit::precise::separation::separates;
use crate::fit::precise::standard::Standardisation;
use crate::fit::tests::cases::Case;
use crate::loss::Link::{Logistic, Ridge};
use crate::optim::newton::Spectrum;

/// In its frame the features are `0 .5 1.5 1` and `-1 0 .5 1.5`, and the target is `0 1 .5 1.5`.
const COLUMNS: &str = "20 22 26 24/-8 0 4 12/40 44 42 46";

#[test]
fn the_objective_and_its_hessian_are_those_worked_by_hand() {
    for weights in ["", "3 3 3 3"] {
        let case = Case::written(Ridge, COLUMNS, weights, 32.0);
        let problem = case.problem().unwrap();
        let frame = Frame::new(&problem, true);
        // The residuals are 2, 7.5, 13.5 and 16, and the coefficients 3/4 and 5/8.
        let theta = doubles(&[3.0, 5.0, 7.0, -1.0]);
        let objective = Objective::at(&frame, &theta);
        assert_eq!((objective.value, objective.size), (124.625 + 15.25, 15.25));
        assert_eq!(highs(&objective.gradient), [20.0 + 6.0, 14.375 + 2.5, 19.5]);
        assert_eq!(objective.value_after(&doubles(&[0.0, 0.0, -3.0])), 139.875 - 29.25);
        let gram = Gram::new(&frame, Weighting::Curvature, &theta).penalised(&frame);
        let entry = |(j, k): (usize, usize)| gram.entry(j, k).high * gram.sizes[j] * gram.sizes[k];
        let entries = [(0, 0), (0, 1), (1, 1), (0, 2), (2, 1), (2, 2)].map(entry);
        assert_eq!(entries, [1.75 + 2.0, 1.125, 1.75 + 0.5, 1.5, 0.5, 2.0]);
        let model = frame.model(&theta, 3.0, true);
        assert_eq!((model.coefficients, model.intercept, model.risk), (vec![3.0, 2.5], 8.0, 48.0));
    }
}

#[test]
fn standardised_parameters_predict_the_same_in_the_frame() {
    let case = Case::written(Ridge, COLUMNS, "", 0.0);
    let problem = case.problem().unwrap();
    let frame = Frame::new(&problem, false);
    // In the frame the widths are 1.5, 2.5 and 1.5, and the centres 1, 0.5 and 1.
    let standard = Standardisation::new(&frame);
    assert_eq!(highs(&standard.parameters(&frame, &[3.0, 5.0, 7.0])), [3.0, 3.0, 7.0, -1.0]);
    assert_eq!(standard.gradient(&doubles(&[21.0, 12.75, 3.0])), [8.0, 3.0, 2.0]);
}

#[test]
fn shears_change_no_prediction_and_can_cancel() {
    let case = Case::written(Ridge, COLUMNS, "", 0.0);
    let problem = case.problem().unwrap();
    let (mut frame, plain) = (Frame::new(&problem, true), doubles(&[3.0, 5.0, 7.0, -1.0]));
    let mut theta = plain.clone();
    for (pivot, other, multiple) in
        [(0, 1, 3.0), (1, 0, 5.0), (1, 3, 7.0), (1, 0, -5.0), (0, 1, -3.0)]
    {
        let shear = Shear { pivot, multiples: vec![(other, multiple)] };
        frame.shear(&shear);
        shear.apply_to(&mut theta);
        assert_eq!(frame.block(problem.pass()).predict(&theta)[0].high, [2.0, 7.5, 13.5, 16.0]);
        assert_eq!(frame.unsheared(&theta), plain);
    }
    let block = frame.block(problem.pass());
    assert_eq!(block.row(2), [1.5, 0.5, 1.0, 28.5]);
    assert_eq!(
        block.terms(&doubles(&[-3.0, 5.0]), [7.0, 0.0].into_iter()),
        [26.0, 22.5, 28.0, 31.5]
    );
}

#[test]
fn a_value_that_a_step_all_but_cancels_is_zero() {
    let objective = Objective { value: 3e12, size: 0.0, gradient: doubles(&[-2.0]) };
    let after = [299.0, 301.0].map(|rest| objective.value_after(&doubles(&[3e12 - rest])));
    assert_eq!(after, [0.0, 301.0]);
}

#[test]
fn a_direction_separates_only_if_it_lowers_no_margin_and_raises_one() {
    // In these two, the row that decides lies in a second block.
    let (zeros, ties) = ("0 ".repeat(1030), "0 1 ".repeat(515));
    let (raised, lowered) = (format!("{zeros} 5/{ties} 1"), format!("5 {zeros} -4/1 {ties} 1"));
    for (columns, guess, expected) in [
        ("-3 -1 1 5/0 0 1 1", [900.0, 0.0], true),
        ("-3 -1 1 5/0 0 1 1", [0.0, 0.0], false),
        ("-3 1 1 5/0 0 1 1", [900.0, -220.0], true),
        ("-3 1.000000001 1 5/0 0 1 1", [900.0, -220.0], false),
        ("-3 1 1 5 -2/0 0 1 1 1", [900.0, -220.0], false),
        (&raised, [900.0, 0.0], true),
        (&lowered, [900.0, 0.0], false),
    ] {
        let case = Case::written(Logistic, columns, "", 0.0);
        let problem = case.problem().unwrap();
        let guess = doubles(&[guess[0], guess[1], 0.0]);
        assert_eq!(separates(&Frame::new(&problem, true), &guess, 20.0), expected, "{columns:.40}");
    }
}

#[test]
fn refinement_goes_on_while_a_poor_hessian_still_contracts() {
    let case = Case::written(Ridge, "21 22 26 24/-8 0 4 13/40 44 42 47", "", 0.0);
    // Each pass multiplies the error by that of the Hessian, and 18 digits are enough.
    // The steps must shrink sixteen-fold.
    for (error, most_passes) in [
        (0.0, Some(2)),
        (1e-9, Some(2)),
        (1e-6, Some(3)),
        (1e-3, Some(6)),
        (0.03, Some(12)),
        (0.1, None),
    ] {
        let problem = case.problem().unwrap();
        let first = problem.on_rows(&[0.0; 3], crate::loss::Order::Hessian);
        let hessian: Vec<f64> = first.hessian.iter().map(|entry| entry * (1.0 + error)).collect();
        let hessian = Spectrum::new(&hessian).unwrap();
        let model = ridge::refine(&problem, &hessian.step(&first.gradient), &hessian);
        // By Cramer's rule on the centred normal equations.
        let exact = most_passes.map(|_| vec![-1387.5 / 1872.5, 806.0 / 1872.5]);
        assert_eq!(model.map(|model| model.coefficients), exact, "{error}");
        assert!(problem.calls() <= 4 * most_passes.unwrap_or(2), "{error}");
    }
}

/// The factors of the Hessian of ridge.
fn factors(columns: &str, weights: &str, noise: Noise) -> Cholesky {
    let case = Case::written(Ridge, columns, weights, 0.0);
    let problem = case.problem().unwrap();
    let frame = Frame::new(&problem, true);
    Cholesky::new(&frame, &Gram::new(&frame, Weighting::Curvature, &frame.origin()), noise)
}

#[test]
fn the_factors_solve_the_hessian_and_estimate_its_condition() {
    let factors = factors(COLUMNS, "", Noise::Arithmetic);
    assert_eq!((factors.rank(), factors.flat.len(), factors.indefinite), (3, 0, false));
    // The Hessian's rows are `1.75 1.125 1.5`, `1.125 1.75 0.5` and `1.5 0.5 2`. This is its
    // product with `3 5 7`.
    let step = factors.step(&doubles(&[21.375, 15.625, 21.0]));
    assert_eq!(highs(&step), [-3.0, -5.0, -7.0, 0.0]);
    // The row sum is `1 + r`, and the second direction has length `1 + r^2` and curvature `1 - r^2`.
    let r = 1.5 / (1.25_f64 * 3.25).sqrt();
    let condition = (1.0 + r) * (1.0 + r * r) / (1.0 - r * r);
    assert!((factors.condition / condition - 1.0).abs() <= 16.0 * f64::EPSILON);
}

#[test]
fn a_null_vector_is_the_dependence_and_leaves_other_columns_out() {
    // The third feature is a tenth of the first plus 1, in decimals. In the frame they are divided
    // by 8 and, after the third is centred on 1, by 1/2.
    let factors = factors("0 3 9 4 7/5 1 2 8 3/1 1.3 1.9 1.4 1.7/1 2 3 4 5", "", Noise::Data);
    let [vector] = &factors.null_vectors(1e-4)[..] else { panic!("expected one dependence") };
    let vector = highs(vector);
    assert_eq!([vector[1], vector[3], vector[4]], [0.0; 3]);
    assert!((vector[0] / vector[2] + 1.6).abs() <= 8.0 * f64::EPSILON, "{vector:?}");
}

#[test]
fn a_difference_between_columns_counts_only_above_the_noise() {
    // The features differ by `gap` in every row, orthogonally to all else, so the last pivot is
    // `gap^2`. It is held against the noise of both columns, whose mean square is 1 about zero,
    // or 2 about their centre of 1000.
    let epsilon = f64::EPSILON;
    for (noise, rows, offset, variance) in [
        (Noise::Arithmetic, 8, 0.0, 16.0 * epsilon * epsilon),
        (Noise::Data, 4, 0.0, (8.0 * epsilon).powi(2)),
        (Noise::Data, 16, 0.0, (16.0 * epsilon).powi(2)),
        (Noise::Data, 64, 0.0, (32.0 * epsilon).powi(2)),
        (Noise::Data, 8, 1001.0, (8.0 * epsilon * 1000.0).powi(2)),
        (Noise::Weights, 8, 0.0, 100.0 * epsilon),
        (Noise::Weights, 8, 1001.0, (200.0 + 2000.0 * 2_f64.sqrt()) * epsilon),
    ] {
        let rank = |gap: f64| {
            let column = |gap: f64| {
                let values = [1.0 + gap, 1.0 - gap, gap - 1.0, -gap - 1.0];
                values.map(|value| format!("{} ", offset + value)).concat().repeat(rows / 4)
            };
            factors(&[0.0, gap, 0.0].map(column).join("/"), "", noise).rank()
        };
        let least = (2.0 * variance).sqrt();
        assert_eq!([rank(0.8 * least), rank(1.25 * least)], [2, 3], "{noise:?}, {rows} rows");
    }
}

#[test]
fn negative_weights_can_leave_the_hessian_definite_singular_or_indefinite() {
    // The weighted variance of the feature has the sign of the sum of the last two weights.
    for (weights, expected) in
        [("5 2 -1", (2, false)), ("5 1 -1", (1, false)), ("5 1 -2", (1, true))]
    {
        let factors = factors("1 3 3/5 9 11", weights, Noise::Weights);
        assert_eq!((factors.rank(), factors.indefinite), expected, "{weights}");
    }
}
