//! The page's closing notes on how the results were measured. A note on a method appears only if that method was run.

use crate::optim::Kind;
use crate::report::document::Document;
use crate::report::sweep::figures::cost;
use crate::rule::{Side, Sizes};
use crate::sweep::{Loss, Method, Spec};

/// Whether this report needs the note, and its text.
type Note = (bool, &'static str);

fn has(spec: &Spec, wanted: impl Fn(Method) -> bool) -> bool {
    spec.workloads.iter().flat_map(|workload| &workload.search.methods).copied().any(wanted)
}

fn has_loss(spec: &Spec, wanted: fn(Loss) -> bool) -> bool {
    spec.workloads.iter().any(|workload| wanted(workload.loss()))
}

fn of_accuracy(spec: &Spec) -> Vec<Note> {
    vec![
        (
            true,
            "One oracle call is one gradient at one point. Building a rule makes no call, and neither does measuring progress.",
        ),
        (
            true,
            "A run has reached an accuracy at c calls when it is within it at every look from c to 4c, and a deterministic run must also end within it. Looks are at most 5% of the calls apart, or one step. The first touch, which may not last, is in results.csv and counts for nothing here.",
        ),
        (
            true,
            "A run that did not get there has stalled (only its bias or rounding is left), diverged, or run out of budget. The last gives only a lower bound on its calls: a win over it is by at least the factor shown, and a case that the bound cannot settle is undecided. Plots and slopes leave such runs out.",
        ),
        (
            true,
            "For each accuracy, each method gets the setting with the fewest calls, and the calls of that search are not counted. A deterministic method is searched with hindsight, on the very sample that is reported, and is stopped by an observer who knows the optimum.",
        ),
        (
            has(spec, Method::is_stochastic),
            "A stochastic method is tuned on seeds that are not reported. Its figure is the median over the reported seeds, or the worse of the middle two, with the runs that did not get there counted as worst.",
        ),
        (
            has(spec, Method::stops_itself),
            "A method that stops itself, such as auto or certified, has no search and no observer, and pays for every call that it makes. If it stops outside the accuracy, it has missed.",
        ),
        (
            has_loss(spec, Loss::is_linear),
            "A linear model starts at zero, and its optimum comes from Newton's method in separate scalar code. L is the bound on the loss's curvature times the largest eigenvalue of the data's second moments, plus l2.",
        ),
        (
            has_loss(spec, |loss| !loss.is_linear()),
            "A formula's optimum comes from Newton's method in separate scalar code, and that of a user's oracle from L-BFGS and then Newton's method. Each is checked by a search along its principal axes, and against the lowest risk of every run. For both, L is an estimate from the curvature between the start and the optimum, and no bound.",
        ),
        (
            has(spec, |it| it.has_step() && !it.is_stochastic()),
            "GD takes a constant step, on all rows and on a rule alike.",
        ),
        (
            has(spec, Method::is_stochastic),
            "On a strongly convex loss SGD's step t is s / (1 + s mu t), where mu is the least curvature at the optimum, which no user would know. Otherwise it is s / sqrt(t + 1). The steps of SVRG and SAGA are constant, and SVRG takes a snapshot after every n rows drawn.",
        ),
    ]
}

fn of_time(spec: &Spec) -> Vec<Note> {
    vec![
        (
            true,
            "The step t of every method that has one is s / sqrt(t + 1), and SVRG takes a snapshot every n steps. Where several settings are listed, the one with the lowest training risk on the tuning seed is used.",
        ),
        (
            true,
            "A seed fixes the synthetic sample, a network's first parameters and the rows drawn, and is the same for all methods. Networks start from He's initialisation, with a leak of 0.01. Linear models start at zero.",
        ),
        (
            true,
            "The clock stops while the risk is measured, about 40 times a run. A look comes at the end of the step during which it fell due. An optimiser that has stopped ends its run, and keeps what it had.",
        ),
        (
            true,
            "As in the paper, a rule is built off the clock. Only a method that picks its own rules, such as auto, builds them on it.",
        ),
        (
            true,
            "Methods are compared by their lowest risk less each sample's own optimum or Bayes risk, where that is known, since samples differ in those. Distances from an optimum stop at 1e-9. A run that diverged counts as worst, and a median of an even number of seeds is the worse of the middle two.",
        ),
        (
            spec.workloads.iter().any(|it| it.search.separate.is_some()),
            "Where sizes are shown apart, a method is scored at the best of them, which is picked on the reported seeds.",
        ),
        (
            has_loss(spec, Loss::is_network),
            "A sample's Bayes risk is that of the true label probabilities on it. A network that fits the noise can go below it.",
        ),
    ]
}

fn of_methods(spec: &Spec) -> Vec<Note> {
    let runs = |optimiser: &str| has(spec, |method| method.on_all_rows().is(optimiser));
    let has_table = spec.workloads.iter().any(|workload| workload.data.generator.is_none());
    vec![
        (
            has(spec, Method::interpolates),
            "The paper's grid (ppi) has m nodes on each continuous axis and two on a label. Nodes of weight zero are skipped, and a patch's rows stay as they are where they are fewer than the nodes that it would add. The paper runs only GD on it.",
        ),
        (
            has(spec, |it| it.side() == Side::Extension),
            "The rule from moments is our extension, and not the paper's. By recombination it keeps a few of each patch's own rows, with positive weights and the moments of them all up to a degree l.",
        ),
        (
            has(spec, |it| it.sizes() == Some(Sizes::Points)),
            "The centroids of adaptive patches, and a random sample of the rows, are baselines: they are rules too, but use no polynomial.",
        ),
        (
            has(spec, |it| it.sizes() == Some(Sizes::RegressionGrids)),
            "LPI-GD is a reconstruction, since the paper does not define it: local polynomial regression on the grid, with Epanechnikov's kernel and a bandwidth of l + 1/2 steps. It runs in the same quadrature form as PPI-GD.",
        ),
        (
            has_table,
            "Identical rows are merged, and cost one call, for a method that takes whole gradients and for SVRG's snapshots. Stochastic methods draw from the rows as they are.",
        ),
        (
            has(spec, |it| matches!(it.kind(), Kind::Untuned | Kind::SelfStopping)),
            "L-BFGS has no step to tune. Every evaluation of its line search is counted, a value with its gradient as one call.",
        ),
        (
            runs("saga"),
            "SAGA makes one call a step, and keeps a gradient for every row. Those start at zero, which saves it a pass.",
        ),
        (
            runs("asgd"),
            "Averaged SGD (asgd) reshuffles the rows for each epoch, divides its step further by sqrt(1 + t / n), and reports the average of its iterates, weighted by t.",
        ),
        (
            runs("certified"),
            "The enclosures of certified bound the loss's derivatives over a patch. They are not oracle calls, and are counted apart, failed attempts included.",
        ),
    ]
}

pub(crate) fn write(document: &mut Document, spec: &Spec) {
    let needed = |notes: Vec<Note>| notes.into_iter().filter(|note| note.0).map(|note| note.1);
    document.heading("Method");
    let of_runs = if spec.is_timed() { of_time(spec) } else { of_accuracy(spec) };
    document.list(needed(of_runs).chain(needed(of_methods(spec))));
    let builds = |method: Method| method.sizes().is_some() || method.stops_itself();
    if has(spec, builds) && !spec.workloads.iter().all(|workload| workload.shows_times()) {
        document.paragraph(cost::HOW_TO_GET);
    }
}
