//! Interval arithmetic holds every exact result.

use std::f64::consts::{FRAC_PI_2, LN_2, SQRT_2};

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::TestCaseResult;

use crate::exact::Number;
use crate::exact::algorithm::from_float;
use crate::formula::{Enclosure, SumOfProducts};
use crate::property::support::{Exact, check};

/// Any finite float, but mostly those near where a function changes its method.
pub(super) fn floats() -> impl Strategy<Value = f64> {
    let edges = [
        0.0,
        1.0,
        0.2,
        SQRT_2,
        700.0,
        709.782712893384,
        745.2,
        1e15,
        1e-140,
        f64::MIN_POSITIVE,
        1e308,
    ];
    let near = prop_oneof![
        select(edges.to_vec()),
        (0..2100).prop_map(|k| f64::from(k) * LN_2 / 2.0),
        (0..40, 0..40).prop_map(|(k, bits)| f64::from(k) * FRAC_PI_2 * 2_f64.powi(bits)),
    ];
    let size = prop_oneof![
        (near, 0..5_u64)
            .prop_map(|(x, ulps)| f64::from_bits((x.to_bits() + ulps).saturating_sub(2))),
        0.0..4.0,
        0.0..800.0,
        (0..f64::INFINITY.to_bits()).prop_map(f64::from_bits),
    ];
    (size, any::<bool>()).prop_map(|(size, negative)| if negative { -size } else { size })
}

/// An enclosure, which may be one float or have no end, and a member of it.
pub(super) fn members() -> impl Strategy<Value = (Enclosure, f64)> {
    let reach = || prop_oneof![3 => Just(0.0), 2 => 0.0..4.0, 2 => floats().prop_map(f64::abs), 1 => Just(f64::INFINITY)];
    (floats(), reach(), reach())
        .prop_map(|(x, below, above)| (Enclosure::new(x - below, x + above), x))
}

/// Fails unless `exact` lies between the images of the ends under an increasing function.
fn between(ends: Enclosure, image: fn(Exact) -> Exact, exact: &Exact) -> TestCaseResult {
    let inside = (ends.lower == f64::NEG_INFINITY || image(from_float(ends.lower)) <= *exact)
        && (ends.upper == f64::INFINITY || *exact <= image(from_float(ends.upper)));
    prop_assert!(inside, "{exact:?} is outside {ends:?}");
    Ok(())
}

#[test]
fn arithmetic_holds_every_result() {
    let holds = |enclosure, exact: Exact| between(enclosure, |end| end, &exact);
    check(20_000, (members(), members(), -9..10_i32), |((a, x), (b, y), exponent)| {
        let [x, y] = [x, y].map(from_float::<Exact>);
        holds(a + b, x.clone() + &y)?;
        holds(a - b, x.clone() - &y)?;
        holds(a * b, x.clone() * &y)?;
        if !y.vanishes() {
            holds(a / b, x.clone() / &y)?;
            let power = y.power(exponent.unsigned_abs() as usize);
            holds(b.powi(exponent), if exponent < 0 { Exact::int(1) / &power } else { power })?;
        }
        if x >= Exact::int(0) {
            between(a.sqrt(), |end| end.magnitude() * &end, &x)?;
        }
        let mut sum = SumOfProducts::default();
        [(a, b), (b, b), (-a, a)].into_iter().for_each(|(a, b)| sum.add(a, b));
        holds(sum.total(), (x.clone() + &y) * &y - &x.power(2))
    });
}

#[test]
fn a_result_that_is_a_float_is_not_widened() {
    let [two, three] = [2.0, 3.0].map(Enclosure::point);
    assert_eq!(Enclosure::ONE - Enclosure::UNIT * Enclosure::UNIT, Enclosure::UNIT);
    assert_eq!((-three).powi(3) / (three * three).sqrt() + two, Enclosure::point(-7.0));
    assert_eq!((Enclosure::ZERO.exp(), Enclosure::ONE.ln()), (Enclosure::ONE, Enclosure::ZERO));
    let third = Enclosure::ONE / three;
    assert_eq!(third.lower.next_up(), third.upper);
}
