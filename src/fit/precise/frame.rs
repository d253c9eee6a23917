//! The coordinates that the precise solvers work in, and the rows as seen in them.
//!
//! There is one parameter a feature, then the intercept, then one for the target: -1 for
//! ridge, so that a row's dot product with the parameters is its residual, and 0 for logistic.

use super::column::Column;
use super::kernels::{BLOCK_ROWS, Predict, Scale, run};
use crate::fast::simd::{LANES, Vector};
use crate::fit::double::{Double, inner, largest};
use crate::fit::problem::{Model, Problem};
use crate::loss::Link;
use crate::parallel;
use crate::points::{Batch, Weights};

/// A sum this much smaller than its terms is taken for zero plus rounding error.
const CANCELLED: f64 = 64.0 * f64::EPSILON;

/// Some rows in the frame's coordinates, stored column after column. Rows of zeros, with weight
/// zero, pad each column to a whole number of vectors.
pub(super) struct Block {
    pub(super) rows: usize,
    pub(super) values: Vec<Vector>,
    pub(super) weights: Vec<Vector>,
}

impl Block {
    pub(super) fn column(&self, index: usize) -> &[Vector] {
        &self.values[index * self.weights.len()..][..self.weights.len()]
    }

    pub(super) fn target(&self) -> &[Vector] {
        &self.values[self.values.len() - self.weights.len()..]
    }

    /// The features and the ones.
    pub(super) fn design(&self) -> &[Vector] {
        &self.values[..self.values.len() - self.weights.len()]
    }

    pub(super) fn row(&self, row: usize) -> Vec<f64> {
        self.values.chunks(self.weights.len()).map(|column| column.as_flattened()[row]).collect()
    }

    pub(super) fn predict(&self, theta: &[Double]) -> Vec<Double<Vector>> {
        run(Predict { columns: &self.values, theta })
    }

    /// For each row, the sum over the columns of `|theta_j| (|x_j| + extra_j)`. This is the scale
    /// against which a prediction counts as small.
    pub(super) fn terms(&self, theta: &[Double], extra: impl Iterator<Item = f64>) -> Vec<f64> {
        let mut sums = vec![0.0; self.rows];
        for (j, (theta, extra)) in theta.iter().zip(extra).enumerate() {
            for (sum, x) in sums.iter_mut().zip(self.column(j).as_flattened()) {
                *sum += theta.size() * (x.abs() + extra);
            }
        }
        sums
    }
}

/// A step of Gaussian elimination on the columns: for each `(k, multiple)`, column `k` becomes
/// itself minus `multiple` times column `pivot`.
pub(super) struct Shear {
    pub(super) pivot: usize,
    pub(super) multiples: Vec<(usize, f64)>,
}

impl Shear {
    /// Rewrites parameters so that they predict as they did before.
    pub(super) fn apply_to(&self, theta: &mut [Double]) {
        let moved: Double = self.multiples.iter().map(|&(k, multiple)| theta[k] * multiple).sum();
        theta[self.pivot] = theta[self.pivot] + moved;
    }
}

/// The problem's columns, each shifted and scaled exactly, and then perhaps sheared.
#[derive(Clone)]
pub(super) struct Frame<'a> {
    pub(super) problem: &'a Problem<'a>,
    pub(super) columns: Vec<Column>,
    /// Which of the features and the intercept the solver may change. The column of a fixed feature
    /// is a linear combination of the free ones.
    pub(super) free: Vec<bool>,
    /// Each coordinate's column, as pairs of an index into `columns` and its multiple. Before any
    /// shear, coordinate `k` is just `[(k, 1.0)]`.
    terms: Vec<Vec<(usize, f64)>>,
    /// Directions that change no prediction, so that the penalised optimum has no part along them.
    /// They are orthonormal in the data's units. Empty without a penalty.
    pub(super) null_basis: Vec<Vec<Double>>,
}

