//! A workload's formula, held against its data before any cell runs.

use super::convexity::concave_at;
use super::dataset::Dataset;
use super::diagnosis::samples;
use super::provable::CERTIFIED;
use crate::formula::{Enclosure, Formula, FormulaError};
use crate::optim::{Known, Subject};
use crate::points::Points;
use crate::sweep::spec::flags::USUAL_METHODS;
use crate::sweep::spec::method::Method;
use crate::sweep::spec::workload::{Loss, Workload};

fn names(methods: &[Method], separator: &str) -> String {
    Vec::from_iter(methods.iter().map(|method| method.name())).join(separator)
}

impl Workload {
    /// The box in which the methods' rows lie. Scaled tables and synthetic data have the unit box.
    pub(crate) fn data_boxes(&self, dataset: Option<&Dataset>) -> Vec<Vec<Enclosure>> {
        match dataset {
            Some(dataset) if !dataset.is_scaled => vec![Subject::box_of(dataset.points.mean())],
            Some(dataset) => vec![vec![Enclosure::UNIT; dataset.points.dimension()]],
            None => self.dim.iter().map(|&dim| vec![Enclosure::UNIT; dim]).collect(),
        }
    }

    /// The first thing that `find` finds in the table, or in a synthetic sample that a run will see.
    fn find_in_rows<T>(
        &self,
        dataset: Option<&Dataset>,
        mut find: impl FnMut(&Points) -> Option<T>,
    ) -> Option<T> {
        let last_seed = if self.is_timed() { *self.reported_seeds().end() } else { self.seed };
        match dataset {
            Some(dataset) => find(&dataset.points),
            None => samples(self, self.seed..=last_seed).find_map(|points| find(&points)),
        }
    }

    /// Checks the formula on the data, fills in the start, and finds whether the loss is convex.
    pub(crate) fn settle_formula(&mut self, dataset: Option<&Dataset>) -> Result<(), String> {
        let Some(text) = &self.formula else { return Ok(()) };
        let mut formula: Formula = text.parse().map_err(|error: FormulaError| error.to_string())?;
        let (data, parameters) = (self.data_boxes(dataset).remove(0), formula.parameters());
        let features = match dataset {
            Some(dataset) => format!("the features are {}", dataset.feature_variables()),
            None => format!("`dim` is {}, and counts y too", data.len()),
        };
        formula.check_features(data.len() - 1, &features).map_err(|error| error.to_string())?;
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
        if let Err(error) = formula.check_smooth(&data, &Enclosure::points(&self.start)) {
            self.keep_to_the_rows(&mut formula, dataset, &error)?;
        }
        let is_convex = self.settle_convexity(&formula, dataset, data)?;
        (self.loss, self.parsed) = (Some(Loss::Formula { is_convex }), Some(formula));
        Ok(())
    }

    /// For a formula that is not smooth on the whole box. Methods that need the box are refused
    /// where the user chose them, and otherwise left out.
    fn keep_to_the_rows(
        &mut self,
        formula: &mut Formula,
        dataset: Option<&Dataset>,
        on_the_box: &FormulaError,
    ) -> Result<(), String> {
        let scaling = dataset.filter(|_| !self.unscaled).map(|_| ", unless `unscaled` is set");
        let data = if self.unscaled {
            "their ranges".to_owned()
        } else {
            format!("[0, 1]{}", scaling.unwrap_or_default())
        };
        let setting = format!(
            "The parameters are at `start`, which is 0 unless given, and the columns run over {data}."
        );
        let fault =
            self.find_in_rows(dataset, |rows| formula.check_smooth_on(rows, &self.start).err());
        if let Some(error) = fault {
            return Err(format!("{error}\n{setting}"));
        }
        let (in_the_box, on_rows): (Vec<Method>, Vec<Method>) = self
            .methods
            .iter()
            .partition(|method| method.leaves_the_rows() || method.is(CERTIFIED));
        if in_the_box.is_empty() {
            return Ok(());
        }
        let (needing, usual) =
            (names(&in_the_box, ", "), [Method::list(USUAL_METHODS), Self::default().methods]);
        if !usual.contains(&self.methods) {
            let others = if on_rows.is_empty() { "lbfgs".to_owned() } else { names(&on_rows, ",") };
            return Err(format!(
                "{on_the_box}\n{setting} It is smooth at every row, but must be so between the rows too for {needing}. \
                 Set `methods` to some that keep to the rows, such as {others}."
            ));
        }
        self.warnings.push(format!(
            "the formula is smooth at every row but not everywhere between them, so the methods that need that are left out: {needing}"
        ));
        self.methods = on_rows;
        Ok(())
    }

    /// Whether epsilon bounds the gap. `convex` says that the formula's mean over the rows is convex without
    /// the penalty. Where something would rest on that alone, it is put to the test.
    fn settle_convexity(
        &mut self,
        formula: &Formula,
        dataset: Option<&Dataset>,
        data: Vec<Enclosure>,
    ) -> Result<bool, String> {
        let anywhere = vec![Enclosure::ENTIRE; formula.parameters()];
        let is_proved = self.convex != Some(false)
            && formula.least_curvature(&data, &anywhere) + self.l2 >= 0.0;
        if self.convex != Some(true) {
            return Ok(is_proved);
        }
        let carries_a_proof = self.methods.iter().any(|method| method.is(CERTIFIED))
            && Subject::new(Known::Formula(formula, self.l2), data)
                .is_ok_and(|it| it.assumption.is_some());
        let is_relied_on = carries_a_proof || !is_proved;
        let refutation = is_relied_on
            .then(|| self.find_in_rows(dataset, |rows| concave_at(formula, rows, &self.start)));
        let Some(theta) = refutation.flatten() else { return Ok(true) };
        let place =
            Vec::from_iter((1..).zip(theta).map(|(index, it)| format!("t{index} = {it:.5e}")));
        let fact = format!(
            "the formula is said to be convex without its penalty, but its mean over the rows curves downward at {}",
            place.join(", ")
        );
        if carries_a_proof {
            return Err(format!(
                "the method {CERTIFIED} cannot run here: {fact}. Leave out `convex`: a large enough `l2` may give a proof without it"
            ));
        }
        self.warnings.push(format!("{fact}, so the optimum may be only a local one"));
        Ok(true)
    }
}
