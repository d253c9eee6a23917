//! Small matrix products that keep their sums in registers. Matrices are stored
//! row after row, and a row is `vectors` vectors long.

use crate::fast::simd::{LANES, Lanes, Vector};

/// The left factor, read from runs of `len` numbers.
#[derive(Clone, Copy)]
pub(super) enum Left<'a> {
    /// Each run is a row.
    Rows { values: &'a [f64], len: usize },
    /// Each run is a column.
    Columns { values: &'a [f64], len: usize },
}

/// What happens before and after the sum for one vector of the result.
pub(super) trait Finish: Copy {
    /// The sum's first term, for this vector of a row.
    fn start(self, vector: usize, present: &Vector) -> Vector;
    /// What is stored at this entry of the result.
    fn finish<V: Lanes>(self, entry: usize, sum: V) -> V;
}

/// `result = finish(start + left * right)`. Every entry is summed in the order of `right`'s rows.
#[inline(always)]
pub(super) fn multiply<V: Lanes>(
    zero: V,
    left: Left<'_>,
    right: &[Vector],
    result: &mut [Vector],
    vectors: usize,
    finish: impl Finish,
) {
    // With a known length the compiler unrolls the sum, and then spills its registers.
    let left = match left {
        Left::Rows { values, len } => Left::Rows { values, len: std::hint::black_box(len) },
        columns => columns,
    };
    let mut product = Product { zero, left, right, result, vectors, finish };
    let mut column = 0;
    while column + 4 <= vectors {
        product.strip::<4>(column);
        column += 4;
    }
    for column in column..vectors {
        product.strip::<1>(column);
    }
}

struct Product<'a, V, F> {
    zero: V,
    left: Left<'a>,
    right: &'a [Vector],
    result: &'a mut [Vector],
    vectors: usize,
    finish: F,
}

impl<V: Lanes, F: Finish> Product<'_, V, F> {
    #[inline(always)]
    fn strip<const WIDE: usize>(&mut self, column: usize) {
        let rows = self.result.len() / self.vectors;
        let mut row = 0;
        while row + 2 <= rows {
            self.block::<2, WIDE>(row, column);
            row += 2;
        }
        if row < rows {
            self.block::<1, WIDE>(row, column);
        }
    }

    #[inline(always)]
    fn block<const HIGH: usize, const WIDE: usize>(&mut self, row: usize, column: usize) {
        let (zero, vectors) = (self.zero, self.vectors);
        let result = &mut self.result[row * vectors..][..HIGH * vectors];
        let mut sums = [[zero; WIDE]; HIGH];
        for (i, sums) in sums.iter_mut().enumerate() {
            for (j, sum) in sums.iter_mut().enumerate() {
                *sum = zero.load(self.finish.start(column + j, &result[i * vectors + column + j]));
            }
        }
        let lines = self.right.chunks_exact(vectors);
        match self.left {
            Left::Rows { values, len } => {
                let mut runs = [&values[..0]; HIGH];
                for (i, run) in runs.iter_mut().enumerate() {
                    *run = &values[(row + i) * len..][..len];
                }
                for (k, line) in (0..len).zip(lines) {
                    let mut factors = [0.0; HIGH];
                    for (factor, run) in factors.iter_mut().zip(runs) {
                        *factor = run[k];
                    }
                    accumulate(&mut sums, &factors, &line[column..][..WIDE]);
                }
            }
            Left::Columns { values, len } => {
                for (run, line) in values.chunks_exact(len).zip(lines) {
                    accumulate(&mut sums, &run[row..][..HIGH], &line[column..][..WIDE]);
                }
            }
        }
        for (i, sums) in sums.iter().enumerate() {
            for (j, &sum) in sums.iter().enumerate() {
                let entry = i * vectors + column + j;
                result[entry] = self.finish.finish(row * vectors + entry, sum).lanes();
            }
        }
    }
}

#[inline(always)]
fn accumulate<V: Lanes, const HIGH: usize, const WIDE: usize>(
    sums: &mut [[V; WIDE]; HIGH],
    factors: &[f64],
    line: &[Vector],
) {
    for (sums, &factor) in sums.iter_mut().zip(factors) {
        for (sum, &entry) in sums.iter_mut().zip(line) {
            *sum = sum.splat(factor).mul_add(sum.load(entry), *sum);
        }
    }
}

/// `result = finish(left * square')`, by dot products: for too few rows to repay [`transpose`].
#[inline(always)]
pub(super) fn multiply_transposed<V: Lanes>(
    zero: V,
    left: &[Vector],
    square: &[Vector],
    result: &mut [Vector],
    vectors: usize,
    finish: impl Finish,
) {
    for (row, (left, result)) in
        left.chunks_exact(vectors).zip(result.chunks_exact_mut(vectors)).enumerate()
    {
        for (column, (lines, result)) in
            square.chunks_exact(LANES * vectors).zip(result).enumerate()
        {
            let mut sums = [zero; LANES];
            for (k, &factor) in left.iter().enumerate() {
                for (lane, sum) in sums.iter_mut().enumerate() {
                    *sum = zero.load(factor).mul_add(zero.load(lines[lane * vectors + k]), *sum);
                }
            }
            *result = finish.finish(row * vectors + column, V::sums(sums)).lanes();
        }
    }
}

#[inline(always)]
pub(super) fn transpose<V: Lanes>(
    zero: V,
    square: &[Vector],
    result: &mut [Vector],
    vectors: usize,
) {
    for i in 0..vectors {
        for j in 0..vectors {
            let mut block = [zero; LANES];
            for (lane, line) in block.iter_mut().enumerate() {
                *line = zero.load(square[(LANES * i + lane) * vectors + j]);
            }
            for (lane, line) in V::transpose(block).into_iter().enumerate() {
                result[(LANES * j + lane) * vectors + i] = line.lanes();
            }
        }
    }
}
