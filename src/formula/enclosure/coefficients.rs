//! The Taylor coefficients `f^(k)(u) / k!` of the elementary functions, over an enclosure of `u`.

use super::interval::{Enclosure, SumOfProducts};

/// `derivative(k) / k!`, up to `order`.
fn over_factorials(order: usize, derivative: impl Fn(usize) -> Enclosure) -> Vec<Enclosure> {
    let mut factorial = Enclosure::ONE;
    let coefficient = |k: usize| {
        factorial = factorial * k.max(1) as f64;
        derivative(k) / factorial
    };
    (0..=order).map(coefficient).collect()
}

/// `binomial(exponent, k) power(k)`, up to `order` or the last that is not 0.
fn binomial_series(
    exponent: f64,
    order: usize,
    power: impl Fn(i32) -> Enclosure,
) -> Vec<Enclosure> {
    let (mut coefficients, mut binomial) = (Vec::with_capacity(order + 1), Enclosure::ONE);
    for k in 0..=order {
        if binomial.is_zero() {
            break;
        }
        coefficients.push(binomial * power(k as i32));
        binomial = binomial * (exponent - k as f64) / Enclosure::count(k + 1);
    }
    coefficients
}

/// Each gives the coefficients up to `order`. Any that are left out are 0.
impl Enclosure {
    pub(crate) fn power_series(self, exponent: i32, order: usize) -> Vec<Self> {
        binomial_series(exponent.into(), order, |k| self.powi(exponent - k))
    }

    pub(crate) fn sqrt_series(self, order: usize) -> Vec<Self> {
        let root = self.sqrt();
        binomial_series(0.5, order, |k| root.powi(1 - 2 * k))
    }

    pub(crate) fn exp_series(self, order: usize) -> Vec<Self> {
        let value = self.exp();
        over_factorials(order, |_| value)
    }

    pub(crate) fn ln_series(self, order: usize) -> Vec<Self> {
        let later = (1..=order).map(|k| -(-self).powi(-(k as i32)) / Self::count(k));
        std::iter::once(self.ln()).chain(later).collect()
    }

    /// Of `sin(u + ahead pi / 2)`, so that an `ahead` of 1 gives the cosine.
    pub(crate) fn sine_series(self, ahead: usize, order: usize) -> Vec<Self> {
        let (sine, cosine) = (self.sin(), self.cos());
        over_factorials(order, |k| [sine, cosine, -sine, -cosine][(k + ahead) % 4])
    }

    /// By the recurrence from `s' = s (1 - s)`. On a wide enclosure that overestimates, so a second
    /// bound is used too. The sigmoid has poles at the odd multiples of `i pi`, and coefficient `k`
    /// is at most the sum over the poles of `distance^-(k + 1)`. `near` is that sum for `+-i pi`.
    /// `far` covers the other poles, which add less than 2.2 times what `+-3 i pi` can.
    pub(crate) fn sigmoid_series(self, order: usize) -> Vec<Self> {
        let mut series = vec![self.sigmoid()];
        if order >= 1 {
            series.push(self.sigmoid_slope());
        }
        if order < 2 {
            return series;
        }
        let tilt = -(self * 0.5).tanh();
        let nearest = Self::ONE / (self.powi(2) + Self::PI.powi(2)).sqrt();
        let second = Self::ONE / (Self::PI * 3.0);
        let (mut near, mut far) = (nearest.powi(2) * 2.0, second.powi(2) * 4.4);
        for k in 1..order {
            let mut sum = SumOfProducts::default();
            sum.add(series[k], tilt);
            (1..k).for_each(|i| sum.add(-series[i], series[k - i]));
            (near, far) = (near * nearest, far * second);
            series.push(
                (sum.total() / Self::count(k + 1)).intersect(Self::within((near + far).upper)),
            );
        }
        series
    }

    /// `tanh(u) = 2 sigmoid(2u) - 1`.
    pub(crate) fn tanh_series(self, order: usize) -> Vec<Self> {
        let mut series = (self * 2.0).sigmoid_series(order);
        let mut scale = Self::ONE;
        for coefficient in &mut series {
            scale = scale * 2.0;
            *coefficient = *coefficient * scale;
        }
        series[0] = self.tanh();
        series
    }

    pub(crate) fn softplus_series(self, order: usize) -> Vec<Self> {
        let slope = self.sigmoid_series(order.saturating_sub(1)).into_iter().zip(1..=order);
        let later = slope.map(|(coefficient, k)| coefficient / Self::count(k));
        std::iter::once(self.softplus()).chain(later).collect()
    }

    pub(crate) fn sigmoid_slope_series(self, order: usize) -> Vec<Self> {
        let sigmoid = self.sigmoid_series(order + 1);
        (1..=order + 1).map(|k| sigmoid[k] * k as f64).collect()
    }
}
