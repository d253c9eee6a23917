//! Works out the decimal mark from the numbers in use.

use super::columns::Use;
use super::schema::Schema;
use crate::data::TableError;
use crate::data::error::quoted;
use crate::data::text::dialect::Delimiter;
use crate::data::text::number::{Hint, Mark, hint};
use crate::data::text::records::{Records, field_text};

/// The rows of whole numbers after which labels like `1.5` may show the mark.
const PATIENCE: u64 = 2000;

/// Takes the mark from the first number that can be read one way only. Errors count rows from the first block.
pub(crate) fn settle_mark(
    schema: &mut Schema,
    blocks: &[&[u8]],
    columns: &[(usize, Use)],
) -> Result<(), TableError> {
    let delimiter = schema.dialect.delimiter;
    let comma = if delimiter == Delimiter::COMMA { b'"' } else { b',' };
    if schema.notation.mark.is_some()
        || !blocks.iter().any(|block| memchr::memchr2(b'.', comma, block).is_some())
    {
        return Ok(());
    }
    let is_numeric = |&&(column, kind): &&(usize, Use)| {
        kind == Use::Number || !schema.columns[column].tally.is_text()
    };
    let used: Vec<_> = columns.iter().filter(is_numeric).collect();
    let (mut lines, mut fields, mut doubt, mut of_labels) = (0, Vec::new(), None, None);
    // The first like `1.234`, and for each column whether it has those and whole numbers below a thousand.
    let (mut perhaps_point, mut forms) = (None, vec![(false, false); used.len()]);
    'search: for block in blocks {
        let (mut records, mut start) = (Records::new(block, &schema.dialect), 0);
        while let Ok(Some(line)) = records.next(&mut fields) {
            let text = &block[std::mem::replace(&mut start, records.position)..];
            let is_marked = schema.dialect.marker(text).is_some() && !schema.rows_are_marked;
            if !schema.fits(&fields) || is_marked || schema.dialect.is_stated_comment(text) {
                continue;
            }
            for (&&(column, kind), forms) in used.iter().zip(&mut forms) {
                let field = fields.get(column).copied().unwrap_or_default();
                match (hint(field), kind) {
                    (Hint::NotANumber, _) => {}
                    (Hint::Either, _) => forms.1 |= field.len() <= 3,
                    _ if schema.notation.is_missing_text(field) => {}
                    (Hint::Is(mark), Use::Number) => {
                        schema.notation.mark = Some(mark);
                        return Ok(());
                    }
                    (Hint::Is(mark), Use::Category) => _ = of_labels.get_or_insert(mark),
                    (Hint::Perhaps(_), Use::Category) => {}
                    // Outside the semicolon's locales, a point seldom separates thousands.
                    (Hint::Perhaps(Mark::Point), _) if delimiter != Delimiter::SEMICOLON => {
                        forms.0 = true;
                        perhaps_point.get_or_insert(field);
                    }
                    (Hint::Perhaps(mark), _) => {
                        _ = doubt.get_or_insert((mark, field, lines + line, column))
                    }
                }
            }
            if of_labels.is_some() && lines + line > PATIENCE {
                break 'search;
            }
        }
        lines += records.lines;
    }
    // A label like `1.10` may be a code, so it cannot show that `1,234` has no decimals.
    if let Some((mark, field, line, column)) = doubt.filter(|doubt| of_labels != Some(doubt.0)) {
        let (field, decimal, grouping) =
            (quoted(&field_text(field)), mark.name(), mark.other().name());
        let cause = format!(
            "{field} may have three decimals (--decimal {decimal}) or be a thousand times more (--decimal {grouping})"
        );
        return Err(TableError::new(cause).at_row(line).in_column(&schema.columns[column].name));
    }
    let is_mixed = delimiter != Delimiter::COMMA && forms.contains(&(true, true));
    schema.notes.extend(perhaps_point.filter(|_| is_mixed).map(|field| {
        let field = quoted(&field_text(field));
        format!("{field} was read with three decimals: if its point separates thousands, pass --decimal comma")
    }));
    schema.notation.mark = perhaps_point.map(|_| Mark::Point).or(of_labels);
    Ok(())
}
