//! Tells a risk that is truly flat along some axis from a risk that only seems flat in 64-bit numbers.
//!
//! High powers of a year, or of a column with one outlier, are collinear to more digits than an `f64` has. The
//! risk may then fall further along an axis that shows neither slope nor curvature. On centred data without the
//! outliers, such an axis is curved, while a truly flat axis stays flat.

use super::axes::{Axis, Quadratic};
use super::rows::FormulaRisk;
use crate::points::Points;

/// A value is an outlier beyond this many times the median distance from its column's median. Distances of 0 are
/// not counted.
const OUTLIER_DISTANCE: f64 = 100.0;

fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_unstable_by(f64::total_cmp);
    values.get(values.len().checked_sub(1)? / 2).copied()
}

/// The rows that hold no outlier, centred on their mean. Columns that were collinear stay so.
fn well_conditioned(points: &Points) -> Points {
    let ordinary = |column: &Vec<f64>| {
        let middle = median(column.clone()).unwrap_or(0.0);
        let distances = column.iter().map(|x| (x - middle).abs()).filter(|&it| it > 0.0);
        (middle, OUTLIER_DISTANCE * median(distances.collect()).unwrap_or(0.0))
    };
    let ranges = Vec::from_iter(points.columns().iter().map(ordinary));
    let mut kept = Points::zeros(points.dimension(), 0);
    let is_ordinary = |row: &Vec<f64>| {
        row.iter().zip(&ranges).all(|(x, (middle, reach))| (x - middle).abs() <= *reach)
    };
    (0..points.rows())
        .map(|row| points.row(row))
        .filter(is_ordinary)
        .for_each(|row| kept.push(row));
    let means =
        Vec::from_iter(kept.columns().iter().map(|it| it.iter().sum::<f64>() / it.len() as f64));
    kept.mapped(|axis, x| x - means[axis])
}

/// Whether more axes are flat at `theta` than would be on well-conditioned data.
pub(in crate::sweep) fn is_flat_for_want_of_digits(risk: FormulaRisk<'_>, theta: &[f64]) -> bool {
    let count = |points: &Points, is_flat: fn(&Axis) -> bool| {
        let found = Quadratic::at(&mut FormulaRisk { points, ..risk }, theta.to_vec(), &[])?;
        Some(found.axes.into_iter().filter(is_flat).count())
    };
    let truly = count(&well_conditioned(risk.points), |axis| !axis.is_clearly_curved());
    truly.zip(count(risk.points, Axis::cancels)).is_some_and(|(truly, seemingly)| truly < seemingly)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_offset_or_a_far_value_is_told_from_a_true_dependence() {
        let (cubic, sum) =
            ("(t1 + t2*x + t3*x^2 + t4*x^3 - y)^2", "(t1*x1 + t2*x2 + t3*x3 + t4 - y)^2");
        let column = |of: fn(f64) -> f64| Vec::from_iter((0..12).map(|row| of(row.into())));
        let [plain, square] = [column(|x| x), column(|x| x * x)];
        for (text, columns, expected) in [
            (cubic, vec![column(|x| 1.7e9 + x)], true),
            (cubic, vec![column(|x| if x == 0.0 { -1e20 } else { x })], true),
            (cubic, vec![column(|x| x % 3.0)], false),
            (sum, vec![plain.clone(), square.clone(), column(|x| x + x * x)], false),
            (
                sum,
                vec![
                    plain.clone(),
                    column(|x| f64::from(x == 3.0)),
                    column(|x| f64::from(x != 3.0)),
                ],
                false,
            ),
        ] {
            let points = &Points::of_equal_columns([columns, vec![square.clone()]].concat());
            let risk = FormulaRisk { points, formula: &text.parse().unwrap(), l2: 0.0 };
            assert_eq!(is_flat_for_want_of_digits(risk, &[0.0; 4]), expected, "{points:?}");
        }
    }
}
