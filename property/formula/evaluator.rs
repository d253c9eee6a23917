//! The evaluators in `f64` against each other's bits, and against the built-in loss.

use crate::fast::simd::InstructionSet;
use crate::formula::Formula;
use crate::loss::FormulaLoss;
use crate::points::Batch;
use crate::property::tolerances::linear_loss;
use crate::{Counter, Descent, LinearLoss, Link, Optimiser, Oracle, Points, Schedule};

/// The gradient and then the loss, which must have the same bits however and wherever they are asked for.
pub(super) fn outputs(loss: &mut FormulaLoss, batch: Batch<'_>, theta: &[f64]) -> Vec<f64> {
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
