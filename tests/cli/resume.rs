//! `sweep --resume` and `--shard`.

use std::process::Stdio;

use crate::{Sandbox, table};

fn with_reference() -> Sandbox {
    let here = Sandbox::with_fixtures();
    here.run("sweep small.toml --out single").succeeded();
    here
}

#[test]
fn a_killed_sweep_resumes_to_the_same_bytes() {
    let here = with_reference();
    let mut child = here
        .command("sweep small.toml --resume cells --threads 1")
        .stdout(Stdio::null())
        .spawn()
        .unwrap();
    while std::fs::read_dir(here.path("cells")).map_or(0, Iterator::count) < 3
        && child.try_wait().unwrap().is_none()
    {
        std::thread::yield_now();
    }
    child.kill().unwrap();
    child.wait().unwrap();
    here.run("sweep small.toml --resume cells").succeeded();
    assert_eq!(here.files("reports/small"), here.files("single/small"));
}

#[test]
fn three_shards_gather_to_the_same_bytes_and_missing_cells_show() {
    let here = with_reference();
    assert!(
        here.run("sweep small.toml --resume cells --shard 2/3")
            .succeeded()
            .stdout
            .contains("13 of 20 cells missing")
    );
    assert_eq!(
        here.rows("reports/small/results.csv")
            .iter()
            .filter(|row| row["status"] == "missing")
            .count(),
        13
    );
    assert!(here.read("reports/small/README.md").contains("## Missing cells"));
    ["1/3", "3/3"].iter().for_each(|shard| {
        drop(here.run(&format!("sweep small.toml --resume cells --shard {shard}")).succeeded())
    });
    let written = || {
        here.files("cells")
            .into_keys()
            .map(|name| here.path("cells").join(name).metadata().unwrap().modified().unwrap())
            .collect::<Vec<_>>()
    };
    let before = written();
    here.run("sweep small.toml --resume cells").succeeded();
    assert_eq!((before.len(), before), (20, written()));
    assert_eq!(here.files("reports/small"), here.files("single/small"));
    ["0/3", "4/3", "1/0", "2"].iter().for_each(|shard| {
        drop(
            here.run(&format!("sweep small.toml --resume cells --shard {shard}")).says(2, &["K/N"]),
        )
    });
}

#[test]
fn damaged_cells_are_computed_again() {
    let here = with_reference();
    here.run("sweep small.toml --resume cells").succeeded();
    let cells = here.files("cells");
    let damaged = cells.iter().zip(0..4).map(|((name, text), kind)| {
        let other = cells.values().last().unwrap().clone();
        (
            name,
            [
                text[..text.len() / 2].to_owned(),
                text.replacen("\"calls\":", "\"calls\":1", 1),
                String::new(),
                other,
            ][kind]
                .clone(),
        )
    });
    damaged.for_each(|(name, text)| here.write(&format!("cells/{name}"), text));
    assert_eq!(
        here.run("sweep small.toml --resume cells")
            .succeeded()
            .stderr
            .matches("is damaged")
            .count(),
        4
    );
    assert_eq!(
        (here.files("cells"), here.files("reports/small")),
        (cells, here.files("single/small"))
    );
}

#[test]
fn a_cell_is_keyed_by_its_parameters_and_data() {
    let here = Sandbox::new();
    let cells_after = |rows, rest: &str| {
        here.write(
            "t.csv",
            table(0..rows)
                .replacen("37,", if rows % 2 == 0 { "37," } else { "38," }, 1)
                .lines()
                .take(100)
                .collect::<Vec<_>>()
                .join("\n"),
        );
        here.write("s.toml", format!("[[workload]]\nfile = 't.csv'\ntarget = 'y'\nloss = 'logistic'\nepsilon = 1e-2\nmethods = 'gd'\n{rest}"));
        here.run("sweep s.toml --resume cells").succeeded();
        here.files("cells").len()
    };
    let counts = [
        (200, "name = 'a'"),
        (200, "name = 'b'"),
        (201, "name = 'a'"),
        (200, "name = 'a'\nl2 = 1"),
        (200, "name = 'a'\nsteps = 0.5"),
    ];
    assert_eq!(counts.map(|(rows, rest)| cells_after(rows, rest)), [1, 1, 2, 3, 4]);
}

