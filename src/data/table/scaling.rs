//! Mapping a column to `[0, 1]` and back.

use serde::{Deserialize, Serialize};

/// The range of a column.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Span {
    pub(crate) low: f64,
    pub(crate) high: f64,
}

impl Span {
    /// The span of no values.
    pub(crate) const EMPTY: Self = Self { low: f64::INFINITY, high: f64::NEG_INFINITY };

    pub(crate) const UNIT: Self = Self { low: 0.0, high: 1.0 };

    /// Why a column whose range overflows is refused.
    pub(crate) const TOO_WIDE: &str = "its range is too wide for 64-bit numbers";

    /// A value that is not a number leaves the span not [finite](Self::is_finite).
    pub(crate) fn of(values: &[f64]) -> Self {
        // Independent chains with plain comparisons, which the compiler vectorises. Comparisons ignore
        // NaN, so `poison` sums `value * 0`, which is NaN unless every value is finite.
        let (mut low, mut high, mut poison) =
            ([f64::INFINITY; 8], [f64::NEG_INFINITY; 8], [0.0; 8]);
        let mut take = |values: &[f64]| {
            for (lane, &value) in values.iter().enumerate() {
                low[lane] = if value < low[lane] { value } else { low[lane] };
                high[lane] = if value > high[lane] { value } else { high[lane] };
                poison[lane] += value * 0.0;
            }
        };
        let (whole, rest) = values.as_chunks::<8>();
        whole.iter().for_each(|values| take(values));
        take(rest);
        let span = low
            .into_iter()
            .zip(high)
            .fold(Self::EMPTY, |span, (low, high)| span.union(Self { low, high }));
        Self { high: span.high + poison.iter().sum::<f64>(), ..span }
    }

    /// The first column that holds an infinity or a NaN, or whose range overflows.
    pub(crate) fn first_not_finite(columns: &[Vec<f64>]) -> Option<usize> {
        columns.iter().position(|column| !Self::of(column).is_finite())
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub(crate) fn width(self) -> f64 {
        self.high - self.low
    }

    pub(crate) fn is_finite(self) -> bool {
        self.width().is_finite()
    }

    pub(crate) fn is_constant(self) -> bool {
        self.low == self.high
    }

    /// The width, or 1 for a constant column, so that scaling never divides by zero.
    pub(crate) fn divisor(self) -> f64 {
        if self.is_constant() { 1.0 } else { self.width() }
    }

    /// Rounding is monotone, so a value in the span lands in `[0, 1]`.
    #[inline]
    pub(crate) fn scale(self, value: f64) -> f64 {
        (value - self.low) / self.divisor()
    }

    pub(crate) fn scaled(self, values: &[f64]) -> Vec<f64> {
        values.iter().map(|&value| self.scale(value)).collect()
    }

    pub(crate) fn unscale(self, unit: f64) -> f64 {
        if unit == 1.0 { self.high } else { self.low + unit * self.width() }
    }

    /// Like [`Span::unscale`], but the shortest decimal that scales to exactly `unit`
    /// where there is one, so that a row comes back as it was written.
    pub(crate) fn restore(self, unit: f64) -> f64 {
        let value = self.unscale(unit);
        let shortened = (0..16).filter_map(|digits| format!("{value:.digits$e}").parse().ok());
        [0.0].into_iter().chain(shortened).find(|&short| self.scale(short) == unit).unwrap_or(value)
    }
}
