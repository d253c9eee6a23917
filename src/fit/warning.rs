//! What a fit has to say about its data.

use crate::message::Message;

/// What to know before trusting a [`Fit`](crate::Fit). Features count from 0.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum FitWarning {
    /// This feature is constant, so its coefficient is 0.
    Constant(usize),
    /// No grid is both much smaller than the data and cheap to weight, and no moment rule is faster, so the rows were used.
    NoSmallerGrid,
    /// The corrections on the grid or the moment rule did not contract, so the rows were used.
    NoContraction,
    /// These features are linearly dependent, so their coefficients are one solution of many.
    /// With a penalty there is only one, and no such warning.
    Collinear(Vec<usize>),
    /// The Hessian, scaled to a unit diagonal, has about this condition number.
    IllConditioned(f64),
    /// A hyperplane separates the classes, at least in part, so no finite coefficients are optimal.
    Separable,
    /// This column, a feature or the target, holds this value, about a billion times its
    /// ordinary ones or more. It was fitted like any other, but may stand for missing data.
    FarValue(usize, f64),
    /// With negative weights the logistic loss need not be convex, so the minimum may be a local one.
    LocalMinimum,
    /// With negative weights the logistic loss need not have a minimum, and none was found.
    NoMinimum,
}

impl FitWarning {
    /// The warning as the programs print it, given the names of the features and then the target.
    pub(crate) fn describe(&self, names: &[String]) -> Message {
        let name = |column: &usize| {
            names.get(*column).map_or_else(|| (column + 1).to_string(), |name| format!("{name:?}"))
        };
        match self {
            Self::Constant(feature) => format!("column {} is constant, so its coefficient is 0", name(feature)).into(),
            Self::NoSmallerGrid => "no useful grid is smaller than the data, so the fit works on the rows".into(),
            Self::NoContraction => "the correction on the weighted points did not contract, so the fit works on the rows".into(),
            Self::Collinear(features) if features.len() == 1 => {
                Message::from(format!("column {} is collinear with the intercept under these weights, so its coefficient is one solution of many: drop it, or set ", name(&features[0]))) + Message::key("l2")
            }
            Self::Collinear(features) => {
                let names: Vec<String> = features.iter().map(name).collect();
                Message::from(format!("columns {} are collinear, so their coefficients are one solution of many: drop one, or set ", names.join(", "))) + Message::key("l2")
            }
            Self::IllConditioned(condition) => {
                format!("the problem is badly conditioned ({condition:.0e}), so a small change in the data may move the coefficients far").into()
            }
            Self::Separable => Message::with_keys("the classes are separable, at least in part, so no finite coefficients are optimal: set `l2`"),
            Self::FarValue(column, value) => {
                Message::with_reader_flags(format!("column {} holds {value:e}, far from its other values: if that stands for missing data, add --na={value:e}", name(column)))
            }
            Self::LocalMinimum => "some weights are negative, so the objective need not be convex, and this minimum may be a local one".into(),
            Self::NoMinimum => "some weights are negative, so the objective need not be convex, and no minimum was found".into(),
        }
    }
}
