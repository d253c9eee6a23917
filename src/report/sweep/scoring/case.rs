//! A case is one problem and one accuracy, or one problem against the clock. Methods are compared within it.

use super::entry::{Entry, best, nearest};
use crate::rule::Side;
use crate::sweep::{Method, Setting, Status, Workload};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Point {
    pub(crate) n: usize,
    pub(crate) dim: usize,
    pub(crate) epsilon: f64,
}

#[derive(Debug)]
pub(crate) struct Case<'a> {
    pub(crate) workload: &'a Workload,
    /// A timed case has none.
    pub(crate) point: Option<Point>,
    pub(crate) entries: Vec<Entry<'a>>,
    /// The methods that have a cell missing.
    pub(crate) missing: Vec<Method>,
}

/// From the worst for the method under study.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Verdict {
    Loses,
    /// Neither got there, or a budget ran out too soon to tell.
    Undecided,
    /// Its rule keeps every row, and it does not lose.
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
    /// How many times its value the rival's is: 0 if it failed, and only a lower bound if the rival did.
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

    /// An entry that was picked from sizes shown apart has the edges of them all.
    pub(crate) fn with_search_edges(&self, entry: &Entry<'a>) -> Entry<'a> {
        let alike = self.among(|method| method == entry.method());
        let searched: Vec<Setting> = alike.flat_map(|it| &it.cell.settings).copied().collect();
        Entry { edges: entry.run.setting.edges(&searched, entry.run.is_every_row), ..entry.clone() }
    }

    /// The best entry that got there, and then those that tie with it.
    pub(crate) fn leaders(&self) -> Vec<&Entry<'a>> {
        let Some(first) = best(&self.entries).filter(|it| !it.has_failed && !self.is_unjudged())
        else {
            return Vec::new();
        };
        let ties =
            |it: &&Entry<'_>| it.label() != first.label() && !it.has_failed && it.ties_with(first);
        [first].into_iter().chain(self.entries.iter().filter(ties)).collect()
    }

    /// `None` unless both sides are there in full, and judged.
    pub(crate) fn matchup(
        &'a self,
        method: Method,
        is_rival: &dyn Fn(Method) -> bool,
    ) -> Option<Matchup<'a>> {
        if self.is_unjudged() || self.missing.iter().any(|&it| it == method || is_rival(it)) {
            return None;
        }
        let ours = best(self.among(|it| it == method))?;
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
