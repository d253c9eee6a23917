//! Fixed tables and weights for tests, which need no seed and are the same everywhere.

use crate::points::Points;

/// Scattered over `[0, 1)`, and fixed by its arguments alone.
pub(crate) fn noise(stream: usize, index: usize) -> f64 {
    let mix = |bits: u64| (bits ^ bits >> 31).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let bits = mix(mix(mix(((stream as u64) << 32) + index as u64 + 1)));
    (bits >> 11) as f64 / (1_u64 << 53) as f64
}

/// A column of [`noise`] through each of the `laws`.
pub(crate) fn table(rows: usize, laws: &[fn(f64) -> f64]) -> Points {
    let column = |axis: usize| (0..rows).map(|row| laws[axis](noise(axis, row))).collect();
    Points::of_equal_columns((0..laws.len()).map(column).collect())
}

/// Unequal weights that add up to about 1.
pub(crate) fn weights(rows: usize) -> Vec<f64> {
    (0..rows).map(|row| (0.5 + noise(99, row)) / rows as f64).collect()
}
