//! Weighted sums of products of the columns, in double-double.
//!
//! The normal equations square the condition number, but twice the precision makes up for that.
//! With `u` the unit roundoff, their error is `(condition u)^2`, against `condition u` for a QR
//! factorisation in 64 bits. Unlike QR, they also allow negative weights.

use super::frame::{Block, Frame};
use super::kernels::{Products, Weigh, run};
use super::objective::{MARGIN_UNIT, loss_derivatives, margins};
use crate::fast::simd::{LANES, Vector};
use crate::fit::double::{Double, binade, largest};
use crate::loss::Link;

/// The weight that each row has in a Gram matrix.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Weighting {
    /// Its weight times the curvature of its loss, which gives the Hessian.
    Curvature,
    /// The absolute value of [`Self::Curvature`], which gives a positive semidefinite matrix.
    Unsigned,
    /// 1 if the row's margin is below this bound, and otherwise 0.
    MarginBelow(f64),
}

impl Weighting {
    pub(super) fn of(self, frame: &Frame<'_>, block: &Block, theta: &[Double]) -> Vec<Vector> {
        let mut vectors = block.weights.clone();
        let weights = vectors.as_flattened_mut();
        if let Self::MarginBelow(bound) = self {
            for (weight, margin) in weights.iter_mut().zip(margins(block, theta)) {
                *weight = f64::from(margin < bound / MARGIN_UNIT);
            }
        } else if frame.problem.link == Link::Ridge {
            weights.iter_mut().for_each(|weight| *weight *= 2.0);
        } else {
            let curvatures = loss_derivatives(block, theta).curvatures;
            weights.iter_mut().zip(curvatures.as_flattened()).for_each(|(weight, c)| *weight *= c);
        }
        if self == Self::Unsigned {
            weights.iter_mut().for_each(|weight| *weight = weight.abs());
        }
        vectors
    }
}

/// A symmetric matrix over the features and the intercept, with each of them divided by its size.
#[derive(Clone)]
pub(super) struct Gram {
    /// Each column's scale: a power of two near its largest `|value| sqrt(|weight|)`.
    pub(super) sizes: Vec<f64>,
    /// Each row up to the diagonal.
    lower: Vec<Vec<Double>>,
    /// What the diagonal would be if no weight were negative. Rounding errors are relative to this.
    pub(super) absolute_diagonal: Vec<f64>,
}

impl Gram {
    /// The mean over all rows, without the penalty.
    pub(super) fn new(frame: &Frame<'_>, weighting: Weighting, theta: &[Double]) -> Self {
        let of_block = |block: Block| Self::of_block(&block, weighting.of(frame, &block, theta));
        let mut gram = frame.pass(of_block, Self::plus);
        let share = Double::ONE / frame.problem.weights.total;
        gram.lower.iter_mut().flatten().for_each(|entry| *entry = *entry * share);
        gram.absolute_diagonal
            .iter_mut()
            .for_each(|gross_curvature| *gross_curvature *= share.high);
        gram
    }

    /// Rows and columns are scaled by powers of two, so that what matters neither overflows nor underflows.
    fn of_block(block: &Block, mut weights: Vec<Vector>) -> Self {
        let length = weights.len();
        let mut roots = vec![0.0; length * LANES];
        for (root, weight) in roots.iter_mut().zip(weights.as_flattened_mut()) {
            if *weight != 0.0 {
                *root = binade(weight.abs().sqrt());
                *weight = *weight / *root / *root;
            }
        }
        let mut columns = block.design().to_vec();
        let (mut sizes, mut absolute_diagonal, mut lower) = (Vec::new(), Vec::new(), Vec::new());
        for column in columns.chunks_mut(length).map(<[Vector]>::as_flattened_mut) {
            column.iter_mut().zip(&roots).for_each(|(x, root)| *x *= root);
            let size = binade(largest(column.iter().map(|x| x.abs())));
            column.iter_mut().for_each(|x| *x *= size.recip());
            let terms = column.iter().zip(weights.as_flattened());
            absolute_diagonal.push(terms.map(|(x, weight)| x * x * weight.abs()).sum());
            sizes.push(size);
        }
        for (j, column) in columns.chunks(length).enumerate() {
            let mut left: Vec<_> =
                column.iter().map(|&high| Double { high, low: [0.0; LANES] }).collect();
            run(Weigh { values: &mut left, weights: &weights });
            lower.push(run(Products { left: &left, columns: &columns[..(j + 1) * length] }));
        }
        Self { sizes, lower, absolute_diagonal }
    }

    /// Raises each size to at least the one given, and rescales the entries to match.
    fn widen(&mut self, sizes: &[f64]) {
        let ratios: Vec<f64> =
            self.sizes.iter().zip(sizes).map(|(old, new)| old / old.max(*new)).collect();
        for (j, row) in self.lower.iter_mut().enumerate() {
            for (entry, ratio) in row.iter_mut().zip(&ratios) {
                *entry = entry.shifted(ratio * ratios[j]);
            }
            self.absolute_diagonal[j] *= ratios[j] * ratios[j];
            self.sizes[j] = self.sizes[j].max(sizes[j]);
        }
    }

    fn plus(mut self, mut other: Self) -> Self {
        self.widen(&other.sizes);
        other.widen(&self.sizes);
        for (entry, &more) in self.lower.iter_mut().flatten().zip(other.lower.iter().flatten()) {
            *entry = *entry + more;
        }
        self.absolute_diagonal
            .iter_mut()
            .zip(other.absolute_diagonal)
            .for_each(|(gross_curvature, more)| *gross_curvature += more);
        self
    }

    /// Adds the Hessian of the penalty, over the free coordinates.
    pub(super) fn penalised(mut self, frame: &Frame<'_>) -> Self {
        if frame.problem.l2 == 0.0 {
            return self;
        }
        let of_coordinate = |k: usize| {
            if !frame.free[k] {
                return vec![Double::ZERO; frame.intercept()];
            }
            let mut unit = frame.zeros();
            unit[k] = Double::ONE;
            frame.penalised(&unit)
        };
        let images: Vec<Vec<Double>> = (0..frame.intercept()).map(of_coordinate).collect();
        let size = |image: &Vec<Double>| {
            binade(frame.problem.l2.sqrt() * largest(image.iter().map(|entry| entry.size())))
        };
        self.widen(&images.iter().map(size).chain([0.0]).collect::<Vec<_>>());
        for (j, mut image) in images.into_iter().enumerate() {
            image.iter_mut().for_each(|entry| *entry = entry.shifted(self.sizes[j].recip()));
            let row = frame.penalty_gradient(&image);
            for ((entry, more), size) in self.lower[j].iter_mut().zip(&row).zip(&self.sizes) {
                *entry = *entry + more.shifted(size.recip());
            }
            self.absolute_diagonal[j] += row[j].high / self.sizes[j];
        }
        self
    }

    pub(super) fn entry(&self, j: usize, k: usize) -> Double {
        self.lower[j.max(k)][j.min(k)]
    }
}
