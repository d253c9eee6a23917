//! Whole fits with answers worked by hand: dependent columns, far values, separable classes and
//! signed weights.

use std::f64::consts::LN_2;

use super::cases::Case;
use crate::fit::FitWarning::{
    Collinear, Constant, FarValue, IllConditioned, LocalMinimum, Separable,
};
use crate::fit::{Fit, FitError, FitWarning};
use crate::loss::Link::{Logistic, Ridge};

/// The columns, the weights and the penalty; then the coefficients with the intercept last, the
/// risk and the warnings.
type Worked<'a> = (&'a str, &'a str, f64, &'a [f64], f64, &'a [FitWarning]);

/// Asserts that a fit has converged to these parameters, each to within `tolerance` of its size.
#[track_caller]
fn assert_parameters(fit: &Fit, expected: &[f64], tolerance: f64) {
    let found = [&fit.coefficients[..], &[fit.intercept]].concat();
    let is_close = |(found, exact): (&f64, &f64)| (found - exact).abs() <= tolerance * exact.abs();
    assert!(fit.converged && found.len() == expected.len(), "{fit:?}");
    assert!(found.iter().zip(expected).all(is_close), "{fit:?} for {expected:?}");
}

/// The risk is a sum of a few terms in 64 bits, and may be a tenth of their sizes.
#[track_caller]
fn assert_risk(fit: &Fit, expected: f64) {
    assert!((fit.risk - expected).abs() <= 1e-14 * expected.abs(), "{fit:?} for {expected}");
}

#[test]
fn ridge_gives_the_answers_worked_by_hand() {
    let both_far = |value| [FarValue(0, value), FarValue(1, value)];
    #[rustfmt::skip]
    let cases: &[Worked<'_>] = &[
        ("1 2 3 4/5 8 11 14", "", 0.0, &[3.0, 2.0], 0.0, &[]),
        ("3 3 3 3/1 2 3 4/5 8 11 14", "", 0.0, &[0.0, 3.0, 2.0], 0.0, &[Constant(0)]),
        ("3/5", "", 0.0, &[0.0, 5.0], 0.0, &[Constant(0)]),
        // The slope is the covariance over the variance plus half the penalty.
        ("1 2 3 4/5 8 11 14", "", 2.5, &[1.5, 5.75], 5.625, &[]),
        ("1e-12 2e-12 3e-12/5 8 11", "", 3.0, &[2e-12 / 1.5, 8.0], 6.0, &[]),
        // The slightest penalty picks the shortest solution, and is all of the risk.
        ("1 2 3 4/3 6 9 12/5 8 11 14", "", 1e-40, &[0.3, 0.9, 2.0], 0.45e-40, &[]),
        ("1 2 3 4/3 6 9 12/-1 -2 -3 -4/5 8 11 14", "", 1e-40,
            &[3.0 / 11.0, 9.0 / 11.0, -3.0 / 11.0, 2.0], 4.5e-40 / 11.0, &[]),
        // The line joins the mean of the ordinary rows to that of the far ones.
        ("1 2 3 1e30/5 8 11 14", "", 0.0, &[6e-30, 8.0], 4.5, &[FarValue(0, 1e30)]),
        ("1 2 1e20 1e20 1e20/3 5 7 8 9", "", 0.0, &[4e-20, 4.0], 0.8, &[FarValue(0, 1e20)]),
        // The target is the difference of the features plus a constant, so the far values cancel.
        ("1 2 4 1e30/3 1 2 1e30/1 4 5 3", "", 0.0, &[1.0, -1.0, 3.0], 0.0, &both_far(1e30)),
        ("1 2 4 1e300/3 1 2 1e300/-2 1 2 0", "", 0.0, &[1.0, -1.0, 0.0], 0.0, &both_far(1e300)),
        // A row of weight zero may hold anything, and the sum of the weights may overflow.
        ("1 2 3 4/5 8 11 NaN", "3 1 2 0", 0.0, &[3.0, 2.0], 0.0, &[]),
        ("1 2 3/5 8 11", "1e308 1e308 1e308", 0.0, &[3.0, 2.0], 0.0, &[]),
        // The residuals are 0.2, 1.2 and 0.2 in size.
        ("1 2 3/5 9 11", "3 -1 3", 0.0, &[3.0, 1.8], -0.24, &[]),
    ];
    for &(columns, weights, l2, parameters, risk, warnings) in cases {
        let fit = Case::written(Ridge, columns, weights, l2).fit().unwrap();
        // The data's decimals, the fit and the expected value are each rounded.
        assert_parameters(&fit, parameters, 2.0 * f64::EPSILON);
        assert_risk(&fit, risk);
        assert_eq!(fit.warnings, warnings, "{columns}");
    }
}

