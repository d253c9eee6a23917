//! What kind of column some fields make, and the labels and classes in one.

use std::io::Cursor;

use super::corpus::Table;
use crate::data::rows::labels::Codes;
use crate::data::sniff::columns::Column;
use crate::data::sniff::reading::{Reading, Start};
use crate::data::sniff::schema::Schema;
use crate::data::sniff::tally::Tally;
use crate::data::text::dialect::Delimiter;
use crate::data::text::number::Notation;
use crate::data::{Label, Levels, ReadOptions, Selection, Span, Supervised, TableReader};

fn tally(fields: &str) -> Tally {
    let (mut tally, notation) = (Tally::default(), Notation::new(None, &[]));
    fields.split(' ').for_each(|field| tally.add(field.as_bytes(), &notation, false));
    tally
}

#[test]
fn a_tally_knows_its_kind_of_column() {
    for (fields, values, filled, expected) in [
        ("NA NA", 0, 0, ""),
        ("3 4 5 x y z NA", 3, 6, "numbers"),
        ("3 4 5 w x y z", 3, 7, "text"),
        ("true false true 0 1 ?", 5, 6, "numbers boolean gap"),
        ("true false 0 1 x", 2, 5, "text"),
        ("true 0 7", 2, 3, "numbers"),
        ("0 1", 2, 2, "numbers"),
        ("? ? -", 0, 3, "text"),
        ("? 3 x", 1, 3, "text"),
        ("3.5 4", 2, 2, "numbers point"),
        ("1.234.567,5 4", 2, 2, "numbers comma"),
        ("1.234.567 4", 2, 2, "numbers"),
        ("1.234.567 2.345.678 ?", 2, 3, "numbers gap dotted evenly"),
        ("1.234.567 12.345.678", 2, 2, "numbers dotted"),
        ("1.234.567 12.345.678 x", 0, 3, "text dotted identifiers"),
        ("99.255.100.200 192.168.100.200", 0, 2, "text dotted identifiers"),
        ("99.256.100.200 192.168.100.200", 2, 2, "numbers dotted"),
        ("1.100.200 10.100.200", 2, 2, "numbers dotted"),
    ] {
        let tally = tally(fields);
        let kinds = [
            (tally.is_numbers(), "numbers"),
            (tally.is_text(), "text"),
            (tally.is_boolean(), "boolean"),
            (tally.only_placeholder() == Some("?"), "gap"),
            (tally.shows_point, "point"),
            (tally.shows_comma, "comma"),
            (tally.is_dotted(), "dotted"),
            (tally.is_dotted_evenly(), "evenly"),
            (tally.is_identifiers(), "identifiers"),
        ];
        let kinds: Vec<&str> = kinds.iter().filter(|kind| kind.0).map(|kind| kind.1).collect();
        let found = (tally.values(), tally.filled(), &kinds.join(" ")[..]);
        assert_eq!(found, (values, filled, expected), "{fields}");
    }
    assert_eq!(tally(&["?"; 1000].join(" ")).only_placeholder(), Some("?"));
}

#[test]
fn a_nearly_empty_column_is_useful_only_beside_one_as_empty() {
    let mut column = Column::named(vec![String::new()]).remove(0);
    column.tally = tally(&format!("3 4{}", " NA".repeat(254)));
    assert_eq!(column.density(), 1.0 / 128.0);
    let useful = [0.0, 1.0 / 64.0, 1.0 / 63.0].map(|density| column.is_useful_beside(density));
    assert_eq!(useful, [false, true, false]);
}

