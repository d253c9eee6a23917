//! Labels, classes, and the choice of features and a target.

use std::io::Cursor;

use crate::data::rows::labels::Codes;
use crate::data::text::number::Notation;
use crate::data::{Label, Levels, ReadOptions, Selection, Span, Supervised, TableReader};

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
                String::from_iter(table.notes.iter().map(ToString::to_string))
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
