//! Intervals of `f64`, rounded outward. An operation whose result is a float gives just that float.

use std::iter::Sum;
use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::exact::Rational;
use crate::exact::decimal::{Round, to_f64};

/// A fused multiply-add gives a product's exact rounding error, but below this size that error may underflow.
const TINY: f64 = 1e-280;

/// A real number between `lower` and `upper`. An infinite end stands for no bound, and none is NaN.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Enclosure {
    pub(crate) lower: f64,
    pub(crate) upper: f64,
}

/// A lower bound on the exact result: `rounded` if that was not rounded up, and else the float below.
/// A NaN for the rounding error counts as rounded up.
#[inline]
fn down(rounded: f64, exact_less_rounded: f64) -> f64 {
    if exact_less_rounded >= 0.0 { rounded } else { rounded.next_down() }
}

/// A lower bound on a result that may have underflowed. It stays at 0 or above if the result is `positive`.
fn down_from_tiny(rounded: f64, positive: bool) -> f64 {
    if positive { rounded.next_down().max(0.0) } else { rounded.next_down() }
}

#[inline]
fn add_down(a: f64, b: f64) -> f64 {
    let sum = a + b;
    let from_b = sum - a;
    down(sum, (a - (sum - from_b)) + (b - from_b))
}

#[inline]
fn mul_down(a: f64, b: f64) -> f64 {
    let product = a * b;
    if a == 0.0 || b == 0.0 {
        0.0
    } else if product.abs() < TINY {
        down_from_tiny(product, (a > 0.0) == (b > 0.0))
    } else {
        down(product, a.mul_add(b, -product))
    }
}

/// For a `b` that is not negative.
#[inline]
fn div_down(a: f64, b: f64) -> f64 {
    let quotient = a / b.abs();
    if a == 0.0 {
        0.0
    } else if quotient.abs() < TINY || a.abs() < TINY {
        down_from_tiny(quotient, a > 0.0)
    } else {
        down(quotient, (-quotient).mul_add(b, a))
    }
}

impl Enclosure {
    pub(crate) const ZERO: Self = Self::point(0.0);
    pub(crate) const ONE: Self = Self::point(1.0);
    pub(crate) const UNIT: Self = Self::new(0.0, 1.0);
    /// Every real number.
    pub(crate) const ENTIRE: Self = Self::new(f64::NEG_INFINITY, f64::INFINITY);
    pub(crate) const PI: Self = Self::new(std::f64::consts::PI, std::f64::consts::PI.next_up());

    #[inline]
    pub(crate) const fn new(lower: f64, upper: f64) -> Self {
        #[cfg(test)]
        assert!(lower <= upper, "the ends of an enclosure are in order");
        Self { lower, upper }
    }

    /// Exactly this finite number.
    #[inline]
    pub(crate) const fn point(value: f64) -> Self {
        Self::new(value, value)
    }

    /// The box that holds just this finite point.
    pub(crate) fn points(values: &[f64]) -> Vec<Self> {
        values.iter().copied().map(Self::point).collect()
    }

    /// Exactly this whole number, which must be below 2^53.
    pub(crate) fn count(value: usize) -> Self {
        Self::point(value as f64)
    }

    /// The numbers whose size is at most `radius`.
    pub(crate) fn within(radius: f64) -> Self {
        Self::new(-radius, radius)
    }

    pub(crate) fn of_rational(value: &Rational) -> Self {
        Self::new(to_f64(value, Round::Down).min(f64::MAX), to_f64(value, Round::Up).max(f64::MIN))
    }

    #[inline]
    pub(crate) fn is_zero(self) -> bool {
        self.lower == 0.0 && self.upper == 0.0
    }

    pub(crate) fn is_finite(self) -> bool {
        self.magnitude().is_finite()
    }

    /// The largest size of a member.
    #[inline]
    pub(crate) fn magnitude(self) -> f64 {
        if -self.lower > self.upper { -self.lower } else { self.upper }
    }

    /// The least size of a member.
    pub(crate) fn least_magnitude(self) -> f64 {
        if self.lower > 0.0 {
            self.lower
        } else if self.upper < 0.0 {
            -self.upper
        } else {
            0.0
        }
    }

    pub(crate) fn abs(self) -> Self {
        Self::new(self.least_magnitude(), self.magnitude())
    }

    /// The distance between the ends, rounded up.
    pub(crate) fn width(self) -> f64 {
        -add_down(self.lower, -self.upper)
    }

    /// A finite member, in the middle if both ends are finite.
    pub(crate) fn middle(self) -> f64 {
        let middle = if self.is_finite() { 0.5 * self.lower + 0.5 * self.upper } else { 0.0 };
        middle.clamp(self.lower, self.upper)
    }

    /// The enclosure of [`Enclosure::middle`] alone.
    pub(crate) fn centre(self) -> Self {
        Self::point(self.middle())
    }

