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

#[test]
fn memory_is_estimated_from_the_rows_and_the_patches_that_they_can_reach() {
    let mut text = String::new();
    for (keep_sparse, audit) in [(false, false), (false, true), (true, false), (true, true)] {
        let plan = plan(9, keep_sparse, audit).unwrap();
        for (flushed, pending) in [(5, 3), (700, 3), (700, 500)] {
            let mut group = plan.group(0).unwrap();
            (group.rows, group.pending) = (flushed, vec![vec![0.3; pending]; 2]);
            let (flush, finish) = (group.bytes_to_flush(&plan), group.bytes_to_finish(&plan));
            text += &format!(
                "sparse {keep_sparse}, audit {audit}, {flushed} + {pending} rows: {flush} to flush, {finish} to finish\n"
            );
        }
    }
    insta::assert_snapshot!("room", text);
}
