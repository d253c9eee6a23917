//! Which series a report's plots draw, and where, for results whose answers are known.

use std::collections::BTreeSet;

use super::{
    IDENTIFICATION, Made, counted, falling, for_method, made_up, made_up_results, named_workload,
    reaching, timed, workload,
};
use crate::optim::Proof;
use crate::report::chart::Scale;
use crate::report::chart::read_back::Rectangle;
use crate::sweep::Status::Reached;
use crate::sweep::{Cell, CellResult, Guarantee};

/// A report of these methods, the best first. They run for a time if `is_timed`.
fn ranking(methods: &str, is_timed: bool) -> Made {
    let methods = Vec::from_iter(methods.split(' '));
    let goal = if is_timed { "seconds = 1" } else { "epsilon = 1e-3" };
    let values = Vec::from_iter((1..=20).map(|rank| f64::from(100 * rank)));
    made_up(&workload(&format!("{goal}\nmethods = {methods:?}")), |cell| {
        let value = for_method(cell, &values);
        if is_timed { timed(cell, &[value]) } else { reaching(cell, |_| Some(value)) }
    })
}

#[test]
fn a_full_plot_keeps_the_best_of_each_family_the_best_baseline_gd_and_lbfgs() {
    let made = ranking(
        "moments-lbfgs ppi-lbfgs ppi-gd-nesterov moments-gd svrg msgd sgd saga auto ppi-gd lbfgs gd",
        false,
    );
    let expected = "moments-lbfgs ppi-lbfgs auto ppi-gd svrg msgd lbfgs gd";
    assert_eq!(made.plot("1-w-epsilon.svg").legend().join(" "), expected);
    made.says(&["Left to the table: ppi-gd-nesterov, moments-gd, sgd and saga."]);
}

#[test]
fn a_group_gets_five_curves_at_most_unless_the_plot_has_only_baselines() {
    for (methods, left_out) in [
        (
            "ppi-lbfgs ppi-gd-nesterov moments-lbfgs moments-gd ppi-gd-momentum ppi-gd gd",
            "ppi-gd-momentum",
        ),
        ("ppi-gd sgd msgd asgd svrg msvrg saga", "saga"),
        ("sgd msgd asgd svrg msvrg saga gd-momentum gd-nesterov gd", "gd-nesterov"),
    ] {
        ranking(methods, false).says(&[&format!("Left to the table: {left_out}. ")]);
    }
}

