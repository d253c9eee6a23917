use super::*;
use crate::data::tests::corpus::Table;

/// The line of the quote that was taken for an ordinary character.
fn stray_quote(text: &str, delimiter: Delimiter) -> Option<u64> {
    let table = Table::new(text);
    let reading = Reading::new(delimiter, table.start());
    let note = reading.notes.first()?.to_string();
    assert_eq!(reading.dialect.quotes, Quotes::Line);
    note.strip_prefix("the quote in row ")?.split(' ').next()?.parse().ok()
}

#[test]
fn a_quote_that_is_never_closed_is_text_if_its_line_is_a_good_row() {
    for (text, expected) in [
        ("name,size\n\"x,1\ny,4", Some(2)),
        ("name,size\nw,3\n\"x,NA\ny,4", Some(3)),
        ("name,size\nw,3\n\"x\ny,4", None),
        ("name,size\nw,3\n\"x,big\ny,4", None),
        ("--quotes multiline :: name,size\n\"x,1\ny,4", None),
    ] {
        assert_eq!(stray_quote(text, Delimiter::COMMA), expected, "{text}");
    }
}

#[test]
fn quotes_that_join_good_rows_are_text_only_between_tabs() {
    let joined = "name\tsize\nw\t3\n\"x\t1\n# note\ny\"\t2\nz\t4";
    assert_eq!(stray_quote(joined, Delimiter::TAB), Some(3));
    assert_eq!(stray_quote(&joined.replace('\t', ","), Delimiter::COMMA), None);
    assert_eq!(stray_quote("name\tsize\n\"two\nlines\"\t2\nz\t4", Delimiter::TAB), None);
}

#[test]
fn a_quote_that_opens_late_in_a_sample_may_close_after_it() {
    for (rows_below, is_stray) in [(1, false), (2, true)] {
        let table = Table::new(&format!("n,b\nw,3\n\"x,1\n«{rows_below}:z,4\n»"));
        let start = Start { is_whole_file: false, ..table.start() };
        assert_eq!(Reading::new(Delimiter::COMMA, start).notes.len(), usize::from(is_stray));
    }
}

#[test]
fn a_table_is_framed_if_each_row_of_data_has_a_bar_at_both_ends() {
    for (text, delimiter, expected) in [
        ("| 1 | 2 |\n| 3 | 4 |", Delimiter::PIPE, true),
        ("|1|2\n|3|4", Delimiter::PIPE, false),
        ("x|1|2|\n|3|4|", Delimiter::PIPE, false),
        ("| a | b |", Delimiter::PIPE, false),
        (",1,2,\n,3,4,", Delimiter::COMMA, false),
    ] {
        assert_eq!(
            Reading::new(delimiter, Table::new(text).start()).dialect.framed,
            expected,
            "{text}"
        );
    }
}
