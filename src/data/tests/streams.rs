//! Tables of more than one block. Their lines are long, so that there are few to parse.

use std::io::{Cursor, Read, repeat};

use crate::data::rows::blocks::Blocks;
use crate::data::text::dialect::{Delimiter, Dialect, Quotes};
use crate::data::{ReadOptions, TableError, TableReader, Use};

const MIB: usize = 1 << 20;

/// A line of 64 KiB.
fn line(start: &str) -> String {
    format!("{start}{}\n", "x".repeat((1 << 16) - 1 - start.len()))
}

fn cut(text: &str, dropped: &[u64], skip: u64, quotes: Quotes) -> Vec<Result<Vec<u8>, TableError>> {
    let mut blocks = Blocks::new(Box::new(Cursor::new(text.to_owned())), dropped);
    blocks.skip_lines(skip).unwrap();
    blocks.iter(&Dialect::new(Delimiter::COMMA, &[], b"").with_quotes(quotes)).collect()
}

fn lengths(text: &str, quotes: Quotes) -> Vec<Result<usize, String>> {
    let blocks = cut(text, &[], 0, quotes).into_iter();
    blocks.map(|block| block.map(|block| block.len()).map_err(|error| error.to_string())).collect()
}

#[test]
fn blocks_end_between_rows() {
    let most = "x".repeat(MIB);
    assert_eq!(lengths(&format!("{most}\r\nabc"), Quotes::Line), [Ok(MIB + 2), Ok(3)]);
    assert_eq!(
        lengths(&format!("a\n{}\r\nb", &most[1..]), Quotes::Line),
        [Ok(2), Ok(MIB + 1), Ok(1)]
    );
    let too_long = ", row 1: the line is longer than the limit of 1 MiB".to_owned();
    assert_eq!(lengths(&format!("a\n{most}xx\n"), Quotes::Line), [Ok(2), Err(too_long)]);
    let quoted = format!("{}\n\"a\nb{}\"\n", &most[10..], &most[..20]);
    assert_eq!(lengths(&quoted, Quotes::Multiline), [Ok(MIB - 9), Ok(26)]);
    assert_eq!(lengths(&quoted, Quotes::Line), [Ok(MIB - 6), Ok(23)]);
    let [Err(error)] = &lengths(&format!("\"a\n{most}"), Quotes::Multiline)[..] else { panic!() };
    assert!(error.contains("a quote is never closed"), "{error}");
    assert_eq!(lengths("a\n\"b\n", Quotes::Multiline), [Ok(5)]);
}

#[test]
fn skipped_lines_go_and_dropped_ones_are_blanked_in_any_block() {
    let mut lines: Vec<String> = (1..=40).map(|number| line(&number.to_string())).collect();
    let (text, dropped) = (lines.concat(), [33, 2, 19, 19, 32, 40, 77]);
    for number in [19, 32, 33, 40] {
        lines[number - 1] = " ".repeat((1 << 16) - 1) + "\n";
    }
    for skip in [3, 18, 45] {
        let blocks = cut(&text, &dropped, skip as u64, Quotes::Line).into_iter();
        let read = blocks.map(Result::unwrap).collect::<Vec<_>>().concat();
        assert!(read == lines[skip.min(40)..].concat().as_bytes(), "{skip}");
    }
}

#[test]
fn the_first_block_widens_fourfold_up_to_a_limit() {
    let mut blocks = Blocks::new(Box::new(repeat(b'\n').take(5 << 20)), &[]);
    for (shown, has_ended) in [(MIB + 2, false), (4 * MIB + 2, false), (5 * MIB, true)] {
        assert_eq!((blocks.peek().unwrap().len(), blocks.has_ended()), (shown, has_ended));
        assert_eq!(blocks.widen(), !has_ended);
    }
    let mut blocks = Blocks::new(Box::new(repeat(b'\n')), &[]);
    assert_eq!([(); 4].map(|()| blocks.widen()), [true, true, true, false]);
}

fn open(text: String) -> TableReader {
    let options = ReadOptions { delimiter: Some(Delimiter::SEMICOLON), ..ReadOptions::default() };
    TableReader::new(Cursor::new(text), "t", &options).unwrap()
}

/// The lines and the values of the first column.
fn first_column(reader: &mut TableReader) -> Result<Vec<(u64, f64)>, String> {
    let mut rows = Vec::new();
    let read = reader.read(&[(0, Use::Number)], &mut |chunk| {
        rows.extend(chunk.rows.into_iter().zip(chunk.columns.concat()));
        Ok(())
    });
    read.map(|()| rows).map_err(|error| error.to_string())
}

#[test]
fn the_decimal_mark_may_show_after_any_number_of_blocks() {
    let many = line("7;x;").repeat(150);
    for (first, last) in [("3", "2,5"), ("3,0", "2,5")] {
        let rows =
            first_column(&mut open(format!("a;n;m\n{first};x;x\n{many}{last};x;x\n"))).unwrap();
        assert_eq!((rows.len(), rows[0], rows[151]), (152, (2, 3.0), (153, 2.5)));
    }
    let error = first_column(&mut open(format!("a;n;m\n{many}2,500;x;x\n"))).unwrap_err();
    assert!(error.starts_with("t, row 152, column \"a\": \"2,500\" may have three"), "{error}");
}

#[test]
fn the_sample_grows_until_it_has_values() {
    let mut reader = open(format!("a;n\n{}3;x\n", line("NA;").repeat(17)));
    assert_eq!((first_column(&mut reader), reader.skipped()), (Ok(vec![(19, 3.0)]), 17));
    let mut reader = open(format!("a;b;c;n\n{}3;4;5;x\n", line("3;;;").repeat(17)));
    assert_eq!(reader.numeric_columns(&[0]).unwrap(), [0]);
    assert_eq!(reader.numeric_columns(&[1]).unwrap(), [0, 1, 2]);
}

#[test]
fn the_rows_of_a_file_are_expected_from_its_length() {
    let folder = tempfile::tempdir().unwrap();
    let (path, text) = (folder.path().join("t"), "13,4\n57,9\n26,8\n");
    std::fs::write(&path, text).unwrap();
    let reader = TableReader::open(&path, &ReadOptions::default()).unwrap();
    assert_eq!((reader.has_known_length(), reader.expected_rows()), (true, Some(3)));
    std::fs::write(&path, text.bytes().flat_map(|byte| [byte, 0]).collect::<Vec<_>>()).unwrap();
    let reader = TableReader::open(&path, &ReadOptions::default()).unwrap();
    assert_eq!((reader.has_known_length(), reader.expected_rows()), (false, None));
    assert!(reader.reading().ends_with("(no header, UTF-16)"));
}
