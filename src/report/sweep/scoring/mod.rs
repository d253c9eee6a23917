//! From runs to who wins where: runs become entries, entries meet in cases, and cases add up to records.

pub(super) mod case;
pub(super) mod curves;
pub(super) mod entry;
pub(super) mod record;
pub(super) mod region;
pub(super) mod section;
pub(super) mod statistics;
pub(super) mod study;
