//! Tables as people really have them, through both `fit` and `compress`.

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use crate::{Finished, Sandbox, files, number, table};

fn with_tables() -> Sandbox {
    let (here, folder) =
        (Sandbox::new(), Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/tables"));
    files(&folder).iter().for_each(|(name, text)| here.write(name, text));
    here
}

/// Asserts the slopes, an intercept of 1 and the rows, for data that a plane fits exactly.
#[track_caller]
fn is_plane(finished: Finished, slopes: &[f32], rows: u64) {
    let model = finished.json();
    let short = |value: &serde_json::Value| value.as_f64().unwrap() as f32;
    let found: Vec<f32> = model["coefficients"].as_object().unwrap().values().map(short).collect();
    assert_eq!(
        (&found[..], short(&model["intercept"]), model["rows"].as_u64()),
        (slopes, 1.0, Some(rows))
    );
}

#[test]
fn odd_tables_give_the_right_plane() {
    let here = with_tables();
    let fit = |flags: &str| here.run(&format!("ppigd fit --loss ridge --json {flags}"));
    let (header, rows) =
        here.read("pipes.csv").split_once('\n').map(|(a, b)| (a.to_owned(), b.to_owned())).unwrap();
    here.write("late-start.csv", format!("{header}\n{}{rows}", "NA|NA|NA\n".repeat(1500)));
    for (file, target, words) in [
        ("r-rownames.txt", "y", "names the row"),
        ("year-header.csv", "2023", "--header no"),
        ("year-header-index.csv", "2023", "--header no"),
        ("stray-quote.tsv", "y", "the quote in row 3"),
        ("ip-column.csv", "y", "\"host\""),
        ("ip-column-decimals.csv", "y", "\"host\""),
        ("comment-middle.csv", "y", "1 comment line (row 6)"),
        ("footer-count.csv", "y", "row 10 as a footer"),
        ("fortran-d.txt", "y", ""),
        ("pipes.csv", "y", ""),
        ("booleans.csv", "y", ""),
        ("note-top.csv", "3", "column \"4\""),
        ("late-start.csv", "y", "skipped 1500 rows"),
    ] {
        is_plane(fit(&format!("{file} --target {target}")).says(0, &[words]), &[2.0, 3.0], 8);
    }
    is_plane(fit("quoted-lists.csv --target y"), &[2.0], 40);

    for (flags, code, words, advice) in [
        ("total-then-mean.csv --target y", 0, "rows 10, 11", "--comment Average --comment Total"),
        ("commented-row.csv --target y", 0, "row 6", "--comment '#'"),
        ("question-top.csv --target 3", 2, "row 1", "--na '?'"),
    ] {
        fit(flags).says(code, &[words, advice]);
        is_plane(fit(&format!("{flags} {}", advice.replace('\'', ""))), &[2.0, 3.0], 8);
    }
}

#[test]
fn between_spaces_a_title_or_a_comment_may_look_like_the_header() {
    let here = with_tables();
    let rows = here.read("pipes.csv").split_once('\n').unwrap().1.replace('|', " ");
    let fit = |flags: &str| here.run(&format!("ppigd fit t.txt --loss ridge --json {flags}"));
    for (top, is_guessed, advice) in [
        ("a b y\n# first eight rows", true, "--skip 1 --header yes"),
        ("My nice run\n# made today\n# a b y", true, "--header yes"),
        ("My nice run\n-----------\n# a b y", true, "--header yes"),
        ("My nice run\n# a b y", false, "--skip 1 --header yes"),
        ("a b y\n# made today\n# first eight rows", false, "--header yes"),
    ] {
        here.write("t.txt", format!("{top}\n{rows}"));
        fit("--target 3").says(0, &["also looks like the header", &format!("pass {advice}")]);
        let flags = if is_guessed { "" } else { advice };
        is_plane(fit(&format!("--target y {flags}")), &[2.0, 3.0], 8);
    }
}

#[test]
fn labels_are_kept_as_typed() {
    let here = with_tables();
    here.write("elements.csv", "x,g\n0,Na\n1,K\n0,Nan\n1,NA\n");
    here.write("sizes.csv", "x;g\n0,5;10\n1;1,50\n1;-2\n");
    for (file, labels) in [
        (
            "labels-merged.csv",
            &["1.1", "1.10", "007", "7", "9007199254740992", "9007199254740993"][..],
        ),
        ("labels-mixed.csv", &["1", "2", "3", "3+"]),
        ("labels-signs.csv", &["'+", "'+1", "'-", "'-1"]),
        ("elements.csv", &["K", "Na", "Nan"]),
        ("sizes.csv", &["-2", "1.50", "10"]),
    ] {
        let finished = here
            .run(&format!("ppigd compress {file} --discrete g --degree 1 --nodes 2 -o out.csv"))
            .succeeded();
        let found: Vec<_> = here
            .rows("out.csv")
            .iter()
            .map(|row| (row["g"].clone(), number(row, "weight")))
            .collect();
        assert_eq!(
            found,
            labels
                .iter()
                .map(|&label| (label.to_owned(), 1.0 / labels.len() as f64))
                .collect::<Vec<_>>()
        );
        assert_eq!(finished.stderr.contains("the same number"), file == "labels-merged.csv");
    }
}

#[test]
fn parts_are_matched_by_name_or_refused() {
    let here = with_tables();
    let compress = |files: &str| {
        here.run(&format!("ppigd compress {files} --degree 1 --nodes 2 --json -o out.csv"))
    };
    compress("part0.csv part1.csv part2.csv").says(2, &["give part0.csv a header"]);
    compress("part1.csv part0.csv").says(2, &["give part0.csv a header"]);
    here.write("part0.csv", "a,b\n".to_owned() + &here.read("part0.csv"));
    let reading = "part2.csv: read 2 rows of 2 columns separated by commas (a header in row 1)";
    assert_eq!(
        compress("part0.csv part1.csv part2.csv").says(0, &[reading]).json()["readings"][2],
        reading
    );
    let mean = |column| {
        here.rows("out.csv")
            .iter()
            .map(|row| number(row, column) * number(row, "weight"))
            .sum::<f64>() as f32
    };
    assert_eq!([mean("a"), mean("b")], [3.5, 350.0]);
    fs::copy(here.path("out.csv"), here.path("again.csv")).unwrap();
    fs::copy(here.path("out.csv.json"), here.path("again.csv.json")).unwrap();
    compress("again.csv").says(0, &["its weights were not used", "merge"]);
}

#[test]
fn gzip_is_read_from_a_file_or_a_pipe() {
    let here = Sandbox::new();
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(table(0..500).as_bytes()).unwrap();
    here.write("t.csv.gz", encoder.finish().unwrap());
    here.write("t.csv", table(0..500));
    let line = |file: &str| {
        format!("ppigd compress {file} --range a=0:100 --range b=-40:48 --degree 1 --nodes 3 -o -")
    };
    let piped =
        Finished::of(here.command(&line("-")).stdin(File::open(here.path("t.csv.gz")).unwrap()));
    for finished in [here.run(&line("t.csv.gz")), piped] {
        assert_eq!(finished.says(0, &["gzip"]).stdout, here.run(&line("t.csv")).stdout);
    }
}

/// Runs `ppigd` with 200 MB of address space, on what a shell command prints.
#[cfg(target_os = "linux")]
fn in_little_memory(here: &Sandbox, threads: &str, source: &str, arguments: &str) -> Finished {
    let script = format!("{source} | (ulimit -v 200000; exec \"$0\" {arguments})");
    let mut command = std::process::Command::new("sh");
    command.args(["-c", &script, env!("CARGO_BIN_EXE_ppigd")]).current_dir(here.path("."));
    Finished::of(command.env("RAYON_NUM_THREADS", threads))
}

#[cfg(target_os = "linux")]
#[test]
fn running_out_of_memory_is_an_error_with_a_size() {
    let here = Sandbox::new();
    // A second thread may be the first to run out, and it knows only the bytes that it lacked.
    in_little_memory(
        &here,
        "1",
        "yes 1,2,3,4,5,6,7,8 | head -n 3276800",
        "fit - --target 8 --loss ridge",
    )
    .says(2, &["standard input: out of memory", "3276800 rows of 8 columns need 200 MiB"]);
    let ranges: String = (1..=8).map(|column| format!(" --range {column}=0:9")).collect();
    let flags = format!("compress - {ranges} --degree 9 --nodes 10 --keep-sparse -o out.csv");
    in_little_memory(&here, "2", "yes 1,2,3,4,5,6,7,8", &flags)
        .says(2, &["out of memory: another", "MiB"]);
    assert!(here.files(".").is_empty());
}
