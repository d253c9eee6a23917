//! The optimum that progress is measured against. It shares nothing with the
//! kernels or the methods under test: Newton's method, on scalar `libm` and compensated sums.

use crate::formula::{Formula, Plain};
use crate::loss::{Expansion, Link};
use crate::optim::newton::{self, extreme_eigenvalues};
use crate::points::{Points, add_into, dot};

#[derive(Debug, Clone)]
pub(super) struct Optimum {
    pub(super) theta: Vec<f64>,
    /// Without convexity, that of the local minimum found from the start.
    pub(super) risk: f64,
    /// The least eigenvalue of the Hessian there.
    pub(super) curvature: f64,
    /// The gradient of the risk is Lipschitz with this constant: everywhere for a built-in loss, and otherwise
    /// at some points between the start and the optimum.
    pub(super) lipschitz: f64,
}

/// The loss at a prediction, and its first two derivatives.
fn scalar_jet(link: Link, z: f64, y: f64) -> [f64; 3] {
    let s = 1.0 / (1.0 + libm::exp(-z));
    let slope = s * (1.0 - s);
    match link {
        Link::Ridge => [(z - y) * (z - y), 2.0 * (z - y), 2.0],
        Link::Logistic => [z.max(0.0) - y * z + libm::log1p(libm::exp(-z.abs())), s - y, slope],
        Link::Sigmoid => [
            (s - y) * (s - y),
            2.0 * (s - y) * slope,
            2.0 * slope * (slope + (s - y) * (1.0 - 2.0 * s)),
        ],
    }
}

/// The mean over the rows, with the penalty. `add_row` adds a row's derivatives, and returns its loss.
fn mean(
    rows: usize,
    l2: f64,
    theta: &[f64],
    mut add_row: impl FnMut(usize, &mut [f64], &mut [f64]) -> f64,
) -> Expansion {
    let size = theta.len();
    let (mut gradient, mut hessian) = (vec![0.0; size], vec![0.0; size * size]);
    let (mut value, mut lost) = (0.0, 0.0);
    for row in 0..rows {
        // Kahan's summation.
        let (term, before) = (add_row(row, &mut gradient, &mut hessian) - lost, value);
        value += term;
        lost = (value - before) - term;
    }
    let rows = rows as f64;
    gradient
        .iter_mut()
        .zip(theta)
        .for_each(|(gradient, theta)| *gradient = *gradient / rows + l2 * theta);
    hessian.iter_mut().for_each(|entry| *entry /= rows);
    hessian.iter_mut().step_by(size + 1).for_each(|diagonal| *diagonal += l2);
    Expansion { value: value / rows + 0.5 * l2 * dot(theta, theta), gradient, hessian }
}

fn expand(points: &Points, link: Link, l2: f64, theta: &[f64]) -> Expansion {
    let (size, mut x) = (theta.len(), vec![1.0; theta.len()]);
    mean(points.rows(), l2, theta, |row, gradient, hessian| {
        x[..size - 1].iter_mut().zip(points.columns()).for_each(|(x, column)| *x = column[row]);
        let [loss, slope, curvature] =
            scalar_jet(link, dot(&x, theta), points.column(size - 1)[row]);
        for ((gradient, line), x_j) in gradient.iter_mut().zip(hessian.chunks_mut(size)).zip(&x) {
            *gradient += slope * x_j;
            line.iter_mut().zip(&x).for_each(|(entry, x_k)| *entry += curvature * (x_j * x_k));
        }
        loss
    })
}

/// Three digits, upward. An eigenvalue's last bits may differ between platforms, and steps must not.
pub(super) fn rounded_up(value: f64) -> f64 {
    format!("{:.2e}", value * 1.005).parse().unwrap_or(value)
}

/// `None` where the risk overflows.
pub(super) fn solve(points: &Points, link: Link, l2: f64) -> Option<Optimum> {
    let origin = vec![0.0; points.dimension()];
    let minimum = newton::minimise(|theta| expand(points, link, l2, theta), &origin, 1e-22)?;
    // The ridge Hessian is twice the second moments of the data.
    let (_, twice_spread) =
        extreme_eigenvalues(&expand(points, Link::Ridge, 0.0, &origin).hessian)?;
    Some(Optimum {
        risk: minimum.expansion.value,
        curvature: rounded_up(extreme_eigenvalues(&minimum.expansion.hessian)?.0.max(0.0)),
        lipschitz: rounded_up(link.curvature_bound() * twice_spread / 2.0 + l2),
        theta: minimum.theta,
    })
}

