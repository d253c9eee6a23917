//! A loss that is known only through its oracle, with a Hessian from differences of gradients.

use super::curvature::Curvature;
use super::newton::{Optimum, minimise};
use super::objective::{Derivatives, Objective, Value, moved, summation_rounding};
use crate::fast::rounding::{FUNCTION_ROUNDINGS, gamma};
use crate::loss::{self, Counter, Oracle};
use crate::optim::newton::extreme_eigenvalues;
use crate::optim::{Lbfgs, Optimiser};
use crate::points::{Batch, difference, dot, norm};

const LBFGS_ITERATIONS: usize = 10_000;

/// A Hessian takes about four passes a parameter, so Newton's method only finishes what L-BFGS began.
const NEWTON_STEPS: usize = 60;
/// With more parameters than this, no full Hessian is formed, and L-BFGS works alone.
const MAX_PARAMETERS: usize = 128;

/// The most rows that are evaluated one by one, to estimate the size of a row's loss and gradient.
const SIZED_ROWS: usize = 256;

/// The dimension of the Krylov space on which the curvature is estimated beyond [`MAX_PARAMETERS`].
const KRYLOV_DIRECTIONS: usize = 32;

/// The least target for a second difference of the risk, in rounding errors.
const LEAST_SECOND_DIFFERENCE: f64 = 1e4;
/// A width is accepted when its second difference is within this factor of the target.
const SLACK: f64 = 10.0;
/// The most widths that are tried for one central difference.
const TRIES: usize = 8;

/// A risk that only tends to 0, as on separable classes, counts as 0 below this value. The value is multiplied
/// by the start's risk, if that is below 1.
const VANISHED: f64 = 1e-64;

/// Where L-BFGS works alone, its result is accepted only if the gradient has shrunk by this factor since the
/// start.
const STATIONARY: f64 = 1e-5;

pub(in crate::sweep) struct Differences<'a> {
    oracle: &'a dyn Oracle,
    rows: Batch<'a>,
    /// The mean absolute value of a row's loss, and of each entry of its gradient, at the last point measured.
    sizes: (f64, Vec<f64>),
    /// How far the risks near that point disagreed with the integral of the gradients. This detects an inexact
    /// oracle, such as one that calls a numerical solver.
    noise: f64,
    /// Added to every estimate of the rounding error: see [`VANISHED`].
    floor: f64,
}

impl<'a> Differences<'a> {
    pub(in crate::sweep) fn new(oracle: &'a dyn Oracle, rows: Batch<'a>) -> Self {
        Self { oracle, rows, sizes: (0.0, Vec::new()), noise: 0.0, floor: 0.0 }
    }

    fn measure_sizes(&mut self, theta: &[f64]) {
        let sample = (0..self.rows.rows()).step_by(self.rows.rows().div_ceil(SIZED_ROWS));
        let (weight, mut loss, mut entries) =
            ([1.0 / sample.len() as f64], 0.0, vec![0.0; theta.len()]);
        for row in sample {
            let (row, mut gradient) =
                (self.rows.part(row, 1).reweighted(&weight), vec![0.0; theta.len()]);
            loss += self.oracle.add_gradient_and_loss(row, theta, &mut gradient).abs();
            entries.iter_mut().zip(gradient).for_each(|(sum, entry)| *sum += entry.abs());
        }
        self.sizes = (loss, entries);
    }

    /// Estimates the risk's rounding error. The oracle's arithmetic is unknown, so it is assumed to be backward
    /// stable: exact for parameters that are off by a few roundings.
    fn rounding(&self, theta: &[f64], risk: f64) -> f64 {
        let (loss, gradient) = &self.sizes;
        let of_theta: f64 = theta.iter().zip(gradient).map(|(x, slope)| x.abs() * slope).sum();
        let of_losses = gamma(FUNCTION_ROUNDINGS) + summation_rounding(self.rows.rows());
        gamma(theta.len() as u64) * of_theta + of_losses * loss.max(risk.abs()) + self.floor
    }

