//! Fitted slopes beside the paper's exponents, and the sizes at which PPI-GD takes the lead.

use crate::report::document::Document;
use crate::report::numbers::{grouped, significant};
use crate::report::sweep::scoring::case::{Point, Verdict, is_baseline};
use crate::report::sweep::scoring::section::Section;
use crate::report::sweep::scoring::statistics::log_slope;
use crate::report::table::Table;
use crate::sweep::{Cell, Method};

/// The paper's bound is `n^of_n (1/epsilon)^of_epsilon`, up to logarithms. The
/// latter is a range where several degrees were searched.
struct Exponents {
    of_n: f64,
    of_epsilon: (f64, f64),
}

/// From Table I, and from Proposition 8 for the methods that it adds.
fn exponents(cell: &Cell<'_>) -> Option<Exponents> {
    let fixed = |of_n, of_epsilon| Some(Exponents { of_n, of_epsilon: (of_epsilon, of_epsilon) });
    let degrees =
        || cell.settings.iter().filter_map(|setting| setting.grid).map(|(degree, _)| degree);
    let of_grid = |exponent: fn(f64) -> f64| {
        let at = |degree: usize| exponent(cell.dim as f64 / (2 * degree) as f64);
        Some(Exponents { of_n: 0.0, of_epsilon: (at(degrees().max()?), at(degrees().min()?)) })
    };
    match (cell.workload.loss().is_convex(), cell.method.name().as_str()) {
        (true, "gd" | "svrg") => fixed(1.0, 0.0),
        (true, "sgd" | "msgd") => fixed(0.0, 1.0),
        (true, "ppi-gd" | "lpi-gd") => of_grid(|ratio| ratio),
        (false, "gd") => fixed(1.0, 2.0),
        (false, "sgd") => fixed(0.0, 4.0),
        (false, "ppi-gd") => of_grid(|ratio| 2.0 + 2.0 * ratio),
        _ => None,
    }
}

pub(super) fn slopes(document: &mut Document, section: &Section<'_>) {
    let (workload, focus) = (section.workload, section.focus());
    // Propositions 8 and 10 let epsilon fall like 1/n. Those cases have the same n * epsilon as the first.
    let product = workload.data.n.first().map_or(0.0, |&n| n as f64 * workload.accuracy.epsilon[0]);
    let on_diagonal = |point: &Point| (point.n as f64 * point.epsilon / product - 1.0).abs() < 0.01;
    let diagonal = workload
        .accuracy
        .epsilon
        .iter()
        .flat_map(|&epsilon| section.along_n(epsilon))
        .filter(on_diagonal)
        .collect();
    let regime = if workload.loss().is_convex() {
        "Proposition 8, beta = 1"
    } else {
        "Proposition 10, beta = 2"
    };
    // The last pair holds the powers of the varied quantity by which n and 1/epsilon grow.
    let mut directions = vec![
        ("in 1/epsilon", "Table I", section.along_epsilon(), (0.0, 1.0)),
        ("in n", "Table I", section.along_n(focus.epsilon), (1.0, 0.0)),
        ("in n, with epsilon ~ 1/n", regime, diagonal, (1.0, 1.0)),
    ];
    directions.retain(|(_, _, points, _)| points.len() >= 3);
    if directions.is_empty() {
        return;
    }
    let mut table = Table::labelled(
        "method",
        directions
            .iter()
            .flat_map(|(name, source, ..)| [format!("slope {name}"), (*source).to_owned()]),
    );
    for cell in section.contenders() {
        let entries = directions.iter().flat_map(|(_, _, points, (n, epsilon))| {
            let curve = section.curve(
                &cell.label,
                points,
                if *n > 0.0 { |point| point.n as f64 } else { |point| 1.0 / point.epsilon },
            );
            let slope = log_slope(&Vec::from_iter(curve.into_iter().filter(|it| it.1.is_finite())))
                .map(|slope| format!("{:.2}", (slope * 100.0).round() / 100.0 + 0.0));
            let stated = exponents(cell).map(|Exponents { of_n, of_epsilon: (low, high) }| {
                let [low, high] =
                    [low, high].map(|exponent| significant(n * of_n + epsilon * exponent, 3));
                if low == high { low } else { format!("{low} to {high}") }
            });
            [
                slope.unwrap_or_else(|| "too few points".to_owned()),
                stated.unwrap_or_else(|| "none given".to_owned()),
            ]
        });
        table.labelled_row(&cell.label, entries);
    }
    document.fold("Slopes, beside the paper's exponents", |document| {
        document.paragraph(
            "Least-squares slopes of log calls, each beside the exponent in the paper's upper bound, which leaves out logarithms. \
             PPI-GD's exponent depends on d / 2l, over the degrees tried; the paper states it for l >= d only.",
        );
        document.table(table);
    });
}

