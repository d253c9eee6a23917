use std::fmt::Write;

use super::*;
use crate::fit::precise::ridge;
use crate::fit::precise::tests::doubles;
use crate::fit::tests::cases::{Case, digests};
use crate::loss::Link;

#[test]
fn a_dependence_holds_to_a_thousandth_of_its_terms() {
    // The terms of the second row come to 2 and the difference, and the ordinary ones to 3.
    for (value, more_rows, expected) in
        [("1.005", 0, true), ("1.0051", 0, false), ("1.0051", 1030, false)]
    {
        let more = " 0".repeat(more_rows);
        let columns = format!("0 1 1.5{more}/0 {value} 1.5{more}/3 1 2{more}");
        let case = Case::written(Link::Ridge, &columns, "", 0.0);
        let problem = case.problem().unwrap();
        let vectors = [doubles(&[3.0, -3.0, 0.0, 0.0])];
        assert_eq!(hold_in_every_row(&Frame::new(&problem, true), &vectors), expected);
    }
}

#[test]
fn directions_that_are_ruled_out_are_orthonormal_in_the_features() {
    let case = Case::written(Link::Ridge, "0 1 3/0 5 2/3 1 2", "", 0.3);
    let problem = case.problem().unwrap();
    let mut frame = Frame::new(&problem, true);
    add_to_null_basis(&mut frame, doubles(&[3.0, 4.0, 10.0]));
    add_to_null_basis(&mut frame, doubles(&[7.0, 1.0, 25.0]));
    for (&entry, fifths) in frame.null_basis.concat().iter().zip([3.0, 4.0, 10.0, 4.0, -3.0, 15.0])
    {
        assert!((entry * 5.0 - Double::from(fifths)).size() < 1e-29, "{entry:?}");
    }
    frame.null_basis.clear();
    add_to_null_basis(&mut frame, doubles(&[3.0, 7.0, 0.0]));
    assert!((inner(&frame.null_basis[0], &frame.null_basis[0]) - Double::ONE).size() < 1e-30);
}

#[test]
fn a_difference_too_small_to_resolve_matters_only_where_the_target_follows_it() {
    // The second feature is the first but for a difference in one row, where the target has an outlier.
    let mut text = String::new();
    for (rows, difference) in [(3, 4e-15), (6, 1e-14), (12, 2e-14), (60, 1e-13)] {
        write!(text, "{rows} rows, {difference:?}:").unwrap();
        for outlier in [0.0, 1.0, 3.0, 6.0, 10.0, 15.0, 30.0, 1e3, 1e6] {
            let column = |value: &dyn Fn(u32) -> f64| {
                (0..rows).map(|row| format!("{} ", value(row))).collect::<String>()
            };
            let columns = [
                column(&|row| f64::from(row % 7)),
                column(&|row| f64::from(row % 7) + if row == 1 { difference } else { 0.0 }),
                column(&|row| f64::from(row * row % 5) + if row == 1 { outlier } else { 0.0 }),
            ];
            let case = Case::written(Link::Ridge, &columns.join("/"), "", 0.0);
            write!(text, " {}", designed(&case).contains("hides true")).unwrap();
        }
        text.push('\n');
    }
    // These weights cancel the curvature, and leave a slope where the last two targets differ.
    for last in [0.0, 3e-12, 1e-11, 3e-11, 1e-10, 3e-10, 1e-9].map(|more| 9.0 + more) {
        let case = Case::written(Link::Ridge, &format!("1 3 3/5 9 {last}"), "3 1 -1", 0.0);
        writeln!(text, "9 and {last}: {}", designed(&case).contains("hides true")).unwrap();
    }
    insta::assert_snapshot!("gains", text);
}

fn designed(case: &Case) -> String {
    let Ok(problem) = case.problem() else { return String::new() };
    let mut frame = Frame::new(&problem, true);
    let (design, mut theta) = (Design::new(&mut frame), frame.origin());
    let at_origin = design.rank_is_in_doubt(&frame, &theta);
    let hessian = Cholesky::new(&frame, &design.gram.clone().penalised(&frame), Noise::Arithmetic);
    let termination = ridge::minimise(&frame, &hessian, &mut theta);
    let facts = (
        design.noise,
        design.is_broken_by_a_row,
        &design.collinear,
        &frame.free,
        &frame.null_basis,
    );
    format!("{facts:?} {at_origin} {ending:?} hides {}", design.rank_is_in_doubt(&frame, &theta))
}

#[test]
fn drawn_dependences_are_settled_as_recorded() {
    insta::assert_snapshot!("dependences", digests(Link::Ridge, 6, &designed));
}
