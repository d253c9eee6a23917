//! What compressing or merging gives.

use super::audit::Audit;
use super::input::ReadSummary;
use super::stored::Compressed;

#[derive(Debug)]
pub(crate) struct Compression {
    pub(crate) table: Compressed,
    pub(crate) audit: Option<Audit>,
    pub(crate) summary: ReadSummary,
}
