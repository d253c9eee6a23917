//! The weights against Algorithm 1 as printed.

use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use super::cases::{Rows, axis, exactly, grids_with_rows, points};
use crate::data::synthetic::Generator;
use crate::exact::Number;
use crate::exact::algorithm::ExactGrid;
use crate::exact::decimal::{Round, to_f64};
use crate::exact::weights::{ExactWeight, ExactWeights};
use crate::fast::Accumulator;
use crate::fast::rounding::{UNDERFLOW, basis_roundings, gamma, weight_error};
use crate::fast::simd::InstructionSet;
use crate::property::support::{Exact, check, encloses, on_threads};
use crate::{Axis, DataError, Grid, GridError, Lattice, Points, Quadrature, SparsePatches};

/// Each node's weight from its basis function at each row, and the rows that the sparse rule keeps.
/// `Cheapest` has a choice, so it keeps the patches of the points that are `left`.
fn as_printed(
    grid: &Grid,
    rows: &Rows,
    sparse: SparsePatches,
    left: &Rows,
) -> (BTreeMap<u64, ExactWeight>, Rows) {
    let exact = ExactGrid::<Exact>::new(grid);
    let bases: Vec<_> = rows.iter().map(|row| exact.basis(&exactly(row))).collect();
    let (mut sums, mut kept) = (BTreeMap::<usize, (Exact, Exact, u64)>::new(), Vec::new());
    for (row, basis) in rows.iter().zip(&bases) {
        let mut neighbours = rows.iter().zip(&bases).filter(|(_, other)| other[0].0 == basis[0].0);
        let stays = match sparse {
            SparsePatches::KeepRows => neighbours.count() < basis.len(),
            SparsePatches::Interpolate => false,
            SparsePatches::Cheapest => neighbours.any(|(row, _)| left.contains(row)),
        };
        if stays {
            kept.push(row.clone());
            continue;
        }
        for (node, psi) in basis {
            let sum = sums.entry(*node).or_insert_with(|| (Exact::int(0), Exact::int(0), 0));
            *sum = (psi.clone() + &sum.0, psi.magnitude() + &sum.1, sum.2 + 1);
        }
    }
    let mean = |sum: Exact| (sum / &Exact::count(rows.len())).exact();
    let weights = sums.into_iter().map(|(node, (sum, absolute, rows))| {
        (node as u64, ExactWeight { weight: mean(sum), absolute: mean(absolute), rows })
    });
    (weights.collect(), kept)
}

fn in_chunks(
    grid: &Grid,
    rows: &Rows,
    sparse: SparsePatches,
    simd: InstructionSet,
    chunk: usize,
) -> Quadrature {
    let mut accumulator = Accumulator::new(grid, sparse, simd).unwrap();
    rows.chunks(chunk).for_each(|rows| accumulator.add(&points(rows)).unwrap());
    accumulator.finish().unwrap()
}

fn sorted(mut rows: Rows) -> Rows {
    rows.sort_by(|a, b| a.partial_cmp(b).unwrap());
    rows
}

fn has_weights(
    grid: &Grid,
    rule: &Quadrature,
    exact: &BTreeMap<u64, ExactWeight>,
) -> Result<(), TestCaseError> {
    let nodes = rule.node_numbers();
    prop_assert!(
        nodes
            .iter()
            .all(|node| exact.get(node).is_some_and(|exact| exact.absolute > Default::default())),
        "a node of no weight is kept"
    );
    for (node, ExactWeight { weight, absolute, rows }) in exact {
        let computed = nodes.binary_search(node).map_or(0.0, |index| rule.weights()[index]);
        let tolerance = weight_error(grid, *rows, to_f64(absolute, Round::Up));
        encloses(computed, tolerance, &Exact::from_rational(weight), format_args!("node {node}"))?;
    }
    Ok(())
}

