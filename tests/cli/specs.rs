//! Specs as people type and paste them, and their text in a report.

use crate::{Sandbox, table};

const SPEC: &str = "version = 1\ndescription = \"\"\"\nOne.\n\nTwo, at https://example.org/a_?b=1&c=2.\n\"\"\"\n\
    [[workload]]\nname = \"w\"\ndata = 'linear'\nloss = 'ridge'\nn = 100\ndim = 2\nepsilon = 1e-6\nmethods = 'gd'\n";

fn report_of(spec: &str) -> std::collections::BTreeMap<String, String> {
    let here = Sandbox::new();
    here.write("s.toml", spec);
    here.run("sweep s.toml").succeeded();
    here.files("reports/s")
}

#[test]
fn line_endings_do_not_change_a_report() {
    let report = report_of(SPEC);
    assert!(report["README.md"].contains("\nOne.\n\nTwo, at <https://example.org/a_?b=1&c=2>.\n"));
    for ending in ["\r\n", "\r"] {
        assert_eq!(report_of(&SPEC.replace('\n', ending)), report);
    }
}

#[test]
fn what_only_looks_right_is_named() {
    let here = Sandbox::new();
    here.write("t.csv", table(0..50));
    let synthetic = "data = 'linear'\nloss = 'ridge'\nn = 100\ndim = 2";
    for (from, to, words) in [
        ("n = 100", "n\u{a0}= 100", &["line 11, column 2", "no-break space (U+00A0)"][..]),
        ("n = 100", "\u{a0}\u{a0}n = 100", &["line 11, column 1", "no-break space"]),
        ("n = 100", "n = 100\u{202f}", &["line 11, column 8", "no-break space (U+202F)"]),
        ("n = 100", "n = [\n100,\u{a0}200]", &["line 12, column 5", "no-break space"]),
        ("dim", "\u{200b}dim", &["line 12, column 1", "zero-width", "delete it"]),
        ("\"w\"", "“w”", &["line 8, column 8", "smart quote (U+201C)", "plain \""]),
        ("\"w\"", "\"w”", &["line 8, column 10", "smart quote (U+201D)"]),
        ("1e-6", "1e\u{2212}6", &["line 13", "minus sign"]),
        ("'ridge'", "'ridge\u{a0}'", &["`loss`", "no-break space"]),
        ("version = 1", "name = 'my\u{a0}run'", &["`name`", "no-break space"]),
        (synthetic, "file = 't.csv'\nloss = 'ridge'\ntarget = 'a\u{ad}'", &["soft hyphen"]),
        (synthetic, "file = 't\u{200b}.csv'\nloss = 'ridge'\ntarget = 'a'", &["zero-width"]),
        ("version = 1", "version = \"1\"", &["string \"1\"", "`version = 1`, without quotes"]),
        ("version = 1", "version = 1.0", &["is 1.0", "`version = 1`"]),
    ] {
        here.write("s.toml", SPEC.replacen(from, to, 1));
        here.run("sweep s.toml").says(2, words);
    }
    // In a string or a comment they are text, and are not blamed for another fault on their line.
    report_of(&SPEC.replace("\"w\"", "\"“a\u{a0}b”\" # it’s\u{a0}fine"));
    here.write("s.toml", SPEC.replace("\"w\"", "\"a\u{a0}b\" c"));
    assert!(!here.run("sweep s.toml").says(2, &["line 8"]).stderr.contains("no-break"));
}

#[test]
fn every_plot_is_well_formed_whatever_the_names() {
    let name = r#""<a b='c'>&amp;\"]]>--> \u0000\u0001\u001b\u007f\u0085\uFFFE\uFFFF\U0010FFFF""#;
    let counted = SPEC.replace("\"w\"", name).replace("n = 100", "n = [100, 200]");
    let timed = SPEC
        .replace("\"w\"", name)
        .replace(
            "epsilon = 1e-6",
            "seconds = 0.001\ndegrees = 1\nnodes = [2, 3]\nseparate = 'grid'",
        )
        .replace("'gd'", "'ppi-gd'");
    for spec in [counted, timed] {
        let report = report_of(&spec);
        let plots: Vec<_> = report.iter().filter(|(file, _)| file.ends_with(".svg")).collect();
        assert!(!plots.is_empty() && !report["index.html"].contains('\0'));
        for (file, svg) in plots {
            let parsed =
                roxmltree::Document::parse(svg).unwrap_or_else(|error| panic!("{file}: {error}"));
            let mut texts = parsed.descendants().filter_map(|node| node.text());
            assert!(texts.any(|text| text.contains("<a b='c'>&amp;\"]]>-->")), "{file}");
        }
    }
}

#[test]
fn a_guess_at_the_encoding_is_told() {
    let here = Sandbox::new();
    here.write("s.toml", [b"\ntitle = 'Caf\xe9'\n", SPEC.as_bytes()].concat());
    here.run("sweep s.toml").says(0, &["line 2 is not UTF-8", "Windows-1252"]);
    assert!(here.read("reports/s/README.md").starts_with("# Café\n"));
}
