//! Small sweeps that between them take each way through the search, with what they print and write.

use std::num::NonZeroUsize;

use ppigd::{Comparison, Descent, LinearLoss, Link, Points, Schedule, Sgd};

use crate::transcript::Transcript;
use crate::{Row, Sandbox, number, table};

const DEFAULTS: &str = "[defaults]\nseeds = 1\nmax_iterations = 200\nmax_samples = 1500\n\
    degrees = [1, 2]\nnodes = [2, 3, 9]\npoints = [4, 16, 64]\n";
const LABELS: &str =
    "data = 'halfspace'; noise = 0.5; n = 80; dim = 3; loss = 'logistic'; l2 = 0.02";
const NUMBERS: &str = "data = 'linear'; noise = 0.3; n = 60; dim = 2; loss = 'ridge'";

/// Workloads are named by their numbers, and their keys are parted by semicolons.
fn write_spec(here: &Sandbox, workloads: &[(&str, &str)]) {
    let workload =
        |(number, (problem, keys))| format!("[[workload]]\nname = '{number}'\n{problem}\n{keys}\n");
    let workloads: String = (1..).zip(workloads.iter().copied()).map(workload).collect();
    here.write("s.toml", DEFAULTS.to_owned() + &workloads.replace("; ", "\n"));
}

/// What must hold of any row of results, whatever the method.
fn assert_consistent(row: &Row) {
    let (calls, epsilon) = (number(row, "oracle_calls"), number(row, "epsilon"));
    match row["status"].as_str() {
        "reached" => {
            assert!(number(row, "final_error") <= epsilon, "{row:?}");
            assert!(number(row, "first_within_calls") <= calls, "{row:?}");
        }
        "diverged" => assert!(number(row, "final_error") > 1e5, "{row:?}"),
        _ => assert!(number(row, "final_error") > epsilon, "{row:?}"),
    }
    if row["method"].ends_with("-gd") || row["method"].ends_with("-lbfgs") {
        assert_eq!(calls % number(row, "calls_per_iteration"), 0.0, "{row:?}");
    }
}

/// Sweeps the workloads, and returns the rows of `results.csv`, which the snapshot of this name shows.
fn swept(name: &str, workloads: &[(&str, &str)]) -> Vec<Row> {
    let mut record = Transcript::new();
    record.here.write("t.csv", table(0..40) + &table(0..12)["a,b,y\n".len()..] + "3,,no\n");
    write_spec(&record.here, workloads);
    record.run("sweep s.toml --threads 1");
    record.show("reports/s/results.csv");
    let rows = record.here.rows("reports/s/results.csv");
    rows.iter().for_each(assert_consistent);
    record.check(name);
    rows
}

/// One column of a method's rows in a workload, from the loosest accuracy on.
fn column<'a>(rows: &'a [Row], (workload, method): (&str, &str), name: &str) -> Vec<&'a str> {
    let own = rows.iter().filter(|row| row["workload"] == workload && row["method"] == method);
    own.map(|row| row[name].as_str()).collect()
}

#[test]
fn deterministic_methods_reach_stall_diverge_or_run_out() {
    let rows = swept(
        "sweep-deterministic",
        &[
            (
                LABELS,
                "methods = ['ppi-gd', 'ppi-lbfgs', 'lpi-gd', 'gd']; epsilon = [1e-2, 1e-4, 1e-9]",
            ),
            (
                NUMBERS,
                "methods = ['gd', 'gd-momentum', 'gd-nesterov']; steps = [0.3, 1, 2.5]; momentum = [0.3, 0.9]; epsilon = [1e-1, 1e-13]",
            ),
            (NUMBERS, "methods = 'gd'; steps = 2.1; epsilon = [10, 1e-2]"),
            (
                NUMBERS,
                "methods = 'ppi-gd'; degrees = 1; nodes = [2, 3]; steps = [0.01, 0.7]; epsilon = [0.3, 1e-6]; l2 = 0.5; seed = 3",
            ),
        ],
    );
    // A fixed grid keeps its bias, and a step above 2 / L diverges on a quadratic, even from within epsilon.
    assert_eq!(column(&rows, ("1", "lpi-gd"), "status"), ["reached", "stalled", "stalled"]);
    assert_eq!(column(&rows, ("3", "gd"), "status"), ["diverged", "diverged"]);
    // 200 iterations on 60 rows are too few for plain descent, but not with momentum.
    assert_eq!(column(&rows, ("2", "gd"), "oracle_calls")[1], (200 * 60).to_string());
    assert_eq!(column(&rows, ("2", "gd-momentum"), "status"), ["reached", "reached"]);
}

