//! The rule for reaching an accuracy, on runs that follow a script.

use crate::loss::{Counter, LinearLoss, Link};
use crate::optim::Optimiser;
use crate::points::Points;
use crate::sweep::Status;
use crate::sweep::cells::accuracy::median_score;
use crate::sweep::cells::gauge::{Gauge, Measurement};
use crate::sweep::cells::trace::{Termination, Trace};
use crate::sweep::optimum::Optimum;

/// A run whose gap is a given function of its calls. Step `t` makes `cost(t)` of them.
struct Scripted<'a> {
    row: &'a Points,
    gap: &'a dyn Fn(u64) -> f64,
    cost: fn(u64) -> u64,
    stop: u64,
    steps: u64,
}

impl Optimiser for Scripted<'_> {
    fn step(&mut self, oracle: &mut Counter<'_>, theta: &mut [f64]) {
        (0..(self.cost)(self.steps))
            .for_each(|_| oracle.gradient(self.row.mean(), theta, &mut [0.0]));
        // The drift keeps it from seeming at rest.
        theta[0] = (self.gap)(oracle.calls()).sqrt() + 1e-9 * self.steps as f64;
        self.steps += 1;
    }

    fn has_stopped(&self) -> bool {
        self.steps >= self.stop
    }
}

const BUDGET: u64 = 1000;
const ENDLESS: u64 = u64::MAX;

fn origin() -> Optimum {
    Optimum { theta: vec![0.0], risk: 0.0, rounding: 0.0, is_singular: false }
}

