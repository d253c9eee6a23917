//! What a report says of results that were worked out by hand.

use super::{
    IDENTIFICATION, counted, falling, for_method, made_up, named_workload, reaching, timed,
    workload,
};
use crate::optim::Proof;
use crate::sweep::Status::{Budget, Diverged, Missed, Reached, Stalled};
use crate::sweep::{Cell, Run, Status};

type Seeds = &'static [(Status, u64)];

#[test]
fn a_win_needs_more_than_the_seeds_the_spacing_and_the_budgets_can_explain() {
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
                counted(cell, for_method(cell, &[ours, sgd, lbfgs]))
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
        counted(cell, &[(Reached, for_method(cell, &[1000, 4000, 10, 4000, 9000]))])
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
    let keys = &format!("{IDENTIFICATION}\nmethods = 'sgd'");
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
        let workloads =
            names.map(|name| named_workload(name, &format!("methods = ['ppi-gd', 'gd']\n{goal}")));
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
fn the_leader_s_ties_are_named_if_they_are_few_and_otherwise_counted() {
    let keys = "epsilon = 1e-3\nmethods = ['gd', 'lbfgs', 'sgd', 'msgd', 'asgd', 'svrg', 'saga']";
    for (calls, ties) in [
        ([100, 900, 900, 900, 900, 900, 900], ""),
        ([100, 101, 101, 101, 101, 900, 900], ", tied with lbfgs, sgd, msgd and asgd"),
        ([100, 101, 101, 101, 101, 101, 900], ", tied with 5 others"),
        ([100, 101, 101, 101, 101, 101, 101], ", tied with all 6 others"),
    ] {
        let made = made_up(&workload(keys), |it| counted(it, &[(Reached, for_method(it, &calls))]));
        let start = "Of all methods, the one with the fewest calls is gd, with 100 calls";
        assert_eq!(made.finding()[0], format!("{start}{ties}."));
    }
}

#[test]
fn a_lone_method_gets_the_range_of_its_calls_and_failures_are_counted_by_their_cause() {
    let made = made_up(&workload("epsilon = [1e-1, 1e-2, 1e-3]\nmethods = 'gd'"), |cell| {
        reaching(cell, |epsilon| (epsilon > 1e-3).then_some(1.0 / epsilon))
    });
    made.says(&[
        "needs from 10 calls to 100 calls where it succeeds.",
        "Of 3 results, 1 diverged.",
    ]);
    let keys = "epsilon = 1e-3\nmethods = ['gd', 'lbfgs', 'sgd', 'svrg']";
    let made = made_up(&workload(keys), |cell| {
        counted(cell, &[(for_method(cell, &[Stalled, Missed, Budget, Budget]), 9)])
    });
    made.says(&["Of 4 results, 2 ran out of budget, 1 stalled and 1 stopped short."]);
}

#[test]
fn the_finding_gives_the_best_and_the_worst_case_and_to_whom_the_losses_are() {
    let finding = |gd: [f64; 4], sgd: [f64; 4]| {
        let keys = "epsilon = 1e-3\nn = [100, 200, 300, 400]\nmethods = ['ppi-gd', 'gd', 'sgd']";
        let calls = |cell: &Cell<'_>| for_method(cell, &[[100.0; 4], gd, sgd])[cell.n / 100 - 1];
        made_up(&workload(keys), |cell| reaching(cell, |_| Some(calls(cell)))).finding()
    };
    let expected = [
        "In oracle calls against the best of gd and sgd, the paper's ppi-gd wins 1 of 4 cases (only from n = 400 on) and loses 3 \
         (including every case up to n = 300; most often to gd); in the median case it needs 4 times the calls of its rival.",
        "At best ppi-gd needs 3 times fewer calls than sgd (n = 400, epsilon = 1e-3), \
         and at worst it needs 10 times the calls of gd (n = 100, epsilon = 1e-3).",
        "Of all methods, gd most often has the fewest calls, alone or tied: in 2 of 4 cases.",
    ];
    assert_eq!(finding([10.0, 25.0, 900.0, 900.0], [900.0, 900.0, 50.0, 300.0]), expected);
    let even = finding([900.0, 900.0, 10.0, 900.0], [900.0, 900.0, 900.0, 10.0]);
    assert!(even[0].contains("(including every case from n = 300 on; to gd and sgd)"), "{even:?}");
    let lost = finding([10.0; 4], [10.0; 4]);
    assert!(lost[0].contains("ppi-gd loses each of 4 cases (all to gd)"), "{lost:?}");
    assert!(lost[1].starts_with("Of all methods, gd and sgd most often each have"), "{lost:?}");
}

#[test]
fn of_variants_with_equal_wins_the_finding_names_that_with_fewer_losses_and_then_the_faster() {
    let keys = "epsilon = [1e-2, 1e-3]\nmethods = ['ppi-lbfgs', 'ppi-gd-nesterov', 'gd']";
    for (lbfgs, nesterov) in [([1.0, 200.0], [50.0, 100.0]), ([50.0, 50.0], [20.0, 20.0])] {
        let made = made_up(&workload(keys), |cell| {
            let calls = for_method(cell, &[lbfgs, nesterov, [100.0; 2]]);
            reaching(cell, |epsilon| Some(calls[usize::from(epsilon == 1e-3)]))
        });
        made.says(&["the best variant on the paper's grid, ppi-gd-nesterov, wins"]);
    }
}

#[test]
fn a_method_without_a_search_is_mentioned_once_whether_or_not_it_is_the_extension_s_best() {
    let first = |auto: u64| {
        let keys = "epsilon = 1e-3\nmethods = ['moments-lbfgs', 'auto', 'gd']";
        let runs =
            |cell: &Cell<'_>| counted(cell, &[(Reached, for_method(cell, &[50, auto, 100]))]);
        made_up(&workload(keys), runs).finding().remove(0)
    };
    assert!(first(300).ends_with(
        "moments-lbfgs, needs 2 times fewer calls than gd; auto, which has no search, needs 3 times the calls of gd."
    ));
    assert!(first(10).ends_with("(not in the paper), auto, needs 10 times fewer calls than gd."));
}

#[test]
fn a_timed_finding_names_the_leader_at_the_first_mark_or_else_the_last_method() {
    let finding = |keys: &str| {
        let keys = format!("seconds = 1\nseeds = 1\nmethods = ['ppi-gd', 'gd', 'sgd']\n{keys}");
        let gaps = [[0.5, 0.125], [0.75, 0.75], [0.25, 0.25]];
        made_up(&workload(&keys), |cell| {
            let [early, late] = for_method(cell, &gaps);
            falling(cell, 1e6, |time| if time <= 0.5 { early } else { late })
        })
        .finding()
    };
    let unmarked = finding("");
    assert!(unmarked[0].starts_with("By the lowest risk in equal time on a single seed, against"));
    assert!(
        unmarked[1].starts_with("Of all methods, the one with the lowest risk in 1 s is ppi-gd")
    );
    assert_eq!(unmarked[2], "Furthest behind it is gd, with a risk 0.75 above the optimum.");
    let expected = "After 0.5 s the leader is sgd, with a risk 0.25 above the optimum.";
    assert_eq!(finding("marks = [0.5, 0.9]")[2], expected);
}

#[test]
fn a_timed_risk_is_measured_from_the_best_reference_that_the_loss_has() {
    for (loss, gap, words, column) in [
        ("logistic", 0.25, "0.25 above the optimum", "the optimum"),
        ("logistic", -0.25, "within 1e-9 of the optimum", "the optimum"),
        ("sigmoid", -0.25, "0.25 below a local minimum", "a local minimum"),
        ("sigmoid", -1e-10, "within 1e-9 of a local minimum", "a local minimum"),
        ("tanh-network", -0.25, "0.25 below the Bayes risk", "the Bayes risk"),
    ] {
        let keys = format!("seconds = 1\nmethods = 'sgd'\nloss = '{loss}'\nl2 = 0");
        made_up(&workload(&keys), |cell| timed(cell, &[gap])).says(&[
            &format!("ends with a risk {words}."),
            &format!("| lowest risk above {column} |"),
            "No method diverges on most of its seeds.",
        ]);
    }
    let keys = workload("seconds = 1\nmethods = ['ppi-gd', 'sgd']");
    let without_optimum = made_up(&keys, |cell| {
        vec![Run { optimal_risk: None, ..timed(cell, &[for_method(cell, &[0.25, 0.5])]).remove(0) }]
    });
    without_optimum.says(&["beats sgd, with a risk of 1.25 against 1.5."]);
    made_up(&keys, |cell| timed(cell, &[f64::INFINITY])).says(&["Every method diverges."]);
}

#[test]
fn the_printed_verdict_shows_ties_plain_optimisers_and_cases_without_a_winner() {
    let lines = |keys: &str| {
        let made = made_up(&workload(&format!("epsilon = [1e-2, 1e-3]\n{keys}")), |cell| {
            let calls = for_method(cell, &[100.0, 102.0, 0.0]);
            let runs = reaching(cell, |epsilon| (epsilon == 1e-2).then_some(calls)).into_iter();
            let runs = runs.map(|run| Run { is_every_row: cell.method.interpolates(), ..run });
            runs.filter(|_| !cell.method.is("saga")).collect()
        });
        let words = |line: &str| Vec::from_iter(line.split_whitespace()).join(" ");
        Vec::from_iter(made.verdict.lines().skip(1).take(2).map(words))
    };
    let expected = ["1e-2 ppi-gd (is GD), tied with gd 100 gd 102", "1e-3 none gets there - - -"];
    assert_eq!(lines("methods = ['ppi-gd', 'gd']"), expected);
    assert_eq!(lines("methods = ['ppi-gd', 'gd', 'saga']")[0], "1e-2 cells are missing - - -");
}

#[test]
fn a_note_appears_only_with_a_method_that_it_explains() {
    let methods = ["gd", "lbfgs", "saga", "asgd", "ppi-gd", "lpi-gd", "centroids-gd", "certified"];
    let pages = methods.map(|method| {
        made_up(&workload(&format!("epsilon = 1e-3\nmethods = '{method}'")), |_| Vec::new()).page()
    });
    for (note, expected) in [
        ("GD takes a constant step", "gd ppi-gd lpi-gd centroids-gd"),
        ("L-BFGS has no step", "lbfgs certified"),
        ("A stochastic method is tuned", "saga asgd"),
        ("SAGA makes one call", "saga"),
        ("Averaged SGD", "asgd"),
        ("The paper's grid (ppi)", "ppi-gd"),
        ("LPI-GD is a reconstruction", "lpi-gd"),
        ("The centroids of", "centroids-gd"),
        ("The rule from moments", "certified"),
        ("A method that stops itself", "certified"),
        ("The enclosures of certified", "certified"),
        ("Set time_rules = true", "ppi-gd lpi-gd centroids-gd certified"),
        ("A formula's optimum", ""),
        ("Identical rows are merged", ""),
    ] {
        let with_note = methods.iter().zip(&pages).filter(|(_, page)| page.contains(note));
        assert_eq!(Vec::from_iter(with_note.map(|it| *it.0)).join(" "), expected, "{note}");
    }
}

#[test]
fn the_budgets_and_seeds_are_those_of_the_spec() {
    let keys = "epsilon = 1e-3\nmethods = 'sgd'\nloss = 'sigmoid'\nmax_passes = 3\nseed = 40";
    made_up(&workload(keys), |cell| counted(cell, &[(Reached, 9)])).says(&[
        "Epsilon bounds the norm of the gradient.",
        " rows or 3 times n, whichever is less. It is reported on 3 seeds from 41 on",
    ]);
    let keys = "seconds = 1\nmethods = 'ppi-gd'\nnodes = [4, 5]\ntuning_seconds = 0.5\nseed = 7";
    made_up(&workload(keys), |cell| timed(cell, &[0.5]))
        .says(&["of 1 s a run. Each setting was first tried for 0.5 s on seed 7,"]);
}
