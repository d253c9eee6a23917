//! From runs to who wins where.
//!
//! | type | holds |
//! | --- | --- |
//! | [`Entry`](entry::Entry) | one method's median result on one problem |
//! | [`Case`](case::Case) | every method's entry on that problem |
//! | [`Section`](section::Section) | the cases of one workload |
//! | [`Matchup`](case::Matchup) | one method against its best rival in one case, with the verdict |
//! | [`Record`](record::Record) | one method's matchups over many cases |
//!
//! The methods "under study" are all that are not baselines. docs/methods.md gives the rules.

pub(super) mod case;
pub(super) mod curves;
pub(super) mod entry;
pub(super) mod record;
pub(super) mod region;
pub(super) mod section;
pub(super) mod statistics;
pub(super) mod study;
