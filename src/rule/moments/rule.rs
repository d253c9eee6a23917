//! The rule itself: the patches, each recombined, and the bound on its rounding.

use std::ops::Range;

use super::apart::Apart;
use super::error::{MAX_DEGREE, MomentError};
use super::recombine::{Recombined, coordinates, recombine};
use super::sizes::check_degree;
use crate::data::Span;
use crate::fast::moments::monomial_count;
use crate::fast::rounding::gamma;
use crate::fast::simd::InstructionSet;
use crate::parallel;
use crate::points::{Batch, Points};
use crate::rule::partition::{Partition, Patch, Row, groups};
use crate::rule::recipe::{Built, Recipe, Request, Side, Sizes};
use crate::rule::weighted::Rule;

pub(crate) const RECIPE: Recipe = Recipe {
    name: "moments",
    side: Side::Extension,
    sizes: Sizes::Moments,
    leaves_the_rows: false,
    build,
};

/// Up to this many moments, patches are recombined in parallel. Above it they go one at a time, each on
/// all threads, so that memory does not grow with the number of threads.
const MAX_SIDE_BY_SIDE: usize = 400;

fn build(Request { data, has_labels, degree, count, .. }: Request<'_>) -> Built {
    let labels = has_labels.then_some(data.dimension() - 1);
    let options = MomentOptions::points(count).with_discrete(labels);
    let options = if degree == 0 { options } else { options.with_degree(degree) };
    if count >= data.rows() {
        return Ok(None);
    }
    let rule = MomentRule::new(data, options)?;
    Ok((!rule.is_exact()).then(|| Rule::new(rule.points, rule.weights)))
}

/// What [`MomentRule`] to build.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct MomentOptions {
    points: usize,
    degree: Option<usize>,
    discrete: Vec<usize>,
}

impl MomentOptions {
    /// At most this many points, at a degree picked to suit them.
    pub fn points(most: usize) -> Self {
        Self { points: most, degree: None, discrete: Vec::new() }
    }

    /// Keeps the moments up to this total degree, from 1 to 16.
    pub fn with_degree(self, degree: usize) -> Self {
        Self { degree: Some(degree), ..self }
    }

    /// Keeps the moments for each combination of these columns' values. Columns count from 0.
    ///
    /// Columns of two values are kept apart without being named, as far as the points allow.
    pub fn with_discrete(self, columns: impl IntoIterator<Item = usize>) -> Self {
        let mut discrete: Vec<usize> = columns.into_iter().collect();
        discrete.sort_unstable();
        discrete.dedup();
        Self { discrete, ..self }
    }
}

/// One patch of a [`MomentRule`].
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct MomentPatch {
    /// The data's rows in it, and their box.
    pub(crate) patch: Patch,
    /// The rule's points in it.
    pub(crate) points: Range<usize>,
    /// For each of `patch.varying()`, a centre in the box and a scale with `|x - centre| scale <= 1` there.
    pub(crate) frame: Vec<(f64, f64)>,
    /// For every monomial in those `(x - centre) scale`, up to the rule's degree, the exact weighted
    /// sums over the points and over the rows differ by at most this. The rows weigh exactly `1 / n`.
    pub(crate) error: f64,
}

impl MomentPatch {
    /// The bound of `error` where each of `spans` is scaled to `[-1, 1]`. Such a coordinate is `a + b u` in
    /// the patch's own `u`, so the sizes of a monomial's coefficients add up to at most `(|a| + |b|)^degree`.
    fn error_within(&self, spans: &[Span], degree: usize) -> f64 {
        let stretch = |(column, &(centre, scale)): (usize, &(f64, f64))| {
            let span = spans[column];
            (2.0 * span.scale(centre) - 1.0).abs() + 2.0 / (scale * span.width())
        };
        let stretch = self.patch.varying().zip(&self.frame).map(stretch).fold(1.0, f64::max);
        (0..degree).fold(self.error, |error, _| error * stretch * (1.0 + gamma(12)))
    }
}

/// A few of the data's own rows, with positive weights, that stand in for them all under every smooth loss.
///
/// The rows are cut into patches, and on each the points have the rows' moments up to a total degree.
/// So a convex objective stays convex, and the oracle is asked only about real rows. The weights sum to 1.
///
/// ```
/// use ppigd::{MomentOptions, MomentRule, Points};
///
/// let x: Vec<f64> = (0..=1000).map(f64::from).collect();
/// let rule = MomentRule::new(&Points::from_columns(vec![x])?, MomentOptions::points(3).with_degree(2))?;
/// let terms = rule.points().column(0).iter().zip(rule.weights());
/// let mean_square: f64 = terms.map(|(x, weight)| weight * x * x).sum();
/// assert!(rule.weights().len() <= 3 && (mean_square - 333_500.0).abs() < 1e-6);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct MomentRule {
    points: Points,
    weights: Vec<f64>,
    row_numbers: Vec<usize>,
    degree: usize,
    rounding_bound: f64,
    apart: Vec<usize>,
    patches: Vec<MomentPatch>,
}

