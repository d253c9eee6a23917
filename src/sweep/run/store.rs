//! Finished cells on disk, one file each, named by a digest of all that the result depends on.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use crate::output::{WriteError, digest, write_atomically};
use crate::sweep::cells::cell::Cell;
use crate::sweep::cells::results::CellResult;
use crate::sweep::spec::workload::Workload;

const FORMAT: &str = "ppigd-cell";
const VERSION: u32 = 1;

/// The revision of the methods and of how they are measured. Raise it with any change that moves a result:
/// `src/sweep/tests/revision.rs` enforces that for a run of each optimiser and rule.
pub(crate) const REVISION: u32 = 4;

/// The revision of version 0.2.0.
const REVISION_OF_0_2: u32 = 3;

/// An earlier version, and why its cells cannot be compared with new ones.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Release {
    pub(crate) version: &'static str,
    pub(crate) difference: &'static str,
}

const FIRST_TOUCHES: Release = Release {
    version: "0.1.0",
    difference: "they hold the first touch of epsilon, and a run must now stay within it",
};
const UNCHECKED: Release = Release {
    version: "0.2.0",
    difference: "they were measured against an optimum that was not checked",
};

#[derive(Debug)]
pub(crate) enum Saved {
    Absent,
    Damaged(PathBuf),
    /// The file is intact, but an earlier version computed the cell differently.
    Outdated(Release),
    /// A usable result. It may hold other accuracies than those that are wanted now.
    Whole(CellResult),
}

impl Saved {
    pub(crate) fn whole(self) -> Option<CellResult> {
        if let Self::Whole(result) = self { Some(result) } else { None }
    }
}

/// The JSON whose digest was a cell's key in version 0.1.0. Later keys build on it. The order of the fields is
/// part of the key, so it must stay.
///
/// Up to 0.2.0 the key also held the `optimal_risk` of `fit`, if the cell's own search had stopped short of that
/// risk.
fn first_identity(cell: &Cell<'_>, optimal_risk: Option<f64>) -> Value {
    let Workload { data, model, search, accuracy, timing, .. } = cell.workload;
    let mut identity = json!({
        "program": "0.1.0",
        "workload": {
            "loss": model.loss,
            "l2": model.l2,
            "depth": model.depth,
            "width": model.width,
            "data": data.generator,
            "noise": data.noise,
            "seeds": search.seeds,
            "batch": search.batch,
            "epsilon": accuracy.epsilon,
            "max_iterations": accuracy.max_iterations,
            "max_samples": accuracy.max_samples,
            "theory_smoothness": accuracy.theory_smoothness,
            "seconds": timing.seconds,
            "tuning_seconds": timing.tuning_seconds,
            "marks": timing.marks,
        },
        "data": cell.dataset().map(|dataset| &dataset.digest),
        "n": cell.n,
        "dim": cell.dim,
        "method": cell.method,
        "settings": cell.settings,
    });
    if let Some(risk) = optimal_risk {
        identity["optimal_risk"] = risk.into();
    }
    identity
}

/// The digest that names a cell's file. It leaves out the accuracies, since each has its own runs, which do not
/// depend on the others. So a saved cell can be extended with new accuracies.
fn key(cell: &Cell<'_>, revision: u32, optimal_risk: Option<f64>) -> String {
    let mut identity = first_identity(cell, optimal_risk);
    identity["program"] = revision.into();
    identity["workload"]["epsilon"] = Value::Null;
    identity["workload"]["max_samples"] = cell.max_samples().into();
    if let Some(formula) = &cell.workload.model.formula {
        identity["formula"] =
            json!([formula, cell.workload.model.start, cell.workload.data.unscaled]);
    }
    identity["seed"] = cell.workload.search.seed.into();
    identity["time_rules"] = cell.workload.timing.time_rules.into();
    digest(identity.to_string().as_bytes())
}

fn file(folder: &Path, key: &str) -> PathBuf {
    folder.join(format!("{key}.json"))
}

