//! Results in words.

use super::super::numbers::{counted, grouped, roughly, significant};
use super::super::text::{Text, and_listed};
use super::case::{Case, Duel, Point, Verdict};
use super::entry::Entry;
use super::record::Record;
use crate::sweep::{Method, Run, Setting, Status, Workload};

pub(super) const EDGE: &str = "A dagger (†) marks a best setting at an edge of its search, where a wider search might do better.";

pub(super) fn listed<T: ToString>(values: impl IntoIterator<Item = T>) -> String {
    values.into_iter().map(|value| value.to_string()).collect::<Vec<_>>().join(", ")
}

pub(super) fn shown(value: Option<f64>, digits: usize) -> String {
    let finite = value.filter(|value| value.is_finite());
    finite.map_or_else(|| "-".to_owned(), |value| significant(value, digits))
}

/// What a method is when its rule keeps every row.
pub(super) fn plain_name(method: Method) -> String {
    match method.on_all_rows().name().as_str() {
        "gd" => "GD".to_owned(),
        "lbfgs" => "L-BFGS".to_owned(),
        other => other.to_owned(),
    }
}

/// A run's setting in a few characters, then the points of an iteration. A rule's step is left out where there was no choice.
pub(super) fn setting(method: Method, run: &Run, among: &[Setting]) -> String {
    let Setting { grid, points, step, momentum } = run.setting;
    let size = match (grid, points) {
        _ if method.stops_itself() => Some("no search".to_owned()),
        _ if run.is_every_row => Some(format!("is {}", plain_name(method))),
        (Some((degree, nodes)), _) => Some(format!("l={degree} m={nodes}")),
        (_, Some((0, most))) => Some(format!("up to {}", grouped(most))),
        (_, Some((degree, most))) => Some(format!("l={degree}, up to {}", grouped(most))),
        (None, None) => None,
    };
    let is_tuned = size.is_none() || among.iter().any(|other| other.step != step);
    let step = (method.has_step() && is_tuned).then(|| format!("step {}", significant(step, 3)));
    let words =
        listed(size.into_iter().chain(step).chain(momentum.map(|it| format!("momentum {it}"))));
    let words = if words.is_empty() { "no search".to_owned() } else { words };
    let points = run.calls_per_iteration.map(|points| format!(" ({})", grouped(points)));
    words + &points.unwrap_or_default()
}

/// An entry's setting with its edges. One that failed did best at nothing.
pub(super) fn best_setting(entry: &Entry<'_>) -> Text {
    if entry.has_failed {
        return "-".into();
    }
    let edges = (!entry.edges.is_empty()).then(|| format!(" † {}", entry.edges.join(", ")));
    Text::from(setting(entry.method(), entry.run, &entry.cell.settings))
        + Text::aside(edges.unwrap_or_default())
}

/// An entry's value as a table shows it: strong among the best of its case, with its edge, its spread and what it really is.
pub(super) fn figure(case: &Case<'_>, entry: &Entry<'_>, number: impl Fn(f64) -> String) -> Text {
    let leads =
        case.leaders().iter().any(|it| it.label() == entry.label()) && case.entries.len() > 1;
    let value = match entry.run.status {
        _ if !entry.has_failed && leads => Text::strong(number(entry.value)),
        _ if !entry.has_failed => number(entry.value).into(),
        Status::Budget if entry.value.is_finite() => format!("over {}", number(entry.value)).into(),
        Status::Budget => "-".into(),
        status => status.name().into(),
    };
    let spread = match entry.spread {
        _ if entry.has_failed => None,
        (low, f64::INFINITY) => Some(format!(" (from {}; a seed failed)", number(low))),
        (low, high) if number(low) == number(high) => None,
        (low, high) => Some(format!(" ({} to {})", number(low), number(high))),
    };
    let plain = entry.is_plain().then(|| format!(" is {}", plain_name(entry.method())));
    let proof = entry
        .run
        .proof
        .as_ref()
        .map(|it| format!(" and {}", counted(it.enclosures as usize, "enclosure")));
    let asides = [spread, proof, plain].into_iter().flatten().map(Text::aside);
    value
        + if entry.has_failed || entry.edges.is_empty() { "" } else { " †" }
        + Text::joined(asides, "")
}

/// What a timed run's risk is measured from, if from anything.
pub(super) fn floor_name(workload: &Workload, run: &Run) -> Option<&'static str> {
    run.optimal_risk.map(|_| match workload.loss() {
        loss if loss.is_network() => "the Bayes risk",
        loss if loss.is_convex() => "the optimum",
        _ => "a local minimum",
    })
}

/// `1,296 calls`, or `0.003 above the optimum`.
pub(super) fn amount(entry: &Entry<'_>) -> String {
    let workload = entry.cell.workload;
    match floor_name(workload, entry.run) {
        _ if !workload.is_timed() => counted(entry.run.calls as usize, "call"),
        Some(floor) if entry.value < 0.0 => {
            format!("{} below {floor}", significant(-entry.value, 2))
        }
        Some(floor) => format!("{} above {floor}", significant(entry.value, 2)),
        None => format!("a risk of {}", significant(entry.value, 3)),
    }
}

pub(super) fn failure(status: Status) -> &'static str {
    match status {
        Status::Reached | Status::Budget => "runs out of budget",
        Status::Stalled => "stalls",
        Status::Diverged => "diverges",
        Status::Missed => "stops short",
    }
}

