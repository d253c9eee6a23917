//! Numbers and missing values as people write them.

use super::records::field_text;

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Mark {
    Point,
    Comma,
}

impl Mark {
    pub(crate) fn character(self) -> char {
        if self == Self::Point { '.' } else { ',' }
    }

    pub(crate) fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }

    pub(crate) fn name(self) -> &'static str {
        if self == Self::Point { "point" } else { "comma" }
    }
}

/// The number in `field` under this decimal mark, and whether the other mark separates its thousands.
/// Spaces and apostrophes may separate thousands too.
fn read(field: &[u8], mark: Mark) -> Option<(f64, bool)> {
    if field.is_ascii() {
        return read_ascii(field, mark);
    }
    let plain = |c: char| match c {
        '\u{2212}' => b'-',
        '\u{a0}' | '\u{202f}' | '\u{2019}' => b' ',
        _ => u8::try_from(c).unwrap_or(u8::MAX),
    };
    read_ascii(&field_text(field).chars().map(plain).collect::<Vec<_>>(), mark)
}

fn read_ascii(field: &[u8], mark: Mark) -> Option<(f64, bool)> {
    let (point, other) = (mark.character() as u8, mark.other().character() as u8);
    let (sign, unsigned) = field.split_at(usize::from(matches!(field.first()?, b'+' | b'-')));
    let is_apart = |byte: &u8| [other, b' ', b'\''].contains(byte);
    let whole = unsigned.iter().take_while(|byte| byte.is_ascii_digit() || is_apart(byte)).count();
    let (whole, rest) = unsigned.split_at(whole);
    if whole.iter().any(is_apart) {
        let mut groups = whole.split(is_apart);
        let leads = matches!(groups.next()?, [b'1'..=b'9', more @ ..] if more.len() < 3);
        let is_ended = rest.first().is_none_or(|&byte| byte == point);
        (leads && is_ended && groups.all(|group| group.len() == 3)).then_some(())?;
    }
    let is_foreign = |&byte: &u8| {
        byte != point && !matches!(byte, b'0'..=b'9' | b'+' | b'-' | b'e' | b'E' | b'd' | b'D')
    };
    if rest.iter().any(is_foreign) {
        // Infinities and NaN have no mark.
        return fast_float2::parse(field)
            .ok()
            .filter(|value: &f64| !value.is_finite() && whole.is_empty())
            .map(|value| (value, false));
    }
    // Without a mark or a sign, Fortran's exponent is more likely a code, like 3D4.
    let is_fortran = rest.iter().any(|&byte| byte == point || byte == b'+' || byte == b'-');
    let plain = |&byte: &u8| match byte {
        b'd' | b'D' if is_fortran => b'e',
        _ if byte == point => b'.',
        _ => byte,
    };
    let mut text = Vec::with_capacity(field.len());
    text.extend(sign.iter().chain(whole.iter().filter(|byte| !is_apart(byte))));
    text.extend(rest.iter().map(plain));
    Some((fast_float2::parse(text).ok()?, whole.contains(&other)))
}

/// What one field says of the decimal mark.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Hint {
    NotANumber,
    Either,
    Is(Mark),
    /// Like `1,234`: this mark, unless it separates thousands.
    Perhaps(Mark),
}

pub(crate) fn hint(field: &[u8]) -> Hint {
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

pub(crate) fn is_number(field: &[u8]) -> bool {
    let reads = |mark| read(field, mark).is_some();
    field.iter().any(u8::is_ascii_digit)
        && (fast_float2::parse::<f64, _>(field).is_ok() || reads(Mark::Comma) || reads(Mark::Point))
}

/// A number's value where the decimal mark is not known yet, and a near guess will do.
pub(crate) fn rough_value(field: &[u8]) -> Option<f64> {
    let (value, _) = read(field, Mark::Point).or_else(|| read(field, Mark::Comma))?;
    value.is_finite().then_some(value)
}

/// True and false as 1 and 0. With `letters`, also as psql abbreviates them.
pub(crate) fn truth(field: &[u8], letters: bool) -> Option<f64> {
    let is = |word: &[u8]| field.eq_ignore_ascii_case(word) || letters && field == &word[..1];
    if is(b"true") { Some(1.0) } else { is(b"false").then_some(0.0) }
}

/// Whether this is how some program or person marks a missing value. It counts as one only with `--na`.
pub(crate) fn is_placeholder(field: &[u8]) -> bool {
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
pub(crate) enum Value {
    Number(f64),
    Missing,
    Text,
}

impl Value {
    /// A finite number, with 0 for -0.
    pub(crate) fn finite(self) -> Option<f64> {
        match self {
            Self::Number(number) if number.is_finite() => Some(number + 0.0),
            _ => None,
        }
    }
}

/// How a file writes numbers.
#[derive(Debug, Clone)]
pub(crate) struct Notation {
    /// `None` until a number with a mark has been seen.
    pub(crate) mark: Option<Mark>,
    /// Whether the user stated the mark. Only then can `1,234` be read as 1234.
    pub(crate) stated: bool,
    /// The values of `--na`, in lower case.
    missing_texts: Vec<String>,
    /// Those of them that are numbers, so that `-200` also covers `-200,0`.
    pub(crate) missing_numbers: Vec<f64>,
}

impl Notation {
    pub(crate) fn new(mark: Option<Mark>, tokens: &[String]) -> Self {
        let number = |token: &String| {
            let token = token.trim();
            read(token.as_bytes(), Mark::Point).or_else(|| read(token.as_bytes(), Mark::Comma))
        };
        Self {
            mark,
            stated: mark.is_some(),
            missing_texts: tokens.iter().map(|token| token.trim().to_lowercase()).collect(),
            missing_numbers: tokens.iter().filter_map(number).map(|(value, _)| value).collect(),
        }
    }

    pub(crate) fn is_missing_text(&self, field: &[u8]) -> bool {
        let is_usual = |text: &[u8]| {
            [&b""[..], b"na", b"nan", b"-nan"].iter().any(|usual| text.eq_ignore_ascii_case(usual))
        };
        if self.missing_texts.is_empty() && field.is_ascii() {
            return is_usual(field);
        }
        let text = field_text(field).to_lowercase();
        is_usual(text.as_bytes()) || self.missing_texts.contains(&text)
    }

    /// Like [`Self::is_missing_text`], for a column of words: there `Na` is sodium and `Nan` is a name.
    pub(crate) fn is_missing_word(&self, field: &[u8]) -> bool {
        match field {
            b"Na" | b"Nan" => self.missing_texts.contains(&field_text(field).to_lowercase()),
            _ => self.is_missing_text(field),
        }
    }

    /// What a field holds. Infinities come back as numbers.
    #[inline]
    pub(crate) fn value(&self, field: &[u8]) -> Value {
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
