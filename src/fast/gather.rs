//! The interpolant's kernels, which combine each row's basis values with its patch's node values.

use super::layout::Layout;
use super::locate::{OffGrid, Uniform};
use super::records::{Shape, uniform_factors, with_shape};
use super::scan::{Stretch, place};
use super::simd::{Kernel, LANES, Lanes, Line, Register, Vector, WideKernel};
use crate::points::Batch;

/// The dot product of four node values with four basis values, a row a lane.
#[inline(always)]
fn combine<R: Register>([a, b, c, d]: [R; LANES], inner: [R; LANES]) -> R {
    a.mul_add(inner[0], c * inner[2]) + b.mul_add(inner[1], d * inner[3])
}

/// The values of a stretch of rows, on any grid.
pub(super) struct Gather<'a> {
    pub(super) stretch: Stretch<'a>,
    pub(super) lines: &'a [Vector],
    pub(super) outer_offsets: &'a [usize],
    pub(super) values: &'a mut [Line],
}

impl Kernel for Gather<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) {
        let shape = self.stretch.shape;
        with_shape!(V, shape => self.write(zero, shape));
    }
}

impl Gather<'_> {
    #[inline(always)]
    fn write<V: Lanes>(self, zero: V, shape: Shape) {
        let (offsets, width) = (&self.outer_offsets[..shape.outer], shape.inner / LANES);
        // Slices of one length, so that one test of an address serves them all.
        let starts = self.lines.len() - offsets[shape.outer - 1];
        let records = self.stretch.records.chunks_exact(shape.lines());
        for (record, totals) in records.zip(self.values) {
            let (inner, outer) = shape.factors(record);
            for (part, total) in totals.iter_mut().enumerate() {
                for (vector, [a, b, c, d]) in inner.iter().enumerate() {
                    let (mut firsts, mut by_row) = ([0; LANES], [zero; LANES]);
                    for lane in 0..LANES {
                        firsts[lane] = place(record[0][part][lane]) * width + vector;
                        by_row[lane] = zero.load(self.lines[..starts][firsts[lane]])
                            * zero.splat(outer[0][part][lane]);
                    }
                    for (outer, offset) in outer[1..].iter().zip(&offsets[1..]) {
                        let lines = &self.lines[*offset..*offset + starts];
                        for lane in 0..LANES {
                            let line = zero.load(lines[firsts[lane]]);
                            by_row[lane] =
                                line.mul_add(zero.splat(outer[part][lane]), by_row[lane]);
                        }
                    }
                    let term = combine(
                        V::transpose(by_row),
                        [
                            zero.load(a[part]),
                            zero.load(b[part]),
                            zero.load(c[part]),
                            zero.load(d[part]),
                        ],
                    );
                    *total = if vector == 0 { term } else { zero.load(*total) + term }.lanes();
                }
            }
        }
    }
}

/// A line of rows is located this many lines before its nodes are read, which hides the wait for them.
const LAG: usize = 4;

/// A line of rows between the two steps.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Pending {
    addresses: Line,
    inner: [Line; LANES],
    outer: [Line; LANES],
}

impl Pending {
    /// One row's node values, summed over the outer axes.
    #[inline(always)]
    fn sum<V: Lanes, const AXES: usize>(
        &self,
        zero: V,
        tables: &[&[Vector]; LANES],
        part: usize,
        lane: usize,
    ) -> Result<V, OffGrid> {
        let first = place(self.addresses[part][lane]);
        let mut sum = zero.load(*tables[0].get(first).ok_or(OffGrid)?);
        if AXES > 2 {
            sum = sum * zero.splat(self.outer[0][part][lane]);
            let lines = const { Shape::uniform(AXES, 1).outer };
            for (table, outer) in tables[1..lines].iter().zip(&self.outer[1..lines]) {
                sum = zero.load(table[first]).mul_add(zero.splat(outer[part][lane]), sum);
            }
        }
        Ok(sum)
    }
}

/// The same values on a grid of `AXES` axes of degree 1 and no others. There a row is so little
/// work that it pays to read the columns and the nodes in one loop.
pub(super) struct Multilinear<'a, const AXES: usize> {
    pub(super) layout: &'a Layout,
    pub(super) lines: &'a [Vector],
    pub(super) outer_offsets: &'a [usize],
    pub(super) batch: Batch<'a>,
    pub(super) values: &'a mut [Line],
}

impl<const AXES: usize> WideKernel for Multilinear<'_, AXES> {
    /// Whether the values were written. That is left to [`Gather`] where the register is not native.
    type Output = Result<bool, OffGrid>;

    #[inline(always)]
    fn run<R: Register>(self, zero: R) -> Self::Output {
        if !R::NATIVE {
            return Ok(false);
        }
        let mut rows = Uniform::<R, AXES, 1>::new(zero, self.layout, self.batch, true);
        let count = rows.columns[0].len();
        // Slices of one length, so that one test of an address serves them all.
        let outer_len = const { Shape::uniform(AXES, 1).outer };
        let starts = self.lines.len() - self.outer_offsets[outer_len - 1];
        let mut tables = [self.lines; LANES];
        for (table, &offset) in tables.iter_mut().zip(&self.outer_offsets[..outer_len]) {
            *table = &self.lines[offset..][..starts];
        }
        let mut ring = [Pending::default(); 2 * LAG];
        for step in 0..count + LAG {
            if step < count {
                let pending = &mut ring[step % (2 * LAG)];
                for part in 0..2 / R::VECTORS {
                    let (address, located) = rows.locate(step, part);
                    address.store(&mut pending.addresses[part..]);
                    let (inner, outer) = uniform_factors::<R, AXES, 1>(located);
                    for line in 0..LANES {
                        inner[line].store(&mut pending.inner[line][part..]);
                        if AXES > 2 && line < outer_len {
                            outer[line].store(&mut pending.outer[line][part..]);
                        }
                    }
                }
            }
            let Some(line) = step.checked_sub(LAG) else { continue };
            let pending = &ring[line % (2 * LAG)];
            for part in 0..2 / R::VECTORS {
                let (mut by_row, mut inner) = ([zero; LANES], [zero; LANES]);
                for lane in 0..LANES {
                    let first = pending.sum::<_, AXES>(zero.vector(0), &tables, part, lane)?;
                    let second = if R::VECTORS == 2 {
                        pending.sum::<_, AXES>(zero.vector(0), &tables, 1, lane)?
                    } else {
                        first
                    };
                    by_row[lane] = zero.join(&first.lanes(), &second.lanes());
                    inner[lane] = zero.fill(&pending.inner[lane][part..]);
                }
                combine(R::transpose(by_row), inner).store(&mut self.values[line][part..]);
            }
        }
        if rows.valid.all() { Ok(true) } else { Err(OffGrid) }
    }
}
