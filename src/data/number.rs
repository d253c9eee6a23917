//! Numbers and missing values as people write them.

use super::records::field_text;

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Mark {
    Point,
    Comma,
}

impl Mark {
    pub(super) fn character(self) -> char {
        if self == Self::Point { '.' } else { ',' }
    }

    pub(super) fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }

    pub(super) fn name(self) -> &'static str {
        if self == Self::Point { "point" } else { "comma" }
    }
}

/// The number in `field` under this decimal mark, and whether the other mark separates its thousands.
/// Spaces and apostrophes may do that too.
fn read(field: &[u8], mark: Mark) -> Option<(f64, bool)> {
    // Most text is known by its first character.
    if field.first().is_some_and(u8::is_ascii_alphabetic) && field.len() > "infinity".len() {
        return None;
    }
    let mut text = field_text(field).replace('\u{2212}', "-");
    // Fortran's exponent. Without a mark or a sign it is more likely a code, like 3D4.
    if let Some((digits, exponent)) = text.split_once(['D', 'd'])
        && (digits.contains(mark.character()) || exponent.starts_with(['+', '-']))
    {
        text = format!("{digits}e{exponent}");
    }
    let (whole, fraction) = text.split_once(mark.character()).unwrap_or((&text, ""));
    let (sign, digits) = whole.split_at(usize::from(whole.starts_with(['+', '-'])));
    let other = mark.other().character();
    let groups: Vec<&str> =
        digits.split([other, ' ', '\u{a0}', '\u{202f}', '\'', '\u{2019}']).collect();
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let is_group = |group: &&str| group.len() == 3 && is_digits(group);
    let leads =
        (1..=3).contains(&groups[0].len()) && is_digits(groups[0]) && !groups[0].starts_with('0');
    if groups.len() > 1 && !(leads && groups[1..].iter().all(is_group)) {
        return None;
    }
    let point = if text.contains(mark.character()) { "." } else { "" };
    let value = fast_float2::parse(format!("{sign}{}{point}{fraction}", groups.concat())).ok()?;
    Some((value, digits.contains(other)))
}

/// What one field says of the decimal mark.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Hint {
    NotANumber,
    Either,
    Is(Mark),
    /// Like `1,234`: this mark, unless it separates thousands.
    Perhaps(Mark),
}

pub(super) fn hint(field: &[u8]) -> Hint {
    if !field.iter().any(u8::is_ascii_digit) {
        return Hint::NotANumber;
    }
    if fast_float2::parse::<f64, _>(field).is_ok() {
        match field.iter().rev().position(|&byte| byte == b'.') {
            None => return Hint::Either,
            Some(3) => {}
            Some(_) => return Hint::Is(Mark::Point),
        }
    }
    match (read(field, Mark::Point), read(field, Mark::Comma)) {
        (None, None) => Hint::NotANumber,
        (Some(_), None) => Hint::Is(Mark::Point),
        (None, Some(_)) => Hint::Is(Mark::Comma),
        (Some((_, true)), Some(_)) => Hint::Perhaps(Mark::Comma),
        (Some(_), Some((_, true))) => Hint::Perhaps(Mark::Point),
        (Some(_), Some(_)) => Hint::Either,
    }
}

pub(super) fn is_number(field: &[u8]) -> bool {
    let is_plain = || fast_float2::parse::<f64, _>(field).is_ok();
    field.iter().any(u8::is_ascii_digit) && (is_plain() || hint(field) != Hint::NotANumber)
}

/// A number's value where the decimal mark is not known yet, and a near guess will do.
pub(super) fn rough_value(field: &[u8]) -> Option<f64> {
    let (value, _) = read(field, Mark::Point).or_else(|| read(field, Mark::Comma))?;
    value.is_finite().then_some(value)
}

/// True and false as 1 and 0. With `letters`, also as psql abbreviates them.
pub(super) fn truth(field: &[u8], letters: bool) -> Option<f64> {
    let is = |word: &[u8]| field.eq_ignore_ascii_case(word) || letters && field == &word[..1];
    if is(b"true") { Some(1.0) } else { is(b"false").then_some(0.0) }
}

