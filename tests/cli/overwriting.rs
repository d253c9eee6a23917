//! A report replaces and deletes only what a report wrote, and finds out before the work.

use std::fs;
#[cfg(unix)]
use std::process::Stdio;

#[cfg(unix)]
use crate::Finished;
use crate::{Sandbox, table};

const SPEC: &str = "[[workload]]\nname = 'w'\ndata = 'linear'\nloss = 'ridge'\nn = 100\ndim = 2\nepsilon = 1e-6\nl2 = 0.1\nmethods = 'gd'\n";
const FILES: [&str; 4] = ["1-w-epsilon.svg", "README.md", "index.html", "results.csv"];

fn with_spec() -> Sandbox {
    let here = Sandbox::new();
    here.write("s.toml", SPEC);
    fs::create_dir_all(here.path("reports/s")).unwrap();
    here
}

fn names(here: &Sandbox, folder: &str) -> Vec<String> {
    here.files(folder).into_keys().collect()
}

/// The sweep is refused over `name` before any cell has run, and both pieces of advice work.
#[track_caller]
fn assert_is_protected(here: &Sandbox, name: &str) {
    let (before, path) = (here.files("reports/s"), format!("reports/s/{name}"));
    here.run("sweep s.toml --resume cells").says(2, &[&path, "--out", "move"]);
    assert_eq!(here.files("reports/s"), before);
    assert!(!here.path("cells").exists());
    here.run("sweep s.toml --out elsewhere").succeeded();
    fs::rename(here.path(&path), here.path("mine")).unwrap();
    here.run("sweep s.toml").succeeded();
}

#[test]
fn a_readme_beside_the_table_is_kept() {
    let here = Sandbox::new();
    fs::create_dir(here.path("data")).unwrap();
    here.write("data/t.csv", table(0..100));
    here.write("data/README.md", "# My data\n");
    let before = here.files("data");
    here.run("sweep --data data/t.csv --target y --loss logistic --out .").says(2, &["README.md"]);
    assert_eq!(here.files("data"), before);
}

#[test]
fn a_users_file_under_any_of_a_reports_names_is_kept() {
    let alike = "# Notes\n\n```console\n$ sweep s.toml\n```\n\nIt went well.\n";
    for (name, contents) in FILES.map(|name| (name, "mine")).into_iter().chain([
        ("README.md", alike),
        ("README.md", ""),
        ("results.csv", "workload,method\nw,gd\n"),
    ]) {
        let here = with_spec();
        here.write(&format!("reports/s/{name}"), contents);
        assert_is_protected(&here, name);
    }
}

#[test]
fn an_edited_report_is_kept() {
    for name in FILES {
        let here = with_spec();
        let path = format!("reports/s/{name}");
        here.run("sweep s.toml").succeeded();
        here.write(&path, here.read(&path).replacen("gd", "GD", 1));
        assert!(here.run("sweep s.toml --check").says(1, &[]).stdout.contains("move it away"));
        assert_is_protected(&here, name);
        here.write(&path, here.read(&path) + "My conclusion.\n");
        assert_is_protected(&here, name);
    }
}

#[test]
fn other_line_endings_are_no_edit() {
    let here = with_spec();
    here.run("sweep s.toml").succeeded();
    let report = here.files("reports/s");
    for (name, contents) in &report {
        here.write(&format!("reports/s/{name}"), contents.replace('\n', "\r\n"));
    }
    here.run("sweep s.toml").succeeded();
    assert_eq!(here.files("reports/s"), report);
}

#[test]
fn only_the_earlier_reports_own_plots_are_cleared_away() {
    let here = with_spec();
    here.write("s.toml", SPEC.replace("'w'", "'a'") + &SPEC.replace("'w'", "'b'"));
    here.run("sweep s.toml").succeeded();
    let plot = here.read("reports/s/1-a-epsilon.svg");
    here.write("reports/s/1-a-epsilon-copy.svg", &plot);
    here.write("reports/s/2-b-epsilon.svg", plot.replace("#FFFFFF", "#FFFFEE"));
    here.write("s.toml", SPEC);
    here.run("sweep s.toml").succeeded();
    let mut expected = [&FILES[..], &["1-a-epsilon-copy.svg", "2-b-epsilon.svg"]].concat();
    expected.sort_unstable();
    assert_eq!(names(&here, "reports/s"), expected);
}

#[test]
fn a_report_of_version_0_1_is_replaced_unless_it_was_edited() {
    for old in ["counted", "timed", "constants"] {
        let here = with_spec();
        here.copy_fixtures(&format!("reports-v1/{old}"), "reports/s");
        here.run("sweep s.toml").succeeded();
        let mut left = names(&here, "reports/s");
        left.retain(|name| name != "curves.csv");
        assert_eq!(left, FILES, "{old}");
    }
    for (name, from, to) in [
        ("README.md", "## Method", "My conclusion.\n\n## Method"),
        ("README.md", "## Method", "![mine](photo.png)\n\n## Method"),
        ("README.md", "reach the accuracy.\n", "reach the accuracy.\n\nMy conclusion.\n"),
        ("index.html", "<h2>Method", "<p>My conclusion.</p><h2>Method"),
        ("results.csv", "calls_per_iteration", "calls_per_iteration,remark"),
        ("1-old-epsilon.svg", "#FFFFFF", "#FFFFEE"),
    ] {
        let (here, path) = (with_spec(), format!("reports/s/{name}"));
        here.write("s.toml", SPEC.replace("'w'", "'old'"));
        here.copy_fixtures("reports-v1/counted", "reports/s");
        here.write(&path, here.read(&path).replacen(from, to, 1));
        assert_is_protected(&here, name);
    }
}

