//! Enclosures of the elementary functions, from power series with bounds on their remainders.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_2, LN_2, LOG2_E, SQRT_2};

use super::interval::Enclosure;

/// A constant as a float, and an enclosure of what the float leaves out.
struct TwoPartConstant {
    head: f64,
    tail: Enclosure,
}

const fn around(value: f64) -> Enclosure {
    Enclosure::new(value.next_down(), value.next_up())
}

const LOG_OF_TWO: TwoPartConstant =
    TwoPartConstant { head: LN_2, tail: around(2.319_046_813_846_299_6e-17) };
const QUARTER_TURN: TwoPartConstant =
    TwoPartConstant { head: FRAC_PI_2, tail: around(6.123_233_995_736_766e-17) };

impl TwoPartConstant {
    /// `x` less a whole `multiple` of the constant.
    fn subtracted_from(&self, x: f64, multiple: f64) -> Enclosure {
        if multiple == 0.0 {
            return Enclosure::point(x);
        }
        around((-multiple).mul_add(self.head, x)) - self.tail * multiple
    }
}

/// The start of a power series, each coefficient rounded once.
struct PowerSeries<const TERMS: usize> {
    coefficients: [f64; TERMS],
    /// Up to this size of argument, the terms left out add up to less than [`REMAINDER`].
    reach: f64,
}

const REMAINDER: f64 = 1e-18;

/// The sum of `sign^k x^k / (first + step k)!`. Factorials up to 22! are floats.
const fn over_factorials<const TERMS: usize>(
    (first, step): (usize, usize),
    sign: f64,
    reach: f64,
) -> PowerSeries<TERMS> {
    let (mut coefficients, mut k, mut n, mut factorial) = ([0.0; TERMS], 0, 1, 1.0);
    while k < TERMS {
        while n < first + step * k {
            n += 1;
            factorial *= n as f64;
        }
        coefficients[k] = if k % 2 == 0 { 1.0 } else { sign } / factorial;
        k += 1;
    }
    PowerSeries { coefficients, reach }
}

/// `(exp(x) - 1) / x`. The remainder is below `2 * 0.4^15 / 16! < 2e-19`.
const EXPM1_OVER_X: PowerSeries<15> = over_factorials((1, 1), 1.0, 0.4);
/// `sin(x) / x` in powers of `x^2`. The remainder is below `1 / 21! < 2e-20`.
const SIN_OVER_X: PowerSeries<10> = over_factorials((1, 2), -1.0, 1.0);
/// `cos(x)` in powers of `x^2`. The remainder is below `1 / 20! < 5e-19`.
const COSINE: PowerSeries<10> = over_factorials((0, 2), -1.0, 1.0);
/// `atanh(x) / x` in powers of `x^2`. The remainder is below `2 * 8^-19 / 39 < 4e-19`.
const ATANH_OVER_X: PowerSeries<19> = {
    let (mut coefficients, mut k) = ([0.0; 19], 0);
    while k < coefficients.len() {
        coefficients[k] = 1.0 / (2 * k + 1) as f64;
        k += 1;
    }
    PowerSeries { coefficients, reach: 0.125 }
};

impl<const TERMS: usize> PowerSeries<TERMS> {
    /// Encloses the series on a narrow `x`, by Horner's rule at its lower end. `size` and `slope` are the
    /// value and the derivative at `|x|` of the series with all coefficients made positive. Term `k`
    /// is rounded `2k + 2` times, so rounding adds at most `EPSILON * (size + |x| slope)`.
    fn at(&self, x: Enclosure) -> Enclosure {
        let reach = x.magnitude();
        if reach > self.reach {
            return Enclosure::ENTIRE;
        }
        if reach == 0.0 {
            return Enclosure::point(self.coefficients[0]);
        }
        let (mut value, mut size, mut slope) = (0.0, 0.0, 0.0);
        for coefficient in self.coefficients.iter().rev() {
            value = value * x.lower + coefficient;
            slope = slope * reach + size;
            size = size * reach + coefficient.abs();
        }
        let error = f64::EPSILON * (size + reach * slope) + x.width() * slope + REMAINDER;
        // The factor covers the bound's own rounding, and the terms of second order.
        Enclosure::point(value) + Enclosure::within(1.01 * error)
    }
}

fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

fn exp(x: f64) -> Enclosure {
    if x < -750.0 {
        return Enclosure::new(0.0, 0.0_f64.next_up());
    }
    if x > 710.0 {
        return Enclosure::new(f64::MAX, f64::INFINITY);
    }
    let doublings = (x * LOG2_E).round() as i64;
    let rest = LOG_OF_TWO.subtracted_from(x, doublings as f64);
    let half = doublings / 2;
    (Enclosure::ONE + rest * EXPM1_OVER_X.at(rest))
        * power_of_two(half)
        * power_of_two(doublings - half)
}

/// `ln(1 + x)`, for a narrow `x` between -1/2 and 1.
fn ln_1p(x: Enclosure) -> Enclosure {
    let ratio = x / (x + Enclosure::point(2.0));
    ratio * ATANH_OVER_X.at(ratio.powi(2)) * 2.0
}

fn ln(x: f64) -> Enclosure {
    if x <= 0.0 || x.is_infinite() {
        return Enclosure::ENTIRE;
    }
    let lift = if x < f64::MIN_POSITIVE { 64 } else { 0 };
    let bits = (x * power_of_two(lift)).to_bits();
    let mut doublings = (bits >> 52) as i64 - 1023 - lift;
    let mut rest = f64::from_bits(bits << 12 >> 12 | 1.0_f64.to_bits());
    if rest > SQRT_2 {
        (rest, doublings) = (rest / 2.0, doublings + 1);
    }
    ln_1p(Enclosure::point(rest - 1.0)) + LOG_OF_TWO.subtracted_from(0.0, -doublings as f64)
}

