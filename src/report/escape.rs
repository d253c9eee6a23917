//! Escapes text, so that Markdown shows it as it was written.

/// Where the text will stand.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Place {
    pub(super) starts_line: bool,
    pub(super) in_table: bool,
    /// A link cannot hold another.
    pub(super) in_link: bool,
}

/// The length of the URL that `text` starts with, less the punctuation of the sentence around it.
fn url_length(text: &[char]) -> Option<usize> {
    let start: String = text.iter().take(8).map(char::to_ascii_lowercase).collect();
    let prefix =
        ["http://", "https://", "ftp://", "www."].into_iter().find(|it| start.starts_with(it))?;
    let length = text.iter().take_while(|&&c| !c.is_whitespace() && !"<>\"`\\".contains(c)).count();
    let mut url = &text[..length];
    let surplus = |[open, close]: [char; 2]| {
        url.iter().map(|&c| isize::from(c == close) - isize::from(c == open)).sum::<isize>()
    };
    let (mut round, mut square) = (surplus(['(', ')']), surplus(['[', ']']));
    while let [rest @ .., last] = url {
        match last {
            ')' if round > 0 => round -= 1,
            ']' if square > 0 => square -= 1,
            '.' | ',' | ':' | ';' | '!' | '?' | '*' | '\'' => {}
            _ => break,
        }
        url = rest;
    }
    (url.len() > prefix.len()).then_some(url.len())
}

/// A link that shows its own address. A code host would link a bare one with our backslashes in it.
fn link(url: &str, in_table: bool) -> String {
    let has_scheme = !url.to_ascii_lowercase().starts_with("www.");
    // An autolink has no way to escape `|` in a table, and some renderers would decode an entity such as `&copy;` in it.
    if has_scheme && !(url.contains('&') && url.contains(';')) && !(in_table && url.contains('|')) {
        return format!("<{url}>");
    }
    let escape = |c: char| "*_[]|&~$".contains(c).then_some('\\').into_iter().chain([c]);
    let (text, address) =
        (url.chars().flat_map(escape).collect::<String>(), url.replace('&', "&amp;"));
    format!(
        "[{text}](<{}{}>)",
        if has_scheme { "" } else { "http://" },
        address.replace('|', "%7C")
    )
}

/// Backslash-escapes whatever could be read as markup, and leaves URLs whole. The text is of one line.
pub(super) fn escaped(text: &str, Place { starts_line, in_table, in_link }: Place) -> String {
    let characters: Vec<char> = text.chars().collect();
    let is_word = |index: Option<usize>| {
        index.and_then(|i| characters.get(i)).is_some_and(|c| c.is_alphanumeric())
    };
    let url_at = |i: usize| {
        let joined = i > 0 && characters[i - 1].is_ascii_alphanumeric();
        url_length(&characters[i..]).filter(|_| !joined && !in_link)
    };
    let leading_digits = characters.iter().take_while(|c| c.is_ascii_digit()).count();
    let (mut result, mut i) = (String::new(), 0);
    while let Some(&character) = characters.get(i) {
        if let Some(length) = url_at(i) {
            result += &link(&String::from_iter(&characters[i..i + length]), in_table);
            i += length;
            continue;
        }
        let before_space = characters.get(i + 1).is_none_or(|&next| next == ' ');
        let special = match character {
            '\\' | '`' | '*' | '[' | ']' | '|' | '&' | '~' | '$' | '#' | '<' => true,
            '_' => !(is_word(i.checked_sub(1)) && is_word(Some(i + 1))) || url_at(i + 1).is_some(),
            '!' => url_at(i + 1).is_some(),
            '>' => starts_line && i == 0,
            '-' | '+' => starts_line && i == 0 && !is_word(Some(1)),
            '.' | ')' => starts_line && i == leading_digits && before_space,
            _ => false,
        };
        result.extend(special.then_some('\\'));
        result.push(character);
        i += 1;
    }
    result
}
