//! The files of a sweep's report, which are known before any cell runs.

use std::path::{Path, PathBuf};

use super::{csv, parameters};
use crate::output::{WriteError, protect_inputs};
use crate::report::folder::{PAGES, check_folder};
use crate::report::sweep::scoring::section::{OVERVIEW, plot_name, topics};
use crate::sweep::{Finished, Spec};

type Writer = fn(&Spec, &Finished<'_>) -> String;

/// A table's name, its writer, and whether a spec's report has it.
type Table = (&'static str, Writer, fn(&Spec) -> bool);

const TABLES: [Table; 3] = [
    ("results.csv", csv::results, |_| true),
    ("curves.csv", |_, finished| csv::curves(finished), Spec::is_timed),
    (
        "parameters.csv",
        |_, finished| csv::parameters(finished),
        |spec| spec.workloads.iter().any(parameters::are_kept),
    ),
];

/// The tables that the report of `spec` has.
pub(super) fn tables(spec: &Spec) -> impl Iterator<Item = (&'static str, Writer)> {
    TABLES
        .into_iter()
        .filter_map(|(name, writer, is_wanted)| is_wanted(spec).then_some((name, writer)))
}

/// Every file that the report of `spec` may have, besides its two pages.
pub(super) fn file_names(spec: &Spec) -> Vec<String> {
    let plots = (1..).zip(&spec.workloads).flat_map(|(number, workload)| {
        topics(workload).iter().map(move |topic| plot_name(number, workload, topic))
    });
    let overview = (spec.workloads.len() > 1).then(|| OVERVIEW.to_owned());
    let plots = plots.chain(overview).map(|name| name + ".svg");
    tables(spec).map(|(name, _)| name.to_owned()).chain(plots).collect()
}

/// Finds out, before the work, whether the report of `spec` can go to `directory` and leave the `inputs` whole.
pub(crate) fn check_destination(
    spec: &Spec,
    directory: &Path,
    inputs: &[PathBuf],
) -> Result<(), WriteError> {
    let names = file_names(spec);
    let names: Vec<&str> = names.iter().map(String::as_str).collect();
    // Include the tables that this report lacks, since an earlier report's copies would be deleted.
    let touched = names.iter().copied().chain(PAGES).chain(TABLES.map(|table| table.0));
    protect_inputs(inputs, &touched.map(|name| directory.join(name)).collect::<Vec<_>>())?;
    check_folder(directory, &names)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_table_of_an_earlier_report_can_be_an_input() {
        let (folder, spec) =
            (tempfile::tempdir().unwrap(), Spec::load(Path::new("complexity")).unwrap());
        check_destination(&spec, folder.path(), &[]).unwrap();
        for name in ["parameters.csv", "curves.csv", "results.csv"] {
            let input = folder.path().join(name);
            std::fs::write(&input, "x,y\n").unwrap();
            let refusal = check_destination(&spec, folder.path(), &[input]).unwrap_err();
            assert!(refusal.to_string().contains("would overwrite an input"), "{refusal}");
        }
    }
}