    /// The target for a central difference's width times the change of slope across it, which is about a second
    /// difference of the risk.
    ///
    /// It is the geometric mean of the risk's rounding error and its size, such as 1e-8 for 1e-16 and 1. A
    /// narrower difference would be lost in rounding, and a wider one distorted by higher derivatives.
    fn target_second_difference(&self, theta: &[f64]) -> f64 {
        let rounding = self.rounding(theta, 0.0);
        (rounding.sqrt() * self.sizes.0.sqrt()).max(LEAST_SECOND_DIFFERENCE * rounding)
    }

    /// The Hessian times `direction`, and an estimate of the oracle's noise: how far the change in risk across
    /// the difference is from Simpson's rule on the slopes.
    ///
    /// `slope` is the derivative along `direction` at `theta`. The width is adjusted until the second difference
    /// is near `target`.
    fn central_difference(
        &self,
        theta: &[f64],
        direction: &[f64],
        slope: f64,
        target: f64,
    ) -> (Vec<f64>, f64) {
        let share = dot(theta, direction).abs() / dot(direction, direction);
        let (mut width, mut left) = (1e-5 * if share > 0.0 { share } else { 1.0 }, TRIES);
        loop {
            let [ahead, behind] = [width, -width].map(|it| {
                loss::risk_and_gradient(self.oracle, self.rows, &moved(theta, it, direction))
            });
            let change = difference(&ahead.1, &behind.1);
            let excess = (width * dot(&change, direction)).abs() / target;
            left -= 1;
            if (1.0 / SLACK..SLACK).contains(&excess) || target == 0.0 || left == 0 {
                let slopes = dot(&ahead.1, direction) + 4.0 * slope + dot(&behind.1, direction);
                let residual = (ahead.0 - behind.0 - width * slopes / 3.0).abs();
                let product = change.iter().map(|entry| entry / (2.0 * width)).collect();
                // Along a flat direction the tries run out, at a width too large to say anything of the noise at
                // `theta`.
                return (product, if left > 0 { residual } else { 0.0 });
            }
            width *= if excess.is_nan() { 1e-4 } else { excess.sqrt().recip().clamp(1e-4, 1e4) };
        }
    }

    /// Runs L-BFGS on all rows until it makes no more progress, and then Newton's method.
    pub(in crate::sweep) fn minimise(&mut self, start: &[f64]) -> Option<Optimum> {
        let (mut counter, mut lbfgs, mut theta) =
            (Counter::new(self.oracle), Lbfgs::new(self.rows), start.to_vec());
        (0..LBFGS_ITERATIONS).for_each(|_| lbfgs.step(&mut counter, &mut theta));
        self.floor = VANISHED * loss::risk(self.oracle, self.rows, start).abs().min(1.0);
        if theta.len() <= MAX_PARAMETERS {
            return minimise(self, &theta);
        }
        self.measure_sizes(&theta);
        let Value { risk, rounding } = self.value(&theta);
        let slope = |theta: &[f64]| norm(&loss::gradient(self.oracle, self.rows, theta));
        let is_settled = lbfgs.has_stopped() && slope(&theta) <= STATIONARY * slope(start);
        (is_settled && risk.is_finite()).then_some(Optimum {
            theta,
            risk,
            rounding,
            is_singular: false,
        })
    }

