//! A workload's formula, held against its data before any cell runs.

use super::dataset::Dataset;
use super::workload::{Loss, Workload};
use crate::formula::{Enclosure, Formula, FormulaError, Units};

impl Workload {
    /// Checks the formula on the box of the data, fills in the start, and finds whether the loss is convex.
    pub(super) fn settle_formula(&mut self, dataset: Option<&Dataset>) -> Result<(), String> {
        let Some(text) = &self.formula else { return Ok(()) };
        let mut formula: Formula = text.parse().map_err(|error: FormulaError| error.to_string())?;
        let (columns, parameters) = (
            dataset.map_or_else(|| self.dim[0], |dataset| dataset.points.dimension()),
            formula.parameters(),
        );
        let features = match dataset {
            Some(dataset) => format!("the features are {}", dataset.feature_variables()),
            None => format!("`dim` is {columns}, and counts y too"),
        };
        formula.check_features(columns - 1, &features).map_err(|error| error.to_string())?;
        if parameters == 0 {
            return Err(formula.refused("it names no parameter: t1, t2, ...").to_string());
        }
        if self.start.is_empty() {
            self.start = vec![0.0; parameters];
        } else if self.start.len() != parameters {
            let given = self.start.len();
            return Err(format!(
                "`start` must hold one number for each of t1 to t{parameters}, and holds {given}"
            ));
        }
        if let Some(dataset) = dataset.filter(|_| self.unscaled) {
            let units =
                dataset.spans.iter().map(|span| Units { offset: span.low, scale: span.width() });
            formula = formula.in_units(&units.collect::<Vec<_>>());
        }
        formula.check_smooth_at(columns, &self.start).map_err(|error| {
            let scaling = dataset.filter(|_| !self.unscaled).map(|_| ", unless `unscaled` is set");
            let data = if self.unscaled { "their ranges".to_owned() } else { format!("[0, 1]{}", scaling.unwrap_or_default()) };
            format!("{error}\nThe parameters are at `start`, which is 0 unless given, and the columns run over {data}.")
        })?;
        let is_convex = self.convex.unwrap_or_else(|| {
            let anywhere = vec![Enclosure::ENTIRE; parameters];
            formula.least_curvature(&vec![Enclosure::UNIT; columns], &anywhere) + self.l2 >= 0.0
        });
        (self.loss, self.parsed) = (Some(Loss::Formula { is_convex }), Some(formula));
        Ok(())
    }
}
