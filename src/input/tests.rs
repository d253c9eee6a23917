use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;

use super::*;

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// The text and its wrappings, or the error.
fn opened(bytes: &[u8]) -> Result<(String, String), String> {
    let read = || {
        let (mut source, mut all) = (decoded(Cursor::new(bytes.to_vec()))?, Vec::new());
        source.bytes.read_to_end(&mut all)?;
        Ok((text(&all), source.wrappings.join(" ")))
    };
    read().map_err(|error: io::Error| error.to_string())
}

#[test]
fn every_wrapping_gives_the_same_text() {
    // The longer ones end at the start that is looked at, and beyond it.
    for plain in ["é,b\n1,2\n".to_owned(), "é,1234\n".repeat(2048), "é,1234\n".repeat(2049)] {
        let marked = format!("\u{feff}{plain}");
        let little =
            |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
        let big = |text: &str| text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>();
        let (early, late) = plain.as_bytes().split_at(5);
        for (bytes, wrappings) in [
            (plain.clone().into_bytes(), ""),
            (marked.clone().into_bytes(), ""),
            (WINDOWS_1252.encode(&plain).0.into_owned(), ""),
            (little(&plain), "UTF-16"),
            (big(&plain), "UTF-16"),
            (little(&marked), "UTF-16"),
            ([gzip(early), gzip(late)].concat(), "gzip"),
            (gzip(&big(&marked)), "gzip UTF-16"),
        ] {
            assert!(
                opened(&bytes) == Ok((plain.clone(), wrappings.to_owned())),
                "{:?}",
                &bytes[..8]
            );
        }
    }
}

#[test]
fn utf16_without_a_mark_needs_some_ascii_and_no_zeros() {
    let among = |ascii: &[u8], pairs| unmarked_utf16(&[ascii, &b"\x2d\x4e".repeat(pairs)].concat());
    assert_eq!([among(b"7\0", 0), among(b"7\0\n\0", 197)], [None, Some(UTF_16LE)]);
    assert_eq!([among(b"7\0\n\0", 198), among(b"\x007\0\n\0,", 198)], [None, Some(UTF_16BE)]);
    assert_eq!(among(b"7\0,\0\x007\0,", 0), Some(UTF_16BE));
    assert_eq!([among(b"7\0,\0\0\0", 0), among(b"\x01\0\x02\0", 0)], [None, None]);
}

#[test]
fn files_that_are_not_text_are_named() {
    let tar = [&[0; 257][..], b"ustar"].concat();
    for (bytes, kind) in [
        (&b"PK\x03\x04 opendocument.spreadsheet"[..], "an OpenDocument workbook"),
        (b"PK\x03\x04 xl/", "an Excel workbook (.xlsx)"),
        (b"PK\x03\x04 [Content_Types].xml", "an Excel workbook (.xlsx)"),
        (b"PK\x03\x04", "a zip archive"),
        (b"PAR1\x15 xl/ opendocument.spreadsheet", "a Parquet file"),
        (b"%PDF-1.7", "a PDF document"),
        (&tar, "a tar archive"),
        (&gzip(&gzip(b"1,2")), "a gzip file inside another"),
    ] {
        let error = opened(bytes).unwrap_err();
        assert!(error.starts_with(&format!("this is {kind}")), "{error}");
    }
    assert!(opened(b"PAR1\tPAR2\r\n").is_ok() && opened(b"1,2\n\x1a").is_ok());
    assert!(opened(&gzip(b"1,2\n3,4\n")[..14]).unwrap_err().contains("damaged or cut short"));
}

#[test]
fn a_source_that_has_ended_is_not_asked_again() {
    let length =
        |start| rejoined(vec![7; start], Box::new(&b"more"[..])).read_to_end(&mut Vec::new());
    assert_eq!([length(16_383).unwrap(), length(16_384).unwrap()], [16_383, 16_388]);
}

#[test]
fn a_small_file_has_at_most_16_mib() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(16 << 20).unwrap();
    assert_eq!(read_small_text(file.path()).unwrap().len(), 16 << 20);
    file.as_file().set_len((16 << 20) + 1).unwrap();
    let error = read_small_text(file.path()).unwrap_err().to_string();
    assert!(error.ends_with("it is larger than the limit of 16 MiB"), "{error}");
}
