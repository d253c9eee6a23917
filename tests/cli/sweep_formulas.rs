//! `sweep`, on a loss that the user typed.

use crate::{Finished, Sandbox, number, table};

fn with_formula(here: &Sandbox, formula: &str, flags: &str) -> Finished {
    Finished::of(
        here.command(&format!("sweep --data t.csv --target y {flags}"))
            .args(["--formula", formula]),
    )
}

#[test]
fn the_logistic_loss_as_a_formula_has_the_built_in_optimum_and_steps() {
    let here = Sandbox::new();
    here.write("t.csv", table(0..300));
    let flags = "--l2 0.01 --methods gd,ppi-lbfgs --epsilon 1e-6";
    here.run(&format!("sweep --data t.csv --target y --loss logistic {flags} --name built-in"))
        .succeeded();
    let z = "(t1*x1 + t2*x2 + t3)";
    for formula in [format!("softplus{z} - y*{z}"), format!("-y*{z} + log(1 + exp{z})")] {
        with_formula(&here, &formula, flags).succeeded();
        for (typed, built_in) in here
            .rows("reports/data/results.csv")
            .iter()
            .zip(&here.rows("reports/built-in/results.csv"))
        {
            let same = ["optimal_risk", "status", "oracle_calls"];
            assert_eq!(
                same.map(|column| &typed[column]),
                same.map(|column| &built_in[column]),
                "{formula}"
            );
        }
    }
}

#[test]
fn a_poisson_regression_and_a_curve_fit_run_from_a_spec_in_the_table_s_units() {
    let here = Sandbox::new();
    // The counts have the means 2 and 8 at the two doses, and the decay is exact.
    let row = |i: u32| {
        let (dose, time) = (i % 2, f64::from(i) / 40.0);
        format!("{},{},{time},{}\n", 3 * dose, 1 + 6 * dose + i / 2 % 3, 5.0 * (-0.7 * time).exp())
    };
    here.write(
        "t.csv",
        "dose,count,time,level\n".to_owned() + &(0..120).map(row).collect::<String>(),
    );
    let spec = "[defaults]\nfile = 't.csv'\nunscaled = true\nepsilon = 1e-4\nseeds = 1\nmethods = ['lbfgs', 'moments-lbfgs', 'ppi-gd', 'svrg']\nmax_passes = 300\n\
        [[workload]]\nname = 'poisson'\ntarget = 'count'\nfeatures = 'dose'\nformula = 'exp(t1*x1 + t2) - y*(t1*x1 + t2)'\n\
        [[workload]]\nname = 'decay'\ntarget = 'level'\nfeatures = 'time'\nformula = '(t1*exp(-t2*x1) - y)^2'\nstart = [4, 1]";
    here.write("s.toml", spec);
    here.run("sweep s.toml").succeeded();
    let least = |mean: f64| mean - mean * mean.ln();
    let rows = here.rows("reports/s/results.csv");
    for row in &rows {
        let expected =
            if row["workload"] == "poisson" { least(2.0).midpoint(least(8.0)) } else { 0.0 };
        // Twelve digits are printed.
        assert!(
            (number(row, "optimal_risk") - expected).abs() < 1e-11 && row["status"] == "reached",
            "{row:?}"
        );
    }
    let page = here.read("reports/s/README.md");
    assert!(
        rows.len() == 8 && page.contains("optimality gap") && page.contains("norm of the gradient")
    );
}

#[test]
fn a_formula_that_cannot_be_swept_is_refused_with_its_place() {
    let here = Sandbox::new();
    here.write("t.csv", table(0..50));
    for (formula, flags, words) in [
        ("(t1*x1 - y", "", &["of the formula", "^"][..]),
        ("(t1*x3 - y)^2", "", &["column 5", "no x3", "x2 = \"b\""]),
        ("(x1 - y)^2", "", &["no parameter"]),
        ("(t1*log(x1) - y)^2", "", &["logarithm", "--unscaled"]),
        ("(x1/t1 - y)^2", "", &["divisor", "--start"]),
        ("(t1*x1 - y)^2", "--start -1,2", &["--start must hold one number for each", "holds 2"]),
        ("(t1*x1 - y)^2", "--start inf", &["--start must hold finite"]),
        ("(t1*t2*x1 - y)^2", "", &["gradient is 0 at the start"]),
        ("t1*x1", "", &["no minimum"]),
    ] {
        with_formula(&here, formula, &format!("{flags} --methods lbfgs")).says(2, words);
    }
    assert!(!here.path("reports/data/README.md").exists());
}

#[test]
fn a_formula_and_its_start_are_part_of_a_cell_and_of_the_report_s_command() {
    let here = Sandbox::new();
    here.write("t.csv", table(0..50));
    let cells_after = |(formula, start): (&str, &str)| {
        with_formula(
            &here,
            formula,
            &format!("--start {start} --methods gd --epsilon 1e-2 --resume cells"),
        )
        .succeeded();
        here.files("cells").len()
    };
    let runs = [
        ("(t1*x1-y)^2", "1"),
        ("(t1*x1-y)^2", "1"),
        ("(t1*x1-y)^2", "-1"),
        ("-y*t1*x2+t1^2", "-1"),
    ];
    assert_eq!(runs.map(cells_after), [1, 1, 2, 3]);
    let report = here.files("reports/data");
    assert!(report["README.md"].contains(r"-y\*t1\*x2+t1"));
    let line = report["README.md"].lines().find_map(|line| line.strip_prefix("$ sweep ")).unwrap();
    Finished::of(here.command("sweep --out again").args(shlex::split(line).unwrap())).succeeded();
    assert_eq!(here.files("again/data"), report);
}
