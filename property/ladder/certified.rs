//! The bound of `certified` against exact arithmetic and against the true gap, with negative controls.

use std::cell::RefCell;
use std::collections::BTreeSet;

use num_traits::{Signed, Zero};
use proptest::prelude::*;

use super::problems::{Law, Loss, Problem};
use super::runs::{Run, run};
use crate::data::synthetic::Generator;
use crate::exact::{Rational, integer};
use crate::fast::moments::monomial_count;
use crate::fast::rounding::gamma;
use crate::fast::simd::InstructionSet;
use crate::formula::Formula;
use crate::loss::FormulaLoss;
use crate::optim::{Bound, Goal, Known, Subject};
use crate::property::support::check;
use crate::rule::{Rule, distinct};
use crate::test_data::table;
use crate::{Batch, LinearLoss, Link, MomentOptions, MomentRule, Oracle, Points};

fn exact(value: f64) -> Rational {
    Rational::from_float(value).unwrap()
}

/// A polynomial in the columns: as a formula, and exactly.
type Polynomial<'a> = (String, &'a dyn Fn(&[Rational]) -> Rational);

/// For the loss `t1 m + t1^2 / 2`, where `m` is a polynomial: the true size of a rule's bias
/// and its bound, then the true gap and its bound. They are taken at the minimum of the rule.
fn of_polynomial(
    data: &Points,
    (text, polynomial): Polynomial<'_>,
    options: &MomentOptions,
    l2: f64,
) -> [(Rational, f64); 2] {
    let formula: Formula = format!("t1 * {text} + t1^2 / 2").parse().unwrap();
    let merged = distinct::merged(data);
    let rows = merged.as_ref().map_or(data.mean(), Rule::batch);
    let rule = MomentRule::of_batch(rows, options, InstructionSet::selected()).unwrap();
    let at = |batch: Batch<'_>, row: usize| {
        polynomial(&Vec::from_iter((0..batch.dimension()).map(|it| exact(batch.column(it)[row]))))
    };
    let mean =
        (0..data.rows()).map(|row| at(data.mean(), row)).sum::<Rational>() / integer(data.rows());
    let weighted = rule
        .weights()
        .iter()
        .enumerate()
        .map(|(row, &weight)| at(rule.batch(), row) * exact(weight));
    let on_rule: Rational = weighted.sum();

    let theta = -num_traits::ToPrimitive::to_f64(&on_rule).unwrap() / (1.0 + l2);
    let curvature = exact(1.0) + exact(l2);
    let gap = (&mean + &curvature * exact(theta)).pow(2) / (curvature * exact(2.0));
    let subject = Subject::new(Known::Formula(&formula, l2), Subject::box_of(rows)).unwrap();
    assert_eq!(subject.assumption, None);
    let mut bound = Bound::new(subject, rows);
    let bias = bound.bias(&rule, &[theta]).unwrap();
    // The rule's weights need not add up to exactly 1, and the loss has a term that is free of the data.
    let excess = rule.weights().iter().copied().map(exact).sum::<Rational>() - exact(1.0);
    let true_bias = (on_rule + excess * exact(theta) - mean).abs();
    [(true_bias, bias[0].magnitude()), (gap, bound.gap(Some((&rule, bias)), &[theta]))]
}

fn of_monomial(
    data: &Points,
    [a, b]: [i32; 2],
    options: &MomentOptions,
    l2: f64,
) -> [(Rational, f64); 2] {
    of_polynomial(data, (format!("x1^{a} * y^{b}"), &|it| it[0].pow(a) * it[1].pow(b)), options, l2)
}

/// Rows on a diagonal of their box, under the power of the sum that grows along it. Every derivative of the
/// power's order then has the same size, and each row's distance is its 1-norm, so the bound gives nothing away there.
fn on_a_diagonal(positions: &[f64], units: &[i32], degree: usize) -> [(Rational, f64); 2] {
    let column = |&unit: &i32| positions.iter().map(|x| x * f64::from(unit)).collect();
    let data = Points::from_columns(
        units.iter().map(column).chain([vec![1.0; positions.len()]]).collect(),
    )
    .unwrap();
    let terms = Vec::from_iter((1..).zip(units).map(|(axis, unit)| format!("x{axis}/({unit})")));
    let power = |row: &[Rational]| {
        row.iter()
            .zip(units)
            .map(|(x, &unit)| x / integer(unit))
            .sum::<Rational>()
            .pow(degree as i32 + 1)
    };
    let options = MomentOptions::points(monomial_count(units.len(), degree)).with_degree(degree);
    of_polynomial(&data, (format!("({})^{}", terms.join(" + "), degree + 1), &power), &options, 0.5)
}

fn holds((truth, bound): &(Rational, f64), share: f64) -> bool {
    *truth <= exact(bound * share)
}

