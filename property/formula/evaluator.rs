//! The evaluators in `f64` against MPFR, against each other's bits, and against the built-in loss.

use proptest::prelude::*;
use rug::Float;

use super::enclosures::is_tame;
use super::intervals::{FUNCTIONS, floats};
use super::trees::{NAMES, holds, precise, trees};
use crate::fast::rounding::{UNDERFLOW, gamma};
use crate::fast::simd::InstructionSet;
use crate::formula::{Enclosure, Formula, Plain, Units};
use crate::loss::FormulaLoss;
use crate::points::Batch;
use crate::property::support::check;
use crate::property::tolerances::{FORMULA_ROUNDINGS, linear_loss};
use crate::{Counter, Descent, LinearLoss, Link, Optimiser, Oracle, Points, Schedule};

/// The gradient and then the loss, which must have the same bits however and wherever they are asked for.
fn outputs(loss: &mut FormulaLoss, batch: Batch<'_>, theta: &[f64]) -> Vec<f64> {
    let mut results = Vec::new();
    for simd in InstructionSet::available() {
        loss.simd = simd;
        let (mut apart, mut together) = (vec![0.0; theta.len()], vec![0.0; theta.len()]);
        loss.add_gradient(batch, theta, &mut apart);
        apart.push(loss.loss(batch, theta));
        let value = loss.add_gradient_and_loss(batch, theta, &mut together);
        together.push(value);
        results.extend([apart, together]);
    }
    let bits = |values: &[f64]| {
        Vec::from_iter(values.iter().map(|x| if x.is_nan() { 1 } else { x.to_bits() }))
    };
    assert!(results.iter().all(|result| bits(result) == bits(&results[0])), "{results:?}");
    results.swap_remove(0)
}

#[test]
fn weighted_sums_of_a_formula_and_its_gradient_match_the_reference() {
    let numbers = |count| prop::collection::vec(-1.5..1.5, count);
    // Few distinct rows keep the reference quick, and many rows reach a second tile.
    let rows = prop_oneof![Just(1), 2..10_usize, 125..135_usize];
    let cases =
        (trees(NAMES.len()), prop::collection::vec(numbers(4), 3), rows, numbers(2), any::<bool>());
    check(400, cases, |(tree, distinct, rows, theta, uniform)| {
        let formula = tree.formula(NAMES.len());
        let column = |axis: usize| Vec::from_iter((0..rows).map(|row| distinct[row % 3][axis]));
        let (points, weights) =
            (Points::from_columns((0..3).map(column).collect()).unwrap(), column(3));
        let batch = if uniform { points.mean() } else { points.weighted(&weights) };
        let (program, mut sums) = (formula.gradient_and_value(3), vec![(precise(0.0), 0.0); 3]);
        for (first, row) in distinct.iter().enumerate().take(rows) {
            let point = [&row[..3], &theta].concat();
            prop_assume!(is_tame(&formula.value(3), &point));
            let exact = program.reference(&Vec::from_iter(point.iter().copied().map(precise)));
            let errors = program.rounding(&point, gamma(FORMULA_ROUNDINGS), UNDERFLOW);
            let weight = precise(batch.weight(first)) * (rows - first).div_ceil(3);
            for ((sum, tolerance), (exact, error)) in
                sums.iter_mut().zip(exact.into_iter().zip(errors))
            {
                *tolerance += weight.to_f64().abs()
                    * (error + gamma(rows as u64 + 2) * (exact.to_f64().abs() + error));
                *sum += exact * &weight;
            }
        }
        let computed = outputs(&mut FormulaLoss::new(&formula, 2, 0.0), batch, &theta);
        for (computed, (exact, tolerance)) in computed.into_iter().zip(sums) {
            holds(Enclosure::point(computed), &exact, tolerance)?;
        }
        Ok(())
    });
}

#[test]
fn each_function_keeps_its_relative_accuracy_over_the_whole_range() {
    let losses = FUNCTIONS
        .map(|(name, ..)| FormulaLoss::new(&format!("{name}(y)").parse().unwrap(), 0, 0.0));
    check(1500, floats(), |x| {
        let points = Points::from_columns(vec![vec![x]]).unwrap();
        for (mut loss, (name, _, exact)) in losses.clone().into_iter().zip(FUNCTIONS) {
            let (computed, exact) = (
                outputs(&mut loss, points.mean(), &[])[0],
                exact(Float::with_val(192, x)).to_f64(),
            );
            let close = (computed - exact).abs()
                <= gamma(FORMULA_ROUNDINGS) * exact.abs() + f64::MIN_POSITIVE;
            let at_the_end =
                computed.abs().min(exact.abs()) > f64::MAX * (1.0 - gamma(FORMULA_ROUNDINGS));
            let both_undefined = computed.is_nan() && exact.is_nan();
            prop_assert!(
                close || at_the_end || both_undefined,
                "{name}({x:e}) = {computed:e}, not {exact:e}"
            );
        }
        Ok(())
    });
}

