//! Finding the machine's instruction sets, and running a kernel on one.

use std::sync::OnceLock;

use super::kernel::{Kernel, Narrow, WideKernel};
use super::lanes::Lanes;
use super::scalar;
#[cfg(target_arch = "x86_64")]
use super::{avx2, avx512};

/// An instruction set that this machine has.
#[derive(Debug, Clone, Copy)]
pub(crate) enum InstructionSet {
    /// Plain Rust, which the compiler maps to the target's baseline: NEON on AArch64.
    Scalar,
    #[cfg(target_arch = "x86_64")]
    Avx2(pulp::x86::V3),
    /// Only a [`WideKernel`] uses its wider registers.
    #[cfg(target_arch = "x86_64")]
    Avx512(pulp::x86::V4),
}

impl InstructionSet {
    /// All that this machine has, the fastest last.
    pub(crate) fn available() -> Vec<Self> {
        #[cfg(target_arch = "x86_64")]
        if let Some(token) = pulp::x86::V3::try_new() {
            let wider = pulp::x86::V4::try_new().map(Self::Avx512);
            return [Self::Scalar, Self::Avx2(token)].into_iter().chain(wider).collect();
        }
        vec![Self::Scalar]
    }

    /// The one of this name, or else the fastest.
    pub(crate) fn named(wanted: &str) -> Self {
        let sets = Self::available().into_iter();
        sets.max_by_key(|set| set.name() == wanted).unwrap_or(Self::Scalar)
    }

    /// The one that `PPIGD_SIMD` asks for.
    pub(crate) fn selected() -> Self {
        static SELECTED: OnceLock<InstructionSet> = OnceLock::new();
        *SELECTED.get_or_init(|| Self::named(&std::env::var("PPIGD_SIMD").unwrap_or_default()))
    }

    /// A warning, where `PPIGD_SIMD` asks for a set that does not exist or that this processor lacks.
    pub(crate) fn ignored_request() -> Option<String> {
        let wanted = std::env::var_os("PPIGD_SIMD").filter(|wanted| !wanted.is_empty())?;
        let names: Vec<_> = Self::available().into_iter().map(Self::name).collect();
        names.iter().all(|name| wanted != *name).then(|| {
            let (names, used) = (names.join(", "), Self::selected().name());
            format!("PPIGD_SIMD is {wanted:?}, which is none of this processor's ({names}), so {used} is used")
        })
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Scalar => "scalar",
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => "avx2",
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => "avx512",
        }
    }

    #[inline]
    pub(crate) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self {
            Self::Scalar => scalar::run(kernel),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(token) => avx2::run(token, kernel),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(token) => avx2::run(*token, kernel),
        }
    }

    #[inline]
    pub(crate) fn run_wide<K: WideKernel>(self, kernel: K) -> K::Output {
        #[cfg(target_arch = "x86_64")]
        if let Self::Avx512(token) = self {
            return avx512::run(token, kernel);
        }
        self.run(Narrow(kernel))
    }

    /// `target += scale * source`.
    pub(crate) fn add_scaled(self, target: &mut [f64], scale: f64, source: &[f64]) {
        self.run(AddScaled { target, scale, source });
    }
}

struct AddScaled<'a> {
    target: &'a mut [f64],
    scale: f64,
    source: &'a [f64],
}

impl Kernel for AddScaled<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self, _: V) {
        for (target, source) in self.target.iter_mut().zip(self.source) {
            *target = self.scale.mul_add(*source, *target);
        }
    }
}
