//! A result cannot move unless the revision does, so that `--resume` never mixes old cells with new ones.
//!
//! `snapshots/revision.txt` holds the revision, and a run of every optimiser and rule under it. It is no
//! insta snapshot, since a change to it must not be accepted while the revision stays.

use std::collections::BTreeSet;
use std::num::NonZeroUsize;
use std::path::Path;

use super::clock::ticked;
use super::{cell, changed};
use crate::optim::OPTIMISERS;
use crate::rule::RULES;
use crate::sweep::run::store::REVISION;
use crate::sweep::{Execution, Run, Spec, Sweep};

const WRITE: &str = "PPIGD_WRITE_REVISION";

fn line(workload: &str, method: &str, run: &Run) -> String {
    let Run { status, calls, risk, optimal_risk, final_error, first_within_calls, .. } = run;
    let shown = |value: &Option<f64>| value.map_or("-".to_owned(), |it| format!("{:e}", it + 0.0));
    let proved = run.proof.as_ref().map(|proof| proof.gap);
    let [risk, optimal, error, proved] = [risk, optimal_risk, final_error, &proved].map(shown);
    let (status, first) = (status.name(), first_within_calls.unwrap_or(0));
    format!(
        "{workload}, {method}: {status}, {calls} calls (first {first}), risk {risk} of {optimal}, error {error}, proved {proved}"
    )
}

fn results() -> Vec<String> {
    let optimisers = OPTIMISERS.iter().map(|it| it.name.to_owned());
    let rules = RULES.iter().map(|it| format!("{}-lbfgs", it.name));
    let methods: Vec<String> = optimisers.chain(rules).collect();
    let any_loss: Vec<_> = methods.iter().filter(|name| *name != "certified").collect();
    let spec = format!(
        "[defaults]\nseeds = 1\nmax_iterations = 300\nmax_samples = 4000\nepsilon = 1e-4\nmethods = {any_loss:?}\n\
         [[workload]]\nname = 'logistic'\ndata = 'halfspace'\nn = 2000\ndim = 3\nloss = 'logistic'\nl2 = 0.05\nmethods = {methods:?}\n\
         [[workload]]\nname = 'sigmoid'\ndata = 'waves'\nn = 300\ndim = 2\nloss = 'sigmoid'\nl2 = 0.01\n\
         [[workload]]\nname = 'ridge'\nfile = 't.csv'\ntarget = 'y'\nloss = 'ridge'\n\
         [[workload]]\nname = 'formula'\nfile = 't.csv'\ntarget = 'y'\nunscaled = true\n\
         formula = '(t1*tanh(t2*x) - y)^2'\nstart = [3, 0.5]\n"
    );
    let folder = tempfile::tempdir().unwrap();
    let row = |i: u32| format!("{},{}\n", f64::from(i % 50) / 10.0, (i % 50).min(25) / 5 + i % 3);
    std::fs::write(
        folder.path().join("t.csv"),
        "x,y\n".to_owned() + &(0..200).map(row).collect::<String>(),
    )
    .unwrap();
    std::fs::write(folder.path().join("s.toml"), spec).unwrap();
    let sweep = Sweep::new(Spec::load(&folder.path().join("s.toml")).unwrap()).unwrap();
    let mut computed =
        sweep.run(&Execution { threads: NonZeroUsize::MIN, resume: None, shard: None }).unwrap();
    let of_cells = computed.reviewed().into_iter();
    let mut lines: Vec<_> = of_cells
        .map(|(cell, it)| line(&cell.workload.name, &cell.label, &it.unwrap().runs[0]))
        .collect();
    for (loss, method) in
        [("tanh-network", "svrg"), ("leaky-relu-network", "auto"), ("ridge", "ppi-gd")]
    {
        let timed = format!(
            "-epsilon; seconds = 40; seeds = 1; depth = 2; width = 4; loss = '{loss}'; methods = '{method}'"
        );
        let result = ticked(&cell(&changed(&timed).unwrap()));
        lines.push(line(&format!("timed {loss}"), method, &result.runs[0]));
    }
    lines
}

/// Why `fresh` results may not be recorded under `revision`. New lines may, since a new method has no old cells.
fn objection(recorded: &str, revision: u32, fresh: &[String]) -> Option<String> {
    let mut lines = recorded.lines();
    let earlier: u32 = lines.next().unwrap().strip_prefix("revision ").unwrap().parse().unwrap();
    let fresh: BTreeSet<&str> = fresh.iter().map(String::as_str).collect();
    let moved: Vec<&str> = lines.filter(|line| !fresh.contains(line)).collect();
    (revision < earlier || revision == earlier && !moved.is_empty()).then(|| {
        format!(
            "raise REVISION in src/sweep/run/store.rs above {earlier}, since these have moved:\n{}",
            moved.join("\n")
        )
    })
}

#[test]
fn the_results_are_those_of_the_revision() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("snapshots/revision.txt");
    let (recorded, fresh) = (std::fs::read_to_string(&path).unwrap(), results());
    if let Some(objection) = objection(&recorded, REVISION, &fresh) {
        panic!("{objection}");
    }
    let text = format!("revision {REVISION}\n{}\n", fresh.join("\n"));
    if std::env::var_os(WRITE).is_some() {
        return std::fs::write(path, text).unwrap();
    }
    assert!(text == recorded, "the record is stale: run {WRITE}=1 cargo test --lib revision");
}

#[test]
fn a_result_that_moves_needs_a_higher_revision_and_a_new_one_does_not() {
    let is_allowed = |revision, fresh: &[&str]| {
        let fresh = Vec::from_iter(fresh.iter().map(|&it| it.to_owned()));
        objection("revision 7\ngd: 3\n", revision, &fresh).is_none()
    };
    assert!(is_allowed(7, &["gd: 3", "sgd: 9"]) && is_allowed(8, &["gd: 4"]));
    assert!(!is_allowed(7, &["gd: 4"]) && !is_allowed(7, &[]) && !is_allowed(6, &["gd: 3"]));
}
