//! The activation functions and their derivatives.

use crate::fast::elementary::tanh;
use crate::fast::simd::Lanes;

/// The slope of the leaky ReLU below zero.
const LEAK: f64 = 0.01;

/// The function after each hidden layer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Activation {
    /// `max(z, 0.01 z)`.
    LeakyRelu,
    /// `tanh z`.
    Tanh,
}

impl Activation {
    #[inline(always)]
    pub(super) fn apply<V: Lanes>(self, z: V) -> V {
        match self {
            Self::LeakyRelu => (z * z.splat(LEAK)).max(z),
            Self::Tanh => tanh(z),
        }
    }

    /// `delta` times the derivative at the point where the activation is `value`.
    #[inline(always)]
    pub(super) fn pull_back<V: Lanes>(self, value: V, delta: V) -> V {
        match self {
            Self::LeakyRelu => value.select(delta * value.splat(LEAK), delta),
            Self::Tanh => delta - delta * value * value,
        }
    }
}
