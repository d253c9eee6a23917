//! What a cell searches, and what it is expected to cost.

use std::path::Path;

use super::{cell, changed};
use crate::fast::{Accumulator, MAX_SCATTER_TABLE};
use crate::message::Spelling;
use crate::sweep::cells::cell::Cell;
use crate::sweep::cells::memory;
use crate::sweep::problem::Problem;
use crate::sweep::run::store;
use crate::sweep::{CellResult, Setting};

/// Each cell's label with its sizes, or the refusal.
fn searched(changes: &str) -> String {
    let workload = changed(changes).unwrap();
    let line = |cell: &Cell<'_>| {
        format!(
            "{} {:?}",
            cell.label,
            Vec::from_iter(cell.settings.iter().filter_map(Setting::size))
        )
    };
    match Cell::all(&workload, &Problem::default(), None) {
        Ok(cells) => Vec::from_iter(cells.iter().map(line)).join("; "),
        Err(error) => error.to_string(),
    }
}

#[test]
fn sizes_go_from_coarse_to_fine_and_may_be_shown_apart() {
    let grids = "methods = 'ppi-gd'; degrees = [1, 2]; nodes = [2, 3]";
    let moments = "methods = 'moments-gd'; points = [64, 256]; separate = 'degree'";
    for (start, changes, expected) in [
        (grids, "", "ppi-gd [(1, 2), (1, 3), (2, 3)]"),
        (
            grids,
            "separate = 'degree'",
            "ppi-gd, degree 1 [(1, 2), (1, 3)]; ppi-gd, degree 2 [(2, 3)]",
        ),
        (
            grids,
            "separate = 'grid'; nodes = 3",
            "ppi-gd, l=1 m=3 [(1, 3)]; ppi-gd, l=2 m=3 [(2, 3)]",
        ),
        (
            moments,
            "moment_degrees = [1, 2]",
            "moments-gd, degree 1 [(1, 64), (1, 256)]; moments-gd, degree 2 [(2, 64), (2, 256)]",
        ),
        (moments, "methods = 'sample-gd'; moment_degrees = 1", "sample-gd [(0, 64), (0, 256)]"),
        (
            moments,
            "moment_degrees = 10",
            "workload \"w\": no pair of `moment_degrees` and `points` can be built for moments-gd in dimension 3",
        ),
    ] {
        assert_eq!(searched(&format!("{start}; {changes}")), expected);
    }
    assert!(searched(moments).starts_with("moments-gd [("));
}

#[test]
fn a_grid_is_left_out_just_past_its_limit() {
    let patches = "methods = 'ppi-gd'; degrees = 1; nodes = 2; n = 65536";
    let regression = "methods = 'lpi-gd'; dim = 2";
    for (start, changes, is_searched) in [
        (patches, "dim = 15", true),
        (patches, "dim = 16", false),
        (patches, "dim = 16; n = 65535", true),
        (patches, "dim = 16; data = 'waves'", true),
        (patches, "dim = 17; data = 'waves'", false),
        (patches, "dim = 9; degrees = 2; nodes = 3", true),
        (patches, "dim = 10; degrees = 2; nodes = 3", false),
        (regression, "lpi_nodes = 2048", true),
        (regression, "lpi_nodes = 2049", false),
    ] {
        let found = searched(&format!("{start}; {changes}"));
        assert_eq!(!found.contains("no grid of `degrees` and `nodes`"), is_searched, "{changes}");
    }
}

#[test]
fn a_method_is_tuned_only_in_what_it_has() {
    for (method, expected) in [
        ("lbfgs", &[(1.0, None)][..]),
        ("auto", &[(1.0, None)]),
        ("gd", &[(3.0, None), (4.0, None)]),
        ("msgd", &[(5.0, None)]),
        ("gd-momentum", &[(3.0, Some(0.5)), (4.0, Some(0.5))]),
    ] {
        let workload = changed(&format!(
            "methods = '{method}'; steps = [3, 4]; stochastic_steps = 5; momentum = 0.5"
        ))
        .unwrap();
        assert_eq!(
            Vec::from_iter(cell(&workload).settings.iter().map(|it| (it.step, it.momentum))),
            expected
        );
    }
}

