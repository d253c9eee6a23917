//! Snapshots of exact results, which lie beside the tests that make them.
//!
//! Results have the same bits everywhere, so these show any that moves. They do not show that one is right.

use std::fmt::Debug;
use std::path::Path;

use sha2::{Digest, Sha256};

use crate::points::Points;

/// `f64::min` and `max` may give either zero, so its sign is no part of a result.
fn without_signed_zeros(text: &str) -> String {
    let mut parts = text.split("-0.0");
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |text, rest| {
        let goes_on = rest.starts_with(|next: char| next.is_ascii_digit());
        text + if goes_on { "-0.0" } else { "0.0" } + rest
    })
}

/// Compares lines with `FOLDER/snapshots/NAME.snap`.
pub(crate) fn pin(folder: &str, name: &str, lines: &[String]) {
    let mut settings = insta::Settings::clone_current();
    settings
        .set_snapshot_path(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder).join("snapshots"));
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    let text = without_signed_zeros(&lines.join("\n"));
    settings.bind(|| insta::assert_snapshot!(name, text));
}

/// Stands for a value that is too long to review.
pub(crate) fn digest(value: &dyn Debug) -> String {
    let bytes = Sha256::digest(without_signed_zeros(&format!("{value:?}")));
    bytes.into_iter().take(4).map(|byte| format!("{byte:02x}")).collect()
}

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
