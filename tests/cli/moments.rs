//! `ppigd compress --points`, and merging and fitting what it writes.

use std::fs::File;

use crate::{Finished, Row, Sandbox, number, table};

/// For each label, the means of all monomials in `a / 100` and `b / 100` up to a degree.
fn moments(rows: &[Row], degree: i32) -> Vec<f64> {
    let mean = |label: &str, i: i32, j: i32| {
        let term = |row: &Row| {
            let weight = row.get("weight").map_or(1.0 / rows.len() as f64, |w| w.parse().unwrap());
            weight * (number(row, "a") / 100.0).powi(i) * (number(row, "b") / 100.0).powi(j)
        };
        rows.iter().filter(|row| row["y"] == label).map(term).sum::<f64>()
    };
    let powers = (0..=degree).flat_map(|i| (0..=degree - i).map(move |j| (i, j)));
    powers.flat_map(|(i, j)| [mean("no", i, j), mean("yes", i, j)]).collect()
}

/// Checks `out` against the count, the degree and the bound in its summary.
#[track_caller]
fn assert_stands_for(
    here: &Sandbox,
    (out, all): (&str, &str),
    most: usize,
    summary: &serde_json::Value,
) {
    let (points, rows) = (here.rows(out), here.rows(all));
    assert!(points.len() <= most && points.iter().all(|point| number(point, "weight") > 0.0));
    assert_eq!([&summary["rows"], &summary["points"]], [rows.len(), points.len()]);
    let bound = summary["rounding_bound"].as_f64().unwrap();
    assert!(bound < 1e-11, "{summary}");
    // The columns lie within [-1, 1] here, so the bound holds. Then come this test's own sums.
    let tolerance = bound + (rows.len() + 64) as f64 * f64::EPSILON;
    let degree = summary["moments"].as_i64().unwrap() as i32;
    for (kept, exact) in moments(&points, degree).into_iter().zip(moments(&rows, degree)) {
        assert!((kept - exact).abs() <= tolerance, "{kept} for {exact}");
    }
}

/// Each point is the line of its file that its number names.
#[track_caller]
fn assert_own_rows(here: &Sandbox, out: &str, only_file: Option<&str>) {
    for point in here.rows(out) {
        let text = here.read(only_file.unwrap_or_else(|| &point["file"]));
        let line = text.lines().nth(number(&point, "row") as usize - 1).unwrap();
        assert_eq!(line, format!("{},{},{}", point["a"], point["b"], point["y"]));
    }
}

#[test]
fn the_points_are_the_files_own_rows_and_pass_their_audit() {
    let here = Sandbox::new();
    here.write("t.csv", table(0..3000));
    for (flags, most, degree) in
        [("--moments 3", 20, 3), ("--moments 2", 100, 2), ("", 12, 2), ("", 70, 4)]
    {
        let line = format!(
            "ppigd compress t.csv --discrete y {flags} --points {most} --row-numbers --audit --json -o out.csv"
        );
        let summary = here.run(&line).json();
        assert_eq!(summary["moments"], degree);
        assert_stands_for(&here, ("out.csv", "t.csv"), most, &summary);
        assert_own_rows(&here, "out.csv", Some("t.csv"));
        let ratio = summary["audit"]["worst_ratio"].as_f64().unwrap();
        assert!(0.0 < ratio && ratio <= 1.0, "{summary}");
    }
    let mut piped = here.command("ppigd compress - --discrete y --points 70 --row-numbers -o -");
    let piped = Finished::of(piped.stdin(File::open(here.path("t.csv")).unwrap()));
    assert_eq!(piped.says(0, &["moments up to degree 4"]).stdout, here.read("out.csv"));
}

