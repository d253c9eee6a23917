//! The table reader, compression and fitting.
