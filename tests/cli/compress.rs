//! `ppigd compress` and `ppigd merge`.

use std::fs::File;

use crate::{Finished, Row, Sandbox, number, table};

const RANGES: &str = "--range a=0:100 --range b=-40:48 --discrete y";

/// The weighted mean of a polynomial of degree 2 in each column, to the digits of an `f32`.
fn moment(rows: &[Row]) -> f32 {
    let weight = |row: &Row| {
        if row.contains_key("weight") { number(row, "weight") } else { 1.0 / rows.len() as f64 }
    };
    let value = |row: &Row| {
        (number(row, "a") * (number(row, "b") + 3.0)).powi(2)
            + if row["y"] == "yes" { 1e6 } else { 0.0 }
    };
    rows.iter().map(|row| weight(row) * value(row)).sum::<f64>() as f32
}

#[test]
fn weights_are_in_the_files_units_and_sum_to_one() {
    let here = Sandbox::new();
    here.write("t.csv", "x,c,=1+1\n10,7,@b\n25,7,-a\n30,7,@b\n15,7,@b\n");
    let finished =
        here.run("ppigd compress t.csv --discrete 3 --degree 1 --nodes 3 -o out.csv").succeeded();
    assert_eq!(
        here.read("out.csv"),
        "x,c,'=1+1,weight\n20,7,'-a,0.125\n30,7,'-a,0.125\n10,7,'@b,0.375\n20,7,'@b,0.125\n30,7,'@b,0.25\n"
    );
    assert!(
        finished.stdout.contains("4 rows in, 5 points out, sum of |weights| 1.000000")
            && !finished.stderr.contains("negative")
    );

    here.write("t.csv", "weight,k\n0.1,-1\n0.3,-1\n70.7,-1\n");
    here.run("ppigd compress t.csv --discrete k --degree 3 --nodes 4 --keep-sparse -o out.csv")
        .says(0, &["written as \"weight_input\""]);
    let third = 1.0 / 3.0;
    assert_eq!(
        here.read("out.csv"),
        format!("weight_input,k,weight\n0.1,-1,{third}\n0.3,-1,{third}\n70.7,-1,{third}\n")
    );
}

#[test]
fn compression_keeps_polynomials_and_passes_its_audit() {
    let here = Sandbox::new();
    here.write("t.csv", table(0..3000));
    for flags in ["--degree 2 --nodes 6", "--degree 4 --nodes 30 --keep-sparse"] {
        let summary = here
            .run(&format!("ppigd compress t.csv --discrete y {flags} --audit --json -o out.csv"))
            .says(0, &["negative", "--degree 1"])
            .json();
        assert_eq!(moment(&here.rows("out.csv")), moment(&here.rows("t.csv")));
        assert_eq!([&summary["rows"], &summary["points"]], [3000, here.rows("out.csv").len()]);
        let [difference, bound] =
            ["largest_difference", "bound"].map(|key| summary["audit"][key].as_f64().unwrap());
        assert!(0.0 < difference && difference <= bound && bound < 1e-12, "{summary}");
    }
}

