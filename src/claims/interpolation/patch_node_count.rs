//! The number of grid points in a patch, on the grid as printed.

use crate::claims::{Claim, Conclusion, Evidence, Failure, Status, Variant};
use crate::exact::algorithm::ExactGrid;
use crate::exact::{Fraction, Number};
use crate::grid::{Grid, Lattice};

pub(super) const CLAIM: Claim = Claim {
    id: "patch-node-count",
    paper: Some("Section III-A"),
    alias: None,
    theorems: &[],
    statement: "On the grid {0, 1/m, ..., (m-1)/m}, every interval I_i holds l + 1 grid points.",
    scope: "one exact counterexample, with m = 4 and l = 2",
    method: "The grid lacks its end point, so the last interval is one point short. The points in \
        each interval are counted.",
    trusted: &[],
    expected: Status::Refuted,
    repair: Some("patch-node-count-repaired"),
    control: "the counterexample on the grid that includes 1",
    check,
};

/// For each of the paper's intervals, those of the first `points` multiples of `1 / m` that lie in it.
pub(super) fn points_by_interval(
    m: usize,
    l: usize,
    points: usize,
) -> Result<Vec<Vec<Fraction>>, Failure> {
    let intervals =
        ExactGrid::<Fraction>::new(&Grid::uniform(1, Lattice::with_cells(l, m)?)?).patches();
    let grid = || (0..points).map(|u| Fraction::ratio(u as i64, m as i64));
    let inside =
        |(low, high): &(Fraction, Fraction)| grid().filter(|x| low <= x && x <= high).collect();
    Ok(intervals.iter().map(|interval| inside(&interval.0[0])).collect())
}

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Conclusion, Failure> {
    let (m, l) = (4, 2);
    let last = points_by_interval(m, l, variant.pick(m, m + 1))?.pop().unwrap_or_default();
    evidence.require(last.len() != l + 1, "the last interval lacks a point")?;
    let held: Vec<String> = last.iter().map(|x| x.exact().to_string()).collect();
    evidence.note(format!(
        "For m = {m} and l = {l} the last interval holds {} points, not {}: {}.",
        held.len(),
        l + 1,
        held.join(" and ")
    ));
    Ok(Conclusion::Refuted)
}