fn matches_reference(
    grid: &Grid,
    rows: &Rows,
    sparse: SparsePatches,
    chunk: usize,
) -> Result<(), TestCaseError> {
    let rules: Vec<_> = InstructionSet::available()
        .into_iter()
        .map(|simd| in_chunks(grid, rows, sparse, simd, chunk))
        .collect();
    prop_assert!(rules.iter().all(|rule| *rule == rules[0]), "instruction sets differ");
    let rule = &rules[0];
    let others = rule.node_numbers().len()..rule.weights().len();
    let left: Rows = others.clone().map(|point| rule.points().row(point)).collect();
    let (exact, kept) = as_printed(grid, rows, sparse, &left);
    has_weights(grid, rule, &exact)?;
    prop_assert!(rule.weights()[others].iter().all(|&weight| weight == 1.0 / rows.len() as f64));
    prop_assert_eq!(sorted(left), sorted(kept.clone()));
    prop_assert!(sparse == SparsePatches::Interpolate || rule.batch().rows() <= rows.len());
    if sparse == SparsePatches::Cheapest {
        return is_cheapest(grid, rows, &kept, &exact);
    }

    let mut audit = ExactWeights::new(grid);
    rows.iter().for_each(|row| audit.add(row));
    prop_assert_eq!(audit.finish(sparse == SparsePatches::KeepRows), exact);
    Ok(())
}

/// No single patch, and neither extreme, would give fewer points the other way.
fn is_cheapest(
    grid: &Grid,
    rows: &Rows,
    kept: &Rows,
    weights: &BTreeMap<u64, ExactWeight>,
) -> Result<(), TestCaseError> {
    let exact = ExactGrid::<Exact>::new(grid);
    let mut patches = BTreeMap::<Vec<usize>, (usize, bool)>::new();
    for row in rows {
        let nodes = exact.basis(&exactly(row)).into_iter().map(|(node, _)| node).collect();
        patches.entry(nodes).or_insert((0, kept.contains(row))).0 += 1;
    }
    let points = |keeps: &dyn Fn(&[usize], usize, bool) -> bool| {
        let (stay, go): (Vec<_>, Vec<_>) =
            patches.iter().partition(|(nodes, (rows, kept))| keeps(nodes, *rows, *kept));
        let nodes: BTreeSet<_> = go.into_iter().flat_map(|(nodes, _)| nodes).collect();
        nodes.len() + stay.into_iter().map(|(_, (rows, _))| rows).sum::<usize>()
    };
    let chosen = weights.len() + kept.len();
    prop_assert!(chosen <= points(&|_, _, _| false));
    prop_assert!(chosen <= points(&|nodes, rows, _| rows < nodes.len()));
    for (patch, &(_, kept)) in &patches {
        let moved = points(&|nodes, _, kept| kept != (nodes == patch));
        prop_assert!(chosen + usize::from(kept) <= moved);
    }
    Ok(())
}

#[test]
fn rows_are_kept_only_where_they_are_cheaper() {
    check(40, (grids_with_rows(120), 1_usize..150), |((grid, rows), chunk)| {
        matches_reference(&grid, &rows, SparsePatches::Cheapest, chunk)
    });
}

#[test]
fn the_cheapest_rule_passes_neither_the_rows_nor_the_nodes() {
    let grid = Grid::new(vec![axis(2, 16); 3]).unwrap();
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let mut counts = |rows: usize, side: f64, outliers: &[f64]| {
        let column = |_| (0..rows).map(|_| side * random.random::<f64>()).collect::<Vec<_>>();
        let columns = (0..3).map(column).map(|column| [&column, outliers].concat()).collect();
        let data = Points::from_columns(columns).unwrap();
        [SparsePatches::KeepRows, SparsePatches::Cheapest]
            .map(|sparse| Quadrature::new(&grid, &data, sparse).unwrap().batch().rows())
    };
    let [keeping, cheapest] = counts(12_000, 1.0, &[]);
    assert!(keeping > 10_000 && cheapest <= 4913, "{keeping}, {cheapest}");
    assert_eq!(counts(1000, 1.0, &[]), [1000; 2]);
    // A cluster of 4^3 patches with 20 rows each is worth its 9^3 nodes, and a lone row is not.
    assert_eq!(counts(1280, 0.5, &[0.7, 0.9])[1], 729 + 2);
}

#[test]
fn weights_are_those_of_algorithm_1() {
    check(120, grids_with_rows(12), |(grid, rows)| {
        matches_reference(&grid, &rows, SparsePatches::Interpolate, usize::MAX)
    });
}

