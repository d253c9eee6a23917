use super::*;
use crate::fit::precise::tests::doubles;
use crate::fit::tests::cases::Case;
use crate::fit::{FitError, FitWarning};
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
fn the_null_basis_is_orthonormal_in_the_features() {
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
    // The second feature is the first but for a difference in one row, where the target has an
    // outlier. The other residuals' squares sum to about 2.8 a row. To matter, the outlier's square
    // must be as much as that sum in 60 rows, and 21 times as much in 12. Three rows prove nothing.
    for (rows, difference, outlier, matters) in [
        (60, 1e-13, 10.0, false),
        (60, 1e-13, 20.0, true),
        (12, 2e-14, 15.0, false),
        (12, 2e-14, 60.0, true),
        (3, 4e-15, 1e6, false),
    ] {
        let column = |value: fn(u32) -> u32, extra: f64| {
            let entry = |row| f64::from(value(row)) + if row == 1 { extra } else { 0.0 };
            (0..rows).map(|row| format!("{} ", entry(row))).collect::<String>()
        };
        let columns = [
            column(|row| row % 7, 0.0),
            column(|row| row % 7, difference),
            column(|row| row * row % 5, outlier),
        ];
        let fit = Case::written(Link::Ridge, &columns.join("/"), "", 0.0).fit().unwrap();
        assert_eq!(fit.warnings, [FitWarning::Collinear(vec![0, 1])]);
        assert_eq!(fit.converged, !matters, "{rows} rows, an outlier of {outlier}");
    }
}

#[test]
fn weights_that_cancel_the_curvature_must_cancel_the_slope_too() {
    // The last two rows cancel but for their targets. A slope within the rounding of a compressed
    // table's weights is forgiven.
    let error = |last: &str| {
        Case::written(Link::Ridge, &format!("1 3 3/5 9 {last}"), "3 1 -1", 0.0).fit().err()
    };
    assert_eq!([error("9.00000000001"), error("9.000000001")], [None, Some(FitError::NoMinimum)]);
}
