//! What the checker accepts and rejects, and the enclosures that it has accepted.

use num_traits::Signed;
use proptest::prelude::*;

use crate::bounds::certificate::{Constant, Entry, MAX_DEGREE, Rejection, UNIT, parse, search};
use crate::bounds::constants::{self, CERTIFICATE};
use crate::exact::decimal;
use crate::exact::{Fraction, Nodes, Number, Polynomial, Rational, factorial, integer, ratio};
use crate::property::support::{check, committed, snapshot};
use crate::report;

/// The committed certificate, cut after degree 3.
fn small() -> String {
    format!("{}end\n", &CERTIFICATE[..CERTIFICATE.find("peano 4 1").unwrap()])
        .replace("max-degree 12", "max-degree 3")
}

fn verdict(text: &str) -> Result<(), Rejection> {
    parse(text)?.iter().try_for_each(Entry::check)
}

/// [`small`], with the body of one entry changed.
fn with_entry(constant: Constant, change: impl FnOnce(&mut Vec<String>)) -> String {
    let mut lines: Vec<String> = small().lines().map(str::to_owned).collect();
    let start = 1 + lines.iter().position(|line| *line == constant.to_string()).unwrap();
    let end = start
        + lines[start..]
            .iter()
            .position(|line| ["peano", "lebesgue", "end"].iter().any(|word| line.starts_with(word)))
            .unwrap();
    let mut body = lines[start..end].to_vec();
    change(&mut body);
    lines.splice(start..end, body);
    lines.join("\n")
}

/// Checks one entry, with this body.
fn entry_verdict(constant: Constant, body: &str) -> Result<(), Rejection> {
    let text = with_entry(constant, |lines| *lines = body.split("; ").map(str::to_owned).collect());
    parse(&text)?.iter().find(|entry| entry.constant == constant).unwrap().check()
}

#[track_caller]
fn rejected(verdict: Result<(), Rejection>, reason: &str) {
    assert!(
        verdict.as_ref().is_err_and(|rejection| rejection.0.contains(reason)),
        "expected {reason:?}, got {verdict:?}"
    );
}

#[test]
fn all_102_enclosures_are_accepted_and_within_one_percent() {
    let entries = constants::up_to(MAX_DEGREE).unwrap();
    let peano =
        entries.iter().filter(|entry| matches!(entry.constant, Constant::Peano { .. })).count();
    assert_eq!((peano, entries.len()), (90, 102));
    assert!(
        entries.iter().all(
            |entry| entry.lower <= entry.upper && entry.upper <= &entry.lower * ratio(101, 100)
        )
    );
    snapshot("enclosures", &report::constants::table(&entries).laid_out(|_| 11));
    assert_eq!(
        report::constants::report(&entries).differences(&committed("reports/constants")),
        [""; 0]
    );
    let beyond = constants::certified(Constant::Peano { degree: 13, order: 1 });
    rejected(beyond.map(drop), "peano 13 1 is not in the certificate");
}

#[test]
fn enclosures_hold_the_values_known_in_closed_form() {
    let holds_square = |constant, square: Rational| {
        let entry = constants::certified(constant).unwrap();
        entry.lower.pow(2) <= square && square <= entry.upper.pow(2)
    };
    // At q = N + 1 the constant is the node polynomial's maximum over (N + 1)!.
    let peano = [
        ((1, 1), ratio(1, 4)),
        ((1, 2), ratio(1, 64)),
        ((2, 3), ratio(1, 243)),
        ((3, 4), ratio(1, 576)),
    ];
    assert!(
        peano.into_iter().all(|((degree, order), square)| holds_square(
            Constant::Peano { degree, order },
            square
        ))
    );
    assert!(
        holds_square(Constant::Lebesgue { degree: 1 }, integer(1))
            && holds_square(Constant::Lebesgue { degree: 2 }, ratio(25, 16))
    );
}

#[test]
fn the_search_writes_the_committed_certificate() {
    assert_eq!(search(3), small());
    let fifth = search(5);
    assert!(
        CERTIFICATE.contains(&fifth[fifth.find("peano 5 1").unwrap()..fifth.len() - "end\n".len()])
    );
}

