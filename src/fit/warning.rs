//! What a fit has to say about its data.

/// What to know before trusting a [`Fit`](crate::Fit). Features count from 0.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum FitWarning {
    /// This feature is constant, so its coefficient is 0.
    Constant(usize),
    /// No grid is both much smaller than the data and cheap to weight, so the rows were used.
    NoSmallerGrid,
    /// The grid's corrections did not contract, so the rows were used.
    NoContraction,
    /// These features are linearly dependent, so their coefficients are one solution of many.
    Collinear(Vec<usize>),
    /// The Hessian, scaled to a unit diagonal, has this condition number.
    IllConditioned(f64),
    /// A hyperplane separates the classes, at least in part, so no finite coefficients are optimal.
    Separable,
}

impl FitWarning {
    /// The warning as the programs print it, given the features' names.
    pub(crate) fn describe(&self, names: &[String]) -> String {
        match self {
            Self::Constant(feature) => format!("column {:?} is constant, so its coefficient is 0", names[*feature]),
            Self::NoSmallerGrid => "no useful grid is smaller than the data, so the fit works on the rows".to_owned(),
            Self::NoContraction => "the correction on the grid did not contract, so the fit works on the rows".to_owned(),
            Self::Collinear(features) => {
                let names: Vec<String> = features.iter().map(|&feature| format!("{:?}", names[feature])).collect();
                format!("columns {} are collinear, so their coefficients are one solution of many: drop one, or set --l2", names.join(", "))
            }
            Self::IllConditioned(condition) => {
                format!("the problem is badly conditioned ({condition:.0e}), so the coefficients may have few right digits: --l2 helps")
            }
            Self::Separable => "the classes are separable, at least in part, so no finite coefficients are optimal: set --l2".to_owned(),
        }
    }
}
