//! The review, on real cells whose results have been tampered with.

use super::{cell, changed};
use crate::sweep::cells::accuracy;
use crate::sweep::run::review::reviewed;
use crate::sweep::{CellResult, Run, Status};

/// The runs of `certified` to 1e-3 and to 1e-9, after a change to each and the review.
fn after(change: impl Fn(&mut Run)) -> CellResult {
    let workload = changed("methods = 'certified'; l2 = 0.1; epsilon = [1e-3, 1e-9]").unwrap();
    let cell = cell(&workload);
    let mut result = accuracy::run(&cell, &workload.accuracy.epsilon).unwrap();
    result.runs.iter_mut().for_each(change);
    reviewed(vec![(cell, Some(result))]).remove(0).1.unwrap()
}

fn verdicts(result: &CellResult) -> Vec<(Status, bool)> {
    result.runs.iter().map(|run| (run.status, run.proof.is_some())).collect()
}

const PROVED: (Status, bool) = (Status::Reached, true);
const WITHDRAWN: (Status, bool) = (Status::Unjudged, false);

/// As if the search had stopped at a risk that is higher by 1e-6.
fn raise_the_optimum(run: &mut Run) {
    run.optimal_risk = run.optimal_risk.map(|risk| risk + 1e-6);
    run.final_error = run.final_error.map(|gap| gap - 1e-6);
}

#[test]
fn an_optimum_that_was_too_high_is_corrected_and_voids_only_the_accuracies_that_it_bears_on() {
    let (right, corrected) = (after(|_| {}), after(raise_the_optimum));
    assert!(verdicts(&right) == [PROVED; 2] && right.warnings.is_empty());
    assert_eq!(verdicts(&corrected), [PROVED, (Status::Unjudged, true)]);
    assert!(corrected.warnings[0].contains("found the way to a lower one"));
    for (right, corrected) in right.runs.iter().zip(&corrected.runs) {
        let pairs = [
            (right.optimal_risk, corrected.optimal_risk),
            (right.final_error, corrected.final_error),
        ];
        assert!(pairs.iter().all(|(a, b)| (a.unwrap() - b.unwrap()).abs() <= 2.0 * right.rounding));
    }
}

#[test]
fn a_proof_is_withdrawn_where_a_gap_is_above_it_or_what_it_assumed_is_refuted() {
    let above = after(|run| run.final_error = run.proof.as_ref().map(|proof| proof.gap + 1e-10));
    assert!(verdicts(&above) == [WITHDRAWN; 2] && above.warnings[0].contains("withdrawn"));
    let assume = |run: &mut Run| run.proof.as_mut().unwrap().assumption = Some("convexity".into());
    assert_eq!(verdicts(&after(assume)), [PROVED; 2]);
    let refuted = after(|run| {
        assume(run);
        raise_the_optimum(run);
    });
    assert_eq!(verdicts(&refuted), [WITHDRAWN; 2]);
}
