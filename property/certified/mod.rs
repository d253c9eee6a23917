//! Certificates and planned grids.
