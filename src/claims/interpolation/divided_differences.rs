//! Divided differences: recurrence, symmetry, Newton form and error formula.

use crate::claims::{Claim, Conclusion, Evidence, Failure, Status, Variant};
use crate::exact::divided::{divided_difference, newton_form, node_polynomial, values_at};
use crate::exact::{Fraction, Nodes, Number, Operators, Polynomial, permutations};

pub(super) const CLAIM: Claim = Claim {
    id: "divided-differences",
    paper: Some("proof of Proposition 3"),
    alias: Some("divided differences"),
    theorems: &["divided_differences", "error_formula"],
    statement: "The recurrence gives h[z_0, ..., z_N] = sum of h(z_i) / prod (z_i - z_j), \
        whatever the order of the points. The Newton form is the interpolant P h, and h(x) - P h(x) \
        = h[z_0, ..., z_N, x] prod (x - z_i). A difference of order N is at most |h^(N)| / N!.",
    scope: "every function and degree, on any distinct points",
    method: "Induction on the points, and Rolle's theorem for the bound. The reference is tried \
        on a basis of the polynomials of degree N + 3, for N <= 6, on even and uneven points in \
        every order.",
    trusted: &[],
    expected: Status::Proved,
    repair: None,
    control: "the error formula with its last node shifted by 1/100",
    check,
};

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Conclusion, Failure> {
    for degree in 1..=6 {
        let uneven = (0..=degree as i64).map(|i| Fraction::ratio(i * i - 5, 4)).collect();
        for nodes in
            [Nodes::equispaced(&Fraction::int(0), &Fraction::int(1), degree), Nodes(uneven)]
        {
            is_symmetric(evidence, &nodes.0)?;
            for power in 0..=degree + 3 {
                interpolates(evidence, variant, &nodes, power)?;
            }
        }
    }
    Ok(Conclusion::Held)
}

/// A divided difference sees only the values at the points, so the powers up to `N` are a basis.
fn is_symmetric(evidence: &mut Evidence, points: &[Fraction]) -> Result<(), Failure> {
    let slopes = values_at(&node_polynomial(points).derivative(0), points);
    let orders = permutations(&(0..points.len()).collect::<Vec<_>>());
    for power in 0..points.len() {
        let values = values_at(&Polynomial::monomial(&[power]), points);
        let symmetric =
            Fraction::total(values.iter().zip(&slopes).map(|(h, slope)| h.clone() / slope));
        for order in &orders {
            let reordered =
                |list: &[Fraction]| order.iter().map(|&i| list[i].clone()).collect::<Vec<_>>();
            evidence.require(
                divided_difference(&reordered(points), &reordered(&values)) == symmetric,
                format_args!("the order {order:?} gives the symmetric form of x^{power}"),
            )?;
        }
    }
    Ok(())
}

fn interpolates(
    evidence: &mut Evidence,
    variant: Variant,
    nodes: &Nodes<Fraction>,
    power: usize,
) -> Result<(), Failure> {
    let (h, points, degree) = (Polynomial::monomial(&[power]), &nodes.0, nodes.0.len() - 1);
    let newton = newton_form(points, &values_at(&h, points));
    let lagrange = Operators::new(vec![nodes.clone()]).interpolate(&h, &[0]);
    evidence.require(
        newton == lagrange,
        format_args!("the Newton form of x^{power} is P h at N={degree}"),
    )?;

    let mut roots = points.clone();
    roots[degree] = variant.pick(Fraction::int(0), Fraction::ratio(1, 100)) + &roots[degree];
    for k in 0..degree as i64 + 4 {
        let x = [Fraction::ratio(2 * k + 1, 14 * 16)];
        let with_x = [points, &x[..]].concat();
        let formula = divided_difference(&with_x, &values_at(&h, &with_x))
            * &node_polynomial(&roots).evaluate(&x);
        evidence.require(
            h.evaluate(&x) - &newton.evaluate(&x) == formula,
            format_args!("the error formula holds for x^{power} at N={degree}"),
        )?;
    }
    Ok(())
}
