//! The classes and objectives on which the counts of calls are tried.

use super::evidence::{Evidence, Failure};
use crate::bounds::convergence::Objective;
use crate::bounds::interval::Interval;
use crate::bounds::paper::HolderClass;
use crate::exact::decimal::{self, Round};
use crate::exact::integer;

/// The least value of `exp(log(n)^(2 gamma))` that the theorems' hypothesis on `d` allows.
pub(super) fn least_growth(dimension: usize) -> Interval {
    Interval::of(2).pow(dimension * dimension)
}

/// `exp(log(n)^(2 gamma))` for `gamma = top / bottom`, once the theorems' hypothesis on `d` is checked.
pub(super) fn growth(
    evidence: &mut Evidence,
    dimension: usize,
    rows: usize,
    (top, bottom): (usize, usize),
) -> Result<Interval, Failure> {
    let growth = Interval::of(rows).ln().pow(2 * top).root(bottom).exp();
    evidence.require(
        2 * top < bottom && least_growth(dimension).upper <= growth.lower,
        "gamma < 1/2 and d <= log(n)^gamma / sqrt(log 2)",
    )?;
    Ok(growth)
}

fn class((dimension, smoothness, holder): (usize, usize, &str)) -> HolderClass {
    HolderClass { dimension, smoothness, holder: decimal::parse(holder).expect("a number") }
}

/// The classes that the fast path is run on, up to its highest degree. All have `l >= d >= 2`.
pub(super) fn classes() -> impl Iterator<Item = HolderClass> {
    let usual = [(2, 2, "2"), (2, 3, "18"), (2, 4, "0"), (3, 3, "1")];
    usual.into_iter().chain([(2, 5, "1e-12"), (2, 16, "1e12")]).map(class)
}

/// The edges of `l >= d >= 2` and `L_h >= 0`, for counts that need no run.
pub(super) fn edge_classes() -> impl Iterator<Item = HolderClass> {
    let with_holders = |(d, l)| ["0", "1e-30", "1", "1e30"].map(|holder| class((d, l, holder)));
    [(2, 2), (2, 5), (2, 64), (8, 8)].into_iter().flat_map(with_holders)
}

/// Problems whose `p / epsilon^power` is `10^exponent` times that of `first`: by a smaller `epsilon`,
/// or by more parameters with the same gap for each.
pub(super) fn harder_problems(first: &Objective, power: usize) -> Vec<(usize, Objective)> {
    let finer = |exponent: usize| {
        let epsilon = &first.epsilon / integer(10).pow((exponent / power) as i32);
        (exponent, Objective { epsilon, ..first.clone() })
    };
    let (parameters, gap) = (first.parameters * 1_000_000, &first.gap * integer(1_000_000));
    [0, 6, 96]
        .map(finer)
        .into_iter()
        .chain([(6, Objective { parameters, gap, ..first.clone() })])
        .collect()
}

pub(super) fn describe(class: &HolderClass) -> String {
    let holder = decimal::format(&class.holder, 3, Round::Up);
    format!("d={} l={} L_h={holder}", class.dimension, class.smoothness)
}
