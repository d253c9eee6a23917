//! Adaptive patches: boxes that are small where the rows are many.
//!
//! A rule of degree `l` errs on a patch by about its mass times its spread to the power `l + 1`.
//! The patch where that is largest is cut at the mean of its widest column, until the points run out.
//! Widths are shares of the whole column's range, so the columns' units do not matter.

use std::collections::{BinaryHeap, HashMap};

use crate::data::Span;
use crate::fast::extent::Extent;
use crate::fast::simd::InstructionSet;
use crate::parallel;
use crate::points::{Batch, Weights};

/// A row's index. It has 32 bits so that the patches' lists take little memory beside the data.
pub(crate) type Row = u32;

/// A column's range counts as at most this many standard deviations. Otherwise a few far values would make it look narrow.
const MAX_DEVIATIONS: f64 = 8.0;

/// With fewer rows, a patch is not worth a second thread.
const PARALLEL_ROWS: usize = 1 << 13;

/// Some rows, and the box around them.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Patch {
    /// Ascending, and at least one.
    pub(crate) rows: Vec<Row>,
    /// The sum of their weights.
    pub(crate) mass: f64,
    /// One a column.
    pub(crate) extents: Vec<Extent>,
}

impl Patch {
    fn new(rows: Vec<Row>, (mass, extents): (f64, Vec<Extent>)) -> Self {
        Self { rows, mass, extents }
    }

    /// The columns that are not constant here.
    pub(crate) fn varying(&self) -> impl Iterator<Item = usize> {
        (0..self.extents.len()).filter(|&column| self.extents[column].varies())
    }
}

/// The rows whose value is at most `cut`, and the others.
fn cut(rows: &[Row], values: &[f64], cut: f64) -> [Vec<Row>; 2] {
    let (mut low, mut high) = (vec![0; rows.len()], vec![0; rows.len()]);
    let mut lows = 0;
    // Writing to both sides spares a branch that no processor could predict.
    for (seen, &row) in rows.iter().enumerate() {
        (low[lows], high[seen - lows]) = (row, row);
        lows += usize::from(values[row as usize] <= cut);
    }
    [(low, lows), (high, rows.len() - lows)].map(|(mut side, length)| {
        side.truncate(length);
        side.shrink_to_fit();
        side
    })
}

/// The rows that agree in all of `columns`, in the order of their first appearance.
/// `None` as soon as there are more than `most` such groups.
pub(crate) fn groups(data: Batch<'_>, columns: &[usize], most: usize) -> Option<Vec<Vec<Row>>> {
    let all = 0..data.rows() as Row;
    if columns.is_empty() {
        return Some(vec![all.collect()]);
    }
    let columns: Vec<_> = columns.iter().map(|&column| data.column(column)).collect();
    let (mut places, mut groups) = (HashMap::new(), Vec::<Vec<Row>>::new());
    let mut key = vec![0; columns.len()];
    for row in all {
        // Adding zero turns -0.0 into 0.0, so that the two have the same bits.
        let values = columns.iter().map(|values| (values[row as usize] + 0.0).to_bits());
        key.iter_mut().zip(values).for_each(|(bits, value)| *bits = value);
        match places.get(&key) {
            Some(&place) => Vec::push(&mut groups[place], row),
            None if groups.len() == most => return None,
            None => {
                places.insert(key.clone(), groups.len());
                groups.push(vec![row]);
            }
        }
    }
    Some(groups)
}

/// Parts each group by a column of two values, of which `low` is the lower.
pub(crate) fn part_by_label(groups: &[Vec<Row>], values: &[f64], low: f64) -> Vec<Vec<Row>> {
    groups.iter().flat_map(|rows| cut(rows, values, low)).filter(|rows| !rows.is_empty()).collect()
}

/// Rows with positive weights, ready to be cut into patches.
pub(crate) struct Partition<'a> {
    data: Batch<'a>,
    simd: InstructionSet,
    spans: Vec<Span>,
}

impl<'a> Partition<'a> {
    /// Takes at most [`Row::MAX`] rows. The error is a column whose range is not finite.
    pub(crate) fn new(data: Batch<'a>, simd: InstructionSet) -> Result<Self, usize> {
        assert!(Row::try_from(data.rows()).is_ok(), "every row has a number");
        let spans = parallel::map(data.dimension(), |column| Span::of(data.column(column)));
        match spans.iter().position(|span| !span.is_finite()) {
            Some(column) => Err(column),
            None => Ok(Self { data, simd, spans }),
        }
    }

    /// Each column's range.
    pub(crate) fn spans(&self) -> &[Span] {
        &self.spans
    }