impl MomentRule {
    /// Builds the rule on all threads, from data in any units. With `D` moments a patch, `K` points
    /// and `n` rows, that takes `O(n D + K D^2 log(n / K))` operations, and no copy of the data.
    ///
    /// Data with no more distinct rows than points give just those rows. The result has the same
    /// bits for every thread count and instruction set.
    pub fn new(data: &Points, options: MomentOptions) -> Result<Self, MomentError> {
        Self::of_batch(data.mean(), &options, InstructionSet::selected())
    }

    /// For rows with positive weights. The rule's weights have the same sum, and its bounds grow with that.
    pub(crate) fn of_batch(
        data: Batch<'_>,
        &MomentOptions { points, degree, ref discrete }: &MomentOptions,
        simd: InstructionSet,
    ) -> Result<Self, MomentError> {
        degree.map(check_degree).transpose()?;
        if let Some(&column) = discrete.last().filter(|&&column| column >= data.dimension()) {
            return Err(MomentError::NoSuchColumn(column));
        }
        Row::try_from(data.rows()).map_err(|_| MomentError::TooManyRows(data.rows()))?;
        let partition = Partition::new(data, simd).map_err(MomentError::NotFinite)?;
        let all: Vec<usize> = (0..data.dimension()).collect();
        let (Apart { columns: apart, groups }, degree) = match groups(data, &all, points) {
            Some(groups) => (Apart { columns: all, groups }, degree.unwrap_or(MAX_DEGREE)),
            None => Apart::choose(data, partition.spans(), discrete, (degree, points))?,
        };
        let moments = |columns: usize| monomial_count(columns, degree);
        let patches = partition.refine(partition.patches(groups), degree, points, moments);
        let reduce = |patch: &Patch| recombine(simd, data, patch, degree);
        let is_small = |patch: &Patch| moments(patch.varying().count()) <= MAX_SIDE_BY_SIDE;
        let reduced: Vec<Recombined> = if patches.iter().all(is_small) {
            parallel::map(patches.len(), |place| reduce(&patches[place]))
        } else {
            patches.iter().map(reduce).collect()
        };

        let (mut row_numbers, mut weights) = (Vec::new(), Vec::new());
        let gather = |(patch, reduced): (Patch, Recombined)| {
            let points = weights.len()..weights.len() + reduced.rows.len();
            row_numbers.extend(reduced.rows.iter().map(|&row| row as usize));
            weights.extend(reduced.weights);
            let frame = coordinates(data, &patch).iter().map(|u| (u.centre, u.scale)).collect();
            MomentPatch { patch, points, frame, error: reduced.error }
        };
        let patches: Vec<_> = patches.into_iter().zip(reduced).map(gather).collect();
        let errors = patches.iter().map(|patch| patch.error_within(partition.spans(), degree));
        let rounding_bound = errors.sum::<f64>() * (1.0 + gamma(patches.len() as u64));
        let column = |axis| row_numbers.iter().map(|&row| data.column(axis)[row]).collect();
        let points = Points::of_equal_columns((0..data.dimension()).map(column).collect());
        Ok(Self { points, weights, row_numbers, degree, rounding_bound, apart, patches })
    }

    /// The rows that were chosen, patch by patch.
    pub fn points(&self) -> &Points {
        &self.points
    }

    /// One positive weight a point.
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    /// The points with their weights, for an oracle.
    pub fn batch(&self) -> Batch<'_> {
        self.points.weighted(&self.weights)
    }

    /// Each point's row in the data, from 0.
    pub fn row_numbers(&self) -> &[usize] {
        &self.row_numbers
    }

    /// The total degree up to which the moments are kept.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// With each column scaled to `[-1, 1]`, no moment up to the degree differs from the data's by more than this.
    pub fn rounding_bound(&self) -> f64 {
        self.rounding_bound
    }

    /// The columns that were kept apart, ascending. The moments hold for each combination of their values.
    pub fn apart(&self) -> &[usize] {
        &self.apart
    }

    /// Every row and every point is in exactly one patch.
    pub(crate) fn patches(&self) -> &[MomentPatch] {
        &self.patches
    }

    /// Whether the points are the data's distinct rows.
    pub(crate) fn is_exact(&self) -> bool {
        self.patches.iter().all(|patch| patch.frame.is_empty())
    }
}
