//! The pass that the weights and the interpolant share: find each row's patch
//! and the values of that patch's basis functions, a row a lane.
//!
//! Patches are found exactly, and every factor `x * cells - node` comes from one
//! fused operation. So each basis value has a small *relative* error at any
//! degree, and is zero exactly where the true one is.

use super::layout::{Layout, Ruler, Strides};
use super::simd::{InstructionSet, Kernel, LANES, Lanes, ROUNDER};
use crate::grid::{Grid, Lattice};
use crate::points::Batch;

const MAX_WIDTH: usize = Lattice::MAX_DEGREE + 1;

/// `SCALES[degree][i]` is `1 / product of (i - j)` over the other nodes `j`.
const SCALES: [[f64; MAX_WIDTH]; MAX_WIDTH] = {
    let mut scales = [[0.0; MAX_WIDTH]; MAX_WIDTH];
    let mut entry = 0;
    while entry < MAX_WIDTH * MAX_WIDTH {
        let (degree, i) = (entry / MAX_WIDTH, entry % MAX_WIDTH);
        let (mut product, mut j) = (1.0, 0);
        while j <= degree {
            if j != i {
                product *= i as f64 - j as f64;
            }
            j += 1;
        }
        scales[degree][i] = 1.0 / product;
        entry += 1;
    }
    scales
};

/// What a row's address counts.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Address {
    Patch,
    FirstNode,
}

/// Up to four rows and their basis values.
pub(super) struct Group<'a> {
    /// How many lanes hold a row. The others repeat a valid one.
    pub(super) rows: usize,
    pub(super) addresses: [u64; LANES],
    /// A row a lane.
    pub(super) outer: &'a [[f64; LANES]],
    /// A row a lane, padded with zeros to a multiple of four entries.
    pub(super) inner: &'a [[[f64; LANES]; LANES]],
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
    let unrolled = S::BASIS && layout.rulers.iter().all(|ruler| ruler.degree == degree);
    macro_rules! dispatch {
        ($(($axes:literal, $degree:literal)),*) => {
            match (layout.rulers.len(), degree) {
                $(($axes, $degree) if unrolled => simd.run(Scan::<S, $axes, $degree> { layout, batch, sink }),)*
                _ => simd.run(Scan::<S, 0, 0> { layout, batch, sink }),
            }
        };
    }
    dispatch!((2, 1), (3, 1), (4, 1), (2, 2), (3, 2), (2, 3), (3, 3))
}

/// The pass for `AXES` continuous axes of degree `DEGREE`. Zeros mean any shape.
struct Scan<'a, S, const AXES: usize, const DEGREE: usize> {
    layout: &'a Layout,
    batch: Batch<'a>,
    sink: S,
}

/// Rows are placed a block at a time, so that the sink's loads never wait for an address.
const BLOCK_GROUPS: usize = 32;
const BLOCK_ROWS: usize = BLOCK_GROUPS * LANES;

type Strip = [[f64; LANES]; BLOCK_GROUPS];

/// Where a block of rows lies.
struct Placed {
    /// Each row's address, plus [`ROUNDER`].
    addresses: Strip,
    /// On each continuous axis, the first node of each row's patch.
    starts: [Strip; Grid::MAX_DIMENSION],
}

impl<S: Sink, const AXES: usize, const DEGREE: usize> Kernel for Scan<'_, S, AXES, DEGREE> {
    type Output = Result<(), OffGrid>;

    #[inline(always)]
    fn run<V: Lanes>(mut self, zero: V) -> Self::Output {
        let strip = [[0.0; LANES]; BLOCK_GROUPS];
        let mut placed = Placed { addresses: strip, starts: [strip; Grid::MAX_DIMENSION] };
        let mut padded = vec![strip; self.batch.dimension()];
        let any_shape = AXES == 0 && S::BASIS;
        let mut outer =
            vec![[0.0; LANES]; if any_shape { self.layout.outer_len() as usize } else { 0 }];
        for start in (0..self.batch.rows()).step_by(BLOCK_ROWS) {
            let block = self.batch.part(start, BLOCK_ROWS);
            if block.rows() < BLOCK_ROWS {
                for (axis, strip) in padded.iter_mut().enumerate() {
                    strip.as_flattened_mut().fill(block.column(axis)[0]);
                    strip.as_flattened_mut()[..block.rows()].copy_from_slice(block.column(axis));
                }
            }
            let block = Block { block, padded: &padded };
            self.place(zero, &block, &mut placed)?;
            self.feed(zero, &block, &placed, &mut outer);
        }
        Ok(())
    }
}

/// A block's columns at full length: the last block is read from a padded copy.
struct Block<'a> {
    block: Batch<'a>,
    padded: &'a [Strip],
}

impl Block<'_> {
    #[inline(always)]
    fn column(&self, axis: usize) -> &Strip {
        self.block.column(axis).as_chunks().0.first_chunk().unwrap_or(&self.padded[axis])
    }
}

