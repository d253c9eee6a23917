//! The optimum and the curvature of a loss that is known only through its oracle.

use super::optimum::{Optimum, along_the_way};
use crate::loss::{self, Counter, Oracle};
use crate::optim::newton::extreme_eigenvalues;
use crate::optim::{Lbfgs, Optimiser};
use crate::points::{Batch, dot, norm};

const MAX_ITERATIONS: usize = 10_000;

/// Up to this many parameters, the whole Hessian is found.
const MAX_DIRECTIONS: usize = 32;

/// The extreme eigenvalues of the Hessian on a Krylov space, by differences of gradients.
fn curvatures(oracle: &dyn Oracle, rows: Batch<'_>, theta: &[f64]) -> Option<(f64, f64)> {
    // About the cube root of the rounding unit, which balances a central difference's two errors.
    let width = 1e-5 * norm(theta).max(1.0);
    let times_hessian = |direction: &[f64]| -> Vec<f64> {
        let [ahead, behind] = [width, -width].map(|width| {
            let moved: Vec<f64> = theta.iter().zip(direction).map(|(x, d)| x + width * d).collect();
            loss::gradient(oracle, rows, &moved)
        });
        ahead.iter().zip(behind).map(|(ahead, behind)| (ahead - behind) / (2.0 * width)).collect()
    };
    let (mut basis, mut images): (Vec<Vec<f64>>, Vec<Vec<f64>>) = (Vec::new(), Vec::new());
    for round in 1..=theta.len().min(MAX_DIRECTIONS) {
        // A little of a vector of no special direction leads on, where the space so far is closed under the Hessian.
        let image = images.last().map_or_else(|| vec![0.0; theta.len()], Vec::clone);
        let (scale, stray) =
            (norm(&image).max(f64::MIN_POSITIVE), |i: usize| libm::sin((i * i * round) as f64));
        let mut next: Vec<f64> =
            (1..).zip(image).map(|(i, x)| x / scale + 1e-6 * stray(i)).collect();
        // Twice, since little may be left after the first time.
        for earlier in basis.iter().chain(&basis) {
            let along = dot(earlier, &next);
            next.iter_mut().zip(earlier).for_each(|(x, e)| *x -= along * e);
        }
        let length = norm(&next);
        next.iter_mut().for_each(|x| *x /= length);
        images.push(times_hessian(&next));
        basis.push(next);
    }
    let entry =
        |(i, j): (usize, usize)| dot(&basis[i], &images[j]).midpoint(dot(&basis[j], &images[i]));
    let pairs = (0..basis.len()).flat_map(|i| (0..basis.len()).map(move |j| (i, j)));
    extreme_eigenvalues(&pairs.map(entry).collect::<Vec<_>>())
}

/// By L-BFGS on all rows, until only rounding is left. `None` where the risk is not finite.
pub(super) fn solve(oracle: &dyn Oracle, rows: Batch<'_>, start: &[f64]) -> Option<Optimum> {
    let (mut counter, mut lbfgs, mut theta) =
        (Counter::new(oracle), Lbfgs::new(rows), start.to_vec());
    (0..MAX_ITERATIONS).for_each(|_| lbfgs.step(&mut counter, &mut theta));
    let risk = Some(loss::risk(oracle, rows, &theta)).filter(|risk| risk.is_finite())?;
    along_the_way(start, theta, risk, |theta| curvatures(oracle, rows, theta))
}

#[cfg(test)]
mod tests {
    use super::super::optimum;
    use crate::data::synthetic::Generator;
    use crate::loss::{LinearLoss, Link};
    use crate::points::Points;

    #[test]
    fn differences_find_the_curvature_near_the_origin_and_far_from_it() {
        // The second moments are diag(9, 1).
        let data = Points::from_columns(vec![vec![3.0, -3.0], vec![1.0, 0.0]]).unwrap();
        for (link, theta, second) in
            [(Link::Logistic, [0.0; 2], 0.25), (Link::Ridge, [3e8, -4e8], 2.0)]
        {
            let (low, high) =
                super::curvatures(&LinearLoss::new(link, 1, 0.0), data.mean(), &theta).unwrap();
            // A width of 1e-5 leaves relative errors of about 1e-10.
            assert!(
                (low - second).abs() < 1e-8 && (high - 9.0 * second).abs() < 1e-8,
                "{low} {high}"
            );
        }
    }

    #[test]
    fn an_oracle_alone_gives_what_newton_s_method_does() {
        let data = Generator::Halfspace.sample(200, 4, 0.5, 1).points;
        let known = optimum::solve(&data, Link::Logistic, 0.01).unwrap();
        let oracle = LinearLoss::new(Link::Logistic, 3, 0.01);
        let found = super::solve(&oracle, data.mean(), &[0.0; 4]).unwrap();
        assert!((found.risk - known.risk).abs() < 1e-15);
        assert_eq!((found.curvature, found.lipschitz), (known.curvature, known.lipschitz));
    }
}
