//! What a text becomes: a simplified graph with its guards, its degrees and its evaluators.

use super::parsed;
use crate::fast::rounding::UNIT;
use crate::fast::simd::InstructionSet;
use crate::formula::graph::Graph;
use crate::formula::node::{Id, Node};
use crate::formula::parser::Hazard;
use crate::formula::{Formula, ForwardMode, Tape};
use crate::points::Points;

fn written(graph: &Graph, id: Id) -> String {
    let of = |id| written(graph, id);
    match graph.nodes[id] {
        Node::Constant(_) => graph.value(id).unwrap().to_string(),
        Node::Pi => "pi".to_owned(),
        Node::Variable(variable) => variable.to_string(),
        Node::Neg(a) => format!("-{}", of(a)),
        Node::Add(a, b) => format!("({} + {})", of(a), of(b)),
        Node::Sub(a, b) => format!("({} - {})", of(a), of(b)),
        Node::Mul(a, b) => format!("({} * {})", of(a), of(b)),
        Node::Div(a, b) => format!("({} / {})", of(a), of(b)),
        Node::Power(a, exponent) => format!("{}^{exponent}", of(a)),
        Node::Apply(function, a) => format!("{function:?}({})", of(a)),
    }
}

fn assert_simplified(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let formula = parsed(text);
        assert_eq!(written(&formula.graph, formula.root), *expected, "{text}");
    }
}

#[test]
fn algebraic_identities_are_applied_and_constants_are_folded() {
    assert_simplified(&[
        ("0 + y + 0 - 0", "y"),
        ("1*y^1*1", "y"),
        ("--y", "y"),
        ("0*y + y*0 + (y - y) + sqrt(0)", "0"),
        ("y^0", "1"),
        ("-1*y", "-y"),
        ("0 - y", "-y"),
        ("-x + y", "(y - x1)"),
        ("x*-y", "-(x1 * y)"),
        ("y*y", "y^2"),
        ("y/4", "(y * 1/4)"),
        ("y^2.5", "Sqrt(y)^5"),
        ("3 + 5*7 - 2/3", "112/3"),
        ("(2/3)^-3 + 0^3", "27/8"),
        ("y/0", "(y / 0)"),
        ("0^-1", "0^-1"),
    ]);
}

#[test]
fn forms_that_would_overflow_become_sigmoids_and_softpluses() {
    assert_simplified(&[
        ("1 - sigmoid(t)", "Sigmoid(-t1)"),
        ("exp(t)/(1 + exp(t))", "Sigmoid(t1)"),
        ("y/(exp(t) + 1)", "(y * Sigmoid(-t1))"),
        ("(1 + exp(t))^-3", "Sigmoid(-t1)^3"),
        ("log(1 + exp(t))", "Softplus(t1)"),
        ("log(exp(t))", "t1"),
        ("log(sigmoid(t))", "-Softplus(-t1)"),
        ("log(exp(t) + exp(y))", "(t1 + Softplus((y - t1)))"),
        // These only look alike.
        ("2 - sigmoid(t)", "(2 - Sigmoid(t1))"),
        ("y/(2 + exp(t))", "(y / (2 + Exp(t1)))"),
        ("(1 + exp(t))^3", "(1 + Exp(t1))^3"),
    ]);
}

#[test]
fn constants_are_folded_only_up_to_4096_bits() {
    let is_folded = |text| {
        let formula = parsed(text);
        formula.graph.value(formula.root).is_some()
    };
    // 2^n has n + 1 bits, and its denominator has one.
    assert!(is_folded("2^1000*2^1000*2^1000*2^1094") && !is_folded("2^1000*2^1000*2^1000*2^1095"));
    // A power's length is estimated beforehand, as the exponent times the 4 bits of 7/1.
    assert!(is_folded("7^1024") && !is_folded("7^1025"));
}

#[test]
fn an_operand_is_guarded_unless_its_form_makes_it_positive() {
    for (text, expected) in [
        ("y/x - log(t)", &[Hazard::Division, Hazard::Log][..]),
        ("sqrt(t^-2)", &[Hazard::NegativePower, Hazard::Sqrt]),
        ("t^2.5 + y^t", &[Hazard::RealPower, Hazard::RealPower]),
        ("1/(exp(x) - y)", &[Hazard::Division]),
        ("t^2 + sqrt(0) + sqrt(3)", &[]),
        ("1/(pi + exp(x)*sigmoid(y)) + log(sqrt(softplus(y))^3/pi)", &[]),
    ] {
        let hazards = Vec::from_iter(parsed(text).guards.iter().map(|guard| guard.hazard));
        assert_eq!(hazards, expected, "{text}");
    }
}

#[test]
fn signs_and_powers_count_towards_the_nesting() {
    for step in ["+", "-", "y^"] {
        let nested = |depth| format!("{}y", step.repeat(depth)).parse::<Formula>().is_ok();
        assert!(nested(64) && !nested(65), "{step}");
    }
    let error = "y".repeat(4097).parse::<Formula>().unwrap_err().to_string();
    assert!(error.starts_with("column 4097 ") && error.ends_with(" ^"), "{error}");
    assert_eq!(parsed(" y\n+ 3 ").to_string(), "y + 3");
}

