//! The errors that users see for a formula, in full.

use super::parsed;
use crate::formula::{Formula, FormulaError};

fn assert_printed(name: &str, errors: impl Iterator<Item = FormulaError>) {
    let text = errors.map(|error| error.to_string()).collect::<Vec<_>>().join("\n");
    insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(name, text);
    });
}

#[test]
fn a_syntax_error_gives_advice_and_marks_its_place() {
    let grammar = ["", "y+", "y)", "(y", "(y y", "2y", "*y", "sin y"];
    let numbers = ["y^1000000.5", "1..2", "1e999", "2e+"];
    let variables = ["x01", "x129", "t200", "X_1", "theta2"];
    let functions = ["pow", "tan", "relu", "sqr", "sigmiod", "son"];
    let signs = ["[y]", "y,3", "y\u{b2}", "y=3", "y\t+ '\u{1b}\u{202e}\"\\"];
    // An excerpt shows up to 48 characters before the mark, under it and after it.
    let long = [(48, 3, 48), (49, 3, 49), (60, 50, 60)].map(|(before, marked, after)| {
        format!("{}+{}{}", "7".repeat(before - 1), "q".repeat(marked), "-".repeat(after))
    });
    let short = [&grammar[..], &numbers, &variables, &functions, &signs].concat();
    let texts = short.into_iter().chain(long.iter().map(String::as_str));
    assert_printed("errors", texts.map(|text| text.parse::<Formula>().unwrap_err()));
}

#[test]
fn a_formula_that_is_not_smooth_names_the_part_and_the_point() {
    let texts = [
        "1/x",
        "1/(x-0.3)",
        "(y-1)^-2",
        "log(x-y)",
        "sqrt(x-2)",
        "(x*y)^1.5",
        "1/(3-3)",
        "1/(x-1/3)^2",
        "log(1+t*x)",
        "exp(900*x)",
        "exp(3000*x*(1-x))+y",
        "1/exp(-t*800-x)",
        "log(2-exp(1500*x))",
    ];
    let error = |formula: Formula| {
        formula.check_smooth_at(2, &vec![-1.0; formula.parameters()]).unwrap_err()
    };
    assert_printed("smoothness", texts.into_iter().map(parsed).map(error));
}
