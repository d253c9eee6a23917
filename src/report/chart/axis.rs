//! Axes, and their ticks. A position is a value on a linear scale, and its log10 on a log scale.

use std::ops::Range;

use plotters::coord::ranged1d::{DefaultFormatting, KeyPointHint, Ranged};

use crate::report::numbers::significant;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::report) enum Scale {
    Linear,
    Log,
}

impl Scale {
    pub(super) fn position(self, value: f64) -> f64 {
        if self == Self::Log { libm::log10(value) } else { value }
    }

    fn value(self, position: f64) -> f64 {
        if self == Self::Log { libm::exp10(position) } else { position }
    }
}

/// An axis over positions, with ticks at round values.
#[derive(Clone)]
pub(super) struct Axis {
    scale: Scale,
    span: Range<f64>,
}

impl Axis {
    /// An axis that holds all `positions`, with a margin of 4%. If they are all but equal, it gets a fixed width.
    pub(super) fn around(scale: Scale, positions: impl Iterator<Item = f64>) -> Self {
        let (low, high) =
            positions.fold((f64::MAX, f64::MIN), |(low, high), x| (low.min(x), high.max(x)));
        let margin = if high - low > 1e-9 * high.abs() {
            0.04 * (high - low)
        } else {
            0.5 + 1e-3 * high.abs()
        };
        Self { scale, span: low - margin..high + margin }
    }

    /// A long log axis has ticks at powers of ten, and a shorter one at 1, 2 and 5 times those.
    /// Any other axis has evenly spaced values.
    pub(super) fn ticks(&self) -> Vec<f64> {
        let Range { start, end } = self.span;
        let multiples = |step: f64, low: f64, high: f64| {
            ((low / step).ceil() as i64..=(high / step).floor() as i64)
                .map(move |k| k as f64 * step)
        };
        if self.scale == Scale::Log && end - start > 2.5 {
            return multiples(((end - start) / 9.0).ceil(), start, end).collect();
        }
        if self.scale == Scale::Log && end - start > 0.9 {
            let decades = multiples(1.0, start - 1.0, end);
            let ticks =
                decades.flat_map(|decade| [1.0, 2.0, 5.0].map(|lead| decade + libm::log10(lead)));
            return ticks.filter(|tick| self.span.contains(tick)).collect();
        }
        let (low, high) = (self.scale.value(start), self.scale.value(end));
        let unit = libm::exp10(libm::log10((high - low) / 9.0).floor());
        let step = [1.0, 2.0, 5.0, 10.0]
            .map(|lead| lead * unit)
            .into_iter()
            .find(|step| (high - low) / step <= 8.0);
        multiples(step.unwrap_or(20.0 * unit), low, high)
            .map(|value| self.scale.position(value))
            .collect()
    }

    pub(super) fn label(&self, position: f64) -> String {
        let value = self.scale.value(position);
        let decades_only = self.scale == Scale::Log && self.span.end - self.span.start > 2.5;
        if decades_only && position != 0.0 {
            format!("1e{position}")
        } else {
            significant(value, 5)
        }
    }
}

impl Ranged for Axis {
    type FormatOption = DefaultFormatting;
    type ValueType = f64;

    fn map(&self, position: &f64, (first, last): (i32, i32)) -> i32 {
        let share = (position - self.span.start) / (self.span.end - self.span.start);
        first + (share * f64::from(last - first)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() { Vec::new() } else { self.ticks() }
    }

    fn range(&self) -> Range<f64> {
        self.span.clone()
    }
}
