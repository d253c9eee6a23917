//! The mean over all rows, with identical rows merged. A full-batch method pays for each only once.

use std::collections::HashMap;
use std::hash::{Hash, Hasher};

use super::weighted::Rule;
use crate::points::Points;

struct Row<'a>(&'a Points, usize);

impl Row<'_> {
    fn bits(&self) -> impl Iterator<Item = u64> {
        self.0.columns().iter().map(|column| column[self.1].to_bits())
    }
}

impl PartialEq for Row<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.bits().eq(other.bits())
    }
}

impl Eq for Row<'_> {}

impl Hash for Row<'_> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.bits().for_each(|bits| hasher.write_u64(bits));
    }
}

/// The distinct rows in the order of their first appearance, each weighted by its share.
/// `None` where no row is repeated.
pub(crate) fn merged(data: &Points) -> Option<Rule> {
    let (mut places, mut firsts, mut counts) = (HashMap::new(), Vec::new(), Vec::new());
    for row in 0..data.rows() {
        let place = *places.entry(Row(data, row)).or_insert(firsts.len());
        if place == firsts.len() {
            firsts.push(row);
            counts.push(0.0);
        }
        counts[place] += 1.0;
    }
    counts.iter_mut().for_each(|count| *count /= data.rows() as f64);
    (firsts.len() < data.rows()).then(|| Rule::of_rows(data, &firsts, counts))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_merge_only_where_every_column_agrees() {
        let points = |columns: [&[f64]; 2]| Points::of_equal_columns(columns.map(Vec::from).into());
        let data = points([&[2.0, 1.0, 2.0, 2.0], &[0.0, 0.0, 1.0, 0.0]]);
        let distinct = points([&[2.0, 1.0, 2.0], &[0.0, 0.0, 1.0]]);
        assert_eq!(merged(&distinct), None);
        assert_eq!(merged(&data), Some(Rule::new(distinct, vec![0.5, 0.25, 0.25])));
    }
}
