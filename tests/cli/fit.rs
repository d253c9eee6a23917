//! `ppigd fit`.

use serde_json::Value;

use crate::{Finished, Sandbox, table};

/// Asserts nine significant digits, three more than are promised.
#[track_caller]
fn has(model: &Value, coefficients: &[(&str, f64)], intercept: f64) {
    let digits = |value: f64| format!("{value:.8e}");
    let found: Vec<_> = model["coefficients"]
        .as_object()
        .unwrap()
        .iter()
        .map(|(name, value)| (name.as_str(), digits(value.as_f64().unwrap())))
        .collect();
    assert_eq!(
        found,
        coefficients.iter().map(|&(name, value)| (name, digits(value))).collect::<Vec<_>>()
    );
    assert_eq!(
        (digits(model["intercept"].as_f64().unwrap()), &model["converged"]),
        (digits(intercept), &Value::Bool(true))
    );
}

#[test]
fn ridge_follows_scikit_learn_and_counts_skipped_rows_aloud() {
    let here = Sandbox::new();
    here.write("t.csv", "id,x,y\np,0,1\nq,2,5\nr,NA,3\n");
    // The mean loss is (2 - beta)^2, and the penalty beta^2.
    let finished = here
        .run("ppigd fit t.csv --target Y --loss ridge --l2 2 --json")
        .says(0, &["skipped 1 row", "\"id\"", "works on the rows"]);
    let model = finished.json();
    has(&model, &[("x", 1.0)], 2.0);
    assert_eq!([&model["rows"], &model["rows_skipped"]], [2, 1]);
    assert_eq!(model["risk"].as_f64().unwrap() as f32, 2.0);
    here.run("ppigd fit t.csv --target y --loss ridge --l2 -1").says(2, &["--l2"]);
    here.run("ppigd fit t.csv --target y --features id --loss ridge")
        .says(2, &["t.csv, row 2, column \"id\""]);
    here.run("ppigd fit absent.csv --target y --loss ridge").says(2, &["absent.csv"]);
}

#[test]
fn logistic_reads_standard_input_and_takes_the_larger_label() {
    let here = Sandbox::new();
    here.write("t.csv", "x;y\n0;yes\n0;no\n0;no\n1;yes\n1;yes\n1;yes\n1;no\n");
    let model = Finished::of(
        here.command("ppigd fit - --target 2 --loss logistic --json")
            .stdin(std::fs::File::open(here.path("t.csv")).unwrap()),
    )
    .json();
    has(&model, &[("x", 6.0_f64.ln())], -(2.0_f64.ln()));
    assert_eq!(model["positive_label"], "yes");

    here.write("t.csv", "x,y\n0,0\n1,0\n2,1\n3,1\n");
    assert_eq!(
        here.run("ppigd fit t.csv --target y --loss logistic --json")
            .says(0, &["separable"])
            .json()["converged"],
        false
    );
    here.write("t.csv", table(0..20_000));
    assert!(
        here.run("ppigd fit t.csv --target y --loss logistic")
            .succeeded()
            .stdout
            .contains("a grid of degree 3")
    );
}

#[test]
fn published_data_give_their_known_answers() {
    let files = [
        "Skin_NonSkin.txt",
        "Folds5x2_pp.csv",
        "AirQualityUCI.csv",
        "winequality-red.csv",
        "Norris.dat",
    ];
    let Some(here) = Sandbox::with_published(&files) else { return };
    let fit = |flags: &str| here.run(&format!("ppigd fit --json {flags}"));
    let skin = fit("Skin_NonSkin.txt --target 4 --loss logistic").json();
    has(
        &skin,
        &[("1", 0.028_683_839_54), ("2", -0.011_685_736_77), ("3", -0.033_786_278_35)],
        4.598_893_51,
    );
    assert!(
        (skin["risk"].as_f64().unwrap() - 0.246_267_804_338).abs() <= 1e-9
            && skin["oracle_calls"].as_u64().unwrap() <= 6 * 245_057
    );

    let plant = [
        ("AT", -1.977_513_106_63),
        ("V", -0.233_916_422_583),
        ("AP", 0.062_082_943_780_8),
        ("RH", -0.158_054_102_916),
    ];
    has(&fit("Folds5x2_pp.csv --target PE --loss ridge").json(), &plant, 454.609_274_315);
    let air = fit(
        "AirQualityUCI.csv --target C6H6(GT) --features PT08.S2(NMHC),T --loss ridge --na -200",
    )
    .json();
    has(
        &air,
        &[("PT08.S2(NMHC)", 0.027_687_993_350_8), ("T", -0.034_089_884_836_4)],
        -15.295_714_412_3,
    );
    assert_eq!(air["rows"], 8991);
    assert_eq!(
        fit("winequality-red.csv --target quality --loss ridge")
            .says(0, &["works on the rows"])
            .json()["converged"],
        true
    );
    fit("Norris.dat --target 1 --loss ridge").says(2, &["--skip 60"]);
    has(
        &fit("Norris.dat --target 1 --loss ridge --skip 60").json(),
        &[("2", 1.002_116_818_020_45)],
        -0.262_323_073_774_029,
    );
}
