//! Small problems, written out as text.

use crate::fit::problem::Problem;
use crate::fit::weights::RowWeights;
use crate::fit::{Fit, FitError, FitOptions, fit, fit_weighted};
use crate::loss::Link;
use crate::points::Points;

pub(in crate::fit) struct Case {
    link: Link,
    l2: f64,
    data: Points,
    weights: Option<Vec<f64>>,
}

impl Case {
    /// Columns are separated by `/`, and the last is the target. Empty `weights` mean equal ones.
    pub(in crate::fit) fn written(link: Link, columns: &str, weights: &str, l2: f64) -> Self {
        let numbers = |text: &str| text.split_whitespace().map(|x| x.parse().unwrap()).collect();
        let data = Points::of_equal_columns(columns.split('/').map(numbers).collect());
        Self { link, l2, data, weights: (!weights.is_empty()).then(|| numbers(weights)) }
    }

    pub(in crate::fit) fn fit(&self) -> Result<Fit, FitError> {
        let options = FitOptions { link: self.link, ..FitOptions::ridge() };
        let options = options.with_l2(self.l2).without_grid();
        match &self.weights {
            Some(weights) => fit_weighted(&self.data, weights, options),
            None => fit(&self.data, options),
        }
    }

    pub(in crate::fit) fn problem(&self) -> Result<Problem<'_>, FitError> {
        let equal = Ok(RowWeights::equal(self.data.rows()));
        let weights = self.weights.as_deref().map_or(equal, RowWeights::new)?;
        Problem::new(&self.data, weights, self.link, self.l2)
    }
}
