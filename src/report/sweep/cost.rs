//! The time to build a rule, and the cost of an oracle call above which the calls that it saves repay that time.

use super::super::block::Figure;
use super::super::chart::{Chart, Scale, Series};
use super::super::document::Document;
use super::super::numbers::{grouped, significant};
use super::super::table::Table;
use super::super::text::Text;
use super::case::{Case, is_baseline};
use super::cast::{Cast, kind};
use super::entry::{Entry, best, nearest};
use super::section::Section;
use super::statistics::{distinct, median};
use super::study::studies;
use super::{curves, wording};
use crate::sweep::Method;

pub(super) const HOW_TO_GET: &str = "The time to build each rule is left out, so that this report is the same on every run. \
    Set time_rules = true in the spec, or give --time-rules with --data, to see it beside the calls.";

/// A timed run has all but arrived when it is this share of its lowest height above that.
const NEARLY: f64 = 0.05;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Payoff {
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
pub(super) struct Cost<'a> {
    pub(super) case: &'a Case<'a>,
    /// The two values are calls.
    pub(super) ours: Entry<'a>,
    rival: Option<Entry<'a>>,
    pub(super) seconds: f64,
    pub(super) payoff: Payoff,
}

pub(super) fn duration(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (size, unit) =
        units.into_iter().find(|(size, _)| seconds >= 0.995 * size).unwrap_or((1e-9, "ns"));
    format!("{} {unit}", significant(seconds / size, 2))
}

impl Payoff {
    fn seconds(self) -> Option<f64> {
        match self {
            Self::Above { seconds, .. } => Some(seconds),
            Self::Never => Some(f64::INFINITY),
            Self::Unknown => None,
        }
    }

