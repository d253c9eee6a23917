//! What a text means, where a fault is marked, and that no text brings the parser down.

use proptest::prelude::*;
use proptest::sample::select;

use super::trees::trees;
use crate::formula::{Enclosure, Formula, FormulaError, ForwardMode};
use crate::loss::FormulaLoss;
use crate::property::support::check;

#[test]
fn operators_bind_as_in_mathematics() {
    for (text, expected) in [
        ("-2^2", -4.0),
        ("2^3^2", 512.0),
        ("2**3**2", 512.0),
        ("2^-1*4", 2.0),
        ("2^-x^2", 1.0 / 512.0),
        ("(-2)^3 + (-x)^2 + (-2)^-2", 1.25),
        ("(-x)^(6/3)", 9.0),
        ("8/2/2 - 1 - 1", 0.0),
        ("1 + 2*x1 - -y", 12.0),
        ("+x\t\u{2212} 2\u{d7}y\n\u{f7} 4", 0.5),
        (".5 + 5. + 1e1 + 25E-2 + 1e\u{2212}0", 16.75),
        ("4^0.5 + (x + 1)^1.5 + sqrt(0) + 0^0", 11.0),
        ("ln(1) + cos(\u{3c0})", -1.0),
    ] {
        let value = ForwardMode::new(&text.parse().unwrap(), 2).at(&[3.0, 5.0], &[]).value;
        // Only the power of 2 goes through exp and log.
        assert!(
            value == expected || text == "2^-x^2" && (value / expected - 1.0).abs() < 1e-14,
            "{text} = {value}"
        );
    }
}

#[test]
fn a_formula_knows_what_it_names() {
    let named = |text: &str| {
        text.parse().map(|it: Formula| (it.features(), it.parameters(), it.names_target())).unwrap()
    };
    assert_eq!(named("x3 - x3 + 0*t7"), (3, 7, false));
    assert_eq!(named("t*x - y"), (1, 1, true));
    assert_eq!(named("pi"), (0, 0, false));
}

/// The cause, and the text above the mark.
fn marked(error: &FormulaError) -> (String, String) {
    let shown = error.to_string();
    let [cause, text, mark] = shown.lines().collect::<Vec<_>>()[..] else { panic!("{shown}") };
    let under = text.chars().zip(mark.chars()).filter(|(_, mark)| *mark == '^');
    (cause.to_owned(), under.map(|(character, _)| character).collect())
}

fn smooth(text: &str) -> Result<(), FormulaError> {
    let formula: Formula = text.parse()?;
    formula.check_smooth_at(formula.columns(), &vec![0.0; formula.parameters()])
}

#[test]
fn a_fault_is_marked_where_it_is() {
    for (text, cause, place) in [
        (" ", "empty", ""),
        ("x +", "ends too soon", ""),
        ("2x", "with *", "x"),
        ("(x)(y)", "with *", "("),
        ("x * / 2", "expected a number", "/"),
        ("1.2.3", "expected a number", "1.2.3"),
        ("sin(x", "never closed", "("),
        ("x)", "closes nothing", ")"),
        ("sin x", "in brackets", "x"),
        ("\u{3c0} + x0", "from x1 to x128", "x0"),
        ("t129", "from t1 to t128", "t129"),
        ("Sin(x)", "write sin", "Sin"),
        ("theta_2", "write t2", "theta_2"),
        ("sigmiod(x)", "did you mean sigmoid", "sigmiod"),
        ("e^x", "exp(z)", "e"),
        ("abs(x)", "smooth", "abs"),
        ("x\u{b2}", "with ^", "\u{b2}"),
        ("x\u{1b}[2J", "unexpected character", "\u{fffd}"),
        ("1 + 9^9^9", "at most 1000000", "9^9^9"),
        ("1e401", "at most 400", "1e401"),
        ("1 + log(x)", "is 0 at x1 = 0", "log(x)"),
        ("0*sqrt(1 - x*y)", "is 0 at x1 = 1, y = 1", "sqrt(1 - x*y)"),
        ("x^2.5", "not a whole number", "x^2.5"),
        ("(-8)^(1/3)", "negative", "(-8)^(1/3)"),
        ("1/0", "is 0", "0"),
        ("x/x", "is 0", "x"),
        ("1 + 1/(3*x - 1)", "changes sign", "(3*x - 1)"),
        ("1/(x - 0.3)^2", "too close to 0 to tell, near x1 = 0.3", "(x - 0.3)^2"),
        ("(x1 - x2 - 0.1)^-2", "changes sign", "(x1 - x2 - 0.1)^-2"),
        ("1/(1 + cos(4*x))", "near x1 = 0.785398", "(1 + cos(4*x))"),
        ("x + sqrt(t1)", "is 0 at t1 = 0", "sqrt(t1)"),
        ("x + exp(710*x)", "overflows", "exp(710*x)"),
        ("log(exp(2000*x) - x)", "overflows", "exp(2000*x)"),
        ("x*1e400", "overflows", "1e400"),
    ] {
        let found = marked(&smooth(text).expect_err(text));
        assert!(found.0.contains(cause) && found.1 == place, "{text}: {found:?}");
    }
}

