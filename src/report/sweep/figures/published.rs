//! Timed results beside the paper's Table II, and whether the paper's conclusions hold for them.

use crate::report::document::Document;
use crate::report::sweep::prose::wording::{listed, number_or_dash, plain_name};
use crate::report::sweep::scoring::case::{Case, Verdict, is_baseline};
use crate::report::sweep::scoring::curves;
use crate::report::sweep::scoring::entry::{Entry, Score, best};
use crate::report::sweep::scoring::section::{Section, runs};
use crate::report::sweep::scoring::statistics::{distinct, median};
use crate::report::table::Table;
use crate::report::text::Text;
use crate::sweep::{Method, Run, Workload};

const STOCHASTIC: &[&str] = &["sgd", "msgd", "svrg", "msvrg"];
const OTHERS: &[&str] = &["lpi-gd", "gd", "sgd", "msgd", "svrg", "msvrg"];

fn published(workload: &Workload, method: Method) -> Option<f64> {
    workload.timing.published.get(&method.name()).copied()
}

/// When a run was first seen at the risk that the paper gives for its method.
pub(crate) fn seconds_to_reach(workload: &Workload, method: Method, run: &Run) -> Option<f64> {
    let published = published(workload, method)?;
    run.samples.iter().find(|sample| sample.risk <= published).map(|sample| sample.seconds)
}

/// The case in which every run is cut off at the same number of calls: the fewest that PPI-GD or one of the paper's stochastic methods made.
fn at_equal_calls<'a>(section: &Section<'a>) -> Case<'a> {
    let calls = section.rescored(|run| Score::Exactly(run.calls as f64));
    let sets_the_calls =
        |method: Method| method.is("ppi-gd") || STOCHASTIC.iter().any(|it| method.is(it));
    let common = best(calls.among(sets_the_calls)).map_or(f64::INFINITY, |entry| entry.value);
    section.rescored(|run| {
        curves::ranking_score(section.workload, run, |it| it.calls as f64 <= common)
    })
}

/// How many workloads `ours` wins, of those that have a verdict, as in `1 of 3; ties in 1 (it holds in a)`.
fn tally(ours: Method, verdicts: Vec<(String, Verdict)>) -> Text {
    let with = |wanted| verdicts.iter().filter(move |it| it.1 == wanted).map(|it| &it.0);
    if verdicts.is_empty() {
        return "-".into();
    }
    let won = with(Verdict::Wins).count();
    let which = (0 < won && won < verdicts.len())
        .then(|| format!(" (it holds in {})", listed(with(Verdict::Wins))));
    let others = [
        (Verdict::Ties, "ties".to_owned()),
        (Verdict::IsPlain, format!("is {}", plain_name(ours))),
    ];
    let others = others.map(|(verdict, words)| match with(verdict).count() {
        0 => String::new(),
        count => format!("; {words} in {count}"),
    });
    Text::from(format!("{won} of {}{}", verdicts.len(), others.concat()))
        + Text::aside(which.unwrap_or_default())
}

fn conclusions(sections: &[&Section<'_>], methods: &[Method]) -> Table {
    let mut questions: Vec<(Method, &str, Vec<Method>)> = Vec::new();
    for &method in methods.iter().filter(|&&it| !is_baseline(it)) {
        questions.push((method, "all the paper's rivals", Method::list(OTHERS)));
        if method.is("ppi-gd") {
            let rivals = [
                ("GD", &["gd"][..]),
                ("LPI-GD", &["lpi-gd"]),
                ("single-sample SGD", &["sgd"]),
                ("the paper's stochastic methods", STOCHASTIC),
            ];
            questions.extend(rivals.map(|(words, names)| (method, words, Method::list(names))));
        }
    }
    let equal_calls: Vec<_> = sections.iter().map(|section| at_equal_calls(section)).collect();
    let mut table = Table::new([
        "lowest risk",
        "in the paper's table",
        "here, in equal time",
        "here, in equal calls",
    ]);
    for (ours, words, rivals) in questions {
        let in_paper = sections.iter().filter_map(|Section { workload, .. }| {
            let theirs =
                rivals.iter().filter_map(|&it| published(workload, it)).reduce(f64::min)?;
            let verdict =
                if published(workload, ours)? < theirs { Verdict::Wins } else { Verdict::Loses };
            Some((workload.name.clone(), verdict))
        });
        let here = |case: &Case<'_>| {
            Some((
                case.workload.name.clone(),
                case.matchup(ours, &|it| rivals.contains(&it))?.verdict,
            ))
        };
        let in_time =
            tally(ours, sections.iter().filter_map(|section| here(&section.cases[0])).collect());
        let in_calls = tally(ours, equal_calls.iter().filter_map(here).collect());
        table.styled_row(
            format!("{ours} is below {words}"),
            [tally(ours, in_paper.collect()), in_time, in_calls],
        );
    }
    table
}

