//! The certified constants beside the paper's.

use super::chart::{Chart, Scale, Series, Stroke};
use super::document::Document;
use super::{Folder, Table};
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

/// The enclosures, rounded outward.
pub(crate) fn table(entries: &[&Entry]) -> Table {
    let mut table =
        Table::new(["constant", "lower", "upper", "upper/lower", "paper", "paper/upper"]);
    for entry in entries {
        table.row([
            match entry.constant {
                Constant::Peano { degree, order } => format!("C({degree}, {order})"),
                Constant::Lebesgue { degree } => format!("Lambda({degree})"),
            },
            format(&entry.lower, 6, Round::Down),
            format(&entry.upper, 6, Round::Up),
            format(&(&entry.upper / &entry.lower), 5, Round::Up),
            format(&in_paper(entry.constant), 6, Round::Down),
            format(&looseness(entry), 3, Round::Down),
        ]);
    }
    table
}

pub(crate) fn report(entries: &[&Entry]) -> Folder {
    let series = |colour, label: &str, constant: fn(usize) -> Constant| {
        let chosen =
            entries.iter().filter(|entry| entry.constant == constant(entry.constant.degree()));
        let points = chosen
            .map(|entry| (entry.constant.degree() as f64, to_f64(&looseness(entry), Round::Down)))
            .collect();
        Series { label: label.to_owned(), colour, stroke: Stroke::Marked, points }
    };
    let chart = Chart {
        title: "How loose the paper's constants are".to_owned(),
        x: ("degree N", Scale::Linear),
        y: ("paper's constant / sharp constant", Scale::Log),
        series: vec![
            series(0, "C(N, N), as in PPI-GD", |degree| Constant::Peano { degree, order: degree }),
            series(3, "C(N, N + 1)", |degree| Constant::Peano { degree, order: degree + 1 }),
            series(5, "C(N, 2)", |degree| Constant::Peano { degree, order: 2 }),
            series(6, "C(N, 1)", |degree| Constant::Peano { degree, order: 1 }),
            series(2, "Lebesgue constant", |degree| Constant::Lebesgue { degree }),
        ],
    };
    let mut document = Document::new("Sharp interpolation constants");
    document.command("cargo run --bin ppigd -- constants --out reports");
    document.paragraph(
        "C(N, q) is the least constant with |P h - h| <= C step^q |h^(q)| for interpolation of degree N on equispaced \
         nodes. The paper uses 2^(N+1-q) / N. Lambda(N) is the Lebesgue constant, the factor that each further \
         dimension costs, where the paper's Theorem 1 has 2^N / N + 1. Every enclosure below was accepted by the \
         certificate checker, in exact arithmetic, and its lower end is attained by a witness function. The upper ends of \
         the built-in certificate are also theorems in Coq.",
    );
    document.figure(chart.render("looseness"));
    document.table(table(entries));
    document.into_folder()
}