/// Forward differentiation sums the same products as the reverse sweep, in another order. Small
/// whole numbers and well-conditioned functions keep that from mattering.
#[test]
fn the_plain_evaluator_has_the_right_first_and_second_derivatives() {
    let text = "exp(t1*x1) + log(t1 + t2^2) + sqrt(t1*t2 + y) - sin(t1*t2)*cos(t2) + tanh(t1 - t2) \
                + sigmoid(-t2*t1)/(t1 + pi*t2) + softplus(t1*t1 - y) + (x1 - t1*t2)^-3";
    let formula: Formula = text.parse().unwrap();
    let mut plain = Plain::new(&formula, 2);
    for point in [[3.0, 1.0, 0.5, 2.0], [-1.0, 0.25, 1.5, 0.75]] {
        let jet = plain.at(&point[..2], &point[2..]);
        let first = [jet.gradient.clone(), vec![jet.value]].concat();
        for (program, computed) in
            [(formula.gradient_and_value(2), &first), (formula.hessian(2), &jet.hessian)]
        {
            let errors = program.rounding(&point, gamma(FORMULA_ROUNDINGS), 0.0);
            for ((computed, exact), error) in
                computed.iter().zip(program.reference(&point.map(precise))).zip(errors)
            {
                holds(Enclosure::point(*computed), &exact, error).unwrap();
            }
        }
    }
}

/// Every way to write the logistic loss, in the prediction `z`.
const LOGISTIC: [&str; 5] = [
    "softplus(z) - y*z",
    "log(1 + exp(z)) - y*z",
    "log(1 + exp(-(2*y - 1)*z))",
    "-y*log(sigmoid(z)) - (1 - y)*log(1 - sigmoid(z))",
    "-y*ln(1/(1 + exp(-z))) - (1 - y)*ln(1 - exp(z)/(exp(z) + 1))",
];

pub(super) fn of_prediction(text: &str) -> Formula {
    text.replace('z', "(t1*x1 + t2*x2 + t3)").parse().unwrap()
}

fn labelled() -> Points {
    let column = |factor: u32, modulus: u32| {
        (0..300).map(move |row| f64::from(row * factor % modulus) / f64::from(modulus))
    };
    let labels = column(37, 101).zip(column(71, 97)).map(|(x, noise)| f64::from(x > noise));
    Points::from_columns(vec![
        column(37, 101).collect(),
        column(53, 89).collect(),
        labels.collect(),
    ])
    .unwrap()
}

#[test]
fn the_logistic_loss_as_a_formula_has_the_built_in_optimum() {
    let points = labelled();
    let optimum = |loss: &dyn Oracle| {
        let (mut descent, mut theta) =
            (Descent::new(points.mean(), Schedule::Constant(2.0)), [0.0; 3]);
        // Each step shrinks the distance by 0.98 at least, and 0.98^1600 is below 1e-14.
        (0..1600).for_each(|_| descent.step(&mut Counter::new(loss), &mut theta));
        [theta[0], theta[1], theta[2], loss.loss(points.mean(), &theta)]
    };
    let built_in = optimum(&LinearLoss::new(Link::Logistic, 2, 0.01));
    for text in LOGISTIC {
        let found = optimum(&FormulaLoss::new(&of_prediction(text), 2, 0.01));
        assert!(
            found.iter().zip(built_in).all(|(a, b)| (a - b).abs() < 1e-12),
            "{text}: {found:?} for {built_in:?}"
        );
    }
}

#[test]
fn the_logistic_loss_does_not_overflow_however_it_is_written() {
    let (points, theta) = (labelled(), [3000.0, -2500.0, 100.0]);
    let mut expected = vec![0.0; 3];
    let value = LinearLoss::new(Link::Logistic, 2, 0.5).add_gradient_and_loss(
        points.mean(),
        &theta,
        &mut expected,
    );
    expected.push(value);
    let tolerance = 2.0 * linear_loss(Link::Logistic, 0.5, (300, 3), 1.0, 5600.0);
    for text in LOGISTIC {
        let formula = of_prediction(text);
        formula.check_smooth_at(3, &theta).unwrap();
        let found = outputs(&mut FormulaLoss::new(&formula, 2, 0.5), points.mean(), &theta);
        assert!(
            found.iter().zip(&expected).all(|(a, b)| (a - b).abs() <= tolerance),
            "{text}: {found:?} for {expected:?}"
        );
    }
}

#[test]
fn a_formula_sees_each_column_in_its_own_units() {
    let units =
        [(10.0, 4.0), (7.0, 7.0), (-1.0, 2.0)].map(|(offset, scale)| Units { offset, scale });
    let formula = |text: &str| text.parse::<Formula>().unwrap().in_units(&units);
    assert_eq!(Plain::new(&formula("t1*x1 + y"), 3).at(&[0.5, 0.0, 0.25], &[2.0]).value, 23.5);
    formula("t1*log(x1)").check_smooth_at(3, &[0.0]).unwrap();
    let error = formula("t1*log(y + 1)").check_smooth_at(3, &[0.0]).unwrap_err().to_string();
    assert!(error.contains("is 0 at y = -1\n"), "{error}");
}