#[test]
fn files_streams_and_merged_parts_give_one_table() {
    let here = Sandbox::new();
    let swapped: String = table(1000..3000)
        .lines()
        .map(|line| line.split(',').rev().collect::<Vec<_>>().join("\t") + "\r\n")
        .collect();
    for (name, text) in
        [("all.csv", table(0..3000)), ("first.csv", table(0..1000)), ("second.tsv", swapped)]
    {
        here.write(name, text);
    }
    let line = |files: &str, out: &str| {
        format!("ppigd compress {files} --columns a,b {RANGES} --degree 2 --nodes 5 -o {out}")
    };
    here.run(&line("all.csv", "whole.csv")).succeeded();
    here.run(&line("first.csv second.tsv", "both.csv")).succeeded();
    Finished::of(
        here.command(&line("-", "piped.csv")).stdin(File::open(here.path("all.csv")).unwrap()),
    )
    .succeeded();
    assert_eq!(
        [here.read("both.csv"), here.read("piped.csv")],
        [here.read("whole.csv"), here.read("whole.csv")]
    );

    here.run(&line("first.csv", "1.csv")).succeeded();
    here.run(&line("second.tsv", "2.csv")).succeeded();
    assert_eq!(here.run("ppigd merge 1.csv 2.csv -o merged.csv --json").json()["rows"], 3000);
    let short = |name| {
        here.rows(name)
            .iter()
            .map(|row| {
                (row["a"].clone(), row["b"].clone(), row["y"].clone(), number(row, "weight") as f32)
            })
            .collect::<Vec<_>>()
    };
    assert_eq!(short("merged.csv"), short("whole.csv"));

    here.run("ppigd compress first.csv --discrete y --degree 1 --nodes 5 -o other.csv").succeeded();
    here.run("ppigd merge 1.csv other.csv -o merged.csv").says(2, &["other.csv", "--range"]);
    here.write("2.csv", here.read("2.csv").replace("yes", "no"));
    here.run("ppigd merge 1.csv 2.csv -o merged.csv").says(2, &["2.csv", "has changed"]);
    here.run("ppigd merge 1.csv all.csv -o merged.csv").says(2, &["all.csv.json"]);
}

#[test]
fn a_table_of_format_version_1_still_merges() {
    let here = Sandbox::with_fixtures();
    assert_eq!(
        here.run("ppigd merge compressed.csv compressed.csv -o twice.csv --json").json()["rows"],
        8
    );
    assert_eq!(here.read("twice.csv"), here.read("compressed.csv"));
    here.write(
        "compressed.csv.json",
        here.read("compressed.csv.json").replace("\"version\": 1", "\"version\": 2"),
    );
    here.run("ppigd merge compressed.csv -o twice.csv").says(2, &["version 1"]);
}

#[test]
fn bad_requests_are_refused_and_nothing_is_lost() {
    let here = Sandbox::new();
    here.write("t.csv", table(0..50));
    here.write("out.csv", "precious");
    let before = here.files(".");
    let refused =
        |flags: &str, words: &[&str]| here.run(&format!("ppigd compress {flags}")).says(2, words);
    refused("t.csv --degree 1 --nodes 3 -o ./t.csv", &["overwrite an input"]);
    refused(
        "t.csv --degree 1 --nodes 3 --range a=0:50 -o out.csv",
        &["t.csv, row 4, column \"a\"", "74 is outside"],
    );
    refused("t.csv --degree 1 --nodes 3 --range a=5:0 -o out.csv", &["ascending"]);
    refused("t.csv --degree 17 --nodes 30 -o out.csv", &["degree 17"]);
    refused("t.csv --degree 3 --nodes 3 -o out.csv", &["at least 4 nodes"]);
    refused("t.csv --degree 1 --nodes 1000000 -o out.csv", &["limit", "--nodes"]);
    refused("t.csv --columns a,y --degree 1 --nodes 3 -o out.csv", &["row 2, column \"y\""]);
    let piped = |line: &str| {
        Finished::of(here.command(line).stdin(File::open(here.path("t.csv")).unwrap()))
    };
    piped("ppigd compress - --degree 1 --nodes 3 -o out.csv").says(2, &["--range a=LOW:HIGH"]);
    piped(&format!("ppigd compress - {RANGES} --degree 1 --nodes 3 -o t.csv"))
        .says(2, &["overwrite an input"]);
    assert_eq!(here.files("."), before);
}

