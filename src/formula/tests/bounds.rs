//! Enclosures of a whole formula over a box, against values worked out by hand.

use std::f64::consts::PI;

use super::parsed;
use crate::formula::analysis::peak::Derivatives;
use crate::formula::analysis::relaxed::Relaxed;
use crate::formula::analysis::search::{Goal, Search, centre, halves, is_close, supremum};
use crate::formula::{Enclosure, Monomials};

/// The ranges of `x`, `y` and `t`.
const BOX: [Enclosure; 3] =
    [Enclosure::new(0.25, 1.5), Enclosure::new(-0.5, 0.25), Enclosure::new(-0.75, 2.0)];

/// Whether an enclosure holds a value that was worked out in a few roundings.
fn holds(enclosure: Enclosure, value: f64) -> bool {
    let rounding = 4.0 * f64::EPSILON * value.abs();
    enclosure.lower <= value + rounding && value - rounding <= enclosure.upper
}

/// Formulas, each with the largest size on [`BOX`] of a second derivative in `x` and `y`.
fn second_derivatives() -> [(&'static str, f64); 5] {
    [
        // 6 t^2 (t x - y), at a corner.
        ("(t*x - y)^3", 24.0 * 3.5),
        // The mixed derivative, -t exp(-t x), at t = -0.75 and x = 1.5.
        ("exp(-t*x)*y", 0.75 * 1.125_f64.exp()),
        ("sin(5*x + t)*cos(7*y)", 49.0),
        // Along the whole line x - y = 0.7.
        ("1/(1 + 9*(x - y - 0.7)^2) + t", 18.0),
        // The second derivative of tanh peaks at 4 / sqrt(27), and 3 t at 6.
        ("tanh(-(3*(x - t*y)))", 36.0 * 4.0 / 27_f64.sqrt()),
    ]
}

#[test]
fn a_search_stops_exactly_where_its_goal_is_met() {
    // 800 is reached, and the budget is 16,000. Keeping the part takes 60.
    for (goal, work, bound, goes_on) in [
        (Goal::Value, 0, 800.75, false),
        (Goal::Value, 0, 800.875, true),
        (Goal::Value, 939, 840.0, true),
        (Goal::Value, 940, 840.0, false),
        (Goal::Value, 940, 841.0, true),
        (Goal::Value, 15_939, 900.0, true),
        (Goal::Value, 15_940, 900.0, false),
        (Goal::ValueAbove(900.0), 0, 900.0, false),
        (Goal::ValueAbove(900.0), 0, 901.0, true),
        (Goal::ValueAbove(0.0), 0, 800.5, false),
        (Goal::Side(900.0), 0, 900.0, false),
        (Goal::Side(800.0), 0, 800.5, true),
        (Goal::Side(799.0), 0, 900.0, false),
    ] {
        let mut search = Search::new(goal, 16_000);
        assert!(search.reach(800.0) && !search.reach(800.0));
        search.work = work;
        search.offer(bound, ());
        assert_eq!(search.next().is_some(), goes_on, "{goal:?} {work} {bound}");
    }
    assert!(is_close(Enclosure::new(-800.0, -760.0)) && !is_close(Enclosure::ENTIRE));
}

#[test]
fn the_highest_part_goes_first_and_of_equal_ones_the_newest() {
    let mut search = Search::new(Goal::Value, 1_000_000);
    search.reach(3.0);
    for (part, bound) in [7.0, 9.0, 7.0, 3.0, 7.0, 7.0, 5.0].into_iter().enumerate() {
        search.offer(bound, part);
    }
    search.settle(5.0);
    let parts: Vec<usize> = std::iter::from_fn(|| Some(search.next()?.1)).collect();
    assert_eq!((parts, search.supremum()), (vec![1, 5, 4, 2, 0], Enclosure::new(3.0, 5.0)));
    let region = [Enclosure::new(3.0, 5.0), Enclosure::ONE, Enclosure::UNIT];
    let [low, high] = halves(&region, [5.0, 9.0, 3.0].into_iter().enumerate()).unwrap();
    assert_eq!([low[0], high[0]], [Enclosure::new(3.0, 4.0), Enclosure::new(4.0, 5.0)]);
}

#[test]
fn the_mean_value_theorem_narrows_a_series_whose_terms_cancel() {
    let (program, monomials) = (parsed("x - x^2").value(1), Monomials::new(1, 2).unwrap());
    let region = [Enclosure::new(0.5 - 1.0 / 16.0, 0.5 + 1.0 / 16.0)];
    // Term by term, the widths of x and x^2 add up.
    assert_eq!(program.expand(&region, &[0], &monomials, &mut 0)[0].value().width(), 0.25);
    // The slope is at most 1/8, so the value is within 1/128 of 1/4.
    let [at_centre, narrowed] =
        program.expand_about(&centre(&region), &region, &[0], &monomials, &mut 0);
    assert_eq!(at_centre.value(), Enclosure::point(0.25));
    assert!((narrowed.value().width() - 1.0 / 64.0).abs() <= 4.0 * f64::EPSILON, "{narrowed:?}");
}

#[test]
fn the_largest_derivative_is_enclosed_under_any_budget_and_closely_under_a_large_one() {
    for (text, exact) in second_derivatives() {
        let programs = [parsed(text).value(2)];
        let derivatives = Derivatives::new(&programs, &BOX, 2, &[1.0, -1.0]).unwrap();
        let found = [0, 30_000, 30_000_000].map(|it| derivatives.peak(Goal::Value, it).height);
        assert!(found.iter().all(|it| holds(*it, exact)), "{text}: {found:?} for {exact}");
        assert!(is_close(found[2]), "{text}: {found:?}");
    }
}

#[test]
fn a_monotone_function_is_followed_straight_to_its_corner() {
    let programs = [parsed("pi*t - 3*x + y").value(2)];
    for (sign, corner, exact) in
        [(1.0, [0.25, 0.25, 2.0], 2.0 * PI - 0.5), (-1.0, [1.5, -0.5, -0.75], 0.75 * PI + 5.0)]
    {
        let peak = Derivatives::new(&programs, &BOX, 0, &[sign]).unwrap().peak(Goal::Value, 2000);
        assert_eq!(peak.point, Enclosure::points(&corner));
        assert!(holds(peak.height, exact) && is_close(peak.height), "{:?}", peak.height);
    }
}

#[test]
fn a_search_ends_on_an_infinite_side_and_at_an_overflow() {
    let peak = |text, region: &[Enclosure]| {
        let programs = [parsed(text).value(1)];
        Derivatives::new(&programs, region, 0, &[1.0]).unwrap().peak(Goal::Value, 1_000_000)
    };
    let unbounded = peak("y - tanh(t)", &[Enclosure::UNIT, Enclosure::ENTIRE]);
    assert!(unbounded.height.upper == 2.0 && !unbounded.overflows, "{:?}", unbounded.height);
    let huge = peak("exp(900*y*t)", &[Enclosure::UNIT; 2]);
    assert!(huge.overflows && huge.height.upper == f64::INFINITY);
    assert!(900.0 * huge.point[0].lower * huge.point[1].lower > 709.0, "{:?}", huge.point);
}

#[test]
fn a_climb_stays_below_the_largest_derivative_and_the_relaxed_bound_above_it() {
    for (text, exact) in second_derivatives() {
        let program = parsed(text).value(2);
        let relaxed = Relaxed::new(&program, &BOX, 2).unwrap();
        for budget in [0, 15_000, 200_000] {
            let reached = relaxed.climb(centre(&BOX), budget);
            let found = Enclosure::new(reached, relaxed.bound(reached, budget));
            assert!(holds(found, exact), "{text}, {budget}: {found:?} for {exact}");
        }
    }
}

#[test]
fn the_relaxation_is_close_for_a_function_of_one_linear_form() {
    // The second derivative in x1 is -9 sin(z), and z takes every value from 0 to 7.
    let (program, cube) = (parsed("sin(3*x1 + x2 + x3 + x4 + x5)").value(5), [Enclosure::UNIT; 5]);
    let relaxed = Relaxed::new(&program, &cube, 2).unwrap();
    let reached = relaxed.climb(centre(&cube), 1_000_000);
    let found = Enclosure::new(reached, relaxed.bound(reached, 1_000_000));
    assert!(holds(found, 9.0) && is_close(found), "{found:?}");
}

#[test]
fn a_holder_constant_is_zero_above_the_degree_and_refused_at_too_high_an_order() {
    let holder = |text, order| parsed(text).holder(4, order, 100_000);
    assert!(holds(holder("x^3*y", 4).unwrap(), 6.0));
    assert_eq!(holder("x^3*y", 5), Ok(Enclosure::ZERO));
    let error = holder("exp(x1*x2*x3*x4)", 19).unwrap_err().to_string();
    assert!(error.contains("derivatives of order 19 are too many to enclose"), "{error}");
}

#[test]
fn a_plain_supremum_halves_the_axis_with_the_largest_share_left() {
    let (program, mut parts) = (parsed("x*(1 - x) - t*t + y").value(2), Vec::new());
    let mut enclose = |part: &[Enclosure], work: &mut u64| {
        parts.push([part[0].width(), part[2].width()]);
        program.enclose(part, work)[0]
    };
    let region = [BOX[0], Enclosure::ONE, BOX[2]];
    let found = supremum(&region, &[0, 2], (Goal::Value, 1_000_000), &mut enclose);
    assert!(found.lower <= 1.25 && 1.25 <= found.upper && is_close(found), "{found:?}");
    assert_eq!([parts[1], parts[3], parts[7]], [[1.25, 2.75], [1.25, 1.375], [0.625, 1.375]]);
}

#[test]
fn curvature_bounds_are_those_of_gershgorin_s_theorem() {
    // Each t is between -0.5 and 1.
    for (text, least, greatest) in [
        ("y^2", 0.0, 0.0),
        ("3*t1 - y*t2", 0.0, 0.0),
        // A function g of one affine part u has the eigenvalues 0 and g'' |grad u|^2.
        ("(t1*x + t2 - y)^2", 0.0, 2.0 * (2.25 + 1.0)),
        ("(t1/x + 7*t2)^2", 0.0, 2.0 * (16.0 + 49.0)),
        ("x/(t1 + t2 + 3)", 0.0, 2.0 * 1.5 / 8.0 * 2.0),
        ("exp(-(t1 + t2)) + exp(t1 + t2)", 0.0, 4.0 * 2_f64.cosh()),
        // The diagonal is 6 and 0, with y beside it.
        ("t1*t2*y + 3*t1^2", -0.5, 6.5),
        // The diagonal is -14 - 2 x^2 and -20, with -2 x beside it.
        ("-(t1*x + t2)^2 - 7*t1^2 - 9*t2^2", -23.0, -14.0),
    ] {
        let formula = parsed(text);
        let (data, theta) = (&BOX[..2], vec![Enclosure::new(-0.5, 1.0); formula.parameters()]);
        let found =
            [-formula.least_curvature(data, &theta), formula.greatest_curvature(data, &theta)];
        // The search for each supremum stops within 5% of it.
        let is_near = |(found, exact): (&f64, f64)| {
            holds(Enclosure::new(found - 0.05 * found.abs(), *found), exact)
        };
        assert!(found.iter().zip([-least, greatest]).all(is_near), "{text}: {found:?}");
    }
    let undefined = parsed("log(t1)").greatest_curvature(&[], &[Enclosure::within(1.0)]);
    assert_eq!(undefined, f64::INFINITY);
}
