//! What ties the Rust code to the Coq proofs, without running Coq.

mod cases;
mod formula;
mod record;
