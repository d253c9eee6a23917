//! The search for a proof that a formula is not convex, where the user says that it is.

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use crate::formula::Formula;
use crate::points::Points;
use crate::sweep::optimum::{FormulaRisk, most_concave};

/// Trial parameters are screened on at most this many rows. Only those that look concave there are tried on all.
const SCREENED_ROWS: usize = 64;
const MAX_SUSPECTS: usize = 8;

/// The most Hessian entries that the screening computes, over all rows and trials: about a second's worth.
const MAX_ENTRIES: usize = 10_000_000;
const MAX_TRIALS: usize = 8192;

/// Random parameters around the start or around 0. The offset is usually about the size of the parameter itself,
/// but may be up to a million times larger or smaller.
fn drawn(random: &mut ChaCha8Rng, start: &[f64]) -> Vec<f64> {
    let reach = libm::exp10(6.0 * libm::pow(random.random_range(-1.0..1.0), 3.0));
    let (is_around_start, moves_all) = (random.random_bool(0.75), random.random_bool(0.5));
    let entry = |&first: &f64| {
        let unit = if first == 0.0 || random.random_bool(0.25) { 1.0 } else { first };
        let moves = moves_all || random.random_bool(0.5);
        let offset = if moves { unit * reach * random.random_range(-2.0..2.0) } else { 0.0 };
        if is_around_start { first + offset } else { offset }
    };
    start.iter().map(entry).collect()
}

/// Parameters at which an enclosure proves that the formula's mean over the rows curves downward. `None` does
/// not prove that the mean is convex.
pub(super) fn concave_at(formula: &Formula, points: &Points, start: &[f64]) -> Option<Vec<f64>> {
    let mut screened = Points::zeros(points.dimension(), 0);
    let spacing = points.rows().div_ceil(SCREENED_ROWS);
    (0..points.rows()).step_by(spacing).for_each(|row| screened.push(points.row(row)));
    let trials = (MAX_ENTRIES / (screened.rows() * start.len().pow(2))).clamp(16, MAX_TRIALS);

    let mut random = ChaCha8Rng::seed_from_u64(0);
    let others = std::iter::repeat_with(|| drawn(&mut random, start));
    let mut risk = FormulaRisk { points: &screened, formula, l2: 0.0 };
    let is_concave = |rows: &Points, (theta, direction): &(Vec<f64>, Vec<f64>)| {
        formula.second_derivative_on(rows, theta, direction).is_some_and(|bend| bend.upper < 0.0)
    };
    let tried = [start.to_vec()].into_iter().chain(others).take(trials);
    let suspects = tried.filter_map(|theta| most_concave(&mut risk, &theta).map(|it| (theta, it)));
    let mut suspects = suspects.filter(|it| is_concave(&screened, it)).take(MAX_SUSPECTS);
    suspects.find(|it| is_concave(points, it)).map(|(theta, _)| theta)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_curves_downward_somewhere_is_refuted_and_what_is_convex_is_not() {
        let x = Vec::from_iter((0..200).map(|row| f64::from(row) / 100.0 - 0.5));
        let points = Points::from_columns(vec![x.clone(), x]).unwrap();
        for (text, is_convex) in [
            ("1e-9*t1^4 - 0.5*t1^2 + 0.0001*y*t1", false),
            ("(t1 - y)^2 - 3*exp(-(t1 - 7)^2)", false),
            ("(t1 - y)^2 - 1e-9*t1^4", false),
            ("(t1 - y)^2 + t2^2 + 2.01*t1*t2", false),
            ("(t1*exp(-t2*x) - y)^2", false),
            ("1e-30*sin(t1*1e8*x)", false),
            ("log(exp(t1*x) + exp(t2*y) + exp(-t1 - t2))", true),
            ("((t1 + t2)*x - y)^2", true),
            ("t1*y - log(t1)", true),
            // A quarter of the rows curve downward, and their mean does not.
            ("x*t1^2", true),
        ] {
            let formula: Formula = text.parse().unwrap();
            let found = concave_at(&formula, &points, &vec![1.0; formula.parameters()]);
            assert_eq!(found.is_none(), is_convex, "{text}: {found:?}");
        }
    }
}
