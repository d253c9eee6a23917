//! Reads the common kind of row in one sweep.

use super::clutter::may_be_total_or_mean;
use super::labels::Codes;
use super::records::find_on_line;

/// What becomes of a field.
#[derive(Debug, Clone, Copy)]
pub(super) enum Place {
    Unused,
    /// It goes to this place in the row.
    Number(usize),
    /// Its code does.
    Label(usize),
}

/// Fills `row` from the first line of `bytes` and returns what follows it, if that line has a field for
/// each place, no padding or quotes, no missing value, and finite numbers. Any other is left alone.
/// `number` gives the value and the length of the number that some bytes start with.
#[inline]
pub(super) fn plain_row<'a>(
    mut bytes: &'a [u8],
    delimiter: u8,
    places: &[Place],
    number: impl Fn(&[u8]) -> Option<(f64, usize)>,
    codes: &mut [Codes<'a>],
    row: &mut [f64],
) -> Option<&'a [u8]> {
    for (column, place) in places.iter().enumerate() {
        if column > 0 {
            bytes = bytes.strip_prefix(&[delimiter])?;
        }
        let length = if let Place::Number(place) = *place {
            let (number, length) = number(bytes)?;
            // Adding zero turns -0 into 0.
            row[place] = Some(number + 0.0).filter(|number| number.is_finite())?;
            length
        } else {
            let field = plain_text(bytes, delimiter)?;
            if let Place::Label(place) = *place {
                row[place] = codes[place].of(field.trim_ascii_end())?;
            }
            field.len()
        };
        bytes = &bytes[length..];
    }
    bytes.strip_prefix(b"\n").or_else(|| bytes.strip_prefix(b"\r\n"))
}

#[inline]
fn plain_text(bytes: &[u8], delimiter: u8) -> Option<&[u8]> {
    let field = &bytes[..find_on_line(delimiter, bytes)?];
    (!matches!(field, [b'"' | b' ' | b'\t', ..]) && !may_be_total_or_mean(field)).then_some(field)
}
