//! The reader's parts on cases worked by hand, and the whole of it on a corpus of small tables.

pub(super) mod corpus;
mod labels;
mod lines;
mod numbers;
mod streams;
mod sums;
