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
