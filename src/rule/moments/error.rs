//! Why there is no moment rule.

use thiserror::Error;

/// The highest total degree.
pub(super) const MAX_DEGREE: usize = 16;

/// The most moments on a patch. Eliminating among them takes 40 bytes times their square: 130 MB.
pub(super) const MAX_MOMENTS: usize = 1800;

/// The most of points times moments squared. A round of eliminations takes about twice that many operations.
pub(super) const MAX_WORK: f64 = 2e10;

/// Why there is no moment rule. Columns count from 0.
#[derive(Debug, Clone, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum MomentError {
    /// The degree is not from 1 to 16.
    #[error("the degree of the moments is {0}, outside the limits of 1 to {MAX_DEGREE}")]
    Degree(usize),
    /// The points cannot hold one patch for each combination of discrete values.
    #[error(
        "{points} points are too few for degree {degree}, which needs at least {needed} ({moments} for each combination of discrete values)"
    )]
    TooFewPoints {
        /// The most points, as asked for.
        points: usize,
        /// The degree asked for, or else 1.
        degree: usize,
        /// The moments of one patch.
        moments: usize,
        /// The fewest points that would do.
        needed: usize,
    },
    /// There are more combinations of discrete values than this, which is the most points.
    #[error(
        "{0} points are too few: the discrete columns have more combinations of values than that"
    )]
    TooManyGroups(usize),
    /// One patch has too many moments to compute with.
    #[error(
        "degree {degree} in {columns} columns has {}{moments} moments, above the limit of {MAX_MOMENTS}: use a lower degree or fewer columns",
        if *moments == usize::MAX { "more than " } else { "" }
    )]
    TooManyMoments {
        /// The total degree.
        degree: usize,
        /// The columns that are neither discrete nor constant.
        columns: usize,
        /// The moments of one patch.
        moments: usize,
    },
    /// So many patches with so many moments would take too long.
    #[error(
        "{points} points are too many to compute with {moments} moments a patch, where the limit is {most}: use fewer points or a lower degree"
    )]
    TooManyPoints {
        /// The most points, as asked for.
        points: usize,
        /// The moments of one patch.
        moments: usize,
        /// The most points with these moments.
        most: usize,
    },
    /// There are more than 2^32 - 1 rows.
    #[error("{0} rows are above the limit of {most}", most = u32::MAX)]
    TooManyRows(usize),
    /// A column holds an infinity or a NaN, or its range overflows.
    #[error("column {} is not finite", .0 + 1)]
    NotFinite(usize),
    /// A discrete column is not among the data's.
    #[error("there is no column {} to keep apart", .0.saturating_add(1))]
    NoSuchColumn(usize),
}
