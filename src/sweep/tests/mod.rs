//! Workloads and their cells, without a report.

mod cells;
mod clock;
mod keys;
mod race;
mod review;
mod revision;

use std::sync::LazyLock;

use crate::message::Spelling;
use crate::sweep::cells::cell::Cell;
use crate::sweep::problem::Problem;
use crate::sweep::spec::keys::workload_of;
use crate::sweep::spec::workload::Workload;

/// A valid workload, after these changes. They are parted by semicolons, and `-key` takes a key away.
fn changed(changes: &str) -> Result<Workload, String> {
    let usual = "name = 'w'\ndata = 'linear'\nloss = 'ridge'\nn = 1000\ndim = 3\nepsilon = 1e-3\nmethods = 'gd'";
    let mut keys: toml::Table = usual.parse().unwrap();
    for change in changes.split("; ") {
        match change.strip_prefix('-') {
            Some(key) => drop(keys.remove(key)),
            None => keys.extend(change.parse::<toml::Table>().unwrap()),
        }
    }
    workload_of(keys).map_err(|cause| cause.spelled(Spelling::Keys))
}

static SYNTHETIC: LazyLock<Problem> = LazyLock::new(Problem::default);

/// The first cell of a synthetic workload.
fn cell(workload: &Workload) -> Cell<'_> {
    Cell::all(workload, &SYNTHETIC, None).unwrap().remove(0)
}
