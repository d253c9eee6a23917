//! Every claim comes out as declared, and every bound is as its snapshot has it.

use super::support::{committed, snapshot};
use crate::claims::ledger::{all, find, verify};
use crate::claims::{Claim, Evidence, Failure, Finding, Outcome, Status, Variant};
use crate::exact::decimal;
use crate::report::ledger;

fn stored(path: &str) -> String {
    std::fs::read_to_string(committed(path)).unwrap()
}

/// Whether all of a claim's instances were tried. Some need GMP or MPFR.
fn is_whole(finding: &Finding) -> bool {
    cfg!(gmp) || !finding.evidence.notes.iter().any(|note| note.contains("the mpfr feature"))
}

/// Holds the `table` of some of a claim's instances to the snapshot of all of them. A case's closest
/// instance has the same row if it was tried, and no other comes closer.
fn assert_is_within_snapshot(finding: &Finding, table: &str) {
    let snapshot = stored(&format!("snapshots/{}.snap", finding.claim.id));
    let cells = |row: &'_ str| -> Vec<String> {
        row.split("  ").map(str::trim).filter(|cell| !cell.is_empty()).map(str::to_owned).collect()
    };
    for own in table.lines().skip(1).map(cells) {
        let whole = snapshot.lines().map(cells).find(|row| row[0] == own[0]).expect(&own[0]);
        let mut tried = finding.evidence.comparisons.iter();
        if tried.any(|it| it.case == whole[0] && it.instance == whole[4]) {
            assert_eq!(own, whole);
        }
        let [own, whole] = [own, whole].map(|row| (decimal::parse(&row[3]).unwrap(), row));
        assert!(own.0 <= whole.0, "{:?} is closer than {:?}", own.1, whole.1);
    }
}

#[test]
fn every_claim_is_as_declared_and_as_recorded() {
    let findings = verify(&all());
    for finding in &findings {
        let id = finding.claim.id;
        if !cfg!(gmp) && id == "back-ends-agree" {
            assert_eq!(finding.status, Status::Skipped);
            continue;
        }
        assert_eq!(finding.status, finding.claim.expected, "{id}: {:?}", finding.evidence.notes);
        assert!(
            finding.control.is_some()
                && finding.evidence.facts + finding.evidence.comparisons.len() > 0,
            "{id}"
        );
        let file = |group| committed(&format!("src/claims/{group}/{}.rs", id.replace('-', "_")));
        assert!(
            file("interpolation").exists() != file("convergence").exists(),
            "{id} has no file of its own"
        );
        let repair = finding.claim.repair.map(|repair| find(repair).unwrap()[0].expected);
        assert_eq!(
            matches!(repair, Some(Status::Proved | Status::Checked)),
            finding.status == Status::Refuted,
            "{id}"
        );
        let table =
            ledger::closest(&finding.evidence).laid_out(|column| [34, 10, 14, 9, 0][column]);
        if !is_whole(finding) {
            assert_is_within_snapshot(finding, &table);
        } else if !finding.evidence.comparisons.is_empty() {
            snapshot(id, &table);
        }
    }
    let summary = ledger::summary(&findings).laid_out(|column| [34, 8, 34, 22, 0][column]);
    let report = ledger::report(&findings);
    let (readme, page) = (&report.files["README.md"], &report.files["index.html"]);
    for (id, repair) in findings.iter().filter_map(|it| Some((it.claim.id, it.claim.repair?))) {
        assert!(readme.contains(&format!("Its repair is [{repair}](#{repair}).")), "{id}");
        assert!(page.contains(&format!("<h3 id=\"{repair}\">{repair}</h3>")), "{id}");
        assert!(readme.contains(&format!("| [{id}](#{id}) | ❌ **refuted** |")), "{id}");
    }
    if cfg!(gmp) {
        snapshot("ledger", &summary);
        let stale = report.differences(&committed("reports/ledger"));
        assert!(stale.is_empty(), "{}", stale.join("\n"));
        return;
    }
    // The totals differ, but a claim that was tried whole has the same row and the same section.
    let (rows, sections) = (stored("snapshots/ledger.snap"), stored("reports/ledger/README.md"));
    for (finding, row) in findings.iter().zip(summary.lines().skip(1)).filter(|it| is_whole(it.0)) {
        let section = |text: &'_ str| {
            let (_, rest) = text.split_once(&format!("\n### {}\n", finding.claim.id)).unwrap();
            rest.split_once("</details>").unwrap().0.to_owned()
        };
        assert!(rows.lines().any(|stored| stored == row), "{row}");
        assert_eq!(section(readme), section(&sections));
    }
}

type Check = fn(&mut Evidence, Variant) -> Result<Outcome, Failure>;

fn run(expected: Status, theorems: &'static [&'static str], check: Check) -> (Status, bool) {
    let finding = Claim { expected, theorems, check, ..all()[0] }.run();
    (finding.status, finding.is_as_declared())
}

const SOUND: Check = |evidence, variant| {
    evidence.require(variant == Variant::Stated, "it holds").map(|()| Outcome::Held)
};

#[test]
fn a_surprise_in_either_direction_fails_and_so_does_a_check_that_cannot() {
    assert_eq!(
        [Status::Proved, Status::Checked, Status::Refuted].map(|expected| run(
            expected,
            &[],
            SOUND
        )
        .1),
        [false, true, false]
    );
    assert_eq!(run(Status::Checked, &[], |_, _| Ok(Outcome::Held)), (Status::Failed, false));
    let unsound: Check =
        |evidence, _| evidence.require(false, "it holds").map(|()| Outcome::Refuted);
    assert_eq!(run(Status::Refuted, &[], unsound), (Status::Failed, false));
    assert_eq!(run(Status::Checked, &[], |_, _| Ok(Outcome::Skipped)), (Status::Skipped, true));
}

#[test]
fn proved_takes_a_recorded_theorem_and_trials_that_hold() {
    assert_eq!(run(Status::Proved, &["tensor_bound"], SOUND), (Status::Proved, true));
    assert_eq!(run(Status::Proved, &["tensor_bound", "tensor"], SOUND), (Status::Failed, false));
    let broken: Check = |evidence, _| evidence.require(false, "it holds").map(|()| Outcome::Held);
    assert_eq!(run(Status::Proved, &["tensor_bound"], broken), (Status::Failed, false));
}

#[test]
fn claims_are_found_as_readers_cite_them() {
    let ids =
        |name| find(name).map(|claims| claims.iter().map(|claim| claim.id).collect::<Vec<_>>());
    for name in ["Theorem 7", "theorem-7", "thm7", "Thm. 7"] {
        let proof = ["convex-convergence", "absorbed-term"];
        assert_eq!(
            ids(name).unwrap(),
            [["convex-complexity", "convex-complexity-repaired"], proof].concat()
        );
    }
    for (name, id) in [
        ("lemma-6", "gradient-error"),
        // The paper's own numbers go first, and an alias serves where the paper has no such number.
        ("Lemma 5", "interchange"),
        ("Lemma 4", "interchange"),
        ("Proposition 1", "error-decomposition"),
        ("Proposition 10", "nonconvex-regime"),
        ("Theorem 1", "tensor-bound"),
        ("tensor_bound", "tensor-bound"),
        ("convex_accuracy", "convex-convergence"),
    ] {
        assert_eq!(ids(name).unwrap(), [id], "{name}");
    }
    assert!(["Theorem 70", "theorem", "7", "", "-"].iter().all(|name| ids(name).is_err()));
}
