//! The loss that a proof is about, and its strong convexity.

use crate::data::Span;
use crate::formula::{Enclosure, Formula};
use crate::loss::Link;
use crate::optim::recipe::Known;
use crate::points::Batch;

/// What a proof relies on where the convexity of a formula cannot be shown.
const ASSUMPTION: &str =
    "the formula's mean over the rows, without the penalty, is convex in the parameters";

/// The mean of `formula + (l2 / 2) |theta|^2` over rows in a box.
#[derive(Debug, Clone)]
pub(crate) struct Subject {
    pub(super) formula: Formula,
    pub(super) l2: f64,
    /// The box around the rows: an interval for each column.
    pub(super) data: Vec<Enclosure>,
    /// Positive, and at most the least eigenvalue of the mean's Hessian, for all parameters.
    pub(super) convexity: f64,
    /// What `convexity` assumes. `None` where it is proved.
    pub(crate) assumption: Option<&'static str>,
}

/// A link's loss of the prediction `z`.
fn linked(link: Link, z: &str) -> Option<Formula> {
    let text = match link {
        Link::Ridge => format!("({z} - y)^2"),
        Link::Logistic => format!("softplus({z}) - y*({z})"),
        Link::Sigmoid => format!("(sigmoid({z}) - y)^2"),
    };
    text.parse().ok()
}

impl Subject {
    /// The box around some finite rows.
    pub(crate) fn box_of(rows: Batch<'_>) -> Vec<Enclosure> {
        let spans = (0..rows.dimension()).map(|axis| Span::of(rows.column(axis)));
        spans.map(|span| Enclosure::new(span.low, span.high)).collect()
    }

    /// The error says why there can be no proof, even with an assumption.
    pub(crate) fn new(loss: Known<'_>, data: Vec<Enclosure>) -> Result<Self, &'static str> {
        let (formula, l2, least) = match loss {
            Known::Nothing => {
                return Err("it needs the loss as a formula, and an oracle shows none");
            }
            Known::Formula(formula, l2) => {
                let anywhere = vec![Enclosure::ENTIRE; formula.parameters()];
                (formula.clone(), l2, formula.least_curvature(&data, &anywhere))
            }
            Known::Linear(link, l2) => {
                let terms: String = (1..data.len()).map(|j| format!("t{j}*x{j}+")).collect();
                let formula = linked(link, &format!("{terms}t{}", data.len()))
                    .ok_or("it writes the loss as a formula, which cannot hold so many columns")?;
                // A convex function of an affine one is convex.
                let outer = linked(link, "t1").expect("a short formula");
                if outer.least_curvature(&data[data.len() - 1..], &[Enclosure::ENTIRE]) < 0.0 {
                    return Err("the loss is not convex");
                }
                (formula, l2, 0.0)
            }
        };
        let proved =
            (Enclosure::new(least.min(f64::MAX), f64::INFINITY) + Enclosure::point(l2)).lower;
        let (convexity, assumption) =
            if proved > 0.0 { (proved, None) } else { (l2, Some(ASSUMPTION)) };
        if convexity <= 0.0 {
            return Err("it needs each row's loss to be strongly convex: set `l2` above 0");
        }
        Ok(Self { formula, l2, data, convexity, assumption })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn convexity_is_proved_or_else_assumed_of_the_penalty_alone() {
        let of = |loss: Known<'_>, columns| {
            let subject = Subject::new(loss, vec![Enclosure::UNIT; columns])?;
            Ok((subject.convexity, subject.assumption.is_some()))
        };
        let weak = Err("it needs each row's loss to be strongly convex: set `l2` above 0");
        for (text, l2, expected) in [
            ("2.5*t1^2", 0.0, Ok((5.0, false))),
            ("-2.5*t1^2", 7.0, Ok((2.0, false))),
            ("-2.5*t1^2", 5.0, Ok((5.0, true))),
            ("t1*y", 0.0, weak),
        ] {
            assert_eq!(of(Known::Formula(&text.parse().unwrap(), l2), 1), expected, "{text}");
        }
        for (link, l2, columns, expected) in [
            (Link::Ridge, 3.0, 4, Ok((3.0, false))),
            (Link::Logistic, 3.0, 1, Ok((3.0, false))),
            (Link::Logistic, 0.0, 3, weak),
            (
                Link::Ridge,
                3.0,
                129,
                Err("it writes the loss as a formula, which cannot hold so many columns"),
            ),
        ] {
            assert_eq!(of(Known::Linear(link, l2), columns), expected, "{link:?}");
        }
    }
}