#[test]
fn a_crowded_timed_plot_drops_the_lesser_variants() {
    let eight = "ppi-lbfgs ppi-gd-nesterov ppi-gd sgd msgd asgd svrg gd";
    assert!(!ranking(eight, true).page().contains("Left to the table"));
    let nine = format!("{eight} saga");
    ranking(&nine, true).says(&["Left to the table: ppi-gd-nesterov and saga. "]);
    ranking(&nine, false).says(&["Left to the table: saga. "]);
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

#[test]
fn each_plot_varies_one_quantity_and_holds_the_others_at_the_focus() {
    let keys = "methods = 'gd'\nn = [100, 400]\ndim = [2, 6]\nepsilon = [1e-1, 1e-2]\nfocus = 1e-1";
    let made = made_up(&workload(keys), |cell| {
        reaching(cell, |epsilon| Some((cell.n * cell.dim) as f64 / epsilon))
    });
    made.plot("1-w-epsilon.svg").assert_curve("gd", &[(10.0, 8000.0), (100.0, 80_000.0)]);
    made.plot("1-w-n.svg").assert_curve("gd", &[(100.0, 2000.0), (400.0, 8000.0)]);
    made.plot("1-w-dimension.svg").assert_curve("gd", &[(2.0, 8000.0), (6.0, 24_000.0)]);
    made.says(&["| method | d = 2 | d = 6 |", "| gd | 8,000 | 24,000 |"]);
}

#[test]
fn plans_and_proofs_are_shown_beside_the_measured_calls() {
    let keys = "methods = ['ppi-gd', 'certified']\nepsilon = [1e-1, 1e-2]\ntheory_smoothness = 1";
    let guarantee = |epsilon: f64| Guarantee {
        epsilon,
        radius: 3.25,
        holder: 41.5,
        iterations: 7.0,
        certified_calls: 123.1 / epsilon,
        paper_calls: 5e4,
        repaired_bound: None,
    };
    let made = made_up_results(&workload(keys), |cell| {
        let mut runs = reaching(cell, |epsilon| Some(for_method(cell, &[1.0, 3.0]) / epsilon));
        if cell.method.is("ppi-gd") {
            let guarantees = [1e-1, 1e-2].map(guarantee).to_vec();
            return CellResult { runs, guarantees, ..CellResult::default() };
        }
        runs[0].proof = Some(Proof { gap: 0.05, enclosures: 700, assumption: None });
        CellResult { runs, ..CellResult::default() }
    });
    let plot = made.plot("1-w-theory.svg");
    plot.assert_curve("ppi-gd, measured", &[(10.0, 10.0), (100.0, 100.0)]);
    plot.assert_curve("certified, its calls", &[(10.0, 30.0), (100.0, 300.0)]);
    plot.assert_curve("certified, its enclosures", &[(10.0, 700.0)]);
    plot.assert_curve("certified plan", &[(10.0, 1231.0), (100.0, 12_310.0)]);
    plot.assert_curve("paper's plan", &[(10.0, 5e4), (100.0, 5e4)]);
    // A plan is an upper bound, so it is rounded up.
    made.says(&[
        "| 1e-1 | 10 | 30 | 700 | 0.05 | - | 1,240 | 50,000 | needs l >= 2 |",
        "| 1e-2 | 100 | 300 | - | - | - | 12,400 | 50,000 | needs l >= 2 |",
        "| 1e-2 | 7 | 3.25 | 41.5 |",
    ]);
}

/// Two workloads in which GD always needs 1,000 calls. PPI-GD needs 100, 700 and 1,000 in the
/// first, and in the second needs 4,000 and then diverges.
fn against_gd(keys: &str) -> Made {
    let workloads = [("a", "[1e-1, 1e-2, 1e-3]"), ("b", "[1e-4, 1e-5]")].map(|(name, epsilon)| {
        named_workload(name, &format!("methods = ['ppi-gd', 'gd']\nepsilon = {epsilon}\n{keys}"))
    });
    let ours = [(1e-1, 100.0), (1e-2, 700.0), (1e-3, 1000.0), (1e-4, 4000.0)];
    made_up(&workloads.concat(), |cell| {
        reaching(cell, |epsilon| {
            let ours = ours.iter().find(|it| it.0 == epsilon).map(|it| it.1);
            for_method(cell, &[ours, Some(1000.0)])
        })
    })
}

#[test]
fn the_overview_has_each_case_at_its_ratio_of_calls() {
    let plot = against_gd("").plot("overview.svg");
    plot.assert_dots("wins", &[1000.0 / 700.0, 10.0]);
    plot.assert_dots("ties, or is plain", &[1.0]);
    plot.assert_dots("loses", &[0.25]);
    assert!(plot.markers("fails")[0].0 < plot.markers("loses")[0].0);
}

#[test]
fn with_times_the_plots_show_the_time_to_build_over_the_calls_saved() {
    let (made, payoffs) = (against_gd("time_rules = true"), [9e-3 / 900.0, 9e-3 / 300.0]);
    made.plot("1-a-cost.svg").assert_curve("ppi-gd", &[(10.0, payoffs[0]), (100.0, payoffs[1])]);
    let overview = made.plot("overview.svg");
    overview.assert_dots("saves calls", &payoffs);
    assert_eq!(overview.markers("never pays").len(), 3);
}

#[test]
fn a_timed_curve_is_the_lowest_excess_risk_so_far_against_time_and_against_calls() {
    let made = made_up(&workload("seconds = 1\nmethods = 'ppi-gd'"), |cell| {
        falling(cell, 1e5, |time| if time <= 0.5 { 0.001 / time } else { 7.0 })
    });
    for (name, rate) in [("1-w-time.svg", 1.0), ("1-w-calls.svg", 1e5)] {
        let plot = made.plot(name);
        let curve = plot.lines("ppi-gd", 3)[0];
        let ends = [curve[0], *curve.last().unwrap()];
        plot.assert_at(Scale::Log, &ends, &[(0.001 * rate, 1.0), (rate, 0.002)]);
    }
    assert!(!made.page().contains("Anything lower"));
}

#[test]
fn a_risk_below_the_bayes_risk_is_drawn_at_the_floor() {
    let keys = "seconds = 1\nmethods = 'ppi-gd'\nloss = 'tanh-network'\nl2 = 0";
    let made = made_up(&workload(keys), |cell| falling(cell, 1e5, |time| 0.5 - time));
    let plot = made.plot("1-w-time.svg");
    plot.assert_at(Scale::Log, &[*plot.lines("ppi-gd", 3)[0].last().unwrap()], &[(1.0, 1e-5)]);
    made.says(&["Anything lower than 1e-5 is drawn there."]);
}

#[test]
fn a_simulation_s_curve_has_a_gap_where_its_error_is_over_four_times_the_median() {
    let keys = workload(&format!("{IDENTIFICATION}\nmethods = 'ppi-gd'"));
    for (peak, pieces) in [(20.0, 1), (21.0, 2)] {
        let error = |time: f64| if time == 0.5 { peak } else { 5.0 };
        let made = made_up(&keys, |cell| falling(cell, 1e5, error));
        assert_eq!(made.plot("1-w-simulation.svg").lines("ppi-gd", 3).len(), pieces);
        assert_eq!(made.page().contains("where its error is above 20."), pieces == 2);
    }
}

#[test]
fn the_heat_map_frames_the_best_grid_and_those_that_tie_with_it() {
    let made = |degrees: &str| {
        let keys = "seconds = 1\nmethods = 'ppi-gd'\nseparate = 'grid'\nnodes = [4, 5]";
        made_up(&workload(&format!("{keys}\ndegrees = {degrees}")), |cell| {
            match cell.settings[0].grid.unwrap() {
                (1, 4) => timed(cell, &[0.1, 0.2, 0.3]),
                (1, 5) => timed(cell, &[0.25, 0.4, 0.5]),
                (2, 4) => timed(cell, &[0.6; 3]),
                _ => timed(cell, &[f64::INFINITY; 3]),
            }
        })
    };
    let plot = made("[1, 2]").plot("1-w-grids.svg");
    let frames = Vec::from_iter(plot.lines_in("#D55E00", 3).into_iter().map(Rectangle::around));
    let is_framed = |text| frames.iter().any(|frame| frame.holds(plot.label(text).at));
    assert_eq!((["0.2", "0.4", "0.6"].map(is_framed), frames.len()), ([true, true, false], 2));
    assert!(!made("1").files.contains_key("1-w-grids.svg"));
}

#[test]
fn the_timed_overview_has_the_best_of_each_group_in_each_workload() {
    let keys = "seconds = 1\nmethods = ['ppi-gd', 'ppi-lbfgs', 'moments-gd', 'gd', 'sgd']";
    let workloads =
        named_workload("a", keys) + &named_workload("b", "seconds = 1\nmethods = 'ppi-gd'");
    let runs = |cell: &Cell<'_>| timed(cell, &[for_method(cell, &[1e-3, 1e-2, 0.0, 0.5, 1e-5])]);
    let plot = made_up(&workloads, runs).plot("overview.svg");
    plot.assert_dots("ppi-gd", &[1e-3, 1e-3]);
    plot.assert_dots("best variant", &[1e-2]);
    plot.assert_dots("best of our extension", &[1e-9]);
    plot.assert_dots("best baseline", &[1e-5]);
    for label in ["a (ppi-lbfgs, moments-gd, sgd)", "b", "risk above the optimum"] {
        plot.label(label);
    }
}
