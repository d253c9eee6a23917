//! Checks of a workload's data before any cell runs: separable classes, an optimum out of reach, and values that
//! scaling merges.

use std::ops::RangeInclusive;

use rayon::slice::ParallelSliceMut;

use crate::data::Span;
use crate::data::memory::ensure_room;
use crate::data::synthetic::sample_bytes;
use crate::fit::{Fit, FitError, FitOptions, FitWarning, fit};
use crate::message::Message;
use crate::points::Points;
use crate::sweep::spec::loss::Loss;
use crate::sweep::spec::workload::Workload;

/// With a larger coefficient on the scaled columns, the Hessian's condition number is beyond an `f64`.
const FAR_OUT: f64 = 1e8;

#[derive(Debug, Default)]
pub(super) struct Diagnosis {
    pub(super) warnings: Vec<Message>,
    /// Whether the classes are separable, which leaves no optimum to measure against.
    pub(super) is_separable: bool,
    /// The least risk of a convex loss without a penalty, which scaling the features does not change.
    pub(super) least_risk: Option<f64>,
}

/// Runs `fit` on the points. The logistic loss stands in for the sigmoid loss, since both lack a minimum on the
/// same data.
fn fitted(workload: &Workload, points: &Points) -> Result<Fit, FitError> {
    let options =
        if workload.loss().needs_labels() { FitOptions::logistic() } else { FitOptions::ridge() };
    fit(points, options.with_l2(workload.model.l2))
}

impl Diagnosis {
    /// Diagnoses a table, still in its own units, by running `fit`. The result is empty unless the model is
    /// linear.
    pub(super) fn of(
        workload: &Workload,
        points: &Points,
        names: &[String],
        spans: &[Span],
    ) -> Self {
        if !workload.loss().is_linear() {
            return Self::default();
        }
        let model = match fitted(workload, points) {
            Ok(model) => model,
            Err(error) => {
                return Self { warnings: vec![error.to_string().into()], ..Self::default() };
            }
        };
        let is_separable = model.warnings.contains(&FitWarning::Separable);
        // Warnings about `fit`'s choice of solver do not concern a sweep, and separable classes are reported
        // elsewhere.
        let told = model.warnings.iter().filter(|warning| {
            use FitWarning::{NoContraction, NoSmallerGrid, Separable};
            !matches!(warning, NoSmallerGrid | NoContraction | Separable)
        });
        let mut warnings: Vec<_> = told.map(|warning| warning.describe(names)).collect();
        if !model.converged && !is_separable {
            warnings.push("the fit has not converged, so the optimal risk may be too high".into());
        }
        // Ridge predicts in the target's units. The other links predict log odds, which have no unit.
        let unit =
            if workload.loss() == Loss::Ridge { spans[spans.len() - 1].divisor() } else { 1.0 };
        let mut scaled =
            model.coefficients.iter().zip(spans).map(|(it, span)| it * span.width() / unit);
        let is_unpenalised = workload.model.l2 == 0.0 && !is_separable;
        if is_unpenalised && scaled.any(|it| it.abs() > FAR_OUT) {
            let warning = "on columns scaled by their range, the optimum lies too far out for most methods to get near it";
            warnings.push(warning.into());
        }
        let least_risk =
            (is_unpenalised && workload.loss().is_convex()).then(|| model.risk / unit / unit);
        Self { warnings, is_separable, least_risk }
    }
}

/// A warning, where scaling a column to `[0, 1]` makes distinct values the same.
pub(super) fn merged_by_scaling(name: &str, values: &[f64], span: Span) -> Option<String> {
    let mut sorted = values.to_vec();
    sorted.par_sort_unstable_by(f64::total_cmp);
    let runs = sorted.chunk_by(|&a, &b| span.scale(a) == span.scale(b));
    let ends = runs.map(|run| (run[0], run[run.len() - 1])).filter(|(low, high)| low != high);
    let (low, high) = ends.max_by(|a, b| (a.1 - a.0).total_cmp(&(b.1 - b.0)))?;
    Some(format!(
        "scaling column {name:?} from its range, {:?} to {:?}, merges distinct values, such as {low:?} and {high:?}. \
         The methods, and any proof, then see another table than yours",
        span.low, span.high
    ))
}

