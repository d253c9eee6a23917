//! The loops over rows in double-double, four rows at a time.

use super::column::Column;
use crate::fast::elementary::{decay, ln_1p, sigmoids};
use crate::fast::simd::{InstructionSet, Kernel, LANES, Lanes, Vector};
use crate::fit::double::Double;
use crate::points::Batch;

/// Rows taken at a time. A longer sum would lose digits before it is renormalised.
pub(super) const BLOCK_ROWS: usize = 1 << 10;

pub(super) fn run<K: Kernel>(kernel: K) -> K::Output {
    InstructionSet::selected().run(kernel)
}

#[inline(always)]
fn load<V: Lanes>(zero: V, stored: Double<Vector>) -> Double<V> {
    Double { high: zero.load(stored.high), low: zero.load(stored.low) }
}

#[inline(always)]
fn splat<V: Lanes>(zero: V, value: Double) -> Double<V> {
    Double { high: zero.splat(value.high), low: zero.splat(value.low) }
}

#[inline(always)]
fn store<V: Lanes>(value: Double<V>) -> Double<Vector> {
    Double { high: value.high.lanes(), low: value.low.lanes() }
}

#[inline(always)]
fn total<V: Lanes>(sums: Double<V>) -> Double {
    let (sums, mut total) = (store(sums.renormalise()), Double::ZERO);
    for lane in 0..LANES {
        total = total.plus(Double { high: sums.high[lane], low: sums.low[lane] });
    }
    total.renormalise()
}

/// Appends `(value - centre) * factor` for each value, and zeros to fill the last vector.
pub(super) struct Scale<'a> {
    pub(super) values: &'a [f64],
    pub(super) centre: f64,
    pub(super) factor: f64,
    pub(super) onto: &'a mut Vec<Vector>,
}

impl Kernel for Scale<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) {
        let (centre, factor) = (zero.splat(self.centre), zero.splat(self.factor));
        let (whole, rest) = self.values.as_chunks::<LANES>();
        let start = self.onto.len();
        self.onto.extend_from_slice(whole);
        if !rest.is_empty() {
            self.onto.push(zero.load_or(rest, self.centre).lanes());
        }
        for vector in &mut self.onto[start..] {
            *vector = ((zero.load(*vector) - centre) * factor).lanes();
        }
    }
}

/// Each row's dot product with `theta`, given one column after another for each of its entries.
pub(super) struct Predict<'a> {
    pub(super) columns: &'a [Vector],
    pub(super) theta: &'a [Double],
}

impl Kernel for Predict<'_> {
    type Output = Vec<Double<Vector>>;

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) -> Self::Output {
        let length = self.columns.len() / self.theta.len();
        let mut sums = vec![Double::default(); length];
        for (column, theta) in self.columns.chunks(length).zip(self.theta) {
            let theta = splat(zero, *theta);
            for (sum, x) in sums.iter_mut().zip(column) {
                *sum = store(load(zero, *sum).plus(theta.times(zero.load(*x))));
            }
        }
        for sum in &mut sums {
            *sum = store(load(zero, *sum).renormalise());
        }
        sums
    }
}

/// Multiplies each value by its weight. Returns the weighted sum of their squares, to 64 bits a term.
pub(super) struct Weigh<'a> {
    pub(super) values: &'a mut [Double<Vector>],
    pub(super) weights: &'a [Vector],
}

impl Kernel for Weigh<'_> {
    type Output = Double;

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) -> Double {
        let mut squares = Double { high: zero, low: zero };
        for (value, weight) in self.values.iter_mut().zip(self.weights) {
            let weighted = load(zero, *value).times(zero.load(*weight));
            squares = squares.plus(weighted.times(zero.load(value.high)));
            *value = store(weighted);
        }
        total(squares)
    }
}

/// The dot product of `left` with each of the columns, which lie one after another.
pub(super) struct Products<'a> {
    pub(super) left: &'a [Double<Vector>],
    pub(super) columns: &'a [Vector],
}

impl Kernel for Products<'_> {
    type Output = Vec<Double>;

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) -> Vec<Double> {
        let mut products = Vec::with_capacity(self.columns.len() / self.left.len());
        for column in self.columns.chunks(self.left.len()) {
            let mut sum = Double { high: zero, low: zero };
            for (left, x) in self.left.iter().zip(column) {
                sum = sum.plus(load(zero, *left).times(zero.load(*x)));
            }
            products.push(total(sum));
        }
        products
    }
}

/// What [`Predict`], [`Weigh`] and [`Products`] give for residuals of weight 1, straight from the data.
/// Every ordinary ridge fit ends with this pass, and the copies would double its time.
pub(super) struct Residuals<'a> {
    pub(super) batch: Batch<'a>,
    /// The features, the ones and the target.
    pub(super) columns: &'a [Column],
    pub(super) theta: &'a [Double],
}

