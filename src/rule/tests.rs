use super::moments::{DataShape, MomentError, MomentOptions, MomentRule, is_two_valued};
use super::partition::{Partition, groups, part_by_label};
use super::*;
use crate::data::Span;
use crate::fast::simd::InstructionSet;
use crate::pinned::{digest, pin, table, weights};
use crate::points::Points;

type Law = fn(f64) -> f64;

const EVEN: Law = |u| u;
const WIDE: Law = |u| 700.0 * u * u - 90.0;
const FAR: Law = |u| 1.0 / (u * u + 1e-6);
const LABEL: Law = |u| f64::from(u < 0.3);
const LEVELS: Law = |u| (3.0 * u).floor();
const FIXED: Law = |_| 2.5;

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
    let mut lines = Vec::from(
        [(1800, 1, 1801), (5000, 16, 9), (3, 2, 9), (1799, 1, 6173), (1, 0, 9), (1, 17, 99)]
            .map(|(columns, stated, points)| degree(9999, columns, stated, points).unwrap_err())
            .map(|message| message.replace(&usize::MAX.to_string(), "usize::MAX")),
    );
    let others = [MomentError::NotFinite(4), MomentError::NoSuchColumn(4)];
    lines.extend(others.map(|error| error.to_string()));
    for (columns, has_labels) in [1, 2, 3, 4, 5, 6, 7, 11, 12, 58, 59].map(|d| (d, d % 4 == 2)) {
        let shape = DataShape::of(100_000, columns + usize::from(has_labels), has_labels);
        let (mut last, mut line) =
            (0, format!("{columns} columns, {} groups:", shape.groups.len()));
        for points in (1..=800).chain([3000, 4000, 99_000]) {
            let picked = shape.degree(None, points).unwrap_or(0);
            if std::mem::replace(&mut last, picked) != picked {
                line += &format!(" {picked} from {points},");
            }
        }
        lines.push(line);
    }
    pin("src/rule", "sizes", &lines);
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

#[test]
fn patches_are_as_recorded() {
    let mut lines = Vec::new();
    let cases: [(&[Law], usize, usize); 5] = [
        (&[EVEN, WIDE], 1, 1),
        (&[FAR, EVEN], 3, 3),
        (&[WIDE, LEVELS, FAR], 2, 2),
        (&[FAR, FIXED, FAR], 5, 1),
        (&[|u| f64::from(u > 0.99) + u / 50.0, |u| u * u * u * u], 1, 4),
    ];
    for (laws, degree, each) in cases {
        let (data, weights) = (table(400, laws), weights(400));
        let scaled: Vec<f64> = weights.iter().map(|weight| 7.0 * weight).collect();
        let halves = vec![(0..150).collect(), (150..400).collect()];
        let by_value = part_by_label(&[(0..400).collect()], data.column(0), data.column(0)[3]);
        for (batch, groups) in [(data.mean(), halves), (data.weighted(&scaled), by_value)] {
            let partition = Partition::new(batch, InstructionSet::selected()).unwrap();
            let patches = partition.patches(groups);
            let patches =
                partition.refine(patches, degree, 24 * each, |varying| each + varying / 2);
            let sizes: Vec<usize> = patches.iter().map(|patch| patch.rows.len()).collect();
            lines.push(format!("{sizes:?}, {}", digest(&patches)));
        }
    }
    pin("src/rule", "patches", &lines);
}

#[test]
fn moment_rules_are_as_recorded() {
    let points = MomentOptions::points;
    let cases: [(usize, &[Law], MomentOptions); 16] = [
        (1500, &[WIDE], points(2)),
        (900, &[EVEN, WIDE], points(3)),
        (200, &[FAR], points(9).with_degree(3)),
        (200, &[EVEN, WIDE], points(25)),
        (150, &[WIDE, FIXED, LABEL], points(12)),
        (150, &[EVEN, LEVELS], points(9).with_discrete([1, 1])),
        (150, &[LABEL, EVEN, LEVELS], points(18).with_discrete([2, 0])),
        (150, &[LABEL, EVEN, LABEL], points(8).with_discrete([0])),
        (150, &[LABEL, EVEN, LABEL, LABEL], points(20)),
        (150, &[LABEL, EVEN, LABEL, LABEL], points(24).with_degree(2)),
        (150, &[LABEL, EVEN, LABEL, LABEL], points(8)),
        (150, &[EVEN, LABEL, LABEL], points(4)),
        (150, &[LEVELS, LABEL], points(6)),
        (150, &[EVEN, LEVELS], points(2).with_discrete([1])),
        (150, &[EVEN, LEVELS], points(9).with_discrete([2])),
        (150, &[EVEN, WIDE, LABEL], points(2)),
    ];
    let mut lines = Vec::new();
    for (rows, laws, options) in cases {
        let (data, weights) = (table(rows, laws), weights(rows));
        for batch in [data.mean(), data.weighted(&weights)] {
            lines.push(match MomentRule::of_batch(batch, &options, InstructionSet::selected()) {
                Ok(rule) => format!(
                    "{} points in {} patches, degree {}, apart {:?}, exact {}, within {:?}, {}",
                    rule.row_numbers().len(),
                    rule.patches().len(),
                    rule.degree(),
                    rule.apart(),
                    rule.is_exact(),
                    rule.rounding_bound(),
                    digest(&rule)
                ),
                Err(error) => error.to_string(),
            });
        }
    }
    pin("src/rule", "moments", &lines);
}

#[test]
fn every_recipe_s_rules_are_as_recorded() {
    let (plain, labelled) = (table(40, &[EVEN, |u| u * u]), table(40, &[EVEN, LABEL]));
    let (few, wild) = (table(40, &[LABEL, LABEL]), table(40, &[EVEN, |_| f64::INFINITY]));
    let mut lines = Vec::new();
    for recipe in crate::rule::RULES {
        for (name, data, has_labels, degree, count) in [
            ("plain", &plain, false, 2, 7),
            ("plain", &plain, false, 3, 4),
            ("plain", &plain, false, 0, 12),
            ("plain", &plain, false, 1, 40),
            ("labelled", &labelled, true, 2, 6),
            ("labelled", &labelled, true, 1, 2),
            ("few", &few, true, 1, 5),
            ("wild", &wild, false, 1, 5),
        ] {
            let built =
                match (recipe.build)(Request { data, spans: None, has_labels, degree, count }) {
                    Ok(Some(rule)) => format!("{} points, {}", rule.batch().rows(), digest(&rule)),
                    Ok(None) => "the rows".to_owned(),
                    Err(error) => error.to_string(),
                };
            lines.push(format!("{} on {name}, {degree}, {count}: {built}", recipe.name));
        }
    }
    pin("src/rule", "recipes", &lines);
}
