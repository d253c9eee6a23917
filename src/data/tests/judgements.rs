//! What is made of each line of the damaged tables. One judgement often hides another from the outcome.

use std::fmt::Write;

use super::corpus::{Table, digests};
use crate::data::rows::strays::{Fault, Line};
use crate::data::sniff::delimiter::sniff;
use crate::data::sniff::reading::Reading;
use crate::data::sniff::schema::Schema;
use crate::data::text::dialect::Delimiter;
use crate::data::text::records::{Records, filled_width};

fn bits(flags: &[bool]) -> String {
    flags.iter().map(|&flag| if flag { '1' } else { '0' }).collect()
}

fn rows_of_the_sample(table: &Table) -> String {
    let mut text = String::new();
    for Reading { layout, sample, first, notes, .. } in
        [sniff(table.start()), Reading::new(Delimiter::TAB, table.start())]
    {
        let widths = (layout.fields, layout.most_fields, layout.width);
        write!(text, "{widths:?} {:?} {first:?} {notes:?}", layout.numeric).unwrap();
        for row in &sample.rows {
            let judged = bits(&[
                layout.fits(row),
                layout.has_value(row),
                layout.is_comment(row),
                layout.is_data(row),
                layout.is_header(row),
                layout.is_short_header(row),
                layout.is_all_missing(row),
                layout.is_title(row),
                row.marked,
                row.marked_apart,
                row.follows_rule,
            ]);
            write!(text, " {:?}:{}:{judged}", (row.start().bytes, row.start().lines), row.values)
                .unwrap();
        }
    }
    text
}

fn lines_of_the_table(table: &Table) -> String {
    let Ok(mut schema) = Schema::of(table.start()) else { return String::new() };
    let bytes = table.start().bytes;
    schema.survey(&bytes[schema.start.bytes..]);
    let mut text = format!(
        "{:?}",
        (schema.least_fields, schema.filled_columns, (schema.start.bytes, schema.start.lines))
    );
    for column in &schema.columns {
        let tally = &column.tally;
        let dots = bits(&[tally.dots_are_text, column.may_be_identifiers]);
        write!(text, " {}/{}/{}/{dots}", tally.values(), tally.filled(), tally.rows).unwrap();
    }
    let (mut records, mut fields, mut start) =
        (Records::new(bytes, &schema.dialect), Vec::new(), 0);
    while let Ok(Some(number)) = records.next(&mut fields) {
        let line = Line { schema: &schema, text: &bytes[start..records.position], fields: &fields };
        start = records.position;
        if filled_width(&fields) > 0 {
            let prose = [line.is_prose(false), line.is_prose(true)];
            let others = [schema.fits(&fields), line.is_marked(), line.joins_rows()];
            let clutter = (line.certain_clutter(), line.clutter());
            let error = line.error(Fault::Width, (number, records.lines));
            write!(text, " {}{} {clutter:?}{error}", bits(&prose), bits(&others)).unwrap();
        }
    }
    text
}

#[test]
fn rows_of_a_sample_are_judged_as_recorded() {
    insta::assert_snapshot!("sample", digests(&rows_of_the_sample));
}

#[test]
fn lines_that_may_be_strays_are_judged_as_recorded() {
    insta::assert_snapshot!("strays", digests(&lines_of_the_table));
}
