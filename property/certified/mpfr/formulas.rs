//! Intervals' logarithms and the theorems' formulas, against MPFR.

use proptest::prelude::*;
use rug::Float;
use rug::ops::Pow;

use crate::bounds::convergence::Convex;
use crate::bounds::interval::Interval;
use crate::bounds::paper::HolderClass;
use crate::exact::{Number, Rational, integer, ratio};
use crate::property::certified::formulas::{objective, positives};
use crate::property::support::check;

fn float(value: &Rational) -> Float {
    Float::from_rational(value)
}

/// The interval holds the value, to MPFR's 256 bits, and is narrow: the logarithm's series is cut at 9^-15.
fn holds(interval: Interval, value: Float) -> Result<(), TestCaseError> {
    let (value, blur) = (value.exact(), integer(2).pow(-230));
    prop_assert!(
        interval.lower <= &value * (integer(1) + &blur)
            && &value * (integer(1) - blur) <= interval.upper,
        "{interval:?} misses {value}"
    );
    prop_assert!(
        &interval.upper - &interval.lower <= value * ratio(1, 1 << 40),
        "{interval:?} is wide"
    );
    Ok(())
}

#[test]
fn intervals_enclose_logarithms_and_exponentials() {
    check(30, (positives(), 1_usize..40), |(x, k)| {
        let (interval, power) = (Interval::from(x.clone()), float(&x).pow(k as u32));
        holds((interval.pow(k) + Interval::of(2)).ln(), (power + 2_u32).ln())?;
        holds(Interval::from(&x + integer(1)).ln(), float(&x).ln_1p())?;
        let small = integer(15) / (x + integer(1));
        holds(Interval::from(small.clone()).exp(), float(&small).exp())
    });
}

#[test]
fn the_theorems_formulas_match_mpfr() {
    let classes =
        (2_usize..=3, 3_usize..=5, 1_i64..20).prop_map(|(dimension, smoothness, holder)| {
            HolderClass { dimension, smoothness, holder: integer(holder) }
        });
    check(12, (classes, 4_i64..100_000, 1_i64..50, 3_i32..9), |(class, lipschitz, gap, digits)| {
        let (mu, c, growth) = (ratio(7, 3), ratio(3, 5), 11);
        let objective = objective(lipschitz, ratio(gap, 7), integer(10).pow(-digits));
        let convex = Convex::new(objective.clone(), mu.clone()).unwrap();
        let [mu, c2, big_l, holder, gap, epsilon] = [
            &mu,
            &c.pow(2),
            &objective.lipschitz,
            &class.holder,
            &objective.gap,
            &objective.epsilon,
        ]
        .map(float);
        let (d, l, p, one) =
            (class.dimension as u32, class.smoothness as u32, Float::int(2), || Float::int(1));
        let (rate, reduction) = (
            big_l.clone() / (big_l.clone() - &mu),
            (gap.clone() + p.clone() / &mu / 2_u32) / &epsilon,
        );
        let iterations = reduction.clone().ln() / rate.clone().ln();
        prop_assert_eq!(integer(convex.budget().iterations), iterations.ceil().exact());

        let root = |squared_delta: Float| (holder.clone() / squared_delta.sqrt()).root(l) << d;
        let most_iterations = reduction.clone().ln() * &big_l / &mu + 1_u32;
        holds(
            convex.repaired_bound(&class),
            most_iterations * (root((reduction * &rate).recip()) + (l + 1)).pow(d),
        )?;
        let start = one() + c2.clone() * &big_l * &mu;
        let c1 =
            (one() + &holder) * &start * &big_l / (mu.clone() * (big_l.clone() - &mu) * rate.ln());
        let (ratio, power) = (p.clone() / &epsilon, Float::int(d.into()) / (2 * l));
        let printed =
            c1 * growth * ratio.clone().pow(&power) * (ratio.ln() + (start / &mu / 2_u32).ln());
        holds(convex.printed_bound(&class, &c, Interval::of(growth)), printed)?;

        let (ratio, steps) =
            (p / epsilon.power(2), big_l.clone() * gap * 64_u32 / epsilon.power(2));
        let c3 = (one() + c2 * big_l.square() * 32_u32) * (one() + &holder) * 2_u32;
        holds(
            objective.printed_bound(&class, &c, Interval::of(growth)),
            c3 * growth * ratio.clone().pow(power + 1_u32),
        )?;
        let budget = objective.nonconvex_budget();
        prop_assert!(
            (Float::from_rational(&integer(budget.iterations)) - &steps - 0.5_f64).abs()
                <= 0.5 + f64::EPSILON
        );
        holds(
            objective.repaired_bound(&class),
            (steps + 1_u32) * (root((ratio * 4_u32).recip()) + (l + 1)).pow(d),
        )
    });
}