#[test]
fn an_overestimate_is_not_taken_for_a_pole() {
    for text in [
        "1/(x^2 - x + 0.25000001)",
        "log(x1^2 - 2*x1*x2 + x2^2 + 1e-4)",
        "1/(sin(9*x)^2 + cos(9*x)^2)",
        "1/(x - 2) + (x - 1.001)^-3",
        "exp(2800*x*(1 - x))",
        "exp(705*x)",
        "log(1 + exp(1e4*x)) + 1/(1 + exp(1e4*x)) + log(sigmoid(-1e4*x))",
        "sin(1e300*x)",
    ] {
        smooth(text).unwrap_or_else(|error| panic!("{error}"));
    }
}

#[test]
fn length_and_nesting_stop_at_their_limits() {
    let nested =
        |open: &str, close: &str, depth| format!("{}x{}", open.repeat(depth), close.repeat(depth));
    for (open, close) in [("(", ")"), ("sin(", ")"), ("-", ""), ("x^", "")] {
        assert!(nested(open, close, 64).parse::<Formula>().is_ok());
        let error = nested(open, close, 65).parse::<Formula>().unwrap_err();
        assert!(marked(&error).0.contains("at most 64 deep"));
    }
    let longest = "x+".repeat(2047) + "10";
    assert_eq!(
        longest.parse::<Formula>().unwrap().holder(1, 1, 1).unwrap(),
        Enclosure::point(2047.0)
    );
    let error = (longest + "7").parse::<Formula>().unwrap_err();
    assert_eq!(
        marked(&error),
        ("column 4097 of the formula: a formula has at most 4096 characters".into(), "7".into())
    );
}

#[test]
fn any_text_gives_a_formula_that_runs_or_an_error_that_can_be_shown() {
    let pieces = select(
        &[
            "x", "x2", "x0", "y", "t1", "t", "pi", "0", "1", "2", ".", "0.5", "e", "1e400",
            "1e-400", "999999", "+", "-", "*", "**", "/", "^", "(", ")", "exp(", "log(", "sqrt(",
            "sin(", "tanh(", "sigmoid(", " ", "\n", "\u{2212}", "\u{130}", "_", "\0",
        ][..],
    );
    let soup = prop::collection::vec(pieces.clone(), 0..9).prop_map(|pieces| pieces.concat());
    let damaged = (trees(5), any::<prop::sample::Index>(), 0..3_usize, pieces).prop_map(
        |(tree, at, cut, piece)| {
            let mut text = format!("{tree:?}");
            let at = at.index(text.len());
            text.replace_range(at..text.len().min(at + cut), piece);
            text
        },
    );
    check(20_000, prop_oneof![4 => soup, 2 => damaged, 1 => any::<String>()], |text| {
        match text.parse::<Formula>() {
            Err(error) => {
                prop_assert!(!error.to_string().contains(|c: char| c.is_control() && c != '\n'))
            }
            Ok(formula) => {
                prop_assert!(!formula.text().contains(['\n', '\'', '"', '<', '&', '`', '|', '\\']));
                FormulaLoss::new(&formula, formula.features(), 0.0);
                let region = vec![Enclosure::within(1.0); formula.columns() + formula.parameters()];
                let ends = formula.gradient_and_value(formula.columns()).enclose(&region, &mut 0);
                prop_assert!(ends.iter().all(|ends| ends.lower <= ends.upper));
            }
        }
        Ok(())
    });
}
