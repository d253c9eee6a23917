//! Enclosures of non-negative reals, for the logarithms and roots in the theorems.
//! Arithmetic is exact until a fraction grows long, and then rounds outward. A formula's enclosures
//! are in `f64`, which has neither the range for these counts nor the bits to settle their ties.

use std::ops::{Add, Div, Mul};
use std::sync::LazyLock;

use num_bigint::BigInt;
use num_traits::{One, Signed};

use crate::exact::decimal::Round;
use crate::exact::{Rational, integer};

/// The significant bits kept where rounding is needed.
const BITS: i32 = 160;

/// Fractions up to this long stay exact.
const EXACT_BITS: u64 = 640;

/// `0 <= lower <= x <= upper`.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Interval {
    pub(crate) lower: Rational,
    pub(crate) upper: Rational,
}

/// Within one of `log2(value)`.
fn binary_exponent(value: &Rational) -> i32 {
    value.numer().bits() as i32 - value.denom().bits() as i32
}

/// Rounds a fraction longer than [`EXACT_BITS`] to [`BITS`] significant bits.
fn shortened(value: Rational, round: Round) -> Rational {
    if value.numer().bits() + value.denom().bits() <= EXACT_BITS {
        return value;
    }
    let unit = integer(2).pow(binary_exponent(&value) - BITS);
    integer(round.to_integer(&(value / &unit))) * unit
}

impl From<Rational> for Interval {
    fn from(value: Rational) -> Self {
        assert!(!value.is_negative(), "intervals hold no negative number");
        Self { lower: value.clone(), upper: value }
    }
}

impl Interval {
    pub(crate) fn of(value: impl Into<BigInt>) -> Self {
        integer(value).into()
    }

    fn outward(lower: Rational, upper: Rational) -> Self {
        Self { lower: shortened(lower, Round::Down), upper: shortened(upper, Round::Up) }
    }

    pub(crate) fn pow(&self, exponent: usize) -> Self {
        if exponent == 0 {
            return Self::of(1);
        }
        let half = self.pow(exponent / 2);
        let square = half.clone() * half;
        if exponent.is_multiple_of(2) { square } else { square * self.clone() }
    }

    pub(crate) fn root(&self, index: usize) -> Self {
        let below = |value: &Rational| {
            let unit = integer(2).pow(binary_exponent(value) / index as i32 - BITS / 2);
            let root = (value / unit.pow(index as i32)).to_integer().nth_root(index as u32);
            (integer(root) * &unit, unit)
        };
        let (upper, unit) = below(&self.upper);
        Self::outward(below(&self.lower).0, upper + unit)
    }

    /// The logarithm of an interval that starts at 1 or above.
    pub(crate) fn ln(&self) -> Self {
        static LN_2: LazyLock<Interval> = LazyLock::new(|| ln_up_to_two(&integer(2)));
        let of = |value: &Rational| {
            let halvings = value.to_integer().bits() as i32 - 1;
            ln_up_to_two(&(value / integer(2).pow(halvings))) + Self::of(halvings) * LN_2.clone()
        };
        let low = of(&self.lower);
        if self.lower == self.upper {
            low
        } else {
            Self { lower: low.lower, upper: of(&self.upper).upper }
        }
    }

    /// The exponential of an interval below 16.
    pub(crate) fn exp(&self) -> Self {
        assert!(self.upper < integer(16), "the series is cut for small arguments");
        series(Self::of(1), 96, |k| self.clone() / Self::of(k))
    }
}

/// Sums `terms` terms, each the last times `ratio(k)`. The later ratios must be at most 1/2.
fn series(first: Interval, terms: usize, ratio: impl Fn(usize) -> Interval) -> Interval {
    let (mut sum, mut term) = (first.clone(), first);
    for k in 1..terms {
        term = term * ratio(k);
        sum = sum + term.clone();
    }
    sum + Interval { lower: integer(0), upper: term.upper }
}

/// `2 atanh((x - 1) / (x + 1))`, whose terms shrink by 1/9 at least for `x` in `[1, 2]`.
fn ln_up_to_two(x: &Rational) -> Interval {
    let s = Interval::from((x - Rational::one()) / (x + Rational::one()));
    let square = s.pow(2);
    series(Interval::of(2) * s, 16, |k| {
        square.clone() * Interval::from(integer(2 * k - 1) / integer(2 * k + 1))
    })
}

impl Add for Interval {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::outward(self.lower + other.lower, self.upper + other.upper)
    }
}

impl Mul for Interval {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self::outward(self.lower * other.lower, self.upper * other.upper)
    }
}

impl Div for Interval {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        Self::outward(self.lower / other.upper, self.upper / other.lower)
    }
}
