//! Finds witnesses and subdivisions that the checker accepts. Floating point only guides it.

use std::fmt::Write;

use super::checker::{Box, Constant, HEADER, UNIT};
use crate::exact::decimal::{Round, rounded};
use crate::exact::{Rational, integer, ratio};
use crate::parallel;

const DIGITS: usize = 6;

/// How far above the witness a box's bound may lie. High degrees cost the checker most.
fn slack(degree: usize) -> Rational {
    if degree <= 4 { ratio(1, 1000) } else { ratio(7, 1000) }
}

fn basis(degree: usize, x: f64) -> Vec<f64> {
    let phi = |i: usize| {
        (0..=degree).filter(|&k| k != i).map(|k| (x - k as f64) / (i as f64 - k as f64)).product()
    };
    (0..=degree).map(phi).collect()
}

/// `(q-1)! K(x, t)` at the midpoints of `steps` equal steps in each unit interval.
fn kernel(degree: usize, order: usize, point: i64, steps: i64) -> impl Iterator<Item = f64> {
    let x = point as f64 / UNIT as f64;
    let phi = basis(degree, x);
    (0..degree as i64 * steps).map(move |step| {
        let t = (step as f64 + 0.5) / steps as f64;
        let beyond = (0..=degree).filter(|&i| (i as f64 > t) == (t > x));
        let sum: f64 =
            beyond.map(|i| (1..order).fold(phi[i], |term, _| term * (i as f64 - t))).sum();
        if t > x { sum } else { -sum }
    })
}

/// The point of the largest error and, for a Peano constant, where the kernel changes sign there.
fn witness(constant: Constant) -> (i64, Vec<i64>) {
    let size = |point: i64| match constant {
        Constant::Peano { degree, order } => {
            kernel(degree, order, point, 1024).map(f64::abs).sum::<f64>()
        }
        Constant::Lebesgue { degree } => {
            basis(degree, point as f64 / UNIT as f64).iter().map(|phi| phi.abs()).sum()
        }
    };
    let best = |points: Vec<i64>| {
        points.into_iter().map(|x| (size(x), x)).max_by(|a, b| a.0.total_cmp(&b.0))
    };
    // The error is symmetric about the middle, and largest next to an end.
    let (_, near) = best((1..32).map(|k| k * UNIT / 32).collect()).unwrap_or_default();
    let (_, point) = best((-32..=32).map(|k| near + 4 * k).collect()).unwrap_or_default();
    let mut sign_changes = Vec::new();
    if let Constant::Peano { degree, order } = constant {
        let signs: Vec<bool> =
            kernel(degree, order, point, UNIT).map(|value| value < 0.0).collect();
        sign_changes.extend(
            (1..).zip(signs.windows(2)).filter(|(_, pair)| pair[0] != pair[1]).map(|(t, _)| t),
        );
    }
    (point, sign_changes)
}

fn powers_of_two(up_to: i64) -> impl Iterator<Item = i64> {
    (0..=up_to.ilog2()).map(|exponent| 1 << exponent)
}

/// Halves `[low, high]` until each part's bound is within `target`, with as few cuts as will do.
fn cover(
    constant: Constant,
    low: i64,
    high: i64,
    most_cuts: i64,
    target: &Rational,
) -> Vec<(Box, Rational)> {
    let with = |cuts| (Box { low, high, cuts }, constant.upper_bound(Box { low, high, cuts }));
    let finest = with(most_cuts);
    if finest.1 <= *target || high - low == 1 {
        return vec![
            powers_of_two(most_cuts).map(with).find(|(_, bound)| bound <= target).unwrap_or(finest),
        ];
    }
    let middle = low.midpoint(high);
    [(low, middle), (middle, high)]
        .into_iter()
        .flat_map(|(low, high)| cover(constant, low, high, most_cuts, target))
        .collect()
}

fn entry(constant: Constant) -> String {
    let (point, sign_changes) = witness(constant);
    let attained = constant.attained(point, &sign_changes);
    let allowing = |share: Rational| &attained * (integer(1) + slack(constant.degree()) * share);
    let (at_point, target) = (allowing(ratio(1, 2)), allowing(integer(1)));
    let enough =
        |&cuts: &i64| constant.upper_bound(Box { low: point, high: point, cuts }) <= at_point;
    let most_cuts = powers_of_two(UNIT).find(enough).unwrap_or(UNIT);
    let cells = 0..constant.degree() as i64;
    let boxes: Vec<_> = cells
        .flat_map(|cell| cover(constant, cell * UNIT, (cell + 1) * UNIT, most_cuts, &target))
        .collect();
    let upper = boxes.iter().map(|(_, bound)| bound).fold(&attained, Ord::max);

    let (lower, upper) =
        (rounded(&attained, DIGITS, Round::Down), rounded(upper, DIGITS, Round::Up));
    let mut text = format!("{constant}\nlower {lower}\nupper {upper}\npoint {point}\nsign-changes");
    sign_changes.iter().for_each(|t| _ = write!(text, " {t}"));
    boxes
        .iter()
        .for_each(|(Box { low, high, cuts }, _)| _ = write!(text, "\nbox {low} {high} {cuts}"));
    text + "\n"
}

/// The text of a certificate for every constant up to a degree.
pub(crate) fn search(max_degree: usize) -> String {
    let constants = Constant::up_to(max_degree);
    let entries = parallel::map(constants.len(), |index| entry(constants[index])).concat();
    format!("{HEADER}\nunit {UNIT}\nmax-degree {max_degree}\n{entries}end\n")
}
