//! Two vectors in one AVX-512 register. Work on single vectors is AVX2's.

use std::arch::x86_64::__m512d;

use pulp::x86::V4;
use pulp::{NullaryFnOnce, cast};

use super::Vector;
use super::avx2::Avx2;
use super::wide::{Register, WideKernel};

#[inline]
pub(super) fn run<K: WideKernel>(token: V4, kernel: K) -> K::Output {
    token.vectorize(Call(token, kernel))
}

struct Call<K>(V4, K);

impl<K: WideKernel> NullaryFnOnce for Call<K> {
    type Output = K::Output;

    #[inline(always)]
    fn call(self) -> K::Output {
        self.1.run(Avx512(self.0, self.0.avx512f._mm512_setzero_pd()))
    }
}

#[derive(Clone, Copy)]
struct Avx512(V4, __m512d);

impl Register for Avx512 {
    type Lanes = Avx2;
    const VECTORS: usize = 2;

    #[inline(always)]
    fn fill(self, vectors: &[Vector]) -> Self {
        Self(self.0, cast([vectors[0], vectors[1]]))
    }

    #[inline(always)]
    fn add_scaled(self, scale: f64, term: Self) -> Self {
        let simd = self.0.avx512f;
        Self(self.0, simd._mm512_fmadd_pd(simd._mm512_set1_pd(scale), term.1, self.1))
    }

    #[inline(always)]
    fn vector(self, index: usize) -> Avx2 {
        Avx2(*self.0, cast::<_, [_; 2]>(self.1)[index])
    }
}
