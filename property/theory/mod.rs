//! The interpolation theory, on the exact reference.
