//! When a rule repays the time to build it.
//!
//! A rule that takes 9 ms to build and saves 3,000 calls pays off if a call costs over 3 µs.

use crate::report::numbers::duration;
use crate::report::sweep::scoring::case::{Case, is_baseline};
use crate::report::sweep::scoring::curves;
use crate::report::sweep::scoring::entry::{Entry, best, nearest};
use crate::report::sweep::scoring::section::Section;
use crate::report::sweep::scoring::statistics::median;
use crate::sweep::Method;

/// A timed run has no target accuracy, so its calls are counted until it is within this share of its own lowest value.
const ARRIVAL_MARGIN: f64 = 0.05;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Payoff {
    /// It pays if a call costs more than `seconds`. With `is_bound` the rival ran out of budget, so the true threshold is lower.
    Above {
        seconds: f64,
        is_bound: bool,
    },
    Never,
    /// There is no rival, or its budget ran out too soon to tell.
    Unknown,
}

#[derive(Debug)]
pub(crate) struct Cost<'a> {
    pub(crate) case: &'a Case<'a>,
    /// In this entry and the rival's, the value is a count of calls, even in a timed case.
    pub(crate) ours: Entry<'a>,
    /// The best baseline that builds no rule.
    pub(crate) rival: Option<Entry<'a>>,
    /// The time to build the rule.
    pub(crate) seconds: f64,
    pub(crate) payoff: Payoff,
}

impl Payoff {
    pub(crate) fn seconds(self) -> Option<f64> {
        match self {
            Self::Above { seconds, .. } => Some(seconds),
            Self::Never => Some(f64::INFINITY),
            Self::Unknown => None,
        }
    }

    pub(crate) fn words(self) -> String {
        match self {
            Self::Above { seconds: 0.0, .. } => "any cost".to_owned(),
            Self::Above { seconds, is_bound: false } => duration(seconds),
            Self::Above { seconds, is_bound: true } => format!("{} or less", duration(seconds)),
            Self::Never => "never".to_owned(),
            Self::Unknown => "not known".to_owned(),
        }
    }
}

/// The cost of the entry `label` of `case`. `calls` is the same case scored in calls, which differs only if it is timed.
fn cost<'a>(case: &'a Case<'a>, calls: &Case<'a>, label: &str) -> Option<Cost<'a>> {
    let ours = calls.entry(label)?.clone();
    let seconds = ours.run.rule_seconds?;
    let builds_none = |method: Method| is_baseline(method) && method.sizes().is_none();
    let is_whole = !calls.missing.iter().copied().any(builds_none);
    let rivals = best(calls.among(builds_none)).zip(nearest(calls.among(builds_none)));
    let (rival, payoff) = match rivals.filter(|_| is_whole) {
        Some((best, _)) if ours.is_plain() => (Some(best), Payoff::Never),
        Some((_, nearest)) if !ours.has_failed && ours.value < nearest.value => {
            let seconds = seconds / (nearest.value - ours.value);
            (Some(nearest), Payoff::Above { seconds, is_bound: nearest.has_failed })
        }
        Some((best, _)) if !best.has_failed && (ours.has_failed || best.value <= ours.value) => {
            (Some(best), Payoff::Never)
        }
        other => (other.map(|(_, nearest)| nearest), Payoff::Unknown),
    };
    Some(Cost { case, ours, rival: rival.cloned(), seconds, payoff })
}

/// The cost of every entry whose rule was timed, whether or not the report may show times.
pub(crate) fn costs<'a>(section: &'a Section<'a>) -> Vec<Cost<'a>> {
    let of_entry = |case: &'a Case<'a>, entry: &Entry<'a>| {
        if case.point.is_some() {
            return cost(case, case, entry.label());
        }
        let level = entry.reached().map(|lowest| lowest + ARRIVAL_MARGIN * lowest.abs())?;
        cost(
            case,
            &section.rescored(|run| curves::calls_to(section.workload, run, level)),
            entry.label(),
        )
    };
    let entries =
        section.cases.iter().flat_map(|case| case.entries.iter().map(move |it| (case, it)));
    entries.filter_map(|(case, entry)| of_entry(case, entry)).collect()
}

/// The costs in the workloads that show times. Other reports must be the same on every run.
pub(crate) fn reported<'a>(sections: &'a [Section<'a>]) -> Vec<Cost<'a>> {
    sections.iter().filter(|section| section.workload.shows_times()).flat_map(costs).collect()
}

/// A method's cost in each case, at its best size there. The lowest threshold comes first, and unknown ones last.
pub(crate) fn of_method<'a, 'b>(costs: &'b [Cost<'a>], method: Method) -> Vec<&'b Cost<'a>> {
    let is_best = |cost: &&Cost<'_>| {
        best(cost.case.among(|it| it == method)).is_some_and(|it| it.label() == cost.ours.label())
    };
    let mut own: Vec<_> = costs.iter().filter(is_best).collect();
    let order = |cost: &Cost<'_>| cost.payoff.seconds().unwrap_or(f64::NAN);
    own.sort_by(|a, b| order(a).total_cmp(&order(b)));
    own
}

/// The median time to build, and the median of the payoffs that are known.
pub(crate) fn typical(costs: &[&Cost<'_>]) -> Option<(f64, Payoff)> {
    let known: Vec<_> =
        costs.iter().map(|it| it.payoff).filter(|&it| it != Payoff::Unknown).collect();
    let payoff = known.get(known.len() / 2).copied().unwrap_or(Payoff::Unknown);
    Some((median(costs.iter().map(|cost| cost.seconds))?, payoff))
}
