//! The tensor-product Lagrange basis, and the bound on the node polynomial.

use crate::claims::specimens::identity_shapes;
use crate::claims::{Claim, Conclusion, Evidence, Failure, Status, Variant};
use crate::exact::divided::node_polynomial;
use crate::exact::{Fraction, Number, Operators, Polynomial, Region, factorial, integer, sup_norm};

pub(super) const CLAIM: Claim = Claim {
    id: "lagrange-basis",
    paper: Some("Section III-A"),
    alias: Some("Lagrange identities"),
    theorems: &["lagrange_basis", "tensor_basis", "node_polynomial_bound"],
    statement: "psi_y(x) = prod phi_(y_j)(x_j) is 1 at node y and 0 at the other nodes. The psi_y \
        sum to 1, and P g = g for g of degree N in each variable. On a patch, |prod (x - \
        u_i)| <= N! step^(N+1).",
    scope: "every degree, dimension and patch",
    method: "The identities in one variable multiply across the axes. In the reference each \
        psi_y is expanded and evaluated at every node, for N up to 6, 4, 3 and 3 in dimensions 1 to \
        4, and the node polynomial is bounded for N <= 12. With step = 1/m that bound implies the \
        paper's l!/m^l.",
    trusted: &[],
    expected: Status::Proved,
    repair: None,
    control: "the partition of unity without its last term",
    check,
};

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Conclusion, Failure> {
    for (d, n) in identity_shapes() {
        let operators = Operators::<Fraction>::unit(d, n);
        let (axes, one) = (operators.axes(), Polynomial::constant(Fraction::int(1)));
        let nodes = operators.choices(&axes);
        let bases: Vec<_> =
            nodes.iter().map(|y| operators.times_basis(one.clone(), &axes, y)).collect();

        let sum =
            Polynomial::total(bases[..variant.pick(bases.len(), bases.len() - 1)].iter().cloned());
        evidence.require(sum == one, format_args!("the basis sums to 1 at d={d} N={n}"))?;
        let off_nodes: Vec<_> = (0..d as i64).map(|axis| Fraction::ratio(axis + 1, 7)).collect();
        for (y, psi) in nodes.iter().zip(&bases) {
            let kronecker =
                nodes.iter().map(|x| Polynomial::constant(Fraction::int((x == y).into())));
            evidence.require(
                values_at_nodes(&operators, psi).into_iter().eq(kronecker),
                format_args!("psi_{y:?} is 1 at its node alone"),
            )?;
            let product = Fraction::product(
                axes.iter().map(|&j| operators.nodes[j].basis_at(y[j], &off_nodes[j])),
            );
            evidence.require(
                psi.evaluate(&off_nodes) == product,
                format_args!("psi_{y:?} is a tensor product"),
            )?;
            let g = Polynomial::monomial(y);
            evidence.require(
                operators.interpolate(&g, &axes) == g,
                format_args!("P reproduces x^{y:?} at N={n}"),
            )?;
        }
    }
    for n in 1..=12 {
        let nodes: Vec<_> = (0..=n).map(Fraction::count).collect();
        let size = sup_norm(
            &node_polynomial(&nodes),
            &Region(vec![(Fraction::int(0), Fraction::count(n))]),
        )
        .upper;
        evidence.at_most(
            format_args!("N={n}"),
            "node polynomial, step 1",
            size.exact(),
            integer(factorial(n)),
        )?;
    }
    Ok(Conclusion::Held)
}

fn values_at_nodes(
    operators: &Operators<Fraction>,
    g: &Polynomial<Fraction>,
) -> Vec<Polynomial<Fraction>> {
    operators.nodes.iter().enumerate().fold(vec![g.clone()], |sections, (axis, nodes)| {
        sections
            .iter()
            .flat_map(|g| nodes.0.iter().map(move |node| g.substitute(axis, node)))
            .collect()
    })
}