/// Where a cell is saved.
pub(crate) fn path(folder: &Path, cell: &Cell<'_>) -> PathBuf {
    file(folder, &key(cell, REVISION, None))
}

fn envelope(key: &str, result: &Value) -> Value {
    json!({ "format": FORMAT, "version": VERSION, "key": key, "sha256": digest(result.to_string().as_bytes()), "result": result })
}

pub(crate) fn save(folder: &Path, cell: &Cell<'_>, result: &CellResult) -> Result<(), WriteError> {
    let (key, mut result) = (key(cell, REVISION, None), result.clone());
    if !cell.workload.shows_times() {
        result.runs.iter_mut().for_each(|run| run.rule_seconds = None);
    }
    write_atomically(
        &file(folder, &key),
        format!("{}\n", envelope(&key, &json!(result))).as_bytes(),
    )
}

fn load(folder: &Path, key: &str) -> Saved {
    let path = file(folder, key);
    if !path.exists() {
        return Saved::Absent;
    }
    let read = || {
        let stored: Value = serde_json::from_slice(&std::fs::read(&path).ok()?).ok()?;
        (stored == envelope(key, &stored["result"]))
            .then(|| serde_json::from_value(stored["result"].clone()).ok())?
    };
    read().map_or(Saved::Damaged(path), Saved::Whole)
}

/// The cell as this version saved it, or else as an earlier version did. Of an earlier version's cells, only
/// timed ones with a built-in loss can still be used.
pub(crate) fn find(folder: &Path, cell: &Cell<'_>) -> Saved {
    let current = load(folder, &key(cell, REVISION, None));
    if !matches!(current, Saved::Absent) {
        return current;
    }
    let risks = [None].into_iter().chain(cell.dataset().and_then(|it| it.least_risk).map(Some));
    let second = risks.clone().map(|risk| (key(cell, REVISION_OF_0_2, risk), UNCHECKED));
    // Version 0.1.0 had one seed.
    let first = risks.filter(|_| cell.workload.search.seed == 0);
    let first = first
        .map(|risk| (digest(first_identity(cell, risk).to_string().as_bytes()), FIRST_TOUCHES));
    let is_good = cell.workload.is_timed() && cell.workload.model.formula.is_none();
    let found = second.chain(first).find_map(|(key, release)| match load(folder, &key) {
        Saved::Absent => None,
        Saved::Whole(_) if !is_good => Some(Saved::Outdated(release)),
        saved => Some(saved),
    });
    found.unwrap_or(Saved::Absent)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cell_of_format_version_1_opens_whole() {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/v1");
        let key = "6a5cb8a66836e856e181ea52c962bf7df89c7c05eb1a3651f10b94839f5e7f37";
        let Saved::Whole(result) = load(&folder, key) else { panic!("it does not open") };
        assert_eq!((result.runs[0].setting.grid, result.guarantees.len()), (Some((2, 3)), 1));
    }

    #[test]
    fn no_field_of_a_cell_of_version_0_2_is_lost() {
        fn is_within(part: &Value, whole: &Value) -> bool {
            match (part, whole) {
                (Value::Object(part), _) => part.iter().all(|(key, it)| is_within(it, &whole[key])),
                (Value::Array(part), Value::Array(whole)) if part.len() == whole.len() => {
                    part.iter().zip(whole).all(|(part, whole)| is_within(part, whole))
                }
                _ => part == whole,
            }
        }
        for (cells, count) in [("counted-cells", 4), ("timed-cells", 3)] {
            let folder =
                Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/0.2.0").join(cells);
            let files = Vec::from_iter(folder.read_dir().unwrap().map(|it| it.unwrap().path()));
            assert_eq!(files.len(), count);
            for path in files {
                let stored: Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
                let result = load(&folder, stored["key"].as_str().unwrap()).whole().unwrap();
                assert!(is_within(&stored["result"], &json!(result)), "{stored}");
            }
        }
    }
}
