//! A sweep's page, from its parts.

use super::files::tables;
use crate::report::document::Document;
use crate::report::folder::Folder;
use crate::report::sweep::figures::{accuracy, cost, published, scoreboard, simulation, timed};
use crate::report::sweep::prose::{finding, notes, problem};
use crate::report::sweep::scoring::section::{Section, sections};
use crate::report::sweep::scoring::{record, statistics};
use crate::report::text::Text;
use crate::sweep::{Finished, Spec};

/// The spec's description, the command that repeats the sweep, and the hardware.
fn preface(document: &mut Document, spec: &Spec, finished: &Finished<'_>) {
    problem::prose(document, &spec.description);
    // A library user's comparison has no command.
    if !spec.arguments.is_empty() {
        let arguments = shlex::try_join(spec.arguments.iter().map(String::as_str));
        document.command(format!("sweep {}", arguments.expect("arguments hold no zero byte")));
    }
    let timed = finished.iter().filter(|(cell, _)| cell.workload.shows_times());
    let hardware =
        statistics::distinct(timed.filter_map(|(_, result)| result.as_ref()?.hardware.as_deref()));
    if !hardware.is_empty() {
        document.paragraph(format!(
            "Timed on: {}. Each run has one thread. Timings differ from run to run, so sweep --check leaves this report out.",
            hardware.join("; ")
        ));
    }
}

/// Lists the missing cells, and returns whether there are any.
fn missing_cells(document: &mut Document, finished: &Finished<'_>) -> bool {
    let missing = finished.iter().filter(|(_, result)| result.is_none()).map(|(cell, _)| {
        format!("{}: {}, n = {}, dimension {}", cell.workload.name, cell.label, cell.n, cell.dim)
    });
    let missing: Vec<_> = missing.collect();
    if !missing.is_empty() {
        document.heading("Missing cells");
        document.paragraph(format!(
            "{} of the {} cells are missing. A run with --resume and without --shard computes them. \
             Until then, a case that lacks a baseline is not scored.",
            missing.len(),
            finished.len()
        ));
        document.fold("Which ones", |document| document.list(&missing));
    }
    !missing.is_empty()
}

fn workload(document: &mut Document, section: &Section<'_>) {
    let is_timed = section.workload.is_timed();
    document.heading_at(section.anchor(), &section.workload.name);
    problem::prose(document, &section.workload.description);
    let cases = Vec::from_iter(&section.cases);
    if !section.is_alone {
        let simulated = simulation::finding(section, false);
        document.paragraph(Text::joined(simulated.into_iter().chain(finding::scores(&cases)), " "));
    }
    problem::describe(
        document,
        section,
        if is_timed { timed::terms(section) } else { accuracy::terms(section) },
    );
    if !section.is_alone && cases.len() > 1 {
        document.fold("Wins and losses, with the best and the worst case", |document| {
            document.table(scoreboard::table(&record::records(&cases), false));
        });
    }
    if is_timed { timed::write(document, section) } else { accuracy::write(document, section) }
}

pub(crate) fn report(spec: &Spec, finished: &Finished<'_>) -> Folder {
    let (sections, mut document) = (sections(finished), Document::new(&spec.title));
    preface(&mut document, spec, finished);
    let is_partial = missing_cells(&mut document, finished);
    scoreboard::write(&mut document, &sections);
    published::write(&mut document, &sections);
    // With `time_rules` the rules' times are a main result, so they come early. In a timed report they come last.
    if !spec.is_timed() {
        cost::summary(&mut document, &sections);
    }
    sections.iter().for_each(|section| workload(&mut document, section));
    if spec.is_timed() {
        cost::summary(&mut document, &sections);
    }
    notes::write(&mut document, spec);
    let picture = match sections[..] {
        [_] => None,
        _ if spec.is_timed() => timed::overview(&sections),
        _ => cost::overview(&sections).or_else(|| scoreboard::overview(&sections)),
    };
    document.open_with(finding::finding(&sections), picture);
    let mut folder = document.into_folder();
    folder.is_partial = is_partial;
    tables(spec).for_each(|(name, writer)| folder.add(name, writer(spec, finished)));
    folder
}