#[test]
fn in_exact_arithmetic_no_bias_or_gap_is_above_its_bound() {
    let value = prop_oneof![-1.0..1.0, (0..4).prop_map(f64::from)];
    let rows = prop::collection::vec((value.clone(), value), 1..60);
    let units =
        prop::sample::select(vec![(1.0, 0.0), (1e-3, 0.0), (50.0, 0.0), (1.0, 1e3), (1.0, 1.7e15)]);
    let far = prop::sample::select(vec![None, None, Some(-1e20), Some(1e9)]);
    let l2 = prop::sample::select(vec![0.0, 1e-12, 0.3]);
    check(
        150,
        ((rows, far), units, [0..4, 0..4], 1..5_usize, 2..5_usize, l2),
        |((rows, far), units, powers, degree, patches, l2)| {
            let (x, y) = rows
                .into_iter()
                .map(|(x, y)| (units.0 * x + units.1, y))
                .chain(far.map(|x| (x, 0.5)))
                .unzip();
            let options = MomentOptions::points(patches * (degree + 1) * (degree + 2) / 2)
                .with_degree(degree);
            let pairs =
                of_monomial(&Points::from_columns(vec![x, y]).unwrap(), powers, &options, l2);
            prop_assert!(pairs.iter().all(|pair| holds(pair, 1.0)), "{pairs:?}");
            Ok(())
        },
    );
}

#[test]
fn the_bound_holds_in_several_dimensions_where_it_is_tight() {
    let units = prop::collection::vec(prop::sample::select(vec![-64, -1, 1, 2, 1024]), 2..=4);
    let tight = RefCell::new(BTreeSet::new());
    check(
        150,
        (prop::collection::vec(-1.0..1.0, 3..9), units, 1..3_usize),
        |(positions, units, degree)| {
            // Cubes crowd the middle, whose rows add next to nothing whatever the sign of their weight.
            let mut positions: Vec<f64> = positions.iter().map(|x| x * x * x).collect();
            positions.extend((1..monomial_count(units.len(), degree)).map(|it| 1e-3 * it as f64));
            let pairs = on_a_diagonal(&positions, &units, degree);
            prop_assert!(pairs.iter().all(|pair| holds(pair, 1.0)), "{pairs:?}");
            if !holds(&pairs[0], 0.9) {
                tight.borrow_mut().insert((units.len(), degree));
            }
            Ok(())
        },
    );
    // The control: in every dimension and degree, nine tenths of the bound would have failed.
    assert_eq!(tight.borrow().len(), 6, "{tight:?}");
}

/// On these rows the terms of Taylor's remainder nearly all have one sign, so nothing is to spare.
#[test]
fn nine_tenths_of_the_bound_would_be_caught() {
    for (degree, column) in [(1, vec![-3.0, 0.01, 3.0]), (2, vec![-0.5, -0.01, 0.01, 0.5])] {
        let data = Points::from_columns(vec![column.clone(), vec![1.0; column.len()]]).unwrap();
        let options = MomentOptions::points(degree + 1).with_degree(degree);
        for pair in of_monomial(&data, [degree as i32 + 1, 1], &options, 0.5) {
            assert!(holds(&pair, 1.0) && !holds(&pair, 0.9), "degree {degree}: {pair:?}");
        }
    }
}

#[test]
fn where_the_moments_are_exact_a_bound_without_rounding_would_be_caught() {
    let data = Generator::Linear.sample(300, 2, 0.5, 1).points;
    for pair in of_monomial(&data, [1, 1], &MomentOptions::points(6).with_degree(2), 0.0) {
        assert!(holds(&pair, 1.0) && !pair.0.is_zero() && pair.1 < 1e-11, "{pair:?}");
    }
}

/// A run on a problem of squares, the logistic loss or Poisson's, and its true gap less what rounding may add to that.
fn certify(problem: &Problem, data: &Points) -> (Run, f64) {
    let terms: String = (1..=problem.features).map(|j| format!("t{j}*x{j} + ")).collect();
    let z = format!("{terms}t{}", problem.parameters());
    let poisson: Formula = format!("exp({z}) - y*({z})").parse().unwrap();
    let loss = match problem.loss {
        Loss::Squares => Known::Linear(Link::Ridge, problem.l2),
        Loss::Logistic => Known::Linear(Link::Logistic, problem.l2),
        _ => Known::Formula(&poisson, problem.l2),
    };
    let start = (vec![0.0; problem.parameters()], 5000);
    let run = run("certified", (data, problem, loss), Goal::Gap(problem.epsilon), start);
    let gap = Problem { epsilon: 0.0, ..*problem }.gauge(data.mean(), &run.theta)(&run.theta);
    let rounding =
        gamma(2 * data.rows() as u64 + 64) * (1.0 + problem.loss(data.mean(), &run.theta).abs());
    (run, gap - rounding)
}

