//! The last check of a problem's optimum: no run may have seen a lower risk.
//!
//! Cells are computed and saved separately, so this check is made on all of them together, just before each
//! report.

use super::execution::Finished;
use super::warnings;
use crate::sweep::cells::cell::Cell;
use crate::sweep::cells::gauge::RESOLVED;
use crate::sweep::cells::instance::optimum_from;
use crate::sweep::cells::results::{CellResult, Run, Status};
use crate::sweep::spec::loss::Loss;

type Cells<'a, 'b> = &'b mut [(Cell<'a>, Option<CellResult>)];

/// The result of checking one sample's optimum against the runs on that sample.
enum OptimumCheck {
    /// No run went below the optimum by more than rounding.
    Confirmed,
    /// A search from the lowest point of any run found this minimum, which replaces the first one.
    Replaced { risk: f64, rounding: f64 },
    /// A run went below the first optimum, or there was none, and a search from its lowest point found no
    /// minimum.
    NotFound,
}

fn lowest_risk(run: &Run) -> f64 {
    run.lowest.as_ref().map(|lowest| lowest.risk).or(run.risk).unwrap_or(f64::INFINITY)
}

fn check_optimum(cell: &Cell<'_>, seed: u64, best: &Run) -> OptimumCheck {
    let is_beaten = best.optimal_risk.is_none_or(|it| lowest_risk(best) < it - 2.0 * best.rounding);
    // Cells saved by earlier versions have no lowest point to search from.
    let Some(lowest) = best.lowest.as_ref().filter(|_| is_beaten) else {
        return OptimumCheck::Confirmed;
    };
    match optimum_from(cell, seed, &lowest.theta) {
        Some(found) => OptimumCheck::Replaced { risk: found.risk, rounding: found.rounding },
        None => OptimumCheck::NotFound,
    }
}

impl Run {
    fn withhold(&mut self) {
        (self.status, self.first_within_calls) = (Status::Unjudged, None);
    }

    /// Updates the run's error for the optimal risk `optimal`, and withholds its verdict if that is now in
    /// doubt.
    ///
    /// `optimal` lies `shift` below the risk that the gaps were measured from. Both are `None` if no optimum was
    /// found.
    fn restate(&mut self, loss: Loss, optimal: Option<f64>, shift: Option<f64>) {
        self.optimal_risk = optimal;
        let Some(epsilon) = self.epsilon else {
            let last = self.samples.last().filter(|_| self.status != Status::Diverged);
            self.final_error = last.zip(optimal).map(|(last, optimal)| last.risk - optimal);
            return;
        };
        if loss.is_convex() {
            self.final_error =
                self.final_error.zip(shift).map(|(gap, shift)| (gap + shift).max(0.0));
        }
        let keeps_verdict = match shift {
            Some(shift) => !loss.is_convex() || RESOLVED * shift <= epsilon,
            // Differences of gradients may fail to confirm a minimum that is there, as at a kink.
            None => loss == Loss::Own { is_convex: false },
        };
        if !keeps_verdict {
            self.withhold();
        }
    }

    fn contradicts_its_proof(&self) -> bool {
        let gaps = self.proof.as_ref().zip(self.final_error);
        gaps.is_some_and(|(proof, gap)| gap > proof.gap + 2.0 * self.rounding)
    }
}

