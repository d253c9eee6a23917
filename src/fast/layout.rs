//! How a grid's patches and nodes are numbered and stored.
//!
//! A patch's basis functions are the products of an *outer* factor, over the
//! leading continuous axes, and an *inner* one, over the last axis (the last two
//! at degree 1). The inner factor is padded to whole vectors, so that a row
//! reads or updates its patch with full-width operations.

use super::simd::LANES;
use crate::grid::{AxisKind, Grid};

/// The most numbers in a dense table: 1 GiB.
pub(crate) const MAX_TABLE: u64 = 1 << 27;

/// One continuous axis.
#[derive(Debug, Clone, Copy)]
pub(super) struct Ruler {
    pub(super) column: usize,
    pub(super) degree: usize,
    pub(super) cells: usize,
    pub(super) patches: usize,
    pub(super) strides: Strides,
}

/// One discrete axis, on which each level is a patch of one node.
#[derive(Debug, Clone)]
pub(super) struct Levels {
    pub(super) column: usize,
    pub(super) values: Vec<f64>,
    pub(super) strides: Strides,
}

/// What one step along an axis adds to a patch's number and to a node's.
#[derive(Debug, Clone, Copy)]
pub(super) struct Strides {
    pub(super) patch: u64,
    pub(super) node: u64,
}

/// How the patches divide the continuous axes.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Tiling {
    /// Each axis has a power of two of whole patches. Multiplying by that does not round.
    PowersOfTwo,
    Whole,
    /// On some axis the last patch overlaps its neighbour.
    Overlapping,
}

#[derive(Debug, Clone)]
pub(super) struct Layout {
    pub(super) grid: Grid,
    pub(super) rulers: Vec<Ruler>,
    pub(super) levels: Vec<Levels>,
    pub(super) patches: u64,
    pub(super) tiling: Tiling,
    /// How many of the rulers are outer ones.
    pub(super) outer_axes: usize,
}

fn nodes_across(rulers: &[Ruler]) -> u64 {
    rulers.iter().map(|ruler| ruler.degree as u64 + 1).product()
}

/// The node numbers of a patch over `rulers`, relative to its first node.
fn offsets(rulers: &[Ruler]) -> Vec<u64> {
    rulers.iter().fold(vec![0], |offsets, ruler| {
        let steps =
            |offset| (0..=ruler.degree as u64).map(move |step| offset + step * ruler.strides.node);
        offsets.into_iter().flat_map(steps).collect()
    })
}

impl Strides {
    #[inline(always)]
    pub(super) fn of(self, by_node: bool) -> f64 {
        (if by_node { self.node } else { self.patch }) as f64
    }

    /// Which of this axis's `count` patches a patch of the grid lies over.
    fn position(self, patch: u64, count: usize) -> usize {
        (patch / self.patch % count as u64) as usize
    }
}

impl Ruler {
    /// The first node on this axis of a patch of the grid.
    pub(super) fn start(&self, patch: u64) -> usize {
        (self.strides.position(patch, self.patches) * self.degree).min(self.cells - self.degree)
    }
}

impl Layout {
    pub(super) fn new(grid: &Grid) -> Self {
        let (mut rulers, mut levels) = (Vec::new(), Vec::new());
        let mut strides = Strides { patch: 1, node: 1 };
        for (column, axis) in grid.axes().iter().enumerate().rev() {
            let patches = match axis.kind() {
                AxisKind::Continuous(lattice) => {
                    let (degree, cells) = (lattice.degree(), lattice.cells());
                    let patches = cells.div_ceil(degree);
                    rulers.insert(0, Ruler { column, degree, cells, patches, strides });
                    patches
                }
                AxisKind::Discrete(values) => {
                    levels.push(Levels { column, values: values.clone(), strides });
                    values.len()
                }
            };
            strides.patch *= patches as u64;
            strides.node *= axis.nodes() as u64;
        }
        let inner_axes = match rulers[..] {
            [] => 0,
            [.., Ruler { degree: 1, .. }, Ruler { degree: 1, .. }] => 2,
            _ => 1,
        };
        let outer_axes = rulers.len() - inner_axes;
        let tiling = if rulers.iter().any(|ruler| ruler.patches * ruler.degree != ruler.cells) {
            Tiling::Overlapping
        } else if rulers.iter().all(|ruler| ruler.patches.is_power_of_two()) {
            Tiling::PowersOfTwo
        } else {
            Tiling::Whole
        };
        Self { grid: grid.clone(), rulers, levels, patches: strides.patch, tiling, outer_axes }
    }

    /// The number of continuous axes and their degree, where they all have the same.
    pub(super) fn uniform(&self) -> Option<(usize, usize)> {
        let degree = self.rulers.first()?.degree;
        self.rulers
            .iter()
            .all(|ruler| ruler.degree == degree)
            .then_some((self.rulers.len(), degree))
    }

    pub(super) fn nodes_per_patch(&self) -> u64 {
        nodes_across(&self.rulers)
    }

    pub(super) fn outer_len(&self) -> u64 {
        nodes_across(&self.rulers[..self.outer_axes])
    }

    pub(super) fn inner_vectors(&self) -> usize {
        (nodes_across(&self.rulers[self.outer_axes..]) as usize).div_ceil(LANES)
    }

    /// The vectors that hold one number for each node of a patch.
    pub(super) fn slot_vectors(&self) -> u64 {
        self.outer_len() * self.inner_vectors() as u64
    }

    /// The numbers in a table with a slot for every patch.
    pub(super) fn table_len(&self) -> u64 {
        self.patches.saturating_mul(self.slot_vectors() * LANES as u64)
    }

    pub(super) fn outer_offsets(&self) -> Vec<u64> {
        offsets(&self.rulers[..self.outer_axes])
    }

    pub(super) fn inner_offsets(&self) -> Vec<u64> {
        offsets(&self.rulers[self.outer_axes..])
    }

    /// The number of the first node of a patch.
    pub(super) fn first_node(&self, patch: u64) -> u64 {
        let continuous =
            self.rulers.iter().map(|ruler| ruler.start(patch) as u64 * ruler.strides.node);
        let discrete = self.levels.iter().map(|levels| {
            levels.strides.position(patch, levels.values.len()) as u64 * levels.strides.node
        });
        continuous.chain(discrete).sum()
    }
}

/// The coordinates of a node, each the `f64` nearest to its exact value.
pub(crate) fn node_coordinates(grid: &Grid, node: u64) -> impl Iterator<Item = f64> {
    let mut stride = grid.nodes();
    grid.axes().iter().map(move |axis| {
        stride /= axis.nodes() as u64;
        let index = (node / stride % axis.nodes() as u64) as usize;
        match axis.kind() {
            AxisKind::Continuous(lattice) => index as f64 / lattice.cells() as f64,
            AxisKind::Discrete(levels) => levels[index],
        }
    })
}
