//! A built-in loss and a formula as objectives: means over the rows, on scalar `libm` and compensated sums.

use super::objective::{Derivatives, Objective, Value, summation_rounding};
use crate::fast::rounding::{FUNCTION_ROUNDINGS, gamma};
use crate::formula::{Formula, ForwardMode};
use crate::loss::Link;
use crate::points::{Points, add_into, dot};

/// The loss at a prediction, and its first two derivatives.
fn scalar_jet(link: Link, z: f64, y: f64) -> [f64; 3] {
    let [s, rest] = [-z, z].map(|z| 1.0 / (1.0 + libm::exp(z)));
    // `s - y` and `softplus(z) - y z`, in forms that do not cancel where a label is predicted well.
    let (residual, slope) = (s * (1.0 - y) - rest * y, s * rest);
    let linear = z.max(0.0) * (1.0 - y) - z.min(0.0) * y;
    match link {
        Link::Ridge => [(z - y) * (z - y), 2.0 * (z - y), 2.0],
        Link::Logistic => [linear + libm::log1p(libm::exp(-z.abs())), residual, slope],
        Link::Sigmoid => [
            residual * residual,
            2.0 * residual * slope,
            2.0 * slope * (slope + residual * (rest - s)),
        ],
    }
}

/// The mean over the rows, with the penalty. `add_row` adds a row's derivatives, and returns its loss.
fn mean(
    (rows, l2): (usize, f64),
    theta: &[f64],
    directions: &[Vec<f64>],
    mut add_row: impl FnMut(usize, &mut [f64], &mut [f64]) -> Value,
) -> Derivatives {
    let size = directions.len();
    let (mut gradient, mut hessian) = (vec![0.0; size], vec![0.0; size * size]);
    let (mut sum, mut lost, mut rounding, of_sum) = (0.0, 0.0, 0.0, summation_rounding(rows));
    for row in 0..rows {
        let loss = add_row(row, &mut gradient, &mut hessian);
        rounding += loss.rounding + of_sum * loss.risk.abs();
        // Kahan's summation.
        let (term, before) = (loss.risk - lost, sum);
        sum += term;
        lost = (sum - before) - term;
    }
    let rows = rows as f64;
    // `dot` may overflow, and 0 times infinity would make an unpenalised risk NaN.
    let penalty = |a: &[f64], b: &[f64]| if l2 > 0.0 { l2 * dot(a, b) } else { 0.0 };
    for (slope, direction) in gradient.iter_mut().zip(directions) {
        *slope = *slope / rows + penalty(theta, direction);
    }
    for (at, entry) in hessian.iter_mut().enumerate() {
        *entry = *entry / rows + penalty(&directions[at / size], &directions[at % size]);
    }
    let penalty = 0.5 * penalty(theta, theta);
    let rounding = rounding / rows + (of_sum + gamma(theta.len() as u64 + 2)) * penalty;
    Derivatives { value: Value { risk: sum / rows + penalty, rounding }, gradient, hessian }
}

/// The most Newton steps. A long curved valley takes thousands, but a large table gets only about a second's
/// worth, and no fewer than 300.
fn budget(points: &Points, parameters: usize) -> usize {
    (200_000_000 / (points.rows() * (parameters + 1).pow(2))).clamp(300, 10_000)
}

pub(in crate::sweep) struct LinearRisk<'a> {
    pub(in crate::sweep) points: &'a Points,
    pub(in crate::sweep) link: Link,
    pub(in crate::sweep) l2: f64,
}

