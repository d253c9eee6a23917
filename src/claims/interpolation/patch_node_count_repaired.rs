//! The number of grid points in a patch, with the end point restored.

use super::patch_node_count::points_by_interval;
use crate::claims::{Claim, Conclusion, Evidence, Failure, Status, Variant};
use crate::exact::{Fraction, Number};

pub(super) const CLAIM: Claim = Claim {
    id: "patch-node-count-repaired",
    paper: None,
    alias: None,
    theorems: &["patch_node_count_repaired"],
    statement: "On the grid {0, 1/m, ..., 1} with m >= l, every interval holds l + 1 grid points, \
        and the intervals cover [0, 1]. An iteration then costs (m + 1)^d calls.",
    scope: "every l, every m >= l, every dimension",
    method: "A point's patch starts at a grid point no later than m - l, and holds the point. \
        The reference's intervals are counted for every l <= 12 and l <= m <= 48.",
    trusted: &[],
    expected: Status::Proved,
    repair: None,
    control: "the grid without its end point",
    check,
};

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Conclusion, Failure> {
    for (l, m) in (1..=12).flat_map(|l| (l..=48).map(move |m| (l, m))) {
        let mut covered = Fraction::int(0);
        for points in points_by_interval(m, l, variant.pick(m + 1, m))? {
            evidence.require(
                points.len() == l + 1,
                format_args!("each interval holds l + 1 points at m={m} l={l}"),
            )?;
            evidence.require(
                points[0] <= covered,
                format_args!("the intervals leave no gap at m={m} l={l}"),
            )?;
            covered = points[l].clone();
        }
        evidence.require(
            covered == Fraction::int(1),
            format_args!("the intervals reach 1 at m={m} l={l}"),
        )?;
    }
    Ok(Conclusion::Held)
}
