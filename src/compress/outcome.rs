//! What compressing or merging gives.

use super::audit::Audit;
use super::input::Pass;
use super::stored::Compressed;

#[derive(Debug)]
pub(crate) struct Outcome {
    pub(crate) table: Compressed,
    pub(crate) audit: Option<Audit>,
    pub(crate) pass: Pass,
}