/// Up to four of a column's values, scaled, and zeros for the rest.
#[inline(always)]
fn scaled<V: Lanes>(zero: V, column: &Column, values: &[f64]) -> V {
    (zero.load_or(values, column.centre) - zero.splat(column.centre)) * zero.splat(column.factor)
}

impl Kernel for Residuals<'_> {
    type Output = (Double, Vec<Double>);

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) -> Self::Output {
        let (features, nothing) = (self.columns.len() - 2, Double { high: zero, low: zero });
        let values = |column: &Column| column.source.map_or(&[][..], |at| self.batch.column(at));
        let mut residuals = [nothing; BLOCK_ROWS / LANES];
        let residuals = &mut residuals[..self.batch.rows().div_ceil(LANES)];
        let (intercept, target) = (splat(zero, self.theta[features]), &self.columns[features + 1]);
        for (residual, y) in residuals.iter_mut().zip(values(target).chunks(LANES)) {
            let sum = Double::sum_of(intercept.high, zero - scaled(zero, target, y));
            *residual = Double { low: sum.low + intercept.low, ..sum };
            if y.len() < LANES {
                *residual = residual.times(zero.load_or(&[1.0; LANES][..y.len()], 0.0));
            }
        }
        for (column, &theta) in self.columns[..features].iter().zip(self.theta) {
            let theta = splat(zero, theta);
            for (residual, x) in residuals.iter_mut().zip(values(column).chunks(LANES)) {
                *residual = residual.plus(theta.times(scaled(zero, column, x)));
            }
        }
        let (mut squares, mut of_ones) = (zero, nothing);
        for (residual, y) in residuals.iter_mut().zip(values(target).chunks(LANES)) {
            zero.prefetch(y.as_ptr().wrapping_add(self.batch.rows()), false);
            *residual = residual.renormalise();
            squares = residual.high.mul_add(residual.high, squares);
            of_ones = of_ones.plus(*residual);
        }
        let mut products = Vec::with_capacity(features + 1);
        for column in &self.columns[..features] {
            let mut sum = nothing;
            for (residual, x) in residuals.iter().zip(values(column).chunks(LANES)) {
                // This loop's data are in the cache already, so it has time to prefetch the next
                // block.
                zero.prefetch(x.as_ptr().wrapping_add(self.batch.rows()), false);
                sum = sum.plus(residual.times(scaled(zero, column, x)));
            }
            products.push(total(sum));
        }
        products.push(total(of_ones));
        (squares.sum().into(), products)
    }
}

/// The logistic loss of each row, and its first two derivatives in the prediction.
pub(super) struct LossDerivatives {
    pub(super) losses: Vec<Vector>,
    pub(super) slopes: Vec<Double<Vector>>,
    pub(super) curvatures: Vec<Vector>,
}

/// Computes [`LossDerivatives`] at predictions given in multiples of `unit`.
pub(super) struct Logistic<'a> {
    pub(super) predictions: &'a [Double<Vector>],
    pub(super) unit: f64,
    pub(super) labels: &'a [Vector],
}

impl Kernel for Logistic<'_> {
    type Output = LossDerivatives;

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) -> LossDerivatives {
        let length = self.labels.len();
        let mut derivatives = LossDerivatives {
            losses: Vec::with_capacity(length),
            slopes: Vec::with_capacity(length),
            curvatures: Vec::with_capacity(length),
        };
        let one = zero.splat(1.0);
        for (prediction, y) in self.predictions.iter().zip(self.labels) {
            let (z, y) = (zero.load(prediction.high) * zero.splat(self.unit), zero.load(*y));
            let z = z.min(zero.splat(1e300)).max(zero.splat(-1e300));
            // `decay` never goes below 1e-304, and times a value of 1e300 that is not negligible.
            // Squaring `decay(z / 2)` lets the result underflow to zero.
            let root = decay(z * zero.splat(0.5));
            let (up, down) = sigmoids(z, root * root);
            derivatives.losses.push((z * (z.select(zero, one) - y) + ln_1p(root * root)).lanes());
            derivatives
                .slopes
                .push(store(Double { high: up.mul_sub(one - y, down * y), low: zero }));
            derivatives.curvatures.push((up * down).lanes());
        }
        derivatives
    }
}

/// `target += scale * source`.
pub(super) fn add_scaled(target: &mut [Double], scale: Double, source: &[Double]) {
    run(AddScaled { target, scale, source });
}

struct AddScaled<'a> {
    target: &'a mut [Double],
    scale: Double,
    source: &'a [Double],
}

impl Kernel for AddScaled<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self, _: V) {
        for (target, source) in self.target.iter_mut().zip(self.source) {
            *target = *target + self.scale * *source;
        }
    }
}