/// The rival's calls divided by ours, capped at 1 unless we win, and whether both reached the accuracy.
fn lead(section: &Section<'_>, ours: Method, rival: Method, point: Point) -> Option<(f64, bool)> {
    let matchup = section.at(point).matchup(ours, &|method| method == rival)?;
    let is_exact = [&matchup.ours, &matchup.rival].into_iter().all(|it| !it.has_failed);
    Some((
        if matchup.verdict == Verdict::Wins { matchup.lead() } else { matchup.lead().min(1.0) },
        is_exact,
    ))
}

/// The `n` from which the lead stays above 1, given the lead at ascending sizes.
fn crossover(leads: &[(usize, (f64, bool))]) -> String {
    let Some(behind) = leads.iter().rposition(|(_, (lead, _))| *lead <= 1.0) else {
        return format!("below {}", grouped(leads[0].0));
    };
    match leads[behind..] {
        [(small, (low, true)), (large, (high, true)), ..] => {
            let share = libm::log(low) / libm::log(low / high);
            let n = small as f64 * libm::pow(large as f64 / small as f64, share);
            format!("about {}", grouped(significant(n, 2).parse().unwrap_or(n)))
        }
        [(small, _), (large, _), ..] => format!("{} to {}", grouped(small), grouped(large)),
        _ => format!("not by {}", grouped(leads[behind].0)),
    }
}

pub(super) fn crossovers(document: &mut Document, section: &Section<'_>) {
    let (methods, epsilons) =
        (&section.workload.search.methods, &section.workload.accuracy.epsilon);
    let ours = methods.iter().find(|method| method.is("ppi-gd"));
    let Some(&ours) = ours.filter(|_| section.workload.data.n.len() > 1) else { return };
    let mut table = Table::labelled(
        "overtakes",
        epsilons.iter().map(|epsilon| format!("epsilon = {epsilon:e}")),
    );
    for &rival in methods.iter().filter(|&&method| is_baseline(method)) {
        let at = |&epsilon: &f64| {
            let points = section.along_n(epsilon).into_iter();
            let leads = points.map(|point| Some((point.n, lead(section, ours, rival, point)?)));
            leads
                .collect::<Option<Vec<_>>>()
                .map_or_else(|| "missing".to_owned(), |leads| crossover(&leads))
        };
        table.labelled_row(rival, epsilons.iter().map(at));
    }
    if !table.is_empty() {
        document.fold("Where ppi-gd overtakes each baseline", |document| {
            document.paragraph("The n from which ppi-gd wins at every larger size tried, interpolated between sizes on log scales.");
            document.table(table);
        });
    }
}

#[cfg(test)]
mod tests {
    use super::crossover;

    #[test]
    fn the_crossover_is_the_last_change_of_lead() {
        let exact = |leads: [f64; 3]| {
            crossover(
                &[100, 1000, 100_000]
                    .into_iter()
                    .zip(leads.map(|lead| (lead, true)))
                    .collect::<Vec<_>>(),
            )
        };
        assert_eq!(exact([2.0, 0.5, 2.0]), "about 10,000");
        assert_eq!(exact([2.0, 3.0, 4.0]), "below 100");
        assert_eq!(exact([2.0, 3.0, 1.0]), "not by 100,000");
        assert_eq!(crossover(&[(100, (0.0, false)), (1000, (3.0, true))]), "100 to 1,000");
    }
}