#[test]
fn few_distinct_rows_come_back_whole_and_added_names_are_kept_free() {
    let here = Sandbox::new();
    here.write("t.csv", "row,k\n0.1,@a\n\n1e300,b\n0.1,@a\n-7,b\n");
    here.run("ppigd compress t.csv --discrete k --points 3 -o out.csv").succeeded();
    assert_eq!(here.read("out.csv"), "row,k,weight\n0.1,'@a,0.5\n1e300,b,0.25\n-7,b,0.25\n");
    here.run("ppigd compress t.csv --discrete k --points 3 --row-numbers -o out.csv")
        .says(0, &["written as \"row_input\""]);
    assert_eq!(
        here.read("out.csv"),
        "row_input,k,row,weight\n0.1,'@a,2,0.5\n1e300,b,4,0.25\n-7,b,6,0.25\n"
    );
}

#[test]
fn a_stream_of_several_buffers_keeps_its_moments_and_a_late_label() {
    // With 32 columns, a buffer holds 59,918 rows.
    let (here, constants) = (Sandbox::new(), ",0".repeat(29));
    let names: String = (0..29).map(|column| format!(",c{column}")).collect();
    let row = |i: u64| {
        let label = if i < 125_000 { "no" } else { "yes" };
        format!("{},{},{label}", i * i % 101, i / 2000)
    };
    let rows = |end: &str| (0..130_000).map(|i| row(i) + end + "\n").collect::<String>();
    here.write("t.csv", format!("a,b,y{names}\n{}", rows(&constants)));
    here.write("narrow.csv", format!("a,b,y\n{}", rows("")));
    let line = "ppigd compress t.csv --discrete y --points 60 --row-numbers --json -o out.csv";
    let summary = here.run(line).json();
    assert_eq!(summary["moments"], 2);
    assert_stands_for(&here, ("out.csv", "narrow.csv"), 60, &summary);
    assert_own_rows(&here, "out.csv", Some("narrow.csv"));
}

#[test]
fn parts_merge_into_a_rule_for_all_their_rows() {
    let here = Sandbox::new();
    for (name, rows) in [("all", 0..3000), ("a", 0..500), ("b", 500..1200), ("c", 1200..3000)] {
        here.write(&format!("{name}.csv"), table(rows));
    }
    let compress =
        |flags: &str| here.run(&format!("ppigd compress --discrete y {flags}")).succeeded();
    compress("a.csv b.csv --moments 3 --points 40 --row-numbers -o 1.csv");
    compress("c.csv --moments 4 --points 30 --row-numbers -o 2.csv");
    for (flags, most) in [("", 40), ("--points 20", 20)] {
        let merged = here.run(&format!("ppigd merge 2.csv 1.csv {flags} --json -o out.csv"));
        let summary = merged.says(0, &["the lowest, 3"]).json();
        assert_eq!(summary["moments"], 3);
        assert_stands_for(&here, ("out.csv", "all.csv"), most, &summary);
        assert_own_rows(&here, "out.csv", None);
    }
    compress("c.csv --points 60 -o plain.csv");
    let merged = here.run("ppigd merge 1.csv plain.csv --json -o out.csv");
    let summary = merged.says(0, &["plain.csv has no row numbers"]).json();
    assert_stands_for(&here, ("out.csv", "all.csv"), 60, &summary);
    assert!(here.read("out.csv").starts_with("a,b,y,weight\n"));

    compress("c.csv --degree 1 --nodes 3 -o grid.csv");
    compress("c.csv --columns b --points 30 -o narrow.csv");
    let refused = |files: &str, words: &[&str]| {
        here.run(&format!("ppigd merge {files} -o no.csv")).says(2, words)
    };
    refused("1.csv grid.csv", &["grid.csv", "on a grid"]);
    refused("grid.csv --points 9", &["grid.csv", "--points"]);
    refused("1.csv narrow.csv", &["narrow.csv", "--columns"]);
    refused("1.csv 2.csv --points 19", &["19 points", "at least 20"]);
    assert!(!here.path("no.csv").exists());
}

