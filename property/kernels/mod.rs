//! The fast path against the exact reference.
