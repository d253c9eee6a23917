//! Exact shifts and scales, and what counts as far.

use crate::data::Span;
use crate::fit::precise::column::{Column, may_have_far_values};
use crate::fit::precise::is_needed;
use crate::fit::problem::Scaled;
use crate::fit::tests::cases::Case;
use crate::loss::Link;

fn scaled(values: &[f64], centre: f64) -> Scaled {
    Scaled { column: 0, span: Span::of(values), centre }
}

fn column(values: &[f64], least_unit: f64) -> Column {
    Column::new(&scaled(values, 0.0), values, least_unit)
}

fn power(exponent: u32) -> f64 {
    (1_u128 << exponent) as f64
}

#[test]
fn a_column_is_centred_only_where_that_is_exact() {
    // The centre, the factor, the largest size and the offset.
    for (values, least_unit, expected) in [
        ([50.0, 100.0], 0.0, [50.0, 1.0 / 32.0, 50.0 / 32.0, 50.0 / 32.0]),
        ([-59.0, -50.0], 0.0, [-50.0, 0.125, 1.125, 6.25]),
        ([49.0, 100.0], 0.0, [0.0, 1.0 / 64.0, 100.0 / 64.0, 0.0]),
        ([-9.0, 7.0], 0.0, [0.0, 0.125, 1.125, 0.0]),
        ([-9.0, 7.0], 40.0, [0.0, 1.0 / 32.0, 9.0 / 32.0, 0.0]),
        ([7.0, 7.0], 0.0, [7.0, 1.0, 1.0, 7.0]),
        ([1e12, 1e12 + 9.0], 0.0, [1e12, 0.125, 1.125, 1.125e9]),
    ] {
        let column = column(&values, least_unit);
        assert_eq!([column.centre, column.factor, column.largest, column.offset()], expected);
        assert!(column.typical == column.largest && !column.is_far(1e9));
    }
}

#[test]
fn far_values_lie_thirty_binades_above_the_median_or_the_rest() {
    let (fill, small) = (power(40), 1.0 / power(60));
    // The ordinary size, and the value that may stand for missing data.
    let cases: [(&[f64], _); 13] = [
        (&[3.0, 5.0, power(31)], None),
        (&[3.0, 5.0, -power(32)], Some((4.0, Some(-power(32))))),
        (&[0.0, 0.0, 0.0, 5.0, fill], Some((4.0, Some(fill)))),
        (&[5.0, 5.0, power(6), power(32)], Some((4.0, Some(power(32))))),
        (&[5.0, 5.0, power(7), power(32)], Some((4.0, None))),
        (&[small, 5.0, 5.0, power(7), power(32)], Some((4.0, None))),
        // Most rows hold the far value.
        (&[3.0, power(10), fill, fill, fill], Some((power(10), Some(fill)))),
        (&[3.0, power(11), fill, fill, fill], None),
        (&[5.0, power(36), power(36)], Some((4.0, Some(power(36))))),
        (&[5.0, power(35), power(35)], None),
        (&[3.0, 5.0, 9.0, fill, fill, fill, 2.0 * fill], Some((8.0, Some(2.0 * fill)))),
        (&[5.0, fill, fill, 2.0 * fill, 4.0 * fill], None),
        (&[small, 5.0, 5.0], None),
    ];
    for (values, expected) in cases {
        let column = column(values, 0.0);
        let found = column.has_far.then(|| (column.typical / column.factor, column.fill));
        assert_eq!(found, expected, "{values:?}");
    }
    let column = column(&[3.0, 5.0, fill], 0.0);
    assert_eq!(column.factor, 1.0 / power(21));
    assert_eq!([12e4, -12.1e4].map(|value| column.is_far(value * column.factor)), [false, true]);
}

#[test]
fn far_values_are_suspected_where_most_differences_are_tiny_beside_the_range() {
    let cases: [(&[f64], f64, bool); 8] = [
        (&[0.0, 7.0, 9.0, 36.0, 3e9], 7.0, true),
        (&[0.0, 7.0, 9.0, 37.0, 3e9], 7.0, false),
        (&[0.0, 7.0, 7.0, 7.0, 7.0, 3e9], 7.0, false),
        (&[0.0, 3e9, 3e9], 3e9, false),
        (&[29.0, 3e9, 3e9], 3e9, true),
        (&[30.0, 3e9, 3e9], 3e9, false),
        (&[3.0, 5.0, 9.0], 5.0, false),
        (&[7.0, 7.0], 7.0, false),
    ];
    for (values, centre, expected) in cases {
        assert_eq!(may_have_far_values(&scaled(values, centre), values), expected, "{values:?}");
    }
    // Every third of 303 rows is looked at, and all where fewer than ten of those differ.
    for (seen, expected) in [(9, true), (10, false)] {
        let mut values = [0.0; 303];
        (0..seen).for_each(|row| values[3 * row] = 3e9);
        (0..50).for_each(|row| values[3 * row + 1] = 7.0);
        assert_eq!(may_have_far_values(&scaled(&values, 0.0), &values), expected);
    }
}

#[test]
fn far_values_and_suppressed_features_need_twice_the_precision() {
    for (columns, l2, expected) in [
        ("3 5 7 9/1 2 4 3", 0.0, false),
        ("3 5 7 9/1 2 4 1e12", 0.0, true),
        ("3 5 7 1e9/1 2 4 3", 0.0, false),
        ("3 5 7 9/1 2 4 3", 35e20, false),
        ("3 5 7 9/1 2 4 3", 37e20, true),
    ] {
        let case = Case::written(Link::Ridge, columns, "", l2);
        assert_eq!(is_needed(&case.problem().unwrap()), expected, "{columns} {l2}");
    }
}