fn sigmoid(x: f64) -> Enclosure {
    let decay = exp(-x.abs()).intersect(Enclosure::UNIT);
    (if x < 0.0 { decay } else { Enclosure::ONE }) / (Enclosure::ONE + decay)
}

fn softplus(x: f64) -> Enclosure {
    if x == f64::INFINITY {
        return Enclosure::ENTIRE;
    }
    Enclosure::point(x.max(0.0)) + ln_1p(exp(-x.abs()))
}

fn tanh(x: f64) -> Enclosure {
    let twice = -2.0 * x.abs();
    // exp(twice) - 1, without cancellation.
    let expm1 = if twice >= -EXPM1_OVER_X.reach {
        EXPM1_OVER_X.at(Enclosure::point(twice)) * twice
    } else {
        exp(twice) - Enclosure::ONE
    };
    let size = (-expm1 / (expm1 + Enclosure::point(2.0))).intersect(Enclosure::UNIT);
    if x < 0.0 { -size } else { size }
}

/// An angle reduced to `quarters * pi / 2 + rest`, with `|rest| < 1`.
struct Angle {
    quarters: i64,
    rest: Enclosure,
}

impl Angle {
    /// `None` where floats are too far apart to tell the quarter.
    fn of(x: f64) -> Option<Self> {
        let quarters = (x.abs() < 1e15).then(|| (x * FRAC_2_PI).round())?;
        let rest = QUARTER_TURN.subtracted_from(x, quarters);
        (rest.magnitude() < 1.0).then_some(Self { quarters: quarters as i64, rest })
    }

    /// `sin(angle + ahead pi / 2)`.
    fn sine(&self, ahead: i64) -> Enclosure {
        let (quarter, square) = ((self.quarters + ahead).rem_euclid(4), self.rest.powi(2));
        let value =
            if quarter % 2 == 0 { self.rest * SIN_OVER_X.at(square) } else { COSINE.at(square) };
        if quarter < 2 { value } else { -value }
    }
}

impl Enclosure {
    fn through_increasing(self, function: fn(f64) -> Self) -> Self {
        let low = function(self.lower);
        if self.lower == self.upper {
            low
        } else {
            Self::new(low.lower, function(self.upper).upper)
        }
    }

    pub(crate) fn exp(self) -> Self {
        self.through_increasing(exp)
    }

    /// The logarithms of the positive members.
    pub(crate) fn ln(self) -> Self {
        self.through_increasing(ln)
    }

    pub(crate) fn tanh(self) -> Self {
        self.through_increasing(tanh)
    }

    pub(crate) fn sigmoid(self) -> Self {
        self.through_increasing(sigmoid)
    }

    pub(crate) fn softplus(self) -> Self {
        self.through_increasing(softplus)
    }

    /// The sigmoid's slope, which is even and falls away from 0.
    pub(crate) fn sigmoid_slope(self) -> Self {
        (-self.abs()).through_increasing(|x| {
            let decay = exp(x);
            (decay / (Self::ONE + decay).powi(2)).intersect(Self::new(0.0, 0.25))
        })
    }

    pub(crate) fn sin(self) -> Self {
        self.sine(0)
    }

    pub(crate) fn cos(self) -> Self {
        self.sine(1)
    }

    fn sine(self, ahead: i64) -> Self {
        let whole = Self::within(1.0);
        let (Some(from), Some(to)) = (Angle::of(self.lower), Angle::of(self.upper)) else {
            return whole;
        };
        let first = from.quarters + i64::from(from.rest.lower > 0.0);
        let last = to.quarters - i64::from(to.rest.upper < 0.0);
        let mut range = from.sine(ahead).hull(to.sine(ahead));
        for quarters in (first..=last).take(4) {
            match (quarters + ahead).rem_euclid(4) {
                1 => range.upper = 1.0,
                3 => range.lower = -1.0,
                _ => {}
            }
        }
        range.intersect(whole)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_series_allows_for_its_roundings_its_argument_s_width_and_its_remainder() {
        // At 3/4 the terms cancel. Their sizes add up to 30, with a slope of 32.
        let series = PowerSeries { coefficients: [-15.0, 8.0, 16.0], reach: 0.75 };
        let error = f64::EPSILON * (30.0 + 0.75 * 32.0) + REMAINDER;
        assert_eq!(series.at(Enclosure::point(0.75)), Enclosure::within(1.01 * error));
        let wide = series.at(Enclosure::new(0.25, 0.75));
        assert!((wide.lower + 12.0 + 16.16).abs() < 1e-13 && (wide.upper - 4.16).abs() < 1e-13);
        assert_eq!(series.at(Enclosure::ZERO), Enclosure::point(-15.0));
        assert_eq!(series.at(Enclosure::point(-0.76)), Enclosure::ENTIRE);
    }

    #[test]
    fn series_have_their_stated_coefficients() {
        let series: PowerSeries<4> = over_factorials((1, 2), -1.0, 1.0);
        assert_eq!(series.coefficients, [1.0, -1.0 / 6.0, 1.0 / 120.0, -1.0 / 5040.0]);
        assert_eq!([-3, 0, 5].map(power_of_two), [0.125, 1.0, 32.0]);
    }
}