#[test]
fn streamed_weights_follow_the_sparse_rule() {
    let sparse =
        prop_oneof![3 => Just(SparsePatches::KeepRows), 1 => Just(SparsePatches::Interpolate)];
    check(40, (grids_with_rows(200), sparse, 1_usize..300), |((grid, rows), sparse, chunk)| {
        matches_reference(&grid, &rows, sparse, chunk)
    });
}

/// The degrees decide how a patch's sums are laid out in vectors, and which kernel adds to them.
#[test]
fn weights_are_right_for_every_shape_of_slot() {
    let data = Generator::Linear.sample(13, 2, 1.0, 1).points;
    let rows: Rows = (0..13).map(|row| data.row(row)).collect();
    for (outer, inner) in (1..=4).flat_map(|outer| (1..=8).map(move |inner| (outer, inner))) {
        let grid = Grid::new(vec![axis(outer, outer), axis(inner, inner)]).unwrap();
        matches_reference(&grid, &rows, SparsePatches::Interpolate, usize::MAX).unwrap();
    }
}

#[test]
fn crowded_patches_are_summed_across_tiles() {
    let data = Generator::Linear.sample(300, 3, 1.0, 1).points;
    let rows: Rows = (0..300).map(|row| data.row(row)).collect();
    for degrees in [[2, 2, 2], [1, 4, 1]] {
        let grid =
            Grid::new(vec![axis(degrees[0], 2), axis(degrees[1], 4), axis(degrees[2], degrees[2])])
                .unwrap();
        matches_reference(&grid, &rows, SparsePatches::KeepRows, usize::MAX).unwrap();
    }
}

#[test]
fn dimension_twelve_works_at_degrees_one_and_twelve() {
    let data = Generator::Linear.sample(3, 12, 1.0, 1).points;
    let rows: Rows = (0..3).map(|row| data.row(row)).collect();
    matches_reference(
        &Grid::new(vec![axis(1, 1); 12]).unwrap(),
        &rows,
        SparsePatches::Interpolate,
        3,
    )
    .unwrap();

    let vast = Grid::new(vec![axis(12, 13); 12]).unwrap();
    let rule = Quadrature::new(&vast, &data, SparsePatches::KeepRows).unwrap();
    assert_eq!(
        sorted((0..rule.points().rows()).map(|row| rule.points().row(row)).collect()),
        sorted(rows)
    );
    assert_eq!(
        Quadrature::new(&vast, &data, SparsePatches::Interpolate),
        Err(DataError::TableTooLarge { limit: 1 << 27 })
    );
}

#[test]
fn points_are_the_nearest_floats_to_their_nodes() {
    let grid = Grid::new(vec![axis(2, 3), Axis::discrete(&[5.0, -1.0, 5.0]).unwrap(), axis(1, 10)])
        .unwrap();
    let rule = Quadrature::new(&grid, &points(&[vec![0.9, 5.0, 0.25]]), SparsePatches::Interpolate)
        .unwrap();
    let third = 1.0 / 3.0;
    let expected = [
        vec![third, third, 2.0 * third, 2.0 * third, 1.0, 1.0],
        vec![5.0; 6],
        [0.2, 0.3].repeat(3),
    ];
    assert_eq!(rule.points().columns(), expected);
}

#[test]
fn large_data_give_the_same_bits_on_any_number_of_threads() {
    let data = Generator::Halfspace.sample(200_003, 3, 1.0, 1).points;
    for (degree, cells) in [(1, 8), (4, 9), (2, 200)] {
        let grid =
            Grid::new(vec![axis(degree, cells), axis(degree, cells), Axis::binary()]).unwrap();
        let [one, three] = [1, 3].map(|threads| {
            on_threads(threads, || Quadrature::new(&grid, &data, SparsePatches::KeepRows).unwrap())
        });
        assert_eq!(one, three);
        // Every degree reproduces x, so the weighted mean is the data's. No Lebesgue constant here is above 3.
        let mean = |batch: crate::Batch<'_>| {
            (0..batch.rows()).map(|row| batch.weight(row) * batch.column(1)[row]).sum::<f64>()
        };
        assert!(
            (mean(one.batch()) - mean(data.mean())).abs()
                <= 3.0 * weight_error(&grid, 200_003, 9.0)
        );
    }
}

