//! What can be worked out of a loss, for data in the unit cube and parameters within a radius.

use num_traits::Zero;

use super::check::BUDGET;
use super::loss_constants::{ConvexLoss, holder_constant};
use crate::exact::decimal::{self, Round};
use crate::exact::{Rational, integer, ratio};
use crate::formula::{Enclosure, Formula, FormulaError};

#[derive(Debug, Clone)]
pub(crate) enum Loss {
    BuiltIn(ConvexLoss),
    Formula(Box<Formula>),
}

/// A loss's constants, without a penalty.
#[derive(Debug, Clone)]
pub(crate) struct Model {
    /// At least `L_h`.
    pub(crate) holder: Rational,
    /// For a formula, both ends of `L_h`.
    pub(crate) enclosure: Option<Enclosure>,
    pub(crate) parameters: usize,
    /// Every row's Hessian has its eigenvalues between these, where they can be bounded.
    pub(crate) curvature: Option<[Rational; 2]>,
}

/// Rounds to six digits, so that the number printed is the number used. `None` for an infinite end.
fn short(value: f64, round: Round) -> Option<Rational> {
    let value = Rational::from_float(value)?;
    Some(if value.is_zero() { value } else { decimal::rounded(&value, 6, round) })
}

impl Loss {
    pub(crate) fn model(
        &self,
        dimension: usize,
        smoothness: usize,
        radius: &Rational,
    ) -> Result<Model, FormulaError> {
        match self {
            Self::BuiltIn(loss) => {
                // The link's second derivative, times the squared length of `(x, 1)`.
                let link = if *loss == ConvexLoss::Ridge { integer(2) } else { ratio(1, 4) };
                Ok(Model {
                    holder: holder_constant(*loss, dimension, smoothness, radius),
                    enclosure: None,
                    parameters: dimension,
                    curvature: Some([integer(0), link * integer(dimension)]),
                })
            }
            Self::Formula(formula) => of_formula(formula, dimension, smoothness, radius),
        }
    }
}

fn of_formula(
    formula: &Formula,
    dimension: usize,
    smoothness: usize,
    radius: &Rational,
) -> Result<Model, FormulaError> {
    let (parameters, target) = (formula.parameters(), formula.names_target());
    if parameters == 0 {
        return Err(formula.refused(
            "a loss needs parameters t1, t2, ...: `ppigd check` takes a function of the data alone",
        ));
    }
    let why = format!("the dimension is {dimension}{}", if target { ", and y counts" } else { "" });
    formula.check_features(dimension - usize::from(target), &why)?;
    let data = vec![Enclosure::UNIT; dimension];
    let theta = vec![Enclosure::within(Enclosure::of_rational(radius).upper); parameters];
    formula.check_smooth(&data, &theta)?;
    let enclosure = formula.gradient_holder(dimension, &theta, smoothness, BUDGET)?;
    let holder = short(enclosure.upper, Round::Up).ok_or_else(|| {
        formula
            .refused("no bound on L_h was found within the budget: lower --radius or --smoothness")
    })?;
    let least = short(formula.least_curvature(&data, &theta), Round::Down);
    let greatest = short(formula.greatest_curvature(&data, &theta), Round::Up);
    let curvature = least.zip(greatest).map(<[Rational; 2]>::from);
    Ok(Model { holder, enclosure: Some(enclosure), parameters, curvature })
}
