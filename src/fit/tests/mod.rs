//! Fits against exact answers and each other, and their parts on cases worked by hand.

pub(super) mod cases;
mod hard;
mod parts;
mod routes;
