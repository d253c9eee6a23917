use super::*;
use crate::data::tests::corpus::Table;

const NUMBERS: &str = "a,b,c\n1,2,3\n4,5,6";
const NAMED: &str = "n,b,c\nx,2,3\ny,5,6";
const SPACED: &str = "a b c\n1 2 3\n4 5 6";

/// What `judge` says of `text` as a line of this table.
fn judged<T>(table: &str, text: &str, judge: impl Fn(Line) -> T) -> T {
    let (schema, mut fields) = (Table::new(table).schema(), Vec::new());
    Records::new(text.as_bytes(), &schema.dialect).next(&mut fields).unwrap();
    judge(Line { schema: &schema, text: text.as_bytes(), fields: &fields })
}

#[test]
fn clutter_is_told_from_damaged_rows() {
    use Remark::{Comment, RepeatedHeader, Rule, Summary};
    let colours = "n,b\n#f00,2\n#0f0,5";
    for (table, text, expected) in [
        (NUMBERS, "-----", Some(Rule)),
        (NUMBERS, "#note", Some(Comment)),
        (NUMBERS, "#N/A", Some(Comment)),
        (NUMBERS, "#N/A,2,3", None),
        (NUMBERS, "; note", Some(Comment)),
        (NUMBERS, "*1,2,3", None),
        (NUMBERS, ",* note", None),
        ("--comment none :: a,b\n1,2", "; note", None),
        (colours, "# note", Some(Comment)),
        (colours, "#00f", None),
        (NUMBERS, "a,b,c", Some(RepeatedHeader)),
        (NUMBERS, "mean,2,3", Some(Summary)),
        (NUMBERS, ",mean,3", Some(Summary)),
        (NUMBERS, "mean,2", None),
        (NUMBERS, "Total,2", Some(Summary)),
        (NAMED, "Total,2,x", None),
        (NUMBERS, "x,2,3", None),
    ] {
        assert_eq!(judged(table, text, |line| line.clutter()), expected, "{text}");
    }
}

#[test]
fn a_footer_is_told_from_a_damaged_row() {
    // Whether the line is prose right under the rows, and after an empty line.
    let (always, after_a_gap, never) = ([true, true], [false, true], [false, false]);
    for (table, text, expected) in [
        (NUMBERS, "end", always),
        (NUMBERS, "???", never),
        (NUMBERS, "end,4", after_a_gap),
        (NUMBERS, "4,end", never),
        (NUMBERS, "Pages:,4", always),
        (NUMBERS, "10:30 am,4", always),
        (NAMED, "10:30 am,4", after_a_gap),
        (NUMBERS, "rows,4", always),
        (NUMBERS, "x,y,z", after_a_gap),
        (NUMBERS, "the end,y,z", always),
        (NUMBERS, "the end,2,3", never),
        (NUMBERS, "Pages:,2,3", always),
        (NAMED, "Pages:,2,3", never),
        // A row with another delimiter.
        (NAMED, "z;5;6", never),
        (NAMED, "z;5;x", always),
        (NAMED, "z;5;6;7", always),
        (SPACED, "made in 2020", always),
        (SPACED, "1 2 and then some more", always),
        (SPACED, "x 2 3", never),
        (SPACED, "page 2", after_a_gap),
    ] {
        let found = judged(table, text, |line| [line.is_prose(false), line.is_prose(true)]);
        assert_eq!(found, expected, "{text}");
    }
}

#[test]
fn quotes_join_rows_only_if_two_of_their_lines_would_be_rows() {
    for (text, expected) in [
        ("\"x,1,2\ny\",3,4", true),
        ("\"x,1,NA\nnote\ny\",3,4", true),
        ("\"x,1\ny\",3,4", false),
        ("\"x,1,and\ny\",3,4", false),
    ] {
        assert_eq!(judged(NAMED, text, |line| line.joins_rows()), expected, "{text}");
    }
}
