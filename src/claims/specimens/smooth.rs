//! Functions that are not polynomials, as piecewise Taylor models in MPFR floats.
//!
//! Each is a profile `h(t)` along an affine `t(x)`. In one dimension `t` runs over
//! `[-1, 1]`; in more it runs over less, so that few pieces suffice.

use std::sync::OnceLock;

use rug::Float;

use super::specimen::{Piece, Specimen, rounding_allowance};
use crate::exact::{Number, Polynomial, Region, factorial, integer, tuples};

#[derive(Debug, Clone, Copy)]
enum Profile {
    /// `sin(3t)`.
    Sine,
    Exponential,
    /// `1 / (1 + 25 t^2)`.
    Runge,
    /// `(sigmoid(4t) - 1) x_1`: an entry of the logistic gradient.
    LogisticGradient,
    /// `(t - 1/9)^l |t - 1/9|`, which has exactly `l` derivatives.
    Kink(usize),
}

fn int(value: i64) -> Float {
    Float::int(value)
}

fn over_factorial(value: Float, k: usize) -> Float {
    value / &Float::from_rational(&integer(factorial(k)))
}

fn from_kink(t: &Float) -> Float {
    t.clone() - &Float::ratio(1, 9)
}

impl Profile {
    fn name(self) -> String {
        match self {
            Self::Sine => "sin".to_owned(),
            Self::Exponential => "exp".to_owned(),
            Self::Runge => "Runge".to_owned(),
            Self::LogisticGradient => "logistic gradient".to_owned(),
            Self::Kink(l) => format!("exactly C^{l}"),
        }
    }

    /// The first `terms` Taylor coefficients of `h` at `t`.
    fn series(self, t: &Float, terms: usize) -> Vec<Float> {
        let mut series: Vec<Float> = Vec::new();
        for k in 0..terms {
            let earlier = |back: usize| k.checked_sub(back).map_or(int(0), |i| series[i].clone());
            let next = match self {
                Self::Sine if k == 0 => (int(3) * t).sin(),
                Self::Sine if k == 1 => (int(3) * t).cos() * 3,
                Self::Sine => earlier(2) * -9 / &Float::count(k * (k - 1)),
                Self::Exponential => over_factorial(t.clone().exp(), k),
                // From (1 + 25 t^2) h = 1.
                Self::Runge => {
                    (int((k == 0).into()) - earlier(1) * t * 50 - earlier(2) * 25)
                        / (t.power(2) * 25 + 1)
                }
                Self::LogisticGradient if k == 0 => int(-1) / ((int(4) * t).exp() + 1),
                // From h' = -4 (h + h^2).
                Self::LogisticGradient => {
                    let square = Float::total(
                        series.iter().zip(series.iter().rev()).map(|(a, b)| a.clone() * b),
                    );
                    (earlier(1) + square) * -4 / &Float::count(k)
                }
                Self::Kink(l) if k > l + 1 => int(0),
                Self::Kink(l) => {
                    let binomial = Float::count(num_integer::binomial(l + 1, k));
                    from_kink(t).power(l + 1 - k) * binomial * from_kink(t).signum()
                }
            };
            series.push(next);
        }
        series
    }

    /// Bounds what the first `terms` terms leave out within `radius` of `t`.
    fn remainder(self, t: &Float, radius: &Float, terms: usize) -> Float {
        match self {
            Self::Sine => over_factorial((int(3) * radius).power(terms), terms),
            Self::Exponential => {
                over_factorial((t.clone() + radius).exp() * radius.power(terms), terms)
            }
            // The poles are at +-i/5, and the partial fractions bound each coefficient by 5^k.
            Self::Runge => (int(5) * radius).power(terms),
            // Cauchy's estimate: |sigmoid| <= 1 within 3/2 of the real line.
            Self::LogisticGradient => (Float::ratio(8, 3) * radius).power(terms),
            // Beyond the kink, the model has the wrong sign.
            Self::Kink(l) => (radius.clone() - from_kink(t).abs()).larger(int(0)).power(l + 1) * 2,
        }
    }

