//! Small matrix products that keep their sums in registers. Matrices are stored
//! row after row, and a row is `vectors` vectors long.

use super::activation::Activation;
use crate::fast::simd::{LANES, Lanes, Register, Vector};

/// The units of a hidden layer.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Units {
    pub(super) vectors: usize,
    pub(super) activation: Activation,
}

impl Units {
    /// The paper's layer of 16 leaky ReLUs, for which the kernels are specialised.
    pub(super) const PAPER: Self = Self { vectors: 4, activation: Activation::LeakyRelu };
}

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
    /// The sum's first term, from this vector of a row on.
    fn start<R: Register>(self, zero: R, vector: usize, present: &[Vector]) -> R;
    /// What is stored at this entry of the result.
    fn finish<V: Lanes>(self, activation: Activation, entry: usize, sum: V) -> V;
}

/// `result = finish(start + left * right)`. Every entry is summed in the order of `right`'s rows.
#[inline(always)]
pub(super) fn multiply<R: Register>(
    zero: R,
    left: Left<'_>,
    right: &[Vector],
    result: &mut [Vector],
    units: Units,
    finish: impl Finish,
) {
    // With a known length the compiler unrolls the sum, and then spills its registers.
    let left = match left {
        Left::Rows { values, len } => Left::Rows { values, len: std::hint::black_box(len) },
        columns => columns,
    };
    if R::NATIVE && units == Units::PAPER {
        zero.apart(
            #[inline(always)]
            || in_blocks(zero, Product { left, right, result, units: Units::PAPER, finish }),
        );
    } else {
        zero.apart(
            #[inline(always)]
            || in_blocks(zero, Product { left, right, result, units, finish }),
        );
    }
}

#[inline(always)]
fn in_blocks<R: Register>(zero: R, mut product: Product<'_, impl Finish>) {
    let vectors = product.units.vectors;
    if !R::NATIVE {
        for column in 0..vectors {
            product.blocks::<R, 1, 1>(zero, 0, column);
        }
        return;
    }
    let mut column = 0;
    while column + 4 <= vectors {
        // Half as many registers across leaves room for taller blocks.
        if R::VECTORS == 2 {
            let row = product.blocks::<R, 8, 2>(zero, 0, column);
            let row = product.blocks::<R, 4, 2>(zero, row, column);
            product.strip::<R, 2>(zero, row, column);
        } else {
            product.strip::<R, 4>(zero, 0, column);
        }
        column += 4;
    }
    for column in column..vectors {
        product.strip::<_, 1>(zero.vector(0), 0, column);
    }
}

struct Product<'a, F> {
    left: Left<'a>,
    right: &'a [Vector],
    result: &'a mut [Vector],
    units: Units,
    finish: F,
}

impl<F: Finish> Product<'_, F> {
    /// All rows from `row` on, `WIDE` registers across.
    #[inline(always)]
    fn strip<R: Register, const WIDE: usize>(&mut self, zero: R, row: usize, column: usize) {
        let row = self.blocks::<R, 2, WIDE>(zero, row, column);
        if row < self.result.len() / self.units.vectors {
            self.block::<R, 1, WIDE>(zero, row, column);
        }
    }

    /// As many blocks of `HIGH` rows as fit from `row` on. Returns the first row left.
    #[inline(always)]
    fn blocks<R: Register, const HIGH: usize, const WIDE: usize>(
        &mut self,
        zero: R,
        mut row: usize,
        column: usize,
    ) -> usize {
        while row + HIGH <= self.result.len() / self.units.vectors {
            self.block::<R, HIGH, WIDE>(zero, row, column);
            row += HIGH;
        }
        row
    }

    #[inline(always)]
    fn block<R: Register, const HIGH: usize, const WIDE: usize>(
        &mut self,
        zero: R,
        row: usize,
        column: usize,
    ) {
        let Units { vectors, activation } = self.units;
        let result = &mut self.result[row * vectors..][..HIGH * vectors];
        let mut sums = [[zero; WIDE]; HIGH];
        for (i, sums) in sums.iter_mut().enumerate() {
            for (j, sum) in sums.iter_mut().enumerate() {
                let vector = column + j * R::VECTORS;
                *sum = self.finish.start(zero, vector, &result[i * vectors + vector..]);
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
                    accumulate(&mut sums, &factors, &line[column..]);
                }
            }
            Left::Columns { values, len } => {
                for (run, line) in values.chunks_exact(len).zip(lines) {
                    accumulate(&mut sums, &run[row..][..HIGH], &line[column..]);
                }
            }
        }
        for (i, sums) in sums.iter().enumerate() {
            for (j, &sum) in sums.iter().enumerate() {
                for part in 0..R::VECTORS {
                    let entry = i * vectors + column + j * R::VECTORS + part;
                    result[entry] = self
                        .finish
                        .finish(activation, row * vectors + entry, sum.vector(part))
                        .lanes();
                }
            }
        }
    }
}

#[inline(always)]
fn accumulate<R: Register, const HIGH: usize, const WIDE: usize>(
    sums: &mut [[R; WIDE]; HIGH],
    factors: &[f64],
    line: &[Vector],
) {
    let line = &line[..WIDE * R::VECTORS];
    for (sums, &factor) in sums.iter_mut().zip(factors) {
        for (j, sum) in sums.iter_mut().enumerate() {
            *sum = sum.splat(factor).mul_add(sum.fill(&line[j * R::VECTORS..]), *sum);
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
    Units { vectors, activation }: Units,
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
            *result = finish.finish(activation, row * vectors + column, V::sums(sums)).lanes();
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
