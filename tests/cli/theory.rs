//! `ppigd verify`, `ppigd constants` and `ppigd plan`.

use serde_json::{Value, json};

use crate::Sandbox;

#[test]
fn verify_shows_a_refutation_with_its_evidence_and_repair() {
    let here = Sandbox::new();
    let text = here.run("ppigd verify divided-difference-bound").succeeded().stdout;
    assert!(
        [
            "refuted",
            "Statement:",
            "Method:",
            "128/5 against the bound 16",
            "divided-difference-bound-repaired"
        ]
        .iter()
        .all(|part| text.contains(part)),
        "{text}"
    );
    let claims = &here.run("ppigd verify convex-complexity interchange --json").json()["claims"];
    assert_eq!(
        [&claims[0]["status"], &claims[1]["status"], &claims[1]["paper"], &claims[1]["brief"]],
        ["refuted", "proved", "Lemma 5", "Lemma 4"]
    );
    assert!(
        claims[0]["evidence"][0].as_str().unwrap().contains("0.6268")
            && claims[1]["scope"].is_string()
    );
    here.run("ppigd verify univarite-bond").says(2, &["`univariate-bound`"]);
}

#[test]
fn verify_names_each_theorem_and_says_that_it_shows_a_record() {
    let here = Sandbox::new();
    let found = here.run("ppigd verify Lemma 5 interchange patch-node-count --json").json();
    let theorems: Vec<_> =
        found["claims"].as_array().unwrap().iter().map(|claim| &claim["theorem"]).collect();
    assert_eq!(theorems, [&json!("interchange"), &Value::Null]);
    assert_eq!(found["proofs"]["source"], "record");
    assert!(here.run("ppigd verify lemma-5").succeeded().stdout.contains("from a record"));
}

#[cfg(unix)]
#[test]
fn verify_says_that_coq_ran_only_once_the_script_has_passed_on_its_own_record() {
    let here = Sandbox::new();
    let run = || here.run("ppigd verify patch-node-count --coq=.");
    run().says(2, &["cannot run", "proofs folder"]);
    here.write("check", "test \"$1\" = --frozen && echo built");
    here.write("record.txt", "ppigd-proofs 1\n");
    run().says(2, &["not those that this program was built with"]);
    here.write("record.txt", include_str!("../../proofs/record.txt"));
    let passed = run().says(0, &["built"]).stdout;
    assert!(passed.contains("Coq has just checked") && !passed.contains("from a record"));
    here.write("check", "exit 2");
    run().says(2, &["lacks a tool"]);
    here.write("check", "exit 1");
    assert_eq!(run().says(1, &["not confirmed"]).stdout, "");
}

#[test]
fn constants_are_rounded_outward_and_a_bad_certificate_fails() {
    let here = Sandbox::with_fixtures();
    let constants = here.run("ppigd constants --max-degree 2 --json").json();
    let (peano, lebesgue) = (constants["peano"].as_array().unwrap(), &constants["lebesgue"][1]);
    assert_eq!(
        [&json!(peano.len()), &peano[4]["degree"], &peano[4]["order"], &lebesgue["upper_exact"]],
        [&json!(5), &json!(2), &json!(3), &json!("5/4")]
    );
    let exact = 1.0 / 243.0_f64.sqrt();
    assert!(
        peano[4]["lower"].as_f64().unwrap() < exact && exact < peano[4]["upper"].as_f64().unwrap()
    );

    assert!(
        here.run("ppigd constants --certificate certificate.txt")
            .succeeded()
            .stdout
            .contains("Lambda(1)")
    );
    here.write("lowered.txt", here.read("certificate.txt").replace("upper 1\n", "upper 99/100\n"));
    here.run("ppigd constants --certificate lowered.txt")
        .says(1, &["lowered.txt", "lebesgue 1", "passes the upper bound"]);
    here.run("ppigd constants --certificate absent.txt").says(2, &["absent.txt"]);
    here.run("ppigd constants --max-degree 13").says(2, &["--max-degree"]);
}

#[test]
fn a_certificate_can_go_to_standard_output_and_a_users_page_is_never_replaced() {
    let here = Sandbox::new();
    let found = here.run("ppigd constants --max-degree 1 --search -").succeeded().stdout;
    assert!(found.starts_with("ppigd-certificate 1\n") && found.ends_with("end\n"), "{found}");
    for (command, folder) in [("verify", "ledger"), ("constants", "constants")] {
        std::fs::create_dir(here.path(folder)).unwrap();
        here.write(&format!("{folder}/README.md"), "mine");
        here.run(&format!("ppigd {command} --out .")).says(2, &["README.md", "--out"]);
        assert_eq!(here.files(folder).into_values().collect::<Vec<_>>(), ["mine"]);
    }
}

fn plan(flags: &str) -> Value {
    Sandbox::new().run(&format!("ppigd plan --json {flags}")).json()
}

#[test]
fn the_certified_plan_saves_180_times_on_the_worked_example() {
    let plans = plan("--dim 3 --smoothness 3 --holder 18 --tolerance 1e-4");
    assert_eq!(
        plans["paper"],
        json!({ "degree": 3, "cells": 208, "calls_per_iteration": 9_129_329 })
    );
    assert_eq!(
        plans["certified"],
        json!({ "degree": 2, "cells": 36, "calls_per_iteration": 50_653 })
    );
}

