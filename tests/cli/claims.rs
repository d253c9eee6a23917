//! `ppigd verify`.
