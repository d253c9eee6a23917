//! Checks a workload's formula against its data, before any cell runs.

use super::Problem;
use super::convexity::concave_at;
use super::diagnosis::samples;
use super::provable::cannot_certify;
use crate::formula::{Enclosure, Formula, FormulaError};
use crate::message::Message;
use crate::optim::{Known, Subject};
use crate::points::Points;
use crate::sweep::spec::flags::USUAL_METHODS;
use crate::sweep::spec::loss::Loss;
use crate::sweep::spec::method::{CERTIFIED, Method};
use crate::sweep::spec::workload::Workload;

fn names(methods: &[Method], separator: &str) -> String {
    Vec::from_iter(methods.iter().map(|method| method.name())).join(separator)
}

impl Problem {
    /// The box that holds the data, one for each `dim`. Scaled tables and synthetic data lie in the unit box.
    pub(super) fn data_boxes(&self, workload: &Workload) -> Vec<Vec<Enclosure>> {
        match &self.dataset {
            Some(dataset) if !dataset.is_scaled => vec![Subject::box_of(dataset.points.mean())],
            Some(dataset) => vec![vec![Enclosure::UNIT; dataset.points.dimension()]],
            None => workload.data.dim.iter().map(|&dim| vec![Enclosure::UNIT; dim]).collect(),
        }
    }

    /// The first thing that `find` finds in the table, or in a synthetic sample that a run will see.
    fn find_in_rows<T>(
        &self,
        workload: &Workload,
        mut find: impl FnMut(&Points) -> Option<T>,
    ) -> Option<T> {
        let last_seed = if workload.is_timed() {
            *workload.reported_seeds().end()
        } else {
            workload.search.seed
        };
        match &self.dataset {
            Some(dataset) => find(&dataset.points),
            None => {
                samples(workload, workload.search.seed..=last_seed).find_map(|points| find(&points))
            }
        }
    }

    /// Checks the formula on the data, fills in the start, and finds whether the loss is convex.
    pub(super) fn check_formula(&mut self, workload: &mut Workload) -> Result<(), Message> {
        let Some(text) = &workload.model.formula else { return Ok(()) };
        let mut formula: Formula = text.parse().map_err(|error: FormulaError| error.to_string())?;
        let (data, parameters) = (self.data_boxes(workload).remove(0), formula.parameters());
        let features = match &self.dataset {
            Some(dataset) => format!("the features are {}", dataset.feature_variables()),
            None => format!("`dim` is {}, and counts y too", data.len()),
        };
        formula.check_features(data.len() - 1, &features).map_err(|error| error.to_string())?;
        if parameters == 0 {
            return Err(formula.refused("it names no parameter: t1, t2, ...").to_string().into());
        }
        if workload.model.start.is_empty() {
            workload.model.start = vec![0.0; parameters];
        } else if workload.model.start.len() != parameters {
            let given = workload.model.start.len();
            return Err(Message::key("start")
                + format!(
                    " must hold one number for each of t1 to t{parameters}, and holds {given}"
                ));
        }
        if let Err(error) = formula.check_smooth(&data, &Enclosure::points(&workload.model.start)) {
            self.keep_to_the_rows(&mut formula, workload, &error)?;
        }
        let is_convex = self.check_convexity(&formula, workload, data)?;
        (workload.model.loss, self.formula) = (Some(Loss::Formula { is_convex }), Some(formula));
        Ok(())
    }

    /// Handles a formula that is not smooth on the whole box. It must still be smooth at every row.
    ///
    /// A method that needs smoothness between the rows is an error if the user chose it. If it only came with a
    /// default list, it is left out with a warning.
    fn keep_to_the_rows(
        &mut self,
        formula: &mut Formula,
        workload: &mut Workload,
        on_the_box: &FormulaError,
    ) -> Result<(), Message> {
        let ranges = match (workload.data.unscaled, &self.dataset) {
            (true, _) => "their ranges.",
            (false, Some(_)) => "[0, 1], unless `unscaled` is set.",
            (false, None) => "[0, 1].",
        };
        let place =
            "The parameters are at `start`, which is 0 unless given, and the columns run over ";
        let explained = |error: &FormulaError| {
            Message::from(format!("{error}\n"))
                + Message::with_keys(place)
                + Message::with_keys(ranges)
        };
        let fault = self.find_in_rows(workload, |rows| {
            formula.check_smooth_on(rows, &workload.model.start).err()
        });
        if let Some(error) = fault {
            return Err(explained(&error));
        }
        let (in_the_box, on_rows): (Vec<Method>, Vec<Method>) = workload
            .search
            .methods
            .iter()
            .partition(|method| method.leaves_the_rows() || method.is(CERTIFIED));
        if in_the_box.is_empty() {
            return Ok(());
        }
        let (needing, usual) = (
            names(&in_the_box, ", "),
            [Method::list(USUAL_METHODS), Workload::default().search.methods],
        );
        if !usual.contains(&workload.search.methods) {
            let others = if on_rows.is_empty() { "lbfgs".to_owned() } else { names(&on_rows, ",") };
            return Err(explained(on_the_box)
                + format!(
                    " It is smooth at every row, but must be so between the rows too for {needing}. "
                )
                + Message::with_keys("Set `methods` to some that keep to the rows, such as ")
                + format!("{others}."));
        }
        self.formula_warnings.push(format!(
            "the formula is smooth at every row but not everywhere between them, so the methods that need that are left out: {needing}"
        ));
        workload.search.methods = on_rows;
        Ok(())
    }

    /// Whether the loss counts as convex, so that epsilon bounds the gap.
    ///
    /// With `convex`, the user claims that the formula's mean over the rows is convex without the penalty. If
    /// the gap or a proof of `certified` would rest on that claim alone, a counterexample is searched for.
    fn check_convexity(
        &mut self,
        formula: &Formula,
        workload: &Workload,
        data: Vec<Enclosure>,
    ) -> Result<bool, Message> {
        let anywhere = vec![Enclosure::ENTIRE; formula.parameters()];
        let is_proved = workload.model.convex != Some(false)
            && formula.least_curvature(&data, &anywhere) + workload.model.l2 >= 0.0;
        if workload.model.convex != Some(true) {
            return Ok(is_proved);
        }
        let carries_a_proof = workload.search.methods.iter().any(|method| method.is(CERTIFIED))
            && Subject::new(Known::Formula(formula, workload.model.l2), data)
                .is_ok_and(|it| it.assumption.is_some());
        let is_relied_on = carries_a_proof || !is_proved;
        let refutation = is_relied_on.then(|| {
            self.find_in_rows(workload, |rows| concave_at(formula, rows, &workload.model.start))
        });
        let Some(theta) = refutation.flatten() else { return Ok(true) };
        let place =
            Vec::from_iter((1..).zip(theta).map(|(index, it)| format!("t{index} = {it:.5e}")));
        let fact = format!(
            "the formula is said to be convex without its penalty, but its mean over the rows curves downward at {}",
            place.join(", ")
        );
        if carries_a_proof {
            let advice = ". Leave out `convex`: a large enough `l2` may give a proof without it";
            return Err(cannot_certify(Message::from(fact) + Message::with_keys(advice)));
        }
        self.formula_warnings.push(format!("{fact}, so the optimum may be only a local one"));
        Ok(true)
    }
}
