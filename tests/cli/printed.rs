//! How `check`, `plan`, `constants` and `verify` lay out what they found, in text, JSON and pages.

use crate::Sandbox;
use crate::transcript::Transcript;

#[test]
fn check_words_each_kind_of_answer() {
    let mut record = Transcript::new();
    record.run("ppigd check 'x1^3' --degree 2 --cells 4 --out r");
    // The page's last line holds the checksums of its folder, which no reader can judge.
    let page = record.here.read("r/check/README.md");
    record.here.write("r/check/README.md", page.split_once("<!-- ppigd-report").unwrap().0);
    record.show("r/check/README.md");
    for arguments in [
        "'x1*y^2' --degree 1 --cells 1 --budget 3",
        "'y^2' --degree 1 --tolerance 0.01 --smoothness 1",
        "'x1^2' --degree 1 --cells 5000",
        "'x1 + 3' --degree 1 --cells 2",
        "'x1^2' --degree 1 --tolerance 1e-30",
        "'x1^2' --degree 1 --tolerance 0.01 --json",
    ] {
        record.run(&format!("ppigd check {arguments}"));
    }
    record.check("printed-check");
}

#[test]
fn the_page_of_a_check_has_its_command_and_its_warnings() {
    let here = Sandbox::new();
    let flags = "--degree 1 --tolerance 0.01 --smoothness 1 --budget 3";
    here.run(&format!("ppigd check y^2 {flags} --out r")).succeeded();
    let page = here.read("r/check/README.md");
    assert!(page.contains(&format!("$ ppigd check 'y^2' {flags}\n")), "{page}");
    assert!(page.contains("1 coarser grid could be neither"), "{page}");
    // Without a grid there is a page, but no picture.
    here.run("ppigd check y^2 --degree 1 --tolerance 1e-30 --out r").says(1, &["no grid"]);
    assert_eq!(Vec::from_iter(here.files("r/check").into_keys()), ["README.md", "index.html"]);
}

#[test]
fn plan_shows_only_what_it_worked_out() {
    let mut record = Transcript::new();
    let ridge = "--dim 2 --smoothness 1 --loss ridge --radius 3";
    for arguments in [
        "--dim 3 --smoothness 1 --holder 7 --tolerance 0.03",
        "--dim 2 --smoothness 1 --holder 7 --epsilon 0.01 --convexity 0.5 --lipschitz 3 --parameters 5 --gap 0",
        &format!("{ridge} --tolerance 0.03"),
        &format!("{ridge} --l2 0.3 --epsilon 0.01 --rows 500 --json"),
        &format!("{ridge} --epsilon 0.01 --convexity 0.3 --lipschitz 7 --parameters 2"),
        "--formula '(t1*x1 - y)^2' --smoothness 1 --radius 3 --l2 0.3 --epsilon 0.01",
        "--formula '(t1*x1 - y)^2' --smoothness 1 --radius 3 --tolerance 0.03 --json",
    ] {
        record.run(&format!("ppigd plan {arguments}"));
    }
    record.check("printed-plan");
}

#[test]
fn constants_come_as_a_table_as_json_and_as_a_page() {
    let mut record = Transcript::new();
    record.run("ppigd constants --max-degree 1 --json");
    record.run("ppigd constants --max-degree 3 --out r");
    let files = record.here.files("r/constants");
    assert_eq!(Vec::from_iter(files.keys()), ["README.md", "index.html", "looseness.svg"]);
    assert!(files["README.md"].contains("C(3, 4)") && !files["README.md"].contains("C(4, 1)"));
    record.check("printed-constants");
}

#[test]
fn verify_gives_the_same_evidence_in_json_as_in_text_and_each_claim_once() {
    let (here, line) =
        (Sandbox::new(), "ppigd verify patch-node-count-repaired patch-node-count-repaired");
    let json = here.run(&format!("{line} --json")).json();
    let [claim] = &json["claims"].as_array().unwrap()[..] else { panic!("{json}") };
    let text = here.run(line).succeeded().stdout;
    assert!(text.contains(&format!("\n  Instances: {} exact\n", claim["instances"])), "{text}");
    assert!(!text.contains("worst observed") && text.matches("Statement: ").count() == 1);
    let (proofs, digest) = (&json["proofs"], json["proofs"]["digest"].as_str().unwrap());
    let record = format!(
        "({} theorems, sources {digest:.12})",
        proofs["theorems"].as_array().unwrap().len()
    );
    assert!(text.contains(&record), "{text}");
}

#[test]
fn a_penalty_is_finite_and_not_negative() {
    let here = Sandbox::new();
    for (l2, code) in [("0", 0), ("1e300", 0), ("-1e-300", 2), ("inf", 2), ("x", 2)] {
        let words: &[&str] = if code == 2 { &["expected a finite number"] } else { &[] };
        here.run(&format!("sweep --data t.csv --target y --loss ridge --l2={l2} --print-spec"))
            .says(code, words);
    }
}