impl<'a> Frame<'a> {
    /// With `search`, each column is scanned for far values, which takes a pass.
    pub(super) fn new(problem: &'a Problem<'a>, search: bool) -> Self {
        let features = problem.features().len();
        let column = |index: usize| {
            let scaled = &problem.columns[index];
            let searched = if search { problem.data.column(scaled.column) } else { &[] };
            // The penalty's curvature is then at most about 1, and cannot overflow.
            Column::new(scaled, searched, if index < features { problem.l2.sqrt() } else { 0.0 })
        };
        let mut columns: Vec<Column> = if search {
            parallel::map(features + 1, column)
        } else {
            (0..=features).map(column).collect()
        };
        columns.insert(features, Column::ONES);
        let free = vec![true; features + 1];
        let mut frame = Self { problem, columns, free, terms: Vec::new(), null_basis: Vec::new() };
        frame.undo_shears();
        frame
    }

    /// The intercept's place, which is the number of features.
    pub(super) fn intercept(&self) -> usize {
        self.columns.len() - 2
    }

    pub(super) fn target(&self) -> &Column {
        &self.columns[self.columns.len() - 1]
    }

    pub(super) fn far_columns(&self) -> usize {
        self.columns.iter().filter(|column| column.has_far).count()
    }

    pub(super) fn zeros(&self) -> Vec<Double> {
        vec![Double::ZERO; self.columns.len()]
    }

    /// The parameters that predict zero.
    pub(super) fn origin(&self) -> Vec<Double> {
        let mut theta = self.zeros();
        if self.problem.link == Link::Ridge {
            theta[self.intercept() + 1] = -Double::ONE;
        }
        theta
    }

    pub(super) fn undo_shears(&mut self) {
        self.terms = (0..self.columns.len()).map(|index| vec![(index, 1.0)]).collect();
    }

    pub(super) fn shear(&mut self, shear: &Shear) {
        let pivot = self.terms[shear.pivot].clone();
        for &(k, multiple) in &shear.multiples {
            let terms = &mut self.terms[k];
            for &(j, share) in &pivot {
                let taken = multiple * share;
                match terms.iter().position(|term| term.0 == j) {
                    Some(at) if (terms[at].1 - taken).abs() <= CANCELLED * taken.abs() => {
                        terms.remove(at);
                    }
                    Some(at) => terms[at].1 -= taken,
                    None => terms.push((j, -taken)),
                }
            }
        }
    }

    pub(super) fn block(&self, batch: Batch<'_>) -> Block {
        let (rows, length) = (batch.rows(), batch.rows().div_ceil(LANES));
        let ones = &[1.0; BLOCK_ROWS][..rows];
        let mut values = Vec::with_capacity(length * self.columns.len());
        for &Column { source, centre, factor, .. } in &self.columns {
            let column = source.map_or(ones, |source| batch.column(source));
            run(Scale { values: column, centre, factor, onto: &mut values });
        }
        let given = match batch.weights() {
            Weights::Uniform(_) => ones,
            Weights::Each(weights) => weights,
        };
        let (mut weights, factor) = (Vec::with_capacity(length), self.problem.weights.unit);
        run(Scale { values: given, centre: 0.0, factor, onto: &mut weights });
        let mut block = Block { rows, values, weights };
        let sheared = self.terms.iter().enumerate().filter(|(k, terms)| terms[..] != [(*k, 1.0)]);
        let sheared: Vec<_> = sheared.map(|(k, terms)| (k, self.combine(&block, terms))).collect();
        for (k, column) in sheared {
            block.values[k * length..].as_flattened_mut()[..rows].copy_from_slice(&column);
        }
        block
    }

    /// A sheared column. Far values are summed separately, so that when they cancel, the ordinary
    /// values have not been lost in their rounding.
    fn combine(&self, block: &Block, terms: &[(usize, f64)]) -> Vec<f64> {
        let of_row = |row: usize| {
            let (mut ordinary, mut far, mut far_size) = (0.0, 0.0, 0.0);
            for &(j, share) in terms {
                let value = block.column(j).as_flattened()[row];
                if self.columns[j].is_far(value) {
                    far += share * value;
                    far_size += (share * value).abs();
                } else {
                    ordinary += share * value;
                }
            }
            if far.abs() <= CANCELLED * far_size { ordinary } else { ordinary + far }
        };
        (0..block.rows).map(of_row).collect()
    }

