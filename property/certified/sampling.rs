//! A function's interpolation error, by Lagrange's formula at sampled points.

use num_traits::ToPrimitive;

use crate::bounds::check::{BUDGET, Cells, Check, Finding, is_tight};
use crate::exact::Number;
use crate::formula::Enclosure;
use crate::property::support::size;

pub(super) fn request(text: &str, degree: usize, cells: Cells) -> Check {
    Check { formula: text.parse().unwrap(), degree, cells, smoothness: None, budget: BUDGET }
}

pub(super) fn finding(text: &str, degree: usize, cells: usize) -> Finding {
    request(text, degree, Cells::Given(cells)).run().unwrap()
}

type Values<T> = Box<dyn Fn(&[T]) -> T>;

/// A function on the unit cube, in exact or very precise numbers.
pub(super) struct Function<T> {
    /// A float as such a number.
    pub(super) number: fn(f64) -> T,
    pub(super) at: Values<T>,
}

impl<T: Number> Function<T> {
    /// The interpolant less the function, on the patch of `Statements.patch_corner`.
    pub(super) fn error(&self, degree: usize, cells: usize, point: &[f64]) -> T {
        let whole = |value: usize| (self.number)(value as f64);
        let point = Vec::from_iter(point.iter().copied().map(self.number));
        let mut terms = vec![(whole(1), Vec::new())];
        for x in &point {
            let u = whole(cells) * x;
            let cell = u.exact().to_integer().to_usize().unwrap();
            let start = (cell / degree * degree).min(cells - degree);
            let nodes = Vec::from_iter((start..=start + degree).map(whole));
            let basis = |i: &T| {
                let others = nodes.iter().filter(|k| *k != i);
                others.fold(whole(1), |product, k| product * &(u.clone() - k) / &(i.clone() - k))
            };
            let extend = |(weight, node): &(T, Vec<T>), i: &T| {
                (basis(i) * weight, [node.clone(), vec![i.clone() / &whole(cells)]].concat())
            };
            terms = terms.iter().flat_map(|term| nodes.iter().map(|i| extend(term, i))).collect();
        }
        let add = |sum: T, (weight, node): (T, Vec<T>)| sum + &(weight * &(self.at)(&node));
        terms.into_iter().fold(-(self.at)(&point), add)
    }

    /// The largest error on a lattice of points about `near`, two patches each way, and then about the best of those.
    fn sampled_error(&self, degree: usize, cells: usize, near: &[f64]) -> T {
        let (mut best, mut spacing) = ((T::int(0), near.to_vec()), 0.25 / cells as f64);
        let mut reach = 8 * degree as i32;
        for _ in 0..5 {
            for axis in (0..near.len()).chain(0..near.len() - 1) {
                let centre = best.1.clone();
                for step in -reach..=reach {
                    let mut point = centre.clone();
                    point[axis] = (point[axis] + f64::from(step) * spacing).clamp(0.0, 1.0);
                    let size = self.error(degree, cells, &point).magnitude();
                    if size > best.0 {
                        best = (size, point);
                    }
                }
            }
            (spacing, reach) = (spacing / 3.0, 2);
        }
        best.0
    }

    /// The error lies between the ends that `check` finds for the same function as `text`, and those are close.
    pub(super) fn assert_error_is_enclosed(&self, text: &str, degree: usize, cells: usize) {
        let grid = finding(text, degree, cells).grid.unwrap();
        let sampled = self.sampled_error(degree, cells, &grid.worst_near.unwrap());
        // The last samples are 1/324 of a cell apart, and fall short by about the square of that.
        let Enclosure { lower, upper } = grid.error;
        assert!(
            sampled <= (self.number)(upper) && sampled >= (self.number)(lower * (1.0 - 1e-3)),
            "{text}: {:e} for {:?}",
            size(&sampled),
            grid.error
        );
        assert!(is_tight(grid.error), "{text}: {:?}", grid.error);
    }
}