#[test]
fn a_bound_moved_by_its_last_digit_is_rejected() {
    assert_eq!(verdict(&small()), Ok(()));
    for entry in parse(&small()).unwrap() {
        let digit = |value: &Rational| {
            decimal::rounded(&(value * ratio(1_000_000_001, 1_000_000_000)), 6, decimal::Round::Up)
                - value
        };
        let (mut lowered, mut raised) = (entry.clone(), entry.clone());
        lowered.upper -= digit(&entry.upper);
        raised.lower += digit(&entry.lower);
        rejected(lowered.check(), "passes the upper bound");
        rejected(raised.check(), "does not reach the lower bound");
    }
}

#[test]
fn a_missing_box_is_rejected() {
    let constant = Constant::Peano { degree: 2, order: 2 };
    let mut boxes = 0;
    with_entry(constant, |lines| boxes = lines.len() - 4);
    assert!(boxes > 2);
    for missing in 0..boxes {
        rejected(
            verdict(&with_entry(constant, |lines| drop(lines.remove(4 + missing)))),
            "peano 2 2: no box starts at",
        );
    }
}

#[test]
fn a_truncated_file_is_rejected_wherever_it_is_cut() {
    let text = search(1);
    assert_eq!(verdict(&text.replace('\n', "\r\n")), Ok(()));
    (0..text.trim_end().len()).for_each(|length| rejected(verdict(&text[..length]), "expected"));
}

#[test]
fn malformed_files_are_rejected_with_their_line() {
    let changed = |from: &str, to: &str| verdict(&small().replacen(from, to, 1));
    rejected(changed("certificate 1", "certificate 2"), "line 1: expected `ppigd-certificate 1`");
    rejected(changed("certificate 1", "certificate 10"), "line 1:");
    rejected(changed("unit 4096", "unit 4096 2"), "line 2:");
    rejected(changed("max-degree 3", "max-degree 0"), "max-degree is outside");
    rejected(changed("max-degree 3", "max-degree 13"), "max-degree is outside");
    rejected(changed("max-degree 3", "max-degree 4"), "expected `peano 4 1`");
    rejected(changed("max-degree 3", "max-degree 2"), "expected `end`");
    rejected(changed("peano 1 1", "peano 1 2"), "line 4: expected `peano 1 1`");
    rejected(changed("lower 1/2", "lower 1/0"), "line 5:");
    rejected(changed("lower 1/2", "lower 0.5"), "line 5:");
    rejected(changed("box 0 ", "box "), "line 9:");
    rejected(changed("end\n", "end\nend\n"), "nothing after `end`");
}

#[test]
fn bad_witnesses_and_boxes_are_rejected() {
    let constant = Constant::Peano { degree: 2, order: 1 };
    let with = |rest: &str| entry_verdict(constant, &format!("lower 0; upper 100; {rest}"));
    assert_eq!(with("point 8192; sign-changes 0 0 8192; box 0 8192 1"), Ok(()));
    // Outside the interval the error is unbounded, and out of order the derivative is 3.
    for witness in [
        "point 8193; sign-changes",
        "point -1; sign-changes",
        "point 1; sign-changes -1",
        "point 1; sign-changes 8193",
    ] {
        rejected(with(&format!("{witness}; box 0 8192 1")), "leaves the interval");
    }
    rejected(with("point 1; sign-changes 9 5; box 0 8192 1"), "out of order");
    let boxes = |boxes: &str| with(&format!("point 1; sign-changes; {boxes}"));
    rejected(with("point 1; sign-changes"), "no box starts at 0");
    rejected(boxes("box 0 0 1; box 0 8192 1"), "ends at 0");
    rejected(boxes("box 0 9 1; box 9 5 1; box 5 8192 1"), "ends at 5");
    rejected(boxes("box 0 9223372036854775807 1"), "ends at");
    ["0", "-1", "3", "8192"]
        .iter()
        .for_each(|cuts| rejected(boxes(&format!("box 0 8192 {cuts}")), "do not divide"));
}