#[test]
fn shards_that_run_at_once_leave_the_whole_report() {
    let here = with_reference();
    for round in 0..3 {
        let start = |shard| {
            let line =
                format!("sweep small.toml --resume cells{round} --shard {shard}/6 --threads 1");
            here.command(&line).stdout(Stdio::null()).spawn().unwrap()
        };
        let shards: Vec<_> = (1..=6).map(start).collect();
        let statuses: Vec<_> = shards.into_iter().map(|mut shard| shard.wait().unwrap()).collect();
        assert!(statuses.iter().all(|status| status.success()), "{statuses:?}");
        assert_eq!(here.files("reports/small"), here.files("single/small"));
    }
}

#[test]
fn a_shard_deletes_no_plot_and_a_whole_report_clears_up() {
    let here = with_reference();
    let plots = || here.files("reports/small").into_keys().filter(|name| name.ends_with(".svg"));
    for shard in 1..=3 {
        let mut before = plots();
        here.run(&format!("sweep small.toml --resume cells{shard} --shard {shard}/20")).succeeded();
        assert!(before.all(|name| plots().any(|plot| plot == name)));
    }
    here.write(
        "renamed.toml",
        here.read("small.toml").replace("name = \"logistic", "name = \"other"),
    );
    here.run("sweep renamed.toml --resume cells --shard 1/20").succeeded();
    assert!(plots().any(|name| name.starts_with("1-logistic")));
    here.run("sweep small.toml --resume cells").succeeded();
    assert_eq!(here.files("reports/small"), here.files("single/small"));
}

#[test]
fn a_new_accuracy_extends_a_saved_cell_and_an_old_one_is_not_computed_again() {
    let here = Sandbox::with_fixtures();
    let with = |epsilon: &str, flags: &str| {
        here.write("s.toml", here.read("small.toml").replace("[1e-2, 1e-5]", epsilon));
        here.run(&format!("sweep s.toml {flags}")).succeeded().stdout
    };
    with("[1e-2, 1e-5]", "--resume cells");
    with("[1e-2, 1e-3, 1e-5]", "--out fresh");
    assert!(
        with("[1e-2, 1e-3, 1e-5]", "--resume cells --shard 21/21")
            .contains("20 of 20 cells missing")
    );
    with("[1e-3]", "--resume cells");
    // The last of 21 shards has no cell of its own to run.
    assert!(!with("[1e-2, 1e-3, 1e-5]", "--resume cells --shard 21/21").contains("missing"));
    assert_eq!(
        (here.files("cells").len(), here.files("reports/small")),
        (20, here.files("fresh/small"))
    );
}

#[test]
fn a_cell_with_the_first_touches_of_version_0_1_opens_and_is_said_to_be_of_no_use() {
    let here = Sandbox::with_fixtures();
    here.copy_fixtures("reports-v1/specs", ".");
    for (spec, cells) in [("table", "cells"), ("small", "small-cells")] {
        here.copy_fixtures(&format!("reports-v1/{cells}"), cells);
        let (before, line) = (here.files(cells), format!("sweep {spec}.toml --resume {cells}"));
        here.run(&line).says(0, &["saved by version 0.1.0 open, but cannot be used (1 here)"]);
        assert!(before.iter().all(|(name, text)| here.files(cells)[name] == *text));
        assert!(!here.run(&line).succeeded().stderr.contains("0.1.0"));
    }
}

#[test]
fn timed_cells_of_version_0_1_are_used_with_a_warning_for_ppi_gd_s() {
    let (here, caveat) = (Sandbox::new(), "saved by version 0.1.0");
    here.copy_fixtures("reports-v1/specs", ".");
    here.copy_fixtures("reports-v1/timed-cells", "cells");
    here.write("cells/notes.json", "mine");
    let before = here.files("cells");
    here.run("sweep timed.toml --resume cells").says(0, &[caveat]);
    assert!(here.read("reports/timed/README.md").contains(caveat) && here.files("cells") == before);
    for _ in 0..2 {
        assert!(!here.run("sweep timed.toml --resume new").succeeded().stderr.contains(caveat));
    }
    // They are those of seed 0.
    here.write("timed.toml", here.read("timed.toml") + "seed = 1");
    assert!(!here.run("sweep timed.toml --resume cells").succeeded().stderr.contains(caveat));
}