#[test]
fn rules_without_a_grid_are_searched_by_their_points() {
    let rows = swept(
        "sweep-points",
        &[
            (
                LABELS,
                "methods = ['moments-lbfgs', 'centroids-gd', 'sample-lbfgs', 'auto', 'certified']; epsilon = [3e-2, 1e-5]",
            ),
            (
                LABELS,
                "methods = 'moments-gd'; moment_degrees = [1, 2]; separate = 'degree'; epsilon = [0.2, 1e-3]",
            ),
            (
                NUMBERS,
                "methods = ['auto', 'certified']; max_iterations = 2; epsilon = 1e-9; l2 = 0.1",
            ),
        ],
    );
    for row in rows.iter().filter(|row| !row["max_points"].is_empty()) {
        assert!(number(row, "calls_per_iteration") <= number(row, "max_points"), "{row:?}");
    }
    assert_eq!(column(&rows, ("1", "centroids-gd"), "max_points"), ["4", "64"]);
    assert_eq!(column(&rows, ("2", "moments-gd"), "degree"), ["1", "1", "2", "2"]);
    assert_eq!(column(&rows, ("3", "certified"), "status"), ["budget"]);
}

#[test]
fn stochastic_methods_are_tuned_on_seeds_of_their_own() {
    let rows = swept(
        "sweep-stochastic",
        &[
            (
                LABELS,
                "methods = ['sgd', 'msgd', 'asgd', 'svrg', 'msvrg', 'saga']; batch = 7; epsilon = [1e-2, 1e-7]",
            ),
            (
                NUMBERS,
                "methods = 'sgd'; seeds = 5; seed = 11; stochastic_steps = [30, 1, 0.3, 0.1]; epsilon = [3e-2, 3e-3, 1e-8]; max_passes = 9",
            ),
            (
                NUMBERS,
                "methods = ['saga', 'ppi-svrg']; seeds = 3; stochastic_steps = [0.2, 0.6]; epsilon = 1e-3",
            ),
            (NUMBERS, "methods = 'svrg'; stochastic_steps = 40; epsilon = 1e-3"),
        ],
    );
    // Only the methods that reduce variance converge linearly.
    for (method, status) in
        [("sgd", "budget"), ("asgd", "budget"), ("svrg", "reached"), ("saga", "reached")]
    {
        assert_eq!(column(&rows, ("1", method), "status")[1], status, "{method}");
    }
    assert_eq!(column(&rows, ("2", "sgd"), "seed")[..5], ["12", "13", "14", "15", "16"]);
    assert_eq!(column(&rows, ("2", "sgd"), "oracle_calls")[14], (9 * 60).to_string());
}

