//! Streams tables into a short weighted one.

mod audit;
mod by_moments;
mod compression;
mod description;
mod discrete;
mod group;
mod groups;
mod input;
mod merge;
mod on_grid;
mod origin;
mod reducer;
mod stored;
#[cfg(test)]
mod tests;

pub(crate) use audit::Audit;
pub(crate) use by_moments::{MomentRequest, by_moments};
pub(crate) use compression::Compression;
pub(crate) use description::Method;
pub(crate) use group::GridRequest;
pub(crate) use input::{Input, ReadSummary};
pub(crate) use merge::merge;
pub(crate) use on_grid::on_grid;
pub(crate) use origin::{Origin, origin};
pub(crate) use stored::{check_outputs, outputs};
