//! Works out the decimal mark from the numbers in use.

use super::columns::Use;
use super::schema::Schema;
use crate::data::TableError;
use crate::data::error::quoted;
use crate::data::text::dialect::Delimiter;
use crate::data::text::number::{Hint, Mark, hint};
use crate::data::text::records::{Records, field_text};
use crate::message::Message;

/// Once labels like `1,5` have shown a mark, the search for a number that shows one ends at this line.
const LINES_BEFORE_LABELS_DECIDE: u64 = 2000;

/// A number like `1,234`, which has three decimals or is a thousand times more.
struct Ambiguous<'a> {
    mark: Mark,
    field: &'a [u8],
    line: u64,
    column: usize,
}

/// A column with both of these, like `1.234` and `987`, may have points between its thousands.
#[derive(Clone, Default)]
struct Forms {
    has_three_decimals: bool,
    has_small_whole_number: bool,
}

/// Takes the mark from the first number that can be read one way only, like `1,5`. Errors count rows from the first block.
pub(crate) fn settle_mark(
    schema: &mut Schema,
    blocks: &[&[u8]],
    columns: &[(usize, Use)],
) -> Result<(), TableError> {
    let delimiter = schema.dialect.delimiter;
    // Between commas, a decimal comma can only stand in quotes.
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
    let (mut lines, mut fields) = (0, Vec::new());
    let (mut ambiguous, mut mark_of_labels, mut likely_point) = (None, None, None);
    let mut forms = vec![Forms::default(); used.len()];
    'search: for block in blocks {
        let (mut records, mut start) = (Records::new(block, &schema.dialect), 0);
        while let Ok(Some(line)) = records.next(&mut fields) {
            let text = &block[std::mem::replace(&mut start, records.position)..];
            if !schema.fits(&fields) || schema.is_comment(text) {
                continue;
            }
            for (&&(column, kind), forms) in used.iter().zip(&mut forms) {
                let field = fields.get(column).copied().unwrap_or_default();
                match (hint(field), kind) {
                    (Hint::NotANumber, _) => {}
                    (Hint::Either, _) => forms.has_small_whole_number |= field.len() <= 3,
                    _ if schema.notation.is_missing_text(field) => {}
                    (Hint::Is(mark), Use::Number) => {
                        schema.notation.mark = Some(mark);
                        return Ok(());
                    }
                    (Hint::Is(mark), Use::Category) => _ = mark_of_labels.get_or_insert(mark),
                    (Hint::Perhaps(_), Use::Category) => {}
                    // Outside the semicolon's locales, a point seldom separates thousands.
                    (Hint::Perhaps(Mark::Point), _) if delimiter != Delimiter::SEMICOLON => {
                        forms.has_three_decimals = true;
                        likely_point.get_or_insert(field);
                    }
                    (Hint::Perhaps(mark), _) => {
                        ambiguous.get_or_insert(Ambiguous {
                            mark,
                            field,
                            line: lines + line,
                            column,
                        });
                    }
                }
            }
            if mark_of_labels.is_some() && lines + line > LINES_BEFORE_LABELS_DECIDE {
                break 'search;
            }
        }
        lines += records.lines;
    }
    // The label `1,5` shows that `1,234` has decimals. The label `1.10` may be a code, so it does not show the opposite.
    if let Some(Ambiguous { mark, field, line, column }) = ambiguous
        && mark_of_labels != Some(mark)
    {
        let (field, decimal, grouping) =
            (quoted(&field_text(field)), mark.name(), mark.other().name());
        let cause = Message::with_reader_flags(format!(
            "{field} may have three decimals (--decimal {decimal}) or be a thousand times more (--decimal {grouping})"
        ));
        return Err(TableError::new(cause).at_row(line).in_column(&schema.columns[column].name));
    }
    let may_be_thousands = delimiter != Delimiter::COMMA
        && forms.iter().any(|forms| forms.has_three_decimals && forms.has_small_whole_number);
    schema.notes.extend(likely_point.filter(|_| may_be_thousands).map(|field| {
        let field = quoted(&field_text(field));
        Message::with_reader_flags(format!("{field} was read with three decimals: if its point separates thousands, pass --decimal comma"))
    }));
    schema.notation.mark = likely_point.map(|_| Mark::Point).or(mark_of_labels);
    Ok(())
}

#[cfg(test)]
mod tests {
    use crate::data::tests::corpus::Table;

    #[test]
    fn labels_show_the_mark_once_the_numbers_have_had_their_chance() {
        let outcome =
            |rows| Table::new(&format!("--labels k :: k;b\n«{rows}:1,5;3\n»1,5;2.5")).outcome();
        assert!(outcome(2000).contains("decimal points"));
        assert!(
            outcome(2001).starts_with("REFUSED t, row 2003, column \"b\": \"2.5\" does not have")
        );
    }
}
