//! The time to build each rule and its [payoff](super::payoff), in words, tables and plots.

use super::legend::{SeriesSelection, legend_entry};
use super::payoff::{Cost, Payoff, of_method, reported, typical};
use crate::report::block::Figure;
use crate::report::chart::{Dot, LegendEntry, LineChart, Role, Scale, Series, StripPlot, hue};
use crate::report::document::Document;
use crate::report::numbers::{duration, grouped};
use crate::report::sweep::prose::wording;
use crate::report::sweep::scoring::entry::Entry;
use crate::report::sweep::scoring::section::{OVERVIEW, Section};
use crate::report::sweep::scoring::statistics::distinct;
use crate::report::sweep::scoring::study::studies;
use crate::report::table::Table;
use crate::report::text::Text;
use crate::sweep::Method;

pub(crate) const HOW_TO_GET: &str = "The time to build each rule is left out, so that this report is the same on every run. \
    Set time_rules = true in the spec, or give --time-rules with --data, to see it beside the calls.";

pub(crate) fn sentence(costs: &[Cost<'_>], methods: &[Method]) -> Option<Text> {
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

fn by_method(costs: &[Cost<'_>]) -> Table {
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
        let own = of_method(costs, method);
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
    table
}

/// The page's section "What the rules cost", over all workloads. It is left out if no rule has a baseline to be compared with.
pub(crate) fn summary(document: &mut Document, sections: &[Section<'_>]) {
    let costs = reported(sections);
    if costs.iter().all(|cost| cost.rival.is_none()) {
        return;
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
    let is_one_case = costs.iter().all(|cost| std::ptr::eq(cost.case, costs[0].case));
    document.table(if is_one_case { table(costs.iter().collect()) } else { by_method(&costs) });
}

/// Every case of every rule, by the cost above which it pays.
pub(crate) fn overview(sections: &[Section<'_>]) -> Option<Figure> {
    let costs = reported(sections);
    let dot = |cost: &Cost<'_>| {
        let group = usize::from(cost.payoff == Payoff::Never);
        Some(Dot { group, value: cost.payoff.seconds()?, spread: None })
    };
    let row = |method: Method| {
        (method.name(), of_method(&costs, method).into_iter().filter_map(dot).collect())
    };
    let plot = StripPlot {
        title: "The cost of a call above which a rule pays".to_owned(),
        axis: ("seconds a call", Scale::Log),
        level: None,
        groups: vec![
            LegendEntry::new("saves calls", Role::Primary, hue::BLUE),
            LegendEntry::new("never pays", Role::Primary, hue::AMBER),
        ],
        rows: distinct(costs.iter().map(|cost| cost.ours.method())).into_iter().map(row).collect(),
    };
    Some(plot.render(OVERVIEW)?.captioned(
        "Each mark is one size, dimension and accuracy: the time to build the rule, over the calls that it saves against \
         the best baseline without one. Further left is better, and a rule that never pays is drawn at the right end.",
    ))
}

fn calls(entry: &Entry<'_>) -> String {
    match entry.reached() {
        Some(calls) => grouped(calls),
        None if entry.value.is_finite() => format!("over {}", grouped(entry.value)),
        None => entry.run.status.name().to_owned(),
    }
}

pub(crate) fn table(costs: Vec<&Cost<'_>>) -> Table {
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
    let selection = SeriesSelection::of(&builders, &cases);
    let series = selection.drawn.iter().map(|cell| {
        let point = |&point| {
            let cost = costs
                .iter()
                .find(|it| it.case.point == Some(point) && it.ours.label() == cell.label);
            ((study.x)(point), cost.and_then(|cost| cost.payoff.seconds()).unwrap_or(f64::INFINITY))
        };
        Series::new(legend_entry(cell), study.points.iter().map(point).collect())
    });
    let chart = LineChart {
        title: format!(
            "{}: the cost of a call above which a rule pays, at {}",
            section.workload.name, study.fixed
        ),
        x: (study.axis, Scale::Log),
        y: ("seconds a call", Scale::Log),
        series: series.collect(),
    };
    let caption =
        selection.note() + "Lower is better. A curve has no point where its rule never pays.";
    Some(chart.render(&section.file("cost"))?.captioned(caption))
}

/// The subsection "Time to build" of a workload that counts calls.
pub(crate) fn write(document: &mut Document, section: &Section<'_>) {
    let costs = reported(std::slice::from_ref(section));
    if costs.is_empty() {
        return;
    }
    document.subheading("Time to build");
    document.figure(plot(section, &costs));
    document.table(table(
        costs.iter().filter(|cost| cost.case.point == Some(section.focus())).collect(),
    ));
    if section.cases.len() > 1 {
        document.fold("The time to build in every case", |document| {
            document.table(table(costs.iter().collect()))
        });
    }
}
