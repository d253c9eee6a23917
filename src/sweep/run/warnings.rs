//! The warnings for an optimum that cannot be trusted, and for an accuracy that says little.

use crate::sweep::cells::results::{Run, Scale, Status};
use crate::sweep::spec::workload::Workload;

/// An epsilon is too loose if the start's error is at most this many times epsilon.
const ALMOST: f64 = 3.0;

/// An optimal risk gets a warning if its relative rounding error is above this: it has fewer than four sure
/// digits.
const COARSE: f64 = 1e-4;

/// An exact fit has a risk of pure rounding, which needs no warning. So a rounding error below this fraction of
/// the start's gap is ignored.
const EXACT: f64 = 1e-20;

pub(super) const REFUTED_PROOF: &str = "the gaps that were measured contradict what a proof assumed, \
    so that proof is withdrawn and its run gets no verdict";

pub(super) fn no_minimum(from_start: Option<f64>, lowest: f64, is_withheld: bool) -> String {
    let found = match from_start {
        Some(first) => format!(
            "the start leads to a local minimum of risk {first:.5e}, but a run went down to {lowest:.5e}, \
             and no minimum was found from there"
        ),
        None => format!(
            "no minimum was found from the start, nor from the lowest point of any run, of risk {lowest:.5e}"
        ),
    };
    let verdict = if is_withheld { ", and no verdict" } else { "" };
    format!(
        "{found}. So no optimum is given{verdict}. The loss may have none, which a penalty would mend"
    )
}

pub(super) fn lower_minimum(
    first: f64,
    optimal: f64,
    is_convex: bool,
    is_withheld: bool,
) -> String {
    let consequence = match (is_convex, is_withheld) {
        (false, _) => "",
        (true, false) => ". So the loss is noisy or not convex",
        (true, true) => {
            ". So the loss is noisy or not convex, and the runs whose gaps this could change get no verdict"
        }
    };
    format!(
        "the start leads to a local minimum of risk {first:.5e}, but a run found the way to a lower one, \
         of risk {optimal:.5e}, which is given as the optimum{consequence}"
    )
}

/// Whether a run that met its bound on the gradient is still far above the optimum: its gap has shrunk clearly
/// less than its gradient. Near a well-scaled minimum, a gradient 10 times shorter means a gap 100 times
/// smaller.
fn is_far_above(run: &Run, scale: Scale) -> bool {
    let (Some(epsilon), Some(risk), Some(optimal)) = (run.epsilon, run.risk, run.optimal_risk)
    else {
        return false;
    };
    let allowed = (scale.start_risk - optimal) * (ALMOST * epsilon / scale.start_error);
    run.status == Status::Reached && risk - optimal > allowed + 2.0 * run.rounding
}

/// The accuracies that say little on a problem of this scale, and why.
pub(super) fn of_scale(workload: &Workload, scale: Scale, runs: &[&mut Run]) -> Vec<String> {
    let which = |test: &dyn Fn(f64) -> bool| {
        let found =
            workload.accuracy.epsilon.iter().filter(|&&it| test(it)).map(|it| format!("{it:e}"));
        Some(Vec::from_iter(found).join(", ")).filter(|list| !list.is_empty())
    };
    let is_convex = workload.loss().is_convex();
    let error = if is_convex { "gap" } else { "gradient's norm" };
    let is_loose = |epsilon: f64| scale.start_error <= ALMOST * epsilon;
    let loose = which(&is_loose).map(|list| {
        format!(
            "epsilon = {list} says little at this scale: the {error} at the start is already {:.1e}",
            scale.start_error
        )
    });
    let is_misleading = |epsilon: f64| {
        let mut runs = runs.iter().filter(|run| run.epsilon == Some(epsilon));
        !is_convex && !is_loose(epsilon) && runs.any(|run| is_far_above(run, scale))
    };
    let misleading = which(&is_misleading).map(|list| {
        format!(
            "epsilon = {list} says little here: it bounds the gradient's norm, and some runs meet it \
             while their risk is still well above the optimal one"
        )
    });
    let floor = scale.resolution.max(scale.least_error());
    let unresolved = which(&|epsilon| epsilon < floor).map(|list| {
        let what = if is_convex { "risk" } else { "gradient" };
        format!(
            "epsilon = {list} is finer than the {what} can resolve, which is about {floor:.0e} here, \
             so rounding may decide which runs get there"
        )
    });
    // For a linear model, `fit`'s warnings have already named the columns that make the Hessian singular.
    let singular = (scale.is_singular && !workload.loss().is_linear()).then(|| {
        "at the optimum the risk is flat along some direction, as far as 64-bit numbers can tell: a parameter \
         is not determined, or a column needs centring, which may give a lower risk"
            .to_owned()
    });
    let coarse = runs.iter().find_map(|run| {
        let optimal = run.optimal_risk?;
        let is_coarse =
            run.rounding > (COARSE * optimal.abs()).max(EXACT * (scale.start_risk - optimal));
        is_coarse.then(|| {
            format!(
                "rounding may have moved the optimal risk, {optimal:.5e}, by up to {:.0e}",
                run.rounding
            )
        })
    });
    [loose, misleading, unresolved, coarse, singular].into_iter().flatten().collect()
}