/// For a loss that has no known bound on its curvature, the extreme eigenvalues of the Hessian are
/// taken at the start, the optimum and halfway. `None` where they are not finite, or all 0.
pub(super) fn along_the_way(
    start: &[f64],
    theta: Vec<f64>,
    risk: f64,
    mut curvatures: impl FnMut(&[f64]) -> Option<(f64, f64)>,
) -> Option<Optimum> {
    let halfway: Vec<f64> = start.iter().zip(&theta).map(|(a, b)| a.midpoint(*b)).collect();
    let there = curvatures(&theta)?;
    let extremes = [Some(there), curvatures(start), curvatures(&halfway)].into_iter().flatten();
    let largest = extremes.fold(0.0, |largest, (low, high)| high.max(-low).max(largest));
    let (curvature, lipschitz) = (rounded_up(there.0.max(0.0)), rounded_up(largest));
    (lipschitz > 0.0).then_some(Optimum { theta, risk, curvature, lipschitz })
}

pub(super) fn solve_formula(
    points: &Points,
    formula: &Formula,
    l2: f64,
    start: &[f64],
) -> Option<Optimum> {
    let (mut plain, mut point) = (Plain::new(formula, points.dimension()), points.row(0));
    let mut expand = |theta: &[f64]| {
        mean(points.rows(), l2, theta, |row, gradient, hessian| {
            point.iter_mut().zip(points.columns()).for_each(|(x, column)| *x = column[row]);
            let jet = plain.at(&point, theta);
            add_into(gradient, &jet.gradient);
            add_into(hessian, &jet.hessian);
            jet.value
        })
    };
    let minimum = newton::minimise(&mut expand, start, 1e-22)?;
    along_the_way(start, minimum.theta, minimum.expansion.value, |theta| {
        extreme_eigenvalues(&expand(theta).hessian)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_derivative_is_the_difference_quotient_of_the_one_before() {
        let points =
            Points::from_columns(vec![vec![0.3, -0.7, 0.9], vec![1.0, 0.0, 0.25]]).unwrap();
        // The quotient is off by about width^2 + 1e-16 / width, times derivatives that are below 10.
        let (theta, width, tolerance) = ([1.3, -0.6], 1e-5, 1e-9);
        for link in [Link::Ridge, Link::Logistic, Link::Sigmoid] {
            let here = expand(&points, link, 0.7, &theta);
            for axis in 0..2 {
                let [ahead, behind] = [width, -width].map(|by| {
                    let mut moved = theta;
                    moved[axis] += by;
                    let there = expand(&points, link, 0.7, &moved);
                    [there.value, there.gradient[0], there.gradient[1]]
                });
                let claimed =
                    [here.gradient[axis], here.hessian[2 * axis], here.hessian[2 * axis + 1]];
                for entry in 0..3 {
                    let quotient = (ahead[entry] - behind[entry]) / (2.0 * width);
                    assert!(
                        (quotient - claimed[entry]).abs() < tolerance,
                        "{link:?} {axis} {entry}"
                    );
                }
            }
        }
    }

    #[test]
    fn the_mean_keeps_what_a_plain_sum_would_round_away() {
        let small = f64::EPSILON / 4.0;
        let found = mean(1025, 0.0, &[0.0], |row, _, _| if row == 0 { 1.0 } else { small });
        assert_eq!(found.value, (1.0 + 1024.0 * small) / 1025.0);
    }

    #[test]
    fn a_ridge_problem_has_its_closed_form() {
        // The second moments are diag(9, 1), so the Hessian is diag(20, 4) and the slope at 0 is -(12, 10).
        let points = Points::from_columns(vec![vec![3.0, -3.0], vec![7.0, 3.0]]).unwrap();
        let found = solve(&points, Link::Ridge, 2.0).unwrap();
        assert!((found.theta[0] - 0.6).abs() < 1e-14 && (found.theta[1] - 2.5).abs() < 1e-14);
        assert!((found.risk - 12.9).abs() < 1e-13);
        assert_eq!((found.curvature, found.lipschitz), (4.02, 20.1));
    }

    #[test]
    fn the_steepest_curvature_of_either_sign_on_the_way_is_the_bound() {
        let found = |at: [(f64, f64); 3]| {
            let found = along_the_way(&[0.0], vec![2.0], 0.0, |theta| Some(at[theta[0] as usize]))?;
            Some((found.curvature, found.lipschitz))
        };
        assert_eq!(found([(1.0, 8.0), (1.0, 2.0), (2.0, 4.0)]), Some((2.01, 8.04)));
        assert_eq!(found([(1.0, 2.0), (-6.0, 2.0), (-2.0, 4.0)]), Some((0.0, 6.03)));
        assert_eq!(found([(0.0, 0.0); 3]), None);
    }
}