#[test]
fn a_table_on_standard_output_has_it_to_itself() {
    let here = Sandbox::new();
    here.write("t.csv", table(0..50));
    let line = "ppigd compress t.csv --discrete y --degree 1 --nodes 3";
    let summary = here.run(&format!("{line} -o out.csv")).succeeded().stdout;
    let before = here.files(".");
    let finished = here.run(&format!("{line} -o -")).says(0, &[&summary, "no .json"]);
    assert_eq!(finished.stdout, here.read("out.csv"));
    let finished = here.run("ppigd merge out.csv --json -o -").succeeded();
    assert_eq!(finished.stdout, here.read("out.csv"));
    assert_eq!(serde_json::from_str::<serde_json::Value>(&finished.stderr).unwrap()["rows"], 50);
    assert_eq!(here.files("."), before);
}

#[test]
fn outputs_are_checked_before_the_table_is_read() {
    let here = Sandbox::new();
    here.write("out.csv", "precious");
    let refused = |output: &str, words: &[&str]| {
        here.run(&format!("ppigd compress absent.csv --degree 1 --nodes 3 -o {output}"))
            .says(2, words);
        here.run(&format!("ppigd merge absent.csv -o {output}")).says(2, words);
    };
    refused("out.csv/inside.csv", &["cannot write out.csv/inside.csv"]);
    here.write("out.csv.json", "{\"licence\": \"mine\"}");
    refused("out.csv", &["cannot write out.csv.json", "would be lost"]);
    std::fs::remove_file(here.path("out.csv.json")).unwrap();
    std::fs::create_dir(here.path("out.csv.json")).unwrap();
    refused("out.csv", &["cannot write out.csv.json", "folder"]);
    assert_eq!(here.read("out.csv"), "precious");
}

#[cfg(unix)]
#[test]
fn links_modes_and_pipes_stay_what_they_are() {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};

    let here = Sandbox::new();
    here.write("t.csv", table(0..50));
    let compress =
        |flags: &str| here.run(&format!("ppigd compress t.csv --degree 1 {flags}")).succeeded();
    compress("--nodes 2 -o real.csv");
    fs::set_permissions(here.path("real.csv"), Permissions::from_mode(0o600)).unwrap();
    symlink("real.csv", here.path("link.csv")).unwrap();
    here.run("ppigd merge link.csv -o -").succeeded();
    compress("--nodes 3 -o link.csv");
    assert!(here.path("link.csv").is_symlink());
    assert_eq!(fs::metadata(here.path("real.csv")).unwrap().permissions().mode() & 0o777, 0o600);
    assert_eq!(here.rows("real.csv").len(), 9);
    assert_eq!(here.read("link.csv.json"), here.read("real.csv.json"));
    here.run("ppigd merge link.csv real.csv -o -").succeeded();

    let pipe = here.path("pipe");
    assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    let reader = std::thread::spawn(move || fs::read_to_string(pipe).unwrap());
    assert!(compress("--nodes 3 -o pipe").stdout.contains("9 points out"));
    assert_eq!(reader.join().unwrap(), here.read("real.csv"));
    assert!(fs::metadata(here.path("pipe")).unwrap().file_type().is_fifo());
    assert!(!here.path("pipe.json").exists());
}

#[test]
fn merging_knows_a_label_however_it_was_guarded_or_spelled() {
    let here = Sandbox::new();
    for (name, rows) in [("1", "0,-1\n0,2\n"), ("2", "0,-1\n0,\"a,\"\"b\"\"\"\n"), ("3", "0,2.0\n")]
    {
        here.write("t.csv", format!("x,g\n{rows}"));
        here.run(&format!("ppigd compress t.csv --discrete g --degree 1 --nodes 2 -o {name}.csv"))
            .succeeded();
    }
    let merged = here.run("ppigd merge 1.csv 2.csv -o -").succeeded().stdout;
    assert_eq!(merged, "x,g,weight\n0,-1,0.5\n0,2,0.25\n0,\"a,\"\"b\"\"\",0.25\n");
    here.run("ppigd merge 1.csv 3.csv -o -").says(0, &["\"2\" and \"2.0\" are the same number"]);
}
