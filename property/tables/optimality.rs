//! Whether a logistic model is the optimum, by Newton's method in MPFR.

use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;
use rug::Float;

use super::least_squares::{inner, inverse};
use crate::exact::Number;
use crate::exact::algorithm::from_float;
use crate::property::support::size;
use crate::{Fit, FitWarning, Points};

/// Checks that a model is the optimum, by one Newton step from it at 256 bits.
///
/// Along a step that moves no margin by more than `d`, no row's curvature changes by more than the factor
/// `exp(d)`. So where `d` is small the optimum exists, and is that near. A fit promises 1e-7.
pub(super) fn is_optimal(model: &Fit, data: &Points, l2: f64) -> TestCaseResult {
    is_weighted_optimum(model, data, &vec![1.0; data.rows()], l2)
}

/// Like [`is_optimal`], for rows with these weights.
pub(super) fn is_weighted_optimum(
    model: &Fit,
    data: &Points,
    weights: &[f64],
    l2: f64,
) -> TestCaseResult {
    prop_assert!(model.converged && !model.warnings.contains(&FitWarning::Separable), "{model:?}");
    let features = data.dimension() - 1;
    let theta: Vec<Float> =
        model.coefficients.iter().chain([&model.intercept]).map(|&beta| from_float(beta)).collect();
    let signed_row = |row: usize| -> Vec<Float> {
        let (mut x, sign) = (data.row(row), 2.0 * data.column(features)[row] - 1.0);
        x[features] = 1.0;
        x.iter().map(|x| from_float(sign * x)).collect()
    };
    let rows: Vec<_> = (0..data.rows()).map(signed_row).collect();
    let mut pull = vec![Float::int(0); features + 1];
    let mut hessian = vec![pull.clone(); features + 1];
    for (x, &weight) in rows.iter().zip(weights) {
        let wrong = (inner(x, &theta).exp() + 1_u32).recip();
        let curvature = wrong.clone() * (Float::int(1) - &wrong) * weight;
        for (j, line) in hessian.iter_mut().enumerate() {
            pull[j] += wrong.clone() * &x[j] * weight;
            line.iter_mut()
                .zip(x)
                .for_each(|(entry, x_k)| *entry += curvature.clone() * &x[j] * x_k);
        }
    }
    let penalty = Float::total(weights.iter().map(|&weight| from_float(weight))) * l2;
    for j in 0..features {
        pull[j] -= theta[j].clone() * &penalty;
        hessian[j][j] += &penalty;
    }
    let step: Vec<Float> = inverse(hessian).iter().map(|line| inner(line, &pull)).collect();
    for x in &rows {
        let share = size(&(inner(x, &step) / inner(x, &theta).abs().larger(Float::int(1))));
        prop_assert!(share <= 1e-7, "a margin moves by {share:e} from {model:?}");
    }
    Ok(())
}
