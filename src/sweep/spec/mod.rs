//! What the user asks for: a spec's text or flags, read into workloads and checked.

pub(super) mod file;
pub(super) mod flags;
pub(super) mod keys;
pub(super) mod lookalikes;
pub(super) mod loss;
pub(super) mod method;
pub(super) mod own;
pub(super) mod syntax;
mod validation;
pub(super) mod workload;
