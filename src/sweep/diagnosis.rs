//! What `fit` has to say about a workload's data, before any cell runs on them.

use super::optimum;
use super::workload::{Family, Workload};
use crate::data::memory::ensure_room;
use crate::data::synthetic::sample_bytes;
use crate::fit::{Fit, FitError, FitOptions, FitWarning, fit};
use crate::points::Points;

/// Risks on the unit cube that differ by more than this differ by more than rounding.
const SAME_RISK: f64 = 1e-9;

#[derive(Debug, Default)]
pub(super) struct Diagnosis {
    pub(super) warnings: Vec<String>,
    /// Then there is no optimum to measure against.
    pub(super) is_separable: bool,
    /// The least risk of a convex loss without a penalty, which scaling the features does not change.
    least_risk: Option<f64>,
}

/// The sigmoid loss lacks a minimum on the same data as the logistic one.
fn fitted(workload: &Workload, points: &Points) -> Result<Fit, FitError> {
    let options =
        if workload.loss().needs_labels() { FitOptions::logistic() } else { FitOptions::ridge() };
    fit(points, options.with_l2(workload.l2))
}

impl Diagnosis {
    /// Of a table in its own units, where the target's range is `unit`. Only a linear model gets one.
    pub(super) fn of(workload: &Workload, points: &Points, names: &[String], unit: f64) -> Self {
        if !workload.loss().is_linear() {
            return Self::default();
        }
        let model = match fitted(workload, points) {
            Ok(model) => model,
            Err(error) => return Self { warnings: vec![error.to_string()], ..Self::default() },
        };
        let is_separable = model.warnings.contains(&FitWarning::Separable);
        // Which solver `fit` took is no matter here, and separation is told apart.
        let told = model.warnings.iter().filter(|warning| {
            use FitWarning::{NoContraction, NoSmallerGrid, Separable};
            !matches!(warning, NoSmallerGrid | NoContraction | Separable)
        });
        let mut warnings: Vec<_> = told.map(|warning| warning.describe(names)).collect();
        if !model.converged && !is_separable {
            warnings
                .push("the fit has not converged, so the optimal risk may be too high".to_owned());
        }
        let comparable = workload.loss().is_convex() && workload.l2 == 0.0 && !is_separable;
        Self { warnings, is_separable, least_risk: comparable.then(|| model.risk / unit / unit) }
    }

    /// The least risk, with a warning, where the cells' own solver would stop short of it on the `scaled` table.
    pub(super) fn missed_risk(&mut self, workload: &Workload, scaled: &Points) -> Option<f64> {
        let (least, Family::Linear(link)) = (self.least_risk?, workload.loss().family()) else {
            return None;
        };
        (optimum::solve(scaled, link, 0.0)?.risk - least > SAME_RISK).then(|| {
            self.warnings.push(
                "on columns scaled by their range the optimum lies too far out for Newton's method, \
                 so the optimal risk is that of `ppigd fit`, and the methods may not get near it"
                    .to_owned(),
            );
            least
        })
    }
}

/// The size and dimension of a synthetic sample of this workload's that leaves it without an optimum.
/// It takes a fit of every sample, so the answer is kept.
pub(super) fn separable_sample(workload: &Workload) -> Option<(usize, usize)> {
    *workload.separable_sample.get_or_init(|| find_separable_sample(workload))
}

fn find_separable_sample(workload: &Workload) -> Option<(usize, usize)> {
    let generator =
        workload.data.filter(|_| workload.loss().needs_labels() && workload.l2 == 0.0)?;
    let seeds =
        if workload.is_timed() { workload.reported_seeds() } else { workload.seed..=workload.seed };
    let mut sizes = workload.n.iter().flat_map(|&n| workload.dim.iter().map(move |&dim| (n, dim)));
    // A sample that is too large for memory is refused by its cells.
    sizes.find(|&(n, dim)| {
        ensure_room(sample_bytes(n, dim)).is_ok()
            && seeds.clone().any(|seed| {
                match fitted(workload, &generator.sample(n, dim, workload.noise, seed).points) {
                    Ok(model) => model.warnings.contains(&FitWarning::Separable),
                    Err(error) => error == FitError::Labels,
                }
            })
    })
}

#[cfg(test)]
mod tests {
    use super::super::keys::workload_of;
    use super::{Diagnosis, Points, separable_sample};

    #[test]
    fn the_least_risk_is_on_the_unit_scale_and_only_of_a_convex_loss_without_a_penalty() {
        let least = |keys: &str, y: [f64; 4], unit| {
            let keys = format!("name = 'w'\nfile = 't.csv'\ntarget = 'y'\nepsilon = 0.1\n{keys}");
            let points = Points::from_columns(vec![vec![0.0, 0.0, 1.0, 1.0], y.to_vec()]).unwrap();
            let (workload, names) =
                (workload_of(keys.parse().unwrap()).unwrap(), ["x", "y"].map(String::from));
            Diagnosis::of(&workload, &points, &names, unit).least_risk.map(|risk| risk as f32)
        };
        assert_eq!(least("loss = 'ridge'", [0.0, 6.0, 0.0, 6.0], 6.0), Some(0.25));
        assert_eq!(least("loss = 'ridge'\nl2 = 1", [0.0, 6.0, 0.0, 6.0], 6.0), None);
        assert_eq!(least("loss = 'sigmoid'", [0.0, 1.0, 0.0, 1.0], 1.0), None);
        assert_eq!(least("loss = 'logistic'", [0.0, 0.0, 1.0, 1.0], 1.0), None);
    }

    #[test]
    fn samples_are_tested_for_separation_once() {
        let keys =
            "name = 'w'\ndata = 'halfspace'\nloss = 'logistic'\nn = 3\ndim = 6\nepsilon = 0.1";
        let mut workload = workload_of(keys.parse().unwrap()).unwrap();
        assert_eq!(separable_sample(&workload), Some((3, 6)));
        // A second search would find nothing.
        workload.n.clear();
        assert_eq!(separable_sample(&workload), Some((3, 6)));
    }
}
