//! The error of any rule that has the moments of its rows.

use crate::claims::specimens::{Specimen, Trial, rounding_allowance, try_all};
use crate::claims::{Claim, Conclusion, Evidence, Failure, Status, Variant};
use crate::exact::{Number, Operators, factorial, integer};

pub(super) const CLAIM: Claim = Claim {
    id: "moment-bound",
    paper: None,
    alias: None,
    theorems: &["moment_bound"],
    statement: "Let the weights w_i on points x_i of a cube annul every monomial of total degree \
        below l. For g in the Hölder class (l, L_h) and any centre c, |sum of w_i g(x_i)| <= (L_h / \
        l!) sum of |w_i| |x_i - c|_1^l.",
    scope: "every function of the class, every order and dimension, and any such weights",
    method: "The weights annul Taylor's polynomial at c, and the remainder is at most L_h |x - \
        c|_1^l / l!. The reference is tried on a patch's weights for one row, less that row.",
    trusted: &[],
    expected: Status::Proved,
    repair: None,
    control: "nine tenths of the bound",
    check,
};

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Conclusion, Failure> {
    try_all(evidence, &Moments(variant), &[4, 3, 2])?;
    Ok(Conclusion::Held)
}

struct Moments(Variant);

impl Trial for Moments {
    fn run<T: Number>(
        &self,
        evidence: &mut Evidence,
        g: &Specimen<T>,
        degree: usize,
    ) -> Result<(), Failure> {
        let operators = Operators::<T>::unit(g.dimension, degree);
        // The middle of the first cell. It is also the centre, so its own term of the bound is 0.
        let x = T::ratio(1, 2 * degree as i64);
        let weighted = |choice: &Vec<usize>| {
            let factors =
                operators.nodes.iter().zip(choice).map(|(nodes, &i)| nodes.basis_at(i, &x));
            (T::product(factors), operators.point(choice))
        };
        let rule: Vec<_> = operators.choices(&operators.axes()).iter().map(weighted).collect();
        let sum = T::total(rule.iter().map(|(weight, node)| (g.value)(node) * weight));
        let rounding = if g.as_polynomial().is_some() { T::int(0) } else { rounding_allowance() };
        let error = (sum - &(g.value)(&vec![x.clone(); g.dimension])).magnitude() + &rounding;
        for l in g.orders(1, degree) {
            let term = |(weight, node): &(T, Vec<T>)| {
                T::total(node.iter().map(|u| (u.clone() - &x).magnitude())).power(l)
                    * &weight.magnitude()
            };
            let bound = (T::total(rule.iter().map(term)) * &g.holder_below(l)).exact()
                * integer(self.0.pick(10, 9))
                / integer(factorial(l) * 10);
            evidence.at_most(
                format_args!("d={} l={l}", g.dimension),
                format_args!("{}, N={degree}", g.name),
                error.exact(),
                bound,
            )?;
        }
        Ok(())
    }
}
