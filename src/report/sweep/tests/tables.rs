//! The numbers in a report's tables, for results whose answers are known.

use super::{IDENTIFICATION, counted, falling, for_method, made_up, reaching, timed, workload};
use crate::sweep::Status::{Budget, Diverged, Reached};
use crate::sweep::{Cell, Run, Sample};

#[test]
fn the_slopes_of_power_laws_are_their_powers_and_stand_beside_the_paper_s() {
    let made = |loss: &str| {
        let keys = format!(
            "loss = '{loss}'\nmethods = ['ppi-gd', 'gd', 'sgd', 'svrg']\ndim = 5\ndegrees = [2, 3]\nnodes = 4\n\
             n = [100, 200, 400]\nepsilon = [4e-3, 2e-3, 1e-3]"
        );
        made_up(&workload(&keys), |cell| {
            let (of_n, of_epsilon) = for_method(cell, &[(0, 1), (1, 2), (0, 3), (2, 0)]);
            reaching(cell, |epsilon| Some((cell.n as f64).powi(of_n) / epsilon.powi(of_epsilon)))
        })
    };
    // The columns are 1/epsilon, n, and both together. PPI-GD's d / 2l runs from 5/6 to 5/4.
    made("logistic").says(&[
        "| Proposition 8, beta = 1 |",
        "| ppi-gd | 1.00 | 0.833 to 1.25 | 0.00 | 0 | 1.00 | 0.833 to 1.25 |",
        "| gd | 2.00 | 0 | 1.00 | 1 | 3.00 | 1 |",
        "| sgd | 3.00 | 1 | 0.00 | 0 | 3.00 | 1 |",
        "| svrg | 0.00 | 0 | 2.00 | 1 | 2.00 | 1 |",
    ]);
    // Without convexity it is 2 + d / l.
    made("sigmoid").says(&[
        "| Proposition 10, beta = 2 |",
        "| ppi-gd | 1.00 | 3.67 to 4.5 | 0.00 | 0 | 1.00 | 3.67 to 4.5 |",
        "| gd | 2.00 | 2 | 1.00 | 1 | 3.00 | 3 |",
        "| sgd | 3.00 | 4 | 0.00 | 0 | 3.00 | 4 |",
        "| svrg | 0.00 | none given |",
    ]);
}

#[test]
fn a_fixed_cost_overtakes_a_growing_one_where_they_are_equal() {
    let keys =
        "epsilon = 1e-3\nn = [100, 10000]\nmethods = ['ppi-gd', 'gd', 'sgd', 'svrg', 'saga']";
    let made = made_up(&workload(keys), |cell| {
        let n = cell.n as u64;
        let svrg = if n == 100 { (Reached, 10) } else { (Budget, 9000) };
        let seeds: [&[_]; 5] =
            [&[(Reached, 500)], &[(Reached, n)], &[(Reached, 510)], &[svrg], &[]];
        counted(cell, for_method(cell, &seeds))
    });
    // A tie is no lead, and a lower bound gives nothing to interpolate.
    made.says(&[
        "| gd | about 500 |",
        "| sgd | not by 10,000 |",
        "| svrg | 100 to 10,000 |",
        "| saga | missing |\n\n</details>",
    ]);
}

#[test]
fn a_payoff_is_a_bound_or_unknown_where_the_baseline_ran_out_of_budget() {
    let keys = "epsilon = 1e-3\ntime_rules = true\nmethods = ['ppi-gd', 'gd']";
    // The rule takes 9 ms to build.
    for (ours, gd, is_every_row, expected) in [
        ((Reached, 100), (Budget, 1000), false, "| 100 | 9 ms | gd | over 1,000 | 10 µs or less |"),
        ((Reached, 1000), (Budget, 1000), false, "| 1,000 | 9 ms | gd | over 1,000 | not known |"),
        (
            (Diverged, 100),
            (Budget, 1000),
            false,
            "| diverged | 9 ms | gd | over 1,000 | not known |",
        ),
        ((Diverged, 100), (Reached, 1000), false, "| diverged | 9 ms | gd | 1,000 | never |"),
        ((Reached, 100), (Reached, 1000), true, "| 100 | 9 ms | gd | 1,000 | never |"),
        ((Reached, 100), (Diverged, 1000), false, "| 100 | 9 ms | gd | diverged | any cost |"),
    ] {
        let made = made_up(&workload(keys), |cell| {
            let runs = counted(cell, &[for_method(cell, &[ours, gd])]).into_iter();
            runs.map(|run| Run { is_every_row, ..run }).collect()
        });
        made.says(&[expected]);
    }
}

#[test]
fn a_timed_payoff_counts_the_calls_until_within_5_percent_of_the_lowest_value() {
    let made = made_up(&workload("seconds = 1\nmethods = ['ppi-gd', 'gd']"), |cell| {
        falling(cell, for_method(cell, &[1000.0, 10_000.0]), |time| match time {
            ..0.29 => 1.06,
            ..0.79 => 1.04,
            _ => 1.0,
        })
    });
    // Both are within 5% after 0.3 s, and 9 ms / 2,700 is 3.3 µs.
    made.says(&["| ppi-gd | 300 | 9 ms | gd | 3,000 | 3.3 µs |"]);
}

