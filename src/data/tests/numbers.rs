//! Numbers, missing values and ranges.

use crate::data::Span;
use crate::data::text::number::Hint::{Either, Is, NotANumber, Perhaps};
use crate::data::text::number::Mark::{Comma, Point};
use crate::data::text::number::{
    Notation, Value, hint, is_number, is_placeholder, rough_value, truth,
};

#[test]
fn a_field_has_a_value_under_each_mark_that_fits_it() {
    let cases = [
        ("-37", Some(-37.0), Some(-37.0), Either),
        ("+3e2", Some(300.0), Some(300.0), Either),
        ("3.25", Some(3.25), None, Is(Point)),
        ("-3,25", None, Some(-3.25), Is(Comma)),
        ("3.250", Some(3.25), Some(3250.0), Perhaps(Point)),
        ("-3,250", Some(-3250.0), Some(-3.25), Perhaps(Comma)),
        ("+345,250", Some(345_250.0), Some(345.25), Perhaps(Comma)),
        ("3456,250", None, Some(3456.25), Is(Comma)),
        ("0.250", Some(0.25), None, Is(Point)),
        ("3,250e1", None, Some(32.5), Is(Comma)),
        ("3,456,789", Some(3_456_789.0), None, Is(Point)),
        ("3.456,5", None, Some(3456.5), Is(Comma)),
        ("3 456", Some(3456.0), Some(3456.0), Either),
        ("3'456.5", Some(3456.5), None, Is(Point)),
        (
            "\u{2212}3\u{a0}456\u{202f}789\u{2019}000",
            Some(-3_456_789e3),
            Some(-3_456_789e3),
            Either,
        ),
        ("3.5D2", Some(350.0), None, Is(Point)),
        ("3d+2", Some(300.0), Some(300.0), Either),
        ("25D-2", Some(0.25), Some(0.25), Either),
        ("3,50000000000000000000000000000000000", None, Some(3.5), Is(Comma)),
        ("3D2", None, None, NotANumber),
        ("3 45", None, None, NotANumber),
        ("3,45,678", None, None, NotANumber),
        ("3inf", None, None, NotANumber),
        ("3.5€", None, None, NotANumber),
        ("--3", None, None, NotANumber),
        ("e", None, None, NotANumber),
    ];
    for (text, by_point, by_comma, expected) in cases {
        let field = text.as_bytes();
        for (mark, value) in [(Point, by_point), (Comma, by_comma)] {
            let read = Notation::new(Some(mark), &[]).value(field);
            assert_eq!(read, value.map_or(Value::Text, Value::Number), "{text} {mark:?}");
        }
        assert_eq!((hint(field), is_number(field)), (expected, expected != NotANumber), "{text}");
        assert_eq!(rough_value(field), by_point.or(by_comma), "{text}");
    }
}

#[test]
fn one_separator_of_thousands_needs_a_stated_mark() {
    let guessed = Notation::new(None, &[]);
    assert_eq!(guessed.value(b"3,250"), Value::Text);
    assert_eq!(guessed.value(b"3,250.5"), Value::Number(3250.5));
    assert_eq!(guessed.value(b"3 250"), Value::Number(3250.0));
}

#[test]
fn infinities_are_numbers_without_a_finite_value() {
    let value = Notation::new(Some(Comma), &[]).value("\u{2212}inf".as_bytes());
    assert_eq!((value, value.finite()), (Value::Number(f64::NEG_INFINITY), None));
    assert_eq!((rough_value(b"inf"), is_number(b"inf"), hint(b"inf")), (None, false, NotANumber));
    assert_eq!(Value::Number(-0.0).finite().map(f64::to_bits), Some(0));
}

#[test]
fn missing_values_are_the_usual_ones_and_the_users() {
    let (usual, own) = (Notation::new(None, &[]), [" Néant ", "-9,5", "na"].map(String::from));
    let own = Notation::new(None, &own);
    for text in ["", "NA", "na", "NaN", "-nan", "\u{a0}NA"] {
        assert!(usual.value(text.as_bytes()) == Value::Missing, "{text}");
        assert!(usual.is_missing_word(text.as_bytes()) && own.is_missing_text(text.as_bytes()));
    }
    for text in ["NÉANT", "-9.50"] {
        assert_eq!(own.value(text.as_bytes()), Value::Missing);
        assert_ne!(usual.value(text.as_bytes()), Value::Missing);
    }
    assert!(!usual.is_missing_word(b"Na") && own.is_missing_word(b"Na"));
    assert!(!own.is_missing_word(b"Nan"));
    assert!(["?", "—", "N/A", "#DIV/0!", "\\N"].iter().all(|text| is_placeholder(text.as_bytes())));
    assert!(!["", "???", "nul"].iter().any(|text| is_placeholder(text.as_bytes())));
}

#[test]
fn single_letters_are_truths_only_where_allowed() {
    let read =
        |letters| ["TRUE", "False", "t", "f", "T"].map(|text| truth(text.as_bytes(), letters));
    assert_eq!(read(false), [Some(1.0), Some(0.0), None, None, None]);
    assert_eq!(read(true), [Some(1.0), Some(0.0), Some(1.0), Some(0.0), None]);
}

#[test]
fn a_span_holds_the_extremes_wherever_they_stand() {
    for place in 0..19 {
        let mut values = [5.0; 19];
        (values[place], values[(place + 8) % 19]) = (-3.0, 7.0);
        assert_eq!(Span::of(&values), Span { low: -3.0, high: 7.0 });
        values[place] = f64::NAN;
        assert_eq!(Span::first_not_finite(&[vec![3.0], values.to_vec()]), Some(1));
    }
    assert_eq!(Span::of(&[]), Span::EMPTY);
    assert_eq!(Span::first_not_finite(&[vec![-1e308, 1e308]]), Some(0));
    assert_eq!(Span::first_not_finite(&[vec![0.0, 1e308]]), None);
}

#[test]
fn scaling_is_undone_to_the_shortest_decimal() {
    let span = Span { low: -3.0, high: 5.0 };
    assert_eq!(span.scaled(&[-3.0, 3.0, 5.0]), [0.0, 0.75, 1.0]);
    assert_eq!((span.unscale(0.75), Span { low: 3.0, high: 3.0 }.scale(3.0)), (3.0, 0.0));
    assert_eq!(Span { low: -1e17, high: 0.3 }.unscale(1.0), 0.3);
    let span = Span { low: -0.7, high: 9.3 };
    for value in (-7..=93).map(|tenths| f64::from(tenths) / 10.0) {
        assert_eq!(span.restore(span.scale(value)), value);
    }
}
