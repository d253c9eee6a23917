//! `ppigd check`, and `ppigd plan` with a loss.

use serde_json::{Value, json};

use crate::{Finished, Sandbox};

const RUNGE: &str = "1/(1+25*(2*x1-1)^2)";
const LOGISTIC: &str = "log(1+exp(t1*x1+t2))-y*(t1*x1+t2)";

fn run(line: &str) -> Finished {
    Sandbox::new().run(&format!("ppigd {line}"))
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[track_caller]
fn assert_encloses(ends: &Value, exact: f64) {
    assert!(number(&ends["lower"]) <= exact && exact <= number(&ends["upper"]), "{ends}");
    assert!(
        number(&ends["upper"]) <= 1.1 * number(&ends["lower"]) && ends["tight"] == true,
        "{ends}"
    );
}

#[test]
fn a_parabola_attains_the_sharp_bound() {
    // It may start with a minus, wherever it stands.
    for line in ["-x^2 --degree 1 --cells 4", "--cells 4 -x**2 --smoothness 2 --degree 1"] {
        let found = run(&format!("check --json {line}")).json();
        assert_encloses(&found["holder"], 2.0);
        assert_encloses(&found["error"], 1.0 / 64.0);
        assert!((1.0..1.01).contains(&(64.0 * number(&found["sharp_bound"]))));
        assert_eq!((&found["paper_bound"], &found["warnings"]), (&json!(0.375), &json!([])));
    }
}

#[test]
fn the_dimension_is_that_of_the_highest_name() {
    let found = |formula: &str| run(&format!("check {formula} --degree 1 --cells 2 --json")).json();
    assert_eq!(["7", "x", "x3", "x*y"].map(|it| found(it)["dimension"].clone()), [1, 1, 3, 2]);
    assert_eq!(found("x*y")["error"], json!({"lower": 0.0, "upper": 0.0, "tight": true}));
}

#[test]
fn a_tolerance_gives_the_coarsest_grid_or_exit_1() {
    let found = run(&format!("check {RUNGE} --degree 3 --tolerance 1e-2 --json")).json();
    let cells = found["cells"].as_u64().unwrap();
    assert!(number(&found["error"]["upper"]) <= 1e-2 && found["coarsest"] == true);
    assert!(cells < found["sharp_cells"].as_u64().unwrap());
    let coarser = run(&format!("check {RUNGE} --degree 3 --cells {} --json", cells - 1)).json();
    assert!(number(&coarser["error"]["lower"]) > 1e-2);
    run("check x^2 --degree 1 --tolerance 1e-30").says(1, &["no grid", "--degree"]);
}

#[test]
fn a_spent_budget_is_reported() {
    let found = run("check sin(x)^2+cos(x)^2 --degree 2 --cells 4 --budget 1 --json")
        .says(0, &["wider than 10%"])
        .json();
    assert_eq!(
        (&found["holder"]["lower"], &found["holder"]["tight"]),
        (&json!(0.0), &json!(false))
    );
}

#[test]
fn bad_input_gets_exit_2_and_a_fault_in_the_formula_is_marked() {
    let refused = |formula: &str, words: &[&str]| {
        assert_eq!(run(&format!("check {formula} --degree 2 --cells 4")).says(2, words).stdout, "");
    };
    refused("1+2x", &["column 4", "  1+2x\n     ^\n"]);
    refused("1+foo(x)", &["unknown name `foo`", "    ^^^\n"]);
    refused("1+log(x)", &["not smooth", "at x1 = 0", "    ^^^^^^\n"]);
    refused("x*t1", &["plan --formula", "    ^^\n"]);
    refused("exp(700*x)", &["order 3 overflows"]);
    for (flags, word) in [
        ("--degree 3 --cells 2", "--cells"),
        ("--degree 3 --cells -1", "--cells"),
        ("--degree 3", "--cells"),
        ("--degree 0 --cells 2", "degree 0"),
        ("--degree 17 --cells 20", "degree 17"),
        ("--degree 2 --cells 4 --smoothness 4", "--smoothness"),
        ("--degree 2 --cells 4 --tolerance 1", "--tolerance"),
        ("--degree 2 --tolerance 0", "--tolerance"),
    ] {
        run(&format!("check x {flags}")).says(2, &[word]);
    }
}

#[test]
fn the_page_has_a_picture_in_one_or_two_dimensions_and_the_formula_as_text() {
    let sandbox = Sandbox::new();
    for (formula, cells, title) in [
        ("2*x*x**3*2", 5, Some("The interpolant less the function")),
        ("sin(9*x)", 5000, Some("The largest error on each patch")),
        ("exp(x1*x2)", 3, Some("The interpolant less the function")),
        ("x2^4", 300, Some("The largest error on each patch")),
        ("x1*x2", 2, Some("The interpolant less the function")),
        ("1e-320*x^3", 2, Some("The interpolant less the function")),
        ("x1^3*x3", 2, None),
    ] {
        sandbox
            .run(&format!("ppigd check {formula} --degree 2 --cells {cells} --budget 1 --out out"))
            .succeeded();
        let files = sandbox.files("out/check");
        assert_eq!(files.contains_key("error.svg"), title.is_some());
        if let Some(title) = title {
            roxmltree::Document::parse(&files["error.svg"]).unwrap();
            assert!(files["index.html"].contains(title) && !files["error.svg"].contains("NaN"));
        }
        let mut words = String::new();
        for event in pulldown_cmark::Parser::new(&files["README.md"]) {
            if let pulldown_cmark::Event::Text(text) = event {
                words.push_str(&text);
            }
        }
        let sentence = format!("The function {formula} has");
        assert!(words.contains(&sentence) && files["index.html"].contains(&sentence), "{words}");
    }
}

fn plan(flags: &str) -> Value {
    run(&format!("plan --json --smoothness 2 --radius 2 {flags}")).json()
}

fn constants(plan: &Value) -> Value {
    json!([plan["convexity"], plan["lipschitz"], plan["parameters"]])
}

#[test]
fn plan_works_out_mu_l_and_p_from_a_built_in_loss() {
    let run = "--dim 3 --epsilon 1e-3 --loss";
    let derived = plan(&format!("{run} logistic --l2 0.25"));
    assert_eq!(constants(&derived), json!([0.25, 1.0, 3]));
    assert_eq!(
        derived,
        plan(&format!("{run} logistic --convexity 0.25 --lipschitz 1 --parameters 3"))
    );
    assert_eq!(derived, plan(&format!("{run} logistic --convexity 0.25")));
    assert_eq!(
        constants(&plan(&format!("{run} ridge --l2 0.5 --lipschitz 4"))),
        json!([0.5, 4.0, 3])
    );
    assert_eq!(constants(&plan("--dim 3 --tolerance 1 --loss ridge")), json!([null, 6.0, 3]));
}

#[test]
fn plan_takes_a_formula() {
    let built_in = plan("--loss logistic --dim 2 --l2 0.25 --epsilon 1e-3");
    let typed = plan(&format!("--formula {LOGISTIC} --l2 0.25 --epsilon 1e-3"));
    assert_eq!(constants(&typed), constants(&built_in));
    assert!(number(&typed["holder_enclosure"]["upper"]) <= number(&typed["holder"]));
    assert!(number(&typed["holder"]) <= number(&built_in["holder"]));
    // The gradient's entry 2 (t1 x + t2 - y) x has the second derivative 4 t1.
    let ridge = plan("--formula (t1*x+t2-y)^2+(t1^2+t2^2)/4 --epsilon 1e-3");
    assert_encloses(&ridge["holder_enclosure"], 8.0);
    assert_eq!(constants(&ridge), json!([0.5, 4.5, 2]));
    assert_eq!(constants(&plan("--formula -2*t*x^2+t^2 --epsilon 1e-3"))[0], 2.0);
}

#[test]
fn plan_says_what_it_cannot_work_out() {
    let plan = |flags: &str| run(&format!("plan --smoothness 2 {flags}"));
    plan("--dim 2 --holder 1 --epsilon 1 --convexity 1 --parameters 1").says(2, &["--lipschitz"]);
    plan("--dim 2 --loss ridge --radius 1 --epsilon 1").says(2, &["--l2", "--convexity"]);
    plan("--dim 2 --holder 1 --l2 1 --tolerance 1").says(2, &["--l2"]);
    plan("--formula t*x --tolerance 1").says(2, &["--radius"]);
    let with =
        |formula: &str, flags: &str| plan(&format!("--radius 1 --formula {formula} {flags}"));
    with("t*x", "--loss ridge --tolerance 1").says(2, &["--loss"]);
    with("sin(x)", "--tolerance 1").says(2, &["needs parameters"]);
    with("t*x2-y", "--dim 2 --tolerance 1").says(2, &["there is no x2", "    ^^\n"]);
    with("x/(t+0.5)", "--tolerance 1").says(2, &["not smooth", "    ^^^^^^^\n"]);
    with("-t^2*x", "--epsilon 1").says(2, &["--l2 above 2"]);
    with("-t^2*x", "--epsilon 1 --convexity 1").says(0, &["taken on trust"]);
}
