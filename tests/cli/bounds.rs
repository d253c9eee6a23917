//! `ppigd constants` and `ppigd plan`.
