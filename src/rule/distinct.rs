//! The mean over all rows, with identical rows merged. A full-batch method pays for each only once.

use rayon::slice::ParallelSliceMut;

use super::weighted::Rule;
use crate::points::Points;

/// The most bytes that [`merged`] takes.
pub(crate) fn bytes(data: &Points) -> u64 {
    8 * data.rows() as u64 * (data.dimension() as u64 + 3)
}

/// The distinct rows, each weighted by its share. `None` where no row is repeated.
pub(crate) fn merged(data: &Points) -> Option<Rule> {
    let bits = |row: usize| data.columns().iter().map(move |column| column[row].to_bits());
    let mut order: Vec<usize> = (0..data.rows()).collect();
    order.par_sort_unstable_by(|&a, &b| bits(a).cmp(bits(b)));
    let groups = || order.chunk_by(|&a, &b| bits(a).eq(bits(b)));
    (groups().count() < data.rows()).then(|| {
        let share = |group: &[usize]| (group[0], group.len() as f64 / data.rows() as f64);
        let (rows, weights): (Vec<_>, _) = groups().map(share).unzip();
        Rule::of_rows(data, &rows, weights)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_merge_only_where_every_column_agrees() {
        let points = |columns: [&[f64]; 2]| Points::of_equal_columns(columns.map(Vec::from).into());
        let data = points([&[2.0, 1.0, 2.0, 2.0], &[0.0, 0.0, 1.0, 0.0]]);
        let distinct = points([&[1.0, 2.0, 2.0], &[0.0, 0.0, 1.0]]);
        assert_eq!(merged(&distinct), None);
        assert_eq!(merged(&data), Some(Rule::new(distinct, vec![0.25, 0.5, 0.25])));
    }
}
