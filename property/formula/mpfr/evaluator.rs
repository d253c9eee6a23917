//! The evaluators in `f64` against MPFR.

use proptest::prelude::*;
use rug::Float;

use super::elementary::FUNCTIONS;
use super::meaning::{holds, is_tame, precise};
use crate::Points;
use crate::fast::rounding::{UNDERFLOW, gamma};
use crate::formula::{Enclosure, Formula, ForwardMode};
use crate::loss::FormulaLoss;
use crate::property::formula::evaluator::outputs;
use crate::property::formula::intervals::floats;
use crate::property::formula::trees::{NAMES, trees};
use crate::property::support::check;
use crate::property::tolerances::FORMULA_ROUNDINGS;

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
    let mut plain = ForwardMode::new(&formula, 2);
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
