//! Nodes, degrees and discrete axes: plain values that the exact and the fast path both take.
//!
//! Nothing here locates a point or evaluates a basis. Each path derives that for itself.

use thiserror::Error;

/// Why a grid cannot be built.
#[derive(Debug, Clone, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum GridError {
    /// The degree is 0 or above [`Lattice::MAX_DEGREE`].
    #[error("degree {0} is outside 1 to {max}", max = Lattice::MAX_DEGREE)]
    Degree(usize),
    /// One patch needs more nodes than the axis has.
    #[error("degree {degree} needs at least {} nodes an axis, not {nodes}", degree + 1)]
    TooFewNodes {
        /// The degree asked for.
        degree: usize,
        /// The nodes asked for.
        nodes: usize,
    },
    /// The axis has more than [`Lattice::MAX_NODES`] nodes.
    #[error("{0} nodes an axis is above the limit of {max}", max = Lattice::MAX_NODES)]
    TooManyNodes(usize),
    /// A discrete axis has no levels, too many, or one that is not finite.
    #[error("a discrete axis needs 1 to {max} finite levels", max = Axis::MAX_LEVELS)]
    Levels,
    /// The dimension is 0 or above [`Grid::MAX_DIMENSION`].
    #[error("dimension {0} is outside 1 to {max}", max = Grid::MAX_DIMENSION)]
    Dimension(usize),
    /// The grid has more than [`Grid::MAX_NODES`] nodes in all.
    #[error("the grid has more than 2^52 nodes")]
    TooLarge,
}

/// The nodes `0, 1/cells, ..., 1` of one continuous axis, and the degree of its patches.
///
/// Patch `k` starts at node `k * degree`. Where the degree does not divide the
/// cell count, the last patch starts at node `cells - degree` and overlaps the
/// one before. A point belongs to the first patch whose half-open interval
/// holds it, and 1 belongs to the last.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Lattice {
    degree: usize,
    cells: usize,
}

impl Lattice {
    /// The highest degree.
    pub const MAX_DEGREE: usize = 16;
    /// The most nodes on one axis.
    pub const MAX_NODES: usize = (1 << 24) + 1;

    /// A lattice of `nodes` nodes, both ends included.
    pub fn with_nodes(degree: usize, nodes: usize) -> Result<Self, GridError> {
        if !(1..=Self::MAX_DEGREE).contains(&degree) {
            Err(GridError::Degree(degree))
        } else if nodes <= degree {
            Err(GridError::TooFewNodes { degree, nodes })
        } else if nodes > Self::MAX_NODES {
            Err(GridError::TooManyNodes(nodes))
        } else {
            Ok(Self { degree, cells: nodes - 1 })
        }
    }

    /// A lattice of `cells` steps: the `m` of the paper's theory.
    pub fn with_cells(degree: usize, cells: usize) -> Result<Self, GridError> {
        Self::with_nodes(degree, cells.saturating_add(1))
    }

    /// The degree of the interpolant on each patch.
    pub fn degree(self) -> usize {
        self.degree
    }

    /// The number of steps between 0 and 1.
    pub fn cells(self) -> usize {
        self.cells
    }

    /// The number of nodes, one more than the cells.
    pub fn nodes(self) -> usize {
        self.cells + 1
    }
}

/// One axis of a [`Grid`]: interpolated over `[0, 1]`, or a set of labels.
#[derive(Debug, Clone, PartialEq)]
pub struct Axis(AxisKind);

/// What an [`Axis`] holds. Levels are finite, distinct and ascending.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum AxisKind {
    Continuous(Lattice),
    Discrete(Vec<f64>),
}

impl Axis {
    /// The most levels on a discrete axis.
    pub const MAX_LEVELS: usize = 1024;

    /// An axis interpolated over `[0, 1]`.
    pub fn continuous(lattice: Lattice) -> Self {
        Self(AxisKind::Continuous(lattice))
    }

    /// An axis with a node at each of `levels`, and no interpolation between them.
    pub fn discrete(levels: &[f64]) -> Result<Self, GridError> {
        let mut levels = levels.to_vec();
        levels.sort_by(f64::total_cmp);
        levels.dedup();
        let countable = (1..=Self::MAX_LEVELS).contains(&levels.len());
        if countable && levels.iter().all(|level| level.is_finite()) {
            Ok(Self(AxisKind::Discrete(levels)))
        } else {
            Err(GridError::Levels)
        }
    }

    /// The discrete axis of a label that is 0 or 1.
    pub fn binary() -> Self {
        Self(AxisKind::Discrete(vec![0.0, 1.0]))
    }

    /// The number of nodes on this axis.
    pub fn nodes(&self) -> usize {
        match &self.0 {
            AxisKind::Continuous(lattice) => lattice.nodes(),
            AxisKind::Discrete(levels) => levels.len(),
        }
    }

    pub(crate) fn kind(&self) -> &AxisKind {
        &self.0
    }
}

/// A tensor product of axes. Nodes are numbered with the last axis running fastest.
#[derive(Debug, Clone, PartialEq)]
pub struct Grid {
    axes: Vec<Axis>,
    nodes: u64,
}

impl Grid {
    /// The most axes.
    pub const MAX_DIMENSION: usize = 32;
    /// The most nodes in all. Below it, every node's number is exact in an `f64`.
    pub const MAX_NODES: u64 = 1 << 52;

    /// The grid with these axes, in the order of the data's columns.
    pub fn new(axes: Vec<Axis>) -> Result<Self, GridError> {
        Self::check_dimension(axes.len())?;
        let nodes = axes
            .iter()
            .try_fold(1_u64, |nodes, axis| nodes.checked_mul(axis.nodes() as u64))
            .filter(|&nodes| nodes <= Self::MAX_NODES)
            .ok_or(GridError::TooLarge)?;
        Ok(Self { axes, nodes })
    }

    /// The grid with the same lattice on each of `dimension` axes.
    pub fn uniform(dimension: usize, lattice: Lattice) -> Result<Self, GridError> {
        Self::check_dimension(dimension)?;
        Self::new(vec![Axis::continuous(lattice); dimension])
    }

    fn check_dimension(dimension: usize) -> Result<(), GridError> {
        if (1..=Self::MAX_DIMENSION).contains(&dimension) {
            Ok(())
        } else {
            Err(GridError::Dimension(dimension))
        }
    }

    /// The axes.
    pub fn axes(&self) -> &[Axis] {
        &self.axes
    }

    /// The number of axes.
    pub fn dimension(&self) -> usize {
        self.axes.len()
    }

    /// The number of nodes in all.
    pub fn nodes(&self) -> u64 {
        self.nodes
    }
}
