//! A logistic fit on the moment rule.

use super::correction::correct;
use super::problem::{Estimate, Problem, Scaled};
use crate::data::memory::ensure_room;
use crate::fast::moments::monomial_count;
use crate::loss::Order;
use crate::points::Points;
use crate::rule::moments::{MomentOptions, MomentRule};

/// The memory that building the rule takes for its lists of rows.
const BYTES_A_ROW: u64 = 16;

/// The optimum, or `None` if the rule does not lead to it. The rule has one patch for each label,
/// since more patches cost more than they save.
pub(super) fn solve(problem: &Problem<'_>, degree: usize) -> Option<Estimate> {
    // If memory is short, the caller falls back on the rows, which need no more of it.
    ensure_room(BYTES_A_ROW * problem.data.rows() as u64).ok()?;
    let points = 2 * monomial_count(problem.features().len(), degree);
    let labels = [problem.data.dimension() - 1];
    let options = MomentOptions::points(points).with_degree(degree).with_discrete(labels);
    let rule = MomentRule::new(problem.data, options).ok()?;
    let standardise =
        |scaled: &Scaled| scaled.standardise(rule.points().column(scaled.column).iter().copied());
    let points = Points::of_equal_columns(problem.columns.iter().map(standardise).collect());
    correct(problem, points.weighted(rule.weights()), Order::Hessian)
}
