//! What a report says in sentences.

pub(super) mod finding;
pub(super) mod notes;
pub(super) mod problem;
pub(super) mod verdict;
pub(super) mod wording;