    /// The least and the greatest eigenvalue of the Hessian. Beyond [`MAX_PARAMETERS`] they are estimated on a
    /// Krylov space.
    pub(in crate::sweep) fn extremes(&mut self, theta: &[f64]) -> Option<(f64, f64)> {
        if theta.len() <= MAX_PARAMETERS {
            return Curvature::extremes(self, theta);
        }
        self.measure_sizes(theta);
        let target = self.target_second_difference(theta);
        let (mut basis, mut images): (Vec<Vec<f64>>, Vec<Vec<f64>>) = (Vec::new(), Vec::new());
        for round in 1..=KRYLOV_DIRECTIONS {
            // The space so far may be invariant under the Hessian. A small pseudo-random term then still gives a
            // new direction.
            let image = images.last().map_or_else(|| vec![0.0; theta.len()], Vec::clone);
            let (scale, jitter) =
                (norm(&image).max(f64::MIN_POSITIVE), |i: usize| libm::sin((i * i * round) as f64));
            let mut next: Vec<f64> =
                (1..).zip(image).map(|(i, x)| x / scale + 1e-6 * jitter(i)).collect();
            // Gram-Schmidt runs twice, since cancellation may leave the first result far from orthogonal.
            for earlier in basis.iter().chain(&basis) {
                next = moved(&next, -dot(earlier, &next), earlier);
            }
            let length = norm(&next);
            next.iter_mut().for_each(|x| *x /= length);
            images.push(self.central_difference(theta, &next, 0.0, target).0);
            basis.push(next);
        }
        extreme_eigenvalues(&symmetric(&basis, &images))
    }
}

/// The Hessian in the basis `directions`, made symmetric. `images` holds the Hessian times each direction.
fn symmetric(directions: &[Vec<f64>], images: &[Vec<f64>]) -> Vec<f64> {
    let entry = |i: usize, j: usize| {
        dot(&directions[i], &images[j]).midpoint(dot(&directions[j], &images[i]))
    };
    (0..images.len()).flat_map(|i| (0..images.len()).map(move |j| entry(i, j))).collect()
}

impl Objective for Differences<'_> {
    fn along(&mut self, theta: &[f64], directions: &[Vec<f64>]) -> Derivatives {
        self.measure_sizes(theta);
        let (risk, gradient) = loss::risk_and_gradient(self.oracle, self.rows, theta);
        let (rounding, target) = (self.rounding(theta, risk), self.target_second_difference(theta));
        let gradient: Vec<f64> = directions.iter().map(|it| dot(it, &gradient)).collect();
        let difference =
            |(it, &slope): (&Vec<f64>, _)| self.central_difference(theta, it, slope, target);
        let (images, residuals): (Vec<_>, Vec<_>) =
            directions.iter().zip(&gradient).map(difference).unzip();
        self.noise = residuals.into_iter().fold(0.0, f64::max);
        let value = Value { risk, rounding: rounding + self.noise };
        Derivatives { value, gradient, hessian: symmetric(directions, &images) }
    }

    fn value(&mut self, theta: &[f64]) -> Value {
        let risk = loss::risk(self.oracle, self.rows, theta);
        Value { risk, rounding: self.rounding(theta, risk) + self.noise }
    }

    fn eigenvalue_resolution(&self) -> f64 {
        1e-3
    }

    fn budget(&self) -> usize {
        NEWTON_STEPS
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::loss::{LinearLoss, Link};
    use crate::points::Points;

    #[test]
    fn differences_find_the_curvature_near_the_origin_and_far_from_it() {
        // The second moments are 9 and 1, and 0 for each of the `idle` features.
        for (link, size, second) in [(Link::Logistic, 0.0, 0.25), (Link::Ridge, 3e8, 2.0)] {
            for idle in [0, MAX_PARAMETERS] {
                let columns = [vec![vec![0.0; 2]; idle], vec![vec![3.0, -3.0], vec![1.0, 0.0]]];
                let data = Points::from_columns(columns.concat()).unwrap();
                let oracle = LinearLoss::new(link, idle + 1, 0.0);
                let theta = [vec![0.0; idle], vec![size, -size]].concat();
                let (low, high) = Differences::new(&oracle, data.mean()).extremes(&theta).unwrap();
                // A difference errs by about the share of the risk by which it bends.
                let tolerance = SLACK * gamma(FUNCTION_ROUNDINGS + 2).sqrt();
                let least = if idle == 0 { second } else { 0.0 };
                assert!(
                    (low - least).abs().max((high - 9.0 * second).abs()) < tolerance,
                    "{low} {high}"
                );
            }
        }
    }
}
