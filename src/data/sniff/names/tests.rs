use super::*;
use crate::data::sniff::reading::Reading;
use crate::data::tests::corpus::Table;

#[test]
fn series_are_told_from_other_numbers() {
    // Whether they are monotone, years and evenly spaced.
    let cases: [(&[f64], [bool; 3]); 10] = [
        (&[1800.0], [false, true, false]),
        (&[2100.0, 1900.0], [true, true, false]),
        (&[1799.0, 1900.0, 2001.0], [true, false, true]),
        (&[1900.5, 1901.0], [true, false, false]),
        (&[2101.0, 2101.0, 2101.0], [false, false, false]),
        (&[13.0, 10.0, 7.0, 4.0], [true, false, true]),
        (&[13.0, 10.0, 7.0, 5.0], [true, false, false]),
        (&[300.0, 400.0, 500.00009], [true, false, true]),
        (&[300.0, 400.0, 500.00011], [true, false, false]),
        (&[3.0, 7.0, 5.0], [false, false, false]),
    ];
    for (row, expected) in cases {
        assert_eq!([is_monotone(row), are_years(row), are_evenly_spaced(row)], expected, "{row:?}");
    }
}

#[test]
fn each_sign_of_names_counts_alone_and_only_past_its_threshold() {
    use Likeness::{Data, Names, Odd, Years};
    // Rows are set apart by spaces.
    let cases = [
        ("7,3", Data),
        // Further from each column than that is wide.
        ("17,17 10,10 13,13 11,11", Odd),
        ("16,17 10,10 13,13 11,11", Data),
        ("6,6 10,10 13,13 11,11", Odd),
        ("7,6 10,10 13,13 11,11", Data),
        ("17,17 10,10 13,13", Data),
        ("17 10 13 11", Data),
        // Years, in at most a quarter of the other rows.
        ("2001,2002 1,5 7,3 2,2", Names),
        ("2001,2002 1,5 7,3", Years),
        ("2001,2001 1,5 7,3", Data),
        ("2001 1 7 3", Years),
        (",2001,2002 x,1,5", Names),
        (",2001 x,1", Years),
        (",2001,2002 x,1,5 ,7,3", Years),
        ("2001,2002 1990,1995 1,5 7,3 2,2", Years),
        ("2001,2002 1990,1995 1,5 7,3", Data),
        // Steps of one size, multiples of five, and positions.
        ("3,7,11 9,1,4", Odd),
        ("3,7,11 9,5,1", Data),
        ("5,15,20 9,1,4", Odd),
        ("5,15 9,1", Data),
        ("5,20,15 9,1,4", Data),
        ("5,15,21 9,1,4", Data),
        ("0,1,2 9,5,1", Odd),
        ("1,2,3 9,5,1", Odd),
        ("2,3,4 9,5,1", Data),
        ("1,2 9,5", Data),
        // An empty or a typical corner.
        (",3,7 x,9,1", Odd),
        (",3,3 x,9,1", Data),
        (",3,7.5 x,9,1", Data),
        ("Site,3,3 x,9,1", Odd),
        ("Site,3,3 city,9,1", Data),
        // The only whole numbers.
        (",0,1 x,-.5,2.5 y,.5,.5 z,3,1.5", Names),
        (",1,2 x,-.5,2.5 y,.5,.5 z,3,1.5", Odd),
        (",0,1 x,-.5,2.5 y,.5,.5", Odd),
        ("0,1 -.5,2.5 .5,.5 3,1.5", Odd),
        ("0,1 -.5,2.5 .5,.5 3,1", Data),
        ("0,1 -.5,2.5 .5,.5", Data),
        ("0,2 -.5,2.5 .5,.5 3,1.5", Data),
        ("4,3 -.5,2.5 .5,.5 3,1.5", Odd),
        ("3,3 -.5,2.5 .5,.5 2,1.5", Data),
        ("0,2,3 -.5,2.5,1 .5,.5,4 3,1.5,2", Odd),
        ("0,2,3.5 -.5,2.5,1 .5,.5,4 3,1.5,2", Data),
        // The only ones in quotes.
        ("\"7\",\"3\" 9,1", Odd),
        ("\"7\",3 9,1", Data),
        ("\"7\",\"3\" \"9\",1", Data),
    ];
    for (text, expected) in cases {
        let table = Table::new(&text.replace(' ', "\n"));
        let rows = Reading::new(Delimiter::COMMA, table.start()).sample.rows;
        let columns: Vec<usize> = (0..rows[0].fields.len()).collect();
        let below: Vec<&Row> = rows[1..].iter().collect();
        assert_eq!(likeness(&rows[0], &below, &columns), expected, "{text}");
    }
}

#[test]
fn row_names_are_distinct_words_or_counts() {
    // The answers between commas and between spaces, where the last column holds numbers and where it does not.
    let (yes, no) = (Some(true), Some(false));
    let cases = [
        ("x,1 y,2", [yes, yes, None, None]),
        ("9,1 10,2", [yes, yes, None, None]),
        ("3,1 2,2", [yes, None, None, None]),
        ("x,1 x,2", [None; 4]),
        ("x,1 ,2", [None; 4]),
        ("x,1 2,2", [None; 4]),
        ("1.5,1 2.5,2", [None; 4]),
        ("x,1 y,", [None, None, no, no]),
        ("\"3\",1 \"2\",", [yes; 4]),
        ("\"x\",1 \"y\",", [None, yes, None, yes]),
        ("\"1.5\",1 \"2.5\",", [None; 4]),
    ];
    for (text, expected) in cases {
        let table = Table::new(&text.replace(' ', "\n"));
        let rows = Reading::new(Delimiter::COMMA, table.start()).sample.rows;
        let data: Vec<&Row> = rows.iter().collect();
        let (commas, spaces) = (Delimiter::COMMA, Delimiter::Spaces);
        let found = [(true, commas), (true, spaces), (false, commas), (false, spaces)]
            .map(|(is_numeric, delimiter)| has_row_names(&data, 2, is_numeric, delimiter));
        assert_eq!(found, expected, "{text}");
    }
}
