use super::*;

fn chunk(rows: usize, value: f64) -> Chunk {
    Chunk { columns: vec![vec![value; rows]; 3], rows: vec![0; rows], ..Chunk::default() }
}

#[test]
fn columns_grow_to_the_expected_rows_and_then_by_doubling() {
    // The room after each of four chunks of 50 rows.
    for (expected, rooms) in [
        (None, [50, 150, 150, 350]),
        (Some(192), [50, 195, 195, 350]),
        (Some(70), [50, 150, 150, 350]),
    ] {
        let mut held = HeldColumns::new(3, expected);
        for (index, room) in rooms.into_iter().enumerate() {
            held.add(chunk(50, index as f64)).unwrap();
            assert_eq!(held.columns[2].capacity(), room, "{expected:?}");
        }
        let column: Vec<f64> = (0..200).map(|row| f64::from(row / 50)).collect();
        assert_eq!(held.finish().unwrap(), vec![column; 3]);
    }
}

#[test]
fn a_guess_that_memory_cannot_meet_is_given_up() {
    let mut held = HeldColumns::new(3, Some(usize::MAX / 32));
    (0..2).for_each(|_| held.add(chunk(50, 7.0)).unwrap());
    assert_eq!((held.columns[0].capacity(), held.overflow), (150, None));
}

#[test]
fn rows_that_do_not_fit_are_counted_for_a_while() {
    let full = || HeldColumns {
        rows: 64 * 50_000 - 5,
        overflow: Some(50_000),
        ..HeldColumns::new(3, None)
    };
    let mut held = full();
    held.add(chunk(5, 7.0)).unwrap();
    assert!(held.columns[0].is_empty());
    let error = held.finish().unwrap_err().to_string();
    assert!(error.contains("out of memory: 3200000 rows of 3 columns need 74 MiB"), "{error}");
    let error = full().add(chunk(6, 7.0)).unwrap_err().to_string();
    assert!(error.contains("out of memory: the first 3200001 rows"), "{error}");
}
