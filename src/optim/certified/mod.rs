//! `certified`: it climbs the ladder until it has proved that the gap is within epsilon.

mod bound;
mod method;
mod subject;

#[cfg(test)]
pub(crate) use bound::Bound;
pub(super) use method::RECIPE;
pub(crate) use subject::Subject;
