//! What a report says of results that were worked out by hand.

use std::collections::BTreeSet;

use super::{counted, made_up, timed, workload};
use crate::optim::Proof;
use crate::sweep::Status::{Budget, Diverged, Missed, Reached, Stalled};
use crate::sweep::{Cell, Run, Status};

type Seeds = &'static [(Status, u64)];

#[test]
fn a_win_needs_more_than_the_seeds_the_looks_and_the_budgets_can_explain() {
    let far: Seeds = &[(Reached, 9000)];
    let cases: [(Seeds, Seeds, Seeds, &str); 13] = [
        (&[(Reached, 100)], &[(Reached, 400)], far, "needs 4 times fewer calls than sgd"),
        (&[(Reached, 100)], &[(Reached, 106)], far, "needs 1.06 times fewer calls than sgd"),
        (&[(Reached, 100)], &[(Reached, 105)], far, "ties with sgd"),
        (&[(Reached, 105)], &[(Reached, 100)], far, "ties with sgd"),
        (&[(Reached, 100)], &[(Reached, 400), (Reached, 99), (Reached, 500)], far, "ties with sgd"),
        (
            &[(Reached, 300)],
            &[(Reached, 90), (Reached, 100), (Reached, 299)],
            far,
            "needs 3 times the calls of sgd",
        ),
        (&[(Reached, 100)], &[(Budget, 700)], far, "needs at least 7 times fewer calls than sgd"),
        (
            &[(Reached, 800)],
            &[(Budget, 700)],
            far,
            "cannot be told from sgd, which runs out of budget",
        ),
        (
            &[(Reached, 100)],
            &[(Diverged, 5)],
            &[(Stalled, 5)],
            "succeeds where every baseline fails",
        ),
        (
            &[(Budget, 700)],
            &[(Reached, 800)],
            far,
            "runs out of budget too soon to be told from sgd",
        ),
        (&[(Budget, 700)], &[(Reached, 700)], far, "runs out of budget where sgd does not"),
        (&[(Missed, 10)], &[(Diverged, 5)], far, "stops short where lbfgs does not"),
        (
            &[(Stalled, 10)],
            &[(Budget, 700)],
            &[(Stalled, 5)],
            "stalls, and no baseline does better",
        ),
    ];
    for (ours, sgd, lbfgs, expected) in cases {
        let made =
            made_up(&workload("epsilon = 1e-3\nmethods = ['ppi-gd', 'sgd', 'lbfgs']"), |cell| {
                counted(
                    cell,
                    [ours, sgd, lbfgs][cell
                        .workload
                        .search
                        .methods
                        .iter()
                        .position(|it| *it == cell.method)
                        .unwrap()],
                )
            });
        let start = "In oracle calls against the best baseline, the paper's ppi-gd";
        assert_eq!(made.finding()[0], format!("{start} {expected}."));
    }
}

#[test]
fn each_method_is_scored_under_its_own_name_and_the_finding_says_where_it_loses() {
    let keys = "epsilon = [1e-2, 1e-3, 1e-4, 1e-5]\nmethods = ['ppi-gd-momentum', 'ppi-gd-nesterov', 'ppi-gd', 'moments-lbfgs', 'gd']";
    let made = made_up(&workload(keys), |cell| {
        let calls = match cell.label.as_str() {
            "ppi-gd" => [400, 200, 100, 50],
            "ppi-gd-nesterov" => [10; 4],
            "moments-lbfgs" => [5, 5, 500, 500],
            _ => [100; 4],
        };
        counted(cell, &[(Reached, 0)])
            .into_iter()
            .zip(calls)
            .map(|(run, calls)| Run { calls, ..run })
            .collect()
    });
    let expected = [
        "In oracle calls against gd alone, the paper's ppi-gd wins 1 of 4 cases (only at epsilon = 1e-5 or tighter), ties 1 and loses 2 \
         (including every case at epsilon = 1e-3 or looser; all to gd); in the median case it needs 2 times the calls of its rival.",
        "The best variant on the paper's grid, ppi-gd-nesterov, wins each of 4 cases; in the median case it needs 10 times fewer calls than its rival.",
        "Our extension by recombination (not in the paper), moments-lbfgs, wins 2 of 4 cases and loses 2 (including every case \
         at epsilon = 1e-4 or tighter; all to gd); in the median case it needs 5 times the calls of its rival.",
    ];
    assert_eq!(made.finding(), expected);
    made.says(&[
        "| ppi-gd (the paper's) | 1 | 1 | 2 | 0 |",
        "| ppi-gd-momentum (on the paper's grid) | 0 | 4 | 0 | 0 |",
    ]);
    let winners: Vec<_> = made
        .verdict
        .lines()
        .skip(1)
        .take(4)
        .filter_map(|it| it.split_whitespace().nth(1))
        .collect();
    assert_eq!(winners, ["moments-lbfgs", "moments-lbfgs", "ppi-gd-nesterov", "ppi-gd-nesterov"]);
}

