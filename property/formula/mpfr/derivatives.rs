//! Taylor coefficients, Hessians and eigenvalues over a box hold the derivatives at its points.

use proptest::prelude::*;
use rug::Float;

use super::elementary::FUNCTIONS;
use super::meaning::{holds, is_tame, precise};
use crate::formula::{Enclosure, Formula, Monomials, REFERENCE_BITS};
use crate::property::formula::trees::{NAMES, trees};
use crate::property::support::check;
use crate::property::tolerances::DIFFERENCE_SLACK;

const INPUTS: usize = NAMES.len();
const COLUMNS: usize = 3;

/// A box, some of whose sides are points, and a point in it.
fn boxes() -> impl Strategy<Value = (Vec<Enclosure>, Vec<f64>)> {
    let reach = || prop_oneof![Just(0.0), 0.0..1e-3, 0.0..0.5];
    let side = (-1.5..1.5, reach(), reach())
        .prop_map(|(x, below, above)| (Enclosure::new(x - below, x + above), x));
    prop::collection::vec(side, INPUTS).prop_map(|sides| sides.into_iter().unzip())
}

#[test]
fn the_parsed_form_means_what_was_written() {
    check(400, (trees(INPUTS), boxes()), |(tree, (_, point))| {
        let formula = tree.formula(INPUTS);
        prop_assume!(is_tame(&formula.value(COLUMNS), &point));
        let point: Vec<Float> = point.into_iter().map(precise).collect();
        let outputs = formula.gradient_and_value(COLUMNS).reference(&point);
        for (output, inputs) in outputs.into_iter().zip([&[3][..], &[4], &[]]) {
            prop_assert!(
                (output - tree.derivative(&point, inputs)).abs() < DIFFERENCE_SLACK,
                "along {inputs:?}"
            );
        }
        Ok(())
    });
}

#[test]
fn series_hold_the_derivatives_of_the_loss_and_of_its_gradient() {
    let monomials = Monomials::new(COLUMNS, 5).unwrap();
    let derivative = prop::collection::vec(0..COLUMNS, 0..=5);
    check(
        400,
        (trees(INPUTS), boxes(), derivative, 0..3_usize),
        |(tree, (region, point), mut inputs, output)| {
            let formula = tree.formula(INPUTS);
            prop_assume!(is_tame(&formula.value(COLUMNS), &point));
            let number = inputs.iter().fold(0, |number, input| monomials.times(number, *input));
            inputs.extend((output < 2).then_some(COLUMNS + output));
            let exact =
                tree.derivative(&Vec::from_iter(point.iter().copied().map(precise)), &inputs);
            let program = formula.gradient_and_value(COLUMNS);
            let enclose = |region: &[Enclosure]| {
                let series = program.expand(region, &[0, 1, 2], &monomials, &mut 0);
                series[output].coefficient(number) * monomials.factorial(number)
            };
            let at_point = enclose(&Vec::from_iter(point.into_iter().map(Enclosure::point)));
            prop_assert!(at_point.is_finite());
            holds(at_point, &exact, DIFFERENCE_SLACK)?;
            holds(enclose(&region), &exact, DIFFERENCE_SLACK)
        },
    );
}

#[test]
fn series_that_are_narrowed_about_a_centre_hold_the_derivatives_too() {
    let (monomials, axes) = (Monomials::new(INPUTS, 4).unwrap(), Vec::from_iter(0..INPUTS));
    check(
        400,
        (trees(INPUTS), boxes(), prop::collection::vec(0..INPUTS, 0..4)),
        |(tree, (region, point), inputs)| {
            let program = tree.formula(INPUTS).value(COLUMNS);
            prop_assume!(is_tame(&program, &point));
            let number = inputs.iter().fold(0, |number, input| monomials.times(number, *input));
            let centre = Vec::from_iter(region.iter().map(|side| side.centre()));
            let [_, series] = program.expand_about(&centre, &region, &axes, &monomials, &mut 0);
            let exact = tree.derivative(&Vec::from_iter(point.into_iter().map(precise)), &inputs);
            holds(
                series.coefficient(number) * monomials.factorial(number),
                &exact,
                DIFFERENCE_SLACK,
            )
        },
    );
}

