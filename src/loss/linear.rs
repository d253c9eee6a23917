//! Losses of a linear predictor: ridge, logistic, and a non-convex one.

use super::oracle::{Oracle, add_gradient_from_copy};
use crate::fast::elementary::{decay, ln_1p, sigmoids};
use crate::fast::simd::{InstructionSet, Kernel, LANES, Lanes};
use crate::points::{Batch, Weights, add_into, dot};

/// How a prediction `z` is compared with a target `y`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Link {
    /// `(z - y)^2`: the whole square, as in the paper.
    Ridge,
    /// `ln(1 + exp z) - y z`, for `y` in `[0, 1]`.
    Logistic,
    /// `(sigmoid(z) - y)^2`: smooth and not convex.
    Sigmoid,
}

/// A link's value and its first two derivatives in `z`.
struct Jet<V> {
    value: V,
    slope: V,
    curvature: V,
}

impl Link {
    /// Bounds the second derivative in `z`, for `y` in `[0, 1]`.
    pub(crate) fn curvature_bound(self) -> f64 {
        match self {
            Self::Ridge => 2.0,
            Self::Logistic => 0.25,
            // The maximum of |2 s^2 (1 - s) (2 - 3 s)| on [0, 1] is 0.15406.
            Self::Sigmoid => 0.155,
        }
    }

    /// `decay` is `exp(-|z|)`. The compiler drops whatever the caller does not read.
    #[inline(always)]
    fn jet<V: Lanes>(self, z: V, decay: V, y: V) -> Jet<V> {
        let (one, two) = (z.splat(1.0), z.splat(2.0));
        if self == Self::Ridge {
            let residual = z - y;
            return Jet { value: residual * residual, slope: two * residual, curvature: two };
        }

        let (up, down) = sigmoids(z, decay);
        // sigmoid(z) - y, written so that nothing cancels at y = 0 or 1.
        let (residual, spread) = (up.mul_sub(one - y, down * y), up * down);
        if self == Self::Logistic {
            let hinge = z * (z.select(z.splat(0.0), one) - y);
            return Jet { value: hinge + ln_1p(decay), slope: residual, curvature: spread };
        }
        let curvature = two * spread * residual.mul_add(down - up, spread);
        Jet { value: residual * residual, slope: two * residual * spread, curvature }
    }
}

/// `link(theta . (x, 1), y) + (l2 / 2) |theta|^2` at the point `(x, y)`.
///
/// The last column is the target, and the last parameter is the intercept.
#[derive(Debug, Clone)]
pub struct LinearLoss {
    link: Link,
    features: usize,
    l2: f64,
    pub(crate) simd: InstructionSet,
}

/// How much of an [`Expansion`] to compute.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Order {
    Gradient,
    Hessian,
}

/// A weighted loss and its derivatives in `theta`, without the penalty.
#[derive(Debug, Clone)]
pub(crate) struct Expansion {
    pub(crate) value: f64,
    pub(crate) gradient: Vec<f64>,
    /// Symmetric, row after row. Empty below [`Order::Hessian`].
    pub(crate) hessian: Vec<f64>,
}

impl Expansion {
    pub(crate) fn plus(mut self, other: Self) -> Self {
        self.value += other.value;
        add_into(&mut self.gradient, &other.gradient);
        add_into(&mut self.hessian, &other.hessian);
        self
    }
}

impl LinearLoss {
    /// The loss on points of `features + 1` coordinates, with as many parameters.
    pub fn new(link: Link, features: usize, l2: f64) -> Self {
        Self { link, features, l2, simd: InstructionSet::selected() }
    }

    pub(crate) fn expand(&self, batch: Batch<'_>, theta: &[f64], order: Order) -> Expansion {
        let mut gradient = vec![0.0; theta.len()];
        let mut hessian = vec![0.0; if order == Order::Hessian { theta.len().pow(2) } else { 0 }];
        let (value, _) = self.pass::<true, true>(batch, theta, &mut gradient, &mut hessian);
        Expansion { value, gradient, hessian }
    }

    #[inline]
    fn check_sizes(&self, batch: Batch<'_>, theta: &[f64]) {
        assert_eq!(theta.len(), self.parameters(), "one parameter a feature, and an intercept");
        assert_eq!(batch.dimension(), self.parameters(), "one column a feature, and a target");
    }

