//! How a stored file differs from a fresh one.

use similar::algorithms::{Capture, Compact, Replace, myers};
use similar::udiff::UnifiedHunkHeader;
use similar::{DiffTag, DiffableStr, group_diff_ops};

/// The most lines of difference shown for one file.
const MAX_LINES: usize = 24;

/// The start of a unified diff without context. `similar::TextDiff` would compile three algorithms, twice each.
pub(super) fn difference(stored: &str, fresh: &str) -> String {
    let (old, new) = (stored.tokenize_lines(), fresh.tokenize_lines());
    let mut changes = Compact::new(Replace::new(Capture::new()), &old, &new);
    let Ok(()) = myers::diff(&mut changes, &old, 0..old.len(), &new, 0..new.len());
    let mut lines = vec!["--- stored".to_owned(), "+++ fresh".to_owned()];
    for hunk in group_diff_ops(changes.into_inner().into_inner().into_ops(), 0) {
        lines.push(UnifiedHunkHeader::new(&hunk).to_string());
        for change in hunk.iter().filter(|change| change.tag() != DiffTag::Equal) {
            for (sign, side) in [('-', &old[change.old_range()]), ('+', &new[change.new_range()])] {
                for line in side {
                    lines.push(format!("{sign}{}", line.trim_end_matches(['\r', '\n'])));
                    if !line.ends_with_newline() {
                        lines.push("\\ No newline at end of file".to_owned());
                    }
                }
            }
        }
    }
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
