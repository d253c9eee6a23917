//! Where the patches of an axis lie.

use std::ops::Range;

use crate::formula::Enclosure;

/// `cells` steps on the unit interval, in patches of `degree` cells. The last patch ends at 1, and
/// serves only the cells that the others leave.
#[derive(Debug, Clone, Copy)]
pub(super) struct Mesh {
    pub(super) degree: usize,
    pub(super) cells: usize,
}

impl Mesh {
    pub(super) fn patches(self) -> usize {
        self.cells.div_ceil(self.degree)
    }

    /// The patch that serves a point.
    pub(super) fn patch_at(self, x: f64) -> usize {
        ((x * self.cells as f64) as usize / self.degree).min(self.patches() - 1)
    }

    /// A patch's first node.
    pub(super) fn start(self, patch: usize) -> usize {
        (patch * self.degree).min(self.cells - self.degree)
    }

    /// The cells that a patch serves, counted from its first node.
    pub(super) fn served(self, patch: usize) -> Range<usize> {
        patch * self.degree - self.start(patch)..self.degree
    }

    pub(super) fn step(self) -> Enclosure {
        Enclosure::ONE / Enclosure::count(self.cells)
    }

    /// The points that lie `offset` cells beyond a patch's first node.
    pub(super) fn position(self, patch: usize, offset: Enclosure) -> Enclosure {
        (Enclosure::count(self.start(patch)) + offset) / Enclosure::count(self.cells)
    }

    /// All that some patches reach, the nodes of the last one included.
    pub(super) fn span(self, patches: &Range<usize>) -> Enclosure {
        let end = self.position(patches.end - 1, Enclosure::count(self.degree));
        self.position(patches.start, Enclosure::ZERO).hull(end)
    }
}
