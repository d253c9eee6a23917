//! `sweep`: pairs of rules and optimisers, the rule for reaching an accuracy, seeds, and the flags of `--data`.

use crate::{Finished, Row, Sandbox, number, table};

const LOGISTIC: &str = "[[workload]]\nname = 'w'\ndata = 'halfspace'\nnoise = 0.5\nloss = 'logistic'\nl2 = 1e-2\nn = 300\ndim = 3\n";

fn swept(spec: &str) -> Vec<Row> {
    let here = Sandbox::new();
    here.write("s.toml", spec);
    here.run("sweep s.toml").succeeded();
    here.rows("reports/s/results.csv")
}

#[test]
fn every_rule_pairs_with_every_optimiser() {
    let optimisers = "gd gd-momentum gd-nesterov lbfgs sgd msgd asgd svrg msvrg saga";
    let methods: Vec<String> = ["", "ppi-", "lpi-", "centroids-", "moments-", "sample-"]
        .iter()
        .flat_map(|rule| optimisers.split(' ').map(move |optimiser| format!("{rule}{optimiser}")))
        .collect();
    let rows = swept(&format!(
        "{LOGISTIC}epsilon = 3e-2\nmethods = {methods:?}\nseeds = 1\nstochastic_steps = 0.125\nmomentum = 0.5\n\
         degrees = 2\nnodes = 3\npoints = 100\nmax_iterations = 100\nmax_samples = 20_000"
    ));
    assert_eq!(rows.iter().map(|row| &row["method"]).collect::<Vec<_>>(), Vec::from_iter(&methods));
    assert!(rows.iter().all(|row| row["status"] == "reached"), "{rows:#?}");
}

#[test]
fn a_run_that_passes_through_epsilon_and_stalls_outside_has_not_reached_it() {
    let spec = LOGISTIC.replace("0.5", "0.25").replace("1e-2", "1e-4");
    let rows = swept(&format!(
        "{spec}epsilon = 5e-3\nmethods = ['ppi-gd', 'lbfgs']\ndegrees = 2\nnodes = 3"
    ));
    let [biased, exact] = &rows[..] else { panic!("{rows:?}") };
    assert_eq!([&biased["status"], &exact["status"]], ["stalled", "reached"], "{rows:#?}");
    assert!(number(biased, "first_within_calls") < number(biased, "oracle_calls"));
    assert!(number(biased, "final_error") > 5e-3 && number(exact, "final_error") < 1e-14);
}

#[test]
fn a_grid_that_keeps_every_row_is_gd_and_repeated_rows_are_paid_for_once() {
    let here = Sandbox::new();
    let rows = table(0..30);
    here.write("t.csv", rows.clone() + &rows["a,b,y\n".len()..].repeat(2));
    here.write("once.csv", rows);
    let spec = "[defaults]\ntarget = 'y'\nloss = 'logistic'\nl2 = 0.1\nepsilon = 1e-6\nmethods = ['gd', 'ppi-gd']\ndegrees = 16\nnodes = 17\n\
        [[workload]]\nname = 'thrice'\nfile = 't.csv'\n[[workload]]\nname = 'once'\nfile = 'once.csv'";
    here.write("s.toml", spec);
    here.run("sweep s.toml").succeeded();
    let rows = here.rows("reports/s/results.csv");
    assert!(
        rows.len() == 4 && rows.iter().all(|row| row["oracle_calls"] == rows[0]["oracle_calls"])
    );
    assert_eq!([&rows[0]["n"], &rows[0]["calls_per_iteration"]], ["90", "30"]);
}

#[test]
fn a_seed_draws_other_data_and_runs_and_a_best_step_at_the_edge_is_flagged() {
    let spec = format!(
        "{LOGISTIC}epsilon = 1e-2\nmethods = 'asgd'\nseeds = 2\nstochastic_steps = [1e-3, 1e-2]\n"
    );
    let [plain, seeded, on_top] =
        [spec.clone(), spec.clone() + "seed = 40", format!("seed = 40\n{spec}")]
            .map(|spec| swept(&spec));
    assert_eq!([&plain[0]["seed"], &seeded[0]["seed"], &seeded[1]["seed"]], ["1", "41", "42"]);
    assert!(seeded == on_top && plain[0]["optimal_risk"] != seeded[0]["optimal_risk"]);
    assert_eq!([&plain[0]["step"], &plain[0]["search_edge"]], ["0.01", "largest step"]);
}