    fn specimen(self, dimension: usize) -> Specimen<Float> {
        let (offset, slopes, pieces, terms): (i64, Vec<Float>, usize, usize) = match dimension {
            1 => (-1, vec![int(2)], 32, 14),
            2 => (0, vec![Float::ratio(1, 3), Float::ratio(1, 6)], 4, 11),
            _ => (0, vec![Float::ratio(1, 8), Float::ratio(1, 16), Float::ratio(1, 16)], 2, 8),
        };
        // Across a kink a model is poor, but its low degree makes more pieces cheap.
        let pieces = if matches!(self, Self::Kink(_)) { pieces * dimension.pow(2) } else { pieces };
        let along =
            |(axis, slope): (usize, &Float)| Polynomial::linear(axis, &int(0)).scaled(slope);
        let argument = Polynomial::total(slopes.iter().enumerate().map(along))
            + &Polynomial::constant(int(offset));
        // At most 1 in size, so it does not enlarge a remainder.
        let factor = Polynomial::monomial(&[usize::from(matches!(self, Self::LogisticGradient))]);
        let radius = Float::total(slopes) / &Float::count(2 * pieces);
        let piece = |position: Vec<usize>| {
            let at = |halves: usize| Float::ratio(halves as i64, 2 * pieces as i64);
            let t = argument.evaluate(&position.iter().map(|i| at(2 * i + 1)).collect::<Vec<_>>());
            let displacement = argument.clone() - &Polynomial::constant(t.clone());
            let horner =
                |sum: Polynomial<Float>, c: Float| &sum * &displacement + &Polynomial::constant(c);
            Piece {
                region: Region(position.iter().map(|i| (at(2 * i), at(2 * i + 2))).collect()),
                model: &self.series(&t, terms).into_iter().rev().fold(Polynomial::zero(), horner)
                    * &factor,
                remainder: self.remainder(&t, &radius, terms) + &rounding_allowance::<Float>(),
            }
        };
        let pieces = tuples(&vec![pieces; dimension]).into_iter().map(piece).collect();
        let value =
            move |x: &[Float]| factor.evaluate(x) * &self.series(&argument.evaluate(x), 1)[0];
        let smoothness = if let Self::Kink(l) = self { l } else { terms - 1 };
        Specimen { name: self.name(), dimension, smoothness, value: Box::new(value), pieces }
    }
}

/// The specimens of one dimension. There are none above three.
pub(super) fn specimens(dimension: usize) -> &'static [Specimen<Float>] {
    use Profile::{Exponential, Kink, LogisticGradient, Runge, Sine};
    static SPECIMENS: [OnceLock<Vec<Specimen<Float>>>; 3] = [const { OnceLock::new() }; 3];
    let profiles = [Sine, Exponential, Runge, LogisticGradient, Kink(1), Kink(2), Kink(3)];
    // In three dimensions a kink would take too many pieces.
    let kept = |profile: &&Profile| dimension < 3 || !matches!(profile, Kink(_));
    let build =
        || profiles.iter().filter(kept).map(|profile| profile.specimen(dimension)).collect();
    SPECIMENS.get(dimension - 1).map_or(&[], |specimens| specimens.get_or_init(build))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn models_enclose_their_functions() {
        for dimension in 1..=3 {
            for (g, piece) in specimens(dimension)
                .iter()
                .flat_map(|g| g.pieces.iter().map(move |piece| (g, piece)))
            {
                for corner in tuples(&vec![2; dimension]) {
                    let end =
                        |((low, high), end): (&(Float, Float), usize)| [low, high][end].clone();
                    let x: Vec<Float> = piece.region.0.iter().zip(corner).map(end).collect();
                    let distance = (piece.model.evaluate(&x) - (g.value)(&x)).abs();
                    assert!(distance <= piece.remainder, "{} at {x:?}", g.name);
                }
            }
        }
    }
}