    /// One pass over the rows. The thread count changes no bit.
    pub(super) fn pass<T: Send>(
        &self,
        map: impl Fn(Block) -> T + Sync,
        combine: impl Fn(T, T) -> T + Sync,
    ) -> T {
        self.problem.pass().reduce(BLOCK_ROWS, &|batch| map(self.block(batch)), &combine)
    }

    /// The parameters of the plain (unsheared) columns that predict as `theta` does.
    pub(super) fn unsheared(&self, theta: &[Double]) -> Vec<Double> {
        let mut plain = self.zeros();
        for (terms, &theta) in self.terms.iter().zip(theta).filter(|pair| pair.1.high != 0.0) {
            terms.iter().for_each(|&(j, share)| plain[j] = plain[j] + theta * share);
        }
        plain
    }

    /// The coefficients that go with parameters of the plain columns, for the scaled target.
    pub(super) fn in_data_units(&self, plain: &[Double]) -> Vec<Double> {
        let features = &self.columns[..self.intercept()];
        features.iter().zip(plain).map(|(column, theta)| theta.shifted(column.factor)).collect()
    }

    /// Like [`Frame::unsheared`], with the part along [`Frame::null_basis`] projected out.
    fn shortest(&self, theta: &[Double]) -> Vec<Double> {
        let mut plain = self.unsheared(theta);
        let coefficients = self.in_data_units(&plain);
        for direction in &self.null_basis {
            let along = inner(direction, &coefficients);
            for ((plain, &entry), column) in plain.iter_mut().zip(direction).zip(&self.columns) {
                *plain = *plain - (along * entry).shifted(column.factor.recip());
            }
        }
        plain
    }

    /// The coefficients that the penalty is on.
    pub(super) fn penalised(&self, theta: &[Double]) -> Vec<Double> {
        self.in_data_units(&self.shortest(theta))
    }

    /// The gradient of the penalty, given the coefficients from [`Frame::penalised`].
    pub(super) fn penalty_gradient(&self, coefficients: &[Double]) -> Vec<Double> {
        let of_plain =
            |j: usize| (coefficients[j] * self.problem.l2).shifted(self.columns[j].factor);
        let of_terms = |terms: &Vec<(usize, f64)>| -> Double {
            let features = terms.iter().filter(|term| term.0 < coefficients.len());
            features.map(|&(j, share)| of_plain(j) * share).sum()
        };
        self.terms[..=self.intercept()].iter().map(of_terms).collect()
    }

    /// The intercept for the scaled target, given the parameters of the plain columns.
    pub(super) fn uncentred_intercept(&self, plain: &[Double]) -> Double {
        let centres = self.columns.iter().map(|column| column.centre * column.factor);
        plain[self.intercept()] - plain.iter().zip(centres).map(|(&theta, c)| theta * c).sum()
    }

    pub(super) fn model(&self, theta: &[Double], risk: f64, converged: bool) -> Model {
        let (plain, unit) = (self.shortest(theta), self.target().factor.recip());
        let features = &self.columns[..self.intercept()];
        // A coefficient that should be 0 comes out at about 1e-32 of the others, and is reported as
        // 0. A penalty or a far value can make a true coefficient that small, so then all are kept.
        let is_even = self.problem.l2 == 0.0 && self.far_columns() == 0;
        let scale = largest(plain[..features.len()].iter().map(|theta| theta.size()));
        let noise = if is_even { 1e-29 * scale } else { 0.0 };
        let shown =
            |value: Double, noise: f64| if value.size() <= noise { 0.0 } else { value.high };
        let mut coefficients = vec![0.0; self.problem.data.dimension() - 1];
        for ((scaled, column), &theta) in self.problem.features().iter().zip(features).zip(&plain) {
            coefficients[scaled.column] = shown(theta, noise) * (column.factor * unit);
        }
        let intercept = shown(self.uncentred_intercept(&plain), noise) * unit;
        let risk = shown(risk.into(), noise * noise);
        Model { coefficients, intercept, risk: risk * unit * unit, converged }
    }
}