#[test]
fn a_loss_that_is_not_convex_is_measured_by_its_gradient() {
    let rows = swept(
        "sweep-losses",
        &[
            (
                "data = 'waves'; n = 50; dim = 2; loss = 'sigmoid'; l2 = 0.01",
                "methods = ['ppi-gd', 'auto', 'sgd']; epsilon = [1e-2, 1e-4]",
            ),
            (
                "data = 'linear'; n = 40; dim = 2; formula = '(t1*sin(t2*x1) - y)^2'; start = [1, 0.5]; l2 = 0.05",
                "methods = ['gd', 'asgd']; epsilon = 3e-2",
            ),
            (
                "data = 'linear'; n = 40; dim = 3; formula = 'exp(t1*x1 + t2*x2) - y*t1'; l2 = 0.2",
                "methods = ['gd', 'svrg']; epsilon = 1e-3",
            ),
            // The Hessian is singular, so SGD's steps fall as the square root.
            (
                "data = 'linear'; n = 40; dim = 2; formula = '((t1 + t2)*x1 - y)^2'; convex = true",
                "methods = 'sgd'; epsilon = 1e-2",
            ),
        ],
    );
    // Near a minimum the gap is about the gradient's square, so it lies far below the error that is reported.
    let tight = &rows[1];
    assert!(
        number(tight, "risk") - number(tight, "optimal_risk") < number(tight, "final_error") / 10.0
    );
}

#[test]
fn a_table_s_repeated_rows_are_merged_and_its_parameters_kept() {
    let rows = swept(
        "sweep-tables",
        &[
            (
                "file = 't.csv'; target = 'y'; loss = 'logistic'; l2 = 0.01",
                "methods = ['ppi-gd', 'gd', 'svrg']; epsilon = 1e-3",
            ),
            (
                "file = 't.csv'; target = 'a'; features = 'b'; loss = 'ridge'",
                "methods = ['lbfgs', 'sgd']; epsilon = 1e-2",
            ),
            (
                "file = 't.csv'; target = 'a'; features = 'b'; formula = '(t1*x1/40 + t2 - y)^2'; unscaled = true",
                "methods = 'moments-lbfgs'; epsilon = 1e-2",
            ),
            // A run has diverged at a million times the risk of its start, which is far above 1 here.
            (
                "file = 't.csv'; target = 'a'; features = 'b'; formula = '(t1 - y)^2'; unscaled = true",
                "methods = 'gd'; steps = 2.2; epsilon = 1",
            ),
        ],
    );
    // 12 of the 52 rows are repeats. A stochastic method draws from all of them.
    assert_eq!(column(&rows, ("1", "gd"), "n"), ["52"]);
    assert_eq!(column(&rows, ("1", "gd"), "calls_per_iteration"), ["40"]);
    assert_eq!(column(&rows, ("1", "svrg"), "calls_per_iteration"), [""]);
    // The target spans 100, so in its own units the risk of the same line is 100^2 times as large.
    let optimal = |of| column(&rows, of, "optimal_risk")[0].parse::<f64>().unwrap();
    assert!((optimal(("3", "moments-lbfgs")) / optimal(("2", "lbfgs")) / 1e4 - 1.0).abs() < 1e-11);
}

#[test]
fn the_theory_s_plans_stand_beside_the_calls() {
    let mut record = Transcript::new();
    write_spec(
        &record.here,
        &[
            (LABELS, "methods = 'ppi-gd'; theory_smoothness = 2; epsilon = [1e-2, 1e-4]"),
            (
                NUMBERS,
                "methods = ['ppi-gd', 'ppi-lbfgs']; theory_smoothness = 1; l2 = 0.3; epsilon = 1e-2",
            ),
        ],
    );
    record.run("sweep s.toml --threads 1");
    record.show("reports/s/README.md");
    record.check("sweep-theory");
}

#[test]
fn a_saved_cell_gains_runs_and_plans_for_new_accuracies_and_shows_only_those_asked_for() {
    let here = Sandbox::new();
    let report = |epsilon: &str, flags: &str| {
        let keys = format!("methods = 'ppi-gd'; theory_smoothness = 1; epsilon = {epsilon}");
        write_spec(&here, &[(LABELS, &keys)]);
        assert_eq!(here.run(&format!("sweep s.toml {flags}")).succeeded().stderr, "");
        here.files("reports/s")
    };
    report("[1e-2, 1e-5]", "--resume cells");
    for epsilon in ["[1e-2, 1e-3]", "[1e-3, 1e-5]"] {
        assert_eq!(report(epsilon, "--resume cells"), report(epsilon, ""));
    }
    // The second of two shards has no cell of its own to run.
    let all = "[1e-2, 1e-3, 1e-5]";
    assert_eq!(report(all, "--resume cells --shard 2/2"), report(all, ""));
    assert!(here.files("cells").into_values().all(|cell| cell.contains("\"rule_seconds\":null")));
}

