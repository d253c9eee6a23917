use std::fmt::Write;

use super::*;
use crate::data::tests::corpus::{Table, digests};

fn candidate(table: &Table, delimiter: char) -> Candidate<'_> {
    Candidate::new(Reading::new(delimiter.to_string().parse().unwrap(), table.start())).unwrap()
}

#[test]
fn a_tenth_of_the_rows_and_one_more_may_misfit() {
    for (fitting, misfits, is_consistent) in
        [(1, 1, true), (6, 2, false), (7, 2, true), (15, 3, false), (16, 3, true)]
    {
        let table = Table::new(&format!("1,2\n«{misfits}:x\n»«{fitting}:3,4\n»"));
        assert_eq!(candidate(&table, ',').is_consistent, is_consistent, "{fitting} {misfits}");
    }
}

#[test]
fn half_of_the_rows_may_have_a_lone_quote_or_a_tab() {
    assert!(candidate(&Table::new("a\",1\nb\tc,2\nd,3\ne\"f\",4"), ',').is_intact);
    assert!(!candidate(&Table::new("a\",1\nb\tc,2\nd,3"), ',').is_intact);
}

#[test]
fn other_delimiters_are_signs_that_half_of_the_later_lines_have() {
    let signs = |text: &str| -> String {
        other_delimiters(text.as_bytes()).into_iter().map(Delimiter::character).collect()
    };
    assert_eq!(signs("1!\n1!\n1!\n1!\n1~^^\n1~\nno digit ^\n1&\r1& \"'.+-,;|()[]{}<>é"), "&~");
    assert_eq!(signs("1!#$%&*/:"), "!#$%&*");
    assert_eq!(signs(&["1!\n".repeat(100), "1~\n".repeat(100), "1^\n".repeat(400)].concat()), "~");
}

#[test]
fn underscores_split_only_under_a_header() {
    let splits = |text: &str| sniff(Table::new(text).start()).dialect.delimiter.character() == '_';
    assert!(splits("a_b\n1_2\n3_4\n"));
    assert!(!splits("1_000,2_500\n3_000,4_500\n"));
    assert!(!splits("1_000\n3_000\n"));
}

#[test]
fn the_first_line_may_settle_the_delimiter() {
    assert_eq!(declared(b"sep=|\r\n1,2"), Some(Delimiter::PIPE));
    assert_eq!(declared(b"sep=ab\n1,2"), None);
    assert_eq!(declared(&[b';'; 16_384]), Some(Delimiter::SEMICOLON));
    assert_eq!(declared(&[b';'; 16_383]), None);
}

/// Every delimiter's merits, and each against each other. The winner alone would show few of them.
fn weighed(table: &Table) -> String {
    let start = table.start();
    let occurring = "\t;,| :~".chars().filter(|&sign| start.bytes.contains(&(sign as u8)));
    let all: Vec<Candidate> = occurring
        .filter_map(|sign| Candidate::new(Reading::new(sign.to_string().parse().unwrap(), start)))
        .collect();
    let mut text: String =
        candidates(start).iter().map(|one| one.delimiter().character()).collect();
    for one in &all {
        let merits = (one.is_intact, one.is_consistent, one.has_lines_above, one.is_usual());
        let sizes = (one.header, one.short_header, one.first_line, one.covered, one.bytes);
        write!(text, " {:?} {merits:?} {sizes:?}", one.delimiter().character()).unwrap();
        for other in all.iter().filter(|other| other.delimiter() != one.delimiter()) {
            let order = one.rank(&all).cmp(&other.rank(&all));
            let against = (one.may_be_spaces_despite(other), one.is_plausible_beside(other));
            write!(text, " {order:?} {against:?}").unwrap();
        }
    }
    text
}

#[test]
fn delimiters_are_weighed_as_recorded() {
    insta::assert_snapshot!("weighed", digests(&weighed));
}
