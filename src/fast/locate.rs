//! Which patch a coordinate lies in. Patches are found exactly, never by a product that may have been rounded.

use super::layout::{Layout, Ruler, Tiling};
use super::simd::{Lanes, Line, ROUNDER, Register};
use crate::points::Batch;

/// A row lies off the grid. `Points::check_within` says which.
#[derive(Debug)]
pub(super) struct OffGrid;

/// Prefetches the memory `distance` lines after `line`. `once` says that it will be read only once.
#[inline(always)]
pub(super) fn fetch_ahead<V: Lanes>(zero: V, line: &Line, distance: usize, once: bool) {
    zero.prefetch(std::ptr::from_ref(line).wrapping_add(distance).cast(), once);
}

/// A column's whole lines.
#[inline(always)]
pub(super) fn lines(column: &[f64]) -> &[Line] {
    column.as_chunks().0.as_chunks().0
}

/// A continuous axis's constants, ready for the lanes.
#[derive(Clone, Copy)]
pub(super) struct Scale<R> {
    pub(super) cells: R,
    patches_across: R,
    last_patch: R,
}

impl<R: Register> Scale<R> {
    #[inline(always)]
    pub(super) fn new(zero: R, ruler: &Ruler) -> Self {
        Self {
            cells: zero.splat(ruler.cells as f64),
            patches_across: zero.splat(ruler.cells as f64 / ruler.degree as f64),
            last_patch: zero.splat((ruler.patches - 1) as f64),
        }
    }

    /// The patch of each lane within `[0, 1]`, and its first node. The ruler's degree is an
    /// argument so that a caller can make it a constant.
    #[inline(always)]
    pub(super) fn locate(self, x: R, degree: usize, tiling: Tiling) -> (R, R) {
        let width = x.splat(degree as f64);
        let is_whole = degree == 1 || tiling == Tiling::Whole;
        let patch = if (R::FLOORS_EXACTLY && is_whole) || tiling == Tiling::PowersOfTwo {
            x.mul_floor(if degree == 1 { self.cells } else { self.patches_across })
        } else {
            // Round to the nearest patch edge, and step back if x lies below it. The fused product's sign is exact.
            let edge = x.mul_add(self.patches_across, x.splat(ROUNDER)) - x.splat(ROUNDER);
            edge - x.mul_sub(self.cells, edge * width).lt(x.splat(0.0)).and(x.splat(1.0))
        };
        let patch = patch.min(self.last_patch);
        (patch, if degree == 1 { patch } else { (patch * width).min(self.cells - width) })
    }
}

/// Rows on a layout of `AXES` continuous axes of one `DEGREE`, to be located on all of them at once.
pub(super) struct Uniform<'a, R, const AXES: usize, const DEGREE: usize> {
    pub(super) columns: [&'a [Line]; AXES],
    pub(super) scales: [Scale<R>; AXES],
    strides: [R; AXES],
    by_node: bool,
    tiling: Tiling,
    /// The mask of the lanes in which every row so far lay within `[0, 1]`.
    pub(super) valid: R,
}

impl<'a, R: Register, const AXES: usize, const DEGREE: usize> Uniform<'a, R, AXES, DEGREE> {
    /// An address is the number of the patch or, if `by_node`, that of its first node.
    #[inline(always)]
    pub(super) fn new(zero: R, layout: &Layout, batch: Batch<'a>, by_node: bool) -> Self {
        let rulers = &layout.rulers[..AXES];
        let (mut columns, mut strides) = ([&[][..]; AXES], [zero; AXES]);
        let mut scales = [Scale::new(zero, &rulers[0]); AXES];
        for (axis, ruler) in rulers.iter().enumerate() {
            columns[axis] = lines(batch.column(ruler.column));
            scales[axis] = Scale::new(zero, ruler);
            strides[axis] = zero.splat(ruler.strides.of(by_node));
        }
        Self { columns, scales, strides, by_node, tiling: layout.tiling, valid: zero.le(zero) }
    }

    /// Multiplies the addresses by `width`, for a table with that many numbers in each entry.
    #[inline(always)]
    pub(super) fn spaced(mut self, width: usize) -> Self {
        for stride in &mut self.strides {
            *stride = *stride * stride.splat(width as f64);
        }
        self
    }

    /// For a line of rows from vector `part` on: their addresses plus [`ROUNDER`], and each
    /// axis's coordinates, cells and first nodes.
    #[inline(always)]
    pub(super) fn locate(&mut self, line: usize, part: usize) -> (R, [[R; 3]; AXES]) {
        let mut address = self.valid.splat(ROUNDER);
        let mut located = [[address; 3]; AXES];
        for (axis, located) in located.iter_mut().enumerate() {
            let (x, scale) = (address.fill(&self.columns[axis][line][part..]), self.scales[axis]);
            self.valid = self.valid.and(in_unit_interval(x));
            let (patch, start) = scale.locate(x, DEGREE, self.tiling);
            address = if self.by_node { start } else { patch }.mul_add(self.strides[axis], address);
            *located = [x, scale.cells, start];
        }
        (address, located)
    }
}

/// The mask of the lanes within `[0, 1]`.
#[inline(always)]
pub(super) fn in_unit_interval<R: Register>(x: R) -> R {
    x.mul_sub(x, x).le(x.splat(0.0))
}

/// Each lane's level number times `stride`, and the mask of the lanes that are at a level.
#[inline(always)]
pub(super) fn locate_level<R: Register>(x: R, levels: &[f64], stride: R) -> (R, R) {
    let (mut offset, mut below) = (x.splat(0.0), x.splat(levels[0]));
    for &level in &levels[1..] {
        let reached = x.splat(level).le(x);
        offset = offset + reached.and(stride);
        below = reached.select(x.splat(level), below);
    }
    (offset, x.le(below).and(below.le(x)))
}