/// Reviews the runs on one sample, and returns the warnings about them.
fn review_sample(cell: &Cell<'_>, seed: u64, runs: &mut [&mut Run]) -> Vec<String> {
    let best = runs.iter().min_by(|a, b| lowest_risk(a).total_cmp(&lowest_risk(b)));
    let Some(best) = best else { return Vec::new() };
    let (first, lowest, loss) = (best.optimal_risk, lowest_risk(best), cell.workload.loss());
    let (optimal, shift) = match check_optimum(cell, seed, best) {
        OptimumCheck::Confirmed => (first, first.map(|_| 0.0)),
        OptimumCheck::Replaced { risk, rounding } => {
            let shift = first.map_or(0.0, |first| first - risk);
            (Some(risk), Some(if shift > best.rounding + rounding { shift } else { 0.0 }))
        }
        OptimumCheck::NotFound => (None, None),
    };
    let optimal = optimal.map(|optimal| optimal.min(lowest));
    runs.iter_mut().for_each(|run| run.restate(loss, optimal, shift));

    // A second minimum, or none, refutes a proof's assumption of convexity. So does a gap above the proved
    // bound.
    let is_refuted = shift != Some(0.0) || runs.iter().any(|run| run.contradicts_its_proof());
    let mut has_lost_a_proof = false;
    for run in runs.iter_mut().filter(|_| is_refuted) {
        if run.contradicts_its_proof()
            || run.proof.as_ref().is_some_and(|it| it.assumption.is_some())
        {
            run.withhold();
            (run.proof, has_lost_a_proof) = (None, true);
        }
    }
    let is_withheld = runs.iter().any(|run| run.status == Status::Unjudged);
    let of_optimum = match (first, optimal) {
        (_, None) => Some(warnings::no_minimum(first, lowest, is_withheld)),
        (Some(first), Some(optimal)) if shift != Some(0.0) => {
            Some(warnings::lower_minimum(first, optimal, loss.is_convex(), is_withheld))
        }
        _ => None,
    };
    of_optimum
        .into_iter()
        .chain(has_lost_a_proof.then(|| warnings::REFUTED_PROOF.to_owned()))
        .collect()
}

/// Reviews the cells of one workload at one size, and returns the warnings about them.
fn review_problem(problem: Cells<'_, '_>) -> Vec<String> {
    let (cell, mut said) = (problem[0].0.clone(), Vec::new());
    let workload = cell.workload;
    let mut results: Vec<&mut CellResult> = problem.iter_mut().flat_map(|(_, it)| it).collect();
    let scale = results.iter().find_map(|result| result.scale);
    let mut runs: Vec<&mut Run> = results.iter_mut().flat_map(|it| &mut it.runs).collect();
    // In a timed workload on synthetic data, each seed draws its own sample.
    let has_samples = workload.is_timed() && cell.dataset().is_none();
    let sample = |run: &Run| if has_samples { run.seed } else { workload.search.seed };
    runs.sort_by_key(|run| sample(run));
    for runs in runs.chunk_by_mut(|a, b| sample(a) == sample(b)) {
        said.extend(review_sample(&cell, sample(runs[0]), runs));
    }
    said.extend(scale.iter().flat_map(|&scale| warnings::of_scale(workload, scale, &runs)));
    said
}

/// Reviews each size of a workload. A warning names its `n` and `dim`, unless it holds at every size.
fn review_workload(cells: Cells<'_, '_>) {
    let problems = cells.chunk_by_mut(|a, b| (a.0.n, a.0.dim) == (b.0.n, b.0.dim));
    let said: Vec<_> = problems.map(|it| (it[0].0.n, it[0].0.dim, review_problem(it))).collect();
    let is_common = |warning: &&String| said.iter().all(|(.., others)| others.contains(warning));
    let mut warnings: Vec<String> = said[0].2.iter().filter(is_common).cloned().collect();
    for (n, dim, all) in &said {
        let own = all.iter().filter(|warning| !is_common(warning));
        warnings.extend(own.map(|warning| format!("at n = {n} and dim = {dim}, {warning}")));
    }
    if let Some(result) = cells.iter_mut().find_map(|(_, result)| result.as_mut()) {
        result.warnings = warnings;
    }
}

/// Updates every optimum and error, and withholds each verdict that cannot be trusted. Networks are skipped,
/// since they have no optimum.
pub(crate) fn reviewed(mut finished: Finished<'_>) -> Finished<'_> {
    let workloads = finished.chunk_by_mut(|a, b| a.0.workload.name == b.0.workload.name);
    workloads.filter(|cells| !cells[0].0.workload.loss().is_network()).for_each(review_workload);
    finished
}
