//! The parts that all reports share, and the ledger's page on made-up claims.

use super::block::Block;
use super::chart::read_back::Plot;
use super::escape::{Place, escaped};
use super::numbers::{counted, duration, grouped, roughly, significant};
use super::text::{Anchor, Text, Tone, and_listed, printable, slug};
use super::{Table, html, ledger, markdown};
use crate::claims::{Claim, Comparison, Evidence, Finding, Status};
use crate::exact::ratio;

/// Compares `text` with `FOLDER/snapshots/NAME.snap`. `folder` is relative to `src/report`.
pub(super) fn assert_snapshot(folder: &str, name: &str, text: &str) {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(format!("{folder}/snapshots"));
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.bind(|| insta::assert_snapshot!(name, text));
}

#[test]
fn numbers_change_their_form_at_the_stated_sizes() {
    let three =
        [0.0, -0.000_999, 0.000_999_9, 12.349, -999_400.0, 999_600.0].map(|it| significant(it, 3));
    assert_eq!(three, ["0", "-9.99e-4", "0.001", "12.3", "-999000", "1e6"]);
    assert_eq!([999, 1000, 12_345_678].map(grouped), ["999", "1,000", "12,345,678"]);
    assert_eq!([0, 1, 1200].map(|it| counted(it, "row")), ["0 rows", "1 row", "1,200 rows"]);
    assert_eq!(
        [1.234, 999.0, 1234.0, 9.99e11, 1e12].map(roughly),
        ["1.23", "999", "1,230", "999,000,000,000", "1e12"]
    );
    let times = [250.0, 0.996, 0.994, 9.96e-4, 9.94e-4, 9.96e-7, 9.94e-7, 3e-10].map(duration);
    assert_eq!(times, ["250 s", "1 s", "990 ms", "1 ms", "990 µs", "1 µs", "990 ns", "0.3 ns"]);
}

#[test]
fn words_are_listed_and_made_safe() {
    let lists: [&[&str]; 5] = [&[], &["a"], &["a", "b"], &["a", "b", "c"], &["a, 1", "b", "c"]];
    assert_eq!(lists.map(and_listed), ["", "a", "a and b", "a, b and c", "a, 1; b and c"]);
    assert_eq!([slug("Aé 7/"), slug(&"x".repeat(41))], ["a--7-".to_owned(), "x".repeat(40)]);
    assert_eq!(printable("a\u{1b}\n\u{ffff}é"), "a  \u{fffd}é");
}

#[test]
fn only_what_could_be_markup_is_escaped() {
    let [inside, first] =
        [false, true].map(|starts_line| Place { starts_line, ..Place::default() });
    let (in_table, in_link) =
        (Place { in_table: true, ..inside }, Place { in_link: true, ..inside });
    for (text, place, expected) in [
        ("a_b _c d_", inside, r"a_b \_c d\_"),
        ("> a > b", first, r"\> a > b"),
        ("> a", inside, "> a"),
        ("- a - b", first, r"\- a - b"),
        ("-1 + 2", first, "-1 + 2"),
        ("+ a", inside, "+ a"),
        ("12. a. b", first, r"12\. a. b"),
        ("12)", first, r"12\)"),
        ("12.5", first, "12.5"),
        ("12. a", inside, "12. a"),
        ("a! b", inside, "a! b"),
        ("!ftp://a", inside, r"\!<ftp://a>"),
        ("a_http://b", inside, r"a\_<http://b>"),
        ("xhttp://a", inside, "xhttp://a"),
        ("http://a", in_link, "http://a"),
        ("http://.", inside, "http://."),
        ("HTTP://a`b", inside, r"<HTTP://a>\`b"),
        ("http://a(b)))?", inside, "<http://a(b)>))?"),
        ("http://a[b]]]", inside, r"<http://a[b]>\]\]"),
        ("http://a((b)", inside, "<http://a((b)>"),
        ("http://a[[b]", inside, "<http://a[[b]>"),
        ("http://a;b|c", inside, "<http://a;b|c>"),
        ("http://a&b", in_table, "<http://a&b>"),
        ("http://a|b", in_table, r"[http://a\|b](<http://a%7Cb>)"),
        ("http://a&b;c", inside, r"[http://a\&b;c](<http://a&amp;b;c>)"),
        ("WWW.a", inside, "[WWW.a](<http://WWW.a>)"),
    ] {
        assert_eq!(escaped(text, place), expected, "{place:?}");
    }
}

