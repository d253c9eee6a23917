//! Property suites and snapshots. They are part of the library's test build, so
//! that they reach its private modules.

mod architecture;
mod certified;
mod formula;
mod kernels;
mod ladder;
mod ledger;
mod proofs;
mod reports;
mod rivals;
mod support;
mod tables;
mod theory;
mod tolerances;