/// Whether this is how some program or person marks a missing value. It counts as one only with `--na`.
pub(super) fn is_placeholder(field: &[u8]) -> bool {
    const WORDS: [&str; 15] = [
        "n/a", "n.a.", "<na>", "null", "none", "nil", "\\n", "#n/a", "#div/0!", "#value!", "#ref!",
        "#name?", "#num!", "#null!", "#nv",
    ];
    let is_sign = matches!(
        field,
        b"?" | b"??" | b"-" | b"--" | b"." | b".." | b"*" | b"\xe2\x80\x93" | b"\xe2\x80\x94"
    );
    is_sign || WORDS.iter().any(|word| field.eq_ignore_ascii_case(word.as_bytes()))
}

/// One field's content.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Value {
    Number(f64),
    Missing,
    Text,
}

/// How a file writes numbers.
#[derive(Debug, Clone)]
pub(super) struct Notation {
    /// `None` until a number with a mark has been seen.
    pub(super) mark: Option<Mark>,
    /// Whether the user stated the mark. Only then is `1,234` taken for a thousand and more.
    pub(super) stated: bool,
    /// The user's own, in lower case.
    missing_texts: Vec<String>,
    /// So that `-200` also covers `-200,0`.
    missing_numbers: Vec<f64>,
}

impl Notation {
    pub(super) fn new(mark: Option<Mark>, tokens: &[String]) -> Self {
        let number = |token: &String| {
            read(token.as_bytes(), Mark::Point).or_else(|| read(token.as_bytes(), Mark::Comma))
        };
        Self {
            mark,
            stated: mark.is_some(),
            missing_texts: tokens.iter().map(|token| token.trim().to_lowercase()).collect(),
            missing_numbers: tokens.iter().filter_map(number).map(|(value, _)| value).collect(),
        }
    }

    pub(super) fn is_missing_text(&self, field: &[u8]) -> bool {
        let is_usual = |text: &[u8]| {
            [&b""[..], b"na", b"nan", b"-nan"].iter().any(|usual| text.eq_ignore_ascii_case(usual))
        };
        if self.missing_texts.is_empty() && field.is_ascii() {
            return is_usual(field);
        }
        let text = field_text(field).to_lowercase();
        is_usual(text.as_bytes()) || self.missing_texts.contains(&text)
    }

    /// Among words, `Na` is sodium and `Nan` is a name.
    pub(super) fn is_missing_word(&self, field: &[u8]) -> bool {
        match field {
            b"Na" | b"Nan" => self.missing_texts.contains(&field_text(field).to_lowercase()),
            _ => self.is_missing_text(field),
        }
    }

    /// Whether a number in Rust's own syntax is always just that number.
    pub(super) fn is_plain(&self) -> bool {
        self.mark != Some(Mark::Comma) && self.missing_numbers.is_empty()
    }

    /// Infinities come back as numbers.
    #[inline]
    pub(super) fn value(&self, field: &[u8]) -> Value {
        let plain = if self.mark == Some(Mark::Comma) {
            with_decimal_comma(field)
        } else {
            fast_float2::parse(field).ok()
        };
        match plain.or_else(|| self.unusual(field)) {
            Some(number) if number.is_nan() || self.missing_numbers.contains(&number) => {
                Value::Missing
            }
            Some(number) => Value::Number(number),
            None if self.is_missing_text(field) => Value::Missing,
            None => Value::Text,
        }
    }

    #[cold]
    fn unusual(&self, field: &[u8]) -> Option<f64> {
        let mark = self.mark.unwrap_or(Mark::Point);
        let (number, grouped) = read(field, mark)?;
        (!grouped || self.stated || hint(field) == Hint::Is(mark)).then_some(number)
    }
}

fn with_decimal_comma(field: &[u8]) -> Option<f64> {
    let mut buffer = [0; 32];
    let copy = buffer.get_mut(..field.len()).filter(|_| !field.contains(&b'.'))?;
    copy.iter_mut()
        .zip(field)
        .for_each(|(copy, &byte)| *copy = if byte == b',' { b'.' } else { byte });
    fast_float2::parse(copy).ok()
}
