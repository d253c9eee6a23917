//! Computations that are written once, and compiled for each instruction set.

use super::lanes::{Lanes, Register};

/// A computation on vectors of four lanes.
pub(crate) trait Kernel {
    type Output;

    fn run<V: Lanes>(self, zero: V) -> Self::Output;
}

/// A computation on the widest registers. Unlike a [`Kernel`], it is also compiled for AVX-512.
pub(crate) trait WideKernel {
    type Output;

    fn run<R: Register>(self, zero: R) -> Self::Output;
}

/// Runs a wide kernel on single vectors.
pub(super) struct Narrow<K>(pub(super) K);

impl<K: WideKernel> Kernel for Narrow<K> {
    type Output = K::Output;

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) -> K::Output {
        self.0.run(zero)
    }
}
