//! Algorithm 1 as a quadrature rule.

use crate::claims::{Claim, Conclusion, Evidence, Failure, Status, Variant};
use crate::exact::algorithm::{ExactGrid, from_float};
use crate::exact::weights::ExactWeights;
use crate::exact::{Fraction, Number, tuples};
use crate::grid::{Grid, Lattice};

pub(super) const CLAIM: Claim = Claim {
    id: "quadrature-form",
    paper: None,
    alias: None,
    theorems: &["quadrature_form"],
    statement: "The mean over the data of the interpolated gradients is sum over nodes u of w_u grad \
        f(u), where w_u is the mean of u's basis function and does not depend on theta.",
    scope: "every data set, loss, degree, dimension and grid",
    method: "The sums over the rows and over the nodes commute. In the reference, Algorithm 1 as \
        printed is compared with the weights, which are computed apart, at l + 1 points an axis in \
        every cell of the grids of 2l and 2l + 1 cells: l <= 6 for d = 1, and l <= 2 for d = 2.",
    trusted: &[],
    expected: Status::Proved,
    repair: None,
    control: "each weight given to the next node",
    check,
};

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Conclusion, Failure> {
    for (d, l) in (1..=6).map(|l| (1, l)).chain([(2, 1), (2, 2)]) {
        for m in [2 * l, 2 * l + 1] {
            let grid = Grid::uniform(d, Lattice::with_cells(l, m)?)?;
            let (exact, nodes) = (ExactGrid::<Fraction>::new(&grid), grid.nodes() as usize);
            let indicators: Vec<Vec<Fraction>> = (0..nodes)
                .map(|u| (0..nodes).map(|v| Fraction::int((u == v).into())).collect())
                .collect();
            // Steps of at most 1 / (m (l + 1)) put l + 1 points in every half-open cell.
            let steps = (m * (l + 1)).next_power_of_two();
            for position in tuples(&vec![steps + 1; d]) {
                let row: Vec<f64> = position.iter().map(|&i| i as f64 / steps as f64).collect();
                let printed =
                    exact.estimate(&[row.iter().map(|&x| from_float(x)).collect()], &indicators);
                let mut weights = ExactWeights::new(&grid);
                weights.add(&row);
                let mut rule = vec![Fraction::int(0); nodes];
                for (node, exact) in weights.finish(false) {
                    rule[(node as usize + variant.pick(0, 1)) % nodes] =
                        Fraction::from_rational(&exact.weight);
                }
                evidence.require(
                    rule == printed,
                    format_args!("the weights give Algorithm 1 at {row:?}, l={l} m={m}"),
                )?;
            }
        }
    }
    Ok(Conclusion::Held)
}
