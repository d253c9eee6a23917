//! Double-double numbers: about 32 digits, from IEEE operations alone, on one lane or four.

use std::iter::Sum;
use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::fast::simd::Lanes;

/// What the error-free transformations need.
pub(super) trait Real:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
    /// `self * factor + term`, rounded once.
    fn fused_add(self, factor: Self, term: Self) -> Self;
    /// `self * factor - term`, rounded once.
    fn fused_sub(self, factor: Self, term: Self) -> Self;
}

impl Real for f64 {
    #[inline(always)]
    fn fused_add(self, factor: Self, term: Self) -> Self {
        self.mul_add(factor, term)
    }

    #[inline(always)]
    fn fused_sub(self, factor: Self, term: Self) -> Self {
        self.mul_add(factor, -term)
    }
}

impl<V: Lanes> Real for V {
    #[inline(always)]
    fn fused_add(self, factor: Self, term: Self) -> Self {
        self.mul_add(factor, term)
    }

    #[inline(always)]
    fn fused_sub(self, factor: Self, term: Self) -> Self {
        self.mul_sub(factor, term)
    }
}

/// The number `high + low`, where `high` alone is the nearest float.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct Double<T = f64> {
    pub(super) high: T,
    pub(super) low: T,
}

impl<T: Real> Double<T> {
    /// `a + b` exactly, by Knuth's method.
    #[inline(always)]
    pub(super) fn sum_of(a: T, b: T) -> Self {
        let high = a + b;
        let from_b = high - a;
        Self { high, low: (a - (high - from_b)) + (b - from_b) }
    }

    /// The product, not yet [renormalised](Self::renormalise).
    #[inline(always)]
    pub(super) fn times(self, factor: T) -> Self {
        let high = self.high * factor;
        Self { high, low: self.low.fused_add(factor, self.high.fused_sub(factor, high)) }
    }

    /// The sum, not yet [renormalised](Self::renormalise).
    #[inline(always)]
    pub(super) fn plus(self, other: Self) -> Self {
        let sum = Self::sum_of(self.high, other.high);
        Self { low: self.low + (sum.low + other.low), ..sum }
    }

    /// Makes `high` the nearest float again. A long sum needs this only at its end.
    #[inline(always)]
    pub(super) fn renormalise(self) -> Self {
        Self::sum_of(self.high, self.low)
    }
}

impl Double {
    pub(super) const ZERO: Self = Self { high: 0.0, low: 0.0 };
    pub(super) const ONE: Self = Self { high: 1.0, low: 0.0 };

    pub(super) fn size(self) -> f64 {
        self.high.abs()
    }

    /// The product with a power of two, which is exact.
    pub(super) fn shifted(self, power: f64) -> Self {
        Self { high: self.high * power, low: self.low * power }
    }
}

impl From<f64> for Double {
    fn from(high: f64) -> Self {
        Self { high, low: 0.0 }
    }
}

impl Add for Double {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.plus(other).renormalise()
    }
}

impl Neg for Double {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self { high: -self.high, low: -self.low }
    }
}

impl Sub for Double {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.plus(-other).renormalise()
    }
}

impl Mul<f64> for Double {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        self.times(factor).renormalise()
    }
}

impl Mul for Double {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let product = self.times(other.high);
        Self::sum_of(product.high, self.high.mul_add(other.low, product.low))
    }
}

impl Div for Double {
    type Output = Self;

    fn div(self, divisor: Self) -> Self {
        let first = self.high / divisor.high;
        Self::sum_of(first, (self - divisor * first).high / divisor.high)
    }
}

impl Sum for Double {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

pub(super) fn inner(left: &[Double], right: &[Double]) -> Double {
    left.iter().zip(right).map(|(&left, &right)| left * right).sum()
}

/// The largest of some non-negative numbers, or 0 if there are none. Unlike `f64::max`, it keeps a
/// NaN.
pub(super) fn largest(sizes: impl IntoIterator<Item = f64>) -> f64 {
    sizes.into_iter().fold(0.0, |most, size| if size > most || size.is_nan() { size } else { most })
}

/// The power of two at or below `|size|`, such as 4 for 7.9. It is clamped so that both it and its
/// reciprocal are normal numbers.
pub(super) fn binade(size: f64) -> f64 {
    f64::from_bits((size.abs().to_bits() >> 52).clamp(1, 2045) << 52)
}
