//! The total error is at most the sum of the iterated errors.

use crate::claims::specimens::{Specimen, Trial, rounding_allowance, try_all};
use crate::claims::{Claim, Conclusion, Evidence, Failure, Status, Variant};
use crate::exact::{Number, Operators, Polynomial, Region, subsets, sup_norm, tuples};

pub(super) const CLAIM: Claim = Claim {
    id: "error-decomposition",
    paper: Some("Proposition 2"),
    alias: Some("Proposition 1"),
    theorems: &["error_decomposition"],
    statement: "|P g - g| <= sum over non-empty K of |E_K g|, in the sup norm.",
    scope: "every function, degree and dimension",
    method: "The triangle inequality on blended-decomposition. In the reference, an upper bound \
        of the left side is compared with lower bounds of the terms on the right, for N <= 4 at d = \
        2 and N <= 2 at d = 3. Sums of univariate functions attain equality, which enclosures cannot \
        decide, and are not tried.",
    trusted: &[],
    expected: Status::Proved,
    repair: None,
    control: "the sum without the terms of a single axis",
    check,
};

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Conclusion, Failure> {
    try_all(evidence, &Decomposition(variant), &[0, 4, 2])?;
    Ok(Conclusion::Held)
}

struct Decomposition(Variant);

impl Trial for Decomposition {
    fn run<T: Number>(
        &self,
        evidence: &mut Evidence,
        g: &Specimen<T>,
        degree: usize,
    ) -> Result<(), Failure> {
        let operators = Operators::unit(g.dimension, degree);
        let is_sum = |g: &Polynomial<T>| g.partial(&[1, 1]) == Polynomial::zero();
        if g.as_polynomial().is_some_and(is_sum) {
            return Ok(());
        }
        let terms = subsets(g.dimension).filter(|axes| axes.len() >= self.0.pick(1, 2));
        let bound = T::total(terms.map(|axes| iterated_error_below(g, &operators, &axes)));
        let case = format!("d={} N={degree}", g.dimension);
        evidence.at_most(case, &g.name, g.error_above(&operators, &bound).exact(), bound.exact())
    }
}

/// A lower bound on `|E_K g|`.
fn iterated_error_below<T: Number>(g: &Specimen<T>, operators: &Operators<T>, axes: &[usize]) -> T {
    if let Some(polynomial) = g.as_polynomial() {
        return sup_norm(&operators.error(polynomial, axes), &Region::unit(g.dimension)).lower;
    }
    // Along an axis in K the error peaks inside a cell, a little towards the end. Along another it often peaks at an end.
    let cells = operators.nodes[0].0.len() as i64 - 1;
    let inside: Vec<T> = (0..cells)
        .map(|cell| T::ratio(20 * cell + 10 + (2 * cell + 1 - cells).signum() * 2, 20 * cells))
        .collect();
    let steps = if g.dimension == 2 { 8 } else { 2 };
    let anywhere: Vec<T> = (0..=steps).map(|step| T::ratio(step, steps)).collect();
    let candidates = |axis: usize| if axes.contains(&axis) { &inside } else { &anywhere };
    let coordinate = |(axis, i): (usize, usize)| candidates(axis)[i].clone();
    let sized = |point: Vec<T>| (operators.error_at(&g.value, axes, &point).magnitude(), point);
    let larger =
        |best: (T, Vec<T>), other: (T, Vec<T>)| if other.0 > best.0 { other } else { best };
    let counts: Vec<usize> = (0..g.dimension).map(|axis| candidates(axis).len()).collect();
    let mesh = tuples(&counts)
        .into_iter()
        .map(|choice| choice.into_iter().enumerate().map(coordinate).collect());
    let mut best = mesh.map(sized).fold((T::int(-1), Vec::new()), larger);
    // The inequality can be tight to a percent, so climb from the best point of the mesh.
    for step in (2..7).flat_map(|halvings| [1, -1].map(|sign| T::ratio(sign, cells << halvings))) {
        for axis in 0..g.dimension {
            let mut point = best.1.clone();
            point[axis] = step.clone() + &point[axis];
            if T::int(0) <= point[axis] && point[axis] <= T::int(1) {
                best = larger(best, sized(point));
            }
        }
    }
    best.0 - &rounding_allowance()
}
