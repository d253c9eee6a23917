//! The bounds. Each compares an upper bound of its left side with a lower bound of its right.

use proptest::prelude::*;

use super::cases::{Case, cases};
use crate::bounds::paper::{HolderClass, Tolerance, alpha, tensor_constant};
use crate::bounds::plan::Plan;
use crate::exact::algorithm::ExactGrid;
use crate::exact::{
    Fraction, Number, Operators, Polynomial, Rational, Region, integer, multi_indices, ratio,
    subsets, sup_norm, sup_norm_against,
};
use crate::property::support::{Exact, check};
use crate::{Grid, Lattice};

fn above(p: &Polynomial<Exact>, region: &Region<Exact>) -> Rational {
    sup_norm(p, region).upper.exact()
}

impl Case {
    /// At most `step^l |D^orders g|`.
    fn scaled_derivative(&self, orders: &[usize]) -> Rational {
        (sup_norm(&self.g::<Exact>().partial(orders), &self.region()).lower
            * &self.step::<Exact>().power(orders.iter().sum()))
            .exact()
    }

    fn error(&self, axes: &[usize]) -> Polynomial<Exact> {
        self.operators().error(&self.g(), axes)
    }

    fn total_error(&self) -> Polynomial<Exact> {
        let operators = self.operators();
        operators.interpolate(&self.g(), &operators.axes()) - &self.g()
    }
}

/// This one can hold with equality, so it is checked at a point, where both sides are exact, and between enclosures.
#[test]
fn proposition_2_the_error_is_at_most_the_iterated_errors() {
    check(30, cases(2..=3), |case| {
        let (x, terms) = (
            case.point::<Exact>(),
            subsets(case.dimension).map(|axes| case.error(&axes)).collect::<Vec<_>>(),
        );
        prop_assert!(
            case.total_error().evaluate(&x).magnitude()
                <= Exact::total(terms.iter().map(|term| term.evaluate(&x).magnitude()))
        );
        let left = sup_norm(&case.total_error(), &case.region()).lower.exact();
        prop_assert!(left <= terms.iter().map(|term| above(term, &case.region())).sum());
        Ok(())
    });
}

#[test]
fn proposition_3_the_univariate_bound() {
    check(60, cases(1..=1), |case| {
        let error = above(&case.error(&[0]), &case.region());
        for order in 1..=case.degree + 1 {
            prop_assert!(
                error <= alpha(case.degree, order) * case.scaled_derivative(&[order]),
                "q = {order}"
            );
        }
        Ok(())
    });
}

#[test]
fn proposition_4_the_iterated_bound() {
    check(30, cases(2..=3), |case| {
        let (n, d) = (case.degree, case.dimension);
        for axes in subsets(d) {
            let (error, r) = (above(&case.error(&axes), &case.region()), axes.len());
            for l in d..=n + 1 {
                let orders: Vec<usize> = (0..d)
                    .map(|j| if j == axes[0] { l - r + 1 } else { axes.contains(&j).into() })
                    .collect();
                prop_assert!(
                    error
                        <= alpha(n, l - r + 1)
                            * alpha(n, 1).pow(r as i32 - 1)
                            * case.scaled_derivative(&orders),
                    "K = {axes:?}, l = {l}"
                );
            }
        }
        Ok(())
    });
}

#[test]
fn theorem_1_the_tensor_bound() {
    check(30, cases(1..=3), |case| {
        let error = above(&case.total_error(), &case.region());
        for l in 1..=case.degree + 1 {
            let holder = multi_indices(case.dimension, l)
                .iter()
                .map(|s| case.scaled_derivative(s))
                .max()
                .unwrap();
            prop_assert!(error <= tensor_constant(case.degree, case.dimension) * holder, "l = {l}");
        }
        Ok(())
    });
}

#[test]
fn lemma_6_the_papers_grid_meets_its_tolerance() {
    check(20, (cases(1..=2), 1_i64..=8), |(case, strictness)| {
        let (g, l, d) = (case.g::<Exact>(), case.degree.min(4), case.dimension);
        let holder = multi_indices(d, l)
            .iter()
            .map(|s| above(&g.partial(s), &Region::unit(d)))
            .max()
            .unwrap();
        let delta = (&holder + integer(1)) * ratio(1, strictness);
        let plan = Plan::paper(
            &HolderClass { dimension: d, smoothness: l, holder },
            &Tolerance::new(&delta),
        );
        let grid = Grid::uniform(
            d,
            Lattice::with_cells(plan.degree, usize::try_from(plan.cells).unwrap()).unwrap(),
        )
        .unwrap();
        let patches = ExactGrid::<Exact>::new(&grid).patches();
        // The far corner, where these polynomials bend most and the last patch overlaps, and a spread of the others.
        for patch in patches.iter().rev().step_by(1 + patches.len() / 12) {
            prop_assert!(
                above(&(Operators::over(patch, l).total(&|x| g.evaluate(x)) - &g), patch) <= delta
            );
        }
        Ok(())
    });
}

#[test]
fn enclosures_hold_a_known_maximum_and_settle_a_close_threshold() {
    // x (1 - x^2) peaks at 2 / sqrt(27), and y^2 + 1 at 5.
    let [x, cube, square] = [&[1][..], &[3], &[0, 2]].map(Polynomial::<Fraction>::monomial);
    let p = &(x - &cube) * &(square + &Polynomial::monomial(&[]));
    let region =
        Region(vec![(Fraction::int(0), Fraction::int(1)), (Fraction::int(-2), Fraction::int(1))]);
    let squared = |value: Fraction| value.power(2).exact();
    let norm = sup_norm(&p, &region);
    assert!(squared(norm.lower) <= ratio(100, 27) && ratio(100, 27) <= squared(norm.upper));
    let (below, above) =
        (Fraction::ratio(19_245_008, 10_000_000), Fraction::ratio(19_245_009, 10_000_000));
    assert!(
        sup_norm_against(&p, &region, &below).lower > below
            && sup_norm_against(&p, &region, &above).upper <= above
    );
    // At a threshold that the maximum equals, refinement gives up with a valid enclosure.
    let tie = Polynomial::monomial(&[1]).scaled(&Fraction::int(6))
        - &Polynomial::monomial(&[2]).scaled(&Fraction::int(9));
    let undecided = sup_norm_against(
        &tie,
        &Region(vec![(Fraction::int(0), Fraction::ratio(1, 2))]),
        &Fraction::int(1),
    );
    assert!(undecided.lower < Fraction::int(1) && Fraction::int(1) < undecided.upper);
}