#[test]
fn shards_take_the_cells_in_turn_from_the_largest() {
    let here = Sandbox::new();
    write_spec(
        &here,
        &[(
            "data = 'linear'; n = [30, 10, 50, 20, 40]; dim = 2; loss = 'ridge'",
            "methods = 'lbfgs'; epsilon = 0.1",
        )],
    );
    here.run("sweep s.toml --resume cells --shard 2/3").succeeded();
    let done =
        here.rows("reports/s/results.csv").into_iter().filter(|row| row["status"] != "missing");
    assert_eq!(Vec::from_iter(done.map(|row| row["n"].clone())), ["10", "40"]);
}

#[test]
fn refusals_and_warnings_say_what_to_do() {
    let mut record = Transcript::new();
    let line: String = (0..9).map(|i| format!("{i},{},7,{}\n", i * i % 5, i / 5)).collect();
    record.here.write("t.csv", format!("x,z,one,y\n{line}"));
    record.here.write("four.csv", "u,y\n1,2\n3,1\n2,5\n4,4\n");
    record.here.write("three.csv", "u,y\n1,2\n3,1\n2,5\n");
    let lagged =
        "input = 'u'; target = 'y'; loss = 'tanh-network'; seconds = 0.001; methods = 'gd'";
    let (quick, table) = ("methods = 'lbfgs'; epsilon = 0.1", "file = 't.csv'; target = 'z'");
    for workloads in [
        &[
            (table, "loss = 'ridge'; methods = 'lbfgs'; epsilon = 0.1"),
            (table, "loss = 'ridge'; methods = 'gd'; epsilon = 0.1; features = 'x'"),
        ][..],
        &[("file = 't.csv'; target = 'y'; features = 'x'; loss = 'logistic'", quick)],
        &[("data = 'halfspace'; noise = 1e-9; n = [3, 9]; dim = 4; loss = 'sigmoid'", quick)],
        &[("data = 'halfspace'; n = 60; dim = 2; loss = 'logistic'", quick)],
        &[("file = 'absent.csv'; source = 'the shop.'; target = 'y'; loss = 'ridge'", quick)],
        &[("file = 't.csv'; target = 'z'; features = 'w'; loss = 'ridge'", quick)],
        &[("file = 'four.csv'; validation = 'three.csv'", lagged)],
        &[("file = 'four.csv'; validation = 'four.csv'", lagged)],
        &[(table, "formula = 't1*log(x1)'; epsilon = 0.1")],
        &[(table, "formula = 't1*log(x1)'; epsilon = 0.1; unscaled = true")],
        &[("data = 'linear'; n = 9; dim = 2; formula = 't1*log(x1)'", quick)],
        &[("data = 'linear'; n = 9; dim = 2; formula = 't1*x2'", quick)],
        &[("data = 'linear'; n = 9; dim = 2; formula = 't2*x1'; start = 1", quick)],
        &[("data = 'linear'; n = 9; dim = 2; formula = 't1*x1'; start = 3", quick)],
        &[(NUMBERS, "methods = 'certified'; epsilon = 0.1")],
        &[(
            "data = 'linear'; n = 9; dim = 2; formula = 'sqrt(1 + t1^2) - 1.5*t1'; start = 0.5; convex = true",
            quick,
        )],
        // This start is the optimum, but for rounding.
        &[(
            "data = 'linear'; n = 9; dim = 2; formula = '5*(t1^2 - 2e6)^2'; start = 1414.213562373095; convex = true",
            quick,
        )],
    ] {
        write_spec(&record.here, workloads);
        record.run("sweep s.toml --threads 1");
    }
    record.check("sweep-messages");
}

