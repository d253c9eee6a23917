//! The sizes of a ladder's rules, and the rules themselves, each built when it is first needed.

use std::collections::VecDeque;
use std::time::Instant;

use crate::data::Span;
use crate::fast::moments::monomial_count;
use crate::fast::simd::InstructionSet;
use crate::optim::recipe::Account;
use crate::points::Batch;
use crate::rule::moments::{DataShape, MomentOptions, MomentRule, is_two_valued};

/// A rung has about this many times the points of the one below. So have the rows, at least.
const GROWTH: usize = 4;

/// What a ladder may spend on its rules.
#[derive(Debug, Clone, Copy)]
pub(in crate::optim) struct Effort {
    /// About the points of the lowest rung.
    first: usize,
    most_degree: usize,
    /// The most multiply-adds in building one rule, for each row of the data.
    operations: f64,
}

impl Effort {
    /// For a loss that is smooth in the data. Fewer than four points a parameter would hardly pin them down.
    ///
    /// With few rows for the parameters, no rule is both cheap enough to probe and fine enough to
    /// help without that. None is then built.
    pub(in crate::optim) fn smooth(parameters: usize, rows: usize) -> Self {
        let first = (4 * parameters).max(16);
        let has_rows_enough = rows >= parameters * first.min(512);
        Self { first, most_degree: 8, operations: if has_rows_enough { 5e4 } else { 0.0 } }
    }

    /// For a run against the clock, where the loss may be rough and the time of building counts.
    pub(in crate::optim) fn hurried(parameters: usize) -> Self {
        Self { first: (parameters / 4).max(64), most_degree: 2, operations: 4e3 }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::optim) struct Size {
    pub(in crate::optim) degree: usize,
    pub(in crate::optim) points: usize,
}

/// The rule keeps one column of two values apart, and more only where that takes no more points.
fn shape(rows: Batch<'_>) -> DataShape {
    let columns = (0..rows.dimension()).map(|axis| rows.column(axis));
    let varying: Vec<_> =
        columns.map(|it| (it, Span::of(it))).filter(|(_, span)| !span.is_constant()).collect();
    let has_labels = varying.iter().any(|&(values, span)| is_two_valued(values, span));
    DataShape::of(rows.rows(), varying.len(), has_labels)
}

/// The degree never falls, since a rung could then be worse than the one below.
fn sizes(shape: &DataShape, rows: usize, effort: Effort) -> VecDeque<Size> {
    let mut sizes = VecDeque::<Size>::new();
    let of_degree = |degree: usize, target: usize| {
        let one_patch = monomial_count(shape.columns, degree).checked_mul(shape.groups.len())?;
        let points = ((target + one_patch / 2) / one_patch).max(1) * one_patch;
        let points = points.min(rows / GROWTH / one_patch * one_patch);
        let is_cheap = shape.operations(degree, points) < effort.operations * rows as f64;
        (is_cheap && shape.degree(Some(degree), points).is_ok()).then_some(Size { degree, points })
    };
    loop {
        let below = sizes.back().copied();
        let target = below.map_or(effort.first, |below| GROWTH * below.points).min(rows);
        let lowest = below.map_or(1, |below| below.degree);
        let highest = shape.degree(None, target + target / 2).unwrap_or(1).min(effort.most_degree);
        // A higher degree is of use only if a rung above can check it.
        let can_go_on = |size: &Size| {
            size.degree == lowest || of_degree(size.degree, GROWTH * size.points).is_some()
        };
        let degrees = (lowest..=highest.max(lowest)).rev();
        let mut possible = degrees.filter_map(|degree| of_degree(degree, target));
        match possible.find(|size| 2 * size.points > target && can_go_on(size)) {
            Some(size) => sizes.push_back(size),
            None => return sizes,
        }
    }
}

/// The rung that a run is on, and those above. A rung without a rule is all rows.
#[derive(Debug)]
pub(in crate::optim) struct Rungs<'a> {
    rows: Batch<'a>,
    rule: Option<MomentRule>,
    /// The next rung, once it is built.
    above: Option<Option<MomentRule>>,
    unbuilt: VecDeque<Size>,
    /// For the record alone: nothing is decided by it.
    seconds: f64,
}

