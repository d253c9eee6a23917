//! Encodings, gzip, and trouble that lies beyond the sample or across blocks.

use std::io::{self, Cursor, Read, Write};

use flate2::Compression;
use flate2::write::GzEncoder;

use super::reading::{follow, read, read_from, refuses, said};

/// A pipe that hands over one byte at a time.
struct Trickle(Cursor<Vec<u8>>);

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        (&mut self.0).take(1).read(buffer)
    }
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn utf16_and_gzip_are_known_however_the_bytes_arrive() {
    let text =
        "продолжительность,у,примечание\n1,2,достопримечательность\n3,4,высокопревосходительство\n";
    let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let big = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
    let members = [gzip(&text.as_bytes()[..70]), gzip(b""), gzip(&text.as_bytes()[70..])].concat();
    for bytes in [gzip(&little), little, big, members] {
        let table = read_from(Trickle(Cursor::new(bytes)), "--target у").unwrap();
        assert_eq!(table.names, ["продолжительность", "у"]);
        assert_eq!(table.points.columns(), [[1.0, 3.0], [2.0, 4.0]]);
    }
}

#[test]
fn damaged_gzip_is_refused() {
    for rows in [3, 300_000] {
        let whole = gzip(("x,y\n".to_owned() + &"1,2\n".repeat(rows)).as_bytes());
        let mut flipped = whole.clone();
        flipped[whole.len() - 6] ^= 1;
        let second_cut = [&whole[..], &whole[..12]].concat();
        for bytes in [&whole[..whole.len() - 1], &whole[..whole.len() / 2], &flipped, &second_cut] {
            refuses(bytes, "", &["gzip data are damaged or cut short"]);
        }
    }
}

#[test]
fn other_kinds_of_file_are_named() {
    for (bytes, kind) in [
        (&b"PK\x03\x04\x14\0\0\0[Content_Types].xml"[..], "Excel workbook (.xlsx)"),
        (b"PK\x03\x04\x14\0mimetypeapplication/vnd.oasis.opendocument.spreadsheet", "(.ods)"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0\0", "Excel workbook (.xls"),
        (b"PAR1\x15\x04\x15", "Parquet"),
        (b"BZh91AY&SY\0", "bzip2"),
        (b"[{\"x\": 1, \"y\": 2}]", "JSON"),
        (b"<html><table><tr><td>1</td></tr></table>", "HTML"),
    ] {
        refuses(bytes, "", &[kind]);
    }
    assert_eq!(read("PAR1,y\n1,2\n", "").unwrap().names, ["PAR1", "y"]);
}

/// Sixteen bytes, like the header, so that rows end where a block does.
const ROW: &str = "elm and oak,1,2\n";
const HEADER: &str = "kind of it,x,y \n";
const BLOCK_ROWS: usize = 1 << 16;

#[test]
fn clutter_is_found_beyond_the_sample_and_across_blocks() {
    for above in BLOCK_ROWS - 2..BLOCK_ROWS + 2 {
        let around = |lines: &str, below: usize| {
            [HEADER, &ROW.repeat(above), lines, &ROW.repeat(below)].concat()
        };
        let row = above + 2;
        for (lines, rows, words) in [
            ("# say \"when\n# or,\"so\n", 0, format!("2 comment lines (rows {row}, {})", row + 1)),
            (
                "\"a big one,1,2\nelm,1,2\nrod of 5\",1,2\n",
                3,
                format!("joins rows {row} to {}", row + 2),
            ),
            ("\"a big one,1,2\n", 1, format!("row {row}: a quote is never closed")),
            ("Total,70,140\n", 0, format!("row {row} is labelled like a total")),
            ("the second day\n", 0, format!("row {row}: 1 field")),
        ] {
            let text = around(lines, 9);
            let message = said(&read(text.clone(), ""));
            assert!(message.contains(&words), "{message}");
            assert!(
                follow(text.as_bytes(), "", 1, &|table| table.points.rows() == above + rows + 9)
                    .is_some()
            );
        }
        let footer = said(&read(around("Source: the survey\nAll rights reserved\n", 0), ""));
        assert!(footer.contains(&format!("rows {row}, {} as a footer", row + 1)), "{footer}");
    }
}

#[test]
fn a_table_may_start_late() {
    for gap in ["NA,NA,NA\n", "2024-01-01T00:00,,\n", "7,NA,NA\n"] {
        for rows in [1500, 200_000] {
            let text = "t,x,y\n".to_owned() + &gap.repeat(rows) + "1,2,3\n4,5,6\n";
            let table = read(text, if gap.starts_with('2') { "--features x" } else { "" }).unwrap();
            let last = table.points.columns().iter().rev().take(2).collect::<Vec<_>>();
            assert_eq!(
                (last, table.skipped),
                (vec![&vec![3.0, 6.0], &vec![2.0, 5.0]], rows as u64)
            );
        }
    }
}
