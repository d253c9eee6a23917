//! Certificates for the sharp interpolation constants.
//!
//! `checker` alone decides what is accepted. `search` writes certificates, and nothing trusts it.

mod all;
mod checker;
mod search;

pub(crate) use all::checked;
pub(crate) use checker::{Constant, Entry, MAX_DEGREE, Rejection, UNIT, parse};
pub(crate) use search::search;