    /// `None` where an end is infinite, or no float lies between the ends.
    pub(crate) fn halves(self) -> Option<[Self; 2]> {
        let middle = self.middle();
        (self.is_finite() && self.lower < middle && middle < self.upper)
            .then(|| [Self::new(self.lower, middle), Self::new(middle, self.upper)])
    }

    /// The least enclosure of both.
    pub(crate) fn hull(self, other: Self) -> Self {
        Self::new(self.lower.min(other.lower), self.upper.max(other.upper))
    }

    /// The two must overlap, as enclosures of the same number do.
    pub(crate) fn intersect(self, other: Self) -> Self {
        Self::new(self.lower.max(other.lower), self.upper.min(other.upper))
    }

    pub(crate) fn powi(self, exponent: i32) -> Self {
        let of_size = |size: Self| {
            let mut square = if exponent < 0 { Self::ONE / size } else { size };
            let (mut power, mut rest) = (Self::ONE, exponent.unsigned_abs());
            while rest > 0 {
                if rest % 2 == 1 {
                    power = power * square;
                }
                rest /= 2;
                if rest > 0 {
                    square = square * square;
                }
            }
            power
        };
        if exponent % 2 == 0 || self.lower >= 0.0 {
            of_size(self.abs())
        } else if self.upper <= 0.0 {
            -of_size(-self)
        } else {
            of_size(Self::new(0.0, self.upper)).hull(-of_size(Self::new(0.0, -self.lower)))
        }
    }

    /// The roots of the members that are not negative.
    pub(crate) fn sqrt(self) -> Self {
        let excess = |square: f64, root: f64| {
            if square == 0.0 || square >= TINY { (-root).mul_add(root, square) } else { f64::NAN }
        };
        let (low, high) = (self.lower.max(0.0), self.upper.max(0.0));
        let (lower, upper) = (low.sqrt(), high.sqrt());
        Self::new(down(lower, excess(low, lower)), -down(-upper, -excess(high, upper)))
    }
}

impl Neg for Enclosure {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self::new(-self.upper, -self.lower)
    }
}

impl Add for Enclosure {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self::new(add_down(self.lower, other.lower), -add_down(-self.upper, -other.upper))
    }
}

impl Sub for Enclosure {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Enclosure {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let (a, b) = if self.upper <= 0.0 { (-self, -other) } else { (self, other) };
        if a.lower >= 0.0 {
            let for_lower = if b.lower >= 0.0 { a.lower } else { a.upper };
            let for_upper = if b.upper >= 0.0 { a.upper } else { a.lower };
            Self::new(mul_down(for_lower, b.lower), -mul_down(for_upper, -b.upper))
        } else {
            Self::new(
                mul_down(a.lower, b.upper).min(mul_down(a.upper, b.lower)),
                -mul_down(a.lower, -b.lower).min(mul_down(a.upper, -b.upper)),
            )
        }
    }
}

/// The quotients by the divisor's members other than 0.
impl Div for Enclosure {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        let (a, b) = if other.upper <= 0.0 { (-self, -other) } else { (self, other) };
        if b.lower < 0.0 || b.is_zero() {
            return Self::ENTIRE;
        }
        let for_lower = if a.lower >= 0.0 { b.upper } else { b.lower };
        let for_upper = if a.upper >= 0.0 { b.lower } else { b.upper };
        Self::new(div_down(a.lower, for_lower), -div_down(-a.upper, for_upper))
    }
}

impl Mul<f64> for Enclosure {
    type Output = Self;

    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self::point(factor) * self
    }
}

impl Sum for Enclosure {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Self::add)
    }
}

/// A sum of products that is widened once, at the end: several times quicker than rounding each step.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct SumOfProducts {
    lower: f64,
    upper: f64,
    size: f64,
    terms: f64,
}

impl SumOfProducts {
    /// Added to each term's size, so that the final widening covers underflow too.
    const LEAST_SIZE: f64 = 1e-290;

    #[inline]
    pub(crate) fn add(&mut self, a: Enclosure, b: Enclosure) {
        if a.is_zero() || b.is_zero() {
            return;
        }
        let least = |x: f64, y: f64| if x < y { x } else { y };
        let most = |x: f64, y: f64| if x > y { x } else { y };
        let [p, q, r, s] =
            [a.lower * b.lower, a.lower * b.upper, a.upper * b.lower, a.upper * b.upper];
        self.lower += least(least(p, q), least(r, s));
        self.upper += most(most(p, q), most(r, s));
        self.size += a.magnitude() * b.magnitude() + Self::LEAST_SIZE;
        self.terms += 1.0;
    }

    /// With `n` terms, an end is rounded `n + 1` times, each by at most half an epsilon of the size.
    #[inline]
    pub(crate) fn total(self) -> Enclosure {
        let slack = self.size * ((self.terms + 1.0) * f64::EPSILON);
        if self.size.is_finite() {
            Enclosure::new(self.lower - slack, self.upper + slack)
        } else {
            Enclosure::ENTIRE
        }
    }
}
