//! The pass that the weights and the interpolant share: find each row's patch
//! and the values of that patch's basis functions.

use std::ops::Range;

use super::basis::Basis;
use super::layout::Layout;
use super::locate::{OffGrid, Scale, Uniform, fetch_ahead, in_unit_interval, lines, locate_level};
use super::records::{RecordShape, extend, uniform_factors};
use super::simd::{InstructionSet, LANES, LINE, Line, ROUNDER, Register, WideKernel};
use crate::points::{Batch, Points};

/// How far ahead of the rows in hand their column is fetched into the cache.
const PREFETCH_LINES: usize = 32;

/// The records of a stretch fill at most this many lines, to stay in the nearest cache.
const STRETCH_LINES: usize = 128;

/// The most records in a stretch. In a longer one, the columns would be read in bursts.
const STRETCH_RECORDS: usize = 16;

/// The records in a stretch of bare addresses on three axes. It can be longer, since such a scan
/// mostly feeds `copies`, which prefetches the columns itself.
const COPIED_RECORDS: usize = 64;

/// What a pass finds for each row.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wanted {
    Patch,
    PatchAndBasis,
    FirstNodeAndBasis,
}

/// The records of consecutive rows. Spare lanes repeat a row's address, and their basis values are zero.
pub(super) struct Stretch<'a> {
    pub(super) rows: Range<usize>,
    pub(super) shape: RecordShape,
    pub(super) records: &'a [Line],
}

impl Stretch<'_> {
    /// Each row's address, in a pass for [`Wanted::Patch`]. Spare lanes follow.
    #[inline(always)]
    pub(super) fn addresses(&self) -> &[f64] {
        self.records.as_flattened().as_flattened()
    }

    /// Each row's number and patch, in the same pass.
    #[inline]
    pub(super) fn patches(&self) -> impl Iterator<Item = (usize, u64)> {
        let patch = |address: &f64| address.to_bits() - ROUNDER.to_bits();
        self.rows.clone().zip(self.addresses().iter().map(patch))
    }
}

/// An address as an index into a table. It was stored plus [`ROUNDER`], so the index is its low 32 bits.
#[inline(always)]
pub(super) fn place(address: f64) -> usize {
    address.to_bits() as u32 as usize
}

/// Hands every row of `batch` to `take`, in order, at `O(nodes a patch)` operations a row.
pub(super) fn scan(
    simd: InstructionSet,
    layout: &Layout,
    batch: Batch<'_>,
    wanted: Wanted,
    take: &mut dyn FnMut(Stretch<'_>),
) -> Result<(), OffGrid> {
    let shape =
        if wanted == Wanted::Patch { RecordShape::ADDRESSES_ONLY } else { RecordShape::of(layout) };
    let most = match wanted {
        Wanted::Patch if layout.rulers.len() == 3 => COPIED_RECORDS,
        _ => (STRETCH_LINES / shape.lines()).clamp(1, STRETCH_RECORDS),
    };
    let mut records = shape.records(most);
    let records = records.as_chunks_mut().0;
    let uniform = layout.uniform();
    let mut stretch = |batch: Batch<'_>, rows: Range<usize>| {
        let records = &mut records[..batch.rows() / LINE * shape.lines()];
        simd.run_wide(Fill { layout, uniform, batch, wanted, shape, records })?;
        shape.clear_spare_lanes(records, rows.len());
        take(Stretch { rows, shape, records });
        Ok(())
    };
    let whole = batch.part(0, batch.rows() - batch.rows() % LINE);
    for start in (0..whole.rows()).step_by(most * LINE) {
        let part = whole.part(start, most * LINE);
        stretch(part, start..start + part.rows())?;
    }
    let rest = batch.part(whole.rows(), LINE);
    if rest.rows() > 0 {
        stretch(padded(rest).mean(), whole.rows()..batch.rows())?;
    }
    Ok(())
}

/// The last few rows, and copies of them to fill a line, so that no kernel needs a test for the end.
pub(super) fn padded(rest: Batch<'_>) -> Points {
    let column = |axis| rest.column(axis).iter().copied().cycle().take(LINE).collect();
    Points::of_equal_columns((0..rest.dimension()).map(column).collect())
}

/// Writes the records of a whole number of lines of rows. An address is stored plus [`ROUNDER`].
struct Fill<'a> {
    layout: &'a Layout,
    uniform: Option<(usize, usize)>,
    batch: Batch<'a>,
    wanted: Wanted,
    shape: RecordShape,
    records: &'a mut [Line],
}

