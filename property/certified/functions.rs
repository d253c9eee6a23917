//! `check`'s enclosures hold the exact errors and the known constants, and are as narrow as promised.

use super::sampling::{Function, finding, request};
use crate::bounds::check::{BUDGET, Cells, Check, is_tight};
use crate::exact::algorithm::from_float;
use crate::exact::{Number, decimal, ratio};
use crate::formula::{Enclosure, Formula};
use crate::property::support::Exact;

const RUNGE: &str = "1/(1 + 25*(2*x - 1)^2)";

fn error(text: &str, degree: usize, cells: usize) -> Enclosure {
    finding(text, degree, cells).grid.unwrap().error
}

fn runge(point: &[Exact]) -> Exact {
    let squares = point.iter().map(|x| (Exact::int(2) * x - &Exact::int(1)).power(2));
    Exact::int(1) / &(Exact::total(squares) * &Exact::int(25) + &Exact::int(1))
}

/// With those for MPFR these take every path: values, a patch's Taylor series, blocks, and a last patch that overlaps.
#[test]
fn the_exact_error_lies_between_ends_that_are_close() {
    let is_enclosed = |text, degree, cells, at: fn(&[Exact]) -> Exact| {
        Function { number: from_float, at: Box::new(at) }
            .assert_error_is_enclosed(text, degree, cells);
    };
    for (degree, cells) in [(4, 4), (3, 10), (2, 100_001), (12, 25)] {
        is_enclosed(RUNGE, degree, cells, runge);
    }
    is_enclosed("1/(1 + 25*((2*x1 - 1)^2 + (2*x2 - 1)^2))", 2, 5, runge);
    is_enclosed("x1^3 - x2^3 + x1*x2", 2, 3, |x| {
        x[0].power(3) - &x[1].power(3) + &(x[0].clone() * &x[1])
    });
    is_enclosed("x1^2 - 3*x2^2", 1, 1000, |x| x[0].power(2) - &(x[1].power(2) * &Exact::int(3)));
    is_enclosed("x1^4*x2 + 1e18*x2", 3, 4, |x| (x[0].power(4) + &Exact::int(10).power(18)) * &x[1]);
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
