//! Checks the computed weights, or their moments, against exact arithmetic.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use num_traits::Signed;

use super::description::ColumnSpec;
use crate::data::TableError;
use crate::data::memory::ensure_room;
use crate::exact::decimal::{Round, to_f64};
use crate::exact::moments::{ExactMoments, frame_of};
use crate::exact::weights::ExactWeight;
use crate::exact::{Rational, integer};
use crate::fast::moments::monomial_count;
use crate::fast::rounding;
use crate::grid::Grid;
use crate::points::Batch;

/// The limit on exact sums over all groups, and a generous estimate of the bytes of one.
pub(super) const MAX_AUDITED_SUMS: u64 = 1 << 21;
pub(super) const EXACT_SUM_BYTES: u64 = 512;

#[derive(Debug, Clone, Default, serde::Serialize)]
pub(crate) struct Audit {
    pub(crate) largest_difference: f64,
    /// The rounding bound of the weight or moment with that difference.
    pub(crate) bound: f64,
    /// The largest share of its own bound that any difference takes. Above 1, the audit fails.
    pub(crate) worst_ratio: f64,
}

impl Audit {
    /// Adds one group's weights to the audit. `weights[i]` belongs to `nodes[i]`, and has been
    /// multiplied by the group's share of all rows. The `exact` weights have not.
    pub(crate) fn compare(
        &mut self,
        grid: &Grid,
        nodes: &[u64],
        weights: &[f64],
        mut exact: BTreeMap<u64, ExactWeight>,
        (group_rows, all_rows): (u64, u64),
    ) {
        let share = integer(group_rows) / integer(all_rows);
        // A node that only one side has counts as zero on the other.
        let mut pairs: Vec<_> = nodes
            .iter()
            .zip(weights)
            .map(|(node, &fast)| (fast, exact.remove(node).unwrap_or_default()))
            .collect();
        pairs.extend(exact.into_values().map(|exact| (0.0, exact)));
        for (fast, exact) in pairs {
            let distance =
                |fast: Rational| to_f64(&(fast - &exact.weight * &share).abs(), Round::Up);
            let difference = Rational::from_float(fast).map_or(f64::INFINITY, distance);
            let share_roundings = 2;
            let bound = rounding::weight_error(
                grid,
                exact.rows + share_roundings,
                to_f64(&(exact.absolute * &share), Round::Up),
            );
            if difference >= self.largest_difference {
                (self.largest_difference, self.bound) = (difference, bound);
            }
            self.worst_ratio = self.worst_ratio.max(difference / bound);
        }
    }

    pub(crate) fn passed(&self) -> bool {
        self.worst_ratio <= 1.0
    }
}

/// The exact moments of the continuous columns, for each combination of discrete values.
#[derive(Default)]
pub(super) struct GroupMoments(BTreeMap<Vec<u64>, ExactMoments>);

impl GroupMoments {
    /// Adds rows to the sums of their groups. `degree` applies only to groups that are new.
    pub(super) fn add(
        &mut self,
        columns: &[ColumnSpec],
        rows: Batch<'_>,
        degree: usize,
    ) -> Result<(), TableError> {
        let (continuous, discrete): (Vec<_>, Vec<_>) =
            (0..columns.len()).partition(|&column| columns[column].range.is_some());
        let sums = monomial_count(continuous.len(), degree) as u64;
        for row in 0..rows.rows() {
            let (value, groups) = (|&column: &usize| rows.column(column)[row], self.0.len() as u64);
            let group = match self.0.entry(discrete.iter().map(value).map(f64::to_bits).collect()) {
                Entry::Occupied(group) => group.into_mut(),
                Entry::Vacant(_) if groups == MAX_AUDITED_SUMS / sums => {
                    return Err(TableError::new(format!(
                        "with {sums} moments, the limit of an audit is {groups} combinations of discrete values"
                    )));
                }
                Entry::Vacant(group) => {
                    ensure_room(sums * EXACT_SUM_BYTES)?;
                    group.insert(ExactMoments::new(continuous.len(), degree))
                }
            };
            group.add(&continuous.iter().map(value).collect::<Vec<_>>(), rows.weight(row));
        }
        Ok(())
    }

    /// Compares a rule's moments with the means over the rows added, of which there are `count`.
    pub(super) fn audit(
        &self,
        count: u64,
        columns: &[ColumnSpec],
        (rule, degree): (Batch<'_>, usize),
        bound: f64,
    ) -> Result<Audit, TableError> {
        let mut kept = Self::default();
        kept.add(columns, rule, degree)?;
        let ranges = columns.iter().filter_map(|column| column.range);
        let frame: Vec<_> = ranges.map(|span| frame_of(span.low, span.high)).collect();
        let lost = ExactMoments::new(frame.len(), degree);
        let distance = |(key, rows): (_, &ExactMoments)| {
            to_f64(&rows.distance(count, kept.0.get(key).unwrap_or(&lost), &frame), Round::Up)
        };
        let largest_difference = self.0.iter().map(distance).fold(0.0, f64::max);
        Ok(Audit { largest_difference, bound, worst_ratio: largest_difference / bound })
    }
}

#[cfg(test)]
#[test]
fn an_audit_of_moments_fails_where_weight_has_moved_between_labels() {
    use crate::data::Span;
    use crate::points::Points;

    let range = Some(Span { low: 0.0, high: 4.0 });
    let columns = [range, None].map(|range| ColumnSpec { name: String::new(), range });
    let rows = Points::of_equal_columns(vec![vec![4.0, 4.0], vec![0.0, 1.0]]);
    let mut exact = GroupMoments::default();
    exact.add(&columns, rows.run(0..2, 1.0), 3).unwrap();
    let audit = |rule| exact.audit(2, &columns, (rule, 2), 1e-13).unwrap();
    assert!(audit(rows.mean()).passed());
    assert!(!audit(rows.weighted(&[0.5 + 1e-12, 0.5 - 1e-12])).passed());
    assert_eq!(audit(rows.run(0..1, 0.5)).largest_difference, 0.5);
}
