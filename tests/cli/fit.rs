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
            .says(0, &["separable", "has not converged"])
            .json()["converged"],
        false
    );
    here.write("t.csv", table(0..20_000));
    // Two labels of 12 by 12 nodes are the most that leave 64 rows a node.
    let model = here.run("ppigd fit t.csv --target y --loss logistic --json").json();
    assert_eq!(model["grid"], serde_json::json!({"degree": 3, "nodes": 12}));
}

#[test]
fn a_fit_on_the_moment_rule_says_so() {
    let here = Sandbox::new();
    let row = |i: u64| {
        let [a, b, c, d, noise] = [101, 89, 83, 79, 97].map(|prime| i * 37 % prime);
        format!("{a},{b},{c},{d},{}\n", u8::from(a + b + c + d + 3 * noise > 320))
    };
    here.write("t.csv", (0..60_000).map(row).collect::<String>());
    let line = "ppigd fit t.csv --target 5 --loss logistic";
    assert!(here.run(line).succeeded().stdout.contains("a moment rule of degree 3"));
    let model = here.run(&format!("{line} --json")).json();
    assert!(model["moments"] == 3 && model["grid"].is_null() && model["converged"] == true);
    assert!(here.run(&format!("{line} --json --no-grid")).json()["moments"].is_null());
}