impl Fill<'_> {
    #[inline(always)]
    fn by_node(&self) -> bool {
        self.wanted == Wanted::FirstNodeAndBasis
    }

    /// Takes in the continuous axes, one after the other. Returns the mask of the lanes in which all rows lie on them.
    #[inline(always)]
    fn any_axes<R: Register>(&mut self, zero: R, shape: RecordShape) -> R {
        let Self { layout, batch, .. } = *self;
        let by_node = shape.inner > 0 && self.by_node();
        for record in self.records.chunks_mut(shape.lines()) {
            for part in 0..2 / R::VECTORS {
                zero.splat(ROUNDER).store(&mut record[0][part..]);
            }
        }
        let (mut valid, mut filled, mut basis) = (zero.le(zero), 0..0, Basis::large(zero));
        for (axis, ruler) in layout.rulers.iter().enumerate() {
            let (scale, stride) = (Scale::new(zero, ruler), zero.splat(ruler.strides.of(by_node)));
            filled = shape.filled(layout, axis, filled);
            let column = lines(batch.column(ruler.column));
            for (line, record) in column.iter().zip(self.records.chunks_mut(shape.lines())) {
                // Only a pass without the basis comes back to the rows.
                fetch_ahead(zero.vector(0), line, PREFETCH_LINES, shape.inner > 0);
                for part in 0..2 / R::VECTORS {
                    let x = zero.fill(&line[part..]);
                    valid = valid.and(in_unit_interval(x));
                    let (patch, start) = scale.locate(x, ruler.degree, layout.tiling);
                    let position = if by_node { start } else { patch };
                    let address = &mut record[0][part..];
                    position.mul_add(stride, zero.fill(address)).store(address);
                    if shape.inner > 0 {
                        extend(
                            record,
                            &filled,
                            part,
                            basis.at([x, scale.cells, start], ruler.degree),
                        );
                    }
                }
            }
        }
        valid
    }

    /// The addresses alone, on three axes of one `DEGREE`, all at once.
    #[inline(always)]
    fn three_axes<R: Register, const DEGREE: usize>(&mut self, zero: R) -> R {
        let mut rows = Uniform::<R, 3, DEGREE>::new(zero, self.layout, self.batch, false);
        for column in &mut rows.columns {
            *column = &column[..self.records.len()];
        }
        for (line, record) in self.records.iter_mut().enumerate() {
            for part in 0..2 / R::VECTORS {
                rows.locate(line, part).0.store(&mut record[part..]);
            }
        }
        rows.valid
    }

    /// Addresses and bases on `AXES` axes of one `DEGREE`, all at once.
    #[inline(always)]
    fn uniform_axes<R: Register, const AXES: usize, const DEGREE: usize>(&mut self, zero: R) -> R {
        let mut rows =
            Uniform::<R, AXES, DEGREE>::new(zero, self.layout, self.batch, self.by_node());
        let shape = const { RecordShape::uniform(AXES, DEGREE) };
        for (line, record) in
            (0..rows.columns[0].len()).zip(self.records.chunks_exact_mut(shape.lines()))
        {
            for column in &rows.columns {
                fetch_ahead(zero.vector(0), &column[line], PREFETCH_LINES, true);
            }
            for part in 0..2 / R::VECTORS {
                let (address, located) = rows.locate(line, part);
                let (inner, outer) = uniform_factors::<R, AXES, DEGREE>(located);
                address.store(&mut record[0][part..]);
                for entry in 0..LANES {
                    inner[entry].store(&mut record[1 + entry][part..]);
                }
                for entry in 0..shape.outer {
                    outer[entry].store(&mut record[1 + LANES + entry][part..]);
                }
            }
        }
        rows.valid
    }
}

impl WideKernel for Fill<'_> {
    type Output = Result<(), OffGrid>;

    #[inline(always)]
    fn run<R: Register>(mut self, zero: R) -> Self::Output {
        let Self { layout, shape, .. } = self;
        let mut valid = if R::NATIVE {
            match self.uniform {
                Some((3, 2)) if self.wanted == Wanted::Patch => self.three_axes::<R, 2>(zero),
                Some((3, 3)) if self.wanted == Wanted::Patch => self.three_axes::<R, 3>(zero),
                _ if self.wanted == Wanted::Patch => {
                    self.any_axes(zero, RecordShape::ADDRESSES_ONLY)
                }
                Some((1, 2)) => self.uniform_axes::<R, 1, 2>(zero),
                Some((1, 3)) => self.uniform_axes::<R, 1, 3>(zero),
                Some((2, 1)) => self.uniform_axes::<R, 2, 1>(zero),
                Some((2, 2)) => self.uniform_axes::<R, 2, 2>(zero),
                Some((2, 3)) => self.uniform_axes::<R, 2, 3>(zero),
                Some((3, 1)) => self.uniform_axes::<R, 3, 1>(zero),
                Some((3, 2)) => self.uniform_axes::<R, 3, 2>(zero),
                Some((3, 3)) => self.uniform_axes::<R, 3, 3>(zero),
                Some((4, 1)) => self.uniform_axes::<R, 4, 1>(zero),
                _ => self.any_axes(zero, shape),
            }
        } else {
            self.any_axes(zero, shape)
        };
        for levels in &layout.levels {
            let stride = zero.splat(levels.strides.of(self.by_node()));
            let column = lines(self.batch.column(levels.column));
            for (line, record) in column.iter().zip(self.records.chunks_mut(shape.lines())) {
                fetch_ahead(zero.vector(0), line, PREFETCH_LINES, false);
                for part in 0..2 / R::VECTORS {
                    let (offset, at_level) =
                        locate_level(zero.fill(&line[part..]), &levels.values, stride);
                    (zero.fill(&record[0][part..]) + offset).store(&mut record[0][part..]);
                    valid = valid.and(at_level);
                }
            }
        }
        if valid.all() { Ok(()) } else { Err(OffGrid) }
    }
}
