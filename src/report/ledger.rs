//! The ledger of claims, for a terminal and as a report.

use super::document::Document;
use super::{Folder, Table};
use crate::claims::{Evidence, Finding, Status, record};
use crate::exact::decimal::{Round, format};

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
            claim.repair.map_or_else(|| tally(evidence), |repair| format!("see {repair}"));
        table.row([
            claim.id,
            status.name(),
            claim.paper.unwrap_or("-"),
            claim.alias.unwrap_or("-"),
            &outcome,
        ]);
    }
    table
}

/// How many claims have each status.
pub(crate) fn totals(findings: &[Finding]) -> String {
    let count = |status: Status| {
        let count = findings.iter().filter(|finding| finding.status == status).count();
        (count > 0).then(|| format!("{count} {}", status.name()))
    };
    let statuses =
        [Status::Proved, Status::Checked, Status::Refuted, Status::Skipped, Status::Failed];
    statuses.into_iter().filter_map(count).collect::<Vec<_>>().join(", ")
}

/// How the two columns of numbers differ.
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

/// The size and identity of the record.
pub(crate) fn proofs() -> String {
    format!("{} theorems, sources {:.12}", record::theorems().count(), record::digest())
}

/// For each case, the bound and the instance that came closest to it, rounded outward.
pub(crate) fn closest(evidence: &Evidence) -> Table {
    let mut table = Table::new(["case", "bound", "worst observed", "ratio", "on"]);
    for comparison in evidence.closest_by_case() {
        let (bound, observed) =
            (format(&comparison.bound, 4, Round::Down), format(&comparison.observed, 4, Round::Up));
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
    lines.extend(control.as_ref().map(|failure| {
        ("Negative control", format!("{}. Rejected: {}", claim.control, failure.0))
    }));
    lines
}

pub(crate) fn report(findings: &[Finding]) -> Folder {
    let mut document = Document::new("Ledger of claims");
    document.command("cargo run --features mpfr --bin ppigd -- verify --out reports");
    document.paragraph(format!(
        "{}. A proved claim is a theorem in Coq, as proofs/record.txt records; its instances test the exact reference. \
         An exact instance is an identity or a hypothesis. A bounded one compares an upper bound of the left side with a \
         lower bound of the right. {NUMBERING}",
        totals(findings)
    ));
    document.table(summary(findings));
    for finding in findings {
        document.heading(format!("{}: {}", finding.claim.id, finding.status.name()));
        document.list(details(finding).into_iter().map(|(label, text)| format!("{label}: {text}")));
        document.table(closest(&finding.evidence));
    }
    document.into_folder()
}
