//! What `sweep` says about a user's table.

use crate::{Sandbox, number, table};

/// For a test that is not about the methods.
const QUICK: &str = "--methods lbfgs --epsilon 1e-2";

fn rows(header: &str, count: u32, row: impl Fn(u32) -> String) -> String {
    (0..count).fold(format!("{header}\n"), |text, i| text + &row(i) + "\n")
}

fn spec(rest: &str) -> String {
    format!(
        "[[workload]]\nname = 'w'\nfile = 't.csv'\ntarget = 'y'\nepsilon = 1e-2\nmethods = 'gd'\n{rest}"
    )
}

#[test]
fn it_says_how_it_read_the_table_and_warns_as_fit_does() {
    let here = Sandbox::new();
    here.write("t.csv", rows("a;twice;one;y", 30, |i| format!("{i};{};1;{}", 2 * i, i * i % 7)));
    here.write("s.toml", spec("loss = 'ridge'"));
    let fit = here.run("ppigd fit t.csv --target y --loss ridge --no-grid").succeeded().stderr;
    let sweep = here.run(&format!("sweep --data t.csv --target y --loss ridge {QUICK}"));
    assert_eq!(sweep.says(0, &["semicolon", "is constant", "are collinear"]).stderr, fit);
    here.run("sweep s.toml").says(0, &["semicolon", "is constant", "set `l2`"]);
    for page in ["data/README.md", "data/index.html", "s/README.md"] {
        let text = here.read(&format!("reports/{page}"));
        assert!(text.contains("is constant") && text.contains("are collinear"), "{page}");
    }
}

#[test]
fn separable_classes_have_no_optimum_until_there_is_a_penalty() {
    let here = Sandbox::new();
    let apart = rows("x,y", 40, |i| format!("{i},{}", i / 20));
    for table in [apart.clone(), apart + "20,0\n"] {
        here.write("t.csv", table);
        here.run("sweep --data t.csv --target y --loss logistic --resume cells")
            .says(2, &["t.csv", "separable", "--l2, to 0.001"]);
    }
    let synthetic = "[[workload]]\nname = 'w'\ndata = 'halfspace'\nnoise = 1e-6\nn = 20\ndim = 3\nloss = 'logistic'\nepsilon = 1e-2\nmethods = 'gd'";
    let specs = [spec("loss = 'logistic'"), spec("loss = 'sigmoid'"), synthetic.to_owned()];
    here.write("s.toml", &specs[0]);
    here.run("sweep s.toml --resume cells").says(2, &["separable", "`l2`, to 0.001"]);
    assert!(!here.path("reports").exists() && !here.path("cells").exists());
    // Version 0.1.0 measured these rightly, so they still run.
    for spec in &specs[1..] {
        here.write("s.toml", spec);
        here.run("sweep s.toml").says(0, &["separable", "`l2`, to 0.001"]);
        assert!(here.read("reports/s/README.md").contains("there is no optimum"));
    }
    for spec in specs {
        here.write("s.toml", spec + "\nl2 = 0.001");
        assert!(!here.run("sweep s.toml").succeeded().stderr.contains("separable"));
    }
    here.run(&format!("sweep --data t.csv --target y --loss logistic --l2 0.001 {QUICK}"))
        .succeeded();
}

#[test]
fn a_far_value_does_not_fake_the_optimum() {
    let here = Sandbox::new();
    let label = |i: u32| u32::from(i + i * 7 % 11 > 25);
    here.write("t.csv", rows("x,y", 40, |i| format!("{i},{}", label(i))) + "1e20,1\n");
    here.write("s.toml", spec("loss = 'logistic'\nmax_iterations = 50"));
    let fit = here.run("ppigd fit t.csv --target y --loss logistic --json").json();
    here.run("sweep s.toml").says(0, &["1e20", "read = {", "too far out"]);
    let row = &here.rows("reports/s/results.csv")[0];
    assert!((number(row, "optimal_risk") - fit["risk"].as_f64().unwrap()).abs() < 1e-11);
    assert!(number(row, "optimal_risk") < 0.3 && row["status"] != "reached");
}

#[test]
fn nor_do_far_values_in_two_columns_of_a_row() {
    let here = Sandbox::new();
    let row = |i: u32| format!("{i},{},{}", i * i % 7, 2 * i + 30 * (i * i % 7) + i % 2);
    here.write("t.csv", rows("a,b,y", 40, row) + "1e20,1e20,5\n");
    here.write("s.toml", spec("loss = 'ridge'\nmax_iterations = 50"));
    let fit = here.run("ppigd fit t.csv --target y --loss ridge --json").json();
    here.run("sweep s.toml").says(0, &["too far out"]);
    let widest = (0..40).map(|i| 2 * i + 30 * (i * i % 7) + i % 2).max().map(f64::from).unwrap();
    let (row, least) = (&here.rows("reports/s/results.csv")[0], fit["risk"].as_f64().unwrap());
    assert!((number(row, "optimal_risk") - least / widest / widest).abs() < 1e-9, "{row:?}");
}

#[test]
fn a_table_may_have_31_features_beside_its_target() {
    let here = Sandbox::new();
    for (features, code, words) in [(31, 0, "of 32 columns"), (32, 2, "31")] {
        let row = |i: u32| {
            Vec::from_iter((0..=features).map(|j| ((i + j) * j % 7 + i).to_string())).join(",")
        };
        here.write("t.csv", (0..5).map(|i| row(i) + "\n").collect::<String>());
        here.run(&format!("sweep --data t.csv --target 1 --loss ridge --l2 1 {QUICK}"))
            .says(code, &[words]);
    }
}

#[test]
fn weights_are_not_ignored_in_silence() {
    let here = Sandbox::new();
    here.write("rows.csv", table(0..200));
    here.run("ppigd compress rows.csv --columns a,b --degree 1 --nodes 3 -o t.csv").succeeded();
    let sweep = &format!("sweep --data t.csv --target b --loss ridge --l2 1 {QUICK}");
    here.run(sweep).says(2, &["t.csv is a weighted table", "200 rows", "ppigd fit"]);
    std::fs::remove_file(here.path("t.csv.json")).unwrap();
    here.run(sweep).says(0, &["\"weight\" is a feature"]);
    here.run(&format!("{sweep} --features a")).says(0, &["\"weight\" is not used"]);
    assert!(here.read("reports/data/README.md").contains("weighs all rows alike"));
}

#[test]
#[cfg(target_os = "linux")]
fn a_table_too_large_to_read_or_to_weight_gets_the_size_needed() {
    let here = Sandbox::new();
    let row = |i: u32| [3, 5, 7, 11, 13, 17, 19, 23].map(|prime| (i % prime).to_string()).join(",");
    here.write("t.csv", rows("a,b,c,d,e,f,g,y", 800_000, row));
    let in_250_mb = |source: &str, flags: &str| {
        let script =
            format!("{source} | (ulimit -v 250000; exec \"$0\" --loss ridge --threads 1 {flags})");
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_sweep")]).current_dir(here.path("."));
        crate::Finished::of(&mut shell)
    };
    in_250_mb("yes 1,2,3,4,5,6,7,8 | head -n 4096000", "--data - --target 8")
        .says(2, &["out of memory", "need 250 MiB", "or fewer rows"]);
    in_250_mb("true", "--data t.csv --target y --l2 1")
        .says(2, &["t.csv: out of memory", "MiB", "ppi-gd on 800000 rows"]);
}
