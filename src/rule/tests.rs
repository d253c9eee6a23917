use super::moments::{DataShape, MomentError, MomentOptions, MomentRule, is_two_valued};
use super::partition::{Partition, Row, groups, part_by_label};
use super::*;
use crate::data::Span;
use crate::fast::rounding::gamma;
use crate::fast::simd::InstructionSet;
use crate::points::{Batch, Points};
use crate::test_data::{table, weights};

type Law = fn(f64) -> f64;

const EVEN: Law = |u| u;
const LABEL: Law = |u| f64::from(u < 0.3);

#[test]
fn sizes_follow_their_formulas() {
    let shape = DataShape::of(1001, 4, true);
    assert_eq!((shape.columns, &shape.groups[..]), (3, &[500, 501][..]));
    // Ten moments. 70 points are 7 patches, or 3 rounds of cuts, and 14 rows a point are 4 rounds.
    assert_eq!(shape.operations(2, 70), f64::from(24 * 1001 * 3 + 20 * 1001 + 14_000 * 4));
    let highest = [1, 4, 20, 58, 59].map(|d| DataShape::of(9, d, false).highest_degree());
    assert_eq!(highest, [16, 11, 3, 2, 1]);
    assert_eq!(distinct::bytes(&Points::zeros(5, 7)), 8 * 7 * 8);
}

#[test]
fn each_limit_on_a_rule_s_size_is_where_it_is_stated() {
    let degree = |rows, columns, degree, points| {
        DataShape::of(rows, columns, false)
            .degree(Some(degree), points)
            .map_err(|it| it.to_string())
    };
    for fits in [(9999, 1799, 1, 1800), (9999, 3, 2, 10), (7, 3, 2, 7), (9999, 1799, 1, 6172)] {
        assert_eq!(degree(fits.0, fits.1, fits.2, fits.3), Ok(fits.2));
    }
    assert_eq!(degree(6172, 1799, 1, 9999), Ok(1));
    for ((columns, stated, points), message) in [
        ((1800, 1, 1801), "degree 1 in 1800 columns has 1801 moments, above the limit of 1800"),
        ((5000, 16, 9), "degree 16 in 5000 columns has more than "),
        ((3, 2, 9), "9 points are too few for degree 2, which needs at least 10 "),
        ((1799, 1, 6173), "6173 points are too many to compute with 1800 moments a patch"),
        ((1, 0, 9), "the degree of the moments is 0, outside the limits of 1 to 16"),
        ((1, 17, 99), "the degree of the moments is 17, outside the limits of 1 to 16"),
    ] {
        let error = degree(9999, columns, stated, points).unwrap_err();
        assert!(error.starts_with(message), "{error}");
    }
}

#[test]
fn messages_count_columns_from_one() {
    assert_eq!(MomentError::NotFinite(4).to_string(), "column 5 is not finite");
    assert_eq!(MomentError::NoSuchColumn(4).to_string(), "there is no column 5 to keep apart");
}

/// The cases are worked out from the table in `docs/moments.md`.
#[test]
fn a_degree_is_picked_once_the_points_allow_enough_patches_and_if_its_moments_are_few_enough() {
    let picked = |columns: usize, labels: usize, points| {
        DataShape::of(100_000, columns + labels - 1, labels == 2).degree(None, points).unwrap()
    };
    for (columns, labels, degree, moments, patches) in [
        (3, 1, 2, 10, 1),
        (3, 1, 3, 20, 1),
        (3, 1, 4, 35, 2),
        (4, 1, 4, 70, 2),
        (5, 1, 4, 126, 1),
        (3, 1, 5, 56, 3),
        (2, 2, 5, 21, 3),
        (1, 1, 16, 17, 3),
    ] {
        let least = labels * moments * patches;
        let around = [least - 1, least].map(|points| picked(columns, labels, points));
        assert_eq!(around, [degree - 1, degree], "{columns} columns, {least} points");
    }
    // One degree more would have 165, 210, 1365, 455, 35,990 and 1830 moments.
    assert_eq!([3, 6, 11, 12, 58, 59].map(|columns| picked(columns, 1, 4000)), [7, 3, 3, 2, 2, 1]);
}