/// `needs 3 times the calls of sgd`, or the like, for this name of the rival.
fn outcome_against(duel: &Duel<'_>, rival: &str) -> String {
    let Duel { ours, verdict, case, .. } = duel;
    let is_plain = format!("is {}", plain_name(ours.method()));
    let words = match verdict {
        Verdict::IsPlain => return is_plain,
        Verdict::Ties => format!("ties with {rival}"),
        Verdict::Open if ours.has_failed => {
            format!("{}, and no baseline does better", failure(ours.run.status))
        }
        Verdict::Open => {
            format!("cannot be told from {rival}, which {}", failure(duel.rival.run.status))
        }
        Verdict::Loses if ours.has_failed => {
            format!("{} where {rival} does not", failure(ours.run.status))
        }
        Verdict::Wins if duel.rival.value.is_infinite() => {
            "succeeds where every baseline fails".to_owned()
        }
        _ if case.point.is_none() => format!(
            "{} {rival}, with {} against {}",
            if *verdict == Verdict::Wins { "beats" } else { "loses to" },
            amount(ours),
            significant(duel.rival.value, if ours.run.optimal_risk.is_some() { 2 } else { 3 })
        ),
        Verdict::Loses => {
            format!("needs {} times the calls of {rival}", roughly(1.0 / duel.lead()))
        }
        Verdict::Wins => {
            let bound = if duel.rival.has_failed { "at least " } else { "" };
            format!("needs {bound}{} times fewer calls than {rival}", roughly(duel.lead()))
        }
    };
    if ours.is_plain() { format!("{is_plain}, and {words}") } else { words }
}

pub(super) fn outcome(duel: &Duel<'_>) -> String {
    outcome_against(duel, duel.rival.label())
}

/// What sets a case apart from the others of its workload.
pub(super) fn place(case: &Case<'_>) -> Option<String> {
    let Point { n, dim, epsilon } = case.point?;
    let n = (case.workload.n.len() > 1).then(|| format!("n = {}", grouped(n)));
    let dim = (case.workload.dim.len() > 1).then(|| format!("d = {dim}"));
    Some(listed(n.into_iter().chain(dim).chain([format!("epsilon = {epsilon:e}")])))
}

/// The most cases at one end of a variable that are all lost, if there are several and others besides.
pub(super) fn lost_region(record: &Record<'_>) -> Option<String> {
    type End = (fn(Point) -> f64, fn(Point) -> String);
    let ends: [End; 6] = [
        (|it| it.epsilon, |it| format!("at epsilon = {:e} or tighter", it.epsilon)),
        (|it| -it.epsilon, |it| format!("at epsilon = {:e} or looser", it.epsilon)),
        (|it| -(it.n as f64), |it| format!("from n = {} on", grouped(it.n))),
        (|it| it.n as f64, |it| format!("up to n = {}", grouped(it.n))),
        (|it| it.dim as f64, |it| format!("up to d = {}", it.dim)),
        (|it| -(it.dim as f64), |it| format!("from d = {} on", it.dim)),
    ];
    let region = |(depth, words): End| {
        let others = record.duels.iter().filter(|duel| duel.verdict != Verdict::Loses);
        let limit = others.filter_map(|duel| duel.case.point).map(depth).reduce(f64::min)?;
        let points = record.with(Verdict::Loses).filter_map(|duel| duel.case.point);
        let lost: Vec<_> = points.filter(|&point| depth(point) < limit).collect();
        let last = lost.iter().copied().max_by(|&a, &b| depth(a).total_cmp(&depth(b)))?;
        (lost.len() > 1).then(|| (lost.len(), words(last)))
    };
    ends.into_iter().filter_map(region).max_by_key(|(count, _)| *count).map(|(_, words)| words)
}

/// `wins 2 of 5 cases, ties 1 and loses 2`. A single case is described instead.
pub(super) fn score(record: &Record<'_>) -> String {
    if let [duel] = &record.duels[..] {
        return outcome(duel);
    }
    let unit = if record.duels[0].case.point.is_some() { "case" } else { "workload" };
    let number = |verdict| Some(record.count(verdict)).filter(|&count| count > 0).map(grouped);
    let or_none = |verdict| number(verdict).unwrap_or_else(|| "none".to_owned());
    let parts = [
        Some(format!("wins {} of {}", or_none(Verdict::Wins), counted(record.duels.len(), unit))),
        number(Verdict::Ties).map(|count| format!("ties {count}")),
        number(Verdict::IsPlain)
            .map(|count| format!("is {} in {count}", plain_name(record.method))),
        number(Verdict::Open).map(|count| format!("leaves {count} undecided")),
        Some(format!("loses {}", or_none(Verdict::Loses))),
    ];
    and_listed(parts.into_iter().flatten())
}

/// The score, to whom and where the losses are, and the median case.
pub(super) fn account(record: &Record<'_>) -> String {
    if record.duels.len() == 1 {
        return score(record);
    }
    let victor = match &record.victors()[..] {
        [] => None,
        [(only, _)] => Some(format!("to {only}")),
        victors => {
            let most = victors.iter().filter(|it| it.1 == victors[0].1).map(|it| &it.0);
            let how = if most.clone().count() == victors.len() { "to" } else { "most often to" };
            Some(format!("{how} {}", and_listed(most)))
        }
    };
    let region = lost_region(record).map(|region| format!(", and always {region}"));
    let losses = victor.map(|victor| format!(" ({victor}{})", region.unwrap_or_default()));
    let median = record.median().filter(|duel| duel.case.point.is_some() && record.duels.len() > 2);
    let median = median
        .map(|duel| format!("; in the median case it {}", outcome_against(duel, "its rival")));
    score(record) + &losses.unwrap_or_default() + &median.unwrap_or_default()
}
