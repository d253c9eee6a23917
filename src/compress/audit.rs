//! The fast weights against the exact ones.

use std::collections::BTreeMap;

use num_traits::Signed;

use crate::exact::decimal::{Round, to_f64};
use crate::exact::weights::ExactWeight;
use crate::exact::{Rational, integer};
use crate::fast::rounding;
use crate::grid::Grid;

#[derive(Debug, Clone, Default, serde::Serialize)]
pub(crate) struct Audit {
    pub(crate) largest_difference: f64,
    /// The rounding bound of the weight with that difference.
    pub(crate) bound: f64,
    /// The largest share of its own bound that any weight's difference takes. Above 1, the audit fails.
    pub(crate) worst_ratio: f64,
}

impl Audit {
    /// `weights` start with those of `nodes`, and are those of a group times its share of the rows.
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
