//! Every claim comes out as declared, and every bound is as its snapshot has it.

use super::support::{committed, snapshot};
use crate::claims::{self, Claim, Evidence, Failure, LEDGER, Status, Variant};
use crate::report::ledger;

#[test]
fn every_claim_is_as_declared_and_as_recorded() {
    let findings = claims::verify(LEDGER);
    for finding in &findings {
        let id = finding.claim.id;
        assert_eq!(finding.status, finding.claim.expected, "{id}: {:?}", finding.evidence.notes);
        assert!(
            finding.control.is_some()
                && finding.evidence.facts + finding.evidence.comparisons.len() > 0,
            "{id}"
        );
        assert!(
            committed(&format!("src/claims/{}.rs", id.replace('-', "_"))).exists(),
            "{id} has no file of its own"
        );
        let repair = finding.claim.repair.map(|repair| Claim::named(repair).unwrap().expected);
        assert_eq!(
            matches!(repair, Some(Status::Proved | Status::Checked)),
            finding.status == Status::Refuted,
            "{id}"
        );
        if !finding.evidence.comparisons.is_empty() {
            snapshot(
                id,
                &ledger::closest(&finding.evidence).laid_out(|column| [34, 10, 14, 9, 0][column]),
            );
        }
    }
    snapshot("ledger", &ledger::summary(&findings).laid_out(|column| [34, 8, 26, 22, 0][column]));
    let stale = ledger::report(&findings).differences(&committed("reports/ledger"));
    assert!(stale.is_empty(), "{}", stale.join("\n"));
}

#[test]
fn a_surprise_in_either_direction_fails_and_so_does_a_check_that_cannot() {
    let run = |expected, check: fn(&mut Evidence, Variant) -> Result<Status, Failure>| {
        let finding = Claim { expected, check, ..LEDGER[0] }.run();
        (finding.status, finding.is_as_declared())
    };
    let sound = |evidence: &mut Evidence, variant| {
        evidence.require(variant == Variant::Stated, "it holds").map(|()| Status::Proved)
    };
    assert_eq!(
        [Status::Proved, Status::Checked, Status::Refuted].map(|expected| run(expected, sound).1),
        [true, false, false]
    );
    assert_eq!(run(Status::Proved, |_, _| Ok(Status::Proved)), (Status::Failed, false));
    assert_eq!(
        run(Status::Refuted, |evidence, _| evidence
            .require(false, "it holds")
            .map(|()| Status::Refuted)),
        (Status::Failed, false)
    );
    assert_eq!(run(Status::Checked, |_, _| Ok(Status::Skipped)), (Status::Skipped, true));
}
