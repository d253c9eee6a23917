//! The last line of a report's two pages, which lists the report's files with their digests.

use crate::output::digest;

/// The pages that carry the seal. Each one vouches for all files, so either may be removed.
pub(crate) const PAGES: [&str; 2] = ["README.md", "index.html"];

/// The 1 is the format's version. A user's text cannot forge a seal, since it never starts a line with `<!`.
const START: &str = "<!-- ppigd-report 1 ";
const END: &str = " -->";

/// Enough of SHA-256 to notice an edit.
const DIGITS: usize = 16;

/// Version control may have changed the line endings, which is no edit.
pub(super) fn fingerprint(contents: &str) -> String {
    digest(contents.replace("\r\n", "\n").as_bytes())[..DIGITS].to_owned()
}

/// The seal of these `(name, contents)`. A report's names hold no space.
pub(super) fn line<'a>(files: impl Iterator<Item = (&'a String, &'a String)>) -> String {
    let entries: Vec<_> =
        files.map(|(name, contents)| format!("{name}={}", fingerprint(contents))).collect();
    format!("{START}{}{END}\n", entries.join(" "))
}

fn entries_of(line: &str) -> Option<Vec<(&str, &str)>> {
    let list = line.trim_end().strip_prefix(START)?.strip_suffix(END)?;
    list.split(' ').map(|entry| entry.split_once('=')).collect()
}

/// The `(name, fingerprint)` that a page lists.
pub(super) fn entries(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.lines().filter_map(entries_of).flatten()
}

/// A file as it was before it was sealed.
pub(super) fn removed_from(contents: &str) -> String {
    contents.split_inclusive('\n').filter(|line| entries_of(line).is_none()).collect()
}
