//! The number trait and its back ends: num-rational, GMP rationals and MPFR floats.

use std::cmp::Ordering;
use std::fmt::Debug;
use std::ops::{Add, Div, Mul, Neg, Sub};

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::Rational64;
use num_traits::{Signed, ToPrimitive, Zero};

/// The rationals in which results leave the reference.
pub(crate) type Rational = num_rational::BigRational;

pub(crate) fn ratio(numerator: i64, denominator: i64) -> Rational {
    Rational::new(numerator.into(), denominator.into())
}

pub(crate) fn integer(value: impl Into<BigInt>) -> Rational {
    Rational::from_integer(value.into())
}

pub(crate) fn factorial(n: usize) -> BigInt {
    (1..=n).map(BigInt::from).product()
}

/// An ordered field.
pub(crate) trait Number:
    Clone
    + Debug
    + PartialOrd
    + Send
    + Sync
    + 'static
    + Neg<Output = Self>
    + for<'a> Add<&'a Self, Output = Self>
    + for<'a> Sub<&'a Self, Output = Self>
    + for<'a> Mul<&'a Self, Output = Self>
    + for<'a> Div<&'a Self, Output = Self>
{
    fn int(value: i64) -> Self;
    fn from_rational(value: &Rational) -> Self;
    fn exact(&self) -> Rational;

    /// A float's exact value, if it is finite.
    fn from_finite(value: f64) -> Option<Self> {
        Rational::from_float(value).map(|value| Self::from_rational(&value))
    }

    fn ratio(numerator: i64, denominator: i64) -> Self {
        Self::int(numerator) / &Self::int(denominator)
    }

    fn count(value: usize) -> Self {
        Self::int(value as i64)
    }

    fn vanishes(&self) -> bool {
        *self == Self::int(0)
    }

    fn magnitude(&self) -> Self {
        if *self < Self::int(0) { -self.clone() } else { self.clone() }
    }

    fn larger(self, other: Self) -> Self {
        if other > self { other } else { self }
    }

    fn power(&self, exponent: usize) -> Self {
        (0..exponent).fold(Self::int(1), |product, _| product * self)
    }

    fn total(terms: impl IntoIterator<Item = Self>) -> Self {
        terms.into_iter().fold(Self::int(0), |sum, term| sum + &term)
    }

    fn product(factors: impl IntoIterator<Item = Self>) -> Self {
        factors.into_iter().fold(Self::int(1), |product, factor| product * &factor)
    }
}

/// A num-rational fraction that stays in machine words while it can. Most numbers
/// in the claims do, and then no operation allocates.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Fraction {
    /// Both parts are below 2^31 in size, so one operation cannot overflow.
    Small(Rational64),
    /// Everything else.
    Big(Rational),
}

impl Fraction {
    fn fits(part: i64) -> bool {
        part.unsigned_abs() < 1 << 31
    }

    fn from_words(value: Rational64) -> Self {
        if Self::fits(*value.numer()) && Self::fits(*value.denom()) {
            Self::Small(value)
        } else {
            Self::Big(Self::Small(value).exact())
        }
    }

    fn from_big(value: Rational) -> Self {
        match (value.numer().to_i64(), value.denom().to_i64()) {
            (Some(top), Some(bottom)) if Self::fits(top) && Self::fits(bottom) => {
                Self::Small(Rational64::new_raw(top, bottom))
            }
            _ => Self::Big(value),
        }
    }
}

/// `k` if the denominator is `2^k`, as every float's is.
/// Sums and products of such numbers need no greatest common divisor, which is most of their cost.
fn denominator_log2(value: &Rational) -> Option<u64> {
    value.denom().trailing_zeros().filter(|zeros| zeros + 1 == value.denom().bits())
}

fn over_power_of_two(numerator: BigInt, exponent: u64) -> Rational {
    let common = numerator.trailing_zeros().map_or(exponent, |zeros| zeros.min(exponent));
    Rational::new_raw(numerator >> common, BigInt::from(1) << (exponent - common))
}

/// The greatest common divisor by Lehmer's method, which takes some 30 bits a pass where num-bigint's takes one or two.
fn common_divisor(a: &BigInt, b: &BigInt) -> BigInt {
    let (mut a, mut b) = (a.abs(), b.abs());
    if a < b {
        std::mem::swap(&mut a, &mut b);
    }
    while b.bits() > 62 {
        // Euclid's steps on the leading bits, for as long as the rest cannot change a quotient.
        let leading = |value: &BigInt| (value >> (a.bits() - 62)).to_i64().expect("62 bits fit");
        let (mut x, mut y, mut p, mut q, mut r, mut s) = (leading(&a), leading(&b), 1, 0, 0, 1);
        while y + r != 0 && y + s != 0 && (x + p) / (y + r) == (x + q) / (y + s) {
            let k = (x + p) / (y + r);
            (x, p, q, y, r, s) = (y, r, s, x - k * y, p - k * r, q - k * s);
        }
        (a, b) = if q == 0 { (b.clone(), a % b) } else { (&a * p + &b * q, a * r + b * s) };
    }
    let word = |value: &BigInt| value.to_u64().expect("62 bits fit");
    if b.is_zero() { a } else { word(&(a % &b)).gcd(&word(&b)).into() }
}