#[test]
fn a_merged_rounding_bound_includes_those_of_the_parts() {
    let here = Sandbox::new();
    for (name, rows, bound) in [("a", 0..100, 0.5), ("b", 100..400, 0.25)] {
        here.write("t.csv", table(rows));
        here.run(&format!("ppigd compress t.csv --points 6 -o {name}.csv")).succeeded();
        let beside = format!("{name}.csv.json");
        let mut description: serde_json::Value = serde_json::from_str(&here.read(&beside)).unwrap();
        description["rounding_bound"] = bound.into();
        here.write(&beside, description.to_string());
    }
    let summary = here.run("ppigd merge a.csv b.csv --json -o out.csv").json();
    // The parts count by their rows, and the merge adds a little rounding of its own.
    let own = summary["rounding_bound"].as_f64().unwrap() - (0.25 * 0.5 + 0.75 * 0.25);
    assert!(0.0 < own && own < 1e-11, "{summary}");
}

#[test]
fn ridge_on_second_moments_is_ridge_on_the_rows_and_ignores_the_row_numbers() {
    let here = Sandbox::new();
    here.write("t.csv", table(0..3000));
    here.run("ppigd compress t.csv t.csv --moments 2 --points 6 --row-numbers -o out.csv")
        .succeeded();
    let fit =
        |file: &str| here.run(&format!("ppigd fit {file} --target b --loss ridge --json")).json();
    let (small, full) = (fit("out.csv"), fit("t.csv"));
    assert_eq!(small["coefficients"].as_object().unwrap().len(), 1);
    for path in ["/coefficients/a", "/intercept", "/risk"] {
        let short =
            |model: &serde_json::Value| model.pointer(path).unwrap().as_f64().unwrap() as f32;
        assert_eq!(short(&small), short(&full), "{path}");
    }
}

#[test]
fn impossible_sizes_are_refused_with_their_numbers() {
    let here = Sandbox::new();
    // The bad value shows that a refusal comes before the rows are read.
    here.write("bad.csv", table(0..3000) + "1,oops,no\n");
    here.write("t.csv", table(0..3000));
    let line =
        |row: usize| Vec::from_iter((0..20).map(|i| format!("{}.5", i * row))).join(",") + "\n";
    here.write("wide.csv", (1..9).map(line).collect::<String>());
    here.write("far.csv", "x\n1e308\n-1e308\n0\n");
    let before = here.files(".");
    let refused = |flags: &str, words: &[&str]| {
        here.run(&format!("ppigd compress {flags} -o out.csv")).says(2, words)
    };
    refused(
        "bad.csv --columns a,b --moments 3 --points 9",
        &["9 points", "degree 3", "at least 10"],
    );
    refused("bad.csv --columns a,b --points 0", &["0 points", "at least 3"]);
    refused("bad.csv --columns a,b --moments 17 --points 900", &["17", "1 to 16"]);
    refused("bad.csv --columns a,b --moments 0 --points 900", &["is 0", "1 to 16"]);
    refused("bad.csv --columns a,b --points 100001", &["100001", "limit of 100000"]);
    refused("wide.csv --moments 4 --points 20000", &["10626 moments", "limit of 1800"]);
    refused("wide.csv --moments 3 --points 20000", &["1771 moments", "limit is 6376"]);
    refused("t.csv --discrete y --moments 3 --points 19", &["19 points", "at least 20"]);
    refused("t.csv --discrete a --points 50", &["50 points", "combinations"]);
    refused("far.csv --points 2", &["column \"x\"", "too wide"]);
    refused("t.csv --moments 2", &["--points"]);
    refused("t.csv --points 20 --degree 1 --nodes 3", &["cannot be used with"]);
    refused("t.csv --row-numbers --degree 1 --nodes 3", &["--row-numbers"]);
    refused("t.csv", &["--points", "--nodes"]);
    assert_eq!(here.files("."), before);
}