#[test]
fn nearly_collinear_columns_are_solved_and_their_condition_is_told() {
    // The target is 2^20 times the difference of the features.
    let gap = 1.0 / f64::from(1 << 20);
    let columns = format!("1 2 3 4/1 {} 3 4/0 1 0 0", 2.0 + gap);
    let fit = Case::written(Ridge, &columns, "", 0.0).fit().unwrap();
    assert_parameters(&fit, &[-1.0 / gap, 1.0 / gap, 0.0], 0.0);
    // For a correlation `r` the condition is about `4 / (1 - r^2)`. Here `1 - r^2` is `0.14 gap^2`.
    let [IllConditioned(condition)] = fit.warnings[..] else { panic!("{fit:?}") };
    assert!((condition * 0.14 * gap * gap / 4.0 - 1.0).abs() < gap, "{condition}");
    assert!(fit.warnings[0].describe(&[]).to_string().contains("badly conditioned (3e13)"));
}

#[test]
fn weights_that_cancel_can_make_a_column_collinear_with_the_intercept() {
    // The last two rows cancel, so any line through (1, 5) is a minimum.
    let fit = Case::written(Ridge, "1 3 3/5 9 9", "3 1 -1", 0.0).fit().unwrap();
    assert!((fit.coefficients[0] + fit.intercept - 5.0).abs() <= 8.0 * f64::EPSILON, "{fit:?}");
    assert_eq!((fit.converged, &fit.warnings[..]), (true, &[Collinear(vec![0])][..]));
    assert!(
        fit.warnings[0]
            .describe(&[])
            .to_string()
            .starts_with("column 1 is collinear with the intercept")
    );
}

#[test]
fn negative_weights_that_leave_the_loss_convex_do_not_slow_newton_s_method() {
    // Each row comes twice, and its weights add up to 1 or 3. So the odds are 1 to 3 at -1, and 3 to 1 at 1.
    let columns = "-1 -1 -1 -1 1 1 1 1/0 0 1 1 0 0 1 1";
    let fit = |weights| Case::written(Logistic, columns, weights, 0.0).fit().unwrap();
    let (signed, plain) = (fit("9 -6 9 -8 9 -8 9 -6"), fit("2 1 0.5 0.5 0.5 0.5 2 1"));
    assert!(signed.converged && (signed.coefficients[0] - 3_f64.ln()).abs() < 1e-10, "{signed:?}");
    assert!(signed.oracle_calls <= 2 * plain.oracle_calls, "{signed:?} against {plain:?}");
}

#[test]
fn a_bad_problem_is_refused_with_its_cause() {
    for (link, columns, weights, l2, error) in [
        (Ridge, "1 2 3/5 9 NaN", "", 0.0, FitError::NotFinite(1)),
        (Ridge, "1 2 3/5 9 11", "1 inf 1", 0.0, FitError::WeightNotFinite(1)),
        (Ridge, "1 2 3/5 9 11", "", f64::INFINITY, FitError::Penalty),
        (Logistic, "1 2 3/0 0 0", "", 0.0, FitError::Labels),
        (Logistic, "1 2 3/0 1 2", "", 0.0, FitError::Labels),
        (Logistic, "1 2 3/1 1 1", "0 1 1", 0.0, FitError::Labels),
        (Logistic, "1 2 3/0 1 1", "5 1 -1", 0.0, FitError::ClassWeight),
    ] {
        assert_eq!(Case::written(link, columns, weights, l2).fit(), Err(error), "{columns}");
    }
    // The messages count from 1.
    assert_eq!(FitError::NotFinite(1).to_string(), "column 2 is not finite");
    assert_eq!(FitError::WeightNotFinite(1).to_string(), "the weight of row 2 is not finite");
}

#[test]
fn two_groups_get_their_log_odds_in_any_units() {
    // One in four of the first group is positive, and two in three of the second.
    for (low, high) in [(0.0, 1.0), (-3.0, 4.0), (1.7e9, 1.7e9 + 4.0), (0.0, 3e-200), (0.0, 3e200)]
    {
        let columns = format!("{low} {low} {low} {low} {high} {high} {high}/0 0 0 1 0 1 1");
        let fit = Case::written(Logistic, &columns, "", 0.0).fit().unwrap();
        let slope = 6_f64.ln() / (high - low);
        assert!(fit.converged && (fit.coefficients[0] / slope - 1.0).abs() < 1e-9, "{fit:?}");
        assert!((fit.intercept / (-3_f64.ln() - slope * low) - 1.0).abs() < 1e-9, "{fit:?}");
        assert!((fit.risk - 64_f64.ln() / 7.0).abs() < 1e-14, "{fit:?}");
    }
}