#[test]
fn the_constants_report_keeps_a_users_file_too() {
    let here = Sandbox::new();
    here.copy_fixtures("reports-v1/constants", "reports/constants");
    here.run("ppigd constants --max-degree 2 --out reports").succeeded();
    here.run("ppigd constants --max-degree 1 --out reports").succeeded();
    here.write("reports/constants/looseness.svg", "<svg/>");
    here.run("ppigd constants --max-degree 1 --out reports").says(2, &["looseness.svg"]);
    assert_eq!(here.read("reports/constants/looseness.svg"), "<svg/>");
}

#[test]
fn a_place_that_cannot_be_written_is_found_before_the_work() {
    let here = with_spec();
    here.write("file", "");
    here.write("other.toml", SPEC);
    for out in ["file", "file/below"] {
        here.run(&format!("sweep s.toml --resume cells --out {out}"))
            .says(2, &["cannot write", out]);
    }
    fs::create_dir(here.path("reports/s/results.csv")).unwrap();
    here.run("sweep other.toml s.toml --resume cells").says(2, &["results.csv"]);
    // This cell would run for days.
    here.write("other.toml", SPEC.replace("epsilon = 1e-6", "seconds = 1e6"));
    here.run("sweep other.toml --resume file/cells --out new")
        .says(2, &["cannot write file/cells"]);
    assert_eq!(names(&here, "."), ["file", "other.toml", "reports", "s.toml"]);
    assert_eq!(names(&here, "reports"), ["s"]);
}

#[test]
#[cfg(unix)]
fn a_pipe_under_a_report_s_name_is_refused_and_not_opened() {
    let here = with_spec();
    let pipe = here.path("reports/s/README.md");
    Finished::of(std::process::Command::new("mkfifo").arg(pipe)).succeeded();
    here.run("sweep s.toml").says(2, &["README.md"]);
}

#[test]
#[cfg(unix)]
fn a_file_that_appears_during_the_work_costs_neither_it_nor_the_report() {
    use std::io::Write;

    let here = Sandbox::new();
    Finished::of(std::process::Command::new("mkfifo").arg(here.path("t.csv"))).succeeded();
    let mut command = here.command("sweep --data t.csv --target y --loss logistic --l2 1");
    let child = command.stderr(Stdio::piped()).spawn().unwrap();
    // The pipe opens once the sweep has checked its folder and turns to the table.
    let mut pipe = fs::File::options().write(true).open(here.path("t.csv")).unwrap();
    fs::create_dir_all(here.path("reports/data")).unwrap();
    here.write("reports/data/README.md", "mine");
    pipe.write_all(table(0..50).as_bytes()).unwrap();
    drop(pipe);
    let output = child.wait_with_output().unwrap();
    let spare = names(&here, "reports").pop().unwrap();
    assert!(
        output.status.code() == Some(2) && String::from_utf8_lossy(&output.stderr).contains(&spare)
    );
    assert!(here.path(&format!("reports/{spare}/results.csv")).exists());
    assert_eq!(here.files("reports/data"), [("README.md".into(), "mine".into())].into());
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_or_closed_stream_costs_no_report() {
    let full = || Stdio::from(fs::File::options().write(true).open("/dev/full").unwrap());
    let closed = || Stdio::from(std::io::pipe().unwrap().1);
    for (stream, code_without_output) in [(full as fn() -> Stdio, 2), (closed, 0)] {
        let here = with_spec();
        here.write("t.csv", table(0..50).replacen("a,", "weight,", 1));
        here.write("t.toml", "[[workload]]\nname = 't'\nfile = 't.csv'\ntarget = 'y'\nloss = 'logistic'\nepsilon = 0.1");
        here.run("sweep s.toml --resume cells --out first").succeeded();
        names(&here, "cells")
            .iter()
            .for_each(|name| here.write(&format!("cells/{name}"), "damaged"));
        for (line, code) in [
            ("sweep t.toml s.toml --resume cells", 0),
            ("sweep nonesuch", 2),
            ("sweep --nonesuch", 2),
            ("ppigd fit t.csv --target y --loss logistic", 0),
            ("ppigd compress t.csv --degree 2 --nodes 9 -o out.csv", 0),
            ("ppigd fit nonesuch --target y --loss ridge", 2),
        ] {
            Finished::of(here.command(line).stderr(stream())).says(code, &[]);
        }
        let mut both = here.command("sweep t.toml s.toml --out second");
        Finished::of(both.stdout(stream()).stderr(stream())).says(code_without_output, &[]);
        assert_eq!(
            [here.files("reports/s"), here.files("second/s")],
            [0; 2].map(|_| here.files("first/s"))
        );
    }
}
