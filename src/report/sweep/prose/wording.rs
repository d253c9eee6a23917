//! Results in words.

use crate::report::numbers::{counted, grouped, roughly, significant};
use crate::report::sweep::scoring::case::{Case, Matchup, Point, Verdict};
use crate::report::sweep::scoring::entry::Entry;
use crate::report::sweep::scoring::record::Record;
use crate::report::sweep::scoring::{curves, region};
use crate::report::text::{Text, and_listed};
use crate::sweep::{Method, Run, Setting, Status, Workload};

pub(crate) const DAGGER_NOTE: &str = "A dagger (†) marks a best setting at an edge of its search, where a wider search might do better.";

pub(crate) fn listed<T: ToString>(values: impl IntoIterator<Item = T>) -> String {
    values.into_iter().map(|value| value.to_string()).collect::<Vec<_>>().join(", ")
}

pub(crate) fn number_or_dash(value: Option<f64>, digits: usize) -> String {
    let finite = value.filter(|value| value.is_finite());
    finite.map_or_else(|| "-".to_owned(), |value| significant(value, digits))
}

/// What a method is when its rule keeps every row.
pub(crate) fn plain_name(method: Method) -> String {
    match method.on_all_rows().name().as_str() {
        "gd" => "GD".to_owned(),
        "lbfgs" => "L-BFGS".to_owned(),
        other => other.to_owned(),
    }
}

/// A run's setting and its points an iteration, as in `l=2 m=5, step 0.5 (125)`.
/// After a rule's size, the step is given only if `among` has several.
pub(crate) fn setting(method: Method, run: &Run, among: &[Setting]) -> String {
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

/// An entry's setting, with the edges of the search at which it lies. An entry that failed has no best setting.
pub(crate) fn best_setting(entry: &Entry<'_>) -> Text {
    if entry.has_failed {
        return "-".into();
    }
    let edges = (!entry.edges.is_empty()).then(|| format!(" † {}", entry.edges.join(", ")));
    Text::from(setting(entry.method(), entry.run, &entry.cell.settings))
        + Text::aside(edges.unwrap_or_default())
}

/// An entry as a table shows it, as in `500 † (400 to 600)`: its value, in bold if it leads the case, a dagger
/// if its setting lies at an edge of the search, and the range over the seeds.
pub(crate) fn table_cell(
    case: &Case<'_>,
    entry: &Entry<'_>,
    number: &dyn Fn(f64) -> String,
) -> Text {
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
        (low, f64::INFINITY) => Some(format!(" ({} to a failure)", number(low))),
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
pub(crate) fn reference_name(workload: &Workload, run: &Run) -> Option<&'static str> {
    run.optimal_risk.map(|_| match workload.loss() {
        loss if loss.is_network() => "the Bayes risk",
        loss if loss.is_convex() => "the optimum",
        _ => "a local minimum",
    })
}

/// A timed entry's excess risk in words, as in `0.003 above the optimum`.
fn distance(entry: &Entry<'_>, floor: &str) -> String {
    match entry.value {
        curves::RESOLUTION => format!("within {:e} of {floor}", entry.value),
        below @ ..0.0 => format!("{} below {floor}", significant(-below, 2)),
        above => format!("{} above {floor}", significant(above, 2)),
    }
}

/// `1,296 calls`, or `a risk 0.003 above the optimum`.
pub(crate) fn amount(entry: &Entry<'_>) -> String {
    let workload = entry.cell.workload;
    match reference_name(workload, entry.run) {
        _ if !workload.is_timed() => counted(entry.run.calls as usize, "call"),
        Some(floor) => format!("a risk {}", distance(entry, floor)),
        None => format!("a risk of {}", significant(entry.value, 3)),
    }
}

pub(crate) fn failure(status: Status) -> &'static str {
    match status {
        Status::Reached | Status::Budget => "runs out of budget",
        Status::Stalled => "stalls",
        Status::Diverged => "diverges",
        Status::Missed => "stops short",
        Status::Unjudged => "gets no verdict",
    }
}

