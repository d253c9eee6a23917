//! Four lanes in plain Rust.

use std::array::from_fn;
use std::ops::{Add, Div, Mul, Sub};

use super::kernel::Kernel;
use super::lanes::{LANES, Lanes, Register, Vector, one_vector};

#[inline(never)]
pub(super) fn run<K: Kernel>(kernel: K) -> K::Output {
    kernel.run(Scalar([0.0; LANES]))
}

#[derive(Clone, Copy)]
struct Scalar(Vector);

impl Scalar {
    #[inline(always)]
    fn zip(self, other: Self, operation: impl Fn(f64, f64) -> f64) -> Self {
        let (Self([a, b, c, d]), Self([e, f, g, h])) = (self, other);
        Self([operation(a, e), operation(b, f), operation(c, g), operation(d, h)])
    }
}

#[inline(always)]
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

impl Register for Scalar {
    // On baseline x86-64, a fused multiply-add is a library call for each lane.
    const NATIVE: bool = !cfg!(target_arch = "x86_64");

    one_vector!();

    #[inline]
    fn splat(self, value: f64) -> Self {
        Self([value; LANES])
    }

    #[inline]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        let (Self([a, b, c, d]), Self(factor), Self(term)) = (self, factor, term);
        Self([
            a.mul_add(factor[0], term[0]),
            b.mul_add(factor[1], term[1]),
            c.mul_add(factor[2], term[2]),
            d.mul_add(factor[3], term[3]),
        ])
    }

    #[inline]
    fn mul_sub(self, factor: Self, term: Self) -> Self {
        self.mul_add(factor, term.zip(term, |term, _| -term))
    }

    #[inline]
    fn neg_mul_add(self, factor: Self, term: Self) -> Self {
        self.zip(self, |lane, _| -lane).mul_add(factor, term)
    }

    #[inline]
    fn min(self, other: Self) -> Self {
        self.zip(other, |a, b| if a < b { a } else { b })
    }

    #[inline]
    fn mul_floor(self, factor: Self) -> Self {
        self.zip(factor, |a, b| (a * b + 0.0).floor())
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
    fn apart(self, work: impl FnOnce()) {
        work();
    }

    #[inline]
    fn transpose(rows: [Self; LANES]) -> [Self; LANES] {
        let [Self(a), Self(b), Self(c), Self(d)] = rows;
        let column = |lane: usize| Self([a[lane], b[lane], c[lane], d[lane]]);
        [column(0), column(1), column(2), column(3)]
    }
}

impl Lanes for Scalar {
    #[inline]
    fn load(self, lanes: Vector) -> Self {
        Self(lanes)
    }

    #[inline]
    fn lanes(self) -> Vector {
        self.0
    }

    #[inline]
    fn max(self, other: Self) -> Self {
        self.zip(other, |a, b| if a > b { a } else { b })
    }

    #[inline]
    fn or(self, other: Self) -> Self {
        self.zip(other, |a, b| f64::from_bits(a.to_bits() | b.to_bits()))
    }

    #[inline]
    fn low_bits_as_exponent(self) -> Self {
        Self(self.0.map(|lane| f64::from_bits(lane.to_bits() << 52)))
    }

    #[inline]
    fn sums(rows: [Self; LANES]) -> Self {
        Self([rows[0].sum(), rows[1].sum(), rows[2].sum(), rows[3].sum()])
    }
}