#[test]
fn every_style_has_its_form_in_both_pages() {
    let mut table = Table::new(["h".repeat(13), "h".repeat(14)]);
    table.row(["c".repeat(26), "c".repeat(27)]);
    table.row(["- a", "1. b"]);
    let tones = [Tone::Good, Tone::Fair, Tone::Bad, Tone::Quiet, Tone::Alarm];
    let strong = ["a", "(b", "c)", " "].map(Text::strong);
    let link = |words| Text::link(words, Anchor::new("To"));
    let blocks = [
        Block::Table(table),
        Block::Paragraph(Text::joined(tones.map(|tone| Text::badge("b", tone)), " ")),
        Block::Paragraph(Text::joined(strong, "/") + Text::aside("- small")),
        Block::List(vec![Text::from("  - Go!") + link("www.a") + link(" ") + "."]),
    ];
    let page = html::render("T", &blocks);
    let body = page.split_once("<body>").unwrap().1;
    assert_snapshot(".", "styles", &(markdown::render("T", &blocks) + body));
}

/// An id that starts with `paper` is the paper's, and a proved claim has a theorem.
fn claim(id: &'static str, status: Status, repair: Option<&'static str>) -> Finding {
    let (is_proved, paper) =
        (status == Status::Proved, id.starts_with("paper").then_some("Lemma 9"));
    let claim = Claim {
        id,
        paper,
        alias: paper.filter(|_| is_proved).map(|_| "Lemma 2"),
        theorems: if is_proved { &["one", "two"] } else { &[] },
        statement: "It holds.",
        scope: "Everywhere",
        method: "By counting",
        trusted: if is_proved { &[] } else { &["sums", "products"] },
        expected: status,
        repair,
        control: "Half the bound",
        check: |_, _| unreachable!("a page runs no check"),
    };
    let bounded = |observed| Comparison {
        case: "d = 3".into(),
        instance: format!("instance {observed}"),
        bound: ratio(20, 3),
        observed: ratio(observed, 7),
    };
    let evidence = Evidence {
        notes: Vec::from_iter(repair.map(|_| "It fails at 0.".to_owned())),
        facts: if is_proved { 4 } else { 0 },
        comparisons: if paper.is_none() { vec![bounded(3), bounded(5)] } else { Vec::new() },
    };
    Finding { claim, status, evidence, control: is_proved.then(|| "at 1".to_owned()) }
}

#[test]
fn the_ledger_tells_the_paper_s_claims_from_repairs_and_additions() {
    let findings = [
        claim("paper-a", Status::Proved, None),
        claim("paper-b", Status::Refuted, Some("mended")),
        claim("mended", Status::Proved, None),
        claim("paper-c", Status::Refuted, None),
        claim("paper-d", Status::Refuted, None),
        claim("added", Status::Checked, None),
        claim("skipped", Status::Skipped, None),
        claim("paper-e", Status::Failed, None),
    ];
    let files = |count: usize| ledger::report(&findings[..count]).files;
    assert!(
        files(1)["README.md"].contains("No claim is refuted, and the repairs come to 0 claims.")
    );
    assert!(files(3)["README.md"].contains("Every refuted claim has a repair, and"));
    let all = files(findings.len());
    let picture = Plot::read(&all["statuses.svg"]);
    let statuses = ["proved", "checked", "refuted", "skipped", "failed"];
    assert_eq!(statuses.map(|status| picture.markers(status).len()), [2, 1, 3, 1, 1]);
    assert_snapshot(".", "ledger", &all["README.md"]);
}
