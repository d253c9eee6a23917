//! `ppigd compress` and `ppigd fit`.
