//! Reads the common kind of row in one sweep.

use memchr::memchr3;

use super::clutter::may_be_total_or_mean;
use super::labels::Codes;

/// What becomes of a field.
#[derive(Debug, Clone, Copy)]
pub(super) enum Place {
    Unused,
    /// It goes to this place in the row.
    Number(usize),
    /// Its code does, from the [`Codes`] of the second index.
    Label(usize, usize),
}

/// Fills `row` from the first line of `bytes` and returns what follows it, if that line has a field for
/// each place, no padding or quotes, no missing value, and plain finite numbers. Any other is left alone.
#[inline]
pub(super) fn plain_row<'a>(
    mut bytes: &'a [u8],
    delimiter: u8,
    places: &[Place],
    codes: &mut [Codes<'a>],
    row: &mut [f64],
) -> Option<&'a [u8]> {
    for (column, place) in places.iter().enumerate() {
        if column > 0 {
            bytes = bytes.strip_prefix(&[delimiter])?;
        }
        let length = if let Place::Number(place) = *place {
            let (number, length) = fast_float2::parse_partial::<f64, _>(bytes).ok()?;
            // Adding zero turns -0 into 0.
            row[place] = Some(number + 0.0).filter(|number| number.is_finite())?;
            length
        } else {
            let field = plain_text(bytes, delimiter)?;
            if let Place::Label(place, index) = *place {
                row[place] = codes[index].of(field.trim_ascii_end())?;
            }
            field.len()
        };
        bytes = &bytes[length..];
    }
    bytes.strip_prefix(b"\n").or_else(|| bytes.strip_prefix(b"\r\n"))
}

#[inline]
fn plain_text(bytes: &[u8], delimiter: u8) -> Option<&[u8]> {
    let ends = |byte: u8| byte == delimiter || byte == b'\n' || byte == b'\r';
    let field = match *bytes {
        [first, ..] if ends(first) => return Some(&[]),
        [b'"' | b' ' | b'\t', ..] => return None,
        [_, second, ..] if ends(second) => return Some(&bytes[..1]),
        _ => &bytes[..memchr3(delimiter, b'\n', b'\r', bytes)?],
    };
    (!may_be_total_or_mean(field)).then_some(field)
}