#[test]
fn terms_cancel_in_the_degree_up_to_each_limit() {
    const NONE: usize = usize::MAX;
    for (text, expected) in [
        ("pi*t1^5*x^3*y^4", [3, 4, 7]),
        ("(x + y)^3 - x^3", [2, 3, 3]),
        ("-(x^3 + y) + 2*x^3 - x^3 + 5", [0, 1, 1]),
        ("(x + y)*(x - y) + y^2", [2, 0, 2]),
        ("x^3/y", [3, NONE, NONE]),
        ("x^3/exp(t1)", [3, 0, 3]),
        ("sin(x)*y^3", [NONE, 3, NONE]),
        ("(x + 3)^-2 + y", [NONE, 1, NONE]),
        ("(x^3*y)^70", [210, 70, 280]),
        ("x^63*(y + 1) - x^63*y", [63, 0, 63]),
        ("x^64*(y + 1) - x^64*y", [64, 1, 65]),
        ("(2^510*x + y) - 2^510*x", [0, 1, 1]),
        ("(2^511*x + y)*2 - 2^512*x", [1, 1, 1]),
        ("(x + 1)^15*(y + 1)^15 - x^15*y^15", [15, 15, 29]),
        ("(x + 1)^15*(y + 1)^15 + x^20 - x^15*y^15", [20, 15, 30]),
    ] {
        let degrees = parsed(text).value(2).degrees();
        assert_eq!([degrees.along(0), degrees.along(1), degrees.total()], expected, "{text}");
    }
}

#[test]
fn a_tape_adds_its_weighted_outputs_to_the_sums_and_totals_the_weights() {
    // At t = (2, -1) the residuals are 3, -2 and 1.
    let rows = Points::of_equal_columns(vec![vec![3.0, 1.0, 2.0], vec![2.0, 3.0, 2.0]]);
    let tape = Tape::new(&parsed("(t1*x + t2 - y)^2").gradient_and_value(2));
    for (batch, gradient, loss, mass) in [
        (rows.run(0..1, 0.5), [9.0, 3.0], 4.5, 0.5),
        (rows.run(0..3, 0.5), [9.0, 2.0], 7.0, 1.5),
        (rows.weighted(&[1.0, 0.25, 2.0]), [25.0, 9.0], 12.0, 3.25),
    ] {
        let mut sums = [100.0, 200.0];
        let totals = tape.add_sums(InstructionSet::selected(), batch, &[2.0, -1.0], &mut sums);
        assert_eq!(sums, [100.0 + gradient[0], 200.0 + gradient[1]]);
        assert_eq!((totals.rest, totals.mass), (loss, mass));
    }
}

#[test]
fn a_tape_rounds_a_product_and_a_sum_only_once() {
    // (1 + h) (1 - h) is 1 - h^2, which would round to 1.
    let h = 1.0 / f64::from(1 << 30);
    let rows = Points::of_equal_columns(vec![vec![1.0 + h; 2], vec![1.0 - h; 2]]);
    for text in ["x*y + t", "t + x*y"] {
        let tape = Tape::new(&parsed(text).value(2));
        for batch in [rows.run(0..1, 1.0), rows.mean()] {
            let totals = tape.add_sums(InstructionSet::selected(), batch, &[-1.0], &mut []);
            assert_eq!(totals.rest, -h * h, "{text}");
        }
    }
}

#[test]
fn forward_mode_carries_each_rounding_to_the_value() {
    let rounding = |text| ForwardMode::new(&parsed(text), 1).at(&[2.0], &[3.0]).rounding / UNIT;
    // The product 6, the constant 5 and the sum 11 are each rounded once.
    assert_eq!(rounding("x*t + 5"), 6.0 + 5.0 + 11.0);
    // The product's rounding is doubled by x, and then 12 is rounded.
    assert_eq!(rounding("-(x*t)*x"), 2.0 * 6.0 + 12.0);
    // A cube counts as three roundings of 8.
    assert_eq!(rounding("x^3"), 3.0 * 8.0);
    // The square has no slope at 0, so only the square of the constant's rounding is left.
    assert_eq!(rounding("(x - 2)^2"), 4.0 * UNIT);
}

#[test]
fn a_tape_negates_zero_too() {
    let (tape, origin) = (Tape::new(&parsed("1/-y").value(1)), Points::zeros(1, 1));
    let totals = tape.add_sums(InstructionSet::selected(), origin.mean(), &[], &mut []);
    assert_eq!(totals.rest, f64::NEG_INFINITY);
}

#[cfg(gmp)]
#[test]
fn each_node_adds_its_own_rounding_to_its_operands() {
    // 16 becomes 13 to 19 and 8 becomes 6 to 10. Their sum, 19 to 29, gains 4.625 on each side.
    assert_eq!(parsed("x + y").value(2).rounding(&[16.0, 8.0], 0.125, 1.0), [19.25]);
}
