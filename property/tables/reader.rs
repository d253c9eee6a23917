//! Files as they really are give the clean file's numbers, or a message that names the cause.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::reading::{gives, notes_of, read, refuses};
use crate::property::support::check;

#[derive(Debug, Clone)]
struct Dialect {
    delimiter: &'static str,
    decimal_comma: bool,
    encoding: &'static str,
    line_end: &'static str,
    header: bool,
    title: bool,
    empty_rows: bool,
    trailing: bool,
    text_column: bool,
    text_labels: bool,
}

fn dialects() -> impl Strategy<Value = Dialect> {
    let encodings =
        select(vec!["utf-8", "bom", "utf-16le", "utf-16be", "utf-16le-bare", "windows-1252"]);
    (
        select(vec![",", ", ", ";", "\t", "   "]),
        encodings,
        select(vec!["\n", "\r\n", "\r"]),
        any::<[bool; 7]>(),
    )
        .prop_map(
            |(
                delimiter,
                encoding,
                line_end,
                [decimal_comma, header, title, empty_rows, trailing, text_column, text_labels],
            )| Dialect {
                delimiter,
                decimal_comma: decimal_comma && !delimiter.starts_with(','),
                encoding,
                line_end,
                header,
                title,
                empty_rows,
                trailing,
                text_column,
                text_labels,
            },
        )
}

impl Dialect {
    fn write(&self, rows: &[(f64, f64, bool)]) -> Vec<u8> {
        let line = |mut fields: Vec<String>, note: &str| {
            fields.extend(
                self.text_column
                    .then(|| note.to_owned())
                    .into_iter()
                    .chain(self.trailing.then(String::new)),
            );
            fields.join(self.delimiter)
        };
        let number =
            |x: f64| format!("{x:.2}").replace('.', if self.decimal_comma { "," } else { "." });
        let label = |positive: bool| {
            [["1", "2"], ["no", "yes"]][usize::from(self.text_labels)][usize::from(positive)]
                .to_owned()
        };
        let mut lines: Vec<String> = self
            .title
            .then(|| ["Survey".to_owned(), String::new()])
            .into_iter()
            .flatten()
            .collect();
        lines
            .extend(self.header.then(|| {
                line(["\"Größe, in m\"", "b", "Label"].map(str::to_owned).into(), "note")
            }));
        for &(a, b, positive) in rows {
            lines.push(line(
                vec![number(a), number(b), label(positive)],
                "\"said \"\"so\"\";\n once, twice\"",
            ));
            lines.extend(self.empty_rows.then(|| self.delimiter.repeat(2)));
        }
        let text = lines.join(self.line_end);
        let units = |marked: bool| marked.then_some(0xfeff).into_iter().chain(text.encode_utf16());
        match self.encoding {
            "bom" => format!("\u{feff}{text}").into(),
            "utf-16le" | "utf-16le-bare" => {
                units(self.encoding == "utf-16le").flat_map(u16::to_le_bytes).collect()
            }
            "utf-16be" => units(true).flat_map(u16::to_be_bytes).collect(),
            "windows-1252" => encoding_rs::WINDOWS_1252.encode(&text).0.into(),
            _ => text.clone().into(),
        }
    }
}

#[test]
fn every_dialect_gives_the_clean_files_numbers() {
    let hundredths = || (-99_999..99_999).prop_map(|count| f64::from(count) / 100.0);
    check(
        600,
        (dialects(), vec((hundredths(), hundredths(), any::<bool>()), 2..9)),
        |(dialect, mut rows)| {
            rows[1].2 = !rows[0].2;
            let table = read(
                dialect.write(&rows),
                if dialect.header { "--binary --target LABEL" } else { "--binary --target 3" },
            )
            .map_err(TestCaseError::fail)?;
            prop_assert_eq!(
                &table.names,
                &if dialect.header { ["Größe, in m", "b", "Label"] } else { ["1", "2", "3"] }
            );
            let expected: Vec<Vec<f64>> =
                rows.iter().map(|&(a, b, positive)| vec![a, b, f64::from(positive)]).collect();
            prop_assert_eq!(
                (0..table.points.rows()).map(|row| table.points.row(row)).collect::<Vec<_>>(),
                expected
            );
            Ok(())
        },
    );
}

