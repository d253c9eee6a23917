//! Damped Newton's method for the small, smooth problems behind `fit` and the sweeps' optima.

use nalgebra::{DMatrix, DVector};

use crate::loss::Expansion;
use crate::points::dot;

const MAX_ITERATIONS: usize = 200;
const MAX_HALVINGS: usize = 50;

/// A symmetric matrix, scaled to a unit diagonal and split along its eigenvectors.
#[derive(Debug, Clone)]
pub(crate) struct Spectrum {
    scales: Vec<f64>,
    values: DVector<f64>,
    vectors: DMatrix<f64>,
}

/// Below this, an eigenvalue of a unit-diagonal matrix is no more than the rounding in its entries.
const NEGLIGIBLE: f64 = 2e-14;

fn eigen(size: usize, entry: impl Fn(usize, usize) -> f64) -> Option<(DVector<f64>, DMatrix<f64>)> {
    let matrix = DMatrix::from_fn(size, size, entry);
    let finite = matrix.iter().all(|entry| entry.is_finite());
    let split = finite.then(|| matrix.try_symmetric_eigen(f64::EPSILON, 1000 * size))??;
    Some((split.eigenvalues, split.eigenvectors))
}

/// The least and the greatest eigenvalue of a finite symmetric matrix.
pub(crate) fn extreme_eigenvalues(matrix: &[f64]) -> Option<(f64, f64)> {
    let size = matrix.len().isqrt();
    eigen(size, |i, j| matrix[i * size + j]).map(|(values, _)| (values.min(), values.max()))
}

impl Spectrum {
    /// `None` where an entry is not finite.
    pub(crate) fn new(matrix: &[f64]) -> Option<Self> {
        let size = matrix.len().isqrt();
        let scale = |i: usize| {
            Some(matrix[i * size + i].abs().sqrt().recip()).filter(|scale| scale.is_finite())
        };
        let scales: Vec<f64> = (0..size).map(|i| scale(i).unwrap_or(1.0)).collect();
        let (values, vectors) = eigen(size, |i, j| matrix[i * size + j] * scales[i] * scales[j])?;
        Some(Self { scales, values, vectors })
    }

    fn floor(&self) -> f64 {
        NEGLIGIBLE * self.values.amax()
    }

    /// The scaled matrix's condition number, over the directions that are not negligible.
    pub(crate) fn condition(&self) -> f64 {
        let kept =
            self.values.iter().map(|value| value.abs()).filter(|&value| value > self.floor());
        self.values.amax() / kept.fold(f64::INFINITY, f64::min)
    }

    /// The coordinates that take part in a negligible direction.
    pub(crate) fn dependent(&self) -> Vec<usize> {
        let flat = |k: &usize| self.values[*k].abs() <= self.floor();
        let share = |i: usize| {
            let entries = (0..self.scales.len()).filter(flat).map(|k| self.vectors[(i, k)]);
            entries.map(|entry| entry * entry).sum::<f64>()
        };
        (0..self.scales.len()).filter(|&i| share(i) > 1e-8).collect()
    }

    /// The Newton step for this gradient. It leaves out negligible directions and
    /// turns negative curvature around, so it always points downhill.
    pub(crate) fn step(&self, gradient: &[f64]) -> Vec<f64> {
        let scaled: Vec<f64> =
            gradient.iter().zip(&self.scales).map(|(g, scale)| g * scale).collect();
        let mut step = vec![0.0; scaled.len()];
        for (value, vector) in self.values.iter().zip(self.vectors.as_slice().chunks(scaled.len()))
        {
            let along = dot(vector, &scaled);
            if value.abs() > self.floor() {
                step.iter_mut().zip(vector).for_each(|(step, v)| *step -= along / value.abs() * v);
            }
        }
        step.iter_mut().zip(&self.scales).for_each(|(step, scale)| *step *= scale);
        step
    }
}

/// Where Newton's method stopped.
#[derive(Debug, Clone)]
pub(crate) struct Minimum {
    pub(crate) theta: Vec<f64>,
    pub(crate) expansion: Expansion,
    pub(crate) spectrum: Spectrum,
    /// The next Newton step.
    pub(crate) step: Vec<f64>,
    /// `g' H^-1 g`: about twice the distance in value to the minimum.
    pub(crate) decrement: f64,
}

impl Minimum {
    fn at(theta: Vec<f64>, expansion: Expansion) -> Option<Self> {
        let spectrum = Spectrum::new(&expansion.hessian)?;
        let step = spectrum.step(&expansion.gradient);
        let decrement = -dot(&step, &expansion.gradient);
        (expansion.value.is_finite() && decrement.is_finite()).then_some(Self {
            theta,
            expansion,
            spectrum,
            step,
            decrement,
        })
    }

    /// Armijo's rule, or a smaller decrement once values are too close to compare.
    fn is_improved_by(&self, next: &Self, fraction: f64, resolution: f64) -> bool {
        let gain = self.expansion.value - next.expansion.value;
        if self.decrement > resolution {
            gain >= 1e-4 * fraction * self.decrement
        } else {
            gain >= -resolution && next.decrement < 0.9 * self.decrement
        }
    }
}

/// Descends from `start` until the decrement is at most `tolerance`, or nothing more is gained.
/// `None` where the objective is not finite at the start.
pub(crate) fn minimise(
    mut objective: impl FnMut(&[f64]) -> Expansion,
    start: &[f64],
    tolerance: f64,
) -> Option<Minimum> {
    let mut best = Minimum::at(start.to_vec(), objective(start))?;
    let resolution = 1e-12 * best.expansion.value.abs();
    for _ in 0..MAX_ITERATIONS {
        if best.decrement <= tolerance {
            break;
        }
        let halvings = if best.decrement > resolution { MAX_HALVINGS } else { 1 };
        let mut fractions =
            std::iter::successors(Some(1.0), |fraction| Some(fraction / 2.0)).take(halvings);
        let next = fractions.find_map(|fraction| {
            let theta: Vec<f64> =
                best.theta.iter().zip(&best.step).map(|(x, step)| x + fraction * step).collect();
            let expansion = objective(&theta);
            Minimum::at(theta, expansion)
                .filter(|next| best.is_improved_by(next, fraction, resolution))
        });
        match next {
            Some(next) => best = next,
            None => break,
        }
    }
    Some(best)
}
