//! The report of a sweep.

mod accuracy;
mod csv;
mod curves;
mod notes;
mod published;
mod scaling;
mod statistics;
mod timed;

use super::Folder;
use super::chart::{Kind, Role, Series};
use super::document::Document;
use crate::sweep::{Cell, CellResult, Finished, Method, Run, Spec, Workload};

/// One workload's cells.
#[derive(Clone, Copy)]
struct Section<'a> {
    /// Its place in the spec, from 1.
    number: usize,
    workload: &'a Workload,
    cells: &'a [(Cell<'a>, Option<CellResult>)],
}

/// The plots that a workload may have: against accuracy, and against the clock.
fn topics(workload: &Workload) -> [&'static str; 4] {
    if workload.is_timed() {
        ["time", "calls", "simulation", "grids"]
    } else {
        ["epsilon", "n", "dimension", "theory"]
    }
}

/// A plot's file name, without its ending. Users' text contributes only letters and digits.
fn plot_name(number: usize, workload: &Workload, topic: &str) -> String {
    assert!(topics(workload).contains(&topic), "a plot's name is known before the work");
    let plain = |c: char| if c.is_ascii_alphanumeric() { c.to_ascii_lowercase() } else { '-' };
    let name: String = workload.name.chars().take(40).map(plain).collect();
    format!("{number}-{name}-{topic}")
}

/// Every file that the report of `spec` may have, besides its two pages.
pub(crate) fn file_names(spec: &Spec) -> Vec<String> {
    let plots = (1..).zip(&spec.workloads).flat_map(|(number, workload)| {
        topics(workload).map(|topic| plot_name(number, workload, topic) + ".svg")
    });
    let tables = ["results.csv"].into_iter().chain(spec.is_timed().then_some("curves.csv"));
    tables.map(str::to_owned).chain(plots).collect()
}

impl<'a> Section<'a> {
    fn file(&self, topic: &str) -> String {
        plot_name(self.number, self.workload, topic)
    }

    /// One cell for each method, or each grid where those are shown apart.
    fn contenders(&self) -> Vec<&'a Cell<'a>> {
        let mut contenders: Vec<&Cell<'_>> = Vec::new();
        for (cell, _) in self.cells {
            if contenders.iter().all(|known| known.label != cell.label) {
                contenders.push(cell);
            }
        }
        contenders
    }

    fn series(&self, cell: &Cell<'_>, points: Vec<(f64, f64)>) -> Series {
        let role = if cell.method.interpolates() { Role::Subject } else { Role::Rival };
        Series::new(Kind { label: cell.label.clone(), role, hue: None }, points)
    }

    /// The runs of a method in a timed workload. A missing cell has none.
    fn runs_of(&self, method: Method) -> &'a [Run] {
        self.cells
            .iter()
            .find(|(cell, _)| cell.method == method)
            .map_or(&[], |(_, result)| runs(result))
    }
}

fn runs(result: &Option<CellResult>) -> &[Run] {
    result.as_ref().map_or(&[], |result| &result.runs)
}

pub(crate) fn report(spec: &Spec, finished: &Finished<'_>) -> Folder {
    let by_workload = finished.chunk_by(|a, b| a.0.workload.name == b.0.workload.name);
    let sections: Vec<_> = (1..)
        .zip(by_workload)
        .map(|(number, cells)| Section { number, workload: cells[0].0.workload, cells })
        .collect();
    let mut document = Document::new(&spec.title);
    let arguments = shlex::try_join(spec.arguments.iter().map(String::as_str));
    document.command(format!("sweep {}", arguments.expect("arguments hold no zero byte")));
    notes::prose(&mut document, &spec.description);
    let missing: Vec<_> =
        finished.iter().filter(|(_, result)| result.is_none()).map(|(cell, _)| cell).collect();
    if !missing.is_empty() {
        document.heading("Missing cells");
        document.paragraph(format!("{} of the {} cells are missing. A run with --resume and without --shard computes them.", missing.len(), finished.len()));
        document.list(missing.iter().map(|cell| {
            format!(
                "{}: {}, n = {}, dimension {}",
                cell.workload.name, cell.label, cell.n, cell.dim
            )
        }));
    }
    if spec.is_timed() {
        timed::write(&mut document, &sections);
    } else {
        accuracy::write(&mut document, &sections);
    }
    let mut folder = document.into_folder();
    folder.is_partial = !missing.is_empty();
    folder.add("results.csv", csv::results(spec, finished));
    if spec.is_timed() {
        folder.add("curves.csv", csv::curves(finished));
    }
    folder
}
