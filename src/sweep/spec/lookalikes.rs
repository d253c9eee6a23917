//! Characters that come with text pasted from a web page or a word processor, and pass for plain ones.

/// A lookalike's name, and the plain text that it stands for. `None` for any other character.
fn lookalike(character: char) -> Option<(&'static str, &'static str)> {
    Some(match character {
        '\u{a0}' | '\u{2007}' | '\u{202f}' => ("a no-break space", " "),
        '\u{1680}' | '\u{2000}'..='\u{200a}' | '\u{205f}' | '\u{3000}' => {
            ("a typographic space", " ")
        }
        '\u{200b}' | '\u{2060}' => ("a zero-width space", ""),
        '\u{200c}' | '\u{200d}' => ("a zero-width character", ""),
        '\u{feff}' => ("a zero-width byte-order mark", ""),
        '\u{ad}' => ("a soft hyphen", ""),
        '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
            ("an invisible direction mark", "")
        }
        '\u{85}' | '\u{2028}' | '\u{2029}' => ("a Unicode line separator", "\n"),
        '\u{201c}'..='\u{201f}' | '\u{2033}' | '«' | '»' | '\u{ff02}' => ("a smart quote", "\""),
        '\u{2018}'..='\u{201b}' | '\u{2032}' | '\u{b4}' => ("a smart quote", "'"),
        '\u{2010}'..='\u{2015}' => ("a typographic dash", "-"),
        '\u{2212}' => ("a typographic minus sign", "-"),
        '\u{ff1d}' => ("a full-width equals sign", "="),
        '\u{ff0c}' => ("a full-width comma", ","),
        _ => return None,
    })
}

/// Names a lookalike, and says what to do about it.
pub(crate) fn advice(character: char) -> Option<String> {
    let (name, meant) = lookalike(character)?;
    let remedy = match meant {
        "" => "delete it".to_owned(),
        " " => "type a plain space in its place".to_owned(),
        "\n" => "type a line break in its place".to_owned(),
        plain => format!("type a plain {plain} in its place"),
    };
    Some(format!("{name} (U+{:04X}): {remedy}", u32::from(character)))
}

/// `text` with each lookalike replaced by its plain form.
pub(crate) fn retyped(text: &str) -> String {
    let mut plain = String::new();
    for character in text.chars() {
        match lookalike(character) {
            Some((_, meant)) => plain.push_str(meant),
            None => plain.push(character),
        }
    }
    plain
}

/// A suffix for an error message, which points out the first lookalike in `words`. It is empty if there is none.
pub(crate) fn pointed_out<'a>(words: impl IntoIterator<Item = &'a str>) -> String {
    let find = |word: &str| {
        Some(format!("; {:?} holds {}", retyped(word), word.chars().find_map(advice)?))
    };
    words.into_iter().find_map(find).unwrap_or_default()
}
