//! The working memory of a pass over rows: their addresses and basis values, one row in each lane.
//!
//! A record holds [`LINE`] rows. Its first line is their addresses. Then come the lines of
//! the inner factor, padded with zeros to a multiple of four, and those of the outer factor.

use std::ops::Range;

use super::basis::Basis;
use super::layout::Layout;
use super::simd::{Aligned, LANES, LINE, Line, Register};

/// [`Layout::outer_axes`] where all `axes` have one `degree`.
const fn outer_axes(axes: usize, degree: usize) -> usize {
    axes.saturating_sub(if degree == 1 { 2 } else { 1 })
}

/// How many lines each factor takes in a record.
#[derive(Clone, Copy)]
pub(super) struct RecordShape {
    pub(super) inner: usize,
    pub(super) outer: usize,
}

impl RecordShape {
    pub(super) const ADDRESSES_ONLY: Self = Self { inner: 0, outer: 0 };

    pub(super) fn of(layout: &Layout) -> Self {
        Self { inner: layout.inner_vectors() * LANES, outer: layout.outer_len() as usize }
    }

    /// The shape of every layout with these `axes`, all of one `degree` up to 3.
    pub(super) const fn uniform(axes: usize, degree: usize) -> Self {
        Self { inner: LANES, outer: (degree + 1).pow(outer_axes(axes, degree) as u32) }
    }

    #[inline(always)]
    pub(super) fn lines(self) -> usize {
        1 + self.inner + self.outer
    }

    /// The inner and the outer factor of a record.
    #[inline(always)]
    pub(super) fn factors(self, record: &[Line]) -> (&[[Line; LANES]], &[Line]) {
        let (inner, outer) = record[1..].split_at(self.inner);
        (inner.as_chunks().0, outer)
    }

    /// Memory for `count` records, in which a factor over no axes is 1.
    pub(super) fn records(self, count: usize) -> Aligned {
        let mut records = Aligned::zeros(2 * count * self.lines());
        if self.inner > 0 {
            for record in records.as_chunks_mut().0.chunks_exact_mut(self.lines()) {
                (record[1], record[1 + self.inner]) = ([[1.0; LANES]; 2], [[1.0; LANES]; 2]);
            }
        }
        records
    }

    /// Makes the basis values zero in the lanes of the last record that come after `rows` rows in all.
    pub(super) fn clear_spare_lanes(self, records: &mut [Line], rows: usize) {
        if !rows.is_multiple_of(LINE) {
            for line in &mut records[rows / LINE * self.lines() + 1..][..self.inner] {
                line.as_flattened_mut()[rows % LINE..].fill(0.0);
            }
        }
    }

    /// The lines of this axis's factor that earlier axes have filled, given the same range for the axis `before`.
    /// For a factor's first axis, it is the single line of ones that the factor starts as.
    #[inline(always)]
    pub(super) fn filled(self, layout: &Layout, axis: usize, before: Range<usize>) -> Range<usize> {
        match axis {
            _ if axis == layout.outer_axes => 1..2,
            0 => 1 + self.inner..2 + self.inner,
            _ => before.start..before.start + before.len() * (layout.rulers[axis - 1].degree + 1),
        }
    }
}

/// Both factors of a [`RecordShape::uniform`], from each axis's coordinate, cells and first node.
/// The inner one is padded with zeros, and the outer one is as long as the shape says.
#[inline(always)]
pub(super) fn uniform_factors<R: Register, const AXES: usize, const DEGREE: usize>(
    located: [[R; 3]; AXES],
) -> ([R; LANES], [R; LANES * LANES]) {
    const { assert!(DEGREE < LANES && outer_axes(AXES, DEGREE) <= 2) };
    let (outer, inner) = located.split_at(const { outer_axes(AXES, DEGREE) });
    (factor::<R, DEGREE, _>(located[0][0], inner), factor::<R, DEGREE, _>(located[0][0], outer))
}

/// The tensor product of the bases of up to two axes.
#[inline(always)]
fn factor<R: Register, const DEGREE: usize, const LEN: usize>(
    any: R,
    located: &[[R; 3]],
) -> [R; LEN] {
    let mut product = [any.splat(0.0); LEN];
    product[0] = any.splat(1.0);
    let mut basis = Basis::small(any);
    if let Some(&first) = located.first() {
        product[..DEGREE + 1].copy_from_slice(basis.at(first, DEGREE));
    }
    if let Some(&second) = located.get(1) {
        let (first, second) = (product, basis.at(second, DEGREE));
        for entry in 0..(DEGREE + 1) * (DEGREE + 1) {
            product[entry] = first[entry / (DEGREE + 1)] * second[entry % (DEGREE + 1)];
        }
    }
    product
}

/// Replaces the `filled` lines by their tensor product with one axis's basis, from vector `part` of each on.
#[inline(always)]
pub(super) fn extend<R: Register>(
    record: &mut [Line],
    filled: &Range<usize>,
    part: usize,
    basis: &[R],
) {
    let (x, width) = (basis[0], basis.len());
    let len = filled.end - filled.start;
    let product = &mut record[filled.start..];
    for entry in (0..len).rev() {
        let factor = if len == 1 { x.splat(1.0) } else { x.fill(&product[entry][part..]) };
        for (line, &value) in product[entry * width..][..width].iter_mut().zip(basis) {
            (factor * value).store(&mut line[part..]);
        }
    }
}

/// Evaluates `$body` with `$shape` as a constant where it is a small one, and `$register` is native.
macro_rules! with_shape {
    ($register:ty, $shape:ident => $body:expr) => {
        with_shape!($register, $shape => $body, 1, 2, 3, 4)
    };
    ($register:ty, $shape:ident => $body:expr, $($outer:literal),*) => {
        $(if <$register>::NATIVE && $shape.inner == LANES && $shape.outer == $outer {
            let $shape = RecordShape { inner: LANES, outer: $outer };
            $body
        } else)* {
            $body
        }
    };
}
pub(super) use with_shape;
