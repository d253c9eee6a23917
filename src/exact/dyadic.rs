//! Every float is an integer over a power of two. Sums are kept in that form, and no fraction
//! is reduced before the end. That makes exact arithmetic fast enough for a whole table.

use num_bigint::BigInt;
use num_traits::Float;

use super::number::Rational;

/// `numerator / 2^shift`.
#[derive(Debug, Clone, Default)]
pub(super) struct Dyadic {
    pub(super) numerator: BigInt,
    pub(super) shift: usize,
}

impl Dyadic {
    /// For a finite `x`.
    pub(super) fn new(x: f64) -> Self {
        if x == 0.0 {
            return Self::default();
        }
        let (mantissa, exponent, sign) = x.integer_decode();
        let spare = mantissa.trailing_zeros();
        let (odd, exponent) = (BigInt::from(mantissa >> spare) * sign, exponent + spare as i16);
        match usize::try_from(exponent) {
            Ok(bits) => Self { numerator: odd << bits, shift: 0 },
            Err(_) => Self { numerator: odd, shift: exponent.unsigned_abs().into() },
        }
    }

    pub(super) fn add(&mut self, numerator: BigInt, shift: usize) {
        if shift > self.shift {
            self.numerator <<= shift - self.shift;
            self.shift = shift;
        }
        self.numerator += numerator << (self.shift - shift);
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        Self { numerator: &self.numerator * &other.numerator, shift: self.shift + other.shift }
    }

    pub(super) fn exact(&self) -> Rational {
        Rational::new(self.numerator.clone(), BigInt::from(1) << self.shift)
    }
}
