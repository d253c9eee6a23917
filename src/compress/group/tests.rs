use super::*;

/// For two columns. Its patches have 9 nodes each.
fn plan(nodes: usize, keep_sparse: bool, audit: bool) -> Result<GridPlan, TableError> {
    let lattice = Lattice::with_nodes(2, nodes).unwrap();
    GridPlan::new(&GridRequest { ranges: Vec::new(), lattice, keep_sparse, audit }, 2)
}

#[test]
fn the_groups_share_the_limit_on_sums() {
    let sums = Accumulator::capacity(&plan(101, false, false).unwrap().grid) as usize;
    let most = |keep_sparse, audit| plan(101, keep_sparse, audit).unwrap().most_groups;
    assert_eq!([most(false, false), most(true, false)], [16_777_216 / sums, 65_536]);
    assert_eq!([most(false, true), most(true, true)], [2_097_152 / sums; 2]);
    assert!(plan(2001, false, false).is_ok() && plan(2001, false, true).is_err());
    let plan = plan(3, false, false).unwrap();
    assert!(plan.group(65_535).is_ok() && plan.group(65_536).is_err());
}

/// The estimates to flush and to finish a group, on a grid of 9 by 9 nodes.
fn bytes(keep_sparse: bool, audit: bool, flushed: u64, pending: usize) -> [u64; 2] {
    let plan = plan(9, keep_sparse, audit).unwrap();
    let mut group = plan.group(0).unwrap();
    (group.rows, group.pending) = (flushed, vec![vec![0.3; pending]; 2]);
    [group.bytes_to_flush(&plan), group.bytes_to_finish(&plan)]
}

#[test]
fn memory_is_estimated_for_the_sums_that_the_rows_can_reach() {
    // A row reaches the 9 nodes of its patch, or is one point if sparse patches keep their rows.
    let finish = |keep_sparse, rows| bytes(keep_sparse, false, rows, 0)[1];
    let point = finish(true, 1);
    assert!(point >= 3 * 8, "a point has two coordinates and a weight");
    assert_eq!([finish(true, 5), finish(false, 5)], [5 * point, 45 * point]);
    let all_sums = Accumulator::capacity(&plan(9, false, false).unwrap().grid);
    assert_eq!([finish(true, 9000), finish(false, 9000)], [all_sums * point; 2]);
    // An audit keeps exact sums for whole patches either way.
    for keep_sparse in [false, true] {
        let [flush, finish] = bytes(keep_sparse, false, 5, 3);
        let audited = [flush + 27 * EXACT_SUM_BYTES, finish + 45 * EXACT_SUM_BYTES];
        assert_eq!(bytes(keep_sparse, true, 5, 3), audited);
    }
}

#[test]
fn a_flush_is_estimated_to_copy_the_pending_rows_and_the_kept_rows_of_their_patches() {
    let flush = |keep_sparse, flushed, pending| bytes(keep_sparse, false, flushed, pending)[0];
    let row = 2 * 8;
    // A first row opens a patch. Once all are open, a row costs only a few copies of itself.
    assert!(flush(false, 0, 1) >= PATCH_BYTES + 9 * 8 + row);
    assert!((2 * row..8 * row).contains(&(flush(false, 0, 9001) - flush(false, 0, 9000))));
    // Three rows reach three patches, each of which keeps at most 9 rows.
    let for_earlier = |keep_sparse, rows| flush(keep_sparse, rows, 3) - flush(keep_sparse, 0, 3);
    assert_eq!([for_earlier(true, 5), for_earlier(true, 700)], [5 * row, 27 * row]);
    assert_eq!(for_earlier(false, 700), 0);
}
