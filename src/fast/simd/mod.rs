//! One kernel for every instruction set.
//!
//! A vector always has four lanes, and each operation rounds as IEEE 754 says,
//! so a kernel gives the same bits on each. Everything between [`Kernel::run`]
//! and the intrinsics must be `#[inline(always)]` and free of closures, or it is
//! compiled without the target features. [`Register::apart`] makes the one exception.

mod aligned;
#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod instruction_set;
mod kernel;
mod lanes;
mod scalar;

pub(crate) use aligned::Aligned;
pub(crate) use instruction_set::InstructionSet;
pub(crate) use kernel::{Kernel, WideKernel};
pub(crate) use lanes::{LANES, LINE, Lanes, Line, ROUNDER, Register, Vector};
