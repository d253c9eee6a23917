//! What the commands cannot reach on small tables: a failed audit, and more rows than are gathered at once.

use std::collections::BTreeMap;

use super::audit::{Audit, GroupMoments};
use super::description::ColumnSpec;
use super::group::GridRequest;
use super::groups::Groups;
use super::stored::number;
use crate::data::{Chunk, Span};
use crate::exact::integer;
use crate::exact::weights::ExactWeight;
use crate::fast::rounding::weight_error;
use crate::grid::{Axis, Grid, Lattice};
use crate::points::Points;

#[test]
fn numbers_are_written_plainly_where_that_is_short() {
    let written = [0.0, -1e-5, 9e-6, 9e15, -1e16].map(number);
    assert_eq!(written, ["0", "-0.00001", "9e-6", "9000000000000000", "-1e16"]);
}

#[test]
fn an_audit_of_weights_finds_the_wrong_the_missing_and_the_spurious() {
    let grid = Grid::new(vec![Axis::binary()]).unwrap();
    // The group has 3 of 12 rows, so its exact weights count as 3/16 and 1/16.
    let audit = |nodes: &[u64], weights: &[f64]| {
        let exact = |quarters: u64| ExactWeight {
            weight: integer(quarters) / integer(4),
            absolute: integer(3),
            rows: 7,
        };
        let mut audit = Audit::default();
        audit.compare(
            &grid,
            nodes,
            weights,
            BTreeMap::from([(0, exact(3)), (1, exact(1))]),
            (3, 12),
        );
        audit
    };
    let bound = weight_error(&grid, 9, 0.75);
    let right = audit(&[0, 1], &[0.1875, 0.0625]);
    assert!(right.passed() && (right.largest_difference, right.bound) == (0.0, bound));
    let wrong = audit(&[0, 1], &[0.6875, 0.3125]);
    assert!(!wrong.passed() && (wrong.largest_difference, wrong.worst_ratio) == (0.5, 0.5 / bound));
    assert_eq!(audit(&[0], &[0.1875]).largest_difference, 0.0625);
    assert_eq!(audit(&[0, 1, 2], &[0.1875, 0.0625, -0.25]).largest_difference, 0.25);
    assert!(!audit(&[0, 1], &[f64::NAN, 0.0625]).passed());
}

#[test]
fn an_audit_of_moments_has_a_limit() {
    let columns = vec![ColumnSpec { name: String::new(), range: Some(Span::UNIT) }; 32];
    let error = GroupMoments::default().add(&columns, Points::zeros(32, 1).mean(), 6).unwrap_err();
    assert!(
        error.to_string().contains("with 2760681 moments, the limit of an audit is 0"),
        "{error}"
    );
}

#[test]
fn no_row_is_lost_where_a_chunk_straddles_a_flush() {
    let (lattice, span) = (Lattice::with_nodes(1, 2).unwrap(), Span { low: 3.0, high: 7.0 });
    let request = GridRequest { ranges: Vec::new(), lattice, keep_sparse: false, audit: false };
    let columns = vec![ColumnSpec { name: "x".to_owned(), range: Some(span) }];
    let mut groups = Groups::new(&request, columns).unwrap();
    for (rows, value) in [(40_000, 3.0), (100_000, 7.0), (20_000, 7.0)] {
        let mut chunk = Chunk::default();
        (chunk.columns, chunk.spans, chunk.rows) =
            (vec![vec![value; rows]], vec![span], vec![0; rows]);
        groups.add(chunk).unwrap();
    }
    let table = groups.finish().unwrap().0;
    assert_eq!((table.description.rows, table.weights), (160_000, vec![0.25, 0.75]));
}