#[test]
fn every_flag_of_a_table_becomes_a_key_and_a_word_of_the_report_s_command() {
    let here = Sandbox::new();
    here.write("t.csv", format!("a note\n{}", table(0..30)));
    let flags = "--data t.csv --target a --formula (t1*x1-y)^2 --start 0.5 --convex --unscaled --l2 0.25 --features b \
        --name mine --methods lbfgs,gd --epsilon 0.5,0.125 --seed 3 --time-rules --skip 1";
    let mut spec: toml::Table =
        here.run(&format!("sweep {flags} --print-spec")).succeeded().stdout.parse().unwrap();
    spec["workload"][0].as_table_mut().unwrap().remove("file").unwrap();
    let expected = "version = 1\nname = 'mine'\ntitle = 'Oracle calls on t.csv'\n[[workload]]\nname = 'mine'\ntarget = 'a'\n\
        formula = '(t1*x1-y)^2'\nstart = [0.5]\nconvex = true\nunscaled = true\nl2 = 0.25\nfeatures = ['b']\n\
        methods = ['lbfgs', 'gd']\nepsilon = [0.5, 0.125]\nseed = 3\ntime_rules = true\nmax_samples = 2000000\nread = { skip = 1 }";
    assert_eq!(spec, expected.parse().unwrap());
    here.run(&format!("sweep {flags}")).succeeded();
    let page = here.read("reports/mine/README.md");
    let line = page.lines().find_map(|line| line.strip_prefix("$ sweep ")).unwrap();
    assert_eq!(shlex::split(line), shlex::split(flags));
}

fn parabola() -> Points {
    let x: Vec<f64> = (0..60).map(|i| f64::from(i * 37 % 61) / 20.0 - 1.0).collect();
    let y = x.iter().map(|x| x * x + 3.0).collect();
    Points::from_columns(vec![x, y]).unwrap()
}

#[test]
fn a_library_user_s_points_may_lie_anywhere_and_own_optimisers_come_first() {
    let mut record = Transcript::new();
    let (data, loss) = (parabola(), LinearLoss::new(Link::Ridge, 1, 0.0));
    let comparison = Comparison::new("own", &data, &loss, &[1.0, -2.0])
        .with_optimiser("mine", |points, step| {
            Box::new(Descent::new(points, Schedule::Constant(step)))
        })
        .with_stochastic_optimiser("noisy", |rows, step, seed| {
            Box::new(Sgd::new(rows, NonZeroUsize::MIN, Schedule::InverseSqrt(step), seed))
        })
        .with_methods(&["ppi-gd", "ppi-lbfgs", "moments-gd", "mine", "noisy", "gd"])
        .with_steps(&[0.5, 1.25])
        .with_epsilons(&[0.5, 2.0]);
    assert_eq!(format!("{comparison:?}"), "Comparison { name: \"own\", .. }");
    let standings =
        comparison.without_convexity().write_report(record.here.path("reports")).unwrap();
    record
        .here
        .write("standings", standings.iter().map(|it| format!("{it:?}\n")).collect::<String>());
    record.show("standings");
    record.show("reports/own/README.md");
    record.check("sweep-library");
}

#[test]
fn a_comparison_takes_up_to_32_columns() {
    let here = Sandbox::new();
    let outcome = |columns: usize| {
        let data = Points::from_columns(vec![vec![0.0, 1.0]; columns]).unwrap();
        let loss = LinearLoss::new(Link::Ridge, columns - 1, 0.0);
        let comparison = Comparison::new("own", &data, &loss, &vec![0.0; columns]);
        comparison.with_methods(&["lbfgs"]).with_epsilons(&[0.1]).write_report(here.path("."))
    };
    assert_eq!(outcome(32).unwrap().len(), 1);
    assert_eq!(
        outcome(33).unwrap_err().to_string(),
        "the data have 33 columns, and the limit is 32"
    );
}
