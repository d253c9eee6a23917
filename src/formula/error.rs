//! What is wrong with a formula, and where.

use std::fmt;

/// The characters from `start` up to `end`, counted from 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(super) struct Place {
    pub(super) start: usize,
    pub(super) end: usize,
}

/// The most characters shown on each side of a mark, and under it.
const CONTEXT: usize = 48;

/// An error in a formula. It prints its cause, then the formula with `^^^` under the part at fault.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct FormulaError {
    cause: String,
    column: usize,
    excerpt: String,
}

impl FormulaError {
    pub(super) fn new(text: &str, place: Place, cause: impl Into<String>) -> Self {
        let marked = (place.end - place.start).clamp(1, CONTEXT);
        let (first, last) = (place.start.saturating_sub(CONTEXT), place.start + marked + CONTEXT);
        // Anything that could move a terminal's cursor is replaced.
        let printable = |c: char| match c {
            _ if c.is_whitespace() => ' ',
            '\'' | '"' | '\\' => c,
            _ if c.escape_debug().len() > 1 => char::REPLACEMENT_CHARACTER,
            _ => c,
        };
        let shown: String = text.chars().take(last).skip(first).map(printable).collect();
        let before = if first > 0 { "..." } else { "" };
        let after = if text.chars().nth(last).is_some() { "..." } else { "" };
        let indent = " ".repeat(before.len() + place.start - first);
        let excerpt = format!("  {before}{shown}{after}\n  {indent}{}", "^".repeat(marked));
        Self { cause: cause.into(), column: place.start + 1, excerpt }
    }
}

impl fmt::Display for FormulaError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "column {} of the formula: {}\n{}", self.column, self.cause, self.excerpt)
    }
}

impl std::error::Error for FormulaError {}