#[test]
fn samples_and_surveys_stop_when_they_have_seen_enough() {
    let rows =
        |text: &str| Reading::new(Delimiter::COMMA, Table::new(text).start()).sample.rows.len();
    assert_eq!(rows("a\n# 3\n«1003:7\n»"), 1002);
    assert_eq!(rows("«20003:x\n»"), 20_000);
    assert_eq!(rows("«103:x,NA\n»NA,x\n3,NA\n«103:x,NA\n»"), 202);
    let table = Table::new("a,b\n«7:3,\n»«1003:3,4\n»");
    let mut schema = Schema::of(table.start()).ok().unwrap();
    schema.survey(&table.start().bytes[4..]);
    assert_eq!([schema.columns[0].tally.rows, schema.columns[1].tally.rows], [1000, 1007]);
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
fn labels_show_the_mark_once_the_numbers_have_had_their_chance() {
    let outcome =
        |rows| Table::new(&format!("--labels k :: k;b\n«{rows}:1,5;3\n»1,5;2.5")).outcome();
    assert!(outcome(2000).contains("decimal points"));
    assert!(outcome(2001).starts_with("REFUSED t, row 2003, column \"b\": \"2.5\" does not have"));
}

#[test]
fn labels_are_numbered_as_they_come_and_recalled_only_if_plain() {
    let notation = Notation::new(None, &[]);
    let texts: Vec<String> = (0..2050).map(|i| format!("{i:x<0$}", i % 11)).collect();
    let mut codes = Codes::new(&notation, true);
    for (index, text) in texts.iter().enumerate().chain(texts.iter().enumerate()) {
        let code = index.min(2048) as f64;
        assert_eq!(codes.of(text.as_bytes()), Some(code));
        let ending = *format!("3,4,5,6,{text}").as_bytes().last_chunk().unwrap();
        let recalled = codes.recall(ending, text.len() as u16);
        assert!(if text.len() < 8 { recalled == code } else { recalled.is_nan() }, "{text}");
    }
    let mut codes = Codes::new(&notation, true);
    assert!(codes.recall(*b"1234,oak", 3).is_nan());
    assert_eq!([codes.of(b"total"), codes.of(b"NA")], [Some(0.0), None]);
    assert!(codes.recall(*b"12,total", 5).is_nan() && codes.recall(*b"12345,NA", 2).is_nan());
}

fn levels(texts: &str) -> Levels {
    let mut levels = Levels::default();
    let label = |text: &str| Label { text: text.to_owned(), number: text.parse().ok() };
    levels.labels.extend(texts.split(' ').map(label));
    levels
}

#[test]
fn levels_are_ranked_by_size_if_all_are_numbers() {
    assert_eq!(levels("10 9 -3.5 9.0").ranks(), [3, 2, 0, 1]);
    assert_eq!(levels("10 9 x -3").ranks(), [1, 2, 3, 0]);
    assert_eq!(levels("100000000000000000000 99999999999999999999").ranks(), [1, 0]);
    for quiet in ["100000000000000000000 99999999999999999999", "? -", "3 ? x", "x y"] {
        assert_eq!(levels(quiet).notes("k"), [""; 0], "{quiet}");
    }
    assert_eq!(
        levels("3 7 ? 03").notes("k"),
        [
            "column \"k\": \"3\" and \"03\" are the same number, but are kept as two labels",
            "column \"k\": \"?\" is kept as a label (if it marks a missing value, pass --na '?')"
        ]
    );
}

fn select(text: &str, weight: Option<&str>, binary: bool) -> Result<Supervised, String> {
    let reader = TableReader::new(Cursor::new(text.to_owned()), "t", &ReadOptions::default());
    let (target, weight) = ("y".to_owned(), weight.map(str::to_owned));
    let selection = Selection { target, features: Vec::new(), weight, binary, max_features: 2 };
    selection.read(reader.unwrap()).map_err(|error| error.to_string())
}

#[test]
fn the_larger_of_two_classes_is_positive() {
    let outcome = |labels: &str| {
        let rows: String = labels.split(' ').map(|label| format!("7,{label}\n")).collect();
        let table = select(&format!("x,y\n{rows}"), None, true);
        let told = |table: Supervised| {
            format!(
                "{:?} {} {}",
                table.points.column(1),
                table.positive.unwrap(),
                table.notes.concat()
            )
        };
        format!("{labels}\n    {}\n", table.map_or_else(|error| error, told).trim())
    };
    let cases = "no yes no/yes no no/10 9/inf 3/-1 1 1.0 -1/1.0 0 1/1.1 1.10/3 3/1 1.0 01/0 1 2/0 1 ?/0 x 1/a b c/a - b/a b 3";
    insta::assert_snapshot!("classes", cases.split('/').map(outcome).collect::<String>());
}

#[test]
fn a_selection_puts_the_target_last_and_the_weights_apart() {
    let text = "y,a,Weight,n\n3,4,5,x\n6,NA,1,x\n9,7,8,x\n";
    let table = select(text, Some("Weight"), false).unwrap();
    assert_eq!((table.names.join(" "), table.skipped), ("a y".to_owned(), 1));
    assert_eq!(table.points.columns(), [[4.0, 7.0], [3.0, 9.0]]);
    assert_eq!(table.spans, [Span { low: 4.0, high: 7.0 }, Span { low: 3.0, high: 9.0 }]);
    assert_eq!((table.ignored_weights(), &table.weights), (None, &Some(vec![5.0, 8.0])));
    let fact = |text| select(text, None, false).unwrap().ignored_weights().unwrap().1;
    assert_eq!(fact(text), "column \"Weight\" is a feature");
    assert_eq!(fact("y,a,weight\n3,4,x\n"), "column \"weight\" is not used");
    assert_eq!(select("a,y\n3,7\n4,5\n", None, true).unwrap().spans[1], Span::UNIT);
    for (text, expected) in [
        (
            "a,b,c,y\n1,2,3,4\n",
            "t: 3 features are above the limit of 2: choose some with --features",
        ),
        ("y\n3\n", "t: there is no column of numbers besides the target"),
        ("a,y\n3,1e308\n4,-1e308\n", "t, column \"y\": its range is too wide for 64-bit numbers"),
    ] {
        assert_eq!(select(text, None, false).unwrap_err(), expected);
    }
}