#[test]
fn the_hessian_is_enclosed() {
    check(200, (trees(INPUTS), boxes()), |(tree, (region, point))| {
        let formula = tree.formula(INPUTS);
        prop_assume!(is_tame(&formula.value(COLUMNS), &point));
        let point: Vec<Float> = point.into_iter().map(precise).collect();
        let entries = formula.hessian(COLUMNS).enclose(&region, &mut 0);
        for (entry, inputs) in entries.into_iter().zip([[3, 3], [3, 4], [4, 3], [4, 4]]) {
            holds(entry, &tree.derivative(&point, &inputs), DIFFERENCE_SLACK)?;
        }
        Ok(())
    });
}

/// The sigmoid's bound by its poles matters only on wide intervals, and each function's at high orders.
#[test]
fn each_function_s_coefficients_hold_up_to_order_sixteen() {
    const STEP_BITS: u32 = 50;
    let monomials = Monomials::new(1, 16).unwrap();
    check(
        200,
        (0..FUNCTIONS.len(), 0.1..6.0, 0.0..1.0, 0.0..9.0, 1..=16_u32),
        |(which, x, below, above, order)| {
            let (name, _, exact) = FUNCTIONS[which];
            let (x, below) = if ["log", "sqrt"].contains(&name) {
                (x, x * below)
            } else {
                (x - 3.0, 9.0 * below)
            };
            let term = |k: u32| {
                let node =
                    precise(x) + (precise(f64::from(order) / 2.0 - f64::from(k)) >> STEP_BITS);
                exact(node)
                    * rug::Integer::from(order).binomial(k)
                    * if k.is_multiple_of(2) { 1 } else { -1 }
            };
            let difference =
                (0..=order).fold(precise(0.0), |sum, k| sum + term(k)) << (STEP_BITS * order);
            let coefficient = difference / Float::with_val(REFERENCE_BITS, Float::factorial(order));
            let program = format!("{name}(x)").parse::<Formula>().unwrap().value(1);
            for side in [Enclosure::point(x), Enclosure::new(x - below, x + above)] {
                let series = &program.expand(&[side], &[0], &monomials, &mut 0)[0];
                // The quotient is off by 2^-100 times a derivative two orders up.
                holds(
                    series.coefficient(order as usize),
                    &coefficient,
                    1e-24 * coefficient.to_f64().abs() + 1e-28,
                )?;
            }
            Ok(())
        },
    );
}

#[test]
fn both_eigenvalues_lie_between_the_bounds() {
    let side = (-1.0..1.0, 0.0..0.05, 0.0..0.05);
    check(100, (trees(NAMES.len()), prop::collection::vec(side, NAMES.len())), |(tree, sides)| {
        let (formula, point) =
            (tree.formula(NAMES.len()), Vec::from_iter(sides.iter().map(|side| side.0)));
        prop_assume!(is_tame(&formula.value(3), &point));
        let region = Vec::from_iter(
            sides.iter().map(|(x, below, above)| Enclosure::new(x - below, x + above)),
        );
        let (data, theta) = region.split_at(3);
        let bounds = Enclosure::new(
            formula.least_curvature(data, theta),
            formula.greatest_curvature(data, theta),
        );
        let point: Vec<Float> = point.into_iter().map(precise).collect();
        let [a, b, c] = [[3, 3], [3, 4], [4, 4]].map(|inputs| tree.derivative(&point, &inputs));
        let (mean, spread) = ((a.clone() + &c) / 2_u8, ((a - c) / 2_u8).hypot(&b));
        holds(bounds, &(mean.clone() - &spread), DIFFERENCE_SLACK)?;
        holds(bounds, &(mean + spread), DIFFERENCE_SLACK)
    });
}
