//! What a sweep found, in three sentences.

use super::wording::{amount, detailed_score, outcome, place, plain_name, score};
use crate::optim::Kind;
use crate::report::numbers::{counted, grouped};
use crate::report::sweep::figures::{cost, payoff, simulation};
use crate::report::sweep::scoring::case::{Case, Matchup, is_baseline};
use crate::report::sweep::scoring::entry::Entry;
use crate::report::sweep::scoring::record::{Record, records, strongest};
use crate::report::sweep::scoring::section::{Section, all_cases};
use crate::report::sweep::scoring::statistics::{commonest, distinct};
use crate::report::text::{Text, and_listed};
use crate::rule::Side;
use crate::sweep::{Method, Status};

const SENTENCES: usize = 3;

/// More names than this are counted instead.
const MAX_NAMES: usize = 4;

/// How the first sentence starts, as in `In oracle calls against gd alone`. The baselines are named unless they
/// include both L-BFGS and a stochastic method, since "the best baseline" would then overstate a win.
fn basis_of_comparison(cases: &[&Case<'_>]) -> String {
    let methods = cases.iter().flat_map(|case| &case.workload.search.methods).copied();
    let baselines = distinct(methods.filter(|&method| is_baseline(method)));
    let is_strong = baselines.iter().any(|method| method.kind() == Kind::Untuned)
        && baselines.iter().any(|method| method.is_stochastic());
    let against = match &baselines[..] {
        _ if is_strong => "the best baseline".to_owned(),
        [only] => format!("{only} alone"),
        several => format!("the best of {}", and_listed(several)),
    };
    match cases.first().map(|case| case.workload) {
        Some(workload) if workload.is_timed() && workload.search.seeds == 1 => {
            format!("By the lowest risk in equal time on a single seed, against {against}")
        }
        Some(workload) if workload.is_timed() => {
            format!("By the lowest risk in equal time, against {against}")
        }
        _ => format!("In oracle calls against {against}"),
    }
}

/// The records that the finding mentions: the strongest of each family of methods.
pub(crate) struct Highlights<'a, 'b> {
    /// A user's own method.
    own: Option<&'b Record<'a>>,
    ppi_gd: Option<&'b Record<'a>>,
    /// Another optimiser on the paper's grid.
    variant: Option<&'b Record<'a>>,
    extension: Option<&'b Record<'a>>,
    /// Left out if `extension` is already a method that stops itself.
    self_stopping: Option<&'b Record<'a>>,
    all: &'b [Record<'a>],
}

impl<'a, 'b> Highlights<'a, 'b> {
    pub(crate) fn of(all: &'b [Record<'a>]) -> Self {
        let best =
            |wanted: fn(Method) -> bool| strongest(all.iter().filter(|it| wanted(it.method)));
        let extension = best(|method| method.side() == Side::Extension);
        Self {
            own: best(|method| method.side() == Side::Own),
            ppi_gd: best(|method| method.is("ppi-gd")),
            variant: best(|method| method.side() == Side::Paper && !method.is("ppi-gd")),
            extension,
            self_stopping: best(Method::stops_itself)
                .filter(|_| extension.is_some_and(|it| !it.method.stops_itself())),
            all,
        }
    }

    pub(crate) fn methods(&self) -> Vec<Method> {
        let highlights = [self.own, self.ppi_gd, self.variant, self.extension, self.self_stopping];
        highlights.into_iter().flatten().map(|record| record.method).collect()
    }

    /// A sentence each on a user's method, PPI-GD, its best variant, and the extension. If the finding is short
    /// of room, the variant's is dropped.
    fn sentences(&self, cases: &[&Case<'_>], has_room_for_all: bool) -> Vec<Text> {
        let name = |record: &Record<'_>| match &record.matchups[..] {
            [matchup] => Text::strong(matchup.ours.label()),
            _ => Text::strong(record.method.name()),
        };
        let told = |record: &Record<'_>| name(record) + " " + detailed_score(record);
        let ppi_gd = self.ppi_gd.map(|record| ("the", Text::from(" paper's ") + told(record)));
        let own = self.own.map(|record| ("your", Text::from(" ") + told(record)));
        let is_wanted =
            has_room_for_all && own.is_none() || self.ppi_gd.is_none() || self.extension.is_none();
        let variant = self.variant.filter(|_| is_wanted).map(|record| {
            let variants = self.all.iter().filter(|it| it.method.side() == Side::Paper);
            match variants.count() - usize::from(self.ppi_gd.is_some()) {
                1 => ("on", Text::from(" the paper's grid, ") + told(record)),
                _ => (
                    "the",
                    Text::from(" best variant on the paper's grid, ")
                        + name(record)
                        + ", "
                        + detailed_score(record),
                ),
            }
        });
        let extension = self.extension.map(|record| {
            let self_stopping = self
                .self_stopping
                .map(|it| Text::from("; ") + name(it) + ", which has no search, " + score(it));
            let start = Text::from(" extension by recombination (not in the paper), ");
            (
                "our",
                start
                    + name(record)
                    + ", "
                    + detailed_score(record)
                    + self_stopping.unwrap_or_default(),
            )
        });
        let sentence = |(index, (word, rest)): (usize, (&str, Text))| {
            let start = match index {
                0 => format!("{}, {word}", basis_of_comparison(cases)),
                _ => word[..1].to_uppercase() + &word[1..],
            };
            Text::from(start) + rest + "."
        };
        [own, ppi_gd, variant, extension].into_iter().flatten().enumerate().map(sentence).collect()
    }
}