    #[inline]
    fn pass<const VALUE: bool, const SLOPE: bool>(
        &self,
        batch: Batch<'_>,
        theta: &[f64],
        gradient: &mut [f64],
        hessian: &mut [f64],
    ) -> (f64, f64) {
        self.check_sizes(batch, theta);
        self.simd.run(Pass::<VALUE, SLOPE> { link: self.link, batch, theta, gradient, hessian })
    }
}

impl Oracle for LinearLoss {
    fn parameters(&self) -> usize {
        self.features + 1
    }

    fn loss(&self, batch: Batch<'_>, theta: &[f64]) -> f64 {
        let (value, mass) = self.pass::<true, false>(batch, theta, &mut [], &mut []);
        value + mass * (0.5 * self.l2) * dot(theta, theta)
    }

    fn add_gradient(&self, batch: Batch<'_>, theta: &[f64], sum: &mut [f64]) {
        assert_eq!(sum.len(), self.parameters(), "one gradient entry a parameter");
        let (_, mass) = self.pass::<false, true>(batch, theta, sum, &mut []);
        sum.iter_mut().zip(theta).for_each(|(sum, theta)| *sum += mass * self.l2 * theta);
    }

    fn add_gradient_and_loss(&self, batch: Batch<'_>, theta: &[f64], sum: &mut [f64]) -> f64 {
        assert_eq!(sum.len(), self.parameters(), "one gradient entry a parameter");
        let (value, mass) = self.pass::<true, true>(batch, theta, sum, &mut []);
        sum.iter_mut().zip(theta).for_each(|(sum, theta)| *sum += mass * self.l2 * theta);
        value + mass * (0.5 * self.l2) * dot(theta, theta)
    }

    fn add_gradient_in_place(&self, batch: Batch<'_>, theta: &mut [f64]) {
        if batch.rows() == 1 {
            self.check_sizes(batch, theta);
            self.simd.run(Step { loss: self, batch, theta });
        } else {
            add_gradient_from_copy(self, batch, theta);
        }
    }
}

/// The weighted slope of the link at a batch's first point.
#[inline(always)]
fn first_slope<V: Lanes>(zero: V, link: Link, batch: Batch<'_>, theta: &[f64]) -> f64 {
    let features = theta.len() - 1;
    let mut z = theta[features];
    for (feature, coefficient) in theta[..features].iter().enumerate() {
        z = batch.column(feature)[0].mul_add(*coefficient, z);
    }
    let jet = link.jet(zero.splat(z), decay(zero.splat(z)), zero.splat(batch.column(features)[0]));
    jet.slope.lanes()[0] * batch.weight(0)
}

/// SGD's step on one point, in place. Each step waits for the one before, so copying `theta` would cost a third of the time.
struct Step<'a> {
    loss: &'a LinearLoss,
    batch: Batch<'a>,
    theta: &'a mut [f64],
}

impl Kernel for Step<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) {
        let slope = first_slope(zero, self.loss.link, self.batch, self.theta);
        let (features, shrink) = (self.theta.len() - 1, self.batch.weight(0) * self.loss.l2);
        for (feature, theta) in self.theta.iter_mut().enumerate() {
            let x = if feature < features { self.batch.column(feature)[0] } else { 1.0 };
            *theta = slope.mul_add(x, shrink.mul_add(*theta, *theta));
        }
    }
}

/// Rows whose intermediate values stay in the first-level cache.
const TILE_ROWS: usize = 256;

/// One pass over a batch, a point a lane. Returns the sum of the values and that of the weights.
struct Pass<'a, const VALUE: bool, const SLOPE: bool> {
    link: Link,
    batch: Batch<'a>,
    theta: &'a [f64],
    gradient: &'a mut [f64],
    hessian: &'a mut [f64],
}

impl<const VALUE: bool, const SLOPE: bool> Kernel for Pass<'_, VALUE, SLOPE> {
    type Output = (f64, f64);

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) -> (f64, f64) {
        match self.batch.rows() {
            1 if !VALUE => self.single(zero),
            // A minibatch should not pay for clearing a whole tile.
            ..=32 if !VALUE => self.tiles::<V, 8>(zero),
            _ => self.tiles::<V, { TILE_ROWS / LANES }>(zero),
        }
    }
}

