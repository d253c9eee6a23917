//! A proved bound on the gap at one `theta`, from a moment rule and with no call of the oracle.
//!
//! Let `g` be an entry of the gradient of one row's loss. On a patch, let `w_i` be the rule's weights less
//! the rows', `c` the centre, and `T` Taylor's polynomial of `g` at `c` up to the rule's degree `l - 1`.
//! With the patch's box scaled to the unit cube, and `L` the largest derivative of order `l` on it,
//!
//! `|sum w_i g(x_i)| <= (L / l!) sum |w_i| |x_i - c|_1^l + |sum w_i T(x_i)|`.
//!
//! Without the last term, that is `moment_bound` of `proofs/Statements.v`. The term is what rounding leaves
//! of the moments, and is at most the patch's error times the sizes of the coefficients of `T`.
//! Lastly, the gap of a `mu`-strongly convex function is at most `|gradient|^2 / (2 mu)`.

use super::subject::Subject;
use crate::fast::rounding::{UNDERFLOW, UNIT, gamma};
use crate::formula::{Enclosure, Monomials, Program, Series};
use crate::points::Batch;
use crate::rule::moments::{MomentPatch, MomentRule};

/// The points that are summed in turn, on one thread.
const BLOCK_ROWS: usize = 512;

/// The most work on the patches of one rule, in the units of [`Program::expand`]: about a quarter of a second.
const MAX_WORK: u64 = 100_000_000;

/// Bounds for one loss on one set of rows, whose weights are their exact shares rounded once.
#[derive(Debug)]
pub(crate) struct Bound<'a> {
    pub(super) subject: Subject,
    rows: Batch<'a>,
    gradient: Program,
    /// Counts the enclosures computed: of the gradient at a point, or of its Taylor series over a patch.
    pub(crate) enclosures: u64,
}

fn length(vector: &[Enclosure]) -> Enclosure {
    vector.iter().map(|entry| entry.powi(2)).sum::<Enclosure>().sqrt()
}

fn added(left: Vec<Enclosure>, right: Vec<Enclosure>) -> Vec<Enclosure> {
    left.into_iter().zip(right).map(|(left, right)| left + right).collect()
}

impl<'a> Bound<'a> {
    pub(crate) fn new(subject: Subject, rows: Batch<'a>) -> Self {
        Self { gradient: subject.formula.gradient(rows.dimension()), subject, rows, enclosures: 0 }
    }

    /// The largest gradient norm that proves this gap, up to rounding: `sqrt(2 mu gap)`.
    pub(super) fn allowance(&self, gap: f64) -> f64 {
        (2.0 * self.subject.convexity).sqrt() * gap.sqrt()
    }

    /// At least `sum |w_i| |x_i - c|_1^order` on a patch, where `widths` are the units. It reads the rows, but not the loss.
    fn spread(&self, rule: &MomentRule, patch: &MomentPatch, widths: &[f64], order: usize) -> f64 {
        let columns: Vec<&[f64]> =
            patch.patch.varying().map(|axis| self.rows.column(axis)).collect();
        let mut kept = patch.points.clone().peekable();
        let term = |&row: &u32| {
            let row = row as usize;
            let axes = columns.iter().zip(&patch.frame).zip(widths);
            let distance: f64 =
                axes.map(|((x, (centre, _)), width)| (x[row] - centre).abs() / width).sum();
            let point = kept.next_if(|&point| rule.row_numbers()[point] == row);
            let (share, weight) =
                (self.rows.weight(row), point.map_or(0.0, |it| rule.weights()[it]));
            (0..order).fold((weight - share).abs() + 2.0 * UNIT * share, |term, _| term * distance)
        };
        let sum: f64 = patch.patch.rows.iter().map(term).sum();
        assert!(kept.next().is_none(), "a patch's points are among its rows, in their order");
        // Nothing cancels: every number is positive, or the difference of two exact ones.
        let roundings = order * (columns.len() + 3) + 2 + patch.patch.rows.len();
        sum * (1.0 + gamma(roundings as u64)) + UNDERFLOW
    }

