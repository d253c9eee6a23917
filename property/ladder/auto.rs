//! How often `auto` stops within epsilon, and what it spends.

use std::cell::RefCell;
use std::io::Write;

use proptest::prelude::*;

use super::problems::{Law, Loss, Problem};
use super::runs::{Run, run};
use crate::data::synthetic::Generator;
use crate::optim::{Goal, Known};
use crate::property::support::check;
use crate::rule::{Rule, distinct};
use crate::{Activation, Counter, Lbfgs, LinearLoss, Link, Network, Optimiser, Oracle, minimise};

/// The method's constants were tuned on seeds below 1,000, so those are left out. It prints how many runs were within epsilon.
#[test]
fn it_stops_within_epsilon_on_97_of_100_varied_problems() {
    let outcomes = RefCell::new(Vec::new());
    check(100, 1000..u64::MAX, |seed| {
        let problem = Problem::drawn(seed);
        let data = problem.data();
        let minimum = minimise(&data, &problem, problem.options()).unwrap();
        let error = problem.gauge(data.mean(), &minimum.theta)(&minimum.theta);
        outcomes.borrow_mut().push((problem, error / problem.epsilon));
        Ok(())
    });
    let (within, missed): (Vec<_>, Vec<_>) =
        outcomes.take().into_iter().partition(|it| it.1 <= 1.0);
    let total = within.len() + missed.len();
    let summary =
        format!("{} of {total} within epsilon. Missed, by these factors: {missed:?}", within.len());
    writeln!(std::io::stderr(), "{summary}").unwrap();
    assert!(100 * within.len() >= 97 * total, "{summary}");
}

#[test]
fn where_no_rule_helps_it_ends_on_all_rows_within_twice_the_calls_of_lbfgs() {
    let kinds: [fn(Problem) -> Problem; 4] = [
        |it| Problem { rows: 12 + it.seed as usize % 40, ..it },
        |it| Problem { features: 40, rows: 700, decades: 0.0, ..it },
        |it| Problem { loss: Loss::Rough, rows: 1000, epsilon: 1e-7, ..it },
        |it| Problem { loss: Loss::PseudoHuber, features: 6, rows: 1000, epsilon: 1e-12, ..it },
    ];
    check(40, (any::<u64>(), 0..kinds.len()), |(seed, kind)| {
        let drawn = Problem::drawn(seed);
        let problem =
            kinds[kind](Problem { law: Law::Normal, epsilon: drawn.epsilon.min(1e-5), ..drawn });
        let data = problem.data();
        let minimum = minimise(&data, &problem, problem.options()).unwrap();
        let merged = distinct::merged(&data);
        let rows = merged.as_ref().map_or(data.mean(), Rule::batch);
        let lbfgs = problem.lbfgs_calls(rows, problem.gauge(rows, &minimum.theta));
        prop_assert_eq!(minimum.points, rows.rows(), "{:?}", problem);
        prop_assert!(minimum.calls <= 2 * lbfgs, "{problem:?}: {} against {lbfgs}", minimum.calls);
        Ok(())
    });
}

#[test]
fn on_halfspace_in_twelve_dimensions_it_reaches_a_millionth_within_15_000_calls() {
    let (data, l2) = (Generator::Halfspace.sample(100_000, 12, 0.5, 0).points, 1e-2);
    let loss = LinearLoss::new(Link::Logistic, 11, l2);
    let run = run("auto", (&data, &loss, Known::Nothing), Goal::Gap(1e-6), (vec![0.0; 12], 5000));
    let reference =
        Problem { loss: Loss::Logistic, features: 11, l2, epsilon: 1e-8, ..Problem::drawn(0) };
    let gap = reference.gauge(data.mean(), &run.theta)(&run.theta);
    assert!(run.has_stopped && run.calls <= 15_000 && gap <= 1e-6, "{run:?}: {gap:e}");
    assert!(!run.account.is_every_row && run.account.proof.is_none());
}

#[test]
fn without_a_goal_it_leaves_the_rules_that_a_network_overfits_and_goes_on() {
    let data = Generator::Waves.sample(1200, 3, 0.5, 1).points;
    let network =
        Network::new(2, 2.try_into().unwrap(), 8.try_into().unwrap(), Activation::LeakyRelu);
    let start = network.initial_parameters(1);
    let after = |steps| {
        run("auto", (&data, &network, Known::Nothing), Goal::Endless, (start.clone(), steps))
    };
    let Run { rungs, account, .. } = after(400);
    assert!(rungs.is_sorted() && rungs[0] < 100 && account.is_every_row, "{rungs:?}");

    // On the way up it is ahead of L-BFGS on as many calls.
    let early = after(rungs.iter().position(|&points| points > 100).unwrap() + 16);
    let (mut lbfgs, mut counter, mut theta) =
        (Lbfgs::new(data.mean()), Counter::new(&network), start);
    while counter.calls() < early.calls {
        lbfgs.step(&mut counter, &mut theta);
    }
    assert!(network.loss(data.mean(), &early.theta) < network.loss(data.mean(), &theta));
}
