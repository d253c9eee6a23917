//! Turns one block of rows into numbers.

use super::columns::{Column, Use};
use super::error::{counted, quoted};
use super::number::{Hint, Mark, Notation, Value, hint};
use super::records::{Delimiter, Records, field_text, filled_width};
use super::{Chunk, TableError};
use crate::grid::Axis;

/// How spreadsheets label a last row of sums.
const TOTALS: [&str; 6] = ["total", "totals", "grand total", "sum", "summe", "gesamt"];

/// What parsing a block depends on.
pub(super) struct Parser {
    pub(super) delimiter: Delimiter,
    pub(super) notation: Notation,
    pub(super) columns: Vec<Column>,
}

impl Parser {
    fn is_labels(&self, (column, kind): (usize, Use)) -> bool {
        kind == Use::Category && self.columns[column].is_text()
    }

    /// Takes the decimal mark from the first number that can be read one way only.
    pub(super) fn settle_mark(
        &mut self,
        blocks: &[Vec<u8>],
        columns: &[(usize, Use)],
    ) -> Result<(), TableError> {
        let comma = if self.delimiter == Delimiter::Comma { b'"' } else { b',' };
        if self.notation.mark.is_some()
            || !blocks.iter().any(|block| memchr::memchr2(b'.', comma, block).is_some())
        {
            return Ok(());
        }
        let (mut lines, mut fields, mut doubt, mut perhaps_point) = (0, Vec::new(), None, false);
        for block in blocks {
            let mut records = Records::new(block, self.delimiter);
            while let Ok(Some(line)) = records.next(&mut fields) {
                let used = columns.iter().filter(|&&column| !self.is_labels(column));
                for (column, field) in
                    used.filter_map(|&(column, _)| Some((column, *fields.get(column)?)))
                {
                    match hint(field) {
                        Hint::Is(mark) if !self.notation.is_missing_text(field) => {
                            self.notation.mark = Some(mark);
                            return Ok(());
                        }
                        // Outside the semicolon's locales, a point does not separate thousands.
                        Hint::Perhaps(Mark::Point) if self.delimiter != Delimiter::Semicolon => {
                            perhaps_point = true
                        }
                        Hint::Perhaps(mark) => {
                            _ = doubt.get_or_insert((mark, field, lines + line, column))
                        }
                        _ => {}
                    }
                }
            }
            lines += records.lines;
        }
        let Some((mark, field, line, column)) = doubt else {
            self.notation.mark = perhaps_point.then_some(Mark::Point);
            return Ok(());
        };
        let (field, decimal, grouping) =
            (quoted(&field_text(field)), mark.name(), mark.other().name());
        let cause = format!(
            "{field} may have three decimals (--decimal {decimal}) or be a thousand times more (--decimal {grouping})"
        );
        Err(TableError::new(cause).at_row(line).in_column(&self.columns[column].name))
    }

    pub(super) fn parse(
        &self,
        block: &[u8],
        columns: &[(usize, Use)],
    ) -> Result<Chunk, TableError> {
        let mut chunk = Chunk {
            columns: vec![Vec::new(); columns.len()],
            labels: vec![Vec::new(); columns.len()],
            ..Chunk::default()
        };
        let expected_rows =
            memchr::memchr_iter(b'\n', block).count().min(block.len() / columns.len());
        chunk.rows.reserve(expected_rows);
        chunk.columns.iter_mut().for_each(|values| values.reserve(expected_rows));
        let (mut records, mut fields, width) =
            (Records::new(block, self.delimiter), Vec::new(), self.columns.len());
        let places: Vec<_> = (0..width)
            .map(|field| columns.iter().position(|&(column, _)| column == field))
            .collect();
        let plain = self.notation.is_plain()
            && self.delimiter != Delimiter::Spaces
            && !columns.iter().any(|&column| self.is_labels(column));
        let (mut numbers, mut last_start) = (vec![0.0; columns.len()], None);
        loop {
            let start = records.position;
            if plain && let Some(line) = records.next_plain(&places, &mut numbers) {
                chunk
                    .columns
                    .iter_mut()
                    .zip(&numbers)
                    .for_each(|(values, number)| values.push(number + 0.0));
                chunk.rows.push(line);
                last_start = Some(start);
                continue;
            }
            let Some(line) = records.next(&mut fields)? else { break };
            let filled = filled_width(&fields);
            if filled == 0 {
                continue;
            }
            if fields.len() < width || filled > width {
                let found = if filled > width { filled } else { fields.len() };
                return Err(TableError::new(format!(
                    "{} where the table has {width} columns",
                    counted(found as u64, "field")
                ))
                .at_row(line));
            }
            let mut complete = true;
            for ((&(column, kind), values), labels) in
                columns.iter().zip(&mut chunk.columns).zip(&mut chunk.labels)
            {
                let value = if self.is_labels((column, kind)) {
                    self.label(fields[column], labels)
                } else {
                    self.number(fields[column])
                };
                let value = value.map_err(|cause| {
                    TableError::new(cause).at_row(line).in_column(&self.columns[column].name)
                })?;
                complete &= value.is_some();
                values.push(value.unwrap_or_default());
            }
            if complete {
                chunk.rows.push(line);
                last_start = Some(start);
            } else {
                chunk.skipped += 1;
                chunk.columns.iter_mut().for_each(|values| values.truncate(chunk.rows.len()));
            }
        }
        chunk.lines = records.lines;
        if let Some(start) = last_start {
            Records::new(&block[start..], self.delimiter).next(&mut fields)?;
            chunk.ends_in_total = fields.iter().any(|field| {
                TOTALS.contains(&field_text(field).to_lowercase().trim_end_matches(':'))
            });
        }
        Ok(chunk)
    }

    #[inline]
    fn number(&self, field: &[u8]) -> Result<Option<f64>, String> {
        match self.notation.value(field) {
            // Adding zero turns -0 into 0.
            Value::Number(number) if number.is_finite() => Ok(Some(number + 0.0)),
            Value::Missing => Ok(None),
            Value::Number(_) => Err(format!("{} is not finite", quoted(&field_text(field)))),
            Value::Text if hint(field) == Hint::NotANumber => Err(format!(
                "{} is not a number (if it marks a missing value, pass it to --na)",
                quoted(&field_text(field))
            )),
            Value::Text => Err(format!(
                "{} does not have the decimal mark of the numbers before it (see --decimal)",
                quoted(&field_text(field))
            )),
        }
    }

    fn label(&self, field: &[u8], labels: &mut Vec<String>) -> Result<Option<f64>, String> {
        if self.notation.is_missing_text(field) {
            return Ok(None);
        }
        let text = field_text(field);
        let index = labels.iter().position(|label| *label == text).unwrap_or(labels.len());
        if index == Axis::MAX_LEVELS {
            return Err(format!("more than the limit of {} different labels", Axis::MAX_LEVELS));
        }
        labels.extend((index == labels.len()).then_some(text));
        Ok(Some(index as f64))
    }
}