fn sum(left: Rational, right: Rational) -> Rational {
    let Some((a, b)) = denominator_log2(&left).zip(denominator_log2(&right)) else {
        let shared = common_divisor(left.denom(), right.denom());
        let own = left.denom() / &shared;
        let top = left.numer() * (right.denom() / &shared) + right.numer() * &own;
        let common = common_divisor(&top, &shared);
        return Rational::new_raw(top / &common, own * (right.denom() / common));
    };
    let most = a.max(b);
    over_power_of_two((left.into_raw().0 << (most - a)) + (right.into_raw().0 << (most - b)), most)
}

fn difference(left: Rational, right: Rational) -> Rational {
    sum(left, -right)
}

fn product(left: Rational, right: Rational) -> Rational {
    let Some((a, b)) = denominator_log2(&left).zip(denominator_log2(&right)) else {
        let one = common_divisor(left.numer(), right.denom());
        let other = common_divisor(right.numer(), left.denom());
        let top = (left.numer() / &one) * (right.numer() / &other);
        return Rational::new_raw(top, (left.denom() / other) * (right.denom() / one));
    };
    over_power_of_two(left.numer() * right.numer(), a + b)
}

fn quotient(left: Rational, right: Rational) -> Rational {
    product(left, right.recip())
}

macro_rules! operators {
    ($($operator:ident $method:ident $big:path),*) => {$(
        impl $operator<&Self> for Fraction {
            type Output = Self;

            fn $method(self, other: &Self) -> Self {
                match (self, other) {
                    (Self::Small(left), Self::Small(right)) => Self::from_words(left.$method(right)),
                    (Self::Big(left), _) => Self::from_big($big(left, other.exact())),
                    (left, _) => Self::from_big($big(left.exact(), other.exact())),
                }
            }
        }
    )*};
}
operators!(Add add sum, Sub sub difference, Mul mul product, Div div quotient);

impl Neg for Fraction {
    type Output = Self;

    fn neg(self) -> Self {
        match self {
            Self::Small(value) => Self::Small(-value),
            Self::Big(value) => Self::Big(-value),
        }
    }
}

impl PartialOrd for Fraction {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        if let (Self::Small(left), Self::Small(right)) = (self, other) {
            return (left.numer() * right.denom()).partial_cmp(&(right.numer() * left.denom()));
        }
        let (left, right) = (self.exact(), other.exact());
        (left.numer() * right.denom()).partial_cmp(&(right.numer() * left.denom()))
    }
}

impl Number for Fraction {
    fn int(value: i64) -> Self {
        Self::from_words(value.into())
    }

    fn from_rational(value: &Rational) -> Self {
        Self::from_big(value.clone())
    }

    fn exact(&self) -> Rational {
        match self {
            Self::Small(value) => {
                Rational::new_raw((*value.numer()).into(), (*value.denom()).into())
            }
            Self::Big(value) => value.clone(),
        }
    }
}

#[cfg(any(feature = "mpfr", all(test, gmp)))]
mod gmp {
    use num_bigint::{BigInt, Sign};
    use rug::integer::Order;

    use super::{Number, Rational};

    /// The bits of every MPFR float here.
    const PRECISION: u32 = 256;

    fn to_gmp(value: &BigInt) -> rug::Integer {
        let (sign, digits) = value.to_u32_digits();
        let magnitude = rug::Integer::from_digits(&digits, Order::Lsf);
        if sign == Sign::Minus { -magnitude } else { magnitude }
    }

    fn from_gmp(value: &rug::Integer) -> BigInt {
        let sign = if value.is_negative() { Sign::Minus } else { Sign::Plus };
        BigInt::new(sign, value.to_digits(Order::Lsf))
    }

    impl Number for rug::Rational {
        fn int(value: i64) -> Self {
            value.into()
        }

        fn from_rational(value: &Rational) -> Self {
            (to_gmp(value.numer()), to_gmp(value.denom())).into()
        }

        fn from_finite(value: f64) -> Option<Self> {
            Self::from_f64(value)
        }

        fn exact(&self) -> Rational {
            Rational::new_raw(from_gmp(self.numer()), from_gmp(self.denom()))
        }
    }

    impl Number for rug::Float {
        fn int(value: i64) -> Self {
            Self::with_val(PRECISION, value)
        }

        fn from_rational(value: &Rational) -> Self {
            Self::with_val(PRECISION, rug::Rational::from_rational(value))
        }

        fn from_finite(value: f64) -> Option<Self> {
            rug::Rational::from_f64(value).map(|value| Self::with_val(PRECISION, value))
        }

        fn exact(&self) -> Rational {
            self.to_rational().expect("the reference never divides by zero").exact()
        }

        fn vanishes(&self) -> bool {
            self.is_zero()
        }

        fn magnitude(&self) -> Self {
            self.clone().abs()
        }
    }
}
