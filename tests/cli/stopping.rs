//! `auto` and `certified` in a sweep.

use ppigd::{Comparison, LinearLoss, Link, Points};

use crate::{Finished, Sandbox, number, table};

const SPEC: &str = "[[workload]]\nname = 'w'\ndata = 'halfspace'\nn = 2000\ndim = 2\n";

#[test]
fn both_stop_within_epsilon_with_the_same_report_on_any_threads_and_instructions() {
    let here = Sandbox::new();
    let keys =
        "loss = 'logistic'\nl2 = 1e-2\nepsilon = [1e-4, 1e-8]\nmethods = ['auto', 'certified']";
    here.write("s.toml", format!("{SPEC}{keys}"));
    here.run("sweep s.toml --threads 3").succeeded();
    let rows = here.rows("reports/s/results.csv");
    assert_eq!(rows.len(), 4);
    for row in &rows {
        assert!(row["status"] == "reached" && number(row, "oracle_calls") < 2000.0, "{row:?}");
        if row["method"] == "certified" {
            assert!(number(row, "proved_gap") <= number(row, "epsilon"));
            assert!(number(row, "enclosures") > number(row, "calls_per_iteration"));
        } else {
            assert_eq!(row["proved_gap"], "");
        }
    }
    let mut again = here.command("sweep s.toml --threads 1 --out again");
    Finished::of(again.env("PPIGD_SIMD", "scalar")).succeeded();
    assert_eq!(here.files("again/s"), here.files("reports/s"));
}

#[test]
fn a_formula_on_a_table_is_certified_and_convexity_that_is_only_asserted_is_named() {
    let here = Sandbox::new();
    here.write("t.csv", table(0..300));
    let spec = "[[workload]]\nname = 'w'\nfile = 't.csv'\ntarget = 'y'\nl2 = 0.1\nepsilon = 1e-6\nmethods = 'certified'\n";
    for (keys, is_assumed) in [
        ("formula = 'exp(t1*x1 + t2) - y*(t1*x1 + t2)'", false),
        ("formula = 'log(exp(t1*x1) + exp(t2*x2) + exp(-t1 - t2))'\nconvex = true", true),
    ] {
        here.write("s.toml", format!("{spec}{keys}"));
        here.run("sweep s.toml").succeeded();
        assert!(number(&here.rows("reports/s/results.csv")[0], "proved_gap") <= 1e-6);
        assert_eq!(
            here.read("reports/s/README.md").contains("is convex in the parameters"),
            is_assumed
        );
    }
}

#[test]
fn a_run_that_gives_up_has_not_reached_epsilon_though_it_is_within() {
    let here = Sandbox::new();
    let keys = "loss = 'logistic'\nl2 = 1e-30\nepsilon = 1e-10\nmethods = 'certified'";
    here.write("s.toml", SPEC.replace("2000", "100") + keys);
    here.run("sweep s.toml").succeeded();
    let row = &here.rows("reports/s/results.csv")[0];
    assert!(row["status"] == "budget" && row["proved_gap"].is_empty(), "{row:?}");
    assert!(number(row, "final_error") <= 1e-10);
}

#[test]
fn certified_is_refused_where_it_could_prove_nothing() {
    let here = Sandbox::new();
    for (keys, cause) in [
        ("loss = 'logistic'\nl2 = 0.1\nseconds = 1", "timed"),
        ("loss = 'sigmoid'\nl2 = 0.1\nepsilon = 1e-3", "not convex"),
        ("loss = 'ridge'\nl2 = 0\nepsilon = 1e-3", "set `l2` above 0"),
        ("formula = '(t1*x1 + t2 - y)^2'\nl2 = 0\nepsilon = 1e-3", "set `l2` above 0"),
        ("formula = '(sin(t1*x1) - y)^2'\nl2 = 0.1\nepsilon = 1e-3", "not known to be convex"),
    ] {
        here.write("s.toml", format!("{SPEC}methods = ['lbfgs', 'certified']\n{keys}"));
        here.run("sweep s.toml").says(2, &["certified cannot run", cause]);
    }
    let data = Points::from_columns(vec![vec![0.0, 1.0], vec![1.0, 0.0]]).unwrap();
    let loss = LinearLoss::new(Link::Ridge, 1, 0.1);
    let own = Comparison::new("own", &data, &loss, &[0.0; 2]).with_methods(&["certified"]);
    assert!(
        own.write_report(here.path("reports")).unwrap_err().to_string().contains("as a formula")
    );
    assert!(!here.path("reports").exists());
}

#[test]
#[ignore = "needs published data: set PPIGD_DATA and pass --include-ignored"]
fn on_the_skin_data_auto_needs_far_fewer_calls_than_the_baselines() {
    let here = Sandbox::with_published(&["Skin_NonSkin.txt"]);
    let spec = "[[workload]]\nname = 'skin'\nfile = 'Skin_NonSkin.txt'\ntarget = 4\nloss = 'logistic'\nl2 = 1e-3\n";
    let results = |keys: &str| {
        here.write("s.toml", format!("{spec}{keys}"));
        here.run("sweep s.toml").succeeded();
        here.rows("reports/s/results.csv")
    };
    let rows = results("epsilon = [1e-6, 1e-8]\nmethods = 'auto'");
    assert!(rows.iter().all(|row| row["status"] == "reached"));
    assert!(number(&rows[1], "oracle_calls") <= 20_000.0);

    // The baselines need run only far enough to show that they are not there by 30 times the calls.
    let least = 30.0 * number(&rows[0], "oracle_calls");
    let keys = format!(
        "epsilon = 1e-6\nmethods = ['lbfgs', 'saga', 'svrg', 'asgd']\nmax_samples = {least}"
    );
    for row in results(&keys) {
        assert!(row["status"] != "reached" || number(&row, "oracle_calls") >= least, "{row:?}");
    }
}
