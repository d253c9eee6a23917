//! What `sweep --data` prints: the winner at each accuracy, and how the methods under study fared.

use super::finding::{Highlights, scores};
use super::wording::{listed, plain_name};
use crate::report::numbers::grouped;
use crate::report::sweep::figures::{cost, payoff};
use crate::report::sweep::scoring::case::{Case, is_baseline};
use crate::report::sweep::scoring::entry::{Entry, best};
use crate::report::sweep::scoring::record::records;
use crate::report::sweep::scoring::section::{all_cases, sections};
use crate::report::table::Table;
use crate::report::text::printable;
use crate::sweep::Finished;

fn named(entry: &Entry<'_>) -> String {
    let plain = entry.is_plain().then(|| format!(" (is {})", plain_name(entry.method())));
    entry.label().to_owned() + &plain.unwrap_or_default()
}

fn row(case: &Case<'_>) -> [String; 5] {
    let (leaders, dash) = (case.leaders(), || "-".to_owned());
    let ties = Some(listed(leaders.iter().skip(1).map(|it| named(it)))).filter(|it| !it.is_empty());
    let without = |why: &str| [epsilon(case), why.to_owned(), dash(), dash(), dash()];
    let winner = match leaders.first() {
        _ if !case.missing.is_empty() => return without("cells are missing"),
        _ if case.is_unjudged() => return without("no verdict"),
        None => "none gets there".to_owned(),
        Some(first) => {
            named(first) + &ties.map(|ties| format!(", tied with {ties}")).unwrap_or_default()
        }
    };
    let baseline = best(case.among(is_baseline)).filter(|entry| !entry.has_failed);
    let calls = |entry: Option<&Entry<'_>>| entry.map_or_else(dash, |it| grouped(it.run.calls));
    [
        epsilon(case),
        winner,
        calls(leaders.first().copied()),
        baseline.map_or_else(dash, named),
        calls(baseline),
    ]
}

fn epsilon(case: &Case<'_>) -> String {
    case.point.map(|point| format!("{:e}", point.epsilon)).unwrap_or_default()
}

/// Unlike a report, this need not be the same on every run, so it gives the rules' times whenever they were measured.
pub(crate) fn verdict(finished: &Finished<'_>) -> String {
    let sections = sections(finished);
    let cases = all_cases(&sections);
    let mut table = Table::new(["epsilon", "fewest calls", "calls", "best baseline", "calls"]);
    cases.iter().for_each(|case| table.row(row(case)));
    let costs: Vec<_> = sections.iter().flat_map(payoff::costs).collect();
    let times = cost::sentence(&costs, &Highlights::of(&records(&cases)).methods());
    let lines =
        scores(&cases).into_iter().chain(times).map(|line| printable(&line.to_string()) + "\n");
    table.aligned() + &lines.collect::<String>()
}