#[test]
fn rows_are_grouped_by_value_and_a_zero_has_no_sign() {
    let columns = vec![vec![0.0, 3.0, -0.0, 3.0, 5.0], vec![7.0, 7.0, 7.0, 4.0, 7.0]];
    let data = Points::of_equal_columns(columns);
    let by_first = groups(data.mean(), &[0], 3).unwrap();
    assert_eq!(by_first, [&[0, 2][..], &[1, 3], &[4]]);
    assert_eq!(part_by_label(&by_first, data.column(1), 4.0), [&[0, 2][..], &[3], &[1], &[4]]);
    assert_eq!(groups(data.mean(), &[0, 1], 3), None);
    let is_pair = |values: &[f64]| is_two_valued(values, Span::of(values));
    assert!(is_pair(data.column(1)) && !is_pair(data.column(0)) && !is_pair(&[3.0, 3.0]));
}

/// The rows of each patch after one cut, where a patch takes one point.
fn after_one_cut(data: Batch<'_>, groups: Vec<Vec<Row>>, degree: usize) -> Vec<Vec<Row>> {
    let (partition, budget) =
        (Partition::new(data, InstructionSet::selected()).unwrap(), groups.len() + 1);
    let patches = partition.refine(partition.patches(groups), degree, budget, |_| 1);
    patches.into_iter().map(|patch| patch.rows).collect()
}

#[test]
fn a_patch_is_cut_at_the_weighted_mean_of_the_column_that_is_widest_for_its_range() {
    let cut = |data: Batch<'_>| after_one_cut(data, vec![vec![0, 1, 2, 3]], 1);
    let line = Points::of_equal_columns(vec![vec![0.0, 1.0, 2.0, 9.0]]);
    assert_eq!(cut(line.mean()), [&[0, 1, 2][..], &[3]]);
    assert_eq!(cut(line.weighted(&[5.0, 1.0, 1.0, 1.0])), [[0, 1], [2, 3]]);
    // In units of their ranges, the variances are 5/36 and 1/4.
    let plane =
        Points::of_equal_columns(vec![vec![0.0, 1e3, 2e3, 3e3], vec![0.0, 1e-3, 0.0, 1e-3]]);
    assert_eq!(cut(plane.mean()), [[0, 2], [1, 3]]);
}

#[test]
fn a_low_degree_cuts_the_heavy_patch_first_and_a_high_one_the_wide_patch() {
    // Mass times spread^(degree + 1) is 16 on the first patch, and 2 * 2^(degree + 1) on the second.
    let data = Points::of_equal_columns(vec![[[-1.0, 1.0].repeat(8), vec![-2.0, 2.0]].concat()]);
    let sizes = |degree| {
        let patches = after_one_cut(data.mean(), vec![(0..16).collect(), vec![16, 17]], degree);
        Vec::from_iter(patches.iter().map(Vec::len))
    };
    assert_eq!([sizes(1), sizes(3)], [[8, 2, 8], [16, 1, 1]]);
}

#[test]
fn one_far_value_does_not_make_its_column_look_narrow() {
    // In the first group, x deviates by 1/16 of its range and y by 1/12 of its own.
    // But eight deviations of x are only half its range, and of those it has 1/8.
    let mut data = Points::zeros(2, 0);
    (0..768).for_each(|row| data.push([f64::from(row % 2), f64::from(row / 2 % 2) / 6.0]));
    (0..255).for_each(|_| data.push([0.5, 1.0]));
    data.push([8.0, 1.0]);
    let groups = vec![(0..768).collect(), (768..1023).collect(), vec![1023]];
    assert_eq!(after_one_cut(data.mean(), groups, 1)[0], Vec::from_iter((0..768).step_by(2)));
}

#[test]
fn the_label_is_kept_apart_before_a_degree_is_picked_and_other_pairs_only_after() {
    let chosen = |laws: &[Law], options| {
        let rule = MomentRule::new(&table(1000, laws), options).unwrap();
        (rule.apart().to_vec(), rule.degree())
    };
    // Ten points would do for degree 2 with the label mixed in. With it apart, that takes 2 * 6.
    assert_eq!(chosen(&[EVEN, EVEN, LABEL], MomentOptions::points(10)), (vec![2], 1));
    // With one, two and three columns apart, degree 2 takes 20, 24 and 24 points.
    let three = [LABEL, EVEN, LABEL, LABEL];
    assert_eq!(chosen(&three, MomentOptions::points(20)), (vec![3], 2));
    // Degree 3 takes 40, 40 and 32, so the third fits although the first two do not.
    assert_eq!(chosen(&three, MomentOptions::points(35).with_degree(3)), (vec![0, 2, 3], 3));
}

