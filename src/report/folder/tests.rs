//! Which files a report may replace, told by their seal or by their form.

use std::fs;
use std::path::Path;

use super::unsealed::{looks_generated, pages_agree, shows};
use super::{Folder, PLOT_MARK, check_folder, seal};

fn report(plot: &str, is_partial: bool) -> Folder {
    let mut folder = Folder { is_partial, ..Folder::default() };
    for name in ["README.md", "index.html", "results.csv", plot] {
        folder.add(name, format!("{name} beside {plot}\n"));
    }
    folder
}

fn names(folder: &Path) -> String {
    let mut names = Vec::from_iter(
        fs::read_dir(folder).unwrap().map(|it| it.unwrap().file_name().into_string().unwrap()),
    );
    names.sort();
    names.join(" ")
}

#[test]
fn both_pages_list_every_file_and_either_is_enough() {
    for (kept, removed) in [("README.md", "index.html"), ("index.html", "README.md")] {
        let here = tempfile::tempdir().unwrap();
        let (here, first) = (here.path(), report("a.svg", false));
        first.write(here).unwrap();
        let page = fs::read_to_string(here.join(kept)).unwrap();
        assert!(seal::entries(&page).map(|it| it.0).eq(first.files.keys()));
        assert_eq!(seal::removed_from(&page), first.files[kept]);
        fs::remove_file(here.join(removed)).unwrap();
        report("b.svg", true).write(here).unwrap();
        assert_eq!(names(here), "README.md a.svg b.svg index.html results.csv");
        report("c.svg", false).write(here).unwrap();
        assert_eq!(names(here), "README.md c.svg index.html results.csv");
    }
}

#[test]
fn a_stale_report_shows_the_changes_to_its_texts_only() {
    let here = tempfile::tempdir().unwrap();
    let (here, mut fresh) = (here.path(), report("a.svg", false));
    fresh.write(here).unwrap();
    assert_eq!(fresh.staleness(here), None);
    for name in ["a.svg", "index.html", "results.csv"] {
        fresh.add(name, "new\n".to_owned());
    }
    let found =
        fresh.differences(here).join("\n").replace(&here.join("").display().to_string(), "");
    let diff = "--- stored\n+++ fresh\n@@ -1 +1 @@\n-results.csv beside a.svg\n+new";
    assert_eq!(found, format!("a.svg differs\nindex.html differs\nresults.csv differs:\n{diff}"));
}

#[test]
fn a_refusal_names_each_file_and_what_is_wrong_with_it() {
    let here = tempfile::tempdir().unwrap();
    let here = here.path();
    report("a.svg", false).write(here).unwrap();
    let refusal = |name: &str| {
        fs::write(here.join(name), "mine").unwrap();
        let cause = check_folder(here, &["a.svg", "b.svg"]).unwrap_err().source.to_string();
        cause.replace(&here.join("").display().to_string(), "")
    };
    let advice = |them| {
        format!(
            "The report would replace {them}: choose another folder with --out, or move {them} away"
        )
    };
    let edited = "a.svg has changed since a report wrote it";
    assert_eq!(refusal("a.svg"), format!("{edited}. {}", advice("it")));
    assert_eq!(
        refusal("b.svg"),
        format!("{edited}; b.svg is not a file as a report writes it. {}", advice("them"))
    );
}

#[test]
fn a_file_of_version_0_1_is_known_only_with_every_one_of_its_marks() {
    let old = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/reports-v1/timed");
    let read = |name: &str| fs::read_to_string(old.join(name)).unwrap();
    for (name, mark) in [
        ("README.md", "# "),
        ("README.md", "```console"),
        ("README.md", "$ sweep "),
        ("README.md", "- A sample's Bayes risk is"),
        ("README.md", "can go below it."),
        ("index.html", "max-width:62rem"),
        ("index.html", "</body>"),
        ("results.csv", "seconds_to_published"),
        ("curves.csv", "rmse"),
        ("1-old-time.svg", PLOT_MARK),
    ] {
        let text = read(name);
        assert!(looks_generated(name, &text), "{name}");
        assert!(!looks_generated(name, &text.replacen(mark, "other", 1)), "{mark}");
        assert!(!looks_generated("notes.txt", &text), "{name}");
    }
    assert!(!looks_generated("curves.csv", &(read("curves.csv") + "a,short,row\n")));
    let (readme, page) = (read("README.md"), read("index.html"));
    assert!(shows(&readme, "1-old-time.svg") && !shows(&readme, "old-time.svg"));
    assert!(pages_agree(&readme, &page) && !pages_agree(&(readme + "More."), &page));
}
