//! What a claim is, and how it is run.

use super::evidence::{Evidence, Failure};
use super::record;

/// What is known of a claim.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Status {
    /// A theorem that Coq has checked, and true on every instance tried.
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

/// What a check found. Trying instances proves nothing, so no check can say `Proved`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Conclusion {
    Held,
    Refuted,
    #[cfg_attr(
        any(feature = "mpfr", all(test, gmp)),
        allow(dead_code, reason = "with mpfr no check is skipped")
    )]
    Skipped,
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
    /// Another name to find it by: a short one, or its number if theorems are numbered apart from other results.
    pub(crate) alias: Option<&'static str>,
    /// The names in `proofs/Theorems.v` that together prove or refute all of it, the main one first.
    pub(crate) theorems: &'static [&'static str],
    pub(crate) statement: &'static str,
    pub(crate) scope: &'static str,
    pub(crate) method: &'static str,
    /// The classical results that the status relies on and no machine has checked.
    pub(crate) trusted: &'static [&'static str],
    pub(crate) expected: Status,
    /// The claim that replaces a refuted one.
    pub(crate) repair: Option<&'static str>,
    /// What [`Variant::Control`] gets wrong.
    pub(crate) control: &'static str,
    pub(crate) check: fn(&mut Evidence, Variant) -> Result<Conclusion, Failure>,
}

/// The result of running one claim.
#[derive(Debug, Clone)]
pub(crate) struct Finding {
    pub(crate) claim: Claim,
    pub(crate) status: Status,
    pub(crate) evidence: Evidence,
    /// The violation by which the negative control was rejected.
    pub(crate) control: Option<String>,
}

impl Finding {
    /// Whether the status is the declared one. A skipped claim is accepted too, though it is not reported as passed.
    pub(crate) fn is_as_declared(&self) -> bool {
        self.status == self.claim.expected || self.status == Status::Skipped
    }
}

impl Claim {
    /// The status that a conclusion earns, given what became of the negative control.
    fn status(
        &self,
        conclusion: Conclusion,
        control: &Result<Conclusion, Failure>,
    ) -> Result<Status, String> {
        let is_recorded = |name: &&str| record::theorems().any(|recorded| recorded == *name);
        if let Some(name) = self.theorems.iter().find(|name| !is_recorded(name)) {
            return Err(format!("the record of the proofs has no theorem {name}"));
        }
        match (conclusion, control) {
            (Conclusion::Skipped, _) => Ok(Status::Skipped),
            (_, Ok(_)) => Err("the check accepts its negative control".to_owned()),
            (_, Err(Failure::Error(cause))) => {
                Err(format!("the negative control could not be tried: {cause}"))
            }
            (Conclusion::Refuted, _) => Ok(Status::Refuted),
            (Conclusion::Held, _) if self.theorems.is_empty() => Ok(Status::Checked),
            (Conclusion::Held, _) => Ok(Status::Proved),
        }
    }

    /// Runs the check on the statement and on its negative control.
    pub(crate) fn run(self) -> Finding {
        let mut evidence = Evidence::default();
        let control = (self.check)(&mut Evidence::default(), Variant::Control);
        let status = match (self.check)(&mut evidence, Variant::Stated) {
            Ok(conclusion) => self.status(conclusion, &control),
            Err(Failure::Violation(cause) | Failure::Error(cause)) => Err(cause),
        };
        let status = status.unwrap_or_else(|cause| {
            evidence.note(format!("Failed: {cause}."));
            Status::Failed
        });
        let control = if let Err(Failure::Violation(how)) = control { Some(how) } else { None };
        Finding { claim: self, status, evidence, control }
    }
}
