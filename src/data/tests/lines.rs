//! Lines, their fields, and the clutter among them.

use crate::data::ReadOptions;
use crate::data::error::{quoted, typed};
use crate::data::text::clutter::{self, Labelled};
use crate::data::text::dialect::{Delimiter, Dialect, Quotes};
use crate::data::text::records::{self, Records};

#[track_caller]
fn tells(test: fn(&[u8]) -> bool, yes: &[&str], no: &[&str]) {
    yes.iter().for_each(|text| assert!(test(text.as_bytes()), "{text:?}"));
    no.iter().for_each(|text| assert!(!test(text.as_bytes()), "{text:?}"));
}

#[test]
fn labels_of_totals_pass_the_quick_test_and_the_full_one() {
    let totals =
        ["Total", "TOTALS", "sum", "SUM", "Sum:", "Subtotal x", "Grand total", "EAST TOTAL:"];
    tells(clutter::is_total, &totals, &["totally", "a total b", "sum of it", "mean", ""]);
    tells(clutter::may_be_total_or_mean, &totals, &["", "t", "sun", "tiny", "final", "x:", "37"]);
    tells(clutter::may_be_total_or_mean, &["Mean", "AVERAGE", "average."], &["median", "xtota"]);
    tells(clutter::is_mean, &["Mean:", "**average**"], &["mean age", "total"]);
    tells(clutter::is_plain_text, &["", "oak ", "5\""], &["\"oak\"", " oak", "\toak", "x total "]);
    for (text, expected) in [
        ("a b c d total", Labelled::Summary),
        ("Median (all years)", Labelled::Summary),
        ("ИТОГО", Labelled::Summary),
        ("median of all years", Labelled::Data),
        ("Std.Dev", Labelled::SummaryOrName),
        ("75%", Labelled::Percentage),
        ("70%", Labelled::Data),
    ] {
        assert_eq!(clutter::labelled(text.as_bytes()), expected, "{text}");
    }
    tells(clutter::is_summary, &["max", "avg"], &["25%", "oak"]);
}

#[test]
fn rules_and_comments_are_told_from_values() {
    let rules = ["---", " ===,===\n", "|-|", "-+-", "```csv", "\x1a", "├───┤", "~~~ ___"];
    tells(clutter::is_rule, &rules, &["--", "-,-,-", "| |", "│││", "---1", "---?", "", "--- é"]);
    tells(clutter::is_marked_value, &["#N/A", "###"], &["##", "#", "###x"]);
    tells(clutter::has_rare_marker, &[";x", "!x", "--x", "*x", "/* x"], &["-x", "/x", "x;"]);
    for (line, expected) in [
        ("1,2 #x", Some("1,2")),
        ("1,2\t# x # y", Some("1,2")),
        ("1,2# x", Some("1,2")),
        ("a#b,2 # x", Some("a#b,2")),
        ("1,12#3", None),
        ("1,1.# x", None),
        ("1 #N/A", None),
        ("# x", None),
    ] {
        assert_eq!(clutter::before_comment(line.as_bytes()), expected.map(str::as_bytes), "{line}");
    }
}

#[test]
fn comments_start_with_a_usual_marker_or_a_stated_one() {
    let dialect = |delimiter, starts: &[&str]| {
        Dialect::new(delimiter, &starts.iter().map(|&start| start.into()).collect::<Vec<_>>(), b"")
    };
    let (commas, tabs) =
        (dialect(Delimiter::COMMA, &[" REM", "!", ""]), dialect(Delimiter::TAB, &[]));
    assert_eq!((commas.marker(b" \t//x"), tabs.marker(b"\t#x")), (Some(&b"//"[..]), None));
    assert_eq!(dialect(Delimiter::Character('%'), &[]).marker(b"%3"), None);
    let apart = [&b" // x"[..], b"#\n", b"#x", b"x y"].map(|line| commas.is_marked_apart(line));
    assert_eq!(apart, [true, true, false, false]);
    let stated =
        [&b" REM x"[..], b"REM", b"!x", b"REMY"].map(|line| commas.is_stated_comment(line));
    assert_eq!(stated, [true, true, true, false]);
    assert_eq!(commas.comment_openers().collect::<Vec<_>>(), b"#%/R!");
    let none = dialect(Delimiter::COMMA, &["none", "!"]);
    assert_eq!((none.marker(b"# x"), none.comment_openers().collect()), (None, b"!".to_vec()));
}

#[test]
fn a_delimiter_is_encoded_as_the_file_is() {
    let separator = |sign, sample| Dialect::new(Delimiter::Character(sign), &[], sample).separator;
    assert_eq!(separator('§', b"1\xa72"), b"\xa7");
    assert_eq!(separator('§', "1§2".as_bytes()), "§".as_bytes());
    assert_eq!(separator('│', b"1\xa72"), "│".as_bytes());
    for (typed, word) in [("\\t", "tab"), (" ", "spaces"), ("pipe", "pipe"), ("~", "~")] {
        assert_eq!(Delimiter::try_from(typed.to_owned()).unwrap().word(), word);
    }
    assert!(["\"", "7", "\n", "", "ab"].iter().all(|word| word.parse::<Delimiter>().is_err()));
}