impl<S: Sink, const AXES: usize, const DEGREE: usize> Scan<'_, S, AXES, DEGREE> {
    #[inline(always)]
    fn degree(ruler: &Ruler) -> usize {
        if AXES == 0 { ruler.degree } else { DEGREE }
    }

    #[inline(always)]
    fn stride(strides: Strides) -> f64 {
        (if S::ADDRESS == Address::Patch { strides.patch } else { strides.node }) as f64
    }

    #[inline(always)]
    fn place<V: Lanes>(
        &self,
        zero: V,
        block: &Block<'_>,
        placed: &mut Placed,
    ) -> Result<(), OffGrid> {
        let (one, rounder) = (zero.splat(1.0), zero.splat(ROUNDER));
        let mut valid = zero.le(zero);
        placed.addresses = [[ROUNDER; LANES]; BLOCK_GROUPS];
        for (ruler, starts) in self.layout.rulers.iter().zip(&mut placed.starts) {
            let degree = Self::degree(ruler);
            let (width, cells) = (zero.splat(degree as f64), zero.splat(ruler.cells as f64));
            let patches_across = zero.splat(ruler.cells as f64 / degree as f64);
            let last_patch = zero.splat((ruler.patches - 1) as f64);
            let stride = zero.splat(Self::stride(ruler.strides));
            let column = block.column(ruler.column);
            for group in 0..BLOCK_GROUPS {
                let x = zero.load(column[group]);
                valid = valid.and(x.mul_sub(x, x).le(zero));
                // The nearest patch edge, then the exact side of it that x is on.
                let edge = x.mul_add(patches_across, rounder) - rounder;
                let before = x.mul_sub(cells, edge * width).lt(zero);
                let patch = (edge - before.and(one)).min(last_patch);
                let start = if degree == 1 { patch } else { (patch * width).min(cells - width) };
                let position = if S::ADDRESS == Address::Patch { patch } else { start };
                starts[group] = start.lanes();
                placed.addresses[group] =
                    position.mul_add(stride, zero.load(placed.addresses[group])).lanes();
            }
        }
        for levels in &self.layout.levels {
            let (column, stride) =
                (block.column(levels.column), zero.splat(Self::stride(levels.strides)));
            for (x, address) in column.iter().zip(&mut placed.addresses) {
                let (x, mut sum) = (zero.load(*x), zero.load(*address));
                let mut level_below = zero.splat(levels.values[0]);
                for &level in &levels.values[1..] {
                    let reached = zero.splat(level).le(x);
                    sum = sum + reached.and(stride);
                    level_below = reached.select(zero.splat(level), level_below);
                }
                valid = valid.and(x.le(level_below)).and(level_below.le(x));
                *address = sum.lanes();
            }
        }
        if valid.all() { Ok(()) } else { Err(OffGrid) }
    }

    #[inline(always)]
    fn feed<V: Lanes>(
        &mut self,
        zero: V,
        block: &Block<'_>,
        placed: &Placed,
        spare: &mut [[f64; LANES]],
    ) {
        let (axes, outer_axes) = match (AXES, DEGREE) {
            (0, _) if !S::BASIS => (0, 0),
            (0, _) => (self.layout.rulers.len(), self.layout.outer_axes),
            (_, 1) => (AXES, AXES - 2),
            _ => (AXES, AXES - 1),
        };
        let mut columns = [(block.column(0), zero, 0); Grid::MAX_DIMENSION];
        for (column, ruler) in columns.iter_mut().zip(&self.layout.rulers[..axes]) {
            *column = (block.column(ruler.column), zero.splat(ruler.cells as f64), ruler.degree);
        }
        let rows = block.block.rows();
        for group in 0..rows.div_ceil(LANES).min(BLOCK_GROUPS) {
            let mut small = [[1.0; LANES]; 16];
            let outer = if AXES == 0 && S::BASIS { &mut *spare } else { &mut small };
            let mut inner = [[[0.0; LANES]; LANES]; MAX_WIDTH.div_ceil(LANES)];
            (outer[0], inner[0][0]) = ([1.0; LANES], [1.0; LANES]);
            let (mut outer_len, mut inner_len) = (1, 1);
            for (axis, &(column, cells, degree)) in columns[..axes].iter().enumerate() {
                let degree = if AXES == 0 { degree } else { DEGREE };
                let (x, start) = (zero.load(column[group]), zero.load(placed.starts[axis][group]));
                let basis = basis(x, cells, start, degree);
                if axis < outer_axes {
                    outer_len = multiply(outer, outer_len, &basis[..=degree]);
                } else {
                    inner_len = multiply(inner.as_flattened_mut(), inner_len, &basis[..=degree]);
                }
            }
            let mut addresses = [0; LANES];
            for (address, shifted) in addresses.iter_mut().zip(placed.addresses[group]) {
                *address = shifted.to_bits() - ROUNDER.to_bits();
            }
            let (outer, inner) = (&outer[..outer_len], &inner[..inner_len.div_ceil(LANES)]);
            let rows = (rows - group * LANES).min(LANES);
            self.sink.take(zero, Group { rows, addresses, outer, inner });
        }
    }
}

/// The Lagrange basis of the patch whose first node is `start`, at `x`.
#[inline(always)]
fn basis<V: Lanes>(x: V, cells: V, start: V, degree: usize) -> [V; MAX_WIDTH] {
    let one = x.splat(1.0);
    let (mut factors, mut basis) = ([one; MAX_WIDTH], [one; MAX_WIDTH]);
    let (mut node, mut product) = (start, one);
    for i in 0..degree + 1 {
        factors[i] = x.mul_sub(cells, node);
        basis[i] = product * x.splat(SCALES[degree][i]);
        (node, product) = (node + one, product * factors[i]);
    }
    product = one;
    for i in (0..degree + 1).rev() {
        basis[i] = basis[i] * product;
        product = product * factors[i];
    }
    basis
}

/// Replaces the first `len` entries by their tensor product with `basis`, and returns its length.
#[inline(always)]
fn multiply<V: Lanes>(product: &mut [[f64; LANES]], len: usize, basis: &[V]) -> usize {
    for entry in (0..len).rev() {
        let factor = basis[0].load(product[entry]);
        for (i, &value) in basis.iter().enumerate() {
            product[entry * basis.len() + i] = (factor * value).lanes();
        }
    }
    len * basis.len()
}
