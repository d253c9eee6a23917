//! `check`'s enclosures hold what MPFR finds by interpolating, and are as narrow as promised.

use proptest::prelude::*;
use rug::Float;

use crate::bounds::check::{BUDGET, Cells, Check, Finding, is_tight};
use crate::exact::{decimal, ratio};
use crate::formula::{Enclosure, Formula};
use crate::property::formula::{holds, precise, trees};
use crate::property::support::check;
use crate::property::tolerances::{DIFFERENCE_SLACK, TAME};

const RUNGE: &str = "1/(1 + 25*(2*x - 1)^2)";

fn request(text: &str, degree: usize, cells: Cells) -> Check {
    Check { formula: text.parse().unwrap(), degree, cells, smoothness: None, budget: BUDGET }
}

fn finding(text: &str, degree: usize, cells: usize) -> Finding {
    request(text, degree, Cells::Given(cells)).run().unwrap()
}

fn error(text: &str, degree: usize, cells: usize) -> Enclosure {
    finding(text, degree, cells).grid.unwrap().error
}

/// The interpolant less the function, by Lagrange's formula on the patch of `Statements.patch_corner`.
fn exact_error(formula: &Formula, degree: usize, cells: usize, point: &[f64]) -> Float {
    let program = formula.value(point.len());
    let mut terms = vec![(precise(1.0), Vec::new())];
    for x in point {
        let u = precise(*x) * cells;
        let start = (u.clone().floor().to_f64() as usize / degree * degree).min(cells - degree);
        let nodes = start..=start + degree;
        let basis = |i: usize| {
            let others = nodes.clone().filter(|k| *k != i);
            others
                .fold(precise(1.0), |product, k| product * (u.clone() - k) / (i as f64 - k as f64))
        };
        let extend = |(weight, node): &(Float, Vec<Float>), i: usize| {
            (basis(i) * weight, [node.clone(), vec![precise(i as f64) / cells]].concat())
        };
        terms = terms.iter().flat_map(|term| nodes.clone().map(|i| extend(term, i))).collect();
    }
    let value = |node: &[Float]| program.reference(node).swap_remove(0);
    let start = -value(&Vec::from_iter(point.iter().copied().map(precise)));
    terms.into_iter().fold(start, |sum, (weight, node)| sum + weight * value(&node))
}

/// The largest error on a lattice of points about `near`, two patches each way, and then about the best of those.
fn sampled_error(formula: &Formula, degree: usize, cells: usize, near: &[f64]) -> Float {
    let (mut best, mut spacing) = ((precise(0.0), near.to_vec()), 0.25 / cells as f64);
    let mut reach = 8 * degree as i32;
    for _ in 0..5 {
        for axis in (0..near.len()).chain(0..near.len() - 1) {
            let centre = best.1.clone();
            for step in -reach..=reach {
                let mut point = centre.clone();
                point[axis] = (point[axis] + f64::from(step) * spacing).clamp(0.0, 1.0);
                let size = exact_error(formula, degree, cells, &point).abs();
                if size > best.0 {
                    best = (size, point);
                }
            }
        }
        (spacing, reach) = (spacing / 3.0, 2);
    }
    best.0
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
                    &exact_error(&request.formula, degree, cells, &point),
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

/// Between them these take every path: values, a patch's Taylor series, blocks, and a last patch that overlaps.
#[test]
fn the_error_that_mpfr_finds_lies_between_ends_that_are_close() {
    for (text, degree, cells) in [
        (RUNGE, 4, 4),
        (RUNGE, 3, 10),
        (RUNGE, 2, 100_001),
        (RUNGE, 12, 25),
        ("exp(5*x)", 3, 4),
        ("exp(x)", 4, 1_000_003),
        ("exp(x)", 12, 48),
        ("1e15 + sin(3*x)", 2, 5),
        ("tanh(1e4*(x - 0.3))", 2, 7),
        ("sqrt(x + 1e-3)", 1, 50),
        ("1/(1 + 25*((2*x1 - 1)^2 + (2*x2 - 1)^2))", 2, 5),
        ("x1^3 - x2^3 + x1*x2", 2, 3),
        ("x1^2 - 3*x2^2", 1, 1000),
        ("x1^4*x2 + 1e18*x2", 3, 4),
    ] {
        let (formula, grid) = (text.parse().unwrap(), finding(text, degree, cells).grid.unwrap());
        let sampled = sampled_error(&formula, degree, cells, &grid.worst_near.unwrap());
        // The last samples are 1/324 of a cell apart, and fall short by about the square of that.
        let Enclosure { lower, upper } = grid.error;
        assert!(
            sampled <= upper && sampled >= lower * (1.0 - 1e-3),
            "{text}: {:e} for {:?}",
            sampled.to_f64(),
            grid.error
        );
        assert!(is_tight(grid.error), "{text}: {:?}", grid.error);
    }
}

#[test]
fn known_constants_lie_between_ends_that_are_close() {
    for (text, order, exact) in [
        (RUNGE, 2, 200.0),
        (RUNGE, 4, 240_000.0),
        (RUNGE, 10, 3_628_800e10),
        ("1/(1 + 25*((2*x1 - 1)^2 + (2*x2 - 1)^2))", 4, 240_000.0),
        ("sin(1000*x)", 3, 1e9),
        ("cos(3*x1 - 4*x2)", 4, 256.0),
        ("x1*x2*x3", 3, 1.0),
        ("x1^2*x2^2", 3, 4.0),
        ("log(x + 0.125)", 4, 24_576.0),
        ("sigmoid(64*(x1 + x2 - 0.7))", 3, 32_768.0),
        ("softplus(2000*x - 600)", 2, 1e6),
    ] {
        let formula: Formula = text.parse().unwrap();
        let holder = formula.holder(formula.columns(), order, BUDGET).unwrap();
        assert!(
            holder.lower <= exact && exact <= holder.upper && is_tight(holder),
            "{text}: {holder:?}"
        );
    }
}

#[test]
fn a_polynomial_of_the_degree_has_no_error_at_all() {
    for text in [
        "7",
        "0.1*x^2 - pi*x/3",
        "(x + 0.1)^3 - x^3",
        "(x1*x2 - sqrt(2))^2",
        "sin(x) + x^2 - sin(x)",
    ] {
        assert_eq!(error(text, 2, 5), Enclosure::ZERO, "{text}");
    }
    assert_eq!(finding("(x + 0.1)^3 - x^3", 2, 5).holder, Enclosure::ZERO);
    assert!(error("x^2 + 1e-30*x^3", 2, 5).lower > 0.0);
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
        holds(drawn, &exact_error(&request.formula, 2, 5, &point), grid.error.upper / 1000.0)
            .unwrap();
    }
    assert_eq!(Check { budget: 1, ..request }.picture(&grid).unwrap().side, picture.side / 4);
}