#[test]
#[ignore = "needs published data: set PPIGD_DATA and pass --include-ignored"]
fn published_data_give_their_known_answers() {
    let files = [
        "Skin_NonSkin.txt",
        "Folds5x2_pp.csv",
        "AirQualityUCI.csv",
        "winequality-red.csv",
        "Norris.dat",
    ];
    let here = Sandbox::with_published(&files);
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

/// Twelve rows whose classes overlap, and one with this value.
fn with_far_row(value: &str) -> String {
    let labels = [0, 0, 0, 1, 0, 0, 1, 0, 1, 1, 1, 1];
    let rows: String = (1..).zip(labels).map(|(x, y)| format!("{x},{y}\n")).collect();
    format!("x,y\n{rows}{value},1\n")
}

/// Asserts a converged fit with these figures, to six decimals.
#[track_caller]
fn shows(model: &Value, figures: &[(&str, &str)]) {
    for (pointer, figure) in figures {
        assert_eq!(format!("{:.6}", model.pointer(pointer).unwrap().as_f64().unwrap()), *figure);
    }
    assert_eq!(model["converged"], true);
}

#[test]
fn a_fill_value_fakes_neither_convergence_nor_separation() {
    let here = Sandbox::new();
    here.write("t.csv", with_far_row("1e20"));
    let fit = |flags: &str| {
        here.run(&format!("ppigd fit t.csv --target y --loss logistic --json {flags}"))
    };
    let model = fit("--l2 0.01").says(0, &["\"x\" holds 1e20", "--na=1e20"]).json();
    shows(
        &model,
        &[("/coefficients/x", "0.585030"), ("/intercept", "-3.802696"), ("/risk", "0.388436")],
    );
    assert_eq!(fit("--na=1e20").json()["rows"], 12);

    for value in ["1e12", "9.97e36", "1e300"] {
        here.write("t.csv", with_far_row(value));
        let finished = fit("");
        assert!(!finished.stderr.contains("separable"), "{finished:?}");
        shows(&finished.json(), &[("/coefficients/x", "0.592560"), ("/intercept", "-3.851637")]);
    }
}

#[test]
fn timestamps_seconds_apart_are_not_collinear() {
    let here = Sandbox::new();
    let row = |i: u64| {
        let (start, seconds) = (1_703_485_255 + i * i * 756_329, i * 5 % 7 + 1);
        format!("{start},{},{}\n", start + seconds, 3.0 + 0.5 * seconds as f64)
    };
    here.write("t.csv", "start,end,y\n".to_owned() + &(0..12).map(row).collect::<String>());
    let finished = here.run("ppigd fit t.csv --target y --loss ridge --json");
    assert!(!finished.stderr.contains("collinear"), "{finished:?}");
    has(&finished.json(), &[("start", -0.5), ("end", 0.5)], 3.0);
}

/// Rows of `a`, `b` and `y = 1 + 2 a + 3 b`.
fn plane(row: impl Fn(u64, u64, u64) -> String) -> String {
    (1..).zip([4, 1, 7, 2, 9, 3, 8, 5]).map(|(a, b)| row(a, b, 1 + 2 * a + 3 * b) + "\n").collect()
}

#[test]
fn a_penalty_gives_the_unique_solution_of_proportional_columns() {
    let here = Sandbox::new();
    let rows = plane(|a, b, y| format!("{a}000000,{}000000,{b},{y}", 2 * a));
    here.write("t.csv", "p,q,b,y\n".to_owned() + &rows);
    here.run("ppigd fit t.csv --target y --loss ridge").says(0, &["\"p\", \"q\" are collinear"]);
    let finished = here.run("ppigd fit t.csv --target y --loss ridge --l2 0.001 --json");
    assert!(!finished.stderr.contains("--l2") && !finished.stderr.contains("collinear"));
    let model = finished.json();
    let digits =
        ["p", "q"].map(|name| format!("{:.8e}", model["coefficients"][name].as_f64().unwrap()));
    assert_eq!(digits, ["4.00020839e-7", "8.00041677e-7"]);
    assert_eq!(model["converged"], true);
}

#[test]
fn a_compressed_table_is_weighted_without_the_flag() {
    let here = Sandbox::new();
    let fit = |rest: &str| here.run(&format!("ppigd fit --target y --loss ridge --json {rest}"));
    here.write("t.csv", "a,b,y\n".to_owned() + &plane(|a, b, y| format!("{a},{b},{y}")));
    here.run("ppigd compress t.csv --degree 2 --nodes 3 -o small.csv").succeeded();
    let model = fit("small.csv").says(0, &["from 8 rows", "weighted by column \"weight\""]).json();
    has(&model, &[("a", 2.0), ("b", 3.0)], 1.0);
    assert_eq!(model["weight"], "weight");
    fit("small.csv --features a,weight").says(2, &["small.csv, column \"weight\"", "_input"]);

    // Without its description it is a table like any other, and the note leads to the right result.
    here.write("copy.csv", here.read("small.csv"));
    fit("copy.csv").says(0, &["\"weight\" is a feature", "--weight weight"]);
    fit("copy.csv --features a,b").says(0, &["\"weight\" is not used", "--weight weight"]);
    has(&fit("copy.csv --weight weight").json(), &[("a", 2.0), ("b", 3.0)], 1.0);

    // The grid is exact for ridge, so noise, a penalty and a dependence all carry over.
    let rows = plane(|a, b, y| format!("{a},{b},{},{}", a + b, y + a * b % 5));
    here.write("t.csv", "a,b,sum,y\n".to_owned() + &rows);
    here.run("ppigd compress t.csv --degree 2 --nodes 3 -o small.csv").succeeded();
    fit("small.csv").says(0, &["\"a\", \"b\", \"sum\" are collinear"]);
    let whole = fit("t.csv --l2 0.5").json();
    let slopes =
        ["a", "b", "sum"].map(|name| (name, whole["coefficients"][name].as_f64().unwrap()));
    has(&fit("small.csv --l2 0.5").json(), &slopes, whole["intercept"].as_f64().unwrap());
}

#[test]
fn a_fit_of_a_compressed_table_says_that_it_is_an_approximation_and_how_to_check_it() {
    let here = Sandbox::new();
    here.write("t.csv", crate::table(0..300));
    let fit = |file: &str| here.run(&format!("ppigd fit {file} --target y --loss logistic"));
    for how in ["--degree 1 --nodes 2", "--points 12"] {
        here.run(&format!("ppigd compress t.csv --discrete y {how} -o small.csv")).succeeded();
        let advice = ["an approximation", "300 rows", "fit the original table", "more finely"];
        assert!(fit("small.csv").says(0, &advice).stdout.contains("an approximation of 300 rows"));
        let model = fit("small.csv --json").json();
        assert!(
            model["approximates_rows"] == 300 && model["warnings"].to_string().contains(advice[2])
        );
    }
    let model = fit("t.csv --json").json();
    assert!(
        model["approximates_rows"].is_null() && !model["warnings"].to_string().contains("approx")
    );
}

#[test]
fn weights_are_divided_by_their_sum_and_must_leave_a_minimum() {
    let here = Sandbox::new();
    let fit = |rows: &str, loss: &str| {
        here.write("t.csv", format!("x,y,n\n{rows}"));
        here.run(&format!("ppigd fit t.csv --target y --weight n --loss {loss} --json"))
    };
    let counts = fit("0,1,1\n0,0,2\n1,1,3\n1,0,1\n9,0,0\n", "logistic").json();
    has(&counts, &[("x", 6.0_f64.ln())], -(2.0_f64.ln()));
    let signed = fit("0,1,20\n1,2,30\n1,4,-10\n", "ridge").json();
    shows(
        &signed,
        &[("/coefficients/x", "0.000000"), ("/intercept", "1.000000"), ("/risk", "-1.500000")],
    );
    fit("0,1,1\n1,2,-2\n2,4,1\n", "ridge").says(2, &["t.csv, column \"n\"", "sum of the weights"]);
    fit("0,1,-1\n1,2,5\n2,4,-1\n", "ridge").says(2, &["t.csv, column \"n\"", "no minimum"]);
    let runaway = fit("0,0,1\n1,1,5\n2,1,-1\n", "logistic").says(0, &["no minimum was found"]);
    assert_eq!(runaway.json()["converged"], false);
    let text = here.run("ppigd fit t.csv --target y --weight n --loss logistic").succeeded().stdout;
    assert!(text.lines().any(|line| line.split_whitespace().eq(["converged", "no"])), "{text}");
}

#[test]
fn the_reading_is_told_in_one_line_and_in_the_json() {
    let here = Sandbox::new();
    here.write("t.csv", "a,b,y\n".to_owned() + &plane(|a, b, y| format!("{a},{b},{y}")));
    let finished = here.run("ppigd fit t.csv --target y --loss ridge --no-grid --json");
    let lines: Vec<String> = finished.stderr.lines().map(str::to_owned).collect();
    let model = finished.json();
    let reading = model["reading"].as_str().unwrap();
    assert!(
        reading.starts_with("t.csv") && lines.len() == 1 && lines[0].ends_with(reading),
        "{lines:?}"
    );
}

#[test]
fn no_instruction_set_or_thread_count_changes_a_hard_fit() {
    let here = Sandbox::new();
    here.write("far.csv", table(0..3000) + "1e20,1e20,no\n");
    let row = |i: u64| format!("{},{},{}\n", i * 1_000_003, i * 1_000_003 + i % 5, i % 11);
    here.write("near.csv", "a,b,y\n".to_owned() + &(0..3000).map(row).collect::<String>());
    for flags in
        ["far.csv --loss logistic", "near.csv --loss ridge", "near.csv --loss ridge --features a"]
    {
        let [plain, fast] = [("scalar", "1"), ("", "3")].map(|(simd, threads)| {
            let mut command = here.command(&format!("ppigd fit --target y --json {flags}"));
            Finished::of(command.env("PPIGD_SIMD", simd).env("RAYON_NUM_THREADS", threads)).json()
        });
        assert!(plain == fast && fast["converged"] == true, "{plain} and {fast}");
    }
}
