//! A case is one problem and one accuracy, or one problem against the clock. Methods are compared within it.

use super::entry::{Entry, best, nearest};
use crate::rule::Side;
use crate::sweep::{Method, Setting, Status, Workload};

/// The problem size and the accuracy of a case that counts calls.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Point {
    pub(crate) n: usize,
    pub(crate) dim: usize,
    pub(crate) epsilon: f64,
}

#[derive(Debug)]
pub(crate) struct Case<'a> {
    pub(crate) workload: &'a Workload,
    /// `None` in a timed case.
    pub(crate) point: Option<Point>,
    pub(crate) entries: Vec<Entry<'a>>,
    /// The methods that have a cell missing.
    pub(crate) missing: Vec<Method>,
}

/// Ordered from the worst to the best for the method under study.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Verdict {
    Loses,
    /// Both sides failed, or a budget ran out too soon to tell.
    Undecided,
    /// The method does not lose, but its rule keeps every row, so it is only its plain optimiser.
    IsPlain,
    Ties,
    Wins,
}

/// A method at its best setting, against the best of its rivals.
#[derive(Debug)]
pub(crate) struct Matchup<'a> {
    pub(crate) case: &'a Case<'a>,
    pub(crate) ours: Entry<'a>,
    pub(crate) rival: Entry<'a>,
    pub(crate) verdict: Verdict,
}

pub(crate) fn is_baseline(method: Method) -> bool {
    method.side() == Side::Baseline
}

impl Matchup<'_> {
    /// The rival's value divided by ours, so above 1 is good. It is 0 if we failed, and only a lower bound if the rival did.
    pub(crate) fn lead(&self) -> f64 {
        let least = if self.case.point.is_some() { 1.0 } else { f64::EPSILON };
        self.ours.reached().map_or(0.0, |ours| self.rival.value.max(least) / ours.max(least))
    }
}

impl<'a> Case<'a> {
    /// Whether some run gets no verdict, so that no method can be said to lead.
    pub(crate) fn is_unjudged(&self) -> bool {
        self.entries.iter().any(|entry| entry.run.status == Status::Unjudged)
    }

    pub(crate) fn entry(&self, label: &str) -> Option<&Entry<'a>> {
        self.entries.iter().find(|entry| entry.label() == label)
    }

    pub(crate) fn among(
        &self,
        wanted: impl Fn(Method) -> bool,
    ) -> impl Iterator<Item = &Entry<'a>> {
        self.entries.iter().filter(move |entry| wanted(entry.method()))
    }

    /// The entry with its edges judged against all sizes of its method. Where each size has a cell of its own,
    /// picking the best of them is a search too.
    pub(crate) fn with_search_edges(&self, entry: &Entry<'a>) -> Entry<'a> {
        let alike = self.among(|method| method == entry.method());
        let searched: Vec<Setting> = alike.flat_map(|it| &it.cell.settings).copied().collect();
        Entry { edges: entry.run.setting.edges(&searched, entry.run.is_every_row), ..entry.clone() }
    }

    /// The best entry that succeeded, and then those that tie with it.
    pub(crate) fn leaders(&self) -> Vec<&Entry<'a>> {
        let Some(first) = best(&self.entries).filter(|it| !it.has_failed && !self.is_unjudged())
        else {
            return Vec::new();
        };
        let ties =
            |it: &&Entry<'_>| it.label() != first.label() && !it.has_failed && it.ties_with(first);
        [first].into_iter().chain(self.entries.iter().filter(ties)).collect()
    }

    /// `method` against the best of the methods that pass `is_rival`. `None` if either side lacks a cell, or the case is unjudged.
    pub(crate) fn matchup(
        &'a self,
        method: Method,
        is_rival: &dyn Fn(Method) -> bool,
    ) -> Option<Matchup<'a>> {
        if self.is_unjudged() || self.missing.iter().any(|&it| it == method || is_rival(it)) {
            return None;
        }
        let ours = best(self.among(|it| it == method))?;
        // A rival that ran out of budget early might yet beat the best that finished, so a win must also clear `nearest`.
        let (best, nearest) = (best(self.among(is_rival))?, nearest(self.among(is_rival))?);
        let (rival, verdict) = match (ours.has_failed, best.has_failed) {
            (true, true) => (best, Verdict::Undecided),
            (true, false) if ours.value < best.value => (best, Verdict::Undecided),
            (true, false) => (best, Verdict::Loses),
            (false, false) if best.is_ahead_of(ours) => (best, Verdict::Loses),
            _ if ours.is_plain() => (best, Verdict::IsPlain),
            (false, false) if ours.ties_with(best) => (best, Verdict::Ties),
            _ if ours.is_ahead_of(nearest) => (nearest, Verdict::Wins),
            _ => (nearest, Verdict::Undecided),
        };
        Some(Matchup {
            case: self,
            ours: self.with_search_edges(ours),
            rival: self.with_search_edges(rival),
            verdict,
        })
    }
}