#[test]
fn a_small_budget_gives_a_wider_enclosure_and_a_warning() {
    let full = finding(RUNGE, 3, 7);
    let hasty = Check { budget: 1, ..request(RUNGE, 3, Cells::Given(7)) }.run().unwrap();
    assert_eq!((full.warnings().len(), hasty.warnings().len()), (0, 2));
    for (wide, narrow) in
        [(hasty.holder, full.holder), (hasty.grid.unwrap().error, full.grid.unwrap().error)]
    {
        assert_eq!(wide.hull(narrow), wide);
    }
}

#[test]
fn the_grid_for_a_tolerance_is_the_first_that_meets_it() {
    // On Runge's function the error rises again after several of these grids.
    let errors = Vec::from_iter((3..40).map(|cells| (cells, error(RUNGE, 3, cells))));
    assert!(errors.windows(2).any(|pair| pair[0].1.upper < pair[1].1.lower));
    for thousandths in [400, 200, 100, 50, 20, 10, 5, 2] {
        let grid =
            request(RUNGE, 3, Cells::For(ratio(thousandths, 1000))).run().unwrap().grid.unwrap();
        let tolerance = thousandths as f64 / 1000.0;
        let first = errors.iter().find(|(_, error)| error.upper <= tolerance).unwrap();
        assert_eq!((grid.cells, grid.undecided), (first.0, 0), "at {tolerance}");
        assert!(grid.error.upper <= tolerance);
    }
}

#[test]
fn a_fine_grid_is_found_to_the_cell() {
    // Linear interpolation of x^2 is off by a quarter of the step's square, and 1 / sqrt(12e-13) is 912870.9.
    let found = |tolerance| {
        request("x^2", 1, Cells::For(decimal::parse(tolerance).unwrap())).run().unwrap()
    };
    let grid = found("3e-13").grid.unwrap();
    assert_eq!((grid.cells, grid.undecided), (912_871, 0));
    assert!(found("1e-20").failure().unwrap().contains("no grid"));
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

#[test]
fn the_logistic_loss_s_constant_is_found_among_twelve_variables() {
    // The worst is along x1, at x1 = 1 and t1 = 2, where the prediction can still be anything that matters.
    let third = |z: f64| {
        let s = 1.0 / (1.0 + (-z).exp());
        s * (1.0 - s) * (8.0 * (1.0 - 6.0 * s * (1.0 - s)) + 12.0 * (1.0 - 2.0 * s))
    };
    let sampled =
        (-4000..4000).map(|step| third(f64::from(step) / 1000.0).abs()).fold(0.0, f64::max);
    let text = "softplus(z) - y*z".replace('z', "(t1*x1 + t2*x2 + t3*x3 + t4*x4 + t5*x5 + t6)");
    let holder = text
        .parse::<Formula>()
        .unwrap()
        .gradient_holder(6, &[Enclosure::within(2.0); 6], 3, BUDGET)
        .unwrap();
    // Samples 0.001 apart fall short by less than the square of that.
    assert!(
        holder.lower <= sampled + 1e-6 && sampled <= holder.upper && is_tight(holder),
        "{holder:?} for {sampled}"
    );
}