    pub(super) fn words(self) -> String {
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
pub(super) fn costs<'a>(section: &'a Section<'a>) -> Vec<Cost<'a>> {
    let of_entry = |case: &'a Case<'a>, entry: &Entry<'a>| {
        if case.point.is_some() {
            return cost(case, case, entry.label());
        }
        let level = entry.reached().map(|lowest| lowest + NEARLY * lowest.abs())?;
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
pub(super) fn reported<'a>(sections: &'a [Section<'a>]) -> Vec<Cost<'a>> {
    sections.iter().filter(|section| section.workload.shows_times()).flat_map(costs).collect()
}

/// A method's costs at its best size in each case, from the one that pays soonest.
fn of_method<'a, 'b>(costs: &'b [Cost<'a>], method: Method) -> Vec<&'b Cost<'a>> {
    let is_best = |cost: &&Cost<'_>| {
        best(cost.case.among(|it| it == method)).is_some_and(|it| it.label() == cost.ours.label())
    };
    let mut own: Vec<_> = costs.iter().filter(is_best).collect();
    let order = |cost: &Cost<'_>| cost.payoff.seconds().unwrap_or(f64::NAN);
    own.sort_by(|a, b| order(a).total_cmp(&order(b)));
    own
}

/// The median time to build, and the median of the payoffs that are known.
fn typical(costs: &[&Cost<'_>]) -> Option<(f64, Payoff)> {
    let known: Vec<_> =
        costs.iter().map(|it| it.payoff).filter(|&it| it != Payoff::Unknown).collect();
    let payoff = known.get(known.len() / 2).copied().unwrap_or(Payoff::Unknown);
    Some((median(costs.iter().map(|cost| cost.seconds))?, payoff))
}

pub(super) fn sentence(costs: &[Cost<'_>], methods: &[Method]) -> Option<Text> {
    let clause = |&method: &Method| {
        let (seconds, payoff) = typical(&of_method(costs, method))?;
        let pays = match payoff {
            Payoff::Never => " and never pays".to_owned(),
            Payoff::Unknown => String::new(),
            Payoff::Above { seconds: 0.0, .. } => " and pays at any cost of a call".to_owned(),
            Payoff::Above { .. } => format!(" and pays where a call costs over {}", payoff.words()),
        };
        Some(Text::strong(method.name()) + format!(" takes {} to build{pays}", duration(seconds)))
    };
    let clauses: Vec<_> = methods.iter().filter_map(clause).collect();
    clauses.first()?;
    Some(
        Text::from("In the median over the cases, the rule of ")
            + Text::joined(clauses, "; that of ")
            + ".",
    )
}

pub(super) fn summary(document: &mut Document, sections: &[Section<'_>]) {
    let costs = reported(sections);
    if costs.is_empty() {
        return;
    }
    let mut table = Table::labelled(
        "method",
        [
            "median time to build",
            "saves calls in",
            "pays above, in the median case",
            "at best",
            "never pays in",
        ],
    );
    for method in distinct(costs.iter().map(|cost| cost.ours.method())) {
        let own = of_method(&costs, method);
        let Some((seconds, payoff)) = typical(&own) else { continue };
        let share = |is_counted: fn(Payoff) -> bool| {
            format!(
                "{} of {}",
                own.iter().filter(|cost| is_counted(cost.payoff)).count(),
                own.len()
            )
        };
        let (saves, never) =
            (share(|it| matches!(it, Payoff::Above { .. })), share(|it| it == Payoff::Never));
        table.labelled_row(
            method,
            [duration(seconds), saves, payoff.words(), own[0].payoff.words(), never],
        );
    }
    let timed = if sections[0].workload.is_timed() {
        " The calls are those until the first look within 5% of the method's own lowest value, for it and for the baseline."
    } else {
        ""
    };
    document.heading("What the rules cost");
    document.paragraph(format!(
        "A rule takes time to build, and makes no call meanwhile. It pays where one oracle call costs more than that time \
         over the calls saved, against the best baseline that builds no rule; where it saves none, it never pays.{timed} \
         The time is that of the size chosen, and not of the search for it."
    ));
    document.table(table);
}

fn calls(entry: &Entry<'_>) -> String {
    match entry.reached() {
        Some(calls) => grouped(calls),
        None if entry.value.is_finite() => format!("over {}", grouped(entry.value)),
        None => entry.run.status.name().to_owned(),
    }
}

pub(super) fn table<'a, 'b: 'a>(costs: impl IntoIterator<Item = &'a Cost<'b>>) -> Table {
    let costs = Vec::from_iter(costs);
    let has_places = costs.iter().any(|cost| cost.case.point.is_some());
    let columns =
        ["calls", "time to build", "best without a rule", "its calls", "pays above, a call"];
    let mut table =
        Table::labelled("method", has_places.then_some("case").into_iter().chain(columns));
    for Cost { case, ours, rival, seconds, payoff } in costs {
        let [rival, theirs] = rival
            .as_ref()
            .map_or(["-"; 2].map(str::to_owned), |it| [it.label().to_owned(), calls(it)]);
        let cells = [calls(ours), duration(*seconds), rival, theirs, payoff.words()];
        table.labelled_row(ours.label(), wording::place(case).into_iter().chain(cells));
    }
    table
}

fn plot(section: &Section<'_>, costs: &[Cost<'_>]) -> Option<Figure> {
    let study = studies(section).pop()?;
    let cases: Vec<_> = study.points.iter().map(|&point| section.at(point)).collect();
    let mut builders = section.contenders();
    builders.retain(|cell| costs.iter().any(|cost| cost.ours.label() == cell.label));
    let cast = Cast::of(&builders, &cases);
    let series = cast.drawn.iter().map(|cell| {
        let point = |&point| {
            let cost = costs
                .iter()
                .find(|it| it.case.point == Some(point) && it.ours.label() == cell.label);
            ((study.x)(point), cost.and_then(|cost| cost.payoff.seconds()).unwrap_or(f64::INFINITY))
        };
        Series::new(kind(cell), study.points.iter().map(point).collect())
    });
    let chart = Chart {
        title: format!(
            "{}: the cost of a call above which a rule pays, at {}",
            section.workload.name, study.fixed
        ),
        x: (study.axis, Scale::Log),
        y: ("seconds a call", Scale::Log),
        series: series.collect(),
    };
    let caption = cast.note() + "Lower is better. A curve has no point where its rule never pays.";
    Some(chart.render(&section.file("cost"))?.captioned(caption))
}

/// The part of a workload that is run to an accuracy.
pub(super) fn write(document: &mut Document, section: &Section<'_>) {
    let costs = reported(std::slice::from_ref(section));
    if costs.is_empty() {
        return;
    }
    document.subheading("Time to build");
    document.figure(plot(section, &costs));
    document.table(table(costs.iter().filter(|cost| cost.case.point == Some(section.focus()))));
    if section.cases.len() > 1 {
        document.fold("The time to build in every case", |document| document.table(table(&costs)));
    }
}