/// Each row as `line:field/field`.
fn split(text: &str, dialect: &Dialect) -> String {
    let (mut records, mut fields) = (Records::new(text.as_bytes(), dialect), Vec::new());
    let mut rows = Vec::new();
    loop {
        match records.next(&mut fields) {
            Ok(Some(line)) => {
                rows.push(format!("{line}:{}", crate::input::text(&fields.join(&b'/'))))
            }
            Ok(None) => return rows.join(" "),
            Err(error) => return error.to_string(),
        }
    }
}

#[test]
fn fields_lose_their_padding_and_quotes() {
    use Quotes::{Line, Multiline};
    for (delimiter, quotes, text, expected) in [
        (",", Multiline, "a, b ,\r\nc\rd\n\ne", "1:a/b/ 2:c 3:d 4: 5:e"),
        (",", Multiline, "xyz, \" a,\"\"b \" ,\"\"\r\"c\"", "1:xyz/a,\"\"b/ 2:c"),
        (",", Multiline, "x\n\"a\r\nb\rc\nd\",e\nf", "1:x 2:a\r\nb\rc\nd/e 6:f"),
        (",", Multiline, "\"a,b\"c,d", "1:\"a/b\"c/d"),
        (",", Multiline, "# a,\"b\nc\"", "1:# a/\"b 2:c\""),
        (",", Line, "\"a\nb\",\"c,d\"", "1:\"a 2:b\"/c,d"),
        (",", Quotes::None, "\"a,b\"", "1:\"a/b\""),
        ("tab", Multiline, " a b\t\t c", "1:a b//c"),
        (" ", Multiline, " a\t \"b c\" \"d\"e \"f\"\n", "1:a/b c/\"d\"e/f"),
        ("│", Multiline, "xy│a─b│\"c│\"│\"d\"─\ne", "1:xy/a─b/c│/\"d\"─ 2:e"),
    ] {
        let dialect = Dialect::new(delimiter.parse().unwrap(), &[], b"").with_quotes(quotes);
        assert_eq!(split(text, &dialect), expected, "{text:?}");
    }
    let bars = Dialect::new(Delimiter::PIPE, &[], b"");
    assert_eq!(split("  |a\\|b|\nc|d", &bars), "1:/a\\/b/ 2:c/d");
    assert!(split(&"|".repeat(16_383), &bars).starts_with("1:/"));
    assert_eq!(split(&"|".repeat(16_384), &bars), ", row 1: more than the limit of 16384 columns");
    assert_eq!(split("  |a\\|b|\nc|d", &Dialect { framed: true, ..bars }), "1:a\\|b/ 2:c/d");
}

#[test]
fn the_end_of_a_field_is_found_at_any_distance() {
    for end in *b",\n\r" {
        for filler in *b"7-\x0b\x0c\x00\xac\xff" {
            for place in 0..26 {
                let mut bytes = [filler; 27];
                assert_eq!(records::find_on_line(b',', &bytes), None);
                (bytes[place], bytes[26]) = (end, b',');
                assert_eq!(records::find_on_line(b',', &bytes), Some(place));
            }
        }
    }
    // Its line breaks, the length of its first line, and the start of its last.
    for (text, expected) in [
        ("abc", (0, 3, 0)),
        ("abc\r\nd\r\n", (2, 5, 5)),
        ("ab\r\rc\nd", (3, 3, 6)),
        ("abc\n\n", (2, 4, 4)),
    ] {
        let bytes = text.as_bytes();
        let found = (
            records::line_breaks(bytes),
            records::line_length(bytes),
            records::last_line_start(bytes),
        );
        assert_eq!(found, expected, "{text:?}");
    }
    assert_eq!(records::field_text("\u{feff} a\"\"b ".as_bytes()), "a\"b");
}

#[test]
fn users_text_is_shown_short_and_ready_for_a_shell() {
    let (most, more) = ("x".repeat(60), "x".repeat(61));
    assert_eq!([quoted(&most), quoted(&more)], [format!("\"{most}\""), format!("\"{most}\"...")]);
    let shown = [&most[..], &more, "a b", "a\tb"].map(typed);
    assert_eq!(shown, [&most[..], "with that text", "'a b'", "with that text"]);
}

#[test]
fn options_are_given_back_as_flags() {
    let keys = "skip = 3\nheader = 'no'\ndelimiter = ';'\ndecimal = 'comma'\nquotes = 'line'\n\
                row_names = 'yes'\nna = ['-9', '?']\ncomment = ['!']\ndrop = [7, 5]";
    assert_eq!(
        toml::from_str::<ReadOptions>(keys).unwrap().flags().join(" "),
        "--skip 3 --header no --delimiter semicolon --decimal comma --quotes line --row-names yes \
         --na=-9 --na ? --comment ! --drop 7 --drop 5"
    );
    assert!(ReadOptions::default().keys().is_empty());
    assert_eq!(
        ReadOptions::of_own_table().flags().join(" "),
        "--header yes --delimiter comma --decimal point --quotes multiline --comment none"
    );
}