/// Repeating the rows leaves the exact weights as they are. A table this large is summed in longer blocks.
#[test]
fn a_million_rows_on_a_large_table_have_the_exact_weights() {
    let (data, copies) = (Generator::Linear.sample(53, 3, 1.0, 1).points, 25_001);
    let grid = Grid::new(vec![axis(3, 15); 3]).unwrap();
    let columns = data.columns().iter().map(|column| column.repeat(copies)).collect();
    let repeated = Points::from_columns(columns).unwrap();
    let rule = Quadrature::new(&grid, &repeated, SparsePatches::Interpolate).unwrap();
    let rows: Rows = (0..data.rows()).map(|row| data.row(row)).collect();
    let (mut exact, _) = as_printed(&grid, &rows, SparsePatches::Interpolate, &Rows::new());
    exact.values_mut().for_each(|exact| exact.rows *= copies as u64);
    has_weights(&grid, &rule, &exact).unwrap();
}

#[test]
fn data_off_the_grid_are_named() {
    let grid = Grid::new(vec![axis(2, 4), Axis::binary()]).unwrap();
    let outside = [
        (0, -5e-324),
        (0, 1.0_f64.next_up()),
        (0, f64::INFINITY),
        (0, f64::NAN),
        (1, 0.5),
        (1, -1.0),
        (1, 2.0),
        (1, f64::NAN),
    ];
    for (simd, (column, value)) in
        InstructionSet::available().into_iter().flat_map(|simd| outside.map(|case| (simd, case)))
    {
        for (rows, row) in [(1, 0), (131, 2), (131, 130)] {
            let mut data = Points::zeros(2, rows);
            data.column_mut(column)[row] = value;
            let mut accumulator = Accumulator::new(&grid, SparsePatches::KeepRows, simd).unwrap();
            let message = accumulator.add(&data).unwrap_err().to_string();
            assert!(
                message.starts_with(&format!("row {}, column {}: {value} ", row + 1, column + 1)),
                "{message}"
            );
            assert_eq!(accumulator.finish(), Err(DataError::Empty));
        }
    }
    let wrong_shape = Quadrature::new(&grid, &Points::zeros(3, 1), SparsePatches::KeepRows);
    assert_eq!(wrong_shape, Err(DataError::Length { what: "columns", expected: 2, found: 3 }));
    assert!(
        Points::from_columns(vec![vec![0.0], vec![]]).is_err()
            && Points::from_columns(vec![vec![]]).is_err()
    );
}

#[test]
fn grids_are_refused_exactly_beyond_their_limits() {
    assert_eq!(
        [0, 17].map(|degree| Lattice::with_nodes(degree, 40)),
        [Err(GridError::Degree(0)), Err(GridError::Degree(17))]
    );
    assert_eq!(Lattice::with_nodes(3, 3), Err(GridError::TooFewNodes { degree: 3, nodes: 3 }));
    assert!(
        Lattice::with_cells(16, 1 << 24).is_ok() && Lattice::with_cells(1, (1 << 24) + 1).is_err()
    );
    let uniform = |dimension, nodes| {
        Grid::uniform(dimension, Lattice::with_nodes(1, nodes).unwrap()).map(|grid| grid.nodes())
    };
    assert_eq!([uniform(32, 2), uniform(26, 4)], [Ok(1 << 32), Ok(1 << 52)]);
    assert_eq!(
        [uniform(0, 2), uniform(33, 2), uniform(27, 4)],
        [GridError::Dimension(0), GridError::Dimension(33), GridError::TooLarge].map(Err)
    );
    assert!(Axis::discrete(&[]).is_err() && Axis::discrete(&[f64::NAN]).is_err());
}

/// A bound that grew would pass every other test.
#[test]
fn the_rounding_bound_counts_roundings() {
    let grid = Grid::new(vec![axis(3, 3), Axis::binary(), axis(1, 1)]).unwrap();
    assert_eq!(basis_roundings(&grid), 8 + 4);
    assert_eq!(basis_roundings(&Grid::new(vec![axis(16, 16)]).unwrap()), 34);
    assert_eq!(gamma((1 << 51) - 2), 1.0 / 3.0);
    assert_eq!(
        [weight_error(&grid, 100, 4.0), weight_error(&grid, 100, 0.0)],
        [4.0 * gamma(12 + 100 + 1), UNDERFLOW]
    );
}
