//! Registers that may hold more than one vector. Their operations never mix lanes, so their size changes no bit.

use super::{Kernel, Lanes, Vector};

/// Neighbouring vectors that are worked on at once.
pub(crate) trait Register: Copy {
    type Lanes: Lanes;
    const VECTORS: usize;

    /// Loads the first [`Register::VECTORS`] of these.
    fn fill(self, vectors: &[Vector]) -> Self;
    /// `self + scale * term`, rounded once.
    fn add_scaled(self, scale: f64, term: Self) -> Self;
    fn vector(self, index: usize) -> Self::Lanes;
}

impl<V: Lanes> Register for V {
    type Lanes = V;
    const VECTORS: usize = 1;

    #[inline(always)]
    fn fill(self, vectors: &[Vector]) -> Self {
        self.load(vectors[0])
    }

    #[inline(always)]
    fn add_scaled(self, scale: f64, term: Self) -> Self {
        self.splat(scale).mul_add(term, self)
    }

    #[inline(always)]
    fn vector(self, _: usize) -> V {
        self
    }
}

/// A computation written once over [`Register`].
pub(crate) trait WideKernel {
    type Output;

    fn run<R: Register>(self, zero: R) -> Self::Output;
}

/// Runs a wide kernel on single vectors.
pub(crate) struct Narrow<K>(pub(crate) K);

impl<K: WideKernel> Kernel for Narrow<K> {
    type Output = K::Output;

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) -> K::Output {
        self.0.run(zero)
    }
}