    /// The mass and the extents of these rows. A column that is constant in `parent` is not read again.
    fn measure(&self, rows: &[Row], parent: Option<&Patch>) -> (f64, Vec<Extent>) {
        let (mass, weights) = match self.data.weights() {
            Weights::Uniform(weight) => (weight * rows.len() as f64, None),
            Weights::Each(each) => (rows.iter().map(|&row| each[row as usize]).sum(), Some(each)),
        };
        let extent = |column: usize| match parent.map(|parent| parent.extents[column]) {
            Some(extent) if !extent.varies() => extent,
            _ => {
                let width = self.spans[column].width();
                Extent::of(self.simd, self.data.column(column), weights, rows, width)
            }
        };
        let columns = self.data.dimension();
        let extents = if rows.len() < PARALLEL_ROWS {
            (0..columns).map(extent).collect()
        } else {
            parallel::map(columns, extent)
        };
        (mass, extents)
    }

    /// One patch a group.
    pub(crate) fn patches(&self, groups: Vec<Vec<Row>>) -> Vec<Patch> {
        let measures = parallel::map(groups.len(), |group| self.measure(&groups[group], None));
        groups.into_iter().zip(measures).map(|(rows, measure)| Patch::new(rows, measure)).collect()
    }

    /// The square of each column's range, capped at [`MAX_DEVIATIONS`], in the units of [`Extent::variance`].
    fn squared_ranges(&self, patches: &[Patch]) -> Vec<f64> {
        let mass: f64 = patches.iter().map(|patch| patch.mass).sum();
        let squared = |(column, span): (usize, &Span)| {
            let mean = |term: &dyn Fn(f64, f64) -> f64| {
                let of_patch = |patch: &Patch| {
                    let Extent { mean, variance, .. } = patch.extents[column];
                    patch.mass / mass * term(span.scale(mean), variance)
                };
                patches.iter().map(of_patch).sum::<f64>()
            };
            let centre = mean(&|mean, _| mean);
            let variance = mean(&|mean, variance| variance + (mean - centre) * (mean - centre));
            (MAX_DEVIATIONS * MAX_DEVIATIONS * variance).clamp(1e-200, 1.0)
        };
        self.spans.iter().enumerate().map(squared).collect()
    }

    /// Cuts `patches` for a rule of this degree, while they take at most `budget` points in all.
    /// A patch takes `points(its varying columns)`, or its rows if those are fewer.
    pub(crate) fn refine(
        &self,
        mut patches: Vec<Patch>,
        degree: usize,
        budget: usize,
        points: impl Fn(usize) -> usize,
    ) -> Vec<Patch> {
        let ranges = self.squared_ranges(&patches);
        let width = |patch: &Patch, column: usize| patch.extents[column].variance / ranges[column];
        let cost = |patch: &Patch| points(patch.varying().count()).min(patch.rows.len());
        // A patch that keeps all its rows, or whose rows are all the same, has no error.
        let entry = |place: usize, patch: &Patch| {
            let spread: f64 = patch.varying().map(|column| width(patch, column)).sum();
            // The error to the power `2 / (degree + 1)`, which sorts alike and cannot overflow.
            // Positive floats sort as their bits do, so the bits are the heap's key.
            let urgency = spread * libm::pow(patch.mass, 2.0 / (degree + 1) as f64);
            (cost(patch) < patch.rows.len() && patch.varying().next().is_some())
                .then_some((urgency.to_bits(), place))
        };
        let mut queue: BinaryHeap<_> =
            patches.iter().enumerate().filter_map(|(place, patch)| entry(place, patch)).collect();
        let mut spent: usize = patches.iter().map(cost).sum();
        while let Some((_, place)) = queue.pop().filter(|_| spent < budget) {
            let parent = &patches[place];
            let widest =
                parent.varying().max_by(|&a, &b| width(parent, a).total_cmp(&width(parent, b)));
            let widest = widest.expect("a queued patch varies");
            let Extent { mean, high, .. } = parent.extents[widest];
            let sides = cut(&parent.rows, self.data.column(widest), mean.min(high.next_down()));
            let [low, high] = sides.map(|rows| {
                let measure = self.measure(&rows, Some(parent));
                Patch::new(rows, measure)
            });
            spent = spent - cost(parent) + cost(&low) + cost(&high);
            if spent > budget {
                break;
            }
            queue.extend(entry(place, &low).into_iter().chain(entry(patches.len(), &high)));
            patches[place] = low;
            patches.push(high);
        }
        patches
    }
}