#[test]
fn arbitrary_bytes_never_panic() {
    let pieces = select(vec![
        ",", ";", "\t", " ", "\n", "\r", "\"", "1", "23", "456", ".", "-", "e", "x", "NA", "inf",
        "\u{a0}", "é", "\u{feff}", "\0", "#", "# ", "%", "|", "---", "\\", "¦", "?", "Total",
        "true", "2021", "\n1,2", "\n3 4", "\u{c}",
    ]);
    let tabular = vec(pieces, 0..40).prop_map(|pieces| pieces.concat().into_bytes());
    let damaged = (dialects(), vec((any::<prop::sample::Index>(), any::<u8>()), 1..4)).prop_map(
        |(dialect, edits)| {
            let mut bytes =
                dialect.write(&[(1.0, 2.5, true), (3.0, -4.0, false), (5.0, 0.25, true)]);
            edits.into_iter().for_each(|(place, byte)| *place.get_mut(&mut bytes) = byte);
            bytes
        },
    );
    let flags = select(vec![
        "",
        "--binary",
        "--skip 1",
        "--header yes",
        "--header no",
        "--delimiter spaces",
        "--decimal comma",
        "--na 1",
        "--drop 1,3",
        "--comment x",
        "--quotes line",
        "--row-names yes",
        "--delimiter pipe",
    ]);
    check(
        6000,
        (prop_oneof![vec(any::<u8>(), 0..60), tabular, damaged], flags),
        |(bytes, flags)| {
            match read(bytes, &format!("--target 1 {flags}")) {
                Ok(table) => prop_assert!(
                    table.points.columns().concat().iter().all(|value| value.is_finite())
                ),
                Err(message) => prop_assert!(message.starts_with("t.csv")),
            }
            Ok(())
        },
    );
}

#[test]
fn missing_values_skip_their_row_only_in_a_column_in_use() {
    let table = read(
        "x;y;z\n1;2;\n;3;1\nNA;4;1\n5;nan;1\n-200,0;6;1\n?;6;1\n7,5;8;-200\n",
        "--features x --na -200 --na ?",
    )
    .unwrap();
    assert_eq!((table.points.columns(), table.skipped), (&[vec![1.0, 7.5], vec![2.0, 8.0]][..], 5));
    assert_eq!(notes_of(&table), ["t.csv: skipped 5 rows with a missing value"]);
}

#[test]
fn a_row_of_totals_is_pointed_out() {
    let notes = |rows: &str| notes_of(&read(format!("who,x,y\n{rows}"), "--features x").unwrap());
    assert!(notes("a,1,2\nb,3,4\nTotal:,4,6\n\n")[0].contains("row 4 is labelled like a total"));
    assert!(notes("total,1,2\nb,3,4\n")[0].contains("row 2 is labelled like a total"));
    assert!(notes("Max,1,2\nb,3,4\n").is_empty());
    assert!(notes(&"total,1,2\npartial,3,4\n".repeat(9)).is_empty());
}

#[test]
fn bad_values_and_rows_are_named() {
    refuses("x,y\n1,2\n3,oops\n4,5\n", "", &["row 3, column \"y\"", "\"oops\" is not a number"]);
    refuses("x,y\noops,2\n3,4\n4,5\n", "", &["row 2, column \"x\""]);
    refuses("x,y\r\n1,2\r\n\r\n-inf,4\r\n5,6\r\n", "", &["row 4, column \"x\"", "not finite"]);
    refuses("x,y\n1,2\n1e999,4\n", "", &["row 3", "not finite"]);
    refuses("x,y\n1,2\n3\n4,5\n6,7\n8,9\n", "", &["row 3", "1 field where the table has 2"]);
    refuses("x,y\n1,2\n3,4,5\n4,5\n6,7\n8,9\n", "", &["row 3", "3 fields"]);
    refuses("x,y\n1,2\n3,4\n\"5,6\n7,8\n", "", &["row 4", "never closed"]);
    refuses("x,y\n1,a\n2,b\n3,c\n", "--binary", &["row 4, column \"y\"", "\"c\" is a third label"]);
    refuses("x,y\n1,1\n2,1\n", "--binary", &["column \"y\"", "needs two"]);
    refuses("x,y\n-1e308,1\n1e308,2\n", "", &["column \"x\"", "too wide"]);
    refuses("x,y\n1,2\n", "--target z", &["no column \"z\"", "\"x\", \"y\""]);
    refuses("x,y\n1,2\n", "--features y", &["named twice"]);
    refuses("x,X,y\n1,2,3\n", "--target 4", &["no column"]);
    refuses("x,x,y\n1,2,3\n", "--features x", &["columns 1 and 2", "position"]);
    refuses("x,y\n1,\n,2\n", "", &["no row has a value"]);
    refuses("x,y\n", "", &["no rows of numbers"]);
    refuses(*b"PK\x03\x04\0\0binary junk of some length", "", &["not text"]);
}

