//! Pivoting, several steps at a time, so that a matrix passes through the registers less often.

use std::ops::Range;

use rayon::prelude::*;

use crate::fast::simd::{Aligned, InstructionSet, LANES, LINE, Line, Register, WideKernel};

/// The steps in a full panel.
const STEPS: usize = 8;

/// The entries that are worth a thread.
const PARALLEL_ENTRIES: usize = 1 << 17;

/// Rows that start on cache lines, and are padded with zeros to whole ones.
pub(super) struct Matrix {
    storage: Aligned,
    stride: usize,
}

impl Matrix {
    pub(super) fn zeros(rows: usize, columns: usize) -> Self {
        let stride = columns.next_multiple_of(LINE);
        Self { storage: Aligned::zeros(rows * stride / LANES), stride }
    }

    #[inline(always)]
    pub(super) fn row(&self, row: usize) -> &[f64] {
        &self.storage.as_flattened()[row * self.stride..][..self.stride]
    }

    #[inline(always)]
    pub(super) fn rows_mut(&mut self, rows: Range<usize>) -> &mut [f64] {
        &mut self.storage.as_flattened_mut()[rows.start * self.stride..rows.end * self.stride]
    }

    #[inline(always)]
    pub(super) fn row_mut(&mut self, row: usize) -> &mut [f64] {
        self.rows_mut(row..row + 1)
    }
}

/// The map `row -> row - sum over steps of row[pivot] * direction`.
pub(super) struct Panel {
    simd: InstructionSet,
    pivots: Vec<usize>,
    directions: Matrix,
}

impl Panel {
    /// For rows of this many columns.
    pub(super) fn new(simd: InstructionSet, columns: usize) -> Self {
        Self { simd, pivots: Vec::with_capacity(STEPS), directions: Matrix::zeros(STEPS, columns) }
    }

    pub(super) fn is_full(&self) -> bool {
        self.pivots.len() == STEPS
    }

    pub(super) fn clear(&mut self) {
        self.pivots.clear();
    }

    /// The direction of a step, as the later ones have left it.
    pub(super) fn direction(&self, step: usize) -> &[f64] {
        self.directions.row(step)
    }

    /// Appends the step `row -> row - row[pivot] * direction`.
    /// The direction is `scale * source`, except that its entry `pivot` is `at_pivot`.
    pub(super) fn push(&mut self, pivot: usize, at_pivot: f64, scale: f64, source: &[f64]) {
        let steps = self.pivots.len();
        let (earlier, direction) =
            self.directions.rows_mut(0..steps + 1).split_at_mut(steps * source.len());
        direction.iter_mut().zip(source).for_each(|(entry, source)| *entry = scale * source);
        direction[pivot] = at_pivot;
        self.simd.run_wide(Update { pivots: [pivot], directions: [direction], rows: earlier });
        self.pivots.push(pivot);
    }

    /// Applies the steps to whole rows of a [`Matrix`].
    pub(super) fn apply(&self, rows: &mut [f64]) {
        let on_one_thread = |rows: &mut [f64]| match self.pivots.len() {
            0 => {}
            1 => self.update::<1>(rows),
            2 => self.update::<2>(rows),
            3 => self.update::<3>(rows),
            4 => self.update::<4>(rows),
            5 => self.update::<5>(rows),
            6 => self.update::<6>(rows),
            7 => self.update::<7>(rows),
            _ => self.update::<STEPS>(rows),
        };
        if rows.len() <= PARALLEL_ENTRIES {
            return on_one_thread(rows);
        }
        let share = PARALLEL_ENTRIES.next_multiple_of(self.directions.stride);
        rows.par_chunks_mut(share).for_each(on_one_thread);
    }

    fn update<const N: usize>(&self, rows: &mut [f64]) {
        let pivots: [usize; N] = std::array::from_fn(|step| self.pivots[step]);
        let directions = std::array::from_fn(|step| self.direction(step));
        self.simd.run_wide(Update { pivots, directions, rows });
    }
}

struct Update<'a, const N: usize> {
    pivots: [usize; N],
    directions: [&'a [f64]; N],
    rows: &'a mut [f64],
}

impl<const N: usize> WideKernel for Update<'_, N> {
    type Output = ();

    #[inline(always)]
    fn run<R: Register>(self, zero: R) {
        let lines = self.directions[0].len() / LINE;
        let mut directions: [&[Line]; N] = [&[]; N];
        for (lined, direction) in directions.iter_mut().zip(self.directions) {
            *lined = &direction.as_chunks().0.as_chunks().0[..lines];
        }
        for row in self.rows.chunks_exact_mut(lines * LINE) {
            let mut scales = [0.0; N];
            for (scale, pivot) in scales.iter_mut().zip(self.pivots) {
                *scale = -row[pivot];
            }
            let row: &mut [Line] = &mut row.as_chunks_mut().0.as_chunks_mut().0[..lines];
            for line in 0..lines {
                for register in 0..2 / R::VECTORS {
                    let mut sum = zero.fill(&row[line][register..]);
                    for step in 0..N {
                        let term = zero.fill(&directions[step][line][register..]);
                        sum = zero.splat(scales[step]).mul_add(term, sum);
                    }
                    sum.store(&mut row[line][register..]);
                }
            }
        }
    }
}
