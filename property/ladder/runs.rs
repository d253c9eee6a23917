//! A method that stops itself, started from its recipe as a sweep would.

use std::cell::RefCell;
use std::num::NonZeroUsize;

use crate::optim::{Account, Goal, Known, OPTIMISERS, Start};
use crate::rule::{Rule, distinct};
use crate::{Counter, Oracle, Points, Schedule};

#[derive(Debug)]
pub(super) struct Run {
    pub(super) theta: Vec<f64>,
    pub(super) calls: u64,
    pub(super) has_stopped: bool,
    pub(super) account: Account,
    /// The points of the rung, after each step.
    pub(super) rungs: Vec<u64>,
}

/// Takes at most `steps`.
pub(super) fn run(
    name: &str,
    (data, oracle, loss): (&Points, &dyn Oracle, Known<'_>),
    goal: Goal,
    (mut theta, steps): (Vec<f64>, usize),
) -> Run {
    let (merged, account) = (distinct::merged(data), RefCell::new(Account::default()));
    let recipe = OPTIMISERS.iter().find(|recipe| recipe.name == name).unwrap();
    let mut optimiser = (recipe.start)(Start {
        whole: merged.as_ref().map_or(data.mean(), Rule::batch),
        population: data.mean(),
        steady: Schedule::Constant(0.0),
        decaying: Schedule::Constant(0.0),
        momentum: 0.0,
        drawn: NonZeroUsize::MIN,
        period: NonZeroUsize::MIN,
        seed: 0,
        loss,
        goal,
        account: &account,
    });
    let (mut counter, mut rungs) = (Counter::new(oracle), Vec::new());
    while rungs.len() < steps && !optimiser.has_stopped() {
        optimiser.step(&mut counter, &mut theta);
        rungs.push(account.borrow().points);
    }
    let (calls, has_stopped) = (counter.calls(), optimiser.has_stopped());
    Run { theta, calls, has_stopped, account: account.take(), rungs }
}
