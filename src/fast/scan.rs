//! The pass that the weights and the interpolant share: find each row's patch
//! and the values of that patch's basis functions, a row a lane.
//! Patches are found exactly, never by a product that may have been rounded.

use super::basis::basis;
use super::layout::{Layout, Strides};
use super::simd::{InstructionSet, Kernel, LANES, Lanes, ROUNDER, Vector};
use crate::points::{Batch, Points};

/// What a row's address counts.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Address {
    Patch,
    FirstNode,
}

/// Up to four rows and their basis values.
pub(super) struct Group<'a> {
    /// How many lanes hold a row. The others repeat one of those.
    pub(super) rows: usize,
    addresses: &'a Vector,
    /// A row a lane.
    pub(super) outer: &'a [Vector],
    /// Padded with zeros to squares of four entries by four rows. A sink that counts
    /// patches gets a vector a row, ready to add to a slot; any other a row a lane.
    pub(super) inner: &'a [[Vector; LANES]],
}

impl Group<'_> {
    #[inline(always)]
    pub(super) fn address(&self, lane: usize) -> u64 {
        self.addresses[lane].to_bits() - ROUNDER.to_bits()
    }
}

/// Takes the rows in order.
pub(super) trait Sink {
    const ADDRESS: Address;
    /// Whether it reads the basis values.
    const BASIS: bool = true;

    fn take<V: Lanes>(&mut self, zero: V, group: Group<'_>);
}

/// A row lies off the grid. `Points::check_within` says which.
#[derive(Debug)]
pub(super) struct OffGrid;

/// Feeds every row of `batch` to `sink`, at `O(nodes a patch)` operations a row.
pub(super) fn scan<S: Sink>(
    simd: InstructionSet,
    layout: &Layout,
    batch: Batch<'_>,
    sink: S,
) -> Result<(), OffGrid> {
    let degree = layout.rulers.first().map_or(0, |ruler| ruler.degree);
    let unrolled = layout.rulers.iter().all(|ruler| ruler.degree == degree);
    let whole = batch.part(0, batch.rows() - batch.rows() % LANES);
    macro_rules! dispatch {
        ($(($axes:literal, $degree:literal)),*) => {
            match (layout.rulers.len(), degree) {
                $(($axes, $degree) if unrolled => {
                    simd.run(Scan::<S, $axes, $degree> { layout, batch: whole, lanes: LANES, sink })
                })*
                _ => simd.run(Scan::<S, 0, 0> { layout, batch: whole, lanes: LANES, sink }),
            }
        };
    }
    let sink = dispatch!((1, 2), (1, 3), (2, 1), (3, 1), (4, 1), (2, 2), (3, 2), (2, 3), (3, 3))?;
    // The last rows are padded with a copy of one of them, so that the loops above need no test for the end.
    let rest = batch.part(whole.rows(), LANES);
    if rest.rows() > 0 {
        let padded = |axis| rest.column(axis).iter().copied().cycle().take(LANES).collect();
        let padded = Points::of_equal_columns((0..rest.dimension()).map(padded).collect());
        simd.run(Scan::<S, 0, 0> { layout, batch: padded.mean(), lanes: rest.rows(), sink })?;
    }
    Ok(())
}

/// The pass over whole groups, for `AXES` continuous axes of degree `DEGREE`. Zeros mean any shape.
struct Scan<'a, S, const AXES: usize, const DEGREE: usize> {
    layout: &'a Layout,
    batch: Batch<'a>,
    /// The lanes of a group that hold a row of their own.
    lanes: usize,
    sink: S,
}

/// Groups are worked out a block at a time and then handed over, which keeps both
/// loops short enough for the processor to overlap their rounds. A block holds about this many vectors.
const BLOCK_VECTORS: usize = 56;

/// How far ahead of the row in hand its column is fetched into the cache.
const PREFETCH_GROUPS: usize = 24;

/// A continuous axis's column and constants, ready for the lanes.
#[derive(Clone, Copy)]
struct Scale<'a, V> {
    column: &'a [Vector],
    degree: usize,
    cells: V,
    patches_across: V,
    last_patch: V,
    stride: V,
}

/// Each lane's level number times `stride`, and the mask of the lanes that are at a level.
#[inline(always)]
fn locate_level<V: Lanes>(x: V, levels: &[f64], stride: V) -> (V, V) {
    let (mut offset, mut below) = (x.splat(0.0), x.splat(levels[0]));
    for &level in &levels[1..] {
        let reached = x.splat(level).le(x);
        offset = offset + reached.and(stride);
        below = reached.select(x.splat(level), below);
    }
    (offset, x.le(below).and(below.le(x)))
}

