//! What a report says in words about a workload's problem and its search.

use super::wording::listed;
use crate::data::synthetic::Generator;
use crate::message::{Message, file_name};
use crate::report::document::Document;
use crate::report::numbers::{grouped, significant};
use crate::report::sweep::scoring::section::Section;
use crate::report::text::Text;
use crate::rule::Sizes;
use crate::sweep::{Cell, Loss, Method, Workload};

/// Text whose paragraphs are set apart by empty lines.
pub(crate) fn prose(document: &mut Document, text: &str) {
    let paragraphs = text
        .split("\n\n")
        .map(|paragraph| paragraph.split_whitespace().collect::<Vec<_>>().join(" "));
    paragraphs
        .filter(|paragraph| !paragraph.is_empty())
        .for_each(|paragraph| document.paragraph(paragraph));
}

fn loss(cell: &Cell<'_>) -> String {
    let (workload, dataset) = (cell.workload, cell.dataset());
    let network = |activation: &str| {
        format!(
            "half the squared error of a network of {} {activation} layers of {} units",
            workload.model.depth, workload.model.width
        )
    };
    let loss = match workload.loss() {
        Loss::Ridge => "the squared error of a linear model".to_owned(),
        Loss::Logistic => "the logistic loss".to_owned(),
        Loss::Sigmoid => {
            "the squared error of the sigmoid of a linear model, which is not convex".to_owned()
        }
        Loss::LeakyReluNetwork => network("leaky ReLU"),
        Loss::Formula { .. } => {
            let names = dataset.map(|it| format!(", where {}", it.feature_variables()));
            let start = listed(&workload.model.start);
            format!(
                "{}{}, from the start {start}",
                workload.model.formula.as_deref().unwrap_or_default(),
                names.unwrap_or_default()
            )
        }
        Loss::Own { .. } => "an oracle of the user's own".to_owned(),
        Loss::TanhNetwork => network("tanh"),
    };
    let penalty = if workload.model.l2 > 0.0 {
        format!(", with l2 = {} on all parameters", significant(workload.model.l2, 6))
    } else {
        String::new()
    };
    format!("Loss: {loss}{penalty}.")
}

fn data(cell: &Cell<'_>) -> String {
    let workload = cell.workload;
    let data = match (cell.dataset(), workload.data.generator) {
        (Some(dataset), _) => {
            let origin = match &workload.data.file {
                Some(file) => format!(
                    "{} ({} skipped), each column {}",
                    file_name(file),
                    grouped(dataset.skipped),
                    if workload.data.unscaled {
                        "in its own units"
                    } else {
                        "scaled to the unit interval by its range"
                    }
                ),
                None => "the user's own, as they are".to_owned(),
            };
            let (features, target) =
                (listed(&dataset.names[..cell.dim - 1]), &dataset.names[cell.dim - 1]);
            format!(
                "{} rows of {origin}. The features are {features}, and the target is {target}",
                grouped(cell.n)
            )
        }
        (None, generator) => format!(
            "n = {} points of dimension {}, target included. The features are uniform, and the target is {}, with normal noise of standard deviation {}",
            workload.data.n.iter().map(grouped).collect::<Vec<_>>().join("; "),
            listed(&workload.data.dim),
            match generator {
                Some(Generator::Halfspace) => "whether their sum is above its median",
                Some(Generator::Waves) => "whether the sum of sin(5x) is above its median",
                Some(Generator::Linear) | None => "their sum",
            },
            workload.data.noise
        ),
    };
    format!("Data: {data}.")
}

fn warnings(section: &Section<'_>) -> Vec<String> {
    let (workload, cell) = (section.workload, &section.cells[0].0);
    let portable =
        |warning: &Message| warning.clone().without_folders().spelled(cell.problem.spelling);
    let warnings = cell.problem.dataset.iter().flat_map(|dataset| &dataset.warnings).map(portable);
    let caveat = section.cells.iter().find_map(|(cell, result)| cell.caveat(result.as_ref()?));
    let of_results =
        section.cells.iter().flat_map(|(_, result)| result).flat_map(|it| &it.warnings);
    warnings
        .chain(cell.problem.without_optimum(workload))
        .chain(cell.problem.formula_warnings.iter().chain(of_results).cloned())
        .chain(caveat.map(str::to_owned))
        .collect()
}

/// The values that each kind of method could choose from.
fn searched(workload: &Workload) -> Option<String> {
    let unit = if workload.is_timed() { "" } else { " (times 1/L)" };
    let steps = |steps: &[f64]| {
        let mut steps = steps.to_vec();
        steps.sort_by(f64::total_cmp);
        listed(steps.iter().map(|&step| significant(step, 3))) + unit
    };
    let any = |test: fn(Method) -> bool| workload.search.methods.iter().copied().any(test);
    let parts = [
        any(Method::interpolates).then(|| {
            format!(
                "PPI-GD's degree l in {} and nodes m in {}",
                listed(&workload.search.degrees),
                listed(&workload.search.nodes)
            )
        }),
        any(|method| method.sizes() == Some(Sizes::RegressionGrids)).then(|| {
            format!(
                "LPI-GD's degree in {} and nodes in {}",
                listed(&workload.search.lpi_degrees),
                listed(&workload.search.lpi_nodes)
            )
        }),
        any(|method| matches!(method.sizes(), Some(Sizes::Points | Sizes::Moments)))
            .then(|| format!("the most points of a rule in {}", listed(&workload.search.points))),
        (any(|method| method.sizes() == Some(Sizes::Moments))
            && !workload.search.moment_degrees.is_empty())
        .then(|| {
            format!("the degree of the moments in {}", listed(&workload.search.moment_degrees))
        }),
        any(|method| method.has_step() && !method.is_stochastic()).then(|| {
            format!("the deterministic methods' step in {}", steps(&workload.search.steps))
        }),
        any(Method::is_stochastic).then(|| {
            format!(
                "the stochastic methods' first step in {}, with minibatches of {}",
                steps(&workload.search.stochastic_steps),
                workload.search.batch
            )
        }),
        any(Method::has_momentum)
            .then(|| format!("the momentum in {}", listed(&workload.search.momentum))),
    ];
    let parts: Vec<_> = parts.into_iter().flatten().collect();
    (!parts.is_empty()).then(|| format!("Tried: {}.", parts.join("; ")))
}

/// The warnings in the open, and the rest folded away unless the workload is the whole report.
pub(crate) fn describe(document: &mut Document, section: &Section<'_>, terms: String) {
    let (workload, cell) = (section.workload, &section.cells[0].0);
    let source = workload.data.source.iter().map(|source| format!("Source: {source}"));
    let mut open = Vec::from_iter([loss(cell), data(cell)].into_iter().chain(source));
    let folded = if section.is_alone { Vec::new() } else { std::mem::take(&mut open) };
    let warnings =
        warnings(section).into_iter().map(|it| Text::strong("Warning") + format!(": {it}."));
    document.list(open.iter().map(Text::from).chain(warnings));
    let summary = if section.is_alone {
        "The search and the budget"
    } else {
        "The problem, the search and the budget"
    };
    document.fold(summary, |document| {
        document.list(folded.into_iter().chain(searched(workload)).chain([terms]))
    });
}