/// How the methods under study fared, if any met a baseline.
pub(crate) fn scores(cases: &[&Case<'_>]) -> Vec<Text> {
    Highlights::of(&records(cases)).sentences(cases, true)
}

fn extremes(record: &Record<'_>, has_workloads: bool) -> Option<Text> {
    let [best, worst] =
        record.extremes().filter(|[best, worst]| outcome(best) != outcome(worst))?;
    let told = |matchup: &Matchup<'_>| {
        let workload = has_workloads.then(|| matchup.case.workload.name.clone());
        let place: Vec<_> = workload.into_iter().chain(place(matchup.case)).collect();
        format!("{} ({})", outcome(matchup), place.join(", "))
    };
    let rest = format!(" {}, and at worst it {}.", told(best), told(worst));
    Some(Text::from("At best ") + Text::strong(record.method.name()) + rest)
}

fn named(entry: &Entry<'_>) -> Text {
    let plain = entry.is_plain().then(|| format!(" (which is {})", plain_name(entry.method())));
    Text::strong(entry.label()) + plain.unwrap_or_default()
}

/// The best entry of a case, as in `sgd, with 500 calls, tied with gd`, and whether it lies at an edge of its search.
fn leader(case: &Case<'_>) -> Option<Text> {
    let leaders = case.leaders();
    let (first, tied) = leaders.split_first()?;
    // Other sizes of the same method need not repeat its name.
    let method = format!("{}, ", first.method());
    let names = tied.iter().map(|it| it.label().trim_start_matches(&method));
    let ties = match tied.len() {
        0 => String::new(),
        1..=MAX_NAMES => format!(", tied with {}", and_listed(names)),
        count if leaders.len() == case.entries.len() => format!(", tied with all {count} others"),
        count => format!(", tied with {count} others"),
    };
    let edges = Some(case.with_search_edges(first).edges).filter(|edges| !edges.is_empty());
    let edges =
        edges.map(|edges| format!("; it lies at an edge of the search ({})", edges.join(", ")));
    Some(named(first) + format!(", with {}{ties}{}", amount(first), edges.unwrap_or_default()))
}

