//! The workloads on which `certified` can run.

use super::Problem;
use crate::message::Message;
use crate::optim::{Known, Subject};
use crate::sweep::spec::loss::Family;
use crate::sweep::spec::method::CERTIFIED;
use crate::sweep::spec::workload::Workload;

pub(super) fn cannot_certify(cause: Message) -> Message {
    Message::from(format!("the method {CERTIFIED} cannot run here: ")) + cause
}

impl Problem {
    /// Fails with the reason if `certified` is among the methods and could prove nothing here. Call it after
    /// [`Self::check_formula`], which settles convexity.
    pub(super) fn check_provable(&self, workload: &Workload) -> Result<(), Message> {
        if !workload.search.methods.iter().any(|method| method.is(CERTIFIED)) {
            return Ok(());
        }
        let refused = |cause| cannot_certify(Message::with_keys(cause));
        if workload.is_timed() {
            return Err(refused("it proves a gap of epsilon, and a timed workload has no epsilon"));
        }
        let loss = match (workload.loss().family(), &self.formula) {
            (Family::Own, _) => Known::Nothing,
            (Family::Formula, _) if !workload.loss().is_convex() => {
                return Err(refused(
                    "the formula is not known to be convex. If it is, set `convex` to true",
                ));
            }
            (Family::Formula, Some(formula)) => Known::Formula(formula, workload.model.l2),
            (Family::Linear(link), _) if workload.loss().is_convex() => {
                Known::Linear(link, workload.model.l2)
            }
            _ => return Err(refused("the loss is not convex")),
        };
        for data in self.data_boxes(workload) {
            let subject = Subject::new(loss, data).map_err(refused)?;
            if subject.assumption.is_some() && workload.model.convex != Some(true) {
                return Err(refused("the loss is not proved to be strongly convex: raise `l2`"));
            }
        }
        Ok(())
    }
}
