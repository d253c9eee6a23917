//! From bytes to fields, and from a field to a number.

pub(super) mod clutter;
pub(super) mod dialect;
pub(super) mod number;
pub(super) mod records;
