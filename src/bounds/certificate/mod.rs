//! Certificates for the sharp interpolation constants.
//!
//! `checker` alone decides what is accepted. `search` writes certificates, and nothing trusts it.

mod checker;
mod search;

pub(crate) use checker::{Constant, Entry, MAX_DEGREE, Rejection, UNIT, parse};
pub(crate) use search::search;