#[test]
fn in_seeded_trials_the_proved_gap_is_within_epsilon_and_never_below_the_true_one() {
    let loss = prop::sample::select(vec![Loss::Squares, Loss::Logistic, Loss::Poisson]);
    let rows = prop::sample::select(vec![1, 2, 9, 200, 4000, 4000]);
    let l2 = prop::sample::select(vec![10.0, 0.1, 1e-2, 1e-4, 1e-9]);
    check(80, (any::<u64>(), loss, rows, 1..4_usize, l2), |(seed, loss, rows, features, l2)| {
        let problem = Problem { loss, rows, features, l2, decades: 0.0, ..Problem::drawn(seed) };
        let (run, gap) = certify(&problem, &problem.data());
        let proof = run.account.proof.as_ref();
        let proof = proof.ok_or_else(|| TestCaseError::fail(format!("no proof of {problem:?}")))?;
        prop_assert!(
            gap <= proof.gap && proof.gap <= problem.epsilon,
            "{problem:?}: {gap:e}, {proof:?}"
        );
        prop_assert!(proof.enclosures >= run.account.points && proof.assumption.is_none());
        Ok(())
    });
}

#[test]
fn on_the_logistic_workload_it_proves_a_millionth_within_10_000_calls() {
    let data = Generator::Halfspace.sample(100_000, 3, 0.5, 0).points;
    let problem =
        Problem { loss: Loss::Logistic, features: 2, l2: 1e-2, epsilon: 1e-6, ..Problem::drawn(0) };
    let (run, gap) = certify(&problem, &data);
    let proof = run.account.proof.as_ref().unwrap();
    assert!(
        run.calls <= 10_000 && proof.enclosures <= 10_000 && !run.account.is_every_row,
        "{run:?}"
    );
    assert!(gap <= proof.gap && proof.gap <= 1e-6 && proof.assumption.is_none());
}

#[test]
fn it_climbs_no_higher_than_a_proof_needs_and_skips_rules_that_cannot_give_one() {
    let data = table(1100, &[|u| u * u]);
    let rungs = |text: &str, epsilon| {
        let formula: Formula = text.parse().unwrap();
        let (oracle, loss) = (FormulaLoss::new(&formula, 0, 0.2), Known::Formula(&formula, 0.2));
        let mut run = run("certified", (&data, &oracle, loss), Goal::Gap(epsilon), (vec![0.0], 99));
        assert!(run.account.proof.is_some(), "{run:?}");
        // The account is empty after the first step.
        run.rungs.retain(|&points| points > 0);
        run.rungs.dedup();
        run.rungs
    };
    // The whole ladder has 16, 63, 252 and 1100 points. The lowest rule is exact up to degree 7.
    assert_eq!(rungs("(t1 - y^3)^2", 1e-12), [16]);
    assert_eq!(rungs("(t1 - y^12)^2", 1e-20), [16, 63, 252]);
    // Near a pole, no rule's bound is of use.
    let near_a_pole = rungs("(t1 - 1/(y + 0.02))^2", 1e-10);
    assert!(!near_a_pole.contains(&252) && near_a_pole.contains(&1100), "{near_a_pole:?}");
}

#[test]
fn asked_for_a_short_gradient_it_stops_at_once_without_a_proof() {
    let (data, oracle) = (table(50, &[|u| u]), LinearLoss::new(Link::Ridge, 0, 0.3));
    let problem = (&data, &oracle as &dyn Oracle, Known::Linear(Link::Ridge, 0.3));
    let run = run("certified", problem, Goal::Gradient(1e-3), (vec![0.0], 99));
    assert!(run.has_stopped && run.calls == 0 && run.account.proof.is_none(), "{run:?}");
}

#[test]
fn where_rounding_is_in_the_way_it_gives_up_without_a_proof() {
    let problem = Problem {
        loss: Loss::Logistic,
        law: Law::Normal,
        rows: 300,
        features: 2,
        ..Problem::drawn(0)
    };
    let problem = Problem { l2: 1e-30, epsilon: 1e-12, decades: 0.0, ..problem };
    let (run, _) = certify(&problem, &problem.data());
    assert!(run.has_stopped && run.account.is_every_row && run.account.proof.is_none(), "{run:?}");
}

#[test]
fn convexity_that_is_not_proved_is_named_and_a_loss_without_it_gets_no_proof() {
    let data = Generator::Linear.sample(500, 2, 0.5, 1).points;
    // The logarithm of a sum of exponentials is convex, but its Hessian is not diagonally dominant in intervals.
    let formula: Formula = "log(exp(t1*x1) + exp(t2*y) + exp(-t1 - t2))".parse().unwrap();
    let oracle = FormulaLoss::new(&formula, 1, 0.1);
    let proof = |loss| {
        run("certified", (&data, &oracle, loss), Goal::Gap(1e-6), (vec![0.0; 2], 5000))
            .account
            .proof
    };
    assert!(proof(Known::Formula(&formula, 0.1)).unwrap().assumption.unwrap().contains("convex"));
    for loss in [Known::Nothing, Known::Linear(Link::Sigmoid, 0.1), Known::Linear(Link::Ridge, 0.0)]
    {
        assert_eq!(proof(loss), None);
    }
}
