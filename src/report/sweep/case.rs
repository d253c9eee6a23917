//! A case is one problem and one accuracy, or one problem against the clock. Methods are compared within it.

use super::entry::{Entry, best, nearest};
use crate::rule::Side;
use crate::sweep::{Method, Setting, Status, Workload};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Point {
    pub(super) n: usize,
    pub(super) dim: usize,
    pub(super) epsilon: f64,
}

#[derive(Debug)]
pub(super) struct Case<'a> {
    pub(super) workload: &'a Workload,
    /// A timed case has none.
    pub(super) point: Option<Point>,
    pub(super) entries: Vec<Entry<'a>>,
    /// The methods that have a cell missing.
    pub(super) missing: Vec<Method>,
}

/// From the worst for the method under study.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Verdict {
    Loses,
    /// Neither got there, or a budget ran out too soon to tell.
    Open,
    /// Its rule keeps every row, and it does not lose.
    IsPlain,
    Ties,
    Wins,
}

/// A method at its best setting, against the best of its rivals.
#[derive(Debug)]
pub(super) struct Duel<'a> {
    pub(super) case: &'a Case<'a>,
    pub(super) ours: Entry<'a>,
    pub(super) rival: Entry<'a>,
    pub(super) verdict: Verdict,
}

pub(super) fn is_baseline(method: Method) -> bool {
    method.side() == Side::Baseline
}

impl Duel<'_> {
    /// How many times its value the rival's is: 0 if it failed, and only a lower bound if the rival did.
    pub(super) fn lead(&self) -> f64 {
        let least = if self.case.point.is_some() { 1.0 } else { f64::EPSILON };
        self.ours.reached().map_or(0.0, |ours| self.rival.value.max(least) / ours.max(least))
    }
}

impl<'a> Case<'a> {
    /// Whether some run gets no verdict, so that no method can be said to lead.
    pub(super) fn is_unjudged(&self) -> bool {
        self.entries.iter().any(|entry| entry.run.status == Status::Unjudged)
    }

    pub(super) fn entry(&self, label: &str) -> Option<&Entry<'a>> {
        self.entries.iter().find(|entry| entry.label() == label)
    }

    pub(super) fn among(
        &self,
        wanted: impl Fn(Method) -> bool,
    ) -> impl Iterator<Item = &Entry<'a>> {
        self.entries.iter().filter(move |entry| wanted(entry.method()))
    }

    /// An entry that was picked from sizes shown apart has the edges of them all.
    pub(super) fn picked(&self, entry: &Entry<'a>) -> Entry<'a> {
        let alike = self.among(|method| method == entry.method());
        let searched: Vec<Setting> = alike.flat_map(|it| &it.cell.settings).copied().collect();
        Entry { edges: entry.run.setting.edges(&searched, entry.run.is_every_row), ..entry.clone() }
    }

    /// The best entry that got there, and then those that tie with it.
    pub(super) fn leaders(&self) -> Vec<&Entry<'a>> {
        let Some(first) = best(&self.entries).filter(|it| !it.has_failed && !self.is_unjudged())
        else {
            return Vec::new();
        };
        let ties =
            |it: &&Entry<'_>| it.label() != first.label() && !it.has_failed && it.ties_with(first);
        [first].into_iter().chain(self.entries.iter().filter(ties)).collect()
    }

    /// `None` unless both sides are there in full, and judged.
    pub(super) fn duel(
        &'a self,
        method: Method,
        is_rival: &dyn Fn(Method) -> bool,
    ) -> Option<Duel<'a>> {
        if self.is_unjudged() || self.missing.iter().any(|&it| it == method || is_rival(it)) {
            return None;
        }
        let ours = best(self.among(|it| it == method))?;
        let (best, nearest) = (best(self.among(is_rival))?, nearest(self.among(is_rival))?);
        let (rival, verdict) = match (ours.has_failed, best.has_failed) {
            (true, true) => (best, Verdict::Open),
            (true, false) if ours.value < best.value => (best, Verdict::Open),
            (true, false) => (best, Verdict::Loses),
            (false, false) if best.is_ahead_of(ours) => (best, Verdict::Loses),
            _ if ours.is_plain() => (best, Verdict::IsPlain),
            (false, false) if ours.ties_with(best) => (best, Verdict::Ties),
            _ if ours.is_ahead_of(nearest) => (nearest, Verdict::Wins),
            _ => (nearest, Verdict::Open),
        };
        Some(Duel { case: self, ours: self.picked(ours), rival: self.picked(rival), verdict })
    }
}
