//! A small sweep's oracle counts, the built-in specs, and the committed reports.

use std::num::NonZeroUsize;

use super::support::{committed, snapshot};
use crate::report::{self, Table};
use crate::sweep::{Execution, Spec, Sweep};

#[test]
fn oracle_counts_of_a_small_sweep() {
    let sweep =
        Sweep::new(Spec::load(&committed("tests/fixtures/v1/small.toml")).unwrap()).unwrap();
    let finished = sweep
        .run(&Execution { threads: NonZeroUsize::MIN, resume: None, shard: None })
        .unwrap()
        .reviewed();
    let results = &report::sweep::report(&sweep.spec, &finished).files["results.csv"];
    let shown = |line: &'_ str| {
        [0, 1, 2, 4, 5, 6, 7, 8, 9].map(|column| line.split(',').nth(column).unwrap().to_owned())
    };
    let mut table = Table::new(shown(results.lines().next().unwrap()));
    results.lines().skip(1).for_each(|line| table.row(shown(line)));
    snapshot("oracle-counts", &table.laid_out(|column| if column < 2 { 15 } else { 7 }));
}

#[test]
fn every_built_in_spec_is_valid() {
    let workloads = |name: &str| {
        Spec::load(name.as_ref())
            .unwrap()
            .workloads
            .into_iter()
            .map(|workload| workload.name)
            .collect::<Vec<_>>()
    };
    let networks = [4, 16]
        .into_iter()
        .flat_map(|depth| [0.5, 1.0, 1.5].map(|noise| format!("nn-h{depth}-nu{noise}")));
    assert_eq!(
        workloads("paper"),
        networks.chain(["logistic-d6", "logistic-d9"].map(str::to_owned)).collect::<Vec<_>>()
    );
    assert_eq!(
        ["complexity", "skin", "paper-grids", "paper-bias", "paper-f16"]
            .map(|name| workloads(name).len()),
        [6, 1, 1, 1, 1]
    );
}

#[test]
fn every_committed_report_is_known_as_a_report() {
    let folders =
        std::fs::read_dir(committed("reports")).unwrap().map(|entry| entry.unwrap().path());
    let folders: Vec<_> = folders.filter(|path| path.is_dir() && !path.ends_with("data")).collect();
    // The package, whose manifest Cargo rewrites, holds only the ledger and the constants.
    assert!(folders.len() >= if committed("Cargo.toml.orig").exists() { 2 } else { 8 });
    for directory in folders {
        let mut same_names = report::Folder::default();
        for entry in std::fs::read_dir(&directory).unwrap() {
            same_names
                .files
                .insert(entry.unwrap().file_name().into_string().unwrap(), String::new());
        }
        assert_eq!(same_names.obstacle(&directory).map(|refusal| refusal.to_string()), None);
    }
}