#[test]
fn every_row_is_no_win_an_edge_is_flagged_and_a_failure_did_best_at_nothing() {
    let keys = "epsilon = [1e-2, 1e-3]\nmethods = ['ppi-gd', 'ppi-lbfgs', 'sgd', 'svrg']\nstochastic_steps = [1, 2, 4]";
    let made = made_up(&workload(keys), |cell| {
        let seeds: Seeds = match cell.label.as_str() {
            "ppi-gd" => &[(Reached, 9000)],
            "ppi-lbfgs" => &[(Reached, 10)],
            "sgd" => &[(Reached, 500), (Reached, 400), (Reached, 600)],
            _ => &[(Reached, 5), (Budget, 7000), (Budget, 7000)],
        };
        let (is_every_row, setting) = (cell.method.interpolates(), *cell.settings.last().unwrap());
        counted(cell, seeds).into_iter().map(|run| Run { is_every_row, setting, ..run }).collect()
    });
    made.says(&[
        "ppi-lbfgs wins none of 2 cases, is L-BFGS in 2 and loses none",
        "| ppi-gd (the paper's) | 0 | 0 | 2 (2 as GD) | 0 |",
        "| ppi-gd | 9,000 is GD |",
        "| sgd | 500 † (400 to 600) |",
        "| svrg | over 7,000 |",
        "| sgd | step 4 † largest step |",
        "| svrg | - | - |",
    ]);
}

#[test]
fn times_appear_only_where_they_are_asked_for() {
    let keys = "epsilon = 1e-3\nmethods = ['ppi-gd', 'moments-gd', 'centroids-lbfgs', 'gd', 'sgd']";
    let runs = |cell: &Cell<'_>| {
        let calls = [1000, 4000, 10, 4000, 9000]
            [cell.workload.search.methods.iter().position(|it| *it == cell.method).unwrap()];
        counted(cell, &[(Reached, calls)])
    };
    let shown = made_up(&workload(&format!("{keys}\ntime_rules = true")), runs);
    shown.says(&[
        "| ppi-gd | epsilon = 1e-3 | 1,000 | 9 ms | gd | 4,000 | 3 µs |",
        "| moments-gd | epsilon = 1e-3 | 4,000 | 9 ms | gd | 4,000 | never |",
        "Timed on: an abacus.",
    ]);
    assert!(
        shown.finding()[2]
            .contains("ppi-gd takes 9 ms to build and pays where a call costs over 3 µs")
    );
    let hidden = made_up(&workload(keys), runs);
    let without = |cell: &Cell<'_>| {
        runs(cell).into_iter().map(|run| Run { rule_seconds: None, ..run }).collect()
    };
    assert_eq!(hidden.files, made_up(&workload(keys), without).files);
    assert!(hidden.page().contains("time_rules = true") && !hidden.page().contains("abacus"));
    assert!(hidden.verdict.contains("over 3 µs"));
}

#[test]
fn a_proof_s_enclosures_are_counted_apart_from_its_calls() {
    let made = made_up(&workload("epsilon = 1e-3\nmethods = 'moments-lbfgs'"), |cell| {
        let proof =
            Proof { gap: 7.001e-4, enclosures: 1234, assumption: Some("it is convex".to_owned()) };
        vec![Run {
            proof: Some(proof),
            final_error: Some(1e-5),
            ..counted(cell, &[(Reached, 500)]).remove(0)
        }]
    });
    made.says(&[
        "Measured against guaranteed",
        "| 1e-3 | 500 | 1,234 | 7.01e-4 | 1e-5 |",
        "and 1,234 enclosures",
        "it is convex",
    ]);
    assert!(made.files["results.csv"].contains(",1234,7.001e-4,assumes that "));
}

#[test]
fn timed_runs_are_compared_above_each_sample_s_optimum_and_a_diverged_one_never_leads() {
    let keys = "seconds = 1\nmethods = ['ppi-gd', 'ppi-lbfgs', 'moments-lbfgs', 'sgd', 'gd']\npublished = { ppi-gd = 0.1, sgd = 0.2 }";
    let made = made_up(&workload(keys), |cell| match cell.label.as_str() {
        "ppi-gd" => timed(cell, &[0.5, 0.625, 0.75]),
        "ppi-lbfgs" => timed(cell, &[0.0625, 0.0625, 0.125]),
        "moments-lbfgs" => timed(cell, &[0.03125; 3]),
        "sgd" => timed(cell, &[0.125, 0.25, 0.375]),
        _ => timed(cell, &[f64::INFINITY; 3]),
    });
    made.says(&[
        "against the best of sgd and gd, the paper's ppi-gd loses to sgd, with a risk 0.62 above the optimum against one 0.25 above it.",
        "ppi-lbfgs ties with sgd.",
        "moments-lbfgs, beats sgd",
        "| gd | diverged |",
        "| gd | - |",
        "| ppi-gd is below single-sample SGD | 1 of 1 | 0 of 1 | 0 of 1 |",
        "| ppi-lbfgs is below all the paper's rivals | - | 0 of 1; ties in 1 |",
    ]);
}

