//! Numbers as reports print them.

/// Rounded to significant digits, with an exponent only where it is large or small.
pub(crate) fn significant(value: f64, digits: usize) -> String {
    let rounded: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    if rounded == 0.0 || (1e-3..1e6).contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}

/// A whole number with its thousands marked.
pub(super) fn grouped(value: impl ToString) -> String {
    let digits = value.to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

/// `1 case`, `2 cases`.
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// Three significant digits, with the thousands marked up to 1e12.
pub(super) fn roughly(value: f64) -> String {
    match significant(value, 3).parse::<f64>() {
        Ok(rounded) if (1e3..1e12).contains(&rounded) => grouped(rounded),
        _ => significant(value, 3),
    }
}

/// Two significant digits, in the unit that suits them.
pub(super) fn duration(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (size, unit) =
        units.into_iter().find(|(size, _)| seconds >= 0.995 * size).unwrap_or((1e-9, "ns"));
    format!("{} {unit}", significant(seconds / size, 2))
}
