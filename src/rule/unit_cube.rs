//! A grid lies in the unit cube, and rows in the user's own units need not.

use std::borrow::Cow;
use std::collections::HashSet;

use super::recipe::Request;
use super::weighted::Rule;
use crate::data::Span;
use crate::fast::Quadrature;
use crate::points::Points;

fn bits(points: &Points, row: usize) -> Vec<u64> {
    points.columns().iter().map(|column| column[row].to_bits()).collect()
}

pub(super) struct UnitCube<'a> {
    request: Request<'a>,
    /// The rows as a grid takes them.
    pub(super) scaled: Cow<'a, Points>,
}

impl<'a> UnitCube<'a> {
    pub(super) fn new(request: Request<'a>) -> Self {
        let scale =
            |spans: &[Span]| Cow::Owned(request.data.mapped(|axis, x| spans[axis].scale(x)));
        Self { request, scaled: request.spans.map_or(Cow::Borrowed(request.data), scale) }
    }

    /// A rule for the scaled rows, in the rows' own units. Scaling loses digits, so the
    /// rows that the rule has kept are not scaled back, but looked up.
    pub(super) fn unscaled(&self, rule: &Quadrature) -> Rule {
        let (scaled, found, weights) = (&self.scaled, rule.points(), rule.weights().to_vec());
        let Some(spans) = self.request.spans else { return Rule::new(found.clone(), weights) };
        let (nodes, mut points) = (rule.node_numbers().len(), Points::zeros(spans.len(), 0));
        for node in 0..nodes {
            points.push(spans.iter().zip(found.row(node)).map(|(span, x)| span.unscale(x)));
        }
        // Rows that scale alike share a patch, so all of them are kept or none is. Their weights are equal.
        let kept: HashSet<_> = (nodes..found.rows()).map(|row| bits(found, row)).collect();
        let rows =
            (0..scaled.rows()).filter(|&row| !kept.is_empty() && kept.contains(&bits(scaled, row)));
        rows.for_each(|row| points.push(self.request.data.row(row)));
        Rule::new(points, weights)
    }
}

#[cfg(test)]
mod tests {
    use crate::data::Span;
    use crate::points::Points;
    use crate::rule::{RULES, Request};

    #[test]
    fn a_row_that_a_grid_keeps_is_the_user_s_own_however_far_the_others_lie() {
        // Scaling takes the last two rows for the same, and the others fill one patch.
        let far = (0..20).map(|row| -1e20 + 1e17 * f64::from(row));
        let data = &Points::of_equal_columns(vec![far.chain([-1.0, 1.0]).collect()]);
        let spans = Some(&[Span::of(data.column(0))][..]);
        let grid = RULES.iter().find(|it| it.name == "ppi").unwrap();
        let request = Request { data, spans, has_labels: false, degree: 2, count: 9 };
        let rule = (grid.build)(request).unwrap().unwrap();
        assert_eq!(rule.batch().column(0), [-1e20, -8.75e19, -7.5e19, -1.0, 1.0]);
    }
}