/// The integral of `K(x, t)` over each piece of a mesh, by the kernel's other definition, with `(x - t)_+`.
fn kernel_integrals(degree: usize, order: usize, x: &Fraction, mesh: &[Fraction]) -> Vec<Rational> {
    let nodes = Nodes::equispaced(&Fraction::int(0), &Fraction::count(degree), degree);
    let antiderivative = |t: &Fraction| {
        let truncated = |y: &Fraction| (y.clone() - t).larger(Fraction::int(0)).power(order);
        Fraction::total(
            nodes.0.iter().enumerate().map(|(i, node)| nodes.basis_at(i, x) * &truncated(node)),
        ) - &truncated(x)
    };
    let values: Vec<Rational> = mesh.iter().map(|t| antiderivative(t).exact()).collect();
    values.windows(2).map(|pair| (&pair[1] - &pair[0]) / integer(factorial(order))).collect()
}

/// A lower bound on the integral of `|K(x, t)|`, since the sign is held constant on each piece.
fn kernel_integral_below(degree: usize, order: usize, x: &Fraction) -> Rational {
    let mesh = Nodes::equispaced(&Fraction::int(0), &Fraction::count(degree), 16 * degree).0;
    kernel_integrals(degree, order, x, &mesh).iter().map(Signed::abs).sum()
}

#[test]
fn a_witness_is_credited_with_exactly_its_error() {
    let shapes = (1_usize..=3).prop_flat_map(|degree| {
        let position = || 0..=degree as i64 * UNIT;
        (Just(degree), 1..=degree + 1, position(), proptest::collection::vec(position(), 0..5))
    });
    check(40, shapes, |(degree, order, point, mut changes)| {
        changes.sort_unstable();
        let end = degree as i64 * UNIT;
        let mesh = [&[0], &changes[..], &[end]].concat().into_iter();
        let mesh: Vec<_> = mesh.map(|t| Fraction::ratio(t, UNIT)).collect();
        let pieces = kernel_integrals(degree, order, &Fraction::ratio(point, UNIT), &mesh);
        let error = pieces.into_iter().rfold(integer(0), |later, piece| piece - later).abs();

        let changes: String = changes.iter().map(|t| format!(" {t}")).collect();
        let claiming = |lower: Rational| {
            let body = format!(
                "lower {lower}; upper 100; point {point}; sign-changes{changes}; box 0 {end} 1"
            );
            entry_verdict(Constant::Peano { degree, order }, &body)
        };
        prop_assert_eq!(claiming(error.clone()), Ok(()));
        rejected(claiming(error + ratio(1, i64::MAX)), "does not reach the lower bound");
        Ok(())
    });
}

#[test]
fn no_subdivision_gets_a_false_bound_accepted() {
    let shapes = (1_usize..=3).prop_flat_map(|degree| {
        (Just(degree), 0..=degree + 1, proptest::collection::vec(1..degree as i64 * UNIT, 0..12))
    });
    check(60, (shapes, 0_u32..4), |((degree, order, mut edges), cuts)| {
        let constant = if order == 0 {
            Constant::Lebesgue { degree }
        } else {
            Constant::Peano { degree, order }
        };
        let truth = constants::certified(constant).unwrap();
        let (x, nodes) = (
            Fraction::ratio(truth.point, UNIT),
            Nodes::equispaced(&Fraction::int(0), &Fraction::count(degree), degree),
        );
        let lebesgue = || {
            Fraction::total(
                (0..=degree)
                    .map(|i| nodes.basis(i, 0))
                    .map(|phi: Polynomial<_>| phi.evaluate(std::slice::from_ref(&x)).magnitude()),
            )
            .exact()
        };
        let reached =
            if order == 0 { lebesgue() } else { kernel_integral_below(degree, order, &x) };
        prop_assert!(reached <= truth.upper);

        edges.extend([0, degree as i64 * UNIT]);
        edges.sort_unstable();
        edges.dedup();
        let boxes: String = edges
            .windows(2)
            .map(|pair| format!("; box {} {} {}", pair[0], pair[1], 1 << cuts))
            .collect();
        let too_low = reached * ratio(999_999, 1_000_000);
        rejected(
            entry_verdict(
                constant,
                &format!("lower 0; upper {too_low}; point 0; sign-changes{boxes}"),
            ),
            "passes the upper bound",
        );
        Ok(())
    });
}
