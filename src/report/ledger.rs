//! The ledger of claims, for a terminal and as a report.

use super::block::Figure;
use super::chart::{LegendEntry, Role, UnitChart, hue};
use super::document::Document;
use super::folder::Folder;
use super::numbers::counted;
use super::table::Table;
use super::text::{Anchor, Text, Tone, and_listed};
use crate::claims::{Evidence, Finding, Status, record};
use crate::exact::decimal::{Round, format};

const STATUSES: [Status; 5] =
    [Status::Proved, Status::Checked, Status::Refuted, Status::Skipped, Status::Failed];

/// A status's tone in the text, its colour in the picture, and its heading.
fn presentation(status: Status) -> (Tone, usize, &'static str) {
    match status {
        Status::Proved => (Tone::Good, hue::GREEN, "Proved in Coq"),
        Status::Checked => (Tone::Fair, hue::BLUE, "Checked on instances only"),
        Status::Refuted => (Tone::Bad, hue::VERMILION, "Refuted"),
        Status::Skipped => (Tone::Quiet, hue::GREY, "Skipped"),
        Status::Failed => (Tone::Alarm, hue::WINE, "Failed"),
    }
}

fn badge(status: Status) -> Text {
    Text::badge(status.name(), presentation(status).0)
}

fn link(id: &str) -> Text {
    Text::link(id, Anchor::new(id))
}

/// What was compared, in a few words.
fn tally(evidence: &Evidence) -> String {
    let facts = (evidence.facts > 0).then(|| format!("{} exact", evidence.facts));
    let ratio = |worst| {
        format!(
            "{} bounded, worst ratio {}",
            evidence.comparisons.len(),
            format(&worst, 3, Round::Up)
        )
    };
    facts.into_iter().chain(evidence.worst_ratio().map(ratio)).collect::<Vec<_>>().join("; ")
}

/// One row a claim.
pub(crate) fn summary(findings: &[Finding]) -> Table {
    let mut table =
        Table::new(["id", "status", "in the paper", "also known as", "instances tried"]);
    for Finding { claim, status, evidence, .. } in findings {
        let outcome =
            claim.repair.map_or_else(|| tally(evidence).into(), |id| Text::from("see ") + link(id));
        let [paper, alias] = [claim.paper, claim.alias].map(|name| name.unwrap_or("-").into());
        table.styled_row(link(claim.id), [badge(*status), paper, alias, outcome]);
    }
    table
}

/// The count of each status that some of the claims have.
fn counts<'a>(findings: impl IntoIterator<Item = &'a Finding>) -> Vec<String> {
    let statuses: Vec<_> = findings.into_iter().map(|finding| finding.status).collect();
    let count = |status: Status| {
        let count = statuses.iter().filter(|&&other| other == status).count();
        (count > 0).then(|| format!("{count} {}", status.name()))
    };
    STATUSES.into_iter().filter_map(count).collect()
}

/// How many claims have each status.
pub(crate) fn totals(findings: &[Finding]) -> String {
    counts(findings).join(", ")
}

/// Explains the columns "in the paper" and "also known as".
pub(crate) const NUMBERING: &str = "The paper numbers all of its results with one counter. A result is also \
    known by a short name, or by its number where the theorems are counted apart.";

/// Where the word `proved` comes from, if Coq has not just run.
pub(crate) fn from_record() -> String {
    format!(
        "The proofs are shown from a record of Coq's last check ({}), and were not checked in this run. \
         `ppigd verify --coq` checks them.",
        proofs()
    )
}

/// The number of theorems in the record of the proofs, and the digest of their sources.
pub(crate) fn proofs() -> String {
    format!("{} theorems, sources {:.12}", record::theorems().count(), record::digest())
}

/// For each case, the bound and the instance that came closest to it.
pub(crate) fn closest(evidence: &Evidence) -> Table {
    let mut table = Table::new(["case", "bound", "worst observed", "ratio", "on"]);
    for comparison in evidence.closest_by_case() {
        let [bound, observed] = comparison.shown();
        table.row([
            &comparison.case,
            &bound,
            &observed,
            &format(&comparison.ratio(), 3, Round::Up),
            &comparison.instance,
        ]);
    }
    table
}

/// The statement, method and evidence, as `(label, text)`.
pub(crate) fn details(finding: &Finding) -> Vec<(&'static str, String)> {
    let Finding { claim, evidence, control, .. } = finding;
    let mut lines = vec![("Statement", claim.statement.to_owned())];
    lines.extend(claim.paper.map(|place| ("In the paper", place.to_owned())));
    lines.extend(claim.alias.map(|name| ("Also known as", name.to_owned())));
    let theorems = format!("{}, in proofs/Theorems.v", claim.theorems.join(", "));
    lines.extend((!claim.theorems.is_empty()).then_some(("In Coq", theorems)));
    lines.extend([("Scope", claim.scope.to_owned()), ("Method", claim.method.to_owned())]);
    lines.extend((!claim.trusted.is_empty()).then(|| ("Taken on trust", claim.trusted.join("; "))));
    lines.extend(evidence.notes.iter().map(|note| ("Evidence", note.clone())));
    lines.extend(Some(("Instances", tally(evidence))).filter(|line| !line.1.is_empty()));
    lines.extend(claim.repair.map(|repair| ("Repair", repair.to_owned())));
    lines.extend(control.as_ref().map(|violation| {
        ("Negative control", format!("{}. Rejected: {violation}", claim.control))
    }));
    lines
}

