//! The certified constants beside the paper's.

use super::chart::{LegendEntry, LineChart, Role, Scale, Series, hue};
use super::document::Document;
use super::folder::Folder;
use super::numbers::counted;
use super::table::Table;
use super::text::Text;
use crate::bounds::certificate::{Constant, Entry};
use crate::bounds::paper;
use crate::exact::Rational;
use crate::exact::decimal::{Round, format, to_f64};

/// What the paper uses in place of a constant. For the Lebesgue constant that is Theorem 1's factor an axis.
fn in_paper(constant: Constant) -> Rational {
    match constant {
        Constant::Peano { degree, order } => paper::alpha(degree, order),
        Constant::Lebesgue { degree } => paper::tensor_constant(degree, 1),
    }
}

fn looseness(entry: &Entry) -> Rational {
    in_paper(entry.constant) / &entry.upper
}

fn name(entry: &Entry) -> String {
    match entry.constant {
        Constant::Peano { degree, order } => format!("C({degree}, {order})"),
        Constant::Lebesgue { degree } => format!("Lambda({degree})"),
    }
}

/// The enclosures, rounded outward.
pub(crate) fn table(entries: &[&Entry]) -> Table {
    let mut table =
        Table::new(["constant", "lower", "upper", "upper/lower", "paper", "paper/upper"]);
    for entry in entries {
        table.row([
            name(entry),
            format(&entry.lower, 6, Round::Down),
            format(&entry.upper, 6, Round::Up),
            format(&(&entry.upper / &entry.lower), 5, Round::Up),
            format(&in_paper(entry.constant), 6, Round::Down),
            format(&looseness(entry), 3, Round::Down),
        ]);
    }
    table
}

/// One constant for each degree, which makes a curve of the plot.
type Family = fn(usize) -> Constant;

const OF_PPI_GD: Family = |degree| Constant::Peano { degree, order: degree };
const LEBESGUE: Family = |degree| Constant::Lebesgue { degree };

fn members<'a>(entries: &[&'a Entry], family: Family) -> Vec<&'a Entry> {
    let belongs = |entry: &&Entry| entry.constant == family(entry.constant.degree());
    entries.iter().copied().filter(belongs).collect()
}

/// How many times too large the paper's constants are, from the least to the most.
fn range(entries: &[&Entry]) -> Option<String> {
    let factors = || entries.iter().map(|entry| looseness(entry));
    let [low, high] = [factors().min()?, factors().max()?].map(|it| format(&it, 3, Round::Down));
    Some(if low == high { low } else { format!("{low} to {high}") })
}

fn finding(entries: &[&Entry]) -> Vec<Text> {
    let of_ppi_gd = range(&members(entries, OF_PPI_GD)).map(|range| {
        Text::from("The paper's constant for PPI-GD's interpolation error on one axis is ")
            + Text::strong(format!("{range} times"))
            + " the sharp one, C(N, N)."
    });
    let of_axes = range(&members(entries, LEBESGUE)).map(|range| {
        Text::from("Its factor for each further dimension is ")
            + Text::strong(format!("{range} times"))
            + " the sharp one, the Lebesgue constant."
    });
    let widest = entries.iter().map(|entry| &entry.upper / &entry.lower).max();
    let degree = entries.iter().map(|entry| entry.constant.degree()).max();
    let enclosed = widest.zip(degree).map(|(widest, degree)| {
        Text::from(format!(
            "This page encloses {} up to degree {degree} in exact arithmetic, each within a factor of {}.",
            counted(entries.len(), "constant"),
            format(&widest, 5, Round::Up)
        ))
    });
    [of_ppi_gd, of_axes, enclosed].into_iter().flatten().collect()
}

fn chart(entries: &[&Entry]) -> LineChart {
    let series = |label: &str, role, hue, family: Family| {
        let point = |entry: &Entry| {
            (entry.constant.degree() as f64, to_f64(&looseness(entry), Round::Down))
        };
        let points = members(entries, family).into_iter().map(point).collect();
        Series::new(LegendEntry::new(label, role, hue), points)
    };
    LineChart {
        title: "How loose the paper's constants are".to_owned(),
        x: ("degree N", Scale::Linear),
        y: ("paper's constant / sharp one", Scale::Log),
        series: vec![
            series("C(N, N), as in PPI-GD", Role::Primary, hue::VERMILION, OF_PPI_GD),
            series("Lebesgue constant", Role::Primary, hue::BLUE, LEBESGUE),
            series("C(N, N + 1)", Role::Secondary, hue::BLACK, |degree| Constant::Peano {
                degree,
                order: degree + 1,
            }),
            series("C(N, 2)", Role::Secondary, hue::GREY, |degree| Constant::Peano {
                degree,
                order: 2,
            }),
            series("C(N, 1)", Role::Secondary, hue::GREEN, |degree| Constant::Peano {
                degree,
                order: 1,
            }),
        ],
    }
}

pub(crate) fn report(entries: &[&Entry]) -> Folder {
    let mut document = Document::new("Sharp interpolation constants");
    document.command("cargo run --bin ppigd -- constants --out reports");
    document.heading("What the constants are");
    document.paragraph(
        "C(N, q) is the least constant with |P h - h| <= C step^q |h^(q)| for interpolation of degree N on equispaced \
         nodes. The paper uses 2^(N+1-q) / N. Lambda(N) is the Lebesgue constant, the factor that each further \
         dimension costs, where the paper's Theorem 1 has 2^N / N + 1. Every enclosure below was accepted by the \
         certificate checker, in exact arithmetic, and its lower end is attained by a witness function. The upper ends of \
         the built-in certificate are also theorems in Coq.",
    );
    document.heading("The constants that PPI-GD uses");
    document.table(table(&[OF_PPI_GD, LEBESGUE].map(|family| members(entries, family)).concat()));
    document.heading("Every enclosure");
    for alike in entries.chunk_by(|a, b| a.constant.degree() == b.constant.degree()) {
        let summary = format!("Degree {}", alike[0].constant.degree());
        document.fold(summary, |document| document.table(table(alike)));
    }
    document.open_with(finding(entries), chart(entries).render("looseness"));
    document.into_folder()
}