/// A workload's synthetic samples for these seeds, at every size. A size too large for memory is skipped, since
/// its cells report that error.
pub(super) fn samples(
    workload: &Workload,
    seeds: RangeInclusive<u64>,
) -> impl Iterator<Item = Points> {
    let sizes =
        workload.data.n.iter().flat_map(|&n| workload.data.dim.iter().map(move |&dim| (n, dim)));
    let sizes = sizes.filter(|&(n, dim)| ensure_room(sample_bytes(n, dim)).is_ok());
    sizes.flat_map(move |(n, dim)| {
        seeds.clone().filter_map(move |seed| {
            Some(workload.data.generator?.sample(n, dim, workload.data.noise, seed).points)
        })
    })
}

/// The rows and dimension of a synthetic sample that leaves this workload without an optimum.
pub(super) fn separable_sample(workload: &Workload) -> Option<(usize, usize)> {
    if !workload.loss().needs_labels() || workload.model.l2 != 0.0 {
        return None;
    }
    let seeds = if workload.is_timed() {
        workload.reported_seeds()
    } else {
        workload.search.seed..=workload.search.seed
    };
    let separable = samples(workload, seeds).find(|points| match fitted(workload, points) {
        Ok(model) => model.warnings.contains(&FitWarning::Separable),
        Err(error) => error == FitError::Labels,
    });
    separable.map(|points| (points.rows(), points.dimension()))
}

#[cfg(test)]
mod tests {
    use super::{Diagnosis, Points, Span, merged_by_scaling, separable_sample};
    use crate::sweep::spec::keys::workload_of;

    #[test]
    fn the_least_risk_is_on_the_unit_scale_and_only_of_a_convex_loss_without_a_penalty() {
        let least = |keys: &str, y: [f64; 4]| {
            let keys = format!("name = 'w'\nfile = 't.csv'\ntarget = 'y'\nepsilon = 0.1\n{keys}");
            let points = Points::from_columns(vec![vec![0.0, 0.0, 1.0, 1.0], y.to_vec()]).unwrap();
            let (workload, names) =
                (workload_of(keys.parse().unwrap()).unwrap(), ["x", "y"].map(String::from));
            let spans = [Span::UNIT, Span::of(&y)];
            Diagnosis::of(&workload, &points, &names, &spans).least_risk.map(|risk| risk as f32)
        };
        assert_eq!(least("loss = 'ridge'", [0.0, 6.0, 0.0, 6.0]), Some(0.25));
        assert_eq!(least("loss = 'ridge'\nl2 = 1", [0.0, 6.0, 0.0, 6.0]), None);
        assert_eq!(least("loss = 'sigmoid'", [0.0, 1.0, 0.0, 1.0]), None);
        assert_eq!(least("loss = 'logistic'", [0.0, 0.0, 1.0, 1.0]), None);
    }

    #[test]
    fn values_that_scaling_makes_the_same_are_named() {
        let warning = |values: &[f64]| merged_by_scaling("a", values, Span::of(values));
        assert!(warning(&[1.0, -1e20, 0.5, -1.0]).unwrap().contains("such as -1.0 and 1.0"));
        // Beside a low end of 0 no digit is lost, and equal values were the same already.
        for apart in [&[0.0, 1e20, 0.5, 1.0][..], &[2.0, 2.0, -0.0, 0.0], &[7.0]] {
            assert_eq!(warning(apart), None);
        }
    }

    #[test]
    fn a_sample_with_fewer_rows_than_parameters_is_separable() {
        let separable = |keys: &str| {
            let keys = format!(
                "name = 'w'\ndata = 'halfspace'\nloss = 'logistic'\ndim = 6\nepsilon = 0.1\n{keys}"
            );
            separable_sample(&workload_of(keys.parse().unwrap()).unwrap())
        };
        assert_eq!(separable("n = [3, 500]"), Some((3, 6)));
        assert_eq!(separable("n = 500"), None);
        assert_eq!(separable("n = 3\nl2 = 0.1"), None);
    }
}
