//! Intervals, decimals and the theorems' formulas, against exact values.

use num_bigint::BigInt;
use proptest::prelude::*;

use crate::bounds::convergence::{Convex, Objective};
use crate::bounds::interval::Interval;
use crate::bounds::loss_constants::{ConvexLoss, holder_constant};
use crate::bounds::paper::{alpha, tensor_constant};
use crate::exact::decimal::{Round, format, parse, rounded, to_f64};
use crate::exact::{Number, Rational, integer, ratio};
use crate::property::support::{Exact, check};

pub(super) fn positives() -> impl Strategy<Value = Rational> {
    (1_i64..1000, 1_i64..1000, -12..12)
        .prop_map(|(top, bottom, exponent)| ratio(top, bottom) * integer(10).pow(exponent))
}

#[test]
fn intervals_enclose_powers_and_roots() {
    // The interval is narrow, and the `k`-th powers of its ends enclose the value.
    let holds = |interval: Interval, k: i32, value: &Rational| {
        let [lower, value, upper] =
            [&interval.lower.pow(k), value, &interval.upper.pow(k)].map(Exact::from_rational);
        prop_assert!(lower <= value && value <= upper, "{interval:?} misses {value:?}");
        let width = &interval.upper - &interval.lower;
        prop_assert!(width <= &interval.lower * ratio(1, 1 << 40), "{interval:?} is wide");
        Ok(())
    };
    check(30, (positives(), 1_usize..40), |(x, k)| {
        holds(Interval::from(x.clone()).pow(k), 1, &x.pow(k as i32))?;
        let tiny = &x * integer(10).pow(-300);
        [x, tiny].iter().try_for_each(|x| holds(Interval::from(x.clone()).root(k), k as i32, x))
    });
}

#[test]
fn wide_intervals_keep_their_ends_apart() {
    let wide = |lower, upper| Interval { lower: integer(lower), upper: integer(upper) };
    assert_eq!(
        [wide(1, 2) + wide(3, 5), wide(2, 3) * wide(4, 5), wide(8, 12) / wide(2, 4)],
        [wide(4, 7), wide(8, 15), wide(2, 6)]
    );
    let (root, log) = (wide(4, 9).root(2), wide(1, 3).ln());
    assert!(
        root.lower == integer(2)
            && root.upper >= integer(3)
            && log.lower == integer(0)
            && log.upper > integer(1)
    );
    assert_eq!(Interval::from(ratio(2, 3)).pow(100), ratio(2, 3).pow(100).into());
}

#[test]
fn decimals_round_outward_and_read_back() {
    check(300, (positives(), 1_usize..12), |(x, digits)| {
        let [down, up] = [Round::Down, Round::Up].map(|round| rounded(&x, digits, round));
        prop_assert!(
            down <= x && x <= up && &up - &down <= &x * integer(10).pow(1 - digits as i32)
        );
        prop_assert_eq!(
            (parse(&format(&x, digits, Round::Down)), parse(&format(&x, digits, Round::Up))),
            (Ok(down), Ok(up))
        );
        let [below, above] = [Round::Down, Round::Up].map(|round| to_f64(&x, round));
        prop_assert!(
            Rational::from_float(below) <= Some(x.clone())
                && Some(x.clone()) <= Rational::from_float(above)
                && above <= below.next_up()
        );
        prop_assert_eq!(below == above, Rational::from_float(below) == Some(x));
        Ok(())
    });
    assert_eq!([Round::Down, Round::Up].map(|round| to_f64(&ratio(3, 8), round)), [0.375; 2]);
    let shown = ["0", "0.001", "0.00099", "1/3", "999999", "1200", "12E+5"]
        .map(|text| format(&parse(text).unwrap(), 3, Round::Up));
    assert_eq!(shown, ["0", "0.001", "9.9e-4", "0.334", "1e6", "1200", "1.2e6"]);
    assert_eq!(format(&ratio(-4, 3), 2, Round::Down), "-1.4");
    assert!(parse("1e400").is_ok() && parse(&"1".repeat(400)).is_ok());
    assert!(
        [
            "",
            ".",
            "-1",
            "+1",
            "1_0",
            "1/0",
            "nan",
            "inf",
            "1e",
            "1e401",
            "1e-401",
            &"1".repeat(401)
        ]
        .iter()
        .all(|text| parse(text).is_err())
    );
}

#[test]
fn the_papers_constants_have_their_printed_values() {
    assert_eq!(
        [alpha(3, 1), alpha(3, 4), tensor_constant(3, 2)],
        [ratio(8, 3), ratio(1, 3), ratio(121, 9)]
    );
    let ridge = [1, 2, 3].map(|l| holder_constant(ConvexLoss::Ridge, 3, l, &integer(5)));
    assert_eq!(ridge, [integer(42), integer(20), integer(0)]);
    assert_eq!(
        [1, 2, 3].map(|l| holder_constant(ConvexLoss::Logistic, 3, l, &integer(0))),
        [1, 1, 0].map(integer)
    );
    // The sigmoid's first and third derivatives peak at 1/4 and 1/8, and its second at 0.0962.
    assert_eq!(holder_constant(ConvexLoss::Logistic, 3, 1, &integer(8)), integer(3));
    let third = holder_constant(ConvexLoss::Logistic, 3, 3, &integer(10));
    assert!(ratio(15_386, 100) <= third && third <= ratio(15_387, 100) * ratio(65, 64));
}

pub(super) fn objective(lipschitz: i64, gap: Rational, epsilon: Rational) -> Objective {
    Objective { lipschitz: integer(lipschitz), parameters: 2, gap, epsilon }
}

#[test]
fn iteration_counts_are_exact_at_ties() {
    // sigma = 2, and the gap plus p / 2 mu is 8.
    let at = |epsilon| Convex::new(objective(2, integer(7), epsilon), integer(1)).unwrap();
    let budgets = [ratio(1, 4), ratio(249, 1000), integer(100)].map(|epsilon| at(epsilon).budget());
    assert_eq!(
        budgets.map(|budget| (budget.iterations, budget.tolerance.squared)),
        [(5, 32), (6, 64), (1, 2)].map(|(t, power)| (t.into(), ratio(1, power)))
    );
    assert_eq!(
        [ratio(7, 8), ratio(69, 10), integer(7)].map(|epsilon| at(epsilon).exact_iterations()),
        [3, 1, 0].map(BigInt::from)
    );
    assert!(at(ratio(499, 1000)).epsilon_is_small() && !at(ratio(1, 2)).epsilon_is_small());
    // With L = 12 and mu = 3, the limit (L - mu) p / (2 L mu) is 1/4.
    let small = |epsilon| {
        Convex::new(objective(12, integer(1), epsilon), integer(3)).unwrap().epsilon_is_small()
    };
    assert!(small(ratio(249, 1000)) && !small(ratio(1, 4)));
    let valid = |convexity| Convex::new(objective(2, integer(1), integer(1)), convexity).is_ok();
    assert_eq!(
        [integer(0), integer(2), ratio(2, 10_i64.pow(15)), ratio(1, 10_i64.pow(15))].map(valid),
        [false, false, true, false]
    );
}