/// A matchup's outcome, as in `needs 3 times the calls of sgd`. `rival` is what to call the rival.
fn outcome_against(matchup: &Matchup<'_>, rival: &str) -> String {
    let Matchup { ours, verdict, case, .. } = matchup;
    let is_plain = format!("is {}", plain_name(ours.method()));
    let words = match verdict {
        Verdict::IsPlain => return is_plain,
        Verdict::Ties => format!("ties with {rival}"),
        Verdict::Undecided if !matchup.rival.has_failed && ours.has_failed => {
            format!("runs out of budget too soon to be told from {rival}")
        }
        Verdict::Undecided if ours.has_failed => {
            format!("{}, and no baseline does better", failure(ours.run.status))
        }
        Verdict::Undecided => {
            format!("cannot be told from {rival}, which {}", failure(matchup.rival.run.status))
        }
        Verdict::Loses if ours.has_failed => {
            format!("{} where {rival} does not", failure(ours.run.status))
        }
        Verdict::Wins if matchup.rival.value.is_infinite() => {
            "succeeds where every baseline fails".to_owned()
        }
        _ if case.point.is_none() => format!(
            "{} {rival}, with {} against {}",
            if *verdict == Verdict::Wins { "beats" } else { "loses to" },
            amount(ours),
            if ours.run.optimal_risk.is_some() {
                format!("one {}", distance(&matchup.rival, "it"))
            } else {
                significant(matchup.rival.value, 3)
            }
        ),
        Verdict::Loses => {
            format!("needs {} times the calls of {rival}", roughly(1.0 / matchup.lead()))
        }
        Verdict::Wins => {
            let bound = if matchup.rival.has_failed { "at least " } else { "" };
            format!("needs {bound}{} times fewer calls than {rival}", roughly(matchup.lead()))
        }
    };
    if ours.is_plain() { format!("{is_plain}, and {words}") } else { words }
}

pub(crate) fn outcome(matchup: &Matchup<'_>) -> String {
    outcome_against(matchup, matchup.rival.label())
}

/// What sets a case apart from the others of its workload, as in `n = 100, epsilon = 1e-3`.
pub(crate) fn place(case: &Case<'_>) -> Option<String> {
    let Point { n, dim, epsilon } = case.point?;
    let n = (case.workload.data.n.len() > 1).then(|| format!("n = {}", grouped(n)));
    let dim = (case.workload.data.dim.len() > 1).then(|| format!("d = {dim}"));
    Some(listed(n.into_iter().chain(dim).chain([format!("epsilon = {epsilon:e}")])))
}

/// `wins 2 of 5 cases, ties 1 and loses 2`, with `of_wins` after the first count. A single case is described instead.
fn score_with(record: &Record<'_>, of_wins: &str) -> String {
    let first = &record.matchups[0];
    let cases = counted(
        record.matchups.len(),
        if first.case.point.is_some() { "case" } else { "workload" },
    );
    let number = |verdict| Some(record.count(verdict)).filter(|&count| count > 0).map(grouped);
    let or_none = |verdict| number(verdict).unwrap_or_else(|| "none".to_owned());
    let parts = [
        Some(format!("wins {} of {cases}{of_wins}", or_none(Verdict::Wins))),
        number(Verdict::Ties).map(|count| format!("ties {count}")),
        number(Verdict::IsPlain)
            .map(|count| format!("is {} in {count}", plain_name(record.method))),
        number(Verdict::Undecided).map(|count| format!("leaves {count} undecided")),
        Some(format!("loses {}", or_none(Verdict::Loses))),
    ];
    let is_uniform = record.count(first.verdict) == record.matchups.len();
    match first.verdict {
        _ if record.matchups.len() == 1 => outcome(first),
        Verdict::Wins if is_uniform => format!("wins each of {cases}"),
        Verdict::Loses if is_uniform => format!("loses each of {cases}"),
        _ => and_listed(parts.into_iter().flatten()),
    }
}

pub(crate) fn score(record: &Record<'_>) -> String {
    score_with(record, "")
}

/// The score, then where and to whom the method loses, then its median case. For PPI-GD it also says where the wins are.
pub(crate) fn detailed_score(record: &Record<'_>) -> String {
    if record.matchups.len() == 1 {
        return score(record);
    }
    let won = region::only_won(record).filter(|_| record.method.is("ppi-gd"));
    let score = score_with(record, &won.map(|it| format!(" (only {it})")).unwrap_or_default());
    let rival = match &record.beaten_by()[..] {
        [] => None,
        [(only, 1)] => Some(format!("to {only}")),
        [(only, _)] => Some(format!("all to {only}")),
        beaten_by => {
            let most = beaten_by.iter().filter(|it| it.1 == beaten_by[0].1).map(|it| &it.0);
            let how = if most.clone().count() == beaten_by.len() { "to" } else { "most often to" };
            Some(format!("{how} {}", and_listed(most)))
        }
    };
    let region = region::all_lost(record).map(|region| format!("including every case {region}; "));
    let losses = rival.map(|rival| format!(" ({}{rival})", region.unwrap_or_default()));
    let median =
        record.median().filter(|matchup| matchup.case.point.is_some() && record.matchups.len() > 2);
    let median = median.map(|matchup| {
        format!("; in the median case it {}", outcome_against(matchup, "its rival"))
    });
    score + &losses.unwrap_or_default() + &median.unwrap_or_default()
}
