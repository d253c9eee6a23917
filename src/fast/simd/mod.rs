//! One kernel for every instruction set.
//!
//! A vector always has four lanes, and each operation rounds as IEEE 754 says,
//! so a kernel gives the same bits on each. Everything between [`Kernel::run`]
//! and the intrinsics must be `#[inline(always)]` and free of closures, or it is
//! compiled without the target features.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod scalar;
pub(crate) mod wide;

use std::ops::{Add, Div, Mul, Sub};
use std::sync::OnceLock;

use wide::{Narrow, WideKernel};

/// The lanes of a vector.
pub(crate) const LANES: usize = 4;

/// A vector as it lies in memory.
pub(crate) type Vector = [f64; LANES];

/// 2^52. Adding it rounds a small non-negative number to an integer, which lands in the low bits.
pub(crate) const ROUNDER: f64 = 4_503_599_627_370_496.0;

/// Four `f64` lanes. A value also proves that its instruction set is present,
/// which is why constructors take one. A mask has all bits of a lane set, or none.
pub(crate) trait Lanes:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    fn load(self, lanes: [f64; LANES]) -> Self;
    fn lanes(self) -> [f64; LANES];
    /// `self * factor + term`, rounded once.
    fn mul_add(self, factor: Self, term: Self) -> Self;
    /// `self * factor - term`, rounded once.
    fn mul_sub(self, factor: Self, term: Self) -> Self;
    /// `if self < other { self } else { other }`.
    fn min(self, other: Self) -> Self;
    /// `if self > other { self } else { other }`.
    fn max(self, other: Self) -> Self;
    fn floor(self) -> Self;
    /// The mask of `self < other`.
    fn lt(self, other: Self) -> Self;
    /// The mask of `self <= other`.
    fn le(self, other: Self) -> Self;
    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    /// `negative` where the sign bit of `self` is set, else `positive`.
    fn select(self, negative: Self, positive: Self) -> Self;
    /// Whether every lane of this mask is set.
    fn all(self) -> bool;
    /// Shifts each lane's low bits into its exponent field.
    fn low_bits_as_exponent(self) -> Self;
    fn transpose(rows: [Self; LANES]) -> [Self; LANES];
    /// Lane `i` is the [`Lanes::sum`] of `rows[i]`.
    fn sums(rows: [Self; LANES]) -> Self;

    /// Hints that memory will be read soon and, if `once`, not again. Any address is allowed.
    #[inline(always)]
    fn prefetch(self, _address: *const f64, _once: bool) {}

    #[inline(always)]
    fn splat(self, value: f64) -> Self {
        self.load([value; LANES])
    }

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

/// A computation written once over [`Lanes`].
pub(crate) trait Kernel {
    type Output;

    fn run<V: Lanes>(self, zero: V) -> Self::Output;
}

/// An instruction set that this machine has.
#[derive(Debug, Clone, Copy)]
pub(crate) enum InstructionSet {
    /// Plain Rust, which the compiler maps to the target's baseline: NEON on AArch64.
    Scalar,
    #[cfg(target_arch = "x86_64")]
    Avx2(pulp::x86::V3),
    /// Only a [`WideKernel`] uses its wider registers.
    #[cfg(target_arch = "x86_64")]
    Avx512(pulp::x86::V4),
}

impl InstructionSet {
    /// All that this machine has, the fastest last.
    pub(crate) fn available() -> Vec<Self> {
        #[cfg(target_arch = "x86_64")]
        if let Some(token) = pulp::x86::V3::try_new() {
            let wider = pulp::x86::V4::try_new().map(Self::Avx512);
            return [Self::Scalar, Self::Avx2(token)].into_iter().chain(wider).collect();
        }
        vec![Self::Scalar]
    }

    /// The one of this name, or else the fastest.
    pub(crate) fn named(wanted: &str) -> Self {
        let sets = Self::available().into_iter();
        sets.max_by_key(|set| set.name() == wanted).unwrap_or(Self::Scalar)
    }

    /// The one that `PPIGD_SIMD` asks for.
    pub(crate) fn selected() -> Self {
        static SELECTED: OnceLock<InstructionSet> = OnceLock::new();
        *SELECTED.get_or_init(|| Self::named(&std::env::var("PPIGD_SIMD").unwrap_or_default()))
    }

    /// A warning, where `PPIGD_SIMD` asks for a set that does not exist or that this processor lacks.
    pub(crate) fn ignored_request() -> Option<String> {
        let wanted = std::env::var_os("PPIGD_SIMD").filter(|wanted| !wanted.is_empty())?;
        let names: Vec<_> = Self::available().into_iter().map(Self::name).collect();
        names.iter().all(|name| wanted != *name).then(|| {
            let (names, used) = (names.join(", "), Self::selected().name());
            format!("PPIGD_SIMD is {wanted:?}, which is none of this processor's ({names}), so {used} is used")
        })
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Scalar => "scalar",
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => "avx2",
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => "avx512",
        }
    }

    #[inline]
    pub(crate) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self {
            Self::Scalar => scalar::run(kernel),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(token) => avx2::run(token, kernel),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(token) => avx2::run(*token, kernel),
        }
    }

    #[inline]
    pub(crate) fn run_wide<K: WideKernel>(self, kernel: K) -> K::Output {
        #[cfg(target_arch = "x86_64")]
        if let Self::Avx512(token) = self {
            return avx512::run(token, kernel);
        }
        self.run(Narrow(kernel))
    }

    /// `target += scale * source`.
    pub(crate) fn add_scaled(self, target: &mut [f64], scale: f64, source: &[f64]) {
        self.run(AddScaled { target, scale, source });
    }
}

struct AddScaled<'a> {
    target: &'a mut [f64],
    scale: f64,
    source: &'a [f64],
}

impl Kernel for AddScaled<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self, _: V) {
        for (target, source) in self.target.iter_mut().zip(self.source) {
            *target = self.scale.mul_add(*source, *target);
        }
    }
}