impl<const VALUE: bool, const SLOPE: bool> Pass<'_, VALUE, SLOPE> {
    #[inline(always)]
    fn single<V: Lanes>(self, zero: V) -> (f64, f64) {
        let features = self.theta.len() - 1;
        let slope = first_slope(zero, self.link, self.batch, self.theta);
        for feature in 0..features {
            self.gradient[feature] =
                slope.mul_add(self.batch.column(feature)[0], self.gradient[feature]);
        }
        self.gradient[features] += slope;
        (0.0, self.batch.weight(0))
    }

    #[inline(always)]
    fn tiles<V: Lanes, const VECTORS: usize>(self, zero: V) -> (f64, f64) {
        let (parameters, features) = (self.theta.len(), self.theta.len() - 1);
        let (mut value, mut mass) = (zero, zero);
        let (mut slopes, mut curvatures, mut spare) =
            ([zero; VECTORS], [zero; VECTORS], [zero; VECTORS]);
        for start in (0..self.batch.rows()).step_by(VECTORS * LANES) {
            let tile = self.batch.part(start, VECTORS * LANES);
            let slopes = &mut slopes[..tile.rows().div_ceil(LANES)];
            // `slopes` holds the predictions first, and each is then replaced by its slope.
            slopes.fill(zero.splat(self.theta[features]));
            for feature in 0..features {
                add_multiple(slopes, zero.splat(self.theta[feature]), tile.column(feature));
            }
            // Each exponential is a long chain of dependent operations. In a loop of their own, they overlap.
            if self.link != Link::Ridge {
                for (exponential, z) in spare.iter_mut().zip(&*slopes) {
                    *exponential = decay(*z);
                }
            }
            let mut slope_sum = zero;
            for (vector, y) in tile.column(features).chunks(LANES).enumerate() {
                let weight = match tile.weights() {
                    Weights::Uniform(weight) => zero.load_or(&[weight; LANES][..y.len()], 0.0),
                    Weights::Each(weights) => zero.load_or(&weights[vector * LANES..], 0.0),
                };
                let jet = self.link.jet(slopes[vector], spare[vector], zero.load_or(y, 0.0));
                mass = mass + weight;
                if VALUE {
                    value = jet.value.mul_add(weight, value);
                }
                if SLOPE {
                    slopes[vector] = jet.slope * weight;
                    slope_sum = slope_sum + slopes[vector];
                }
                if VALUE && SLOPE {
                    curvatures[vector] = jet.curvature * weight;
                }
            }
            if SLOPE {
                for feature in 0..features {
                    self.gradient[feature] += weighted_sum(zero, slopes, tile.column(feature));
                }
                self.gradient[features] += slope_sum.sum();
            }
            if VALUE && SLOPE && !self.hessian.is_empty() {
                let ones = &[1.0; TILE_ROWS][..tile.rows()];
                for j in 0..parameters {
                    let column = if j < features { tile.column(j) } else { ones };
                    for (vector, x) in column.chunks(LANES).enumerate() {
                        spare[vector] = curvatures[vector] * zero.load_or(x, 0.0);
                    }
                    for k in 0..=j {
                        let column = if k < features { tile.column(k) } else { ones };
                        self.hessian[j * parameters + k] += weighted_sum(zero, &spare, column);
                        self.hessian[k * parameters + j] = self.hessian[j * parameters + k];
                    }
                }
            }
        }
        (value.sum(), mass.sum())
    }
}

/// Adds `coefficient` times `column` to `sums`. Whole vectors have a loop of their own, which has no branch.
#[inline(always)]
fn add_multiple<V: Lanes>(sums: &mut [V], coefficient: V, column: &[f64]) {
    let (whole, rest) = column.as_chunks::<LANES>();
    for (sum, x) in sums.iter_mut().zip(whole) {
        *sum = coefficient.load(*x).mul_add(coefficient, *sum);
    }
    if let Some(sum) = sums.get_mut(whole.len()) {
        *sum = coefficient.load_or(rest, 0.0).mul_add(coefficient, *sum);
    }
}

/// The dot product of `column` with the start of `factors`, in four independent chains.
#[inline(always)]
fn weighted_sum<V: Lanes>(zero: V, factors: &[V], column: &[f64]) -> f64 {
    let mut sums = [zero; 4];
    let (whole, rest) = column.as_chunks::<{ 4 * LANES }>();
    for (x, factors) in whole.iter().zip(factors.as_chunks::<4>().0) {
        for chain in 0..4 {
            sums[chain] =
                zero.load_or(&x[chain * LANES..], 0.0).mul_add(factors[chain], sums[chain]);
        }
    }
    for (x, factor) in rest.chunks(LANES).zip(&factors[4 * whole.len()..]) {
        sums[0] = zero.load_or(x, 0.0).mul_add(*factor, sums[0]);
    }
    ((sums[0] + sums[1]) + (sums[2] + sums[3])).sum()
}
