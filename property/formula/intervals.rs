//! Interval arithmetic and the elementary functions hold MPFR's value, and little else.

use std::f64::consts::{FRAC_PI_2, LN_2, SQRT_2};

use proptest::prelude::*;
use proptest::sample::select;
use rug::Float;
use rug::ops::Pow;

use super::trees::{holds, precise};
use crate::formula::{Enclosure, Products};
use crate::property::support::check;
use crate::property::tolerances::ENCLOSURE_ROUNDINGS;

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
fn members() -> impl Strategy<Value = (Enclosure, f64)> {
    let reach = || prop_oneof![3 => Just(0.0), 2 => 0.0..4.0, 2 => floats().prop_map(f64::abs), 1 => Just(f64::INFINITY)];
    (floats(), reach(), reach())
        .prop_map(|(x, below, above)| (Enclosure::new(x - below, x + above), x))
}

#[test]
fn arithmetic_holds_every_result() {
    check(20_000, (members(), members(), -9..10), |((a, x), (b, y), exponent)| {
        // The sum of any two floats fits this many bits.
        let wide = Float::with_val(2200, x);
        holds(a + b, &(wide.clone() + y), 0.0)?;
        holds(a - b, &(wide.clone() - y), 0.0)?;
        holds(a * b, &(precise(x) * y), 0.0)?;
        if y != 0.0 {
            holds(a / b, &(precise(x) / y), 0.0)?;
            holds(b.powi(exponent), &precise(y).pow(exponent), 0.0)?;
        }
        if x >= 0.0 {
            holds(a.sqrt(), &precise(x).sqrt(), 0.0)?;
        }
        let mut sum = Products::default();
        [(a, b), (b, b), (-a, a)].into_iter().for_each(|(a, b)| sum.add(a, b));
        holds(sum.total(), &(precise(x) * y + precise(y) * y - precise(x) * x), 0.0)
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

type Elementary = (&'static str, fn(Enclosure) -> Enclosure, fn(Float) -> Float);

fn softplus(z: Float) -> Float {
    (-z.clone().abs()).exp().ln_1p() + z.max(&precise(0.0))
}

pub(super) const FUNCTIONS: [Elementary; 8] = [
    ("exp", Enclosure::exp, Float::exp),
    ("log", Enclosure::ln, Float::ln),
    ("sqrt", Enclosure::sqrt, Float::sqrt),
    ("sin", Enclosure::sin, Float::sin),
    ("cos", Enclosure::cos, Float::cos),
    ("tanh", Enclosure::tanh, Float::tanh),
    ("sigmoid", Enclosure::sigmoid, |z| ((-z).exp() + 1_u8).recip()),
    ("softplus", Enclosure::softplus, softplus),
];

#[test]
fn the_elementary_functions_hold_every_value_and_are_narrow_at_a_point() {
    let bell: Elementary =
        ("bell", Enclosure::bell, |z| ((z / 2_u8).cosh() * 2_u8).square().recip());
    check(2500, members(), |(enclosure, x)| {
        for (name, enclose, exact) in FUNCTIONS.into_iter().chain([bell]) {
            let exact = exact(Float::with_val(192, x));
            if exact.is_nan() {
                continue;
            }
            let at_point = enclose(Enclosure::point(x));
            holds(enclose(enclosure), &exact, 0.0)?;
            holds(at_point, &exact, 0.0)?;
            // An angle is reduced with 106 bits of pi, and not at all from 1e15 on.
            let (size, is_angle) = (exact.to_f64().abs(), name == "sin" || name == "cos");
            let reduction =
                if is_angle { x.abs() * 1e-31 + 2.0 * f64::from(x.abs() >= 1e15) } else { 0.0 };
            let allowed = crate::fast::rounding::gamma(ENCLOSURE_ROUNDINGS) * size
                + reduction
                + f64::MIN_POSITIVE;
            prop_assert!(
                size > 1e308 || at_point.width() <= allowed,
                "{name}({x:e}) is in {at_point:?}"
            );
        }
        Ok(())
    });
}

#[test]
fn pi_is_enclosed() {
    holds(Enclosure::PI, &precise(-1.0).acos(), 0.0).unwrap();
}
