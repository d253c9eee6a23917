//! `check`'s enclosures hold what MPFR finds, on formulas with elementary functions in them.

use proptest::prelude::*;
use rug::Float;

use crate::bounds::check::{Cells, Check};
use crate::formula::{Enclosure, Formula};
use crate::property::certified::sampling::{Function, request};
use crate::property::formula::mpfr::meaning::{holds, precise};
use crate::property::formula::trees::trees;
use crate::property::support::check;
use crate::property::tolerances::{DIFFERENCE_SLACK, TAME};

fn in_mpfr(formula: &Formula, columns: usize) -> Function<Float> {
    let program = formula.value(columns);
    Function { number: precise, at: Box::new(move |x| program.reference(x).swap_remove(0)) }
}

#[test]
fn the_error_that_mpfr_finds_lies_between_ends_that_are_close() {
    for (text, degree, cells) in [
        ("exp(5*x)", 3, 4),
        ("exp(x)", 4, 1_000_003),
        ("exp(x)", 12, 48),
        ("1e15 + sin(3*x)", 2, 5),
        ("tanh(1e4*(x - 0.3))", 2, 7),
        ("sqrt(x + 1e-3)", 1, 50),
    ] {
        in_mpfr(&text.parse().unwrap(), 1).assert_error_is_enclosed(text, degree, cells);
    }
}

#[test]
fn no_point_has_a_larger_error_or_derivative_than_the_upper_ends() {
    let points = prop::collection::vec([0.0..=1.0, 0.0..=1.0], 4);
    let cells = prop_oneof![0..6_usize, 0..3000_usize];
    check(
        60,
        (trees(2), 1..4_usize, cells, points, 1..300_u64),
        |(tree, degree, more, points, budget)| {
            let (formula, cells) = (tree.formula(2), degree + more);
            let request = Check {
                formula,
                degree,
                cells: Cells::Given(cells),
                smoothness: None,
                budget: budget.pow(3),
            };
            let found = request.run().ok().filter(|found| found.holder.lower < TAME);
            prop_assume!(found.is_some());
            let found = found.unwrap();
            prop_assert_eq!(found.failure(), None);
            let grid = found.grid.unwrap();
            let worst = grid.worst_near.map(|point| [point[0], point[1]]);
            for (index, point) in points.into_iter().chain(worst).enumerate() {
                holds(
                    Enclosure::within(grid.error.upper),
                    &in_mpfr(&request.formula, 2).error(degree, cells, &point),
                    DIFFERENCE_SLACK,
                )?;
                let inputs = Vec::from_iter((0..=degree).map(|k| usize::from(k < index)));
                holds(
                    Enclosure::within(found.holder.upper),
                    &tree.derivative(&point.map(precise), &inputs),
                    DIFFERENCE_SLACK,
                )?;
            }
            Ok(())
        },
    );
}

#[test]
fn the_picture_shows_the_error_where_it_is() {
    let text = "x1^3*exp(x2)";
    let request = request(text, 2, Cells::Given(5));
    let grid = request.run().unwrap().grid.unwrap();
    let picture = request.picture(&grid).unwrap();
    for (across, up) in [(3, 90), (50, 7), (95, 60)] {
        let point = [across, up].map(|step| (step as f64 + 0.5) / picture.side as f64);
        // A thousandth of the largest error is well below one shade.
        let drawn = Enclosure::point(picture.values[across * picture.side + up]);
        holds(drawn, &in_mpfr(&request.formula, 2).error(2, 5, &point), grid.error.upper / 1000.0)
            .unwrap();
    }
    assert_eq!(Check { budget: 1, ..request }.picture(&grid).unwrap().side, picture.side / 4);
}

#[test]
fn no_parameters_in_the_ball_give_a_larger_derivative_of_the_gradient() {
    let (data, theta) = (|| 0.0..=1.0, || -1.0..=1.0);
    let points = prop::collection::vec(
        ([data(), data(), data()], [theta(), theta()], [0..3_usize, 0..3, 3..5]),
        8,
    );
    check(100, (trees(5), points, 1..150_u64), |(tree, points, budget)| {
        let holder =
            tree.formula(5).gradient_holder(3, &[Enclosure::within(1.0); 2], 2, budget.pow(3));
        prop_assume!(holder.as_ref().is_ok_and(|holder| holder.lower < TAME));
        let holder = holder.unwrap();
        for (data, theta, inputs) in points {
            let point = Vec::from_iter(data.into_iter().chain(theta).map(precise));
            holds(
                Enclosure::within(holder.upper),
                &tree.derivative(&point, &inputs),
                DIFFERENCE_SLACK,
            )?;
        }
        Ok(())
    });
}
