//! What a text becomes: an error, or a graph with its guards, gradient, degrees and tape.

use super::parsed;
use crate::fast::simd::InstructionSet;
use crate::formula::graph::{Graph, bits};
use crate::formula::node::{Id, Node};
use crate::formula::{Formula, ForwardMode, Tape};
use crate::pinned::{digest, pin, table, weights};

fn written(graph: &Graph, id: Id) -> String {
    let of = |id| written(graph, id);
    match graph.nodes[id] {
        Node::Constant(_) => match graph.value(id).unwrap() {
            value if bits(value) > 64 => format!("<{} bits>", bits(value)),
            value => value.to_string(),
        },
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

#[test]
fn simplified_forms_guards_and_gradients_are_as_recorded() {
    let texts = "y+0 0+y x+-y -x+y 0*y y*0 1*y -1*y y*-1 y*y x*-y --y y-y y-0 0-y 3-y y/4 y/0 y/x y^0 y^1
        sqrt(0) sqrt(3) sqrt(t) 1-sigmoid(t) 2-sigmoid(t) 1-tanh(t) exp(t)/(1+exp(t)) y/(exp(t)+1)
        y/(2+exp(t)) exp(y)/(1+exp(t)) (1+exp(t))^-3 (1+exp(t))^3 log(1+exp(t)) log(exp(t))
        log(sigmoid(t)) log(exp(t)+exp(y)) ln(y+exp(t)) 3+5*7-2/3 (2/3)^-3 0^-1 0^3 3^1365 3^1366 7^1024
        3^1300*3^1283 3^1300*3^1284 t^2.5 t^-0.5 t^(1/3) t^-2 y^t y^-1000000 1/(pi+exp(y)) 1/-3
        1/(exp(x)*sigmoid(y)) 1/sqrt(softplus(y)) log(exp(y)^2/pi) 1/(exp(x)-y) sin(t2)*cos(t1)
        y/t-t/x softplus(3*t) +y**3 2\u{d7}x128\u{2212}\u{3c0}\u{f7}y 1e3+25E-1+.5e+1";
    let mut lines = Vec::new();
    for text in texts.split_whitespace() {
        let formula = parsed(text);
        let (graph, gradient) = formula.differentiated();
        let mut line = format!("{text}  =  {}", written(&graph, formula.root));
        for guard in &formula.guards {
            line += &format!("; {:?} at {}..{}", guard.hazard, guard.place.start, guard.place.end);
        }
        gradient.iter().for_each(|entry| line += &format!("; slope {}", written(&graph, *entry)));
        lines.push(line);
    }
    pin("src/formula/tests", "forms", &lines);
}

#[test]
fn errors_are_as_recorded() {
    let short = "|y+|y)|(y|(y y|2y|*y|sin y|y^1000000.5|1..2|1e999|2e|2e+|x0|x01|x129|t200|X_1|theta2|e|pow|tan
        |relu|sqr|sigmiod|lg|son|xy|[y]|y,3|y\u{b2}|y=3|y\t+ '\u{1b}\u{202e}\"\\";
    let long = |before: usize, marked: usize, after: usize| {
        format!("{}+{}{}", "7".repeat(before - 1), "q".repeat(marked), "-".repeat(after))
    };
    let texts = short.split('|').map(|text| text.trim().to_owned());
    let texts = texts.chain([long(48, 3, 48), long(49, 3, 49), long(60, 50, 60)]);
    let lines: Vec<_> = texts.map(|it| it.parse::<Formula>().unwrap_err().to_string()).collect();
    pin("src/formula/tests", "errors", &lines);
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
fn tapes_and_both_evaluators_are_as_recorded() {
    let (mut lines, theta) = (Vec::new(), [0.7, -1.3]);
    let (data, weights) = (table(139, &[|u| 4.0 * u - 1.0, |u| u + 0.5]), weights(139));
    for text in [
        "(t1*x + t2 - y)^2",
        "pi*t1*t2 + t2^7*x + y^-5/t1",
        "sigmoid(-t1*x) + softplus(t1*x)*exp(t2*y)",
        "tanh(t1*x)*log(y*t2^2) - sqrt(y + t1^2)",
        "-sin(t1*t2*x)/cos(t2*y/3) + sin(t1)",
        "exp(t2*540 - x)*1e300 + tanh(1e-9*t1*y)",
        "t1/y + x/t2 + t1*t2",
    ] {
        let formula = parsed(text);
        let (tape, mut sums) = (Tape::new(&formula.gradient_and_value(2)), Vec::new());
        for batch in [data.run(3..4, 0.3), data.run(0..11, 0.3), data.weighted(&weights)] {
            let mut sum = [0.25, -3.0];
            sums.push((tape.add_sums(InstructionSet::selected(), batch, &theta, &mut sum), sum));
        }
        let mut plain = ForwardMode::new(&formula, 2);
        let jets = [0, 3].map(|row| plain.at(&data.row(row), &theta).clone());
        let all = [digest(&tape), digest(&sums), digest(&jets)].join(" ");
        lines.push(format!("{text}: {:?}, plain {:?}, {all}", sums[0].0.rest / 0.3, jets[1].value));
    }
    pin("src/formula/tests", "evaluators", &lines);
}

#[test]
fn a_tape_negates_zero_too() {
    let (tape, origin) = (Tape::new(&parsed("1/-y").value(1)), table(1, &[|_| 0.0]));
    let totals = tape.add_sums(InstructionSet::selected(), origin.mean(), &[], &mut []);
    assert_eq!(totals.rest, f64::NEG_INFINITY);
}

#[cfg(gmp)]
#[test]
fn each_node_adds_its_own_rounding_to_its_operands() {
    // 16 becomes 13 to 19 and 8 becomes 6 to 10. Their sum, 19 to 29, gains 4.625 on each side.
    assert_eq!(parsed("x + y").value(2).rounding(&[16.0, 8.0], 0.125, 1.0), [19.25]);
}
