//! Every claim comes out as declared, and every bound is as its snapshot has it.

use std::sync::{LazyLock, OnceLock};

use num_traits::Signed;

use super::support::{committed, snapshot};
use crate::claims::ledger::{all, find};
use crate::claims::{Claim, Conclusion, Evidence, Failure, Finding, Status, Variant};
use crate::exact::decimal;
use crate::report::ledger;

fn stored(path: &str) -> String {
    std::fs::read_to_string(committed(path)).unwrap()
}

/// Whether all of a claim's instances were tried. Some need GMP or MPFR.
fn is_whole(finding: &Finding) -> bool {
    cfg!(gmp) || !finding.evidence.notes.iter().any(|note| note.contains("the mpfr feature"))
}

/// Without GMP only some of a claim's instances run, while its snapshot covers all of them. So a row
/// of `table` must equal the snapshot's if the snapshot's instance ran, and never has a higher ratio.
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

/// A claim runs once, for its own test and for the whole ledger's.
fn tried(id: &str) -> &'static Finding {
    static FINDINGS: LazyLock<Vec<(Claim, OnceLock<Finding>)>> =
        LazyLock::new(|| all().into_iter().map(|claim| (claim, OnceLock::new())).collect());
    let (claim, finding) = FINDINGS.iter().find(|(claim, _)| claim.id == id).expect(id);
    finding.get_or_init(|| claim.run())
}

fn summary(findings: &[Finding]) -> String {
    ledger::summary(findings).laid_out(|column| [34, 8, 34, 22, 0][column])
}

/// Compares a claim with its row of the committed ledger, and with its section of the report.
fn assert_is_as_reported(finding: &Finding) {
    let (id, alone) = (finding.claim.id, std::slice::from_ref(finding));
    let summary = summary(alone);
    let row = summary.lines().nth(1).unwrap();
    assert!(stored("snapshots/ledger.snap").lines().any(|stored| stored == row), "{row}");
    let section = |text: &'_ str| {
        let (_, rest) = text.split_once(&format!("\n### {id}\n")).unwrap();
        rest.split_once("</details>").unwrap().0.to_owned()
    };
    let readme = &ledger::report(alone).files["README.md"];
    let mut whole = section(&stored("reports/ledger/README.md"));
    // Only the whole ledger knows what a claim repairs.
    for Claim { id: repaired, .. } in all() {
        whole = whole.replace(&format!(" It repairs [{repaired}](#{repaired})."), "");
    }
    assert_eq!(section(readme), whole);
}

fn assert_has_its_declared_status_and_table(id: &str) {
    let finding @ Finding { claim, evidence, .. } = tried(id);
    if !cfg!(gmp) && id == "back-ends-agree" {
        return assert_eq!(finding.status, Status::Skipped);
    }
    assert_eq!(finding.status, claim.expected, "{id}: {:?}", evidence.notes);
    assert!(finding.control.is_some() && evidence.facts + evidence.comparisons.len() > 0, "{id}");
    let table = ledger::closest(evidence).laid_out(|column| [34, 10, 14, 9, 0][column]);
    for comparison in evidence.closest_by_case() {
        let sizes =
            comparison.shown().map(|text| decimal::parse(text.trim_start_matches('-')).unwrap());
        assert!(comparison.observed.is_negative() || sizes[1] <= sizes[0], "{comparison:?}");
    }
    if !is_whole(finding) {
        return assert_is_within_snapshot(finding, &table);
    }
    if !evidence.comparisons.is_empty() {
        snapshot(id, &table);
    }
    assert_is_as_reported(finding);
}

macro_rules! a_test_each {
    ($($name:ident)*) => {
        const TESTED_APART: &[&str] = &[$(stringify!($name)),*];

        mod claim {$(
            #[test]
            fn $name() {
                super::assert_has_its_declared_status_and_table(&stringify!($name).replace('_', "-"));
            }
        )*}
    };
}

