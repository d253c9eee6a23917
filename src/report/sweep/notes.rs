//! What a report says in words about a workload and its tuning.

use super::super::document::Document;
use super::super::numbers::{grouped, significant};
use super::Section;
use crate::data::synthetic::Generator;
use crate::sweep::{Loss, Method, Run, Setting, file_name, without_optimum};

/// Text whose paragraphs are set apart by empty lines.
pub(super) fn prose(document: &mut Document, text: &str) {
    let paragraphs = text
        .split("\n\n")
        .map(|paragraph| paragraph.split_whitespace().collect::<Vec<_>>().join(" "));
    paragraphs
        .filter(|paragraph| !paragraph.is_empty())
        .for_each(|paragraph| document.paragraph(paragraph));
}

pub(super) fn listed<T: ToString>(values: impl IntoIterator<Item = T>) -> String {
    values.into_iter().map(|value| value.to_string()).collect::<Vec<_>>().join(", ")
}

/// A run's setting in a few characters, then the calls of an iteration on its grid.
/// The step is left out where there was no choice.
pub(super) fn setting(run: &Run, among: &[Setting]) -> String {
    let setting = run.setting;
    let grid = setting.grid.map(|(degree, nodes)| format!("l={degree} m={nodes}"));
    let tuned = among.iter().any(|other| other.step != setting.step) || grid.is_none();
    let step = tuned.then(|| format!("step {}", significant(setting.step, 3)));
    let calls =
        run.calls_per_iteration.map_or_else(String::new, |calls| format!(" ({})", grouped(calls)));
    listed(
        grid.into_iter().chain(step).chain(setting.momentum.map(|beta| format!("momentum {beta}"))),
    ) + &calls
}

/// The heading, the spec's own words, and the problem.
pub(super) fn introduce(document: &mut Document, section: Section<'_>) {
    let (workload, cell) = (section.workload, &section.cells[0].0);
    document.heading(&workload.name);
    prose(document, &workload.description);
    let network = |activation: &str| {
        format!(
            "half the squared error of a network of {} {activation} layers of {} units",
            workload.depth, workload.width
        )
    };
    let loss = match workload.loss() {
        Loss::Ridge => "the squared error of a linear model".to_owned(),
        Loss::Logistic => "the logistic loss".to_owned(),
        Loss::Sigmoid => {
            "the squared error of the sigmoid of a linear model, which is not convex".to_owned()
        }
        Loss::LeakyReluNetwork => network("leaky ReLU"),
        Loss::Formula { .. } => workload.formula.clone().unwrap_or_default(),
        Loss::Own { .. } => "an oracle of the user's own".to_owned(),
        Loss::TanhNetwork => network("tanh"),
    };
    let penalty = if workload.l2 > 0.0 {
        format!(", with l2 = {} on all parameters", significant(workload.l2, 6))
    } else {
        String::new()
    };
    let data = match (cell.dataset, workload.data) {
        (Some(dataset), _) => format!(
            "{} rows of {} ({} skipped), each column scaled to the unit interval by its range. The features are {}, and the target is {}",
            grouped(cell.n),
            workload.file.as_deref().map(file_name).unwrap_or_default(),
            grouped(dataset.skipped),
            listed(&dataset.names[..cell.dim - 1]),
            dataset.names[cell.dim - 1]
        ),
        (None, generator) => format!(
            "n = {} points of dimension {}, target included. The features are uniform, and the target is {}, with normal noise of standard deviation {}",
            workload.n.iter().map(grouped).collect::<Vec<_>>().join("; "),
            listed(&workload.dim),
            match generator {
                Some(Generator::Halfspace) => "whether their sum is above its median",
                Some(Generator::Waves) => "whether the sum of sin(5x) is above its median",
                Some(Generator::Linear) | None => "their sum",
            },
            workload.noise
        ),
    };
    let source = workload.source.iter().map(|source| format!("Source: {source}"));
    // Without the files' folders, which differ from machine to machine.
    let portable = |warning: &String| {
        let files = workload.file.iter().chain(&workload.validation);
        files.fold(warning.clone(), |text, path| {
            text.replace(&path.display().to_string(), &file_name(path))
        })
    };
    let warnings = cell.dataset.iter().flat_map(|dataset| &dataset.warnings).map(portable);
    let caveat = section.cells.iter().find_map(|(cell, result)| cell.caveat(result.as_ref()?));
    let warnings =
        warnings.chain(without_optimum(workload, cell.dataset)).chain(caveat.map(str::to_owned));
    document.list(
        [format!("Loss: {loss}{penalty}."), format!("Data: {data}.")]
            .into_iter()
            .chain(warnings.map(|warning| format!("Warning: {warning}.")))
            .chain(source)
            .chain(searched(section)),
    );
}

/// The values that each kind of method could choose from.
fn searched(section: Section<'_>) -> Option<String> {
    let workload = section.workload;
    let unit = if workload.is_timed() { "" } else { " (times 1/L)" };
    let steps = |steps: &[f64]| {
        let mut steps = steps.to_vec();
        steps.sort_by(f64::total_cmp);
        listed(steps.iter().map(|&step| significant(step, 3))) + unit
    };
    let any = |test: fn(Method) -> bool| workload.methods.iter().copied().any(test);
    let parts = [
        any(Method::interpolates).then(|| {
            format!(
                "PPI-GD's degree l in {} and nodes m in {}",
                listed(&workload.degrees),
                listed(&workload.nodes)
            )
        }),
        any(|method| method.is("lpi-gd")).then(|| {
            format!(
                "LPI-GD's degree in {} and nodes in {}",
                listed(&workload.lpi_degrees),
                listed(&workload.lpi_nodes)
            )
        }),
        any(|method| !method.is_stochastic())
            .then(|| format!("the deterministic methods' step in {}", steps(&workload.steps))),
        any(Method::is_stochastic).then(|| {
            format!(
                "the stochastic methods' first step in {}, with minibatches of {}",
                steps(&workload.stochastic_steps),
                workload.batch
            )
        }),
        any(Method::has_momentum)
            .then(|| format!("the momentum in {}", listed(&workload.momentum))),
    ];
    Some(format!("Tried: {}.", parts.into_iter().flatten().collect::<Vec<_>>().join("; ")))
}
