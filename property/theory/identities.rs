//! The identities, which hold exactly, on both rational back ends.

use proptest::prelude::*;

use super::cases::{Case, cases};
use crate::exact::algorithm::ExactGrid;
use crate::exact::divided::{divided_difference, newton_form, node_polynomial, values_at};
use crate::exact::{Fraction, Number, Polynomial, Rational, Region, subsets, sup_norm};
use crate::property::support::{Exact, check};
use crate::{Grid, Lattice};

/// Runs a generic property on num-rational, and requires the same result of GMP where that builds.
macro_rules! on_both {
    ($dimensions:expr, $property:ident) => {
        check(40, cases($dimensions), |case| {
            let result = $property::<Fraction>(&case)?;
            if cfg!(gmp) {
                prop_assert_eq!(result, $property::<Exact>(&case)?);
            }
            Ok(())
        })
    };
}

/// A number from a property that held. Both back ends must give the same one.
type ValueToCompare = Result<Rational, TestCaseError>;

#[test]
fn newton_and_lagrange_forms_agree_and_obey_the_error_formula() {
    fn property<T: Number>(case: &Case) -> ValueToCompare {
        let (h, operators, x) = (
            case.g::<T>(),
            case.operators::<T>(),
            [case.point::<T>().remove(0) + &T::ratio(1, 1009)],
        );
        let nodes = &operators.nodes[0].0;
        let newton = newton_form(nodes, &values_at(&h, nodes));
        prop_assert_eq!(&newton, &operators.interpolate(&h, &[0]));
        let points = [nodes, &x[..]].concat();
        let formula = divided_difference(&points, &values_at(&h, &points))
            * &node_polynomial(nodes).evaluate(&x);
        prop_assert_eq!(h.evaluate(&x) - &newton.evaluate(&x), formula.clone());
        Ok(formula.exact())
    }
    on_both!(1..=1, property);
}

#[test]
fn the_lagrange_basis_interpolates_and_sums_to_one() {
    fn property<T: Number>(case: &Case) -> ValueToCompare {
        let (g, operators, x) = (case.g::<T>(), case.operators::<T>(), case.point::<T>());
        let (axes, interpolant) = (operators.axes(), operators.total(&|x| g.evaluate(x)));
        let psi = |node: &Vec<usize>| {
            T::product(axes.iter().map(|&j| operators.nodes[j].basis_at(node[j], &x[j])))
        };
        let nodes = operators.choices(&axes);
        prop_assert_eq!(nodes.len(), (case.degree + 1).pow(case.dimension as u32));
        prop_assert_eq!(T::total(nodes.iter().map(psi)), T::int(1));
        prop_assert_eq!(
            T::total(nodes.iter().map(|node| psi(node) * &g.evaluate(&operators.point(node)))),
            interpolant.evaluate(&x)
        );
        prop_assert!(
            nodes
                .iter()
                .map(|node| operators.point(node))
                .all(|y| interpolant.evaluate(&y) == g.evaluate(&y))
        );
        prop_assert!(axes.iter().all(|&axis| interpolant.degree(axis) <= case.degree));
        Ok(interpolant.evaluate(&x).exact())
    }
    on_both!(1..=3, property);
}

#[test]
fn the_error_decomposes_into_blended_and_iterated_terms() {
    fn property<T: Number>(case: &Case) -> ValueToCompare {
        let (g, operators, x) = (case.g::<T>(), case.operators::<T>(), case.point::<T>());
        let axes = operators.axes();
        let error = operators.interpolate(&g, &axes) - &g;
        prop_assert_eq!(
            &(axes.iter().rev().fold(g.clone(), |g, &axis| operators.interpolate(&g, &[axis]))
                - &g),
            &error
        );
        prop_assert_eq!(
            &Polynomial::total(
                axes.iter()
                    .map(|&r| operators.interpolate(&operators.error(&g, &[r]), &axes[r + 1..]))
            ),
            &error
        );
        prop_assert_eq!(
            &Polynomial::total(subsets(axes.len()).map(|k| operators.error(&g, &k))),
            &error
        );
        prop_assert_eq!(
            T::total(subsets(axes.len()).map(|k| operators.error_at(&|x| g.evaluate(x), &k, &x))),
            error.evaluate(&x)
        );
        Ok(error.evaluate(&x).exact())
    }
    on_both!(2..=4, property);
}

#[test]
fn lemma_5_differentiation_commutes_with_interpolation() {
    fn property<T: Number>(case: &Case) -> ValueToCompare {
        let (g, operators) = (case.g::<T>(), case.operators::<T>());
        let others = &operators.axes()[1..];
        let derivative = operators.interpolate(&g, others).derivative(0);
        prop_assert_eq!(&derivative, &operators.interpolate(&g.derivative(0), others));
        Ok(derivative.evaluate(&case.point()).exact())
    }
    on_both!(2..=4, property);
}

#[test]
fn sup_norms_are_tight_and_above_every_value() {
    fn property<T: Number>(case: &Case) -> ValueToCompare {
        // An interpolation error peaks inside the box, where the corners say nothing.
        let error = case.operators::<T>().error(&case.g(), &[0]);
        let norm = sup_norm(&error, &case.region());
        prop_assert!(error.evaluate(&case.point()).magnitude() <= norm.upper);
        prop_assert!(norm.lower <= norm.upper && norm.upper <= T::ratio(65, 64) * &norm.lower);
        Ok(norm.upper.exact())
    }
    on_both!(1..=2, property);
}

#[test]
fn the_exact_grid_has_the_papers_patches() {
    let grid =
        ExactGrid::<Fraction>::new(&Grid::uniform(1, Lattice::with_cells(3, 7).unwrap()).unwrap());
    let sevenths = |patch: &Region<Fraction>| {
        [&patch.0[0].0, &patch.0[0].1].map(|end| end.clone() * &Fraction::int(7))
    };
    assert_eq!(
        grid.patches().iter().map(sevenths).collect::<Vec<_>>(),
        [[0, 3], [3, 6], [4, 7]].map(|ends| ends.map(Fraction::int))
    );
    // An edge belongs to the patch that it starts, the overlap to the earlier patch, and 1 to the last.
    assert_eq!([0, 3, 5, 6, 7].map(|k| grid.basis(&[Fraction::ratio(k, 7)])[0].0), [0, 3, 3, 4, 4]);
    assert_eq!(grid.nodes(), (0..=7).map(|k| vec![Fraction::ratio(k, 7)]).collect::<Vec<_>>());
}