#[test]
fn effort_is_the_size_of_the_data_or_the_time_of_all_runs() {
    for (changes, effort) in [
        ("", 3000),
        ("methods = 'sgd'; max_samples = 5600", 3700),
        ("methods = 'sgd'; max_samples = 5600; max_passes = 4", 3500),
        ("-epsilon; seconds = 7; seeds = 5", 35_000),
        ("-epsilon; seconds = 7; seeds = 5; steps = [1, 2, 3]", 56_000),
        ("-epsilon; seconds = 7; seeds = 5; steps = [1, 2, 3]; tuning_seconds = 0.5", 36_500),
    ] {
        assert_eq!(cell(&changed(changes).unwrap()).effort(), effort, "{changes}");
    }
}

#[test]
fn memory_is_the_sample_the_largest_grid_and_what_the_runs_keep() {
    let grid = "methods = 'ppi-gd'; degrees = 1; nodes = [2, 5]";
    let sums = Accumulator::capacity(&cell(&changed(grid).unwrap()).grid((1, 5)).unwrap());
    assert!((125..1000).contains(&sums));
    // A row of the sample takes 56 bytes, a point of a grid's rule 168, and a sum 32.
    for (changes, beside_the_sample) in [
        ("", 0),
        ("methods = 'sgd'; seeds = 5", 8000 * 3),
        ("methods = 'saga'; seeds = 5", 8000 * 3 * (3 + 1)),
        (
            "methods = 'saga'; seeds = 5; -loss; formula = 't1'; start = [0, 0, 0, 0, 0]",
            8000 * 3 * (5 + 1),
        ),
        (
            "methods = 'saga'; -epsilon; seconds = 1; loss = 'tanh-network'; depth = 4; width = 5",
            8000 * (135 + 1),
        ),
        ("methods = 'auto'", 8000 * 8),
        ("methods = 'centroids-sgd'; seeds = 5", 8000 * (3 + 8)),
        (grid, (168 + 32) * sums),
        (&format!("{grid}; n = 10"), 168 * 10 + 32 * 80),
        (&format!("{grid}; n = 1e7; nodes = 130"), 168 * 10_000_000 + 32 * MAX_SCATTER_TABLE),
        ("methods = 'lpi-gd'; n = 10", 168 * 125 + 32 * 80),
    ] {
        let workload = changed(changes).unwrap();
        let sample = 56 * workload.data.n[0] as u64;
        assert_eq!(memory::bytes(&cell(&workload)), sample + beside_the_sample, "{changes}");
    }
}

#[test]
fn a_cell_s_key_holds_all_that_moves_its_result_and_nothing_else() {
    let key = |changes: &str| store::path(Path::new(""), &cell(&changed(changes).unwrap()));
    for same in ["name = 'v'", "epsilon = [1, 0.1]", "max_passes = 1000", "degrees = 3"] {
        assert_eq!(key(same), key(""), "{same}");
    }
    for other in ["seed = 1", "time_rules = true", "max_passes = 999", "n = 999", "noise = 2"] {
        assert_ne!(key(other), key(""), "{other}");
    }
}

#[test]
fn only_a_grid_s_cell_of_version_0_1_has_a_caveat() {
    for (method, revision, has_one) in
        [("ppi-gd", 0, true), ("ppi-gd", 2, false), ("lpi-gd", 0, false)]
    {
        let workload = changed(&format!("methods = '{method}'")).unwrap();
        let saved = CellResult { revision, ..CellResult::default() };
        assert_eq!(cell(&workload).caveat(&saved).is_some(), has_one);
    }
}

#[test]
fn a_proof_needs_an_accuracy_and_strong_convexity() {
    let refusal = |changes: &str| {
        let mut workload =
            changed(&format!("methods = ['gd', 'certified']; l2 = 0.1; {changes}")).unwrap();
        Problem::new(&mut workload, None, Spelling::Keys)
            .err()
            .unwrap_or_default()
            .spelled(Spelling::Keys)
    };
    let wavy = "-loss; formula = 'sin(t1*x1) + y'";
    for fine in [
        "",
        "-loss; formula = '(t1*x1 - y)^2'",
        &format!("{wavy}; l2 = 1.5"),
        "-loss; formula = 'log(exp(t1*x1) + exp(t2*y) + exp(-t1 - t2))'; convex = true",
    ] {
        assert_eq!(refusal(fine), "", "{fine}");
    }
    for (changes, end) in [
        ("-epsilon; seconds = 1", "a timed workload has no epsilon"),
        ("loss = 'sigmoid'; data = 'waves'", "the loss is not convex"),
        (wavy, "set `convex` to true"),
        (&format!("{wavy}; convex = true"), "may give a proof without it"),
        ("-loss; formula = '(t1*x1 - y)^2'; convex = false", "set `convex` to true"),
    ] {
        assert!(refusal(changes).ends_with(end), "{changes}: {}", refusal(changes));
    }
}
