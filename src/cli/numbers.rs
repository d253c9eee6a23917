//! Numbers, from flags and to JSON.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};
use serde_json::{Value, json};

use crate::bounds::check::is_tight;
use crate::exact::Rational;
use crate::exact::decimal::{self, Round};
use crate::formula::Enclosure;

pub(super) fn positive(text: &str) -> Result<Rational, String> {
    decimal::parse(text).and_then(|value| {
        if value.is_positive() { Ok(value) } else { Err("must be above 0".to_owned()) }
    })
}

/// Parses the value of `--l2`.
pub(super) fn penalty(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|l2: &f64| *l2 >= 0.0 && l2.is_finite())
        .ok_or("expected a finite number that is not negative")
}

/// A JSON number, or its digits as a string where it does not fit 64 bits.
pub(super) fn count(value: BigInt) -> Value {
    u64::try_from(&value).map_or_else(|_| value.to_string().into(), Value::from)
}

/// A JSON number, or its digits as a string where it is beyond the range of an `f64`.
pub(super) fn real(value: &Rational, round: Round) -> Value {
    let float = decimal::to_f64(value, round);
    if float.is_normal() || value.is_zero() {
        float.into()
    } else {
        decimal::format(value, 17, round).into()
    }
}

/// An upper end that is infinite becomes `null`.
pub(super) fn ends(enclosure: Enclosure) -> Value {
    json!({ "lower": enclosure.lower, "upper": enclosure.upper, "tight": is_tight(enclosure) })
}
