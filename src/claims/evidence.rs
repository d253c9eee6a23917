//! What a check compares, and its record of having done so.

use std::fmt::Display;
use std::ops::RangeInclusive;

use num_traits::Zero;

use crate::exact::decimal::{Round, format, rounded};
use crate::exact::{Rational, integer};

const SHOWN_DIGITS: RangeInclusive<usize> = 4..=12;

/// Why a check did not go through.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Failure {
    /// What was compared does not hold. Nothing else rejects a negative control.
    Violation(String),
    /// The check could not be carried out.
    Error(String),
}

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::Error(error.to_string())
    }
}

/// One instance of an inequality.
#[derive(Debug, Clone)]
pub(crate) struct Comparison {
    /// The degree, order, dimension and the like.
    pub(crate) case: String,
    pub(crate) instance: String,
    /// An upper bound on the left side.
    pub(crate) observed: Rational,
    /// A lower bound on the right side.
    pub(crate) bound: Rational,
}

impl Comparison {
    pub(crate) fn ratio(&self) -> Rational {
        if self.bound.is_zero() { integer(0) } else { &self.observed / &self.bound }
    }

    /// The bound rounded down and the observed value rounded up, with enough digits to show that the bound
    /// holds. If 12 digits are not enough, both are rounded down to 4.
    pub(crate) fn shown(&self) -> [String; 2] {
        let is_apart = |digits: &usize| {
            let bound = rounded(&self.bound, *digits, Round::Down);
            rounded(&self.observed, *digits, Round::Up) <= bound
        };
        let (digits, side) = SHOWN_DIGITS
            .into_iter()
            .find(is_apart)
            .map_or((*SHOWN_DIGITS.start(), Round::Down), |it| (it, Round::Up));
        [format(&self.bound, digits, Round::Down), format(&self.observed, digits, side)]
    }
}

#[derive(Debug, Default, Clone)]
pub(crate) struct Evidence {
    pub(crate) notes: Vec<String>,
    /// How many equalities and hypotheses held.
    pub(crate) facts: usize,
    pub(crate) comparisons: Vec<Comparison>,
}

impl Evidence {
    pub(crate) fn note(&mut self, note: impl Into<String>) {
        self.notes.push(note.into());
    }

    /// An exact fact, such as an identity or a hypothesis.
    pub(crate) fn require(&mut self, holds: bool, fact: impl Display) -> Result<(), Failure> {
        if !holds {
            return Err(Failure::Violation(format!("it is not true that {fact}")));
        }
        self.facts += 1;
        Ok(())
    }

    /// An inequality, from an upper bound of its left side and a lower bound of its right.
    pub(crate) fn at_most(
        &mut self,
        case: impl Display,
        instance: impl Display,
        observed: Rational,
        bound: Rational,
    ) -> Result<(), Failure> {
        let (case, instance) = (case.to_string(), instance.to_string());
        self.compare(Comparison { case, instance, observed, bound })
    }

    fn compare(&mut self, comparison: Comparison) -> Result<(), Failure> {
        let Comparison { case, instance, observed, bound } = &comparison;
        if observed > bound {
            let (observed, bound) = (format(observed, 4, Round::Up), format(bound, 4, Round::Down));
            return Err(Failure::Violation(format!(
                "{case}, {instance}: {observed} is above {bound}"
            )));
        }
        self.comparisons.push(comparison);
        Ok(())
    }

    /// Requires `calls` to exceed a theorem's bound, which refutes it. `bound` must not be below the true
    /// bound. Returns it as text.
    pub(crate) fn calls_above(
        &mut self,
        calls: &Rational,
        bound: &Rational,
    ) -> Result<String, Failure> {
        let shown = format(bound, 4, Round::Up);
        self.require(bound < calls, format_args!("{calls} calls are above the bound, {shown}"))?;
        Ok(shown)
    }

    /// For each case, the instance that came closest to its bound.
    pub(crate) fn closest_by_case(&self) -> Vec<&Comparison> {
        let mut closest: Vec<&Comparison> = Vec::new();
        for comparison in &self.comparisons {
            match closest.iter_mut().find(|known| known.case == comparison.case) {
                Some(known) if comparison.ratio() > known.ratio() => *known = comparison,
                Some(_) => {}
                None => closest.push(comparison),
            }
        }
        closest
    }

    pub(crate) fn worst_ratio(&self) -> Option<Rational> {
        self.comparisons.iter().map(Comparison::ratio).max()
    }
}
