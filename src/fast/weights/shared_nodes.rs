//! Which sparse patches to interpolate all the same, because neighbours share their nodes.
//!
//! The interpolated patches cost the nodes of their union, and the others cost their rows. A local search
//! starts once with no sparse patch interpolated and once with all, so its result costs no more than either.

use std::collections::BTreeSet;

use crate::fast::layout::Layout;

/// The search keeps a count for each node. It is left out on a grid with more than this many
/// nodes a row and [`ALWAYS_SEARCHED`] in all, where the rows are already far fewer than the nodes.
const MAX_NODES_PER_ROW: u64 = 16;
const ALWAYS_SEARCHED: u64 = 1 << 20;

/// A patch that holds rows.
#[derive(Debug, Clone, Copy)]
pub(super) struct Occupied {
    pub(super) number: u64,
    pub(super) rows: u64,
}

/// A choice of patches to interpolate.
struct Choice<'a> {
    layout: &'a Layout,
    offsets: &'a [usize],
    /// For each node of the grid, how many of the chosen patches have it.
    users: Vec<u32>,
    chosen: BTreeSet<u64>,
    points: u64,
}

impl Choice<'_> {
    /// Interpolates a patch, or stops doing so.
    fn toggle(&mut self, patch: Occupied) {
        let users = &mut self.users[self.layout.first_node(patch.number) as usize..];
        if self.chosen.insert(patch.number) {
            self.points -= patch.rows;
            for &offset in self.offsets {
                self.points += u64::from(users[offset] == 0);
                users[offset] += 1;
            }
        } else {
            self.chosen.remove(&patch.number);
            self.points += patch.rows;
            for &offset in self.offsets {
                users[offset] -= 1;
                self.points -= u64::from(users[offset] == 0);
            }
        }
    }

    /// Whether to toggle the patch. Keeping its rows is cheaper exactly when they are fewer than
    /// those of its nodes that no other chosen patch has.
    fn is_misplaced(&self, patch: Occupied) -> bool {
        let users = &self.users[self.layout.first_node(patch.number) as usize..];
        let chosen = self.chosen.contains(&patch.number);
        let mut own = self.offsets.iter().filter(|&&offset| users[offset] == u32::from(chosen));
        own.nth(patch.rows as usize).is_some() == chosen
    }

    /// Toggles patches until none is misplaced. This ends, since each move either lowers the number
    /// of points, or keeps it and interpolates one more patch.
    fn settle(&mut self, patches: &[Occupied]) {
        let mut moved = true;
        while std::mem::take(&mut moved) {
            for &patch in patches {
                if self.is_misplaced(patch) {
                    self.toggle(patch);
                    moved = true;
                }
            }
        }
    }
}

/// The patches to interpolate, besides any that hold as many rows as nodes.
pub(super) fn worth_interpolating(layout: &Layout, patches: &[Occupied]) -> BTreeSet<u64> {
    let (rows, size) = (patches.iter().map(|patch| patch.rows).sum(), layout.nodes_per_patch());
    let (dense, sparse): (Vec<_>, Vec<_>) = patches.iter().partition(|patch| patch.rows >= size);
    let nodes = layout.grid.nodes();
    if sparse.is_empty() || size > rows || nodes > ALWAYS_SEARCHED.max(MAX_NODES_PER_ROW * rows) {
        return BTreeSet::new();
    }
    let inner = layout.inner_offsets();
    let line = |outer: u64| inner.iter().map(move |inner| (outer + inner) as usize);
    let offsets: Vec<usize> = layout.outer_offsets().into_iter().flat_map(line).collect();
    let from = |start: &[Occupied]| {
        let (users, chosen) = (vec![0; nodes as usize], BTreeSet::new());
        let mut choice = Choice { layout, offsets: &offsets, users, chosen, points: rows };
        start.iter().for_each(|&patch| choice.toggle(patch));
        choice.settle(&sparse);
        (choice.points, choice.chosen)
    };
    let (few, all) = (from(&dense), from(patches));
    if all.0 < few.0 { all.1 } else { few.1 }
}
