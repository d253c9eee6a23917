use super::*;
use crate::fit::tests::cases::Case;

/// The features' far values are 2^42 and 2^40, or 2^62 in the last row, beside ordinary ones of about 4.
const COLUMNS: &str =
    "5 5 6 7 4398046511104 4/4 7 5 6 1099511627776 4611686018427387904/3 1 2 9 4 7";

#[test]
fn the_heaviest_row_is_eliminated_into_its_farthest_column() {
    let case = Case::written(Link::Ridge, COLUMNS, "", 0.0);
    let problem = case.problem().unwrap();
    let mut frame = Frame::new(&problem, true);
    let row = |row| frame.block(problem.pass()).row(row);
    let (shared, alone) = (row(4), row(5));
    let (none, second) = ([false; 4], [false, true, false, false]);
    let heaviest =
        |pivoted: &[bool]| heaviest_row(&frame, Weighting::Curvature, &frame.origin(), pivoted);
    assert_eq!(
        [heaviest(&none), heaviest(&second), heaviest(&[true; 4])],
        [Some(alone.clone()), Some(shared.clone()), None]
    );
    let cleared = |frame: &Frame<'_>, row: &[f64], pivoted: &[bool]| {
        eliminating_shear(frame, row, pivoted).map(|shear| (shear.pivot, shear.multiples))
    };
    // The columns' units are 2^22 and 2^32.
    assert_eq!(cleared(&frame, &shared, &none), Some((0, vec![(1, 1.0 / 4096.0)])));
    assert_eq!(cleared(&frame, &shared, &second), Some((0, vec![])));
    assert_eq!(
        [cleared(&frame, &alone, &none), cleared(&frame, &alone, &second)],
        [Some((1, vec![])), None]
    );
    frame.free[0] = false;
    assert_eq!(cleared(&frame, &shared, &none), Some((1, vec![])));
}

#[test]
fn a_light_row_does_not_dominate_its_column() {
    // The far value is 2^40 times the ordinary ones, and the Hessian doubles a row's weight.
    for (weight, dominates) in [("1e-19", false), ("1e-18", true)] {
        let case = Case::written(
            Link::Ridge,
            "5 6 7 4398046511104/3 1 2 9",
            &format!("1 1 1 {weight}"),
            0.0,
        );
        let problem = case.problem().unwrap();
        let frame = Frame::new(&problem, true);
        let heaviest = heaviest_row(&frame, Weighting::Curvature, &frame.origin(), &[false; 3]);
        let gram = Gram::new(&frame, Weighting::Curvature, &frame.origin());
        let dominated = dominated(&frame, &Cholesky::new(&frame, &gram, Noise::Data));
        assert_eq!((heaviest.is_some(), dominated), (dominates, vec![dominates, false, false]));
    }
}

#[test]
fn shears_start_later_for_ridge_unless_the_target_is_swamped() {
    for (link, target, condition, expected) in [
        (Link::Logistic, "0 1 0 1", 1e12, false),
        (Link::Logistic, "0 1 0 1", 2e12, true),
        (Link::Ridge, "5 6 7 3e16", 1e20, false),
        (Link::Ridge, "5 6 7 3e16", 2e20, true),
        (Link::Ridge, "5 6 7 5e16", 3.0, true),
    ] {
        let case = Case::written(link, &format!("3 1 2 9/{target}"), "", 0.0);
        let problem = case.problem().unwrap();
        let mut frame = Frame::new(&problem, true);
        let mut origin = frame.origin();
        let mut factor = factorise(&mut frame, Weighting::Curvature, Noise::Data, &mut origin).1;
        factor.condition = condition;
        assert_eq!(needs_shears(&frame, &factor), expected, "{target} {condition}");
    }
}

#[test]
fn the_heaviest_row_is_the_first_of_its_weight_in_any_block() {
    for (first, last, target) in
        [("1e20", "3e20", 0.5), ("3e20", "1e20", 1.5), ("3e20", "3e20", 1.5)]
    {
        let between = "1 ".repeat(1030);
        let columns = format!("{first} {between} {last}/1.5 {between} 0.5");
        let case = Case::written(Link::Ridge, &columns, "", 0.0);
        let problem = case.problem().unwrap();
        let frame = Frame::new(&problem, true);
        let row = heaviest_row(&frame, Weighting::Curvature, &frame.origin(), &[false; 3]);
        assert_eq!(row.unwrap()[2], target);
    }
}
