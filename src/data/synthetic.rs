//! Seeded synthetic data: uniform features in `[0, 1]`, and a noisy target.

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use serde::{Deserialize, Serialize};

use super::Span;
use super::normal::standard_normal;
use crate::points::Points;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Generator {
    /// The sum of the features plus noise, scaled to `[0, 1]`.
    Linear,
    /// Whether that sum is at its median or above: the paper's logistic data.
    Halfspace,
    /// The same for the sum of `sin(5 x)`: the paper's network data.
    Waves,
}

pub(crate) struct Sample {
    pub(crate) points: Points,
    /// For labels: half the squared error, on this sample, of their true probabilities.
    pub(crate) bayes_risk: Option<f64>,
}

/// The bytes of a sample, with the temporary columns that making its labels takes.
pub(crate) fn sample_bytes(rows: usize, dimension: usize) -> u64 {
    8 * rows as u64 * (dimension as u64 + 4)
}

impl Generator {
    pub(crate) fn has_labels(self) -> bool {
        self != Self::Linear
    }

    /// `rows >= 2` points of `dimension >= 2` coordinates. `noise` is a standard deviation.
    /// A larger sample of the same seed starts with the features of a smaller one.
    pub(crate) fn sample(self, rows: usize, dimension: usize, noise: f64, seed: u64) -> Sample {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        random.set_stream(2);
        let (mut points, mut signals) = (Points::zeros(dimension, 0), Vec::with_capacity(rows));
        let mut features = vec![0.0; dimension - 1];
        for _ in 0..rows {
            features.fill_with(|| random.random());
            let signal: f64 = features
                .iter()
                .map(|&x| if self == Self::Waves { libm::sin(5.0 * x) } else { x })
                .sum();
            signals.push(signal);
            points.push(
                features.iter().copied().chain([signal + noise * standard_normal(&mut random)]),
            );
        }
        let targets = points.column_mut(dimension - 1);
        if !self.has_labels() {
            let span = Span::of(targets);
            targets.iter_mut().for_each(|target| *target = span.scale(*target));
            return Sample { points, bayes_risk: None };
        }
        let median = *targets.to_vec().select_nth_unstable_by(rows / 2, f64::total_cmp).1;
        let mut squares = 0.0;
        for (target, signal) in targets.iter_mut().zip(signals) {
            *target = f64::from(*target >= median);
            let probability =
                0.5 * libm::erfc((median - signal) / (noise * std::f64::consts::SQRT_2));
            squares += (probability - *target) * (probability - *target);
        }
        Sample { points, bayes_risk: Some(0.5 * squares / rows as f64) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The sum of `term` over the two features of each row.
    fn signals(points: &Points, term: fn(f64) -> f64) -> Vec<f64> {
        points.column(0).iter().zip(points.column(1)).map(|(&x, &y)| term(x) + term(y)).collect()
    }

    #[test]
    fn without_noise_a_linear_target_is_the_scaled_sum() {
        let Sample { points, bayes_risk } = Generator::Linear.sample(7, 3, 0.0, 5);
        let sums = signals(&points, |x| x);
        assert_eq!(points.column(2), Span::of(&sums).scaled(&sums));
        assert_eq!(bayes_risk, None);
    }

    #[test]
    fn without_noise_the_larger_half_of_the_signals_has_label_one() {
        let identity: fn(f64) -> f64 = |x| x;
        let wave: fn(f64) -> f64 = |x| libm::sin(5.0 * x);
        for (generator, term) in [(Generator::Halfspace, identity), (Generator::Waves, wave)] {
            let points = generator.sample(41, 3, 0.0, 5).points;
            let signals = signals(&points, term);
            for (signal, &label) in signals.iter().zip(points.column(2)) {
                let smaller = signals.iter().filter(|other| *other < signal).count();
                assert_eq!(label, f64::from(smaller >= 20), "{generator:?}");
            }
        }
    }

    #[test]
    fn the_bayes_risk_is_near_its_expectation() {
        // With one uniform feature it is half the integral of p (1 - p), where p = Phi((x - 1/2) / noise).
        // The ends lie five deviations out, and over the whole line Phi (1 - Phi) integrates to 1 / sqrt(pi).
        let (rows, noise) = (100_000, 0.1);
        let expected = 0.5 * noise / std::f64::consts::PI.sqrt();
        // A row's term lies in [0, 1/2], so its variance is at most half its mean.
        let standard_error = (0.5 * expected / rows as f64).sqrt();
        let risk = Generator::Halfspace.sample(rows, 2, noise, 5).bayes_risk.unwrap();
        assert!((risk - expected).abs() < 4.0 * standard_error, "{risk} for {expected}");
    }

    #[test]
    fn a_larger_sample_starts_with_the_features_of_a_smaller_one() {
        let [small, large] = [7, 9].map(|rows| Generator::Waves.sample(rows, 3, 0.3, 5).points);
        assert_eq!(small.column(1), &large.column(1)[..7]);
    }

    #[test]
    fn a_sample_needs_four_columns_besides_its_own() {
        assert_eq!(sample_bytes(7, 3), 7 * (3 + 4) * 8);
    }
}
