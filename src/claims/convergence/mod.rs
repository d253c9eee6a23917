//! Claims about the losses, and the iterations and calls of the method.

mod absorbed_term;
mod convex_complexity;
mod convex_complexity_repaired;
mod convex_convergence;
mod convex_regime;
mod invariant_ball;
mod loss_constants;
mod loss_constants_repaired;
mod nonconvex_complexity;
mod nonconvex_complexity_repaired;
mod nonconvex_convergence;
mod nonconvex_regime;

use super::Claim;

/// In the order in which they build on each other.
pub(super) const CLAIMS: &[Claim] = &[
    loss_constants::CLAIM,
    loss_constants_repaired::CLAIM,
    invariant_ball::CLAIM,
    convex_convergence::CLAIM,
    convex_complexity::CLAIM,
    convex_complexity_repaired::CLAIM,
    convex_regime::CLAIM,
    nonconvex_convergence::CLAIM,
    nonconvex_complexity::CLAIM,
    nonconvex_complexity_repaired::CLAIM,
    absorbed_term::CLAIM,
    nonconvex_regime::CLAIM,
];