/// The claims that `finding` repairs.
fn repaired<'a>(findings: &'a [Finding], finding: &Finding) -> Vec<&'a Finding> {
    findings.iter().filter(|other| other.claim.repair == Some(finding.claim.id)).collect()
}

/// The paper's own claims, the repairs, and the rest.
fn origins(findings: &[Finding]) -> [Vec<&Finding>; 3] {
    let origin = |finding: &Finding| match finding.claim.paper {
        _ if !repaired(findings, finding).is_empty() => 1,
        Some(_) => 0,
        None => 2,
    };
    [0, 1, 2].map(|wanted| findings.iter().filter(|it| origin(it) == wanted).collect())
}

fn opening(findings: &[Finding]) -> Vec<Text> {
    let [of_paper, repairs, added] = origins(findings);
    let statuses = |group: &[&Finding]| Text::strong(and_listed(counts(group.iter().copied())));
    let sentence = |start: String, group: &[&Finding]| match group {
        [] => Text::from(start) + ".",
        _ => Text::from(start) + ": " + statuses(group) + ".",
    };
    let refuted = || findings.iter().filter(|finding| finding.status == Status::Refuted);
    let with_repair = refuted().filter(|finding| finding.claim.repair.is_some()).count();
    let repair = match refuted().count() {
        0 => "No claim is refuted".to_owned(),
        all if all == with_repair => "Every refuted claim has a repair".to_owned(),
        all => format!("The refuted claims lack a repair in {} of {all} cases", all - with_repair),
    };
    vec![
        sentence(
            format!("The ledger holds {} of the paper", counted(of_paper.len(), "claim")),
            &of_paper,
        ),
        sentence(
            format!("{repair}, and the repairs come to {}", counted(repairs.len(), "claim")),
            &repairs,
        ),
        sentence(format!("This project adds {} of its own", counted(added.len(), "claim")), &added),
    ]
}

fn picture(findings: &[Finding]) -> Option<Figure> {
    let has = |status: &Status| findings.iter().any(|finding| finding.status == *status);
    let present: Vec<_> = STATUSES.into_iter().filter(has).collect();
    let row = |(label, group): (&str, Vec<&Finding>)| {
        let place = |finding: &&Finding| present.iter().position(|&it| it == finding.status);
        let mut items: Vec<_> = group.iter().filter_map(place).collect();
        items.sort_unstable();
        (label.to_owned(), items)
    };
    let legend_entry =
        |&status: &Status| LegendEntry::new(status.name(), Role::Primary, presentation(status).1);
    let labels = ["In the paper", "Repairs", "Added by this project"];
    let chart = UnitChart {
        title: "Every claim, by its status".to_owned(),
        groups: present.iter().map(legend_entry).collect(),
        rows: labels.into_iter().zip(origins(findings)).map(row).collect(),
    };
    chart.render("statuses")
}

fn entry(document: &mut Document, findings: &[Finding], finding: &Finding) {
    let claim = &finding.claim;
    document.subheading_at(Anchor::new(claim.id), claim.id);
    let place = claim.paper.map_or_else(String::new, |place| format!(" In the paper: {place}."));
    let repair = claim.repair.map(|id| Text::from(" Its repair is ") + link(id) + ".");
    let repairs = repaired(findings, finding).into_iter();
    let repairs = repairs.map(|other| Text::from(" It repairs ") + link(other.claim.id) + ".");
    let links = Text::joined(repair.into_iter().chain(repairs), "");
    document.paragraph(badge(finding.status) + " " + claim.statement + place + links);
    document.fold("Scope, method and evidence", |document| {
        let is_new =
            |(label, _): &(&str, _)| !["Statement", "In the paper", "Repair"].contains(label);
        let lines = details(finding).into_iter().filter(is_new);
        document.list(lines.map(|(label, text)| Text::strong(label) + ": " + text));
        document.table(closest(&finding.evidence));
    });
}

pub(crate) fn report(findings: &[Finding]) -> Folder {
    let mut document = Document::new("Ledger of claims");
    document.command("cargo run --features mpfr --bin ppigd -- verify --out reports");
    document.heading("All claims");
    document.paragraph(format!(
        "{}. A proved claim is a theorem in Coq, as proofs/record.txt records; its instances test the exact reference. \
         An exact instance is an identity or a hypothesis. A bounded one compares an upper bound of the left side with a \
         lower bound of the right. {NUMBERING}",
        totals(findings)
    ));
    document.table(summary(findings));
    // What needs a reader's attention comes first.
    for status in STATUSES.into_iter().rev() {
        let group: Vec<_> = findings.iter().filter(|finding| finding.status == status).collect();
        if !group.is_empty() {
            document.heading(presentation(status).2);
        }
        group.into_iter().for_each(|finding| entry(&mut document, findings, finding));
    }
    document.open_with(opening(findings), picture(findings));
    document.into_folder()
}