#[test]
fn cell_counts_are_exact_at_a_tie_and_beyond_64_bits() {
    // 9 L_h / delta is exactly 30^2, which floating point puts on either side.
    let cells = |tolerance: &str| {
        plan(&format!("--dim 2 --smoothness 2 --holder 0.1 --tolerance {tolerance}"))["paper"]["cells"].clone()
    };
    assert_eq!([cells("0.001"), cells("0.00099999999999999999999")], [30, 31]);
    let vast = plan("--dim 30 --smoothness 1 --holder 1 --tolerance 1");
    assert_eq!(vast["paper"]["cells"], 3_u64.pow(30));
    assert_eq!(vast["paper"]["calls_per_iteration"].as_str().unwrap().len(), 430);
    assert!(vast["notes"][0].as_str().unwrap().contains("at least the dimension"));
    assert_eq!(plan("--dim 3 --smoothness 3 --holder 0 --tolerance 1e-9")["paper"]["cells"], 3);
}

#[test]
fn a_whole_run_is_planned_from_a_radius() {
    // The gap plus p / 2 mu is 8, and halves each iteration: 13 of them reach 1/1000, and so do 13 exact ones from 7.
    let plans = plan(
        "--dim 2 --smoothness 3 --loss ridge --radius 2 --epsilon 1e-3 --convexity 1 --lipschitz 2 --parameters 2 --gap 7",
    );
    let expected = json!({ "degree": 2, "cells": 2, "calls_per_iteration": 9, "iterations": 13, "total_calls": 117, "beats_gd_above": 9 });
    assert_eq!((&plans["certified"], &plans["holder"]), (&expected, &json!(0.0)));
    assert_eq!(
        plan("--dim 2 --smoothness 2 --loss ridge --radius 8 --tolerance 1")["holder"],
        32.0
    );
}

#[test]
fn the_default_gap_spans_the_whole_box_of_parameters() {
    // From -3 to 3 on each of 2 axes, at L = 2.
    let run = "--dim 2 --smoothness 2 --holder 1 --epsilon 1e-3 --convexity 1 --lipschitz 2 --parameters 2";
    assert_eq!(plan(&format!("{run} --radius 3")), plan(&format!("{run} --gap 72")));
    assert_eq!(plan(run), plan(&format!("{run} --gap 8")));
}

#[test]
fn plan_warns_where_it_cannot_keep_its_promise() {
    let run = |flags: &str| Sandbox::new().run(&format!("ppigd plan {flags}"));
    let steep = "--dim 5 --smoothness 13 --holder 0 --tolerance 1e-10";
    run(steep).says(0, &["warning: on the certified grid, rounding", "1e-10 is not guaranteed"]);
    assert!(plan(steep)["rounding"]["certified"].as_f64().unwrap() > 2e-9);
    let mild = run("--dim 3 --smoothness 3 --holder 18 --tolerance 1e-4").succeeded();
    assert!(mild.stderr.is_empty() && mild.stdout.contains("rounding bound"));

    let logistic = "--dim 3 --smoothness 3 --loss logistic --radius 1 --epsilon 1e-2 --convexity 0.1 --lipschitz 1";
    run(&format!("{logistic} --parameters 30")).says(0, &["--parameters is 30", "has 3"]);
    assert_eq!(plan(&format!("{logistic} --parameters 3"))["warnings"], json!([]));
}

#[test]
fn numbers_beyond_a_float_keep_their_digits() {
    let vast = plan("--dim 1 --smoothness 2 --holder 1e400 --tolerance 2.5e-400");
    assert_eq!([&vast["holder"], &vast["tolerance"]], ["1e400", "2.5e-400"]);
}

#[test]
fn a_smoothness_above_the_certificates_takes_the_closed_forms() {
    // C(13, 14) <= 1/56, so 100 cells reach the tolerance exactly.
    let plans = plan("--dim 1 --smoothness 14 --holder 56 --tolerance 1e-28");
    assert_eq!(
        plans["certified"],
        json!({ "degree": 13, "cells": 100, "calls_per_iteration": 101 })
    );
    assert!(plans["notes"][0].as_str().unwrap().contains("closed-form"));
}

#[test]
fn plan_refuses_what_has_no_answer() {
    let refused = |flags: &str, word| {
        Sandbox::new().run(&format!("ppigd plan --dim 2 {flags}")).says(2, &[word])
    };
    refused("--smoothness 2 --holder 1 --tolerance 0", "--tolerance");
    refused("--smoothness 2 --holder -1 --tolerance 1", "--holder");
    refused("--smoothness 2 --holder nan --tolerance 1", "--holder");
    refused("--smoothness 101 --holder 1 --tolerance 1", "--smoothness");
    refused("--smoothness 2 --loss ridge --tolerance 1", "--radius");
    refused(
        "--smoothness 2 --holder 1 --epsilon 1 --convexity 2 --lipschitz 2 --parameters 1",
        "convexity",
    );
}
