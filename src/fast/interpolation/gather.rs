//! The interpolant on any grid: each row's basis values times its patch's node values.

use crate::fast::records::{RecordShape, with_shape};
use crate::fast::scan::{Stretch, place};
use crate::fast::simd::{Kernel, LANES, Lanes, Line, Register, Vector};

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
    fn write<V: Lanes>(self, zero: V, shape: RecordShape) {
        let (offsets, width) = (&self.outer_offsets[..shape.outer], shape.inner / LANES);
        // The slices below have the same length, so that one bounds check serves them all.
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