a_test_each! {
    divided_differences lagrange_basis successive_interpolation blended_decomposition
    error_decomposition divided_difference_bound divided_difference_bound_repaired univariate_bound
    sharp_constants closed_form_constants interchange iterated_bound tensor_bound sharp_tensor_bound
    moment_bound moment_rule patch_node_count patch_node_count_repaired gradient_error
    quadrature_form back_ends_agree loss_constants loss_constants_repaired invariant_ball
    convex_convergence convex_complexity convex_complexity_repaired convex_regime
    nonconvex_convergence nonconvex_complexity nonconvex_complexity_repaired absorbed_term
    nonconvex_regime
}

/// This also checks any claim that has no test of its own.
#[test]
fn the_committed_ledger_is_up_to_date_and_links_each_repair() {
    let mut findings = Vec::new();
    for Claim { id, .. } in all() {
        if !TESTED_APART.contains(&id.replace('-', "_").as_str()) {
            assert_has_its_declared_status_and_table(id);
        }
        findings.push(tried(id).clone());
    }
    let report = ledger::report(&findings);
    let (readme, page) = (&report.files["README.md"], &report.files["index.html"]);
    for (id, repair) in findings.iter().filter_map(|it| Some((it.claim.id, it.claim.repair?))) {
        assert!(readme.contains(&format!("Its repair is [{repair}](#{repair}).")), "{id}");
        assert!(page.contains(&format!("<h3 id=\"{repair}\">{repair}</h3>")), "{id}");
        assert!(readme.contains(&format!("| [{id}](#{id}) | ❌ **refuted** |")), "{id}");
    }
    // Without GMP the totals differ.
    if cfg!(gmp) {
        snapshot("ledger", &summary(&findings));
        let stale = report.differences(&committed("reports/ledger"));
        assert!(stale.is_empty(), "{}", stale.join("\n"));
    }
}

#[test]
fn each_claim_has_a_file_and_each_refuted_one_a_repair_that_holds() {
    for Claim { id, repair, expected, .. } in all() {
        let file = |group| committed(&format!("src/claims/{group}/{}.rs", id.replace('-', "_")));
        assert!(
            file("interpolation").exists() != file("convergence").exists(),
            "{id} has no file of its own"
        );
        let repair = repair.map(|repair| find(repair).unwrap()[0].expected);
        assert_eq!(
            matches!(repair, Some(Status::Proved | Status::Checked)),
            expected == Status::Refuted,
            "{id}"
        );
    }
}

type Check = fn(&mut Evidence, Variant) -> Result<Conclusion, Failure>;

fn run(expected: Status, theorems: &'static [&'static str], check: Check) -> (Status, bool) {
    let finding = Claim { expected, theorems, check, ..all()[0] }.run();
    (finding.status, finding.is_as_declared())
}

const SOUND: Check = |evidence, variant| {
    evidence.require(variant == Variant::Stated, "it holds").map(|()| Conclusion::Held)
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
    assert_eq!(run(Status::Checked, &[], |_, _| Ok(Conclusion::Held)), (Status::Failed, false));
    let unsound: Check =
        |evidence, _| evidence.require(false, "it holds").map(|()| Conclusion::Refuted);
    assert_eq!(run(Status::Refuted, &[], unsound), (Status::Failed, false));
    assert_eq!(run(Status::Checked, &[], |_, _| Ok(Conclusion::Skipped)), (Status::Skipped, true));
}

#[test]
fn only_a_violation_rejects_a_negative_control() {
    let broken: Check = |_, variant| {
        variant.pick("1", "one").parse::<u8>()?;
        Ok(Conclusion::Held)
    };
    let finding = Claim { check: broken, ..all()[0] }.run();
    assert_eq!((finding.status, finding.control), (Status::Failed, None));
    assert!(finding.evidence.notes[0].contains("the negative control could not be tried"));
}

#[test]
fn proved_takes_a_recorded_theorem_and_trials_that_hold() {
    assert_eq!(run(Status::Proved, &["tensor_bound"], SOUND), (Status::Proved, true));
    assert_eq!(run(Status::Proved, &["tensor_bound", "tensor"], SOUND), (Status::Failed, false));
    let broken: Check =
        |evidence, _| evidence.require(false, "it holds").map(|()| Conclusion::Held);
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
