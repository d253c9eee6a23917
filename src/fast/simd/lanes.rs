//! The operations that kernels are written in.

use std::ops::{Add, Div, Mul, Sub};

/// The lanes of a vector.
pub(crate) const LANES: usize = 4;

/// A vector as it lies in memory.
pub(crate) type Vector = [f64; LANES];

/// The numbers in a cache line, and in the widest register.
pub(crate) const LINE: usize = 2 * LANES;

/// The vectors of one cache line.
pub(crate) type Line = [Vector; 2];

/// 2^52. Adding it rounds a small non-negative number to an integer, which lands in the low bits.
pub(crate) const ROUNDER: f64 = 4_503_599_627_370_496.0;

/// One or two vectors that are worked on at once. No operation mixes the two, so the size
/// changes no bit. A value also proves that its instruction set is present, which is why
/// constructors take one. A mask has all bits of a lane set, or none.
pub(crate) trait Register:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
    type Lanes: Lanes;
    const VECTORS: usize = 1;
    /// Whether operations are instructions. Where they are calls, a kernel gains
    /// nothing from code for special shapes, and should not have it compiled.
    const NATIVE: bool = true;
    /// Whether [`Register::mul_floor`] is exact even where the product would round.
    const FLOORS_EXACTLY: bool = false;

    /// Loads the first [`Register::VECTORS`] of these.
    fn fill(self, vectors: &[Vector]) -> Self;
    /// Overwrites the first [`Register::VECTORS`] of these.
    fn store(self, vectors: &mut [Vector]);
    /// Loads two vectors that lie apart. A register of one vector ignores `second`.
    fn join(self, first: &Vector, second: &Vector) -> Self;
    fn vector(self, index: usize) -> Self::Lanes;
    fn splat(self, value: f64) -> Self;
    /// `self * factor + term`, rounded once.
    fn mul_add(self, factor: Self, term: Self) -> Self;
    /// `self * factor - term`, rounded once.
    fn mul_sub(self, factor: Self, term: Self) -> Self;
    /// `term - self * factor`, rounded once.
    fn neg_mul_add(self, factor: Self, term: Self) -> Self;
    /// `if self < other { self } else { other }`.
    fn min(self, other: Self) -> Self;
    /// The floor of `self * factor`, which lies in `[0, 2^52)`; never minus zero.
    /// The product must be an `f64`, unless [`Register::FLOORS_EXACTLY`].
    fn mul_floor(self, factor: Self) -> Self;
    /// The mask of `self < other`.
    fn lt(self, other: Self) -> Self;
    /// The mask of `self <= other`.
    fn le(self, other: Self) -> Self;
    fn and(self, other: Self) -> Self;
    /// `negative` where the sign bit of `self` is set, else `positive`.
    fn select(self, negative: Self, positive: Self) -> Self;
    /// Whether every lane of this mask is set.
    fn all(self) -> bool;
    /// Transposes the square of the first vectors, and that of the second.
    fn transpose(rows: [Self; LANES]) -> [Self; LANES];
    /// Runs a closure that is marked `#[inline(always)]` as a function of its own, on this instruction set.
    /// The time to compile a function grows much faster than its number of loops.
    fn apart(self, work: impl FnOnce());
}

/// A register of one vector.
pub(crate) trait Lanes: Register<Lanes = Self> + Div<Output = Self> {
    fn load(self, lanes: Vector) -> Self;
    fn lanes(self) -> Vector;
    /// `if self > other { self } else { other }`.
    fn max(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    /// Shifts each lane's low bits into its exponent field.
    fn low_bits_as_exponent(self) -> Self;
    /// Lane `i` is the [`Lanes::sum`] of `rows[i]`.
    fn sums(rows: [Self; LANES]) -> Self;

    /// Hints that memory will be read soon and, if `once`, not again. Any address is allowed.
    #[inline(always)]
    fn prefetch(self, _address: *const f64, _once: bool) {}

    #[inline(always)]
    fn sum(self) -> f64 {
        let [a, b, c, d] = self.lanes();
        (a + b) + (c + d)
    }

    /// The first four of `values`, with `filler` where there are fewer.
    #[inline(always)]
    fn load_or(self, values: &[f64], filler: f64) -> Self {
        self.load(match *values {
            [a, b, c, d, ..] => [a, b, c, d],
            [a, b, c] => [a, b, c, filler],
            [a, b] => [a, b, filler, filler],
            [a] => [a, filler, filler, filler],
            [] => [filler; LANES],
        })
    }
}

/// The methods of [`Register`] that are the same for all [`Lanes`].
macro_rules! one_vector {
    () => {
        type Lanes = Self;

        #[inline(always)]
        fn fill(self, vectors: &[Vector]) -> Self {
            self.load(vectors[0])
        }

        #[inline(always)]
        fn store(self, vectors: &mut [Vector]) {
            vectors[0] = self.lanes();
        }

        #[inline(always)]
        fn join(self, first: &Vector, _: &Vector) -> Self {
            self.load(*first)
        }

        #[inline(always)]
        fn vector(self, _: usize) -> Self {
            self
        }
    };
}
pub(super) use one_vector;