#[test]
fn what_is_ambiguous_is_refused_with_the_flag_that_settles_it() {
    let thousands = "x;y\n1,234;1\n2,500;2\n";
    refuses(thousands, "", &["row 2, column \"x\"", "--decimal comma", "--decimal point"]);
    gives(thousands, "--decimal comma", &[&[1.234, 2.5], &[1.0, 2.0]]);
    gives(thousands, "--decimal point", &[&[1234.0, 2500.0], &[1.0, 2.0]]);
    gives("x;y\n1,234;0,5\n1.000,5;2\n", "", &[&[1.234, 1000.5], &[0.5, 2.0]]);
    refuses("x;y\n1,5;1\n2.5;2\n3,5;3\n", "", &["row 3", "--decimal"]);
    refuses("x;y\n1,5;1\n2.500;2\n3,5;3\n", "", &["row 3", "--decimal"]);

    let years = "x,2020\n1,2\n3,4\n";
    refuses(years, "--target 2", &["row 1", "--header yes"]);
    gives(years, "--target 2020 --header yes", &[&[1.0, 3.0], &[2.0, 4.0]]);
    refuses("0,1,2\n0.5,1,1\n1.5,2,1\n", "--target 2", &["number the columns"]);
    let units = "x,y\nm,kg\n1,2\n3,4\n5,6\n";
    refuses(units, "", &["row 1", "both look like the header", "--skip 1"]);
    gives(units, "--skip 1 --target kg", &[&[1.0, 3.0, 5.0], &[2.0, 4.0, 6.0]]);
    gives(units, "--header yes --na m --na kg", &[&[1.0, 3.0, 5.0], &[2.0, 4.0, 6.0]]);
    refuses("x\n1,5\n2,25\n", "--target 1", &["decimal commas", "--delimiter"]);
}

#[test]
fn titles_comments_and_index_columns_do_not_become_data() {
    let clean: &[&[f64]] = &[&[1.0, 3.0], &[2.0, 4.0]];
    gives("Report 2024,\nsep=,\n\nx,y\n1,2\n3,4\n", "", clean);
    gives("Measured on the third floor\nx y\n1 2\n3 4\n", "", clean);
    gives("# x y\n1 2\n3 4\n", "", clean);
    gives("# made in 2024 by hand\n1 2\n3 4\n", "--target 2", clean);
    gives("x\ty\tplace\n1\t2\troom 1234567\n3\t4\troom 7654321\n", "", clean);
    gives("x,y,place\n1,2,room 1234567\n3,4,room 7654321\n", "", clean);
    gives("# x,y\n1,2\n3,4\n", "--features x", clean);
    assert_eq!(
        read("x,rate,y\n1,400,2\n".to_owned() + &"3,,4\n".repeat(100), "").unwrap().names,
        ["x", "y"]
    );
    gives(",x,y\n0,1,2\n1,3,4\n", "", clean);
    gives("Results\n1.0,2\n3,4\n", "--target 2", clean);
    gives("day,x,y\n2024-01-01,1,2\n2024-01-02,+3,4.\n", "", clean);
    assert_eq!(read("x,x,y\n1,2,3\n", "").unwrap().names, ["x (1)", "x (2)", "y"]);
}

#[test]
fn labels_are_coded_and_checked_in_later_blocks_too() {
    let text = "x,y\n".to_owned() + &"1.5,7\n2.5,3\n".repeat(200_000);
    assert_eq!(
        read(text.clone(), "--binary").unwrap().points.column(1),
        [1.0, 0.0].repeat(200_000)
    );
    refuses(text + "1.5,5\n", "--binary", &["row 400002", "\"5\" is a third label"]);
}

#[test]
fn rows_keep_their_numbers_across_blocks() {
    // Three megabytes, with line breaks inside quotes, and a first decimal comma long after the start.
    let mut text = "x;y;note\r\n".to_owned()
        + &"1;2;\"one\r\ntwo, three, four\"\r\n".repeat(100_000)
        + "0,5;3;z\r\n";
    let table = read(text.clone(), "").unwrap();
    assert_eq!((table.points.rows(), table.points.row(100_000)), (100_001, vec![0.5, 3.0]));
    refuses(text.clone() + "oops;1;z", "--skip 3 --target 2", &["row 200003, column \"1\""]);
    text.push_str(&"9".repeat(2 << 20));
    refuses(text, "", &["row 200003", "limit of 1 MiB"]);
    refuses("1,".repeat(20_000) + "\n", "", &["16384 columns"]);
    refuses(["1"; 12].join(","), "--target 1", &["11 features are above the limit of 8"]);
}