/// Who is best, baselines included.
fn best_of_all(cases: &[&Case<'_>]) -> Option<Text> {
    let entries = || cases.iter().flat_map(|case| &case.entries);
    let workload = entries().next()?.cell.workload;
    let reached = || entries().filter(|entry| !entry.has_failed);
    let by_value = |a: &&Entry<'_>, b: &&Entry<'_>| a.value.total_cmp(&b.value);
    let Some((least, most)) = reached().min_by(by_value).zip(reached().max_by(by_value)) else {
        let none = if workload.is_timed() {
            "Every method diverges."
        } else {
            "No method reaches an accuracy."
        };
        return Some(none.into());
    };
    let best = if workload.is_timed() { "the lowest risk" } else { "the fewest calls" };
    let is_only = entries().all(|entry| entry.label() == least.label());
    Some(match cases {
        _ if is_only => {
            let verb = if workload.is_timed() { "ends with" } else { "needs" };
            let (least_amount, most) = (amount(least), amount(most));
            let range =
                if least_amount == most { most } else { format!("from {least_amount} to {most}") };
            let place =
                if reached().count() < entries().count() { " where it succeeds" } else { "" };
            Text::strong(least.label())
                + format!(", the only method with results, {verb} {range}{place}.")
        }
        [case] => {
            let after = workload.timing.seconds.map(|seconds| format!(" in {seconds} s"));
            Text::from(format!(
                "Of all methods, the one with {best}{} is ",
                after.unwrap_or_default()
            )) + leader(case)?
                + "."
        }
        _ => {
            let leaders = cases.iter().flat_map(|case| case.leaders()).filter(|it| !it.is_plain());
            let counts = commonest(leaders.map(Entry::label));
            let count = counts.first()?.1;
            let firsts: Vec<_> = counts.iter().filter(|it| it.1 == count).map(|it| it.0).collect();
            let verb = if firsts.len() == 1 { "has" } else { "each have" };
            let share = format!(
                "{} of {}",
                grouped(count),
                counted(cases.len(), if workload.is_timed() { "workload" } else { "case" })
            );
            Text::from("Of all methods, ")
                + Text::strong(and_listed(firsts))
                + format!(" most often {verb} {best}, alone or tied: in {share}.")
        }
    })
}

/// For a report of one timed workload: who leads at the first mark or, without marks, who ends furthest behind.
fn early_or_last(sections: &[Section<'_>]) -> Option<Text> {
    let [section] = sections else { return None };
    let case = section.cases.first().filter(|it| it.point.is_none() && it.entries.len() > 1)?;
    let first = *case.leaders().first()?;
    if let Some(&mark) = section.workload.timing.marks.first()
        && let Some(leader) = leader(&section.by_mark(mark))
    {
        return Some(Text::from(format!("After {mark} s the leader is ")) + leader + ".");
    }
    let behind = case.entries.iter().filter(|it| !it.has_failed && first.is_ahead_of(it));
    let last = behind.max_by(|a, b| a.value.total_cmp(&b.value))?;
    Some(Text::from("Furthest behind it is ") + named(last) + format!(", with {}.", amount(last)))
}

fn failures(cases: &[&Case<'_>]) -> Option<Text> {
    let entries = || cases.iter().flat_map(|case| &case.entries);
    let is_timed = entries().next()?.cell.workload.is_timed();
    let failed = commonest(entries().filter(|it| it.has_failed).map(|it| it.run.status));
    let clause = |(status, count): &(Status, usize)| match status {
        Status::Budget => format!("{} ran out of budget", grouped(count)),
        Status::Unjudged => format!("{} got no verdict", grouped(count)),
        Status::Missed => format!("{} stopped short", grouped(count)),
        _ => format!("{} {}", grouped(count), status.name()),
    };
    Some(match (&failed[..], is_timed) {
        ([], true) => "No method diverges on most of its seeds.".into(),
        ([], false) => "Every accuracy is reached by every method that was run.".into(),
        _ => format!(
            "Of {}, {}.",
            counted(entries().count(), "result"),
            and_listed(failed.iter().map(clause))
        )
        .into(),
    })
}

/// Why nothing is scored, where nothing is.
fn unscored(cases: &[&Case<'_>]) -> Text {
    let methods =
        || cases.iter().flat_map(|case| &case.workload.search.methods).copied().map(is_baseline);
    match (methods().any(|it| it), methods().any(|it| !it)) {
        (false, _) => "The spec has no baseline, so no win or loss is counted.",
        (_, false) => "The spec has only baselines, so neither PPI-GD nor its extension is scored.",
        _ => "No case has both a baseline and a method under study, so no win or loss is counted.",
    }
    .into()
}

/// Lists the possible sentences from the most important down, and keeps the first three.
pub(crate) fn finding(sections: &[Section<'_>]) -> Vec<Text> {
    let (unjudged, cases): (Vec<_>, Vec<_>) =
        all_cases(sections).into_iter().partition(|it| it.is_unjudged());
    let withheld = (!unjudged.is_empty()).then(|| {
        let all = counted(unjudged.len() + cases.len(), "case");
        let share = format!(
            " in {} of {all}, since the optimum cannot be trusted. The warnings say why.",
            grouped(unjudged.len())
        );
        Text::strong("There is no verdict") + share
    });
    let records = records(&cases);
    let highlights = Highlights::of(&records);
    let results = || sections.iter().flat_map(|section| section.cells).map(|(_, result)| result);
    let missing = Some(results().filter(|result| result.is_none()).count()).filter(|&it| it > 0);
    let missing = missing.map(|missing| {
        let all = counted(results().count(), "cell");
        Text::strong("This report is not complete") + format!(": it lacks {missing} of its {all}.")
    });
    let (has_workloads, is_timed) = (sections.len() > 1, sections[0].workload.is_timed());
    let simulated = sections.iter().find_map(|section| simulation::finding(section, has_workloads));
    let mut builders = highlights.methods();
    builders.retain(|&it| {
        it.side() == Side::Extension || it.is("ppi-gd") || highlights.ppi_gd.is_none()
    });
    let costs = cost::sentence(&payoff::reported(sections), &builders).filter(|_| !is_timed);
    let has_room_for_all =
        missing.is_none() && withheld.is_none() && simulated.is_none() && costs.is_none();
    let rest = [
        costs,
        best_of_all(&cases).filter(|_| records.is_empty()),
        records.first().filter(|_| !is_timed).and_then(|record| extremes(record, has_workloads)),
        best_of_all(&cases).filter(|_| !records.is_empty()),
        early_or_last(sections),
        (records.is_empty() && withheld.is_none()).then(|| unscored(&cases)),
        failures(&cases),
    ];
    let first = missing
        .into_iter()
        .chain(withheld)
        .chain(simulated)
        .chain(highlights.sentences(&cases, has_room_for_all));
    first.chain(rest.into_iter().flatten()).take(SENTENCES).collect()
}
