//! The workloads on which `certified` can run, and what its runs count for.

use super::dataset::Dataset;
use crate::optim::{Known, Subject};
use crate::sweep::cells::results::{Run, Status};
use crate::sweep::spec::method::Method;
use crate::sweep::spec::workload::{Family, Workload};

pub(crate) const CERTIFIED: &str = "certified";

impl Workload {
    /// Says why `certified` could prove nothing here, if it is among the methods. Formulas are settled by now.
    pub(crate) fn check_provable(&self, dataset: Option<&Dataset>) -> Result<(), String> {
        if !self.methods.iter().any(|method| method.is(CERTIFIED)) {
            return Ok(());
        }
        let refused = |cause: &str| format!("the method {CERTIFIED} cannot run here: {cause}");
        if self.is_timed() {
            return Err(refused("it proves a gap of epsilon, and a timed workload has no epsilon"));
        }
        let loss = match (self.loss().family(), &self.parsed) {
            (Family::Own, _) => Known::Nothing,
            (Family::Formula, _) if !self.loss().is_convex() => {
                return Err(refused(
                    "the formula is not known to be convex. If it is, set `convex` to true",
                ));
            }
            (Family::Formula, Some(formula)) => Known::Formula(formula, self.l2),
            (Family::Linear(link), _) if self.loss().is_convex() => Known::Linear(link, self.l2),
            _ => return Err(refused("the loss is not convex")),
        };
        for data in self.data_boxes(dataset) {
            let subject = Subject::new(loss, data).map_err(refused)?;
            if subject.assumption.is_some() && self.convex != Some(true) {
                return Err(refused("the loss is not proved to be strongly convex: raise `l2`"));
            }
        }
        Ok(())
    }
}

impl Run {
    /// `certified` has not reached an accuracy that it has not proved, and has not missed one that it did not claim.
    pub(crate) fn held_to_its_proof(self, method: Method) -> Self {
        let has_stopped = matches!(self.status, Status::Reached | Status::Missed);
        let gave_up = method.is(CERTIFIED) && has_stopped && self.proof.is_none();
        Self { status: if gave_up { Status::Budget } else { self.status }, ..self }
    }
}
