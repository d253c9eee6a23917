//! Rust source as words and punctuation.

/// The tokens of `text` without its comments, literals and lifetimes. `::` is one token.
pub(super) fn tokens(text: &str) -> Vec<&str> {
    let (mut found, mut rest) = (Vec::new(), text.trim_start());
    while let Some(first) = rest.chars().next() {
        let length = unread(rest).unwrap_or_else(|| {
            let length = if rest.starts_with("::") { 2 } else { word(rest).max(first.len_utf8()) };
            found.push(&rest[..length]);
            length
        });
        rest = rest[length..].trim_start();
    }
    found
}

/// Whether a token is a name or a keyword.
pub(super) fn is_word(token: &str) -> bool {
    word(token) > 0
}

fn word(text: &str) -> usize {
    text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len())
}

/// The length of the comment, literal or lifetime that `text` starts with.
fn unread(text: &str) -> Option<usize> {
    match text.as_bytes() {
        [b'/', b'/', ..] => Some(text.find('\n').unwrap_or(text.len())),
        [b'/', b'*', ..] => Some(block_comment(text.as_bytes())),
        [b'"', ..] | [b'\'', b'\\', ..] => Some(quoted(text.as_bytes())),
        [b'\'', ..] if text.chars().nth(2) == Some('\'') => Some(quoted(text.as_bytes())),
        [b'\'', ..] => Some(1 + word(&text[1..])),
        _ => raw_string(text),
    }
}

fn block_comment(text: &[u8]) -> usize {
    let (mut depth, mut at) = (1, 2);
    while depth > 0 {
        match &text[at..at + 2] {
            b"/*" => (depth, at) = (depth + 1, at + 2),
            b"*/" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    at
}

fn quoted(text: &[u8]) -> usize {
    let mut at = 1;
    while text[at] != text[0] {
        at += if text[at] == b'\\' { 2 } else { 1 };
    }
    at + 1
}

fn raw_string(text: &str) -> Option<usize> {
    let fenced = ["r", "br", "cr"].iter().find_map(|prefix| text.strip_prefix(prefix))?;
    let body = fenced.trim_start_matches('#').strip_prefix('"')?;
    let end = format!("\"{}", &fenced[..fenced.len() - body.len() - 1]);
    Some(text.len() - body.len() + body.find(&end)? + end.len())
}
