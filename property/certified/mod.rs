//! Certificates, the paper's formulas, and planned grids.

mod checker;
mod formulas;
mod functions;
mod plans;
