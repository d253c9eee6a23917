//! The enclosures of the elementary functions hold MPFR's value, and little else.

use proptest::prelude::*;
use rug::Float;

use super::meaning::{holds, precise};
use crate::formula::Enclosure;
use crate::property::formula::intervals::members;
use crate::property::support::check;
use crate::property::tolerances::ENCLOSURE_ROUNDINGS;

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
    let sigmoid_slope: Elementary = ("sigmoid_slope", Enclosure::sigmoid_slope, |z| {
        ((z / 2_u8).cosh() * 2_u8).square().recip()
    });
    check(2500, members(), |(enclosure, x)| {
        for (name, enclose, exact) in FUNCTIONS.into_iter().chain([sigmoid_slope]) {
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
