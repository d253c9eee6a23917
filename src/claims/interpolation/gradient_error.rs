//! The grid that keeps every interpolated gradient entry within a tolerance.

use crate::bounds::paper::{HolderClass, Tolerance, tensor_constant};
use crate::bounds::plan::Plan;
use crate::claims::specimens::{Specimen, Trial, try_all};
use crate::claims::{Claim, Conclusion, Evidence, Failure, Status, Variant};
use crate::exact::algorithm::ExactGrid;
use crate::exact::{Number, Operators, integer};
use crate::grid::{Grid, Lattice};

pub(super) const CLAIM: Claim = Claim {
    id: "gradient-error",
    paper: Some("Lemma 6"),
    alias: Some("Lemma 5"),
    theorems: &["gradient_error", "piecewise_bound", "planned_grid"],
    statement: "If m >= (L_h (2^l / l + 1)^d / delta)^(1/l), each gradient entry is within delta of \
        its interpolant everywhere. This needs the grid with its end point, and m >= l.",
    scope: "every function of the class, every degree and dimension, on the repaired grid",
    method: "Every patch has degree l and step 1/m, so tensor-bound applies to it; so does any \
        other constant that holds on a patch, which is what the planner uses. The reference is tried \
        patch by patch, with delta chosen so that the lemma asks for 2l + 1 cells and the last patch \
        overlaps.",
    trusted: &[],
    expected: Status::Proved,
    repair: None,
    control: "the same grid with delta divided by 1000",
    check,
};

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Conclusion, Failure> {
    try_all(evidence, &Patchwise(variant), &[4, 2])?;
    Ok(Conclusion::Held)
}

struct Patchwise(Variant);

impl Trial for Patchwise {
    fn run<T: Number>(
        &self,
        evidence: &mut Evidence,
        g: &Specimen<T>,
        l: usize,
    ) -> Result<(), Failure> {
        if g.orders(l, l).is_empty() {
            return Ok(());
        }
        let (d, m) = (g.dimension, 2 * l + 1);
        // A lower bound on L_h makes delta smaller than the lemma needs it to be.
        let class = HolderClass { dimension: d, smoothness: l, holder: g.holder_below(l).exact() };
        let delta = tensor_constant(l, d) * &class.holder / integer(m).pow(l as i32);
        evidence.require(
            Plan::paper(&class, &Tolerance::new(&delta)).cells == m.into(),
            format_args!("the lemma asks for {m} cells"),
        )?;

        let delta = delta / integer(self.0.pick(1, 1000));
        let patches = ExactGrid::<T>::new(&Grid::uniform(d, Lattice::with_cells(l, m)?)?).patches();
        let errors = patches
            .iter()
            .map(|patch| g.error_above(&Operators::over(patch, l), &T::from_rational(&delta)));
        evidence.at_most(
            format_args!("d={d} l={l} m={m}"),
            &g.name,
            errors.fold(T::int(0), T::larger).exact(),
            delta,
        )
    }
}