#[test]
fn a_method_with_faster_calls_wins_in_equal_time_and_not_in_equal_calls() {
    let keys =
        "seconds = 1\nmethods = ['ppi-gd', 'sgd']\npublished = { ppi-gd = 1.21, sgd = 1.21 }";
    let made = made_up(&workload(keys), |cell| {
        // After c calls PPI-GD is 1000 / c above the optimum of 1, and SGD 500 / c.
        let (rate, scale) = for_method(cell, &[(10_000.0, 1000.0), (1000.0, 500.0)]);
        falling(cell, rate, |time| scale / (rate * time))
    });
    made.says(&[
        "| ppi-gd is below single-sample SGD | 0 of 1 | 1 of 1 | 0 of 1 |",
        "| ppi-gd | 1.1000 (1.2100) |\n| sgd | 1.5000 (1.2100) |",
        // The seconds until the published risk.
        "| ppi-gd | 0.5 |\n| sgd | never |",
    ]);
}

#[test]
fn the_simulation_table_has_the_last_error_the_lowest_and_the_late_range() {
    let made = made_up(&workload(&format!("{IDENTIFICATION}\nmethods = 'sgd'")), |cell| {
        falling(cell, 1e6, |time| match time {
            ..0.2 => 9.0,
            ..0.49 => 1.0,
            ..0.51 => 5.0,
            ..0.9 => 2.0,
            _ => 3.0,
        })
    });
    made.says(&["| sgd | 3 | 1 | 2 to 5 |"]);
}

#[test]
fn a_setting_shows_its_momentum_and_its_step_only_where_that_was_searched() {
    for (steps, expected) in [("0.5", "momentum 0.9"), ("[0.25, 0.5, 1]", "step 0.5, momentum 0.9")]
    {
        let keys = format!(
            "epsilon = 1e-3\nmethods = 'ppi-gd-momentum'\ndegrees = 2\nnodes = 5\nmomentum = 0.9\nsteps = {steps}"
        );
        made_up(&workload(&keys), |cell| counted(cell, &[(Reached, 9)]))
            .says(&[&format!("| ppi-gd-momentum | l=2 m=5, {expected} |")]);
    }
}

#[test]
fn the_best_of_separate_grids_is_named_with_its_ties_and_its_edge() {
    let keys =
        "epsilon = 1e-3\nmethods = 'ppi-gd'\nseparate = 'grid'\ndegrees = 1\nnodes = [3, 4, 5]";
    let made = made_up(&workload(keys), |cell| {
        counted(cell, &[(Reached, [900, 101, 100][cell.settings[0].grid.unwrap().1 - 3])])
    });
    made.says(&[
        "is ppi-gd, l=1 m=5, with 100 calls, tied with l=1 m=4; it lies at an edge of the search (largest nodes).",
    ]);
}

#[test]
fn results_csv_has_each_field_of_a_run_in_its_column() {
    let keys = "epsilon = 1e-3\nmethods = ['ppi-gd', 'centroids-lbfgs']\ntime_rules = true\n\
        degrees = 2\nnodes = [4, 5]\npoints = 64\nsteps = 0.5";
    let made = made_up(&workload(keys), |cell| {
        let setting = *cell.settings.last().unwrap();
        vec![Run {
            setting,
            seed: 7,
            risk: Some(2.0 / 3.0),
            optimal_risk: Some(0.625),
            calls_per_iteration: Some(50),
            final_error: Some(1.0 / 3e4),
            first_within_calls: Some(150),
            ..counted(cell, &[(Reached, 200)]).remove(0)
        }]
    });
    let expected = "\
        workload,method,n,dim,degree,nodes,epsilon,seed,status,oracle_calls,risk,optimal_risk,step,momentum,calls_per_iteration,\
        final_error,first_within_calls,max_points,search_edge,enclosures,proved_gap,rule_seconds,proof\n\
        w,ppi-gd,1000,3,2,5,1e-3,7,reached,200,0.666666666667,0.625,0.5,,50,3.33333e-5,150,,largest nodes,,,0.009,\n\
        w,centroids-lbfgs,1000,3,,,1e-3,7,reached,200,0.666666666667,0.625,,,50,3.33333e-5,150,64,,,,0.009,\n";
    assert_eq!(made.files["results.csv"], expected);
}

#[test]
fn curves_csv_has_each_sample_once_and_results_csv_the_times() {
    let run = |cell: &Cell<'_>| {
        let first = Sample { seconds: 0.25, calls: 10, risk: 0.5, rmse: None };
        let last = Sample { seconds: 2.0 / 3.0, calls: 30, risk: 1.0 / 3.0, rmse: Some(1.0 / 7.0) };
        vec![Run { samples: vec![first, last, last], ..timed(cell, &[0.5]).remove(0) }]
    };
    let made = made_up(&workload("seconds = 1\nmethods = 'gd'\npublished = { gd = 0.5 }"), run);
    let expected = "workload,method,n,dim,degree,nodes,seed,seconds,oracle_calls,risk,rmse\n\
        w,gd,1000,3,,,1,0.25,10,0.5,\n\
        w,gd,1000,3,,,1,0.66667,30,0.3333333,0.14286\n";
    assert_eq!(made.files["curves.csv"], expected);
    let row = &made.rows("results.csv")[0];
    assert_eq!([&row["seconds"], &row["seconds_to_published"]], ["0.66667", "0.25"]);
}
