//! The obvious rival to a grid: the centroid of each adaptive patch, weighted by its share of the rows.
//!
//! It has each label's first moments, so on `k` points in `d` dimensions it errs by about `k^(-2/d)`.

use super::partition::{Partition, Row, part_by_label};
use super::recipe::{Built, Recipe, Request, Side, Sizes};
use super::weighted::Rule;
use crate::fast::simd::InstructionSet;
use crate::points::Points;

pub(super) const RECIPE: Recipe = Recipe {
    name: "centroids",
    side: Side::Baseline,
    sizes: Sizes::Points,
    leaves_the_rows: true,
    build,
};

fn build(Request { data, has_labels, count, .. }: Request<'_>) -> Built {
    if count >= data.rows() {
        return Ok(None);
    }
    if count == 0 {
        return Err("a rule needs at least one point".into());
    }
    let mut groups = vec![(0..Row::try_from(data.rows())?).collect()];
    let partition = Partition::new(data.mean(), InstructionSet::selected())
        .map_err(|column| format!("column {} is not finite", column + 1))?;
    // One point cannot keep the labels apart, so it gets their mean.
    if has_labels && count > 1 {
        let labels = data.dimension() - 1;
        groups = part_by_label(&groups, data.column(labels), partition.spans()[labels].low);
    }
    let patches = partition.refine(partition.patches(groups), 1, count, |_| 1);
    if patches.iter().all(|patch| patch.varying().next().is_none()) {
        return Ok(None);
    }
    let mut points = Points::zeros(data.dimension(), 0);
    patches.iter().for_each(|patch| points.push(patch.extents.iter().map(|extent| extent.mean)));
    Ok(Some(Rule::new(points, patches.iter().map(|patch| patch.mass).collect())))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::synthetic::Generator;
    use crate::fast::rounding::gamma;
    use crate::points::Batch;

    fn centroids(data: &Points, has_labels: bool, count: usize) -> Option<Rule> {
        build(Request { data, spans: None, has_labels, degree: 0, count }).unwrap()
    }

    fn mean(batch: Batch<'_>, f: impl Fn(&[f64]) -> f64) -> f64 {
        let point =
            |row| Vec::from_iter((0..batch.dimension()).map(|axis| batch.column(axis)[row]));
        (0..batch.rows()).map(|row| batch.weight(row) * f(&point(row))).sum()
    }

    #[test]
    fn each_label_keeps_its_share_and_its_first_moments() {
        let data = Generator::Halfspace.sample(2000, 3, 0.3, 1).points;
        for count in [2, 3, 50, 1999] {
            let rule = centroids(&data, true, count).unwrap();
            assert_eq!(rule.batch().rows(), count);
            assert!(rule.batch().column(2).iter().all(|&label| label == 0.0 || label == 1.0));
            for (label, axis) in [0.0, 1.0].into_iter().flat_map(|y| [(y, 0), (y, 1), (y, 2)]) {
                let moment = |x: &[f64]| f64::from(x[2] == label) * [x[0], x[1], 1.0][axis];
                // Three sums of at most 2000 terms, whose sizes add up to at most 1.
                let error = mean(rule.batch(), moment) - mean(data.mean(), moment);
                assert!(error.abs() <= gamma(3 * 2008), "{count} points: {error:e}");
            }
        }
    }

    #[test]
    fn on_a_lattice_the_error_falls_at_the_known_rate() {
        // Halving a square lattice of side 64 leaves squares. One of side `s` has the variance (s^2 - 1) / 12 an axis.
        let column = |step: u32| (0..4096).map(|i| f64::from(i / step % 64)).collect();
        let data = Points::of_equal_columns(vec![column(1), column(64)]);
        let square = |x: &[f64]| x[0] * x[0] + x[1] * x[1];
        for count in [1, 4, 16, 64, 256, 1024] {
            let rule = centroids(&data, false, count).unwrap();
            let error = mean(data.mean(), square) - mean(rule.batch(), square);
            assert!((error - (4096.0 / count as f64 - 1.0) / 6.0).abs() <= 8192.0 * gamma(8192));
        }
    }

    #[test]
    fn too_many_points_give_the_rows_and_too_few_mix_the_labels() {
        let data = Points::of_equal_columns(vec![
            vec![1.0, 1.0, 3.0, 3.0, 3.0, 3.0, 1.0, 1.0],
            vec![0.0, 0.0, 1.0, 1.0, 0.0, 0.0, 0.0, 0.0],
        ]);
        assert!([3, 4, 8, 9].iter().all(|&count| centroids(&data, true, count).is_none()));
        assert_eq!(centroids(&data, true, 2).unwrap().batch().column(1), [0.0, 1.0]);
        let centre = Points::of_equal_columns(vec![vec![2.0], vec![0.25]]);
        assert_eq!(centroids(&data, true, 1), Some(Rule::new(centre, vec![1.0])));
    }
}
