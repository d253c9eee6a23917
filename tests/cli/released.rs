//! What version 0.2.0 stored keeps opening. `tests/fixtures/0.2.0` holds it as that version wrote it.

use crate::Sandbox;

/// With the table and the specs, and a copy of `stored` in the folder `to`.
fn with(stored: &str, to: &str) -> Sandbox {
    let here = Sandbox::new();
    here.copy_fixtures("0.2.0/inputs", ".");
    here.copy_fixtures(&format!("0.2.0/{stored}"), to);
    here
}

#[test]
fn a_table_of_kept_rows_is_fitted_and_merged_with_its_weights() {
    let here = with("compressed", ".");
    let intercept = |file: &str| {
        let fit = here.run(&format!("ppigd fit {file} --target a --loss ridge --json")).json();
        assert_eq!(fit["coefficients"].as_object().unwrap().len(), 2, "{fit}");
        fit["intercept"].as_f64().unwrap()
    };
    here.run("ppigd merge rows.csv rows.csv -o twice.csv").succeeded();
    assert!(here.read("twice.csv.json").contains("\"rows\": 240"));
    // Ridge needs only the moments up to degree 2. Their bound of 3e-14, on columns about 100 wide, leaves this.
    for file in ["rows.csv", "twice.csv"] {
        assert!((intercept(file) - intercept("t.csv")).abs() < 1e-10, "{file}");
    }
}

#[test]
fn cells_of_accuracies_open_and_give_the_report_of_a_fresh_run() {
    let here = with("counted-cells", "cells");
    let before = here.files("cells");
    let resumed = here
        .run("sweep counted.toml --resume cells")
        .says(0, &["saved by version 0.2.0 open, but cannot be used (4 here)"]);
    assert!(!resumed.stderr.contains("damaged"), "{resumed:?}");
    assert!(before.iter().all(|(name, text)| here.files("cells")[name] == *text));
    here.run("sweep counted.toml --out fresh").succeeded();
    assert_eq!(here.files("reports/counted"), here.files("fresh/counted"));
}

#[test]
fn timed_cells_are_used_unless_a_formula_s_table_may_have_been_another() {
    let here = with("timed-cells", "cells");
    // The last of four shards has no cell of its own to run.
    here.run("sweep timed.toml --resume cells --shard 4/4").says(0, &["cannot be used (1 here)"]);
    let rows = here.rows("reports/timed/results.csv");
    let built_in: Vec<_> = rows.iter().filter(|row| row["workload"] == "logistic").collect();
    assert!(built_in.len() == 2 && built_in.iter().all(|row| row["status"] == "budget"));
    assert!(here.read("reports/timed/README.md").contains("family 26, model 2"));
}

#[test]
fn so_is_one_whose_name_holds_the_optimal_risk_of_a_table_with_a_far_value() {
    let here = with("far", ".");
    let printed = here.run("sweep far.toml --resume . --shard 2/2").succeeded().stdout;
    assert!(!printed.contains("missing"), "{printed}");
}

#[test]
fn a_sealed_report_is_replaced_unless_it_was_edited() {
    let here = with("report", "reports/counted");
    here.write("counted.toml", here.read("counted.toml").replace("\"formula\"", "\"other\""));
    here.run("sweep counted.toml").succeeded();
    assert!(!here.path("reports/counted/2-formula-epsilon.svg").exists());

    let (here, results) = (with("report", "reports/counted"), "reports/counted/results.csv");
    here.write(results, here.read(results).replacen("reached", "budget", 1));
    here.run("sweep counted.toml").says(2, &["results.csv", "move"]);
}
