//! The cost of an oracle call above which the calls that a rule saves repay the time to build it.

use crate::report::numbers::duration;
use crate::report::sweep::scoring::case::{Case, is_baseline};
use crate::report::sweep::scoring::curves;
use crate::report::sweep::scoring::entry::{Entry, best, nearest};
use crate::report::sweep::scoring::section::Section;
use crate::report::sweep::scoring::statistics::median;
use crate::sweep::Method;

/// A timed run has all but arrived when it is this share of its lowest height above that.
const ARRIVAL_MARGIN: f64 = 0.05;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Payoff {
    /// Seconds a call. Where the rival ran out of budget, the true figure is lower.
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
    /// The two values are calls.
    pub(crate) ours: Entry<'a>,
    pub(crate) rival: Option<Entry<'a>>,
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

/// Of an entry of `case`, from a case in which the values are `calls`.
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

/// Of every entry that has its rule's time, whether or not the report may show it.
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

/// Those that a report may show.
pub(crate) fn reported<'a>(sections: &'a [Section<'a>]) -> Vec<Cost<'a>> {
    sections.iter().filter(|section| section.workload.shows_times()).flat_map(costs).collect()
}

/// A method's costs at its best size in each case, from the one that pays soonest.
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
