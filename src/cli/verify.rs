//! `ppigd verify`.

use std::path::PathBuf;

use serde_json::{Value, json};

use super::{CommandResult, Verdict, note, print, print_json};
use crate::claims::record::{self, RecheckError};
use crate::claims::{self, Claim, Finding};
use crate::exact::decimal::{Round, to_f64};
use crate::report::{check_folder, ledger};

/// Show what is proved of the paper's claims, and try them on the exact reference
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Claims to show in full, by id or as "Theorem 7"; without any, the whole ledger as a table
    #[arg(value_name = "ID")]
    ids: Vec<String>,
    /// Also write the ledger as a report, to DIR/ledger
    #[arg(long, value_name = "DIR", conflicts_with = "ids")]
    out: Option<PathBuf>,
    /// Check the proofs with Coq now, instead of showing their record; takes minutes
    #[arg(long, value_name = "DIR", num_args = 0..=1, require_equals = true, default_missing_value = "proofs")]
    coq: Option<PathBuf>,
}

fn as_json(finding: &Finding) -> Value {
    let Finding { claim, status, evidence, control } = finding;
    let bound = |comparison: &&claims::Comparison| {
        json!({
            "case": comparison.case,
            "instance": comparison.instance,
            "bound": to_f64(&comparison.bound, Round::Down),
            "observed": to_f64(&comparison.observed, Round::Up),
            "ratio": to_f64(&comparison.ratio(), Round::Up),
        })
    };
    json!({
        "id": claim.id,
        "status": status.name(),
        "expected": claim.expected.name(),
        "scope": claim.scope,
        "paper": claim.paper,
        "brief": claim.alias,
        "theorem": claim.theorems.first(),
        "theorems": claim.theorems,
        "statement": claim.statement,
        "method": claim.method,
        "trusted": claim.trusted,
        "evidence": evidence.notes,
        "instances": evidence.facts + evidence.comparisons.len(),
        "worst_ratio": evidence.worst_ratio().map(|ratio| to_f64(&ratio, Round::Up)),
        "bounds": evidence.closest_by_case().iter().map(bound).collect::<Vec<_>>(),
        "repair": claim.repair,
        "control": { "variant": claim.control, "rejection": control },
    })
}

fn in_full(finding: &Finding) -> String {
    let details: String = ledger::details(finding)
        .iter()
        .map(|(label, text)| format!("  {label}: {text}\n"))
        .collect();
    let table = Some(ledger::closest(&finding.evidence)).filter(|table| !table.is_empty());
    let table = table.map_or_else(String::new, |table| format!("\n{}", table.aligned()));
    format!("{}: {}\n{details}{table}", finding.claim.id, finding.status.name())
}

impl Arguments {
    /// The claims that were asked for, each once. A number belongs to the word before it.
    fn named(&self) -> Result<Vec<Claim>, claims::ledger::UnknownClaim> {
        let mut named: Vec<Claim> = Vec::new();
        for name in self.ids.chunk_by(|_, next| next.parse::<u8>().is_ok()) {
            for claim in claims::ledger::find(&name.join(" "))? {
                if named.iter().all(|known| known.id != claim.id) {
                    named.push(claim);
                }
            }
        }
        Ok(named)
    }

    pub(super) fn run(self, json: bool) -> CommandResult {
        let named = self.named()?;
        let folder = self.out.map(|out| out.join("ledger"));
        folder.iter().try_for_each(|folder| check_folder(folder, &["statuses.svg"]))?;
        if self.coq.is_some() {
            note("Coq builds the proofs and checks them again: about 3 minutes on two cores");
        }
        match self.coq.as_deref().map(record::recheck) {
            Some(Err(failure @ RecheckError::Failed(_))) => {
                note(&format!("error: {failure}"));
                return Ok(Verdict::FailedCheck);
            }
            outcome => outcome.transpose()?,
        };
        let (source, provenance) = match self.coq {
            Some(_) => ("coq", format!("Coq has just checked the proofs ({}).", ledger::proofs())),
            None => ("record", ledger::from_record()),
        };
        let whole = named.is_empty();
        let findings = claims::ledger::verify(&if whole { claims::ledger::all() } else { named });
        if let Some(folder) = folder {
            ledger::report(&findings).write(&folder)?;
        }
        if json {
            print_json(&json!({
                "claims": findings.iter().map(as_json).collect::<Vec<_>>(),
                "proofs": {
                    "source": source,
                    "digest": record::digest(),
                    "theorems": record::theorems().collect::<Vec<_>>(),
                    "axioms": record::axioms().collect::<Vec<_>>(),
                },
            }))?;
        } else if whole {
            let (table, totals) = (ledger::summary(&findings).aligned(), ledger::totals(&findings));
            print(&format!(
                "{table}\n{totals}. `ppigd verify ID` shows a claim's statement, theorem and evidence.\n{}\n{provenance}",
                ledger::NUMBERING
            ))?;
        } else {
            let claims = findings.iter().map(in_full).collect::<Vec<_>>().join("\n");
            print(&format!("{claims}\n{provenance}"))?;
        }
        let surprises: Vec<_> =
            findings.iter().filter(|finding| !finding.is_as_declared()).collect();
        for Finding { claim, status, .. } in &surprises {
            note(&format!(
                "error: {} is declared {}, but came out {}",
                claim.id,
                claim.expected.name(),
                status.name()
            ));
        }
        Ok(Verdict::of(surprises.is_empty()))
    }
}