#[inline(always)]
fn load_group<S: Sink, V: Lanes>(zero: V, column: &[Vector], group: usize) -> V {
    // A sink that takes the basis never comes back to the rows, so they need not push its table out of the cache.
    zero.prefetch(column.as_ptr().wrapping_add(group + PREFETCH_GROUPS).cast(), S::BASIS);
    zero.load(column[group])
}

impl<S: Sink, const AXES: usize, const DEGREE: usize> Scan<'_, S, AXES, DEGREE> {
    #[inline(always)]
    fn stride(strides: Strides) -> f64 {
        (if S::ADDRESS == Address::Patch { strides.patch } else { strides.node }) as f64
    }

    #[inline(always)]
    fn degree<V>(scale: &Scale<'_, V>) -> usize {
        if AXES == 0 { scale.degree } else { DEGREE }
    }

    /// Writes the tensor product of these axes' bases, and pads it with zeros.
    #[inline(always)]
    fn factor<V: Lanes>(
        zero: V,
        located: &[[V; 2]],
        scales: &[Scale<'_, V>],
        product: &mut [Vector],
    ) {
        product[0] = [1.0; LANES];
        let mut len = 1;
        // Written out, because the compiler will not unroll a loop with so long a body.
        macro_rules! extend {
            ($axis:expr) => {
                if let (Some(&[x, start]), Some(scale)) = (located.get($axis), scales.get($axis)) {
                    let degree = Self::degree(scale);
                    len =
                        multiply(product, len, &basis(x, scale.cells, start, degree)[..degree + 1]);
                }
            };
        }
        const {
            assert!(
                AXES <= if DEGREE == 1 { 4 } else { 3 },
                "an unrolled factor has two axes at most"
            )
        };
        if AXES == 0 {
            for axis in 0..scales.len() {
                extend!(axis);
            }
        } else {
            extend!(0);
            extend!(1);
        }
        product[len..].fill(zero.lanes());
    }

    /// Sets each axis's coordinates and first nodes. Returns the addresses plus
    /// [`ROUNDER`], and the mask of the lanes within `[0, 1]`. Each stage runs over
    /// all axes, so that their chains of dependent operations overlap.
    #[inline(always)]
    fn locate<V: Lanes>(
        zero: V,
        scales: &[Scale<'_, V>],
        exact_products: bool,
        group: usize,
        located: &mut [[V; 2]],
    ) -> (V, V) {
        let rounder = zero.splat(ROUNDER);
        let (mut address, mut valid) = (rounder, zero.le(zero));
        for ([x, _], scale) in located.iter_mut().zip(scales) {
            *x = load_group::<S, V>(zero, scale.column, group);
            valid = valid.and(x.mul_sub(*x, *x).le(zero));
        }
        if exact_products {
            for ([x, patch], scale) in located.iter_mut().zip(scales) {
                *patch = (*x * scale.patches_across).floor().min(scale.last_patch);
            }
        } else {
            for ([x, edge], scale) in located.iter_mut().zip(scales) {
                *edge = x.mul_add(scale.patches_across, rounder) - rounder;
            }
            // From the nearest patch edge to the exact side of it that x is on.
            for ([x, edge], scale) in located.iter_mut().zip(scales) {
                let width = zero.splat(Self::degree(scale) as f64);
                let before = x.mul_sub(scale.cells, *edge * width).lt(zero);
                *edge = (*edge - before.and(zero.splat(1.0))).min(scale.last_patch);
            }
        }
        for ([_, patch], scale) in located.iter_mut().zip(scales) {
            let width = zero.splat(Self::degree(scale) as f64);
            let start =
                if DEGREE == 1 { *patch } else { (*patch * width).min(scale.cells - width) };
            let position = if S::ADDRESS == Address::Patch { *patch } else { start };
            (address, *patch) = (position.mul_add(scale.stride, address), start);
        }
        (address, valid)
    }

    /// The continuous axes, the outer ones among them, and the vectors of the outer and the inner factor.
    #[inline(always)]
    fn shape(layout: &Layout) -> (usize, usize, usize, usize) {
        let outer_axes = AXES.saturating_sub(if DEGREE == 1 { 2 } else { 1 });
        match AXES {
            _ if !S::BASIS => (if AXES == 0 { layout.rulers.len() } else { AXES }, 0, 0, 0),
            0 => (
                layout.rulers.len(),
                layout.outer_axes,
                layout.outer_len() as usize,
                layout.inner_vectors() * LANES,
            ),
            _ => (AXES, outer_axes, (DEGREE + 1).pow(outer_axes as u32), LANES),
        }
    }
}

impl<S: Sink, const AXES: usize, const DEGREE: usize> Kernel for Scan<'_, S, AXES, DEGREE> {
    type Output = Result<S, OffGrid>;

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) -> Self::Output {
        let Self { layout, batch, lanes, mut sink } = self;
        let (axes, outer_axes, outer_len, inner_len) = Self::shape(layout);
        let mut scales = Vec::with_capacity(axes);
        for ruler in &layout.rulers {
            scales.push(Scale {
                column: batch.column(ruler.column).as_chunks().0,
                degree: ruler.degree,
                cells: zero.splat(ruler.cells as f64),
                patches_across: zero.splat(ruler.cells as f64 / ruler.degree as f64),
                last_patch: zero.splat((ruler.patches - 1) as f64),
                stride: zero.splat(Self::stride(ruler.strides)),
            });
        }
        let scales = &scales[..axes];
        // Multiplying by a power of two does not round.
        let exact_products = layout.rulers.iter().all(|ruler| {
            ruler.patches.is_power_of_two() && ruler.patches * ruler.degree == ruler.cells
        });
        // A group's record is its addresses plus `ROUNDER`, its inner factor, and its outer factor.
        let record_len = 1 + inner_len + outer_len;
        let groups = (BLOCK_VECTORS / record_len).max(1);
        let mut records = vec![[0.0; LANES]; groups * record_len];

        let mut many = vec![[zero; 2]; axes];
        for first in (0..batch.rows() / LANES).step_by(groups) {
            let records = &mut records[..record_len * groups.min(batch.rows() / LANES - first)];
            let (mut valid, mut group) = (zero.le(zero), first);
            for record in records.chunks_exact_mut(record_len) {
                let (inner, outer) = record[1..].split_at_mut(inner_len);
                let mut few = [[zero; 2]; AXES];
                let located = if AXES == 0 { &mut many[..] } else { &mut few[..] };
                let (mut address, within) =
                    Self::locate(zero, scales, exact_products, group, located);
                valid = valid.and(within);
                if S::BASIS {
                    Self::factor(zero, &located[..outer_axes], &scales[..outer_axes], outer);
                    Self::factor(zero, &located[outer_axes..], &scales[outer_axes..], inner);
                }
                if S::ADDRESS == Address::Patch {
                    transpose_squares(zero, inner);
                }
                for levels in &layout.levels {
                    let x =
                        load_group::<S, V>(zero, batch.column(levels.column).as_chunks().0, group);
                    let (offset, at_level) =
                        locate_level(x, &levels.values, zero.splat(Self::stride(levels.strides)));
                    (address, valid) = (address + offset, valid.and(at_level));
                }
                record[0] = address.lanes();
                group += 1;
            }
            if !valid.all() {
                return Err(OffGrid);
            }
            for record in records.chunks_exact(record_len) {
                let (inner, outer) = record[1..].split_at(inner_len);
                let rows = if AXES == 0 { lanes } else { LANES };
                sink.take(
                    zero,
                    Group { rows, addresses: &record[0], outer, inner: inner.as_chunks().0 },
                );
            }
        }
        Ok(sink)
    }
}

#[inline(always)]
fn transpose_squares<V: Lanes>(zero: V, vectors: &mut [Vector]) {
    for [a, b, c, d] in vectors.as_chunks_mut::<LANES>().0 {
        let rows = V::transpose([zero.load(*a), zero.load(*b), zero.load(*c), zero.load(*d)]);
        (*a, *b, *c, *d) = (rows[0].lanes(), rows[1].lanes(), rows[2].lanes(), rows[3].lanes());
    }
}

/// Replaces the first `len` entries by their tensor product with `basis`, and returns its length.
#[inline(always)]
fn multiply<V: Lanes>(product: &mut [Vector], len: usize, basis: &[V]) -> usize {
    for entry in (0..len).rev() {
        let factor = basis[0].load(product[entry]);
        for (i, &value) in basis.iter().enumerate() {
            product[entry * basis.len() + i] = (factor * value).lanes();
        }
    }
    len * basis.len()
}