impl<'a> Rungs<'a> {
    /// It stands below the lowest rung until it first [ascends](Self::ascend).
    pub(in crate::optim) fn new(rows: Batch<'a>, effort: Effort) -> Self {
        let unbuilt = sizes(&shape(rows), rows.rows(), effort);
        Self { rows, rule: None, above: None, unbuilt, seconds: 0.0 }
    }

    pub(in crate::optim) fn rows(&self) -> Batch<'a> {
        self.rows
    }

    pub(in crate::optim) fn rule(&self) -> Option<&MomentRule> {
        self.rule.as_ref()
    }

    pub(in crate::optim) fn is_top(&self) -> bool {
        self.rule.is_none()
    }

    pub(super) fn batch(&self) -> Batch<'_> {
        self.rule.as_ref().map_or(self.rows, MomentRule::batch)
    }

    fn build(&mut self) -> Option<MomentRule> {
        let (began, simd) = (Instant::now(), InstructionSet::selected());
        let rule = std::iter::from_fn(|| self.unbuilt.pop_front()).find_map(|size| {
            let options = MomentOptions::points(size.points).with_degree(size.degree);
            MomentRule::of_batch(self.rows, &options, simd).ok()
        });
        self.seconds += began.elapsed().as_secs_f64();
        rule
    }

    pub(super) fn above(&mut self) -> Batch<'_> {
        if self.above.is_none() {
            self.above = Some(self.build());
        }
        self.above.iter().flatten().next().map_or(self.rows, MomentRule::batch)
    }

    pub(super) fn ascend(&mut self) {
        self.rule = self.above.take().unwrap_or_else(|| self.build());
    }

    /// Drops the rules that are not built yet, unless one of them is `wanted`.
    pub(in crate::optim) fn skip_unless(&mut self, wanted: impl Fn(Size) -> bool) {
        if !self.unbuilt.iter().copied().any(wanted) {
            self.unbuilt.clear();
        }
    }

    pub(in crate::optim) fn account(&self) -> Account {
        let (points, is_every_row) = (self.batch().rows() as u64, self.is_top());
        Account { points, is_every_row, rule_seconds: self.seconds, proof: None }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rungs_grow_keep_their_degree_and_stay_cheap_and_well_below_the_rows() {
        for rows in [1, 50, 1000, 100_000, 10_000_000] {
            for (dimension, has_labels) in
                [1, 2, 3, 6, 12, 21, 100, 5000].into_iter().flat_map(|d| [(d, false), (d, true)])
            {
                let (shape, effort) =
                    (DataShape::of(rows, dimension, has_labels), Effort::smooth(dimension, rows));
                let sizes = Vec::from(sizes(&shape, rows, effort));
                for pair in sizes.windows(2) {
                    assert!(
                        pair[1].points > 2 * pair[0].points && pair[1].degree >= pair[0].degree
                    );
                }
                for &Size { degree, points } in &sizes {
                    assert!(GROWTH * points <= rows);
                    assert!(shape.operations(degree, points) <= effort.operations * rows as f64);
                }
                assert!(sizes.len() >= 3 || rows < 100_000 || dimension > 21, "{shape:?}");
            }
        }
    }

    #[test]
    fn effort_follows_the_parameters_and_needs_rows_enough() {
        for (parameters, rows, first, operations) in [
            (3, 48, 16, 5e4),
            (3, 47, 16, 0.0),
            (7, 196, 28, 5e4),
            (200, 102_400, 800, 5e4),
            (200, 102_399, 800, 0.0),
        ] {
            let effort = Effort::smooth(parameters, rows);
            assert_eq!((effort.first, effort.operations), (first, operations));
        }
        assert_eq!([100, 1000].map(|parameters| Effort::hurried(parameters).first), [64, 250]);
    }

    #[test]
    fn rungs_grow_fourfold_in_whole_patches_up_to_a_quarter_of_the_rows() {
        let ladder = |effort| {
            let sizes = sizes(&DataShape::of(9000, 1, false), 9000, effort);
            Vec::from_iter(sizes.iter().map(|size| (size.degree, size.points)))
        };
        // In one column, a patch of degree `l` takes `l + 1` points. The first aims are 16 and 64 points.
        let smooth = [(7, 16), (8, 63), (8, 252), (8, 1008), (8, 2250)];
        assert_eq!(ladder(Effort::smooth(2, 9000)), smooth);
        assert_eq!(ladder(Effort::hurried(2)), [(2, 63), (2, 252), (2, 1008), (2, 2250)]);
    }
}
