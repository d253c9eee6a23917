//! How a stored file differs from a fresh one.

use similar::TextDiff;

/// The most lines of difference shown for one file.
const MAX_LINES: usize = 24;

/// The start of a unified diff without context.
pub(super) fn difference(stored: &str, fresh: &str) -> String {
    let diff = TextDiff::from_lines(stored, fresh);
    let text = diff.unified_diff().context_radius(0).header("stored", "fresh").to_string();
    let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
    if let Some(more @ 1..) = lines.len().checked_sub(MAX_LINES) {
        lines.truncate(MAX_LINES);
        lines.push(format!("... and {more} more lines"));
    }
    lines.join("\n")
}

#[cfg(test)]
mod tests {
    use super::difference;

    #[test]
    fn it_is_a_unified_diff_that_is_cut_short() {
        let expected = "--- stored\n+++ fresh\n@@ -2 +2 @@\n-b\n+B\n@@ -4,0 +5 @@\n+e\n\\ No newline at end of file";
        assert_eq!(difference("a\nb\nc\nd\n", "a\nB\nc\nd\ne"), expected);
        assert!(difference(&"a\n".repeat(22), "").ends_with("-a\n... and 1 more lines"));
    }
}