fn with_trace<T>(
    termination: Termination<'_>,
    (cost, stop): (fn(u64) -> u64, u64),
    gap: &dyn Fn(u64) -> f64,
    ask: impl FnOnce(&mut Trace<'_>) -> T,
) -> T {
    let (oracle, row) = (LinearLoss::new(Link::Ridge, 0, 0.0), Points::zeros(1, 1));
    let optimum = origin();
    let gauge = &Gauge::new(&oracle, row.mean(), (Some(&optimum), true), &[1.0]);
    let run = Scripted { row: &row, gap, cost, stop, steps: 0 };
    ask(&mut Trace::new(gauge, termination, BUDGET, Box::new(run), &[gap(0).sqrt()]))
}

/// The status, the calls and the first touch for an accuracy of 1/2, where the gap is 1/4 `within` and 1 elsewhere.
fn result(
    termination: Termination<'_>,
    stop: u64,
    within: fn(u64) -> bool,
) -> (Status, u64, Option<u64>) {
    with_trace(
        termination,
        (|_| 1, stop),
        &|calls| if within(calls) { 0.25 } else { 1.0 },
        |trace| {
            let race = trace.race(0.5, u64::MAX);
            (race.status, trace.at(race.decisive).calls, trace.first_within_calls(0.5, race))
        },
    )
}

#[test]
fn a_touch_counts_only_if_it_lasts_fourfold() {
    let stochastic = |within| result(Termination::Stochastic, ENDLESS, within);
    assert_eq!(stochastic(|calls| (5..=20).contains(&calls)), (Status::Reached, 5, Some(5)));
    assert_eq!(stochastic(|calls| calls >= 5 && calls != 20), (Status::Reached, 21, Some(5)));
    assert_eq!(stochastic(|calls| calls >= 5 && calls != 6), (Status::Reached, 7, Some(5)));
    assert_eq!(stochastic(|calls| (5..20).contains(&calls)), (Status::Budget, BUDGET, Some(5)));
    assert_eq!(stochastic(|_| true), (Status::Reached, 0, Some(0)));
}

#[test]
fn the_budget_bounds_the_calls_and_not_the_hold() {
    let stochastic = |within| result(Termination::Stochastic, ENDLESS, within);
    assert_eq!(stochastic(|calls| calls >= BUDGET), (Status::Reached, BUDGET, Some(BUDGET)));
    assert_eq!(stochastic(|calls| calls > BUDGET), (Status::Budget, BUDGET, None));
    assert_eq!(stochastic(|calls| (BUDGET..3 * BUDGET).contains(&calls)).0, Status::Budget);
}

#[test]
fn a_deterministic_run_must_also_end_within() {
    let passing = |calls| (5..500).contains(&calls);
    let run = |stop| result(Termination::Deterministic(None), stop, passing);
    assert_eq!(run(ENDLESS), (Status::Budget, BUDGET, Some(5)));
    assert_eq!(run(600), (Status::Stalled, 600, Some(5)));
    assert_eq!([run(6), run(499)], [(Status::Reached, 5, Some(5)); 2]);
}

#[test]
fn a_method_that_stops_itself_pays_for_every_call_and_can_miss() {
    let run = |stop| result(Termination::SelfStopping, stop, |calls| calls >= 5);
    assert_eq!(run(77), (Status::Reached, 77, Some(5)));
    assert_eq!(run(4), (Status::Missed, 4, None));
    assert_eq!(run(ENDLESS), (Status::Budget, BUDGET, Some(5)));
}

#[test]
fn observations_are_at_most_a_twentieth_or_one_step_apart() {
    let snapshots: fn(u64) -> u64 = |step| if step % 300 == 0 { 40 } else { 2 };
    with_trace(Termination::Stochastic, (snapshots, ENDLESS), &|_| 1.0, |trace| {
        trace.observe(150);
        for index in 0..150 {
            let (earlier, later) = (trace.at(index), trace.at(index + 1));
            assert!(later.steps == earlier.steps + 1 || 20 * later.calls <= 21 * earlier.calls);
            assert!(later.steps > earlier.steps);
        }
        assert!(trace.at(150).calls > 10_000, "and no closer than they need be");
    });
}

#[test]
fn skipping_observations_finds_what_measuring_all_would_with_any_cutoff() {
    for seed in 1..60_u64 {
        let noise = |calls: u64| ((calls * calls * seed).wrapping_mul(2_654_435_761) >> 7) % 101;
        let gap = |calls: u64| {
            noise(calls).pow(2) as f64 / 1e3 / (calls + 1) as f64 + f64::from(calls == 0)
        };
        with_trace(Termination::Stochastic, (|_| 1, ENDLESS), &gap, |trace| {
            let (epsilon, count) = (0.5 / seed as f64, 200);
            trace.observe(count);
            let observations: Vec<_> =
                (0..count).map(|it| (trace.at(it).calls, trace.error(it))).collect();
            let holds = |&from: &u64| {
                observations
                    .iter()
                    .all(|&(calls, error)| error <= epsilon || !(from..=4 * from).contains(&calls))
            };
            let expected = observations
                .iter()
                .map(|observation| observation.0)
                .find(holds)
                .filter(|&it| it <= BUDGET);
            for cutoff in [3, 30, 300, u64::MAX] {
                let reached =
                    Some(trace.race(epsilon, cutoff)).filter(|it| it.status == Status::Reached);
                let calls = reached.map(|race| trace.at(race.decisive).calls);
                assert_eq!(calls, expected.filter(|&calls| calls <= cutoff), "{seed}, {cutoff}");
            }
        });
    }
}

#[test]
fn an_error_that_equals_a_limit_is_within_it() {
    with_trace(Termination::Stochastic, (|_| 1, ENDLESS), &|_| 0.25, |trace| {
        assert_eq!(trace.race(0.25, u64::MAX).status, Status::Reached);
        assert_eq!(
            [1e6 + 1.0, 1.1e6, f64::NAN]
                .map(|risk| trace.gauge.has_diverged(Measurement { risk, error: 1e30 })),
            [false, true, true]
        );
    });
}

#[test]
fn a_run_is_taken_no_further_than_it_must_be() {
    let furthest = |within: fn(u64) -> bool, cutoff| {
        let seen = std::cell::Cell::new(0);
        let gap = |calls| {
            seen.set(calls);
            if within(calls) { 0.25 } else { 1.0 }
        };
        let status = with_trace(Termination::Stochastic, (|_| 1, ENDLESS), &gap, |it| {
            it.race(0.5, cutoff).status
        });
        (status, seen.get())
    };
    assert_eq!(furthest(|calls| calls >= 5, u64::MAX), (Status::Reached, 20));
    // One more observation shows that the next start is past the cutoff.
    assert_eq!(furthest(|_| false, 7), (Status::Budget, 8));
    assert_eq!(furthest(|calls| (7..12).contains(&calls), 7), (Status::Budget, 13));
}

#[test]
fn a_setting_is_scored_by_its_median_seed_until_half_have_failed() {
    const NEVER: u64 = u64::MAX;
    // Each run comes within the accuracy at so many calls. Until then its gap is as given.
    let score = |runs: &[(u64, f64)], cutoff| {
        let (oracle, row) = (LinearLoss::new(Link::Ridge, 0, 0.0), Points::zeros(1, 1));
        let optimum = origin();
        let gauge = &Gauge::new(&oracle, row.mean(), (Some(&optimum), true), &[1.0]);
        let gaps = Vec::from_iter(
            runs.iter().map(|&(from, gap)| move |calls| if calls < from { gap } else { 0.0 }),
        );
        let mut traces = Vec::from_iter(gaps.iter().map(|gap| {
            let run = Scripted { row: &row, gap, cost: |_| 1, stop: ENDLESS, steps: 0 };
            Trace::new(gauge, Termination::Stochastic, 20, Box::new(run), &[1.0])
        }));
        let (calls, error) = median_score(&mut traces, 0.5, cutoff);
        (calls, error.round())
    };
    let [three, five, nine] = [3, 5, 9].map(|calls| (calls, 1.0));
    assert_eq!(score(&[nine, three, five], NEVER), (5, 0.0));
    assert_eq!(score(&[five, three], NEVER), (5, 0.0));
    assert_eq!(score(&[three, three, nine, five, three, nine], NEVER), (5, 0.0));
    assert_eq!(score(&[(NEVER, 7.0), three, nine], NEVER), (9, 0.0));
    assert_eq!(score(&[(NEVER, 7.0), (NEVER, 4.0), three], NEVER), (NEVER, 4.0));
    assert_eq!(score(&[(NEVER, 7.0)], 15), (NEVER, f64::INFINITY));
    assert_eq!(score(&[(NEVER, 1e7)], NEVER), (NEVER, f64::INFINITY));
}
