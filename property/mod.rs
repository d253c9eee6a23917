//! Property suites and snapshots. They are part of the library's test build, so
//! that they reach its private modules. What needs MPFR stands behind `cfg(gmp)`, which `build.rs` sets.

mod architecture;
mod certified;
mod determinism;
mod formula;
mod judge;
mod kernels;
mod ladder;
mod ledger;
mod proofs;
mod reports;
mod rivals;
mod support;
mod tables;
mod theory;
#[cfg_attr(not(gmp), allow(dead_code, reason = "some are for tests against MPFR"))]
mod tolerances;
