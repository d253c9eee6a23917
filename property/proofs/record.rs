//! The record of the proofs is that of today's sources, and the ledger cites it.

use std::collections::BTreeSet;
use std::fs;

use crate::claims::{Status, ledger, record};
use crate::output::digest;
use crate::property::support::committed;

/// The `.v` files in `proofs/{folder}` and below it, hidden ones apart.
fn coq_files(folder: &str) -> Vec<String> {
    let mut files = Vec::new();
    for entry in fs::read_dir(committed(&format!("proofs/{folder}"))).unwrap() {
        let entry = entry.unwrap();
        let name = entry.file_name().to_string_lossy().into_owned();
        if name.starts_with('.') {
            continue;
        }
        if entry.file_type().unwrap().is_dir() {
            files.extend(coq_files(&format!("{folder}{name}/")));
        } else if name.ends_with(".v") {
            files.push(format!("{folder}{name}"));
        }
    }
    files
}

/// The files that `proofs/check` digests, in its order.
fn sources() -> BTreeSet<String> {
    let others =
        ["certificates/constants.txt", "certificates/table.awk", "check"].map(str::to_owned);
    // The table is generated from the certificate.
    coq_files("").into_iter().filter(|name| name != "CertificateTable.v").chain(others).collect()
}

#[test]
fn the_record_is_that_of_the_sources() {
    let line = |name: String| {
        format!("{}  {name}\n", digest(&fs::read(committed(&format!("proofs/{name}"))).unwrap()))
    };
    assert_eq!(
        digest(sources().into_iter().map(line).collect::<String>().as_bytes()),
        record::digest(),
        "proofs/record.txt is stale: run proofs/check, which needs Coq"
    );
}

#[test]
fn the_record_lists_the_theorems_of_the_sources() {
    let text = fs::read_to_string(committed("proofs/Theorems.v")).unwrap();
    let stated = text.lines().filter_map(|line| line.strip_prefix("Theorem ")?.split(' ').next());
    assert_eq!(stated.collect::<BTreeSet<_>>(), record::theorems().collect());
}

#[test]
fn a_claim_is_proved_by_the_theorem_of_its_name() {
    let claims = ledger::all();
    for claim in claims.iter().filter(|claim| claim.expected == Status::Proved) {
        assert_eq!(claim.theorems[0], claim.id.replace('-', "_"));
    }
    let is_cited = |name: &str| claims.iter().any(|claim| claim.theorems.contains(&name));
    // The ledger has no claims that rest on these files. `docs/proofs.md` says so.
    let text = fs::read_to_string(committed("proofs/Theorems.v")).unwrap();
    let is_apart = |name: &str| {
        ["Float", "Rate", "Loss"]
            .iter()
            .any(|file| text.contains(&format!(" {file}Statements.{name}.")))
    };
    let is_left = |name: &&str| !is_cited(name) && !is_apart(name) && !name.ends_with("_example");
    let others: Vec<_> = record::theorems().filter(is_left).collect();
    assert_eq!(others, ["convex_complexity_refuted", "reference_agrees"]);
}
