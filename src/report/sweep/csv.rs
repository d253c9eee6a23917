//! `results.csv`, `curves.csv` and `parameters.csv`.

use super::parameters::{self, Parameter};
use crate::output::{csv_text, spreadsheet_safe};
use crate::report::numbers::significant;
use crate::report::sweep::figures::published::seconds_to_reach;
use crate::report::sweep::scoring::section::runs;
use crate::sweep::{Cell, Finished, Run, Spec};

fn optional(value: Option<impl ToString>) -> String {
    value.map_or_else(String::new, |value| value.to_string())
}

fn header(names: &str) -> Vec<String> {
    names.split(',').map(str::to_owned).collect()
}

/// `workload,method,n,dim,degree,nodes`.
fn identity(cell: &Cell<'_>, run: Option<&Run>) -> Vec<String> {
    let grid = run.and_then(|run| run.setting.grid);
    let (name, method) = (spreadsheet_safe(&cell.workload.name).into_owned(), cell.method.name());
    vec![
        name,
        method,
        cell.n.to_string(),
        cell.dim.to_string(),
        optional(
            run.and_then(|run| run.setting.size()).map(|size| size.0).filter(|&degree| degree > 0),
        ),
        optional(grid.map(|grid| grid.1)),
    ]
}

/// One row a run and accuracy, and one for each missing cell.
pub(super) fn results(spec: &Spec, finished: &Finished<'_>) -> String {
    let mut names = header(
        "workload,method,n,dim,degree,nodes,epsilon,seed,status,oracle_calls,risk,optimal_risk,step,momentum,calls_per_iteration",
    );
    names.extend(if spec.is_timed() { header("seconds,seconds_to_published") } else { Vec::new() });
    // New columns go last, so that a reader that counts columns still finds the old ones.
    names.extend(header(
        "final_error,first_within_calls,max_points,search_edge,enclosures,proved_gap",
    ));
    names.extend(spec.shows_times().then(|| "rule_seconds".to_owned()));
    names.push("proof".to_owned());
    let mut rows = vec![names];
    for (cell, result) in finished {
        let risk = |risk: Option<f64>| optional(risk.map(|risk| significant(risk, 12)));
        let seconds =
            |seconds: Option<f64>| optional(seconds.map(|seconds| significant(seconds, 5)));
        let row = |run: &Run| {
            let fields = [
                optional(run.epsilon.map(|epsilon| format!("{epsilon:e}"))),
                run.seed.to_string(),
                run.status.name().to_owned(),
                run.calls.to_string(),
                risk(run.risk),
                risk(run.optimal_risk),
                optional(cell.method.has_step().then_some(run.setting.step)),
                optional(run.setting.momentum),
                optional(run.calls_per_iteration),
            ];
            let timed = [
                seconds(run.samples.last().map(|sample| sample.seconds)),
                seconds(seconds_to_reach(cell.workload, cell.method, run)),
            ];
            let later = [
                optional(run.final_error.map(|error| significant(error, 6))),
                optional(run.first_within_calls),
                optional(run.setting.points.map(|(_, most)| most)),
                run.setting.edges(&cell.settings, run.is_every_row).join(" and "),
                optional(run.proof.as_ref().map(|proof| proof.enclosures)),
                optional(run.proof.as_ref().map(|proof| format!("{:e}", proof.gap))),
            ];
            let times = spec
                .shows_times()
                .then(|| seconds(run.rule_seconds.filter(|_| cell.workload.shows_times())));
            let proof = optional(run.proof.as_ref().map(|proof| match &proof.assumption {
                Some(assumption) => format!("assumes that {assumption}"),
                None => "unconditional".to_owned(),
            }));
            let timed = if spec.is_timed() { &timed[..] } else { &[] };
            [&identity(cell, Some(run)), &fields[..], timed, &later, times.as_slice(), &[proof]]
                .concat()
        };
        let missing =
            result.is_none().then(|| [identity(cell, None), header(",,missing")].concat());
        for mut row in runs(result).iter().map(row).chain(missing) {
            row.resize(rows[0].len(), String::new());
            rows.push(row);
        }
    }
    csv_text(rows)
}

fn every_run<'a>(finished: &'a Finished<'a>) -> impl Iterator<Item = (&'a Cell<'a>, &'a Run)> {
    finished.iter().flat_map(|(cell, result)| runs(result).iter().map(move |run| (cell, run)))
}

/// One row for each sample of each timed run. The repeats after a run has stopped are left out.
pub(super) fn curves(finished: &Finished<'_>) -> String {
    let mut rows =
        vec![header("workload,method,n,dim,degree,nodes,seed,seconds,oracle_calls,risk,rmse")];
    for (cell, run) in every_run(finished) {
        for sample in run.samples.chunk_by(PartialEq::eq).map(|repeated| repeated[0]) {
            let rmse = optional(sample.rmse.map(|rmse| significant(rmse, 5)));
            let fields = [
                run.seed.to_string(),
                significant(sample.seconds, 5),
                sample.calls.to_string(),
                significant(sample.risk, 7),
                rmse,
            ];
            rows.push([identity(cell, Some(run)), fields.to_vec()].concat());
        }
    }
    csv_text(rows)
}

/// One row for each parameter of each run that kept them, in digits enough to read back exactly.
pub(super) fn parameters(finished: &Finished<'_>) -> String {
    let mut rows = vec![header(
        "workload,method,n,dim,degree,nodes,epsilon,seed,status,parameter,scaled,value",
    )];
    for (cell, run) in every_run(finished) {
        for Parameter { name, scaled, value } in parameters::of(cell, &run.parameters) {
            let fields = [
                optional(run.epsilon.map(|epsilon| format!("{epsilon:e}"))),
                run.seed.to_string(),
                run.status.name().to_owned(),
                spreadsheet_safe(&name).into_owned(),
                significant(scaled, 17),
                optional(value.map(|value| significant(value, 17))),
            ];
            rows.push([identity(cell, Some(run)), fields.to_vec()].concat());
        }
    }
    csv_text(rows)
}
