//! Reports of made-up results.

mod random;
mod sentences;

use std::collections::BTreeMap;
use std::num::NonZeroUsize;

use super::files::file_names;
use super::{report, verdict};
use crate::sweep::Status::{Budget, Diverged};
use crate::sweep::{
    Cell, CellResult, Execution, Finished, Run, Sample, Spec, Status, Sweep, due_times,
};

const PROBLEM: &str =
    "[defaults]\ndata = 'halfspace'\nloss = 'logistic'\nl2 = 0.1\nn = 1000\ndim = 3\n";

struct Made {
    files: BTreeMap<String, String>,
    verdict: String,
}

impl Made {
    /// Without its emphasis.
    fn page(&self) -> String {
        self.files["README.md"].replace("**", "")
    }

    fn finding(&self) -> Vec<String> {
        self.page().lines().filter_map(|line| line.strip_prefix("> ")).map(str::to_owned).collect()
    }

    #[track_caller]
    fn says(&self, parts: &[&str]) {
        let page = self.page();
        parts.iter().for_each(|part| assert!(page.contains(part), "no {part:?} in\n{page}"));
    }
}

/// The sweep of these workloads. Unless they name the table `t.csv`, they have the usual problem.
fn sweep(workloads: &str) -> Sweep<'static> {
    let folder = tempfile::tempdir().unwrap();
    let record: String =
        (0..40).map(|t| format!("{},{}\n", 3 + t * t % 7, t * t * t % 11 - 4)).collect();
    let problem = if workloads.contains("t.csv") { "" } else { PROBLEM };
    std::fs::write(folder.path().join("t.csv"), format!("u,y\n{record}")).unwrap();
    std::fs::write(folder.path().join("s.toml"), format!("{problem}{workloads}")).unwrap();
    Sweep::new(Spec::load(&folder.path().join("s.toml")).unwrap()).unwrap()
}

/// Every cell, without a result.
fn unfinished<'a>(sweep: &'a Sweep<'_>) -> Finished<'a> {
    // The last of so many shards has no cell to compute.
    let shard = "9999/9999".parse().ok();
    sweep.run(&Execution { threads: NonZeroUsize::MIN, resume: None, shard }).unwrap().reviewed()
}

/// The report of a spec whose cells have these runs, and are missing where they have none.
fn made_up(workloads: &str, runs: impl Fn(&Cell<'_>) -> Vec<Run>) -> Made {
    let sweep = sweep(workloads);
    let mut finished = unfinished(&sweep);
    for (cell, result) in &mut finished {
        let made = CellResult {
            runs: runs(cell),
            hardware: Some("an abacus".to_owned()),
            ..CellResult::default()
        };
        *result = Some(made).filter(|result| !result.runs.is_empty());
    }
    rendered(&sweep.spec, &finished)
}

/// It also checks what holds for every report.
fn rendered(spec: &Spec, finished: &Finished<'_>) -> Made {
    let (files, names) = (report(spec, finished).files, file_names(spec));
    assert!(
        files
            .keys()
            .all(|name| names.contains(name)
                || crate::report::folder::PAGES.contains(&name.as_str()))
    );
    for (page, start) in [("README.md", "](#"), ("index.html", "href=\"#")] {
        let targets = files[page].split(start).skip(1).filter_map(|it| it.split([')', '"']).next());
        targets.for_each(|id| {
            assert_eq!(files[page].matches(&format!(" id=\"{id}\"")).count(), 1, "{id}")
        });
    }
    Made { files, verdict: verdict(finished) }
}

fn blank(cell: &Cell<'_>, status: Status) -> Run {
    Run {
        rounding: 0.0,
        lowest: None,
        // The middle of a search is at no edge of it.
        setting: cell.settings[cell.settings.len() / 2],
        epsilon: None,
        seed: 1,
        status,
        calls: 0,
        risk: None,
        optimal_risk: None,
        calls_per_iteration: None,
        samples: Vec::new(),
        is_every_row: false,
        final_error: None,
        first_within_calls: None,
        parameters: Vec::new(),
        rule_seconds: cell.method.sizes().map(|_| 0.009),
        proof: None,
    }
}

/// The same seeds at every accuracy.
fn counted(cell: &Cell<'_>, seeds: &[(Status, u64)]) -> Vec<Run> {
    let at = |&epsilon: &f64| {
        seeds.iter().map(move |&(status, calls)| Run {
            epsilon: Some(epsilon),
            calls,
            ..blank(cell, status)
        })
    };
    cell.workload.accuracy.epsilon.iter().flat_map(at).collect()
}

/// A run that stays this far above an optimal risk that differs widely from seed to seed.
fn timed(cell: &Cell<'_>, gaps: &[f64]) -> Vec<Run> {
    let run = |(seed, &gap): (u32, &f64)| {
        let (optimal, status) = (f64::from(seed), if gap.is_finite() { Budget } else { Diverged });
        // One that diverges has a fine first look.
        let (risk, looks) =
            if gap.is_finite() { (optimal + gap, usize::MAX) } else { (optimal, 1) };
        let look =
            |seconds: f64| Sample { seconds, calls: (1e6 * seconds) as u64, risk, rmse: Some(gap) };
        let samples =
            due_times(1.0, &cell.workload.timing.marks).into_iter().map(look).take(looks).collect();
        Run {
            samples,
            calls: 1_000_000,
            risk: Some(risk),
            optimal_risk: Some(optimal),
            ..blank(cell, status)
        }
    };
    (1..).zip(gaps).map(run).collect()
}

fn workload(keys: &str) -> String {
    format!("[[workload]]\nname = 'w'\n{keys}\n")
}