    /// For each entry of the gradient, the rule's error on one patch.
    fn on_patch(
        &self,
        (rule, patch): (&MomentRule, &MomentPatch),
        monomials: &Monomials,
        theta: &[Enclosure],
        work: &mut u64,
    ) -> Vec<Enclosure> {
        let sides: Vec<_> =
            patch.patch.extents.iter().map(|it| Enclosure::new(it.low, it.high)).collect();
        let axes: Vec<usize> = patch.patch.varying().collect();
        let series = self.gradient.expand(&[&sides, theta].concat(), &axes, monomials, work);

        // The factor by which a monomial's coefficient grows when each axis is measured in `units`.
        let stretch = |number: usize, units: &[Enclosure]| {
            let factors = units.iter().zip(monomials.exponents(number));
            factors.fold(Enclosure::ONE, |all, (unit, &power)| all * unit.powi(power.into()))
        };
        let order = monomials.order();
        let (top, widths) =
            (monomials.of_degree(order), Vec::from_iter(axes.iter().map(|&it| sides[it].width())));
        let radii: Vec<_> =
            patch.frame.iter().map(|it| Enclosure::ONE / Enclosure::point(it.1)).collect();
        let exact_widths: Vec<_> = axes
            .iter()
            .map(|&it| Enclosure::point(sides[it].upper) - Enclosure::point(sides[it].lower))
            .collect();
        let to_frame: Vec<_> = (0..top.start).map(|it| stretch(it, &radii)).collect();
        let to_derivative: Vec<_> =
            top.clone().map(|it| stretch(it, &exact_widths) * monomials.factorial(it)).collect();
        *work += (monomials.count() * 4 * (axes.len() + series.len())) as u64;

        let spread = Enclosure::within(self.spread(rule, patch, &widths, order));
        let remainder = (2..=order).fold(spread, |all, k| all / Enclosure::count(k));
        let error = |entry: &Series| {
            let size =
                |(number, factor): (usize, &Enclosure)| (entry.coefficient(number) * *factor).abs();
            let derivatives = top.clone().zip(&to_derivative).map(size);
            let coefficients: Enclosure = to_frame.iter().enumerate().map(size).sum();
            derivatives.fold(Enclosure::ZERO, Enclosure::hull) * remainder
                + coefficients * Enclosure::within(patch.error)
        };
        series.iter().map(error).collect()
    }

    /// Encloses the true gradient less the rule's. `None` where that would take too much work.
    /// The rule is one of these rows.
    pub(crate) fn bias(&mut self, rule: &MomentRule, theta: &[f64]) -> Option<Vec<Enclosure>> {
        let (theta, mut work) = (Enclosure::points(theta), 0);
        let mut tables: Vec<Option<Monomials>> = vec![None; self.rows.dimension() + 1];
        let mut sum = vec![Enclosure::ZERO; theta.len()];
        for patch in rule.patches() {
            let table = &mut tables[patch.frame.len()];
            if table.is_none() {
                *table = Monomials::new(patch.frame.len(), rule.degree() + 1);
            }
            let monomials = table.as_ref().filter(|_| work <= MAX_WORK)?;
            sum = added(sum, self.on_patch((rule, patch), monomials, &theta, &mut work));
            self.enclosures += 1;
        }
        Some(sum)
    }

    /// The best bound on the gradient's norm that this bias allows, even if the rule's own gradient is zero.
    pub(super) fn floor(bias: &[Enclosure]) -> f64 {
        length(bias).upper
    }

