//! Each method under study against the best baseline: the counts, the picture, and where it loses.

use crate::report::block::Figure;
use crate::report::chart::{Dot, LegendEntry, Role, Scale, StripPlot, hue};
use crate::report::document::Document;
use crate::report::sweep::prose::wording::{listed, outcome, place, plain_name, score};
use crate::report::sweep::scoring::case::{Matchup, Verdict};
use crate::report::sweep::scoring::record::{Record, records};
use crate::report::sweep::scoring::region;
use crate::report::sweep::scoring::section::{OVERVIEW, Section, all_cases};
use crate::report::table::Table;
use crate::report::text::{Text, and_listed};
use crate::rule::Side;

fn origin(record: &Record<'_>) -> &'static str {
    match record.method.side() {
        Side::Extension => "our extension",
        Side::Own => "yours",
        _ if record.method.is("ppi-gd") => "the paper's",
        _ => "on the paper's grid",
    }
}

/// Where a matchup took place, as in `a, n = 100, epsilon = 1e-3, as ppi-gd, l=2 m=5`. Parts that never vary are left out.
fn location(matchup: &Matchup<'_>, has_workloads: bool) -> String {
    let workload = has_workloads.then(|| matchup.case.workload.name.clone());
    let size = Some(matchup.ours.label()).filter(|label| !matchup.ours.method().is(label));
    listed(workload.into_iter().chain(place(matchup.case)).chain(size.map(|it| format!("as {it}"))))
}

fn described(matchup: &Matchup<'_>, has_workloads: bool) -> Text {
    let place = Some(location(matchup, has_workloads)).filter(|place| !place.is_empty());
    Text::from(outcome(matchup))
        + Text::aside(place.map(|it| format!(" ({it})")).unwrap_or_default())
}

/// A row of counts for each method. The column "undecided" is left out if it would be all zeros.
pub(crate) fn table(records: &[Record<'_>], has_workloads: bool) -> Table {
    let has_undecided = records.iter().any(|record| record.count(Verdict::Undecided) > 0);
    let verdicts = [
        (Verdict::Wins, "wins"),
        (Verdict::Ties, "ties"),
        (Verdict::Loses, "loses"),
        (Verdict::IsPlain, "is the plain optimiser"),
        (Verdict::Undecided, "undecided"),
    ];
    let verdicts = &verdicts[..verdicts.len() - usize::from(!has_undecided)];
    let columns = verdicts.iter().map(|(_, name)| *name).chain(["its best case", "its worst case"]);
    let mut table = Table::labelled("method", columns);
    for record in records {
        let count = |&(verdict, _): &(Verdict, &str)| {
            let plain = record.with(verdict).filter(|matchup| matchup.ours.is_plain()).count();
            let aside = match (verdict, plain) {
                (_, 0) => String::new(),
                (Verdict::IsPlain, _) => format!(" (is {})", plain_name(record.method)),
                _ => format!(" ({plain} as {})", plain_name(record.method)),
            };
            Text::from(record.count(verdict).to_string()) + Text::aside(aside)
        };
        let extremes =
            record.extremes().map(|matchups| matchups.map(|it| described(it, has_workloads)));
        table.styled_row(
            Text::strong(record.method.name()) + Text::aside(format!(" ({})", origin(record))),
            verdicts.iter().map(count).chain(extremes.unwrap_or(["-", "-"].map(Text::from))),
        );
    }
    table
}

fn by_workload(sections: &[Section<'_>], overall: &[Record<'_>]) -> Table {
    let mut table = Table::labelled("workload", overall.iter().map(|record| record.method));
    for section in sections {
        let own = records(&Vec::from_iter(&section.cases));
        let counts = |overall: &Record<'_>| {
            let Some(record) = own.iter().find(|it| it.method == overall.method) else {
                return "-".to_owned();
            };
            let plain = format!("is {}", plain_name(record.method));
            let words = [
                (Verdict::Wins, "wins"),
                (Verdict::Ties, "ties"),
                (Verdict::IsPlain, plain.as_str()),
                (Verdict::Loses, "loses"),
                (Verdict::Undecided, "undecided"),
            ];
            let count = |(verdict, word): (Verdict, &str)| match (
                record.count(verdict),
                &record.matchups[..],
            ) {
                (0, _) => None,
                (_, [matchup]) if verdict == Verdict::Loses => {
                    Some(format!("loses to {}", matchup.rival.method()))
                }
                (_, [_]) => Some(word.to_owned()),
                (count, _) if verdict == Verdict::IsPlain => Some(format!("{word} in {count}")),
                (count, _) => Some(format!("{word} {count}")),
            };
            listed(words.into_iter().filter_map(count))
        };
        table.styled_row(section.link(), overall.iter().map(counts).map(Text::from));
    }
    table
}

/// How many verdicts a wider search might overturn.
fn edges(records: &[Record<'_>]) -> String {
    let exposed = |verdict: Verdict, is_at_edge: fn(&Matchup<'_>) -> bool| {
        let matchups = || records.iter().flat_map(|record| record.with(verdict));
        let count = matchups().filter(|matchup| is_at_edge(matchup)).count();
        (count > 0).then(|| format!("{count} of {}", matchups().count()))
    };
    let wins = exposed(Verdict::Wins, |matchup| !matchup.rival.edges.is_empty());
    let losses = exposed(Verdict::Loses, |matchup| !matchup.ours.edges.is_empty());
    let clauses = [
        wins.map(|share| format!("the rival's in {share} wins")),
        losses.map(|share| format!("the method's own in {share} losses")),
    ];
    match and_listed(clauses.into_iter().flatten()) {
        none if none.is_empty() => none,
        clauses => format!(
            "A wider search might change some verdicts, since the setting chosen lies at an edge of the search: {clauses}."
        ),
    }
}

fn losses(document: &mut Document, records: &[Record<'_>], has_workloads: bool) {
    let line = |record: &Record<'_>| {
        let beaten_by =
            record.beaten_by().into_iter().map(|(name, count)| format!("{count} to {name}"));
        let region =
            region::all_lost(record).map(|region| format!(" It loses every case {region}."));
        let words = match and_listed(beaten_by) {
            none if none.is_empty() => " loses no case.".to_owned(),
            beaten_by => format!(" loses {beaten_by}.{}", region.unwrap_or_default()),
        };
        Text::strong(record.method.name()) + words
    };
    document.subheading("Where they lose");
    document.list(records.iter().map(line));
    for record in records {
        let mut table = Table::new(["case", "outcome"]);
        for matchup in record.with(Verdict::Loses) {
            table.row([location(matchup, has_workloads), outcome(matchup)]);
        }
        document.fold(format!("Each case that {} loses, from the worst", record.method), |it| {
            it.table(table)
        });
    }
}

pub(crate) fn write(document: &mut Document, sections: &[Section<'_>]) {
    let cases = all_cases(sections);
    let (records, has_workloads) = (records(&cases), sections.len() > 1);
    if records.is_empty() {
        return;
    }
    document.heading("Wins and losses");
    let rules = if sections[0].workload.is_timed() {
        "Each workload is one case, judged by the lowest risk in its time. Two methods tie where their ranges over the seeds overlap."
    } else {
        "A case is one size, dimension and accuracy. Two methods tie where their ranges over the seeds overlap, or their calls are within 5%."
    };
    document.paragraph(format!(
        "Each method is set against the best baseline, both at their best settings. {rules} Where its best rule is every row, \
         a method is its plain optimiser, and counts no win. {}",
        edges(&records)
    ).trim_end());
    if let [_] = cases[..] {
        let line = |record: &Record<'_>| {
            Text::strong(record.matchups[0].ours.label())
                + format!(" ({}) {}.", origin(record), score(record))
        };
        return document.list(records.iter().map(line));
    }
    document.table(table(&records, has_workloads));
    if has_workloads {
        document.subheading("By workload");
        document.table(by_workload(sections, &records));
    }
    losses(document, &records, has_workloads);
}

/// Every case of every method, by how many times fewer calls it needs.
pub(crate) fn overview(sections: &[Section<'_>]) -> Option<Figure> {
    let dot = |matchup: &Matchup<'_>| {
        let group = match matchup.verdict {
            Verdict::Undecided => return None,
            Verdict::Wins => 0,
            Verdict::Ties | Verdict::IsPlain => 1,
            Verdict::Loses => 2 + usize::from(matchup.ours.has_failed),
        };
        // A rule that keeps every row earns no credit for its optimiser's lead.
        let value = if matchup.verdict == Verdict::IsPlain { 1.0 } else { matchup.lead() };
        Some(Dot { group, value, spread: None })
    };
    let row = |record: &Record<'_>| {
        (
            format!("{} {}", record.method, score(record)),
            record.matchups.iter().filter_map(dot).collect(),
        )
    };
    let plot = StripPlot {
        title: "Every case, against its best baseline".to_owned(),
        axis: ("the baseline's calls / the method's", Scale::Log),
        level: Some(1.0),
        groups: vec![
            LegendEntry::new("wins", Role::Primary, hue::BLUE),
            LegendEntry::new("ties, or is plain", Role::Secondary, hue::BLACK),
            LegendEntry::new("loses", Role::Primary, hue::AMBER),
            LegendEntry::new("fails", Role::Primary, hue::WINE),
        ],
        rows: records(&all_cases(sections)).iter().map(row).collect(),
    };
    Some(plot.render(OVERVIEW)?.captioned(
        "Each mark is one size, dimension and accuracy. To the right of the line, the method needs fewer calls than \
         every baseline. A method that fails is drawn at the end of the axis, and so is one whose rivals all \
         stall or diverge.",
    ))
}