/// The median risk at the method's best size, with the paper's figure in brackets.
fn risk(section: &Section<'_>, method: Method) -> Text {
    let (risks, first) = (
        section.rescored(|run| Score::of(run.risk)),
        best(section.cases[0].among(|it| it == method)),
    );
    let measured = match first {
        Some(first) if first.has_failed => first.run.status.name().to_owned(),
        _ => four_decimals(first.and_then(|first| risks.entry(first.label())?.reached())),
    };
    let plain = first.filter(|it| it.is_plain()).map(|_| format!(" is {}", plain_name(method)));
    let paper = published(section.workload, method).map(|risk| format!(" ({risk:.4})"));
    Text::from(measured)
        + Text::aside(paper.unwrap_or_default())
        + Text::aside(plain.unwrap_or_default())
}

fn four_decimals(risk: Option<f64>) -> String {
    risk.map_or_else(|| "-".to_owned(), |risk| format!("{risk:.4}"))
}

fn time(section: &Section<'_>, method: Method) -> String {
    let times = section.rescored(|run| Score::of(seconds_to_reach(section.workload, method, run)));
    let first = published(section.workload, method).and(best(times.among(|it| it == method)));
    match first.map(Entry::reached) {
        Some(None) => "never".to_owned(),
        seconds => number_or_dash(seconds.flatten(), 3),
    }
}

pub(crate) fn write(document: &mut Document, sections: &[Section<'_>]) {
    let sections: Vec<_> =
        sections.iter().filter(|it| !it.workload.timing.published.is_empty()).collect();
    if sections.is_empty() {
        return;
    }
    let methods =
        distinct(sections.iter().flat_map(|section| &section.workload.search.methods).copied());
    let table = || Table::labelled("method", sections.iter().map(|section| &section.workload.name));
    let (mut risks, mut times) = (table(), table());
    for &method in &methods {
        risks.styled_row(method.name(), sections.iter().map(|section| risk(section, method)));
        if sections.iter().any(|section| published(section.workload, method).is_some()) {
            times.labelled_row(method, sections.iter().map(|section| time(section, method)));
        }
    }
    let floor = |section: &&Section<'_>| {
        let first =
            section.cells.iter().map(|(_, result)| runs(result)).find(|it| !it.is_empty())?;
        median(first.iter().filter_map(|run| run.optimal_risk))
    };
    risks.labelled_row("Bayes risk or optimum", sections.iter().map(floor).map(four_decimals));

    document.heading("The paper's conclusions, put to these runs");
    document.paragraph(
        "Each entry counts the workloads in which the statement holds, of the rivals that were run. Here it must hold beyond the \
         spread of the seeds; the paper gives none. Equal calls are as many as the slowest of PPI-GD and the paper's stochastic \
         methods made in the time.",
    );
    document.table(conclusions(&sections, &methods));
    document.heading("Beside the paper's Table II");
    document.paragraph(
        "The lowest training risk, as the median over seeds, with the paper's figure in brackets. The last row is the Bayes risk \
         of the same samples for a network, and their optimum for a linear model. The paper's samples are not these, so a logistic \
         column is better read by its distance from the optimum, which each workload's table gives.",
    );
    document.table(risks);
    document.fold("The seconds until a method is first seen at the paper's figure for it", |it| {
        it.table(times)
    });
}