#[test]
fn trouble_added_to_the_two_groups_leaves_their_log_odds() {
    let (slope, intercept, loss) = (6_f64.ln(), -3_f64.ln(), 64_f64.ln());
    #[rustfmt::skip]
    let cases: &[Worked<'_>] = &[
        ("0 0 1 1/0 1 0 1", "3 1 1 2", 0.0, &[slope, intercept], loss / 7.0, &[]),
        ("0 0 1 1 1/0 1 0 1 1", "3 1 1 3 -1", 0.0, &[slope, intercept], loss / 7.0, &[LocalMinimum]),
        // The slightest penalty shares the slope out in proportion to the columns.
        ("0 0 1 1/0 0 3 3/0 1 0 1", "3 1 1 2", 1e-30,
            &[0.1 * slope, 0.3 * slope, intercept], loss / 7.0, &[]),
        // A far row on the side of its label has no loss.
        ("0 0 1 1 1e30/0 1 0 1 1", "3 1 1 2 1", 0.0,
            &[slope, intercept], loss / 8.0, &[FarValue(0, 1e30)]),
        ("0 0 1 1 -1e300/0 1 0 1 0", "3 1 1 2 1", 0.0,
            &[slope, intercept], loss / 8.0, &[FarValue(0, -1e300)]),
    ];
    for &(columns, weights, l2, parameters, risk, warnings) in cases {
        let fit = Case::written(Logistic, columns, weights, l2).fit().unwrap();
        assert_parameters(&fit, parameters, 1e-9);
        assert_risk(&fit, risk);
        assert_eq!(fit.warnings, warnings, "{columns}");
        // Without extrapolation, the margin of 1e300 would take 690 Newton steps.
        assert!(fit.oracle_calls <= 100 * 5, "{fit:?}");
    }
}

#[test]
fn a_far_row_on_the_wrong_side_holds_the_slope_near_zero() {
    // The ordinary rows are left with a loss of ln 2 each, and their derivatives in the slope sum
    // to -1. That of the far row, `1e30 exp(1e30 slope)`, must balance them.
    let fit = Case::written(Logistic, "1 2 3 4 1e30/0 1 0 1 0", "", 0.0).fit().unwrap();
    assert!(fit.converged && fit.intercept.abs() < 1e-9, "{fit:?}");
    assert!((fit.coefficients[0] * 1e30 / 1e-30_f64.ln() - 1.0).abs() < 1e-9, "{fit:?}");
    assert_risk(&fit, 0.8 * LN_2);
}

#[test]
fn the_risk_of_separable_classes_is_the_infimum() {
    // Only the rows on the boundary keep a loss: none, two tied rows, or the two groups.
    for (columns, weights, infimum) in [
        ("1 2 3 4/0 0 1 1", "", 0.0),
        ("1 2 2 4/0 0 1 1", "", 2.0 * LN_2 / 4.0),
        ("0 0 1 1 0/0 0 0 0 1/0 1 0 1 1", "3 1 1 2 1", 64_f64.ln() / 8.0),
    ] {
        let fit = Case::written(Logistic, columns, weights, 0.0).fit().unwrap();
        assert_eq!((fit.converged, &fit.warnings[..]), (false, &[Separable][..]));
        assert!((fit.risk - infimum).abs() <= 1e-14, "{fit:?}");
    }
}

#[test]
fn the_slightest_overlap_or_penalty_gives_a_minimum() {
    let overlapping = Case::written(Logistic, "1 2.000000001 2 4/0 0 1 1", "", 0.0).fit().unwrap();
    assert!(overlapping.converged && overlapping.warnings.is_empty(), "{overlapping:?}");
    // The two inner rows have a margin of half the slope, and their pull balances the penalty's.
    let fit = Case::written(Logistic, "1 2 3 4/0 0 1 1", "", 1e-20).fit().unwrap();
    let slope = fit.coefficients[0];
    let balance = -2.0 * (4.0 * 1e-20 * slope).ln();
    assert_parameters(&fit, &[balance, -2.5 * balance], 1e-9);
}
