use super::*;

fn reducer(columns: usize, points: usize, degree: Option<usize>) -> Result<Reducer, TableError> {
    let columns = vec![ColumnSpec { name: "x".to_owned(), range: Some(Span::EMPTY) }; columns];
    let (moments, stated) = (degree.unwrap_or(usize::MAX), degree.is_some());
    let files = vec!["t".to_owned()];
    Reducer::new(
        columns,
        Recombination { moments, stated, points, rounding_bound: 0.0, files },
        true,
    )
}

#[test]
fn a_buffer_holds_at_least_four_rules() {
    let capacity =
        |columns, points| reducer(columns, points, Some(1)).ok().map(|reducer| reducer.capacity);
    assert_eq!(
        [capacity(4, 50), capacity(4, 100_000), capacity(4, 100_001)],
        [Some(299_593), Some(400_000), None]
    );
    assert_eq!([capacity(13, 65_536), capacity(13, 65_537)], [Some(262_144), None]);
}

#[test]
fn memory_is_estimated_from_the_rows_the_moments_and_the_points() {
    // There are 20 moments, and a point takes 752 bytes.
    let mut reducer = reducer(3, 50, Some(3)).unwrap();
    (0..7).for_each(|_| reducer.kept.push([0.0; 3], 1.0, (0, 0)));
    assert_eq!(reducer.bytes_to_reduce(900), 24 * 900 + 48 * 400 + 57 * 752);
    assert_eq!(reducer.bytes_to_reduce(5), 24 * 5 + 48 * 25 + 12 * 752);
    // No memory holds these rows, at 96 bytes each.
    reducer.capacity = usize::MAX;
    (0..1 << 14).for_each(|_| reducer.fresh.weights.push(1.0));
    let error = reducer.ensure_room_for(usize::MAX / 1024 + 1).unwrap_err().to_string();
    let needed =
        crate::data::memory::size(96 * (usize::MAX as u64 / 1024 + 1 + (1 << 14)) + (4 << 20));
    assert!(error.contains(&format!("another {needed} was")), "{error}");
}

#[test]
fn rules_of_many_buffers_keep_the_moments_of_all_rows() {
    // A buffer holds 24 rows or four rules, so 200 rows need rules of rules. Two columns have six
    // moments up to degree 2.
    for (rows, degree) in [(24, Some(2)), (25, Some(2)), (200, Some(2)), (200, None), (5, None)] {
        let mut reducer = reducer(2, 6, degree).unwrap();
        reducer.capacity = 24;
        for row in 0..rows {
            let point = [(row * 37 % 101) as f64, (row * row % 89) as f64];
            reducer.push(point, 1.0, (0, row)).unwrap();
            assert_eq!(reducer.fresh.weights.len() as u64, row % 24 + 1);
            assert!(reducer.kept.weights.len() <= 24);
        }
        let (table, audit) = reducer.finish(rows, &[]).unwrap();
        let Method::Moments(rule) = table.description.method else { panic!("expected moments") };
        // The audit compares with exact moments. Its bound must be tight enough to mean something.
        assert!(audit.unwrap().passed() && rule.rounding_bound < 1e-12, "{rows} rows");
        assert_eq!((rule.moments, table.weights.len() as u64), (2, rows.min(6)));
        assert!(table.weights.iter().all(|&weight| weight > 0.0));
    }
}
