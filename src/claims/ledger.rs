//! Every claim, and how to find and run some.

use super::claim::{Claim, Finding};
use super::{convergence, interpolation};
use crate::parallel;
use crate::progress::Progress;

#[derive(Debug, thiserror::Error)]
#[error("no claim is called {name:?}; the nearest is `{nearest}`")]
pub(crate) struct UnknownClaim {
    name: String,
    nearest: &'static str,
}

/// Every claim, in the order in which they build on each other.
pub(crate) fn all() -> Vec<Claim> {
    [interpolation::CLAIMS, convergence::CLAIMS].concat()
}

/// A name's words and numbers, whatever its case, punctuation and abbreviations.
fn words(name: &str) -> Vec<String> {
    let name = name.to_lowercase();
    let characters: Vec<char> = name.chars().collect();
    let runs = characters.chunk_by(|a, b| {
        a.is_alphabetic() == b.is_alphabetic() && a.is_numeric() == b.is_numeric()
    });
    let in_full = |word: String| match word.as_str() {
        "thm" => "theorem".to_owned(),
        "prop" => "proposition".to_owned(),
        "lem" => "lemma".to_owned(),
        _ => word,
    };
    runs.filter(|run| run[0].is_alphanumeric()).map(String::from_iter).map(in_full).collect()
}

/// Finds claims by id, else by Coq theorem, else by place in the paper, else by alias. A place such as
/// "Theorem 7" gives the result itself, then its repair, and then the steps of its proof.
pub(crate) fn find(name: &str) -> Result<Vec<Claim>, UnknownClaim> {
    let (claims, wanted) = (all(), words(name));
    let is = |text: &str| words(text) == wanted;
    let mentions =
        |text: &str| wanted.len() > 1 && words(text).windows(wanted.len()).any(|run| run == wanted);
    let having = |test: &dyn Fn(&Claim) -> bool| -> Vec<Claim> {
        claims.iter().copied().filter(test).collect()
    };
    let stated = having(&|claim| claim.paper.is_some_and(is));
    let repairs = having(&|claim| stated.iter().any(|stated| stated.repair == Some(claim.id)));
    let steps = having(&|claim| claim.paper.is_some_and(|place| mentions(place) && !is(place)));
    let readings = [
        having(&|claim| is(claim.id)),
        having(&|claim| claim.theorems.iter().copied().any(is)),
        [stated, repairs, steps].concat(),
        having(&|claim| claim.alias.is_some_and(is)),
    ];
    readings.into_iter().find(|found| !found.is_empty()).ok_or_else(|| {
        let likeness = |claim: &Claim| strsim::jaro_winkler(&name.to_lowercase(), claim.id);
        let nearest = claims.iter().fold(&claims[0], |best, claim| {
            if likeness(claim) > likeness(best) { claim } else { best }
        });
        UnknownClaim { name: name.to_owned(), nearest: nearest.id }
    })
}

/// Runs claims on all threads.
pub(crate) fn verify(claims: &[Claim]) -> Vec<Finding> {
    let progress = Progress::new("verify", "claims", claims.iter().map(|_| 1), None);
    parallel::map(claims.len(), |index| {
        let finding = claims[index].run();
        progress.finish_one(1);
        finding
    })
}
