//! Four lanes in plain Rust.

use std::array::from_fn;
use std::ops::{Add, Div, Mul, Sub};

use super::{Kernel, LANES, Lanes};

#[inline(never)]
pub(super) fn run<K: Kernel>(kernel: K) -> K::Output {
    kernel.run(Scalar([0.0; LANES]))
}

#[derive(Clone, Copy)]
struct Scalar([f64; LANES]);

impl Scalar {
    #[inline(always)]
    fn zip(self, other: Self, operation: impl Fn(f64, f64) -> f64) -> Self {
        let (Self([a, b, c, d]), Self([e, f, g, h])) = (self, other);
        Self([operation(a, e), operation(b, f), operation(c, g), operation(d, h)])
    }
}

fn mask(set: bool) -> f64 {
    f64::from_bits(if set { u64::MAX } else { 0 })
}

macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for Scalar {
            type Output = Self;

            #[inline]
            fn $method(self, other: Self) -> Self {
                self.zip(other, f64::$method)
            }
        }
    )*};
}
operators!(Add add, Sub sub, Mul mul, Div div);

impl Lanes for Scalar {
    #[inline]
    fn load(self, lanes: [f64; LANES]) -> Self {
        Self(lanes)
    }

    #[inline]
    fn lanes(self) -> [f64; LANES] {
        self.0
    }

    #[inline]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        Self(from_fn(|lane| self.0[lane].mul_add(factor.0[lane], term.0[lane])))
    }

    #[inline]
    fn mul_sub(self, factor: Self, term: Self) -> Self {
        self.mul_add(factor, Self(term.0.map(|term| -term)))
    }

    #[inline]
    fn min(self, other: Self) -> Self {
        self.lt(other).select(self, other)
    }

    #[inline]
    fn max(self, other: Self) -> Self {
        other.lt(self).select(self, other)
    }

    #[inline]
    fn floor(self) -> Self {
        Self(self.0.map(f64::floor))
    }

    #[inline]
    fn lt(self, other: Self) -> Self {
        self.zip(other, |a, b| mask(a < b))
    }

    #[inline]
    fn le(self, other: Self) -> Self {
        self.zip(other, |a, b| mask(a <= b))
    }

    #[inline]
    fn and(self, other: Self) -> Self {
        self.zip(other, |a, b| f64::from_bits(a.to_bits() & b.to_bits()))
    }

    #[inline]
    fn or(self, other: Self) -> Self {
        self.zip(other, |a, b| f64::from_bits(a.to_bits() | b.to_bits()))
    }

    #[inline]
    fn select(self, negative: Self, positive: Self) -> Self {
        Self(from_fn(
            |lane| if self.0[lane].is_sign_negative() { negative } else { positive }.0[lane],
        ))
    }

    #[inline]
    fn all(self) -> bool {
        self.0.iter().all(|lane| lane.is_sign_negative())
    }

    #[inline]
    fn low_bits_as_exponent(self) -> Self {
        Self(self.0.map(|lane| f64::from_bits(lane.to_bits() << 52)))
    }

    #[inline]
    fn transpose(rows: [Self; LANES]) -> [Self; LANES] {
        from_fn(|lane| Self(rows.map(|row| row.0[lane])))
    }

    #[inline]
    fn sums(rows: [Self; LANES]) -> Self {
        Self(rows.map(Self::sum))
    }
}
