//! What follows from the sizes alone: whether a rule is possible, its degree, and its cost.

use super::error::{MAX_DEGREE, MAX_MOMENTS, MAX_WORK, MomentError};
use crate::fast::moments::monomial_count;

/// A degree is picked only if a patch has at most this many moments. With as many points, a higher degree
/// is nearly always more accurate, but it gains less and less, and building takes the square of the moments.
fn most_picked_moments(degree: usize) -> usize {
    match degree {
        ..=2 => MAX_MOMENTS,
        3 => 400,
        _ => 130,
    }
}

/// A degree is picked only if the points allow this many patches in each group. In few columns a cut
/// gains much, most of all on clustered data, and a high degree on one wide patch does worse.
fn fewest_picked_patches(degree: usize, columns: usize) -> usize {
    match (degree, columns) {
        (..=3, _) | (_, 5..) => 1,
        (4, _) => 2,
        _ => 3,
    }
}

/// The sizes of the data that decide a rule's degree and cost.
#[derive(Debug, Clone)]
pub(crate) struct DataShape {
    /// The columns that are neither kept apart nor constant.
    pub(crate) columns: usize,
    /// The number of rows with each combination of the values that are kept apart.
    pub(crate) groups: Vec<usize>,
}

impl DataShape {
    /// The shape of a sweep's data. The two labels are taken to be equally common.
    pub(crate) fn of(rows: usize, dimension: usize, has_labels: bool) -> Self {
        let groups = if has_labels { vec![rows / 2, rows - rows / 2] } else { vec![rows] };
        Self { columns: dimension - usize::from(has_labels), groups }
    }

    fn rows(&self) -> usize {
        self.groups.iter().fold(0, |sum, &rows| sum.saturating_add(rows))
    }

    /// The fewest points at this degree: those of one patch in each group.
    fn needed(&self, degree: usize) -> usize {
        let moments = monomial_count(self.columns, degree);
        self.groups.iter().fold(0, |sum, &rows| sum.saturating_add(rows.min(moments)))
    }

    fn check(&self, degree: usize, points: usize) -> Result<(), MomentError> {
        check_degree(degree)?;
        let (columns, moments) = (self.columns, monomial_count(self.columns, degree));
        let (needed, most) =
            (self.needed(degree), (MAX_WORK / moments as f64 / moments as f64) as usize);
        if moments > MAX_MOMENTS {
            Err(MomentError::TooManyMoments { degree, columns, moments })
        } else if needed > points {
            Err(MomentError::TooFewPoints { points, degree, moments, needed })
        } else if points.min(self.rows()) > most {
            Err(MomentError::TooManyPoints { points, moments, most })
        } else {
            Ok(())
        }
    }

    /// The stated degree or else the best one, if a rule of at most `points` can have it.
    pub(crate) fn degree(
        &self,
        stated: Option<usize>,
        points: usize,
    ) -> Result<usize, MomentError> {
        let is_worthwhile = |&degree: &usize| {
            self.check(degree, points).is_ok()
                && monomial_count(self.columns, degree) <= most_picked_moments(degree)
                && self.needed(degree) * fewest_picked_patches(degree, self.columns) <= points
        };
        let picked = || (2..=MAX_DEGREE).take_while(is_worthwhile).last().unwrap_or(1);
        let degree = stated.unwrap_or_else(picked);
        self.check(degree, points).map(|()| degree)
    }

    /// The highest degree that is not too large to compute, if that is above 1.
    pub(crate) fn highest_degree(&self) -> usize {
        let is_possible = |&degree: &usize| monomial_count(self.columns, degree) <= MAX_MOMENTS;
        (2..=MAX_DEGREE).rfind(is_possible).unwrap_or(1)
    }

    /// About the multiply-adds of building a rule. Reading a value for the patches counts as eight.
    pub(crate) fn operations(&self, degree: usize, points: usize) -> f64 {
        let moments = monomial_count(self.columns, degree);
        let (rows, points) = (self.rows(), points.clamp(1, self.rows().max(1)));
        let halvings = |ratio: usize| f64::from(ratio.max(1).ilog2() + 1);
        let patches = 8 * self.columns * rows;
        let (sums, eliminations) = (2 * moments * rows, 2 * points * moments * moments);
        patches as f64 * halvings(points / moments)
            + sums as f64
            + eliminations as f64 * halvings(rows / points)
    }
}

pub(super) fn check_degree(degree: usize) -> Result<(), MomentError> {
    if (1..=MAX_DEGREE).contains(&degree) { Ok(()) } else { Err(MomentError::Degree(degree)) }
}
