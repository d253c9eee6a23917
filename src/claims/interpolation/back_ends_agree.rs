//! The reference gives the same fractions on both rational back ends.

use crate::claims::specimens::polynomials;
use crate::claims::{Claim, Conclusion, Evidence, Failure, Status, Variant};
use crate::exact::algorithm::ExactGrid;
use crate::exact::divided::{newton_form, values_at};
use crate::exact::{Nodes, Number, Operators, Rational, Region, subsets, sup_norm};
use crate::grid::{Grid, GridError, Lattice};

pub(super) const CLAIM: Claim = Claim {
    id: "back-ends-agree",
    paper: None,
    alias: None,
    theorems: &[],
    statement: "The reference gives identical results on num-rational and on GMP rationals.",
    scope: "Newton forms, iterated errors, sup norms, and iterations of Algorithm 1",
    method: "The same computation is run on both, and every fraction is compared.",
    trusted: &[],
    expected: Status::Checked,
    repair: None,
    control: "one back end with an iteration more",
    check,
};

/// Some of every part of the reference, on numbers small and large.
pub(crate) fn workload<T: Number>(iterations: usize) -> Result<Vec<Rational>, GridError> {
    let mut results = Vec::new();
    for g in polynomials::<T>(2, 3).iter().filter_map(|g| g.as_polynomial()) {
        for axes in subsets(2) {
            let norm = sup_norm(&Operators::unit(2, 3).error(g, &axes), &Region::unit(2));
            results.extend([norm.lower, norm.upper]);
        }
        let nodes = Nodes::equispaced(&T::ratio(-1, 3), &T::ratio(9, 7), 3).0;
        let section = g.substitute(1, &T::ratio(2, 11));
        results.extend(
            newton_form(&nodes, &values_at(&section, &nodes)).terms(1).map(|(_, c)| c.clone()),
        );
    }
    let grid = ExactGrid::new(&Grid::uniform(2, Lattice::with_cells(2, 5)?)?);
    let data: Vec<Vec<T>> =
        (0..12).map(|i| vec![T::ratio(i, 11), T::ratio(i * i % 13, 13)]).collect();
    let gradient = |x: &[T], theta: &[T]| vec![(theta[0].clone() * &x[0] - &x[1]) * &x[0].power(3)];
    results.extend(
        (0..iterations).fold(vec![T::int(1)], |theta, _| {
            grid.iterate(&data, &gradient, &T::ratio(1, 2), &theta)
        }),
    );
    Ok(results.iter().map(T::exact).collect())
}

#[cfg(any(feature = "mpfr", all(test, gmp)))]
fn check(evidence: &mut Evidence, variant: Variant) -> Result<Conclusion, Failure> {
    let (ours, theirs) =
        (workload::<crate::exact::Fraction>(8)?, workload::<rug::Rational>(variant.pick(8, 9))?);
    evidence.require(ours.len() == theirs.len(), "both give as many results")?;
    for (index, (ours, theirs)) in ours.iter().zip(&theirs).enumerate() {
        evidence.require(ours == theirs, format_args!("result {index} is the same"))?;
    }
    Ok(Conclusion::Held)
}

#[cfg(not(any(feature = "mpfr", all(test, gmp))))]
fn check(evidence: &mut Evidence, _: Variant) -> Result<Conclusion, Failure> {
    evidence.note("Skipped: GMP rationals need the mpfr feature.");
    Ok(Conclusion::Skipped)
}