impl Objective for LinearRisk<'_> {
    fn along(&mut self, theta: &[f64], directions: &[Vec<f64>]) -> Derivatives {
        let (&mut Self { points, link, l2 }, size) = (self, theta.len());
        let (mut x, mut rates) = (vec![1.0; size], vec![0.0; directions.len()]);
        mean((points.rows(), l2), theta, directions, |row, gradient, hessian| {
            x[..size - 1].iter_mut().zip(points.columns()).for_each(|(x, column)| *x = column[row]);
            let [loss, slope, curvature] =
                scalar_jet(link, dot(&x, theta), points.column(size - 1)[row]);
            rates.iter_mut().zip(directions).for_each(|(rate, it)| *rate = dot(&x, it));
            for (j, (gradient, x_j)) in gradient.iter_mut().zip(&rates).enumerate() {
                *gradient += slope * x_j;
                let line = hessian[j * rates.len()..].iter_mut();
                line.zip(&rates).for_each(|(entry, x_k)| *entry += curvature * (x_j * x_k));
            }
            let terms: f64 = x.iter().zip(theta).map(|(x, theta)| (x * theta).abs()).sum();
            let of_z = gamma(size as u64) * terms;
            // The kernels compute the logistic and sigmoid losses from terms of about 1, so even a tiny loss has
            // the rounding error of 1.
            let of_link =
                gamma(FUNCTION_ROUNDINGS) * if link == Link::Ridge { loss } else { 1.0 + loss };
            Value { risk: loss, rounding: (slope.abs() + curvature.abs() * of_z) * of_z + of_link }
        })
    }

    fn budget(&self) -> usize {
        budget(self.points, self.points.dimension())
    }
}

#[derive(Clone, Copy)]
pub(in crate::sweep) struct FormulaRisk<'a> {
    pub(in crate::sweep) points: &'a Points,
    pub(in crate::sweep) formula: &'a Formula,
    pub(in crate::sweep) l2: f64,
}

impl Objective for FormulaRisk<'_> {
    fn along(&mut self, theta: &[f64], directions: &[Vec<f64>]) -> Derivatives {
        let Self { points, formula, l2 } = *self;
        let mut plain = ForwardMode::along(formula.value(points.dimension()), directions);
        let mut point = points.row(0);
        mean((points.rows(), l2), theta, directions, |row, gradient, hessian| {
            point.iter_mut().zip(points.columns()).for_each(|(x, column)| *x = column[row]);
            let jet = plain.at(&point, theta);
            add_into(gradient, &jet.gradient);
            add_into(hessian, &jet.hessian);
            Value { risk: jet.value, rounding: jet.rounding }
        })
    }

    fn budget(&self) -> usize {
        budget(self.points, self.formula.parameters())
    }
}

#[cfg(test)]
mod tests {
    use super::super::objective::moved;
    use super::*;

    #[test]
    fn each_derivative_is_the_difference_quotient_of_the_one_before() {
        let points =
            &Points::from_columns(vec![vec![0.3, -0.7, 0.9], vec![1.0, 0.0, 0.25]]).unwrap();
        let (formula, l2) = (&"t1*exp(t2*x) - y*t1^2".parse().unwrap(), 0.7);
        let mut objectives: Vec<Box<dyn Objective>> =
            vec![Box::new(FormulaRisk { points, formula, l2 })];
        for link in [Link::Ridge, Link::Logistic, Link::Sigmoid] {
            objectives.push(Box::new(LinearRisk { points, link, l2 }));
        }
        // The quotient is off by about width^2 + 1e-16 / width, times derivatives that are below 10.
        let (theta, width, tolerance) = ([1.3, -0.6], 1e-5, 1e-9);
        let directions = [vec![0.8, 0.5], vec![-0.25, 1.0]];
        for (number, objective) in objectives.iter_mut().enumerate() {
            let here = objective.along(&theta, &directions);
            for axis in 0..2 {
                let [ahead, behind] = [width, -width].map(|by| {
                    let there = objective.along(&moved(&theta, by, &directions[axis]), &directions);
                    [there.value.risk, there.gradient[0], there.gradient[1]]
                });
                let claimed =
                    [here.gradient[axis], here.hessian[2 * axis], here.hessian[2 * axis + 1]];
                for entry in 0..3 {
                    let quotient = (ahead[entry] - behind[entry]) / (2.0 * width);
                    assert!(
                        (quotient - claimed[entry]).abs() < tolerance,
                        "{number} {axis} {entry}"
                    );
                }
            }
        }
    }

    #[test]
    fn the_mean_keeps_what_a_plain_sum_would_round_away() {
        let small = f64::EPSILON / 4.0;
        let loss = |row| Value { risk: if row == 0 { 1.0 } else { small }, rounding: 0.0 };
        let found = mean((1025, 0.0), &[0.0], &[], |row, _, _| loss(row));
        assert_eq!(found.value.risk, (1.0 + 1024.0 * small) / 1025.0);
    }
}