    /// Encloses the weighted sum of the gradients, with the penalty. Each weight may have been rounded once.
    fn gradient_on(&mut self, batch: Batch<'_>, theta: &[Enclosure]) -> Vec<Enclosure> {
        self.enclosures += batch.rows() as u64;
        let of_block = |block: Batch<'_>| {
            let mut region = [&self.subject.data, theta].concat();
            let mut sum = vec![Enclosure::ZERO; theta.len()];
            for row in 0..block.rows() {
                (0..block.dimension())
                    .for_each(|it| region[it] = Enclosure::point(block.column(it)[row]));
                let weight =
                    Enclosure::new(block.weight(row).next_down(), block.weight(row).next_up());
                let entries = sum.iter_mut().zip(self.gradient.enclose(&region, &mut 0));
                entries.for_each(|(sum, entry)| *sum = *sum + weight * entry);
            }
            sum
        };
        let penalty = theta.iter().map(|entry| *entry * self.subject.l2).collect();
        added(batch.reduce(BLOCK_ROWS, &of_block, &added), penalty)
    }

    /// At least the gap at a finite `theta`: from a rule and its [bias](Self::bias) there, or else from every row.
    pub(crate) fn gap(
        &mut self,
        rule: Option<(&MomentRule, Vec<Enclosure>)>,
        theta: &[f64],
    ) -> f64 {
        let theta = Enclosure::points(theta);
        // Enclosures hold only where the formula is smooth.
        if self.subject.formula.check_smooth(&self.subject.data, &theta).is_err() {
            return f64::INFINITY;
        }
        let gradient = match rule {
            Some((rule, bias)) => added(self.gradient_on(rule.batch(), &theta), bias),
            None => self.gradient_on(self.rows, &theta),
        };
        (length(&gradient).powi(2) / (Enclosure::point(self.subject.convexity) * 2.0)).upper
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formula::Formula;
    use crate::optim::recipe::Known;
    use crate::points::Points;
    use crate::rule::moments::MomentOptions;

    fn bound<'a>(text: &str, data: &'a Points) -> Bound<'a> {
        let (formula, rows): (Formula, _) = (text.parse().unwrap(), data.mean());
        Bound::new(
            Subject::new(Known::Formula(&formula, 3.0), Subject::box_of(rows)).unwrap(),
            rows,
        )
    }

    #[test]
    fn the_spread_allows_for_each_share_s_rounding_and_its_own() {
        // Each corner stays, with its own share, so that nothing but rounding is left.
        let data =
            Points::of_equal_columns(vec![vec![3.0, 4.0, 8.0, 9.0], vec![1.0, 7.0, 3.0, 5.0]]);
        let options = MomentOptions::points(6).with_degree(2);
        let (rule, bound) = (MomentRule::new(&data, options).unwrap(), bound("t1^2", &data));
        assert_eq!((rule.row_numbers(), rule.weights()), (&[0, 1, 2, 3][..], &[0.25; 4][..]));
        let mut patch = rule.patches()[0].clone();
        (patch.points, patch.patch.rows) = (0..4, vec![0, 1, 2, 3]);
        patch.patch.extents.iter_mut().for_each(|extent| extent.high += 9.0);
        patch.frame = vec![(6.0, 1.0), (4.0, 1.0)];
        // In units of 1/2 and 1/4 the distances are 18, 16, 8 and 10.
        let (cubes, slack) = (5832.0 + 4096.0 + 512.0 + 1000.0, 1.0 + gamma(3 * 5 + 2 + 4));
        assert_eq!(bound.spread(&rule, &patch, &[0.5, 0.25], 3), cubes * UNIT / 2.0 * slack);
        assert_eq!(bound.spread(&rule, &patch, &[f64::INFINITY; 2], 3), UNDERFLOW);
        patch.points = 0..0;
        let whole = cubes * (0.25 + UNIT / 2.0) * slack;
        assert!((bound.spread(&rule, &patch, &[0.5, 0.25], 3) / whole - 1.0).abs() <= 4.0 * UNIT);
    }

    #[test]
    fn the_gap_is_the_squared_gradient_over_twice_the_convexity() {
        let data = Points::of_equal_columns(vec![vec![3.0, 7.0]]);
        let mut bound = bound("2.5*(t1 - y)^2 + 2.5*t2^2", &data);
        // The gradient is (8 t1 - 25, 8 t2), and the convexity is 5 + 3.
        assert_eq!((bound.allowance(9.0), bound.subject.convexity), (12.0, 8.0));
        let excess = bound.gap(None, &[5.0, 2.5]) / (625.0 / 16.0) - 1.0;
        assert!((0.0..32.0 * UNIT).contains(&excess) && bound.enclosures == 2, "{excess}");
        assert_eq!(Bound::floor(&[Enclosure::new(-3.0, 1.0), Enclosure::new(2.0, 4.0)]), 5.0);
        assert_eq!(self::bound("log(t1 + y)", &data).gap(None, &[-4.0]), f64::INFINITY);
    }
}
