//! A column shifted and scaled without rounding, and the far values in it.

use crate::data::Span;
use crate::fit::double::binade;
use crate::fit::problem::Scaled;

/// A column has far values if they are this many powers of two above its median size: a factor of about 1e9.
const FAR: usize = 30;

/// A column as `(x - centre) * factor`, which is exact. Sizes are in those units.
#[derive(Debug, Clone, Copy)]
pub(super) struct Column {
    /// Its place in the data. The intercept's column of ones has none.
    pub(super) source: Option<usize>,
    pub(super) centre: f64,
    /// A power of two.
    pub(super) factor: f64,
    /// The size of the ordinary values, or of the largest where none is far.
    pub(super) typical: f64,
    pub(super) largest: f64,
    pub(super) has_far: bool,
    /// The farthest value, in the data's units, if it may be a fill value: a code for missing data.
    /// That takes a wide gap below the far values, which a heavy tail does not have.
    pub(super) fill: Option<f64>,
}

/// A cheap test on about a hundred rows: whether most lie very near the centre compared with the
/// range, or some are tiny compared with the centre.
pub(super) fn may_have_far_values(scaled: &Scaled, values: &[f64]) -> bool {
    let (near, dwarfed) = (1e-8 * scaled.span.width(), 1e-8 * scaled.centre.abs());
    let tally = |[differing, crowded, small]: [usize; 3], value: f64| {
        let differs = value != scaled.centre;
        [
            differing + usize::from(differs),
            crowded + usize::from(differs & ((value - scaled.centre).abs() < near)),
            // Where most rows hold a fill value, it is the centre.
            small + usize::from((value != 0.0) & (value.abs() < dwarfed)),
        ]
    };
    let mut counts = values.iter().copied().step_by(values.len().div_ceil(101)).fold([0; 3], tally);
    if counts[0] < 10 {
        let differing = values.iter().copied().filter(|&value| value != scaled.centre);
        counts = differing.take(101).fold(counts, tally);
    }
    let [differing, crowded, small] = counts;
    2 * crowded > differing || small > 0
}

/// If there are far values: the size of the ordinary ones, and whether a wide gap separates the
/// two. It works on a histogram of the binary exponents.
fn below_far_values(values: &[f64]) -> Option<(f64, bool)> {
    let mut counts = [0_usize; 2048];
    for value in values.iter().filter(|&&value| value != 0.0) {
        counts[(value.abs().to_bits() >> 52) as usize] += 1;
    }
    let exponents: Vec<usize> = (0..counts.len()).filter(|&power| counts[power] > 0).collect();
    let size = |exponent: usize| f64::from_bits((exponent.max(1) as u64) << 52);
    let (half, mut below) = (counts.iter().sum::<usize>().div_ceil(2), 0);
    let middle = exponents.iter().position(|&power| {
        below += counts[power];
        below >= half
    })?;
    // The median itself may be a fill value, if most rows hold it. It must then be huge, or else a
    // column such as `1e-17 5 5`, where 1e-17 is a rounded zero, would have far values.
    let is_fill = |&at: &usize| {
        exponents[at] - exponents[at - 1] >= FAR
            && at + 2 >= exponents.len()
            && size(exponents[at]) > 5e10
    };
    if let Some(at) = (1..=middle).find(is_fill) {
        return Some((size(exponents[at - 1]), true));
    }
    let has_gap = exponents[middle..].windows(2).any(|pair| pair[1] - pair[0] >= FAR - 4);
    (exponents.last()? - exponents[middle] >= FAR).then(|| (size(exponents[middle]), has_gap))
}

impl Column {
    pub(super) const ONES: Self = Self {
        source: None,
        centre: 0.0,
        factor: 1.0,
        typical: 1.0,
        largest: 1.0,
        has_far: false,
        fill: None,
    };

    /// Looks for far values among `searched`. The column is divided by at least `least_unit`, to
    /// within a factor of two.
    pub(super) fn new(scaled: &Scaled, searched: &[f64], least_unit: f64) -> Self {
        let Span { low, high } = scaled.span;
        let (near, farthest) = if low.abs() <= high.abs() { (low, high) } else { (high, low) };
        // By Sterbenz's lemma, a difference of numbers within a factor of two is exact.
        let centre = if (1.0..=2.0).contains(&(farthest / near)) { near } else { 0.0 };
        let largest = if low == high { 1.0 } else { (farthest - centre).abs() };
        let ordinary = (centre == 0.0).then(|| below_far_values(searched)).flatten();
        let typical = ordinary.map_or(largest, |(size, _)| size);
        // Scale by the geometric mean, so that ordinary values do not underflow nor far ones
        // overflow.
        let factor = binade((typical.sqrt() * largest.sqrt()).max(least_unit)).recip();
        Self {
            source: Some(scaled.column),
            centre,
            factor,
            typical: typical * factor,
            largest: largest * factor,
            has_far: ordinary.is_some(),
            fill: ordinary.and_then(|(_, has_gap)| has_gap.then_some(farthest)),
        }
    }

    pub(super) fn is_far(&self, value: f64) -> bool {
        self.has_far && value.abs() > 3e4 * self.typical
    }

    /// The size of the centre that was subtracted. The data were rounded before that, so their
    /// error is relative to it. It is capped, so that a column that varies only in its last digits
    /// is not taken for constant.
    pub(super) fn offset(&self) -> f64 {
        (self.centre * self.factor).abs().min(1e9 * self.largest)
    }
}