/// The weighted sum of `x^a y^b`.
fn moment(batch: Batch<'_>, [a, b]: [i32; 2]) -> f64 {
    let (x, y) = (batch.column(0), batch.column(1));
    (0..batch.rows()).map(|row| batch.weight(row) * x[row].powi(a) * y[row].powi(b)).sum()
}

#[test]
fn a_moment_rule_of_weighted_rows_has_their_weighted_moments() {
    let (data, weights) = (table(200, &[EVEN, |u| u * u]), weights(200));
    let (rows, options) = (data.weighted(&weights), MomentOptions::points(18).with_degree(2));
    let rule = MomentRule::of_batch(rows, &options, InstructionSet::selected()).unwrap();
    for powers in [[0, 0], [1, 0], [0, 1], [2, 0], [1, 1], [0, 2]] {
        let error = (moment(rule.batch(), powers) - moment(rows, powers)).abs();
        assert!(error <= rule.rounding_bound() + gamma(2 * 200), "{powers:?}: {error:e}");
    }
}

fn build(name: &str, data: &Points, degree: usize, count: usize) -> recipe::Built {
    let recipe = RULES.iter().find(|recipe| recipe.name == name).unwrap();
    (recipe.build)(Request { data, spans: None, has_labels: true, degree, count })
}

#[test]
fn every_rule_keeps_the_labels_the_mass_and_the_moments_that_it_promises() {
    let data = table(200, &[|u| u * u, LABEL]);
    for recipe in RULES {
        let (name, rule) = (recipe.name, build(recipe.name, &data, 2, 7).unwrap().unwrap());
        let batch = rule.batch();
        let is_grid = matches!(recipe.sizes, Sizes::Grids | Sizes::RegressionGrids);
        assert!(batch.rows() <= if is_grid { 2 * 7 } else { 7 }, "{name}");
        assert!(batch.column(1).iter().all(|label| [0.0, 1.0].contains(label)), "{name}");
        let are_rows = batch.column(0).iter().all(|x| data.column(0).contains(x));
        assert_eq!(recipe.leaves_the_rows, !are_rows, "{name}");

        let exact: &[[i32; 2]] = match name {
            "sample" => &[[0, 0]],
            "centroids" => &[[0, 0], [0, 1], [1, 0], [1, 1]],
            _ => &[[0, 0], [0, 1], [1, 0], [1, 1], [2, 0], [2, 1]],
        };
        for &powers in exact {
            // Three sums of 200 terms, whose sizes add up to less than 2.
            let error = (moment(batch, powers) - moment(data.mean(), powers)).abs();
            assert!(error <= 2.0 * gamma(3 * 200), "{name}, {powers:?}: {error:e}");
        }
    }
}

#[test]
fn no_rule_is_built_where_it_would_be_the_rows_themselves() {
    let data = table(40, &[EVEN, LABEL]);
    for (name, count) in [("centroids", 40), ("moments", 40), ("sample", 40), ("ppi", 1000)] {
        assert_eq!(build(name, &data, 1, count).unwrap(), None, "{name}");
    }
    // Only four of these rows are distinct.
    assert_eq!(build("moments", &table(40, &[LABEL, LABEL]), 1, 5).unwrap(), None);
}

#[test]
fn a_degree_of_zero_is_picked_by_the_moment_rule_and_refused_by_the_grids() {
    let data = table(200, &[EVEN, LABEL]);
    // Eight points are one patch of degree 3 for each label.
    assert_eq!(build("moments", &data, 0, 8).unwrap(), build("moments", &data, 3, 8).unwrap());
    assert!(build("ppi", &data, 0, 8).is_err() && build("lpi", &data, 0, 8).is_err());
}

#[test]
fn a_rule_that_reads_the_rows_names_a_column_that_is_not_finite() {
    let data = table(40, &[|_| f64::INFINITY, LABEL]);
    for name in ["centroids", "lpi", "moments", "ppi"] {
        let message = build(name, &data, 1, 5).unwrap_err().to_string();
        assert!(message.contains("column 1"), "{name}: {message}");
    }
}
