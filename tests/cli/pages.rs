//! What `sweep --data` prints and saves beside its pages.

use crate::{Sandbox, number, table};

#[test]
fn the_verdict_names_the_method_with_the_fewest_calls_at_each_accuracy() {
    let here = Sandbox::new();
    here.write("t.csv", table(0..400));
    let flags =
        "--target y --loss logistic --l2 0.01 --methods ppi-gd,ppi-lbfgs,gd --epsilon 1e-3,1e-5";
    let verdict = here.run(&format!("sweep --data t.csv {flags}")).succeeded().stdout;
    let rows = here.rows("reports/data/results.csv");
    for epsilon in ["1e-3", "1e-5"] {
        let reached =
            rows.iter().filter(|row| row["epsilon"] == epsilon && row["status"] == "reached");
        let winner = reached.min_by_key(|row| number(row, "oracle_calls") as u64).unwrap();
        let line = verdict.lines().find(|line| line.starts_with(epsilon)).unwrap();
        let words: Vec<_> = line.split_whitespace().take(3).collect();
        assert_eq!(words, [epsilon, &winner["method"], &winner["oracle_calls"]]);
    }
    assert!(
        verdict.contains("against gd alone, the paper's ppi-gd wins each of 2 cases"),
        "{verdict}"
    );
    assert!(verdict.contains(" to build and pays where a call costs over "), "{verdict}");
    assert!(!here.read("reports/data/README.md").contains(" to build and "));
}

#[test]
fn the_saved_parameters_are_those_of_fit_in_the_table_s_own_units() {
    let here = Sandbox::new();
    here.write("t.csv", table(0..300).replacen("a,b", "=a,b", 1));
    for (model, features) in [
        ("--target y --loss logistic", ["=a", "b"].as_slice()),
        ("--target b --features =a --loss ridge", &["=a"]),
    ] {
        let fit = here.run(&format!("ppigd fit t.csv {model} --json")).json();
        here.run(&format!("sweep --data t.csv {model} --methods lbfgs --epsilon 1e-13"))
            .succeeded();
        let rows = here.rows("reports/data/parameters.csv");
        let names =
            features.iter().map(|name| name.replace('=', "'=")).chain(["(intercept)".to_owned()]);
        assert!(rows.iter().map(|row| row["parameter"].clone()).eq(names));
        let fitted =
            features.iter().map(|name| &fit["coefficients"][name]).chain([&fit["intercept"]]);
        // The gap puts the scaled parameters within sqrt(2e-13 / mu) of the optimum, and mu is over 2e-3 here.
        // A column's range is at most 100, and its low end within that of 0.
        for (row, fitted) in rows.iter().zip(fitted) {
            let units = if row["parameter"] == "(intercept)" { 300.0 } else { 1.0 };
            assert!(
                (number(row, "value") - fitted.as_f64().unwrap()).abs() < 1e-5 * units,
                "{row:?}: {fitted}"
            );
        }
    }
}

#[test]
fn a_formula_s_parameters_keep_its_names_and_are_not_converted() {
    let here = Sandbox::new();
    here.write("t.csv", "x,y\n0,1\n1,3\n2,5\n4,9\n");
    for (flag, scaled, has_values) in [("", [1.0, 0.0], false), ("--unscaled", [2.0, 1.0], true)] {
        let flags = "--target y --formula (t1*x1+t2-y)^2 --methods lbfgs --epsilon 1e-13";
        here.run(&format!("sweep --data t.csv {flags} {flag}")).succeeded();
        let rows = here.rows("reports/data/parameters.csv");
        assert_eq!(rows.len(), 2);
        for ((row, name), scaled) in rows.iter().zip(["t1", "t2"]).zip(scaled) {
            assert!(
                row["parameter"] == name && (number(row, "scaled") - scaled).abs() < 1e-5,
                "{row:?}"
            );
            assert_eq!(row["value"], if has_values { &row["scaled"] } else { "" });
        }
    }
}