#[test]
fn a_network_beats_the_linear_model_only_on_every_seed() {
    let keys = "file = 't.csv'\nvalidation = 't.csv'\ninput = 'u'\ntarget = 'y'\nloss = 'tanh-network'\nseconds = 1\nmethods = 'sgd'";
    let first = |shares: [f64; 3]| {
        let made = made_up(&workload(keys), |cell| {
            let linear =
                cell.dataset().unwrap().identification.as_ref().unwrap().linear_rmse.unwrap();
            timed(cell, &shares.map(|share| share * linear))
        });
        made.finding().remove(0)
    };
    let [worse, tied, better] = [[1.1, 1.2, 1.3], [0.8, 0.9, 1.1], [0.7, 0.8, 0.9]].map(first);
    assert!(worse.starts_with("No network beats the linear model") && !worse.contains("tie"));
    assert!(tied.starts_with("No network beats the linear model") && tied.contains("a tie"));
    assert!(better.starts_with("A network beats the linear model when trained by sgd"));
    assert!(first([f64::INFINITY; 3]).ends_with("every network blows up."));
}

#[test]
fn any_spec_gets_three_true_sentences() {
    let finding = |methods: &str, seeds: Seeds| {
        let keys = format!("epsilon = [1e-2, 1e-3]\nmethods = {methods}");
        made_up(&workload(&keys), |cell| {
            counted(cell, if cell.method.is("saga") { &[] } else { seeds })
        })
        .finding()
    };
    let expected = [
        "gd, the only method with results, needs 70 calls.",
        "The spec has only baselines, so neither PPI-GD nor its extension is scored.",
        "Every accuracy is reached by every method that was run.",
    ];
    assert_eq!(finding("'gd'", &[(Reached, 70)]), expected);
    let expected = [
        "In oracle calls against gd alone, the paper's ppi-gd wins none of 2 cases, leaves 2 undecided and loses none.",
        "No method reaches an accuracy.",
        "Of 4 results, 4 diverged.",
    ];
    assert_eq!(finding("['ppi-gd', 'gd']", &[(Diverged, 70)]), expected);
    let unopposed = finding("['ppi-gd', 'ppi-lbfgs']", &[(Reached, 0)]);
    assert_eq!(
        (unopposed.len(), unopposed[1].as_str()),
        (3, "The spec has no baseline, so no win or loss is counted.")
    );
    let partial = finding("['ppi-gd', 'gd', 'saga']", &[(Reached, 70)]);
    assert_eq!(partial[0], "This report is not complete: it lacks 1 of its 3 cells.");
    assert!(partial.len() == 3 && partial[2].starts_with("No case has both"));
}

#[test]
fn names_stay_text_in_whole_reports_and_in_empty_ones() {
    let names = ["Method", "</summary><script>[a](b)", "字"];
    for goal in [
        "epsilon = [1e-2, 1e-3]\nn = [10, 20, 30]\ntime_rules = true",
        "seconds = 1\npublished = { gd = 1 }",
    ] {
        let workloads = names.map(|name| {
            format!("[[workload]]\nname = '{name}'\nmethods = ['ppi-gd', 'gd']\n{goal}\n")
        });
        let workloads = workloads.concat();
        let whole = made_up(&workloads, |cell| match cell.workload.timing.seconds {
            Some(_) => timed(cell, &[0.5]),
            None => counted(cell, &[(Reached, cell.label.len() as u64 % 6 + 1)]),
        });
        assert!(whole.files.contains_key("overview.svg") && whole.finding().len() == 3);
        for made in [whole, made_up(&workloads, |_| Vec::new())] {
            assert!(!made.files["index.html"].contains("<script"));
            let is_markup = |event: &pulldown_cmark::Event<'_>| matches!(event, pulldown_cmark::Event::Html(it) | pulldown_cmark::Event::InlineHtml(it) if it.contains("<script"));
            assert!(
                !pulldown_cmark::Parser::new(&made.files["README.md"])
                    .any(|event| is_markup(&event))
            );
        }
    }
}

#[test]
fn of_the_default_grids_a_plot_draws_the_best_few_in_colours_of_their_own() {
    let keys = "epsilon = [1e-2, 1e-3]\nseparate = 'grid'";
    let made = made_up(&workload(keys), |cell| {
        counted(cell, &[(Reached, if cell.label.ends_with("l=3 m=13") { 1 } else { 50 })])
    });
    let svg = roxmltree::Document::parse(&made.files["1-w-epsilon.svg"]).unwrap();
    let with =
        |name| svg.descendants().filter(move |node| node.attribute("stroke-width") == Some(name));
    let colours =
        |width| with(width).filter_map(|node| node.attribute("stroke")).collect::<BTreeSet<_>>();
    let (heavy, dashed) = (colours("3"), colours("2"));
    assert!(heavy.len() == 4 && dashed.len() == 4 && heavy.is_disjoint(&dashed));
    assert!(made.files["1-w-epsilon.svg"].contains("ppi-gd, l=3 m=13"));
    made.says(&["Another 23 are left to the table."]);
}
