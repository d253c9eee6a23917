//! What a claim is, and how it is run.

use rayon::prelude::*;

use super::{Evidence, Failure, LEDGER};

/// What a check established.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Status {
    /// True for every input in the scope, by a for-all argument checked in exact arithmetic.
    Proved,
    /// True on every instance tried.
    Checked,
    /// False as printed, by an exact counterexample.
    Refuted,
    /// Needs the `mpfr` feature.
    Skipped,
    /// The check did not go through, or it accepted its negative control.
    Failed,
}

impl Status {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Proved => "proved",
            Self::Checked => "checked",
            Self::Refuted => "refuted",
            Self::Skipped => "skipped",
            Self::Failed => "failed",
        }
    }
}

/// Which statement a check is given.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Variant {
    Stated,
    /// The deliberately wrong one, which the check must reject.
    Control,
}

impl Variant {
    pub(crate) fn pick<T>(self, stated: T, control: T) -> T {
        if self == Self::Stated { stated } else { control }
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Claim {
    pub(crate) id: &'static str,
    /// Where the paper says it, in the paper's numbering.
    pub(crate) paper: Option<&'static str>,
    /// Its number where propositions and lemmas are counted apart from theorems.
    pub(crate) brief: Option<&'static str>,
    pub(crate) statement: &'static str,
    pub(crate) scope: &'static str,
    pub(crate) method: &'static str,
    /// The classical results that the check relies on.
    pub(crate) trusted: &'static [&'static str],
    pub(crate) expected: Status,
    /// The claim that replaces a refuted one.
    pub(crate) repair: Option<&'static str>,
    /// What [`Variant::Control`] gets wrong.
    pub(crate) control: &'static str,
    pub(crate) check: fn(&mut Evidence, Variant) -> Result<Status, Failure>,
}

/// The outcome of one claim.
#[derive(Debug)]
pub(crate) struct Finding {
    pub(crate) claim: Claim,
    pub(crate) status: Status,
    pub(crate) evidence: Evidence,
    /// How the negative control was rejected.
    pub(crate) control: Option<Failure>,
}

impl Finding {
    /// Whether the status is the declared one. A skipped claim is no surprise, and no pass either.
    pub(crate) fn is_as_declared(&self) -> bool {
        self.status == self.claim.expected || self.status == Status::Skipped
    }
}

#[derive(Debug, thiserror::Error)]
#[error("no claim is called {id:?}; the nearest is `{nearest}`")]
pub(crate) struct UnknownClaim {
    id: String,
    nearest: &'static str,
}

impl Claim {
    pub(crate) fn named(id: &str) -> Result<Self, UnknownClaim> {
        let likeness = |claim: &Self| strsim::jaro_winkler(&id.to_lowercase(), claim.id);
        let nearest = LEDGER.iter().fold(&LEDGER[0], |best, claim| {
            if likeness(claim) > likeness(best) { claim } else { best }
        });
        if nearest.id == id {
            Ok(*nearest)
        } else {
            Err(UnknownClaim { id: id.to_owned(), nearest: nearest.id })
        }
    }

    /// Runs the check on the statement and on its negative control.
    pub(crate) fn run(self) -> Finding {
        let mut evidence = Evidence::default();
        let control = (self.check)(&mut Evidence::default(), Variant::Control).err();
        let outcome = (self.check)(&mut evidence, Variant::Stated).and_then(|status| {
            match (status, &control) {
                (Status::Skipped, _) | (_, Some(_)) => Ok(status),
                (_, None) => Err(Failure("the check accepts its negative control".to_owned())),
            }
        });
        let status = outcome.unwrap_or_else(|failure| {
            evidence.note(format!("Failed: {}.", failure.0));
            Status::Failed
        });
        Finding { claim: self, status, evidence, control }
    }
}

/// Runs claims on all threads.
pub(crate) fn verify(claims: &[Claim]) -> Vec<Finding> {
    claims.par_iter().with_max_len(1).map(|claim| claim.run()).collect()
}
