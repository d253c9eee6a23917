//! The range, mean and variance of one column over some rows.

use super::simd::{InstructionSet, Kernel, LANES, Lanes};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Extent {
    pub(crate) low: f64,
    pub(crate) high: f64,
    /// Never outside `low..=high`, even after rounding.
    pub(crate) mean: f64,
    /// In units of the whole column's width, so that no square overflows.
    pub(crate) variance: f64,
}

impl Extent {
    /// `rows` is not empty. `width` is the finite range of all of `values`.
    pub(crate) fn of(
        simd: InstructionSet,
        values: &[f64],
        weights: Option<&[f64]>,
        rows: &[u32],
        width: f64,
    ) -> Self {
        simd.run(Survey { values, weights, rows, unit: width.recip().min(f64::MAX) })
    }

    pub(crate) fn varies(&self) -> bool {
        self.low < self.high
    }
}

/// The values at four rows.
#[inline(always)]
pub(super) fn gather<V: Lanes>(zero: V, values: &[f64], [a, b, c, d]: [u32; LANES]) -> V {
    zero.load([values[a as usize], values[b as usize], values[c as usize], values[d as usize]])
}

/// Pads one to four rows to four by repeating the last. The vector is 1 for a real row and 0 for padding.
#[inline(always)]
pub(super) fn padded<V: Lanes>(zero: V, rows: &[u32]) -> ([u32; LANES], V) {
    let last = rows.len() - 1;
    let present = zero.load_or(&[1.0; LANES][..rows.len()], 0.0);
    ([rows[0], rows[last.min(1)], rows[last.min(2)], rows[last]], present)
}

struct Survey<'a> {
    values: &'a [f64],
    weights: Option<&'a [f64]>,
    rows: &'a [u32],
    unit: f64,
}

/// Sums about one of the values, so that a large offset costs no digits.
struct Sums<V> {
    origin: V,
    low: V,
    high: V,
    powers: [V; 3],
}

impl Survey<'_> {
    #[inline(always)]
    fn add<V: Lanes>(&self, sums: &mut Sums<V>, rows: [u32; LANES], present: V) {
        let value = gather(present, self.values, rows);
        let weight = match self.weights {
            Some(weights) => present * gather(present, weights, rows),
            None => present,
        };
        let offset = (value - sums.origin) * present.splat(self.unit);
        let ([mass, first, second], term) = (sums.powers, weight * offset);
        sums.powers = [mass + weight, first + term, second + term * offset];
        (sums.low, sums.high) = (sums.low.min(value), sums.high.max(value));
    }
}

impl Kernel for Survey<'_> {
    type Output = Extent;

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) -> Extent {
        let first = self.values[self.rows[0] as usize];
        let origin = zero.splat(first);
        let mut sums = Sums { origin, low: origin, high: origin, powers: [zero; 3] };
        let (whole, rest) = self.rows.as_chunks();
        for &rows in whole {
            self.add(&mut sums, rows, zero.splat(1.0));
        }
        if !rest.is_empty() {
            let (rows, present) = padded(zero, rest);
            self.add(&mut sums, rows, present);
        }
        let low = sums.low.lanes().into_iter().fold(first, |a, b| if b < a { b } else { a });
        let high = sums.high.lanes().into_iter().fold(first, |a, b| if b > a { b } else { a });
        let mass = sums.powers[0].sum();
        let (shift, square) = (sums.powers[1].sum() / mass, sums.powers[2].sum() / mass);
        let mean = (first + shift / self.unit).clamp(low, high);
        Extent { low, high, mean, variance: (square - shift * shift).abs() }
    }
}
