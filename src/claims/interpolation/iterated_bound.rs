//! The size of one iterated error.

use super::univariate_bound::constant;
use crate::claims::specimens::{Specimen, Trial, try_all};
use crate::claims::{Claim, Conclusion, Evidence, Failure, Status, Variant};
use crate::exact::{Number, Operators, Rational, Region, integer, subsets, sup_norm};

pub(super) const CLAIM: Claim = Claim {
    id: "iterated-bound",
    paper: Some("Proposition 4"),
    alias: Some("Proposition 3"),
    theorems: &["iterated_bound"],
    statement: "For g in C^l, r <= l <= N + 1 and distinct axes j_1, ..., j_r: |E_(j_1..j_r) g| \
        <= alpha_(l-r+1) alpha_1^(r-1) step^l |D g|, where D differentiates l - r + 1 times along \
        j_1 and once along each other j, and alpha_q = 2^(N+1-q) / N.",
    scope: "every function of the class, every degree and dimension",
    method: "By interchange, univariate-bound applies once along each axis. The reference is \
        tried on polynomials, for every set of axes and every j_1, and on products of one function \
        along each axis.",
    trusted: &[],
    expected: Status::Proved,
    repair: None,
    control: "half the sharp constant in place of each alpha",
    check,
};

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Conclusion, Failure> {
    try_all(evidence, &Iterated(variant), &[4, 3, 2])?;
    Ok(Conclusion::Held)
}

struct Iterated(Variant);

impl Iterated {
    fn factor(&self, n: usize, l: usize, r: usize) -> Result<Rational, Failure> {
        Ok(constant(self.0, n, l - r + 1)? * constant(self.0, n, 1)?.pow(r as i32 - 1)
            / integer(n).pow(l as i32))
    }

    /// For `g = h(x_1) ... h(x_r)`, both norms are products of univariate ones.
    fn on_products<T: Number>(
        &self,
        evidence: &mut Evidence,
        h: &Specimen<T>,
        n: usize,
    ) -> Result<(), Failure> {
        let error = h.error_above(&Operators::unit(1, n), &T::int(-1)).exact();
        for (r, l) in (1..=3).flat_map(|r| h.orders(r, n).map(move |l| (r, l))) {
            let derivative =
                h.derivative_below(&[l - r + 1]) * &h.derivative_below(&[1]).power(r - 1);
            let bound = self.factor(n, l, r)? * derivative.exact();
            evidence.at_most(
                format_args!("N={n} l={l} r={r}"),
                format_args!("{}, as a product", h.name),
                error.pow(r as i32),
                bound,
            )?;
        }
        Ok(())
    }
}

impl Trial for Iterated {
    fn run<T: Number>(
        &self,
        evidence: &mut Evidence,
        g: &Specimen<T>,
        n: usize,
    ) -> Result<(), Failure> {
        let d = g.dimension;
        if d == 1 {
            return self.on_products(evidence, g, n);
        }
        let Some(polynomial) = g.as_polynomial() else { return Ok(()) };
        for axes in subsets(d) {
            let error = sup_norm(&Operators::unit(d, n).error(polynomial, &axes), &Region::unit(d))
                .upper
                .exact();
            let r = axes.len();
            for (first, l) in axes.iter().flat_map(|&first| g.orders(d, n).map(move |l| (first, l)))
            {
                let orders: Vec<usize> = (0..d)
                    .map(|j| if j == first { l - r + 1 } else { axes.contains(&j).into() })
                    .collect();
                let bound = self.factor(n, l, r)? * g.derivative_below(&orders).exact();
                evidence.at_most(
                    format_args!("N={n} l={l} r={r}"),
                    format_args!("{}, d={d}", g.name),
                    error.clone(),
                    bound,
                )?;
            }
        }
        Ok(())
    }
}
