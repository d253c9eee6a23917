//! Exact rationals to and from decimal text.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::{Rational, integer};

/// The most characters in a number, and its largest decimal exponent.
const LIMIT: usize = 400;

/// The direction of rounding.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Round {
    Down,
    Up,
}

impl Round {
    pub(crate) fn to_integer(self, value: &Rational) -> BigInt {
        if self == Self::Up { value.ceil() } else { value.floor() }.to_integer()
    }
}

/// Reads `12`, `0.25`, `1e-4` or `1/3` without rounding. Negative numbers are refused.
pub(crate) fn parse(text: &str) -> Result<Rational, String> {
    let malformed =
        || "expected a number that is not negative, such as 18, 0.25, 1e-4 or 1/3".to_owned();
    let digits = |digits: &str| {
        let plain = digits.bytes().all(|byte| byte.is_ascii_digit());
        digits.parse::<BigInt>().ok().filter(|_| plain).ok_or_else(malformed)
    };
    if text.len() > LIMIT {
        return Err(format!("a number has at most {LIMIT} characters"));
    }
    if let Some((top, bottom)) = text.split_once('/') {
        let (top, bottom) = (digits(top)?, digits(bottom)?);
        return if bottom.is_zero() { Err(malformed()) } else { Ok(Rational::new(top, bottom)) };
    }
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let exponent: i32 = exponent.parse().map_err(|_| malformed())?;
    if exponent.unsigned_abs() as usize > LIMIT {
        return Err(format!("an exponent is at most {LIMIT} in size"));
    }
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    Ok(integer(digits(&format!("{whole}{fraction}"))?)
        * integer(10).pow(exponent - fraction.len() as i32))
}

/// The decimal exponent of a positive number's leading digit.
fn leading_exponent(value: &Rational) -> i32 {
    let length = |part: &BigInt| part.magnitude().to_string().len() as i32;
    let guess = length(value.numer()) - length(value.denom());
    if value.abs() >= integer(10).pow(guess) { guess } else { guess - 1 }
}

/// Rounds to significant digits.
pub(crate) fn rounded(value: &Rational, digits: usize, round: Round) -> Rational {
    let unit = integer(10).pow(leading_exponent(value) + 1 - digits as i32);
    integer(round.to_integer(&(value / &unit))) * unit
}

/// Rounds to significant digits, and prints them with an exponent where that is shorter.
pub(crate) fn format(value: &Rational, digits: usize, round: Round) -> String {
    if value.is_zero() {
        return "0".to_owned();
    }
    let value = rounded(value, digits, round);
    let exponent = leading_exponent(&value);
    let figures =
        (value.abs() * integer(10).pow(digits as i32 - 1 - exponent)).to_integer().to_string();
    let with_point = |figures: &str, whole: usize| {
        let fraction = figures[whole..].trim_end_matches('0');
        format!("{}{}{fraction}", &figures[..whole], if fraction.is_empty() { "" } else { "." })
    };
    let text = match exponent {
        -3..0 => {
            with_point(&format!("{}{figures}", "0".repeat(exponent.unsigned_abs() as usize)), 1)
        }
        0..6 => with_point(&format!("{figures:0<6}"), exponent as usize + 1),
        _ => format!("{}e{exponent}", with_point(&figures, 1)),
    };
    if value.is_negative() { format!("-{text}") } else { text }
}

/// The nearest `f64` on the given side of `value`.
pub(crate) fn to_f64(value: &Rational, round: Round) -> f64 {
    let nearest = value.to_f64().unwrap_or(f64::NAN);
    match (Rational::from_float(nearest), round) {
        (Some(exact), Round::Down) if exact > *value => nearest.next_down(),
        (Some(exact), Round::Up) if exact < *value => nearest.next_up(),
        _ => nearest,
    }
}
