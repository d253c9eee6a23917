//! Reports of made-up results.

mod plots;
mod random;
mod sentences;
mod tables;

use std::collections::BTreeMap;
use std::num::NonZeroUsize;

use super::files::file_names;
use super::{report, verdict};
use crate::report::chart::read_back::Plot;
use crate::sweep::Status::{Budget, Diverged, Reached};
use crate::sweep::{
    Cell, CellResult, Execution, Finished, Run, Sample, Spec, Status, Sweep, due_times,
};

const PROBLEM: &str =
    "[defaults]\ndata = 'halfspace'\nloss = 'logistic'\nl2 = 0.1\nn = 1000\ndim = 3\n";

/// A report, and what `sweep --data` would print with it.
struct Made {
    files: BTreeMap<String, String>,
    verdict: String,
}

impl Made {
    /// The Markdown page, without its emphasis.
    fn page(&self) -> String {
        self.files["README.md"].replace("**", "")
    }

    fn finding(&self) -> Vec<String> {
        self.page().lines().filter_map(|line| line.strip_prefix("> ")).map(str::to_owned).collect()
    }

    fn plot(&self, name: &str) -> Plot {
        Plot::read(&self.files[name])
    }

    fn rows(&self, name: &str) -> Vec<BTreeMap<String, String>> {
        let mut reader = csv::Reader::from_reader(self.files[name].as_bytes());
        reader.deserialize().map(Result::unwrap).collect()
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
    made_up_results(workloads, |cell| CellResult { runs: runs(cell), ..CellResult::default() })
}

fn made_up_results(workloads: &str, results: impl Fn(&Cell<'_>) -> CellResult) -> Made {
    let sweep = sweep(workloads);
    let mut finished = unfinished(&sweep);
    for (cell, result) in &mut finished {
        let made = CellResult { hardware: Some("an abacus".to_owned()), ..results(cell) };
        *result = Some(made).filter(|result| !result.runs.is_empty());
    }
    rendered(&sweep.spec, &finished)
}

/// Also checks what holds for every report: its files are the expected ones, its links lead
/// somewhere, it shows each of its plots, and no number has come out as NaN or infinite.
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
    for (name, text) in &files {
        let mut words = text.split(|c: char| !c.is_alphabetic());
        assert!(!words.any(|word| word == "NaN" || word == "inf"), "{name}:\n{text}");
        if name.ends_with(".svg") {
            Plot::read(text);
            assert!(files["README.md"].contains(&format!("]({name})")), "{name}");
            assert!(files["index.html"].contains(text), "{name}");
        }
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

/// One run for each accuracy, which reaches it in these calls or, given `None`, diverges.
fn reaching(cell: &Cell<'_>, calls: impl Fn(f64) -> Option<f64>) -> Vec<Run> {
    let run = |run: Run| match calls(run.epsilon.unwrap()) {
        Some(calls) => Run { calls: calls.round() as u64, ..run },
        None => Run { status: Diverged, ..run },
    };
    counted(cell, &[(Reached, 0)]).into_iter().map(run).collect()
}

/// The value that stands where the cell's method does in its workload's `methods`.
fn for_method<T: Copy>(cell: &Cell<'_>, values: &[T]) -> T {
    values[cell.workload.search.methods.iter().position(|it| *it == cell.method).unwrap()]
}

/// One run of a second, whose excess risk and simulation error are `value` of the time.
fn falling(cell: &Cell<'_>, calls_a_second: f64, value: impl Fn(f64) -> f64) -> Vec<Run> {
    let mut run = timed(cell, &[value(1.0)]).remove(0);
    for sample in &mut run.samples {
        sample.calls = (calls_a_second * sample.seconds).round() as u64;
        sample.risk = run.optimal_risk.unwrap() + value(sample.seconds);
        sample.rmse = Some(value(sample.seconds));
    }
    vec![Run { calls: calls_a_second as u64, ..run }]
}

/// For each seed, a run that stays this far above an optimal risk that differs widely from seed to seed.
fn timed(cell: &Cell<'_>, gaps: &[f64]) -> Vec<Run> {
    let run = |(seed, &gap): (u32, &f64)| {
        let (optimal, status) = (f64::from(seed), if gap.is_finite() { Budget } else { Diverged });
        // A run that diverges has one sample, at the optimum.
        let (risk, count) =
            if gap.is_finite() { (optimal + gap, usize::MAX) } else { (optimal, 1) };
        let sample = |seconds: f64| Sample {
            seconds,
            calls: (1e6 * seconds) as u64,
            risk,
            rmse: gap.is_finite().then_some(gap),
        };
        let samples = due_times(1.0, &cell.workload.timing.marks)
            .into_iter()
            .map(sample)
            .take(count)
            .collect();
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

/// The keys of a workload in which a network identifies a system from `t.csv`.
const IDENTIFICATION: &str = "file = 't.csv'\nvalidation = 't.csv'\ninput = 'u'\ntarget = 'y'\nloss = 'tanh-network'\nseconds = 1";

fn workload(keys: &str) -> String {
    named_workload("w", keys)
}

fn named_workload(name: &str, keys: &str) -> String {
    format!("[[workload]]\nname = '{name}'\n{keys}\n")
}
