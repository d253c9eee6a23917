//! Step sizes.

/// The size of step `t`, counted from 0.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Schedule {
    /// The same size throughout. The paper's theory takes `1 / L`, or `1 / (4 L)` without convexity.
    Constant(f64),
    /// `initial / sqrt(t + 1)`, as in the paper's experiments.
    InverseSqrt(f64),
    /// `initial / (1 + initial * convexity * t)`: SGD's rate on a strongly convex loss.
    Harmonic {
        /// The first step.
        initial: f64,
        /// The strong convexity constant.
        convexity: f64,
    },
}

impl Schedule {
    pub(crate) fn at(self, t: u64) -> f64 {
        match self {
            Self::Constant(size) => size,
            Self::InverseSqrt(initial) => initial / (t as f64 + 1.0).sqrt(),
            Self::Harmonic { initial, convexity } => {
                initial / (1.0 + initial * convexity * t as f64)
            }
        }
    }
}