#[test]
fn passes_bound_a_stochastic_run() {
    let rows =
        swept(&format!("{LOGISTIC}epsilon = 1e-9\nmethods = 'sgd'\nseeds = 1\nmax_passes = 2"));
    assert_eq!([&rows[0]["status"], &rows[0]["oracle_calls"]], ["budget", "600"]);
}

#[test]
fn the_printed_spec_runs_the_comparison_that_the_flags_do() {
    let here = Sandbox::new();
    here.write("t.csv", format!("a note\n{}", table(0..300)));
    let flags = "sweep --data t.csv --target y --loss logistic --l2 0.01 --skip 1 --na ? \
        --name mine --methods lbfgs,ppi-gd,asgd --epsilon 1e-3,1e-1 --seed 7";
    let spec = here.run(&format!("{flags} --print-spec")).succeeded().stdout;
    assert!(!here.path("reports").exists());
    std::fs::create_dir(here.path("elsewhere")).unwrap();
    here.write("elsewhere/s.toml", spec);
    here.run("sweep elsewhere/s.toml --out again").succeeded();
    here.run(flags).succeeded();
    let rows = here.rows("reports/mine/results.csv");
    assert_eq!(rows, here.rows("again/mine/results.csv"));
    assert_eq!(
        (rows.len(), rows[4]["seed"].as_str(), rows[0]["epsilon"].as_str()),
        (10, "8", "1e-1")
    );
}

#[test]
fn bad_flags_of_a_table_are_named() {
    let here = Sandbox::new();
    here.write("t.csv", table(0..50));
    for (flags, words) in [
        ("--methods gd,adam", &["--methods", "\"adam\"", "lbfgs"][..]),
        ("--methods gd,gd", &["--methods lists a value twice"]),
        ("--epsilon -1", &["--epsilon must hold"]),
        ("--epsilon nan --print-spec", &["--epsilon must hold"]),
        ("--seed -1", &["--seed"]),
        ("--name ../up", &["--name must be a plain folder name"]),
        ("--start 1,2", &["--start needs"]),
        ("--formula t1", &["--formula", "--loss"]),
        ("--time-rules --check", &["timed"]),
    ] {
        here.run(&format!("sweep --data t.csv --target y --loss logistic {flags}")).says(2, words);
    }
    here.run("sweep --seed 3").says(2, &["--data"]);
    assert!(!here.path("reports").exists());
}

#[test]
fn an_unknown_instruction_set_draws_a_warning() {
    let here = Sandbox::new();
    here.write("s.toml", format!("{LOGISTIC}epsilon = 1\nmethods = 'gd'"));
    for line in ["sweep s.toml", "ppigd verify patch-node-count"] {
        let with = |set: &str| Finished::of(here.command(line).env("PPIGD_SIMD", set));
        with("avx").says(0, &["warning: PPIGD_SIMD is \"avx\"", "scalar"]);
        assert!(
            ["scalar", ""].iter().all(|set| !with(set).succeeded().stderr.contains("PPIGD_SIMD"))
        );
    }
}

#[test]
#[ignore = "needs published data: set PPIGD_DATA and pass --include-ignored"]
fn on_the_skin_data_the_baselines_are_as_strong_as_outside_ones() {
    let here = Sandbox::with_published(&["Skin_NonSkin.txt"]);
    here.run("sweep --data Skin_NonSkin.txt --target 4 --loss logistic --l2 1e-3 --epsilon 1e-5 --methods lbfgs,asgd").succeeded();
    let rows = here.rows("reports/data/results.csv");
    assert!(
        rows.iter()
            .all(|row| row["optimal_risk"] == "0.295832919173" && row["status"] == "reached")
    );
    assert!(
        rows[0]["calls_per_iteration"] == "51444"
            && number(&rows[0], "oracle_calls") <= 25.0 * 51_444.0
    );
    assert!(rows[1..].iter().all(|row| number(row, "oracle_calls") <= 300_000.0));
}
