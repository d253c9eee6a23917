//! Double-double numbers, weights and the objective in 64 bits.

use super::cases::Case;
use crate::fit::double::{Double, Real, binade, inner, largest};
use crate::fit::problem::{Estimate, is_well_posed};
use crate::fit::weights::RowWeights;
use crate::fit::{FitError, FitOptions, fit, on_rows};
use crate::loss::{Link, Order};
use crate::optim::newton::Spectrum;
use crate::points::Points;

/// 2^-60.
const SMALL: f64 = 1.0 / (1_u64 << 60) as f64;

fn double(high: f64, low: f64) -> Double {
    Double { high, low: low * SMALL }
}

#[test]
fn double_doubles_keep_their_low_parts() {
    let (a, b) = (double(3.0, 5.0), double(7.0, -11.0));
    assert_eq!([Double::sum_of(3.0, SMALL), Double::sum_of(SMALL, 3.0)], [double(3.0, 1.0); 2]);
    assert_eq!([a + b, a - b, -a], [double(10.0, -6.0), double(-4.0, 16.0), double(-3.0, -5.0)]);
    assert_eq!(
        [a * b, a * 7.0, a.shifted(4.0)],
        [double(21.0, 2.0), double(21.0, 35.0), double(12.0, 20.0)]
    );
    assert_eq!([double(21.0, 2.0) / b, inner(&[a, b], &[b, a])], [a, double(42.0, 4.0)]);
    let near_one = 1.0 + 1.0 / f64::from(1 << 30);
    assert_eq!(Double::from(near_one) * near_one, double(2.0 * near_one - 1.0, 1.0));
    assert_eq!([3.0.fused_add(5.0, 7.0), 3.0.fused_sub(5.0, 7.0), (-a).size()], [22.0, 8.0, 3.0]);
    assert_eq!([largest([]), largest([3.0, 7.0, 5.0])], [0.0, 7.0]);
    assert!(largest([3.0, f64::NAN, 5.0]).is_nan());
    let least = f64::MIN_POSITIVE;
    assert_eq!([-7.9, 8.0, 0.3, 0.0, f64::MAX].map(binade), [4.0, 8.0, 0.25, least, least.recip()]);
}

#[test]
fn weights_count_in_a_unit_and_must_outweigh_their_rounding() {
    let weights = RowWeights::new(&[3.0, -9.0, 0.0, 11.0]).unwrap();
    assert_eq!((weights.unit, weights.total.high, weights.signed), (0.125, 0.625, true));
    assert!(!RowWeights::new(&[3.0, 0.0]).unwrap().signed);
    let is_sum = |rest: f64| RowWeights::new(&[3.0, -3.0, rest * f64::EPSILON]).is_ok();
    assert_eq!([is_sum(5.9), is_sum(6.1)], [false, true]);
}

#[test]
fn the_objective_is_in_standardised_units_and_counts_its_calls() {
    // Standardised, the feature is -1/4, 0, 3/4 and the target -1/2, 1/2, 0.
    let case = Case::written(Link::Ridge, "7 7 7/3 5 11/10 14 12", "8 4 4", 192.0);
    let problem = case.problem().unwrap();
    assert_eq!(problem.constant_features().collect::<Vec<_>>(), [0]);
    // The residuals are 19/4, 9/2 and 29/4, and the penalty's curvature is 3.
    let expansion = problem.on_rows(&[3.0, 5.0], Order::Hessian);
    assert_eq!(expansion.value, 29.484_375 + 13.5);
    assert_eq!(expansion.gradient, [1.531_25 + 9.0, 10.625]);
    assert_eq!(expansion.hessian, [0.343_75 + 3.0, 0.125, 0.125, 2.0]);
    assert_eq!(problem.calls(), 3);
    let model =
        problem.in_own_units(&Estimate { theta: vec![3.0, 5.0], risk: 7.0, trusted_hessian: None });
    assert_eq!((model.coefficients, model.intercept, model.risk), (vec![0.0, 1.5], 24.5, 112.0));
}

#[test]
fn ridge_on_the_rows_takes_one_step_and_trusts_no_negative_weight() {
    for (weights, is_trusted) in [("", true), ("1 1 3 -1", false)] {
        let case = Case::written(Link::Ridge, "3 3 11 11/9 11 14 14", weights, 0.0);
        let problem = case.problem().unwrap();
        let model = problem.in_own_units(&on_rows::solve(&problem).unwrap());
        let errors = [model.coefficients[0] - 0.5, model.intercept - 8.5, model.risk - 0.5];
        assert!(errors.iter().all(|error| error.abs() < 1e-13), "{errors:?}");
        assert_eq!((model.converged, problem.calls()), (is_trusted, 4));
    }
}

#[test]
fn limits_hold_from_both_sides() {
    let is_trusted = |near: f64| is_well_posed(&Spectrum::new(&[1.0, near, near, 1.0]).unwrap());
    assert_eq!([1.0 - 3e-8, 1.0 - 1e-8, 1.0].map(is_trusted), [true, false, false]);
    let of = |features: usize| fit(&Points::zeros(features + 1, 1), FitOptions::ridge()).err();
    assert_eq!([of(512), of(513)], [None, Some(FitError::TooManyFeatures)]);
}
