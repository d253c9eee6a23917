//! How one method fared against the best baseline, over many cases.

use super::case::{Case, Matchup, Verdict, is_baseline};
use super::statistics::{commonest, distinct};
use crate::rule::Side;
use crate::sweep::Method;

#[derive(Debug)]
pub(crate) struct Record<'a> {
    pub(crate) method: Method,
    /// At least one, from the worst to the best.
    pub(crate) matchups: Vec<Matchup<'a>>,
}

/// A record for each method under study that has met a baseline, in this order: a user's, PPI-GD, its variants, the extension.
pub(crate) fn records<'a>(cases: &[&'a Case<'a>]) -> Vec<Record<'a>> {
    let methods = distinct(cases.iter().flat_map(|case| &case.workload.search.methods).copied());
    let record = |method: Method| {
        let mut matchups: Vec<_> =
            cases.iter().filter_map(|case| case.matchup(method, &is_baseline)).collect();
        matchups.sort_by(|a, b| a.verdict.cmp(&b.verdict).then(a.lead().total_cmp(&b.lead())));
        (!matchups.is_empty()).then_some(Record { method, matchups })
    };
    let mut records: Vec<_> =
        methods.into_iter().filter(|&it| !is_baseline(it)).filter_map(record).collect();
    let order = |method: Method| {
        (method.side() != Side::Own, method.side() == Side::Extension, !method.is("ppi-gd"))
    };
    records.sort_by_key(|record| order(record.method));
    records
}

/// The one with most wins, then with the least share of losses, then with the best median case.
pub(crate) fn strongest<'a, 'b>(
    records: impl IntoIterator<Item = &'b Record<'a>>,
) -> Option<&'b Record<'a>> {
    let key = |it: &Record<'_>| {
        let losses = it.count(Verdict::Loses) as f64 / it.matchups.len() as f64;
        [-(it.count(Verdict::Wins) as f64), losses, -it.median().map_or(0.0, Matchup::lead)]
    };
    records.into_iter().min_by(|a, b| key(a).partial_cmp(&key(b)).expect("leads are numbers"))
}

impl<'a> Record<'a> {
    pub(crate) fn with(&self, verdict: Verdict) -> impl Iterator<Item = &Matchup<'a>> {
        self.matchups.iter().filter(move |matchup| matchup.verdict == verdict)
    }

    pub(crate) fn count(&self, verdict: Verdict) -> usize {
        self.with(verdict).count()
    }

    fn decided(&self) -> Vec<&Matchup<'a>> {
        self.matchups.iter().filter(|matchup| matchup.verdict != Verdict::Undecided).collect()
    }

    /// The median of the decided cases, or the worse of the middle two.
    pub(crate) fn median(&self) -> Option<&Matchup<'a>> {
        let decided = self.decided();
        decided.get(decided.len().checked_sub(1)? / 2).copied()
    }

    /// The best and the worst of the decided cases. A win by a known factor is preferred to one over rivals that all failed, as it says more.
    pub(crate) fn extremes(&self) -> Option<[&Matchup<'a>; 2]> {
        let decided = self.decided();
        let measured = self.with(Verdict::Wins).filter(|matchup| matchup.lead().is_finite()).last();
        Some([measured.or(decided.last().copied())?, decided.first()?])
    }

    /// The rivals that it loses to, with how often.
    pub(crate) fn beaten_by(&self) -> Vec<(String, usize)> {
        commonest(self.with(Verdict::Loses).map(|matchup| matchup.rival.method().name()))
    }
}
