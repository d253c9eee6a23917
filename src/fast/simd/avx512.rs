//! Two vectors in one AVX-512 register. Work on single vectors is AVX2's.

use std::arch::x86_64::{
    __m512d, _CMP_LE_OQ, _CMP_LT_OQ, _MM_FROUND_NO_EXC, _MM_FROUND_TO_NEG_INF,
};
use std::ops::{Add, Mul, Sub};

use pulp::x86::V4;
use pulp::{NullaryFnOnce, cast};

use super::avx2::Avx2;
use super::kernel::WideKernel;
use super::lanes::{LANES, Line, ROUNDER, Register, Vector};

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

macro_rules! operators {
    ($($operator:ident $method:ident $intrinsic:ident),*) => {$(
        impl $operator for Avx512 {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0, self.0.avx512f.$intrinsic(self.1, other.1))
            }
        }
    )*};
}
operators!(Add add _mm512_add_pd, Sub sub _mm512_sub_pd, Mul mul _mm512_mul_pd);

impl Avx512 {
    #[inline(always)]
    fn compare<const PREDICATE: i32>(self, other: Self) -> Self {
        let bits = self.0.avx512f._mm512_cmp_pd_mask::<PREDICATE>(self.1, other.1);
        Self(self.0, cast(self.0.avx512dq._mm512_movm_epi64(bits)))
    }

    #[inline(always)]
    fn signs(self) -> u8 {
        self.0.avx512dq._mm512_movepi64_mask(cast(self.1))
    }
}

impl Register for Avx512 {
    type Lanes = Avx2;
    const VECTORS: usize = 2;
    const FLOORS_EXACTLY: bool = true;

    #[inline(always)]
    fn fill(self, vectors: &[Vector]) -> Self {
        Self(self.0, cast(vectors[..2].as_chunks::<2>().0[0]))
    }

    #[inline(always)]
    fn store(self, vectors: &mut [Vector]) {
        vectors[..2].copy_from_slice(&cast::<_, Line>(self.1));
    }

    #[inline(always)]
    fn join(self, first: &Vector, second: &Vector) -> Self {
        let simd = self.0.avx512f;
        Self(
            self.0,
            simd._mm512_insertf64x4::<1>(simd._mm512_castpd256_pd512(cast(*first)), cast(*second)),
        )
    }

    #[inline(always)]
    fn vector(self, index: usize) -> Avx2 {
        Avx2(*self.0, cast::<_, [_; 2]>(self.1)[index])
    }

    #[inline(always)]
    fn splat(self, value: f64) -> Self {
        Self(self.0, self.0.avx512f._mm512_set1_pd(value))
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        Self(self.0, self.0.avx512f._mm512_fmadd_pd(self.1, factor.1, term.1))
    }

    #[inline(always)]
    fn mul_sub(self, factor: Self, term: Self) -> Self {
        Self(self.0, self.0.avx512f._mm512_fmsub_pd(self.1, factor.1, term.1))
    }

    #[inline(always)]
    fn neg_mul_add(self, factor: Self, term: Self) -> Self {
        Self(self.0, self.0.avx512f._mm512_fnmadd_pd(self.1, factor.1, term.1))
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        Self(self.0, self.0.avx512f._mm512_min_pd(self.1, other.1))
    }

    #[inline(always)]
    fn mul_floor(self, factor: Self) -> Self {
        const DOWN: i32 = _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC;
        let (simd, rounder) = (self.0.avx512f, self.splat(ROUNDER));
        Self(self.0, simd._mm512_fmadd_round_pd::<DOWN>(self.1, factor.1, rounder.1)) - rounder
    }

    #[inline(always)]
    fn lt(self, other: Self) -> Self {
        self.compare::<_CMP_LT_OQ>(other)
    }

    #[inline(always)]
    fn le(self, other: Self) -> Self {
        self.compare::<_CMP_LE_OQ>(other)
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Self(self.0, self.0.avx512dq._mm512_and_pd(self.1, other.1))
    }

    #[inline(always)]
    fn select(self, negative: Self, positive: Self) -> Self {
        Self(self.0, self.0.avx512f._mm512_mask_blend_pd(self.signs(), positive.1, negative.1))
    }

    #[inline(always)]
    fn all(self) -> bool {
        self.signs() == u8::MAX
    }

    #[inline(always)]
    fn apart(self, work: impl FnOnce()) {
        self.0.vectorize(work);
    }

    #[inline(always)]
    fn transpose([a, b, c, d]: [Self; LANES]) -> [Self; LANES] {
        let simd = a.0.avx512f;
        let even = [simd._mm512_unpacklo_pd(a.1, b.1), simd._mm512_unpacklo_pd(c.1, d.1)];
        let odd = [simd._mm512_unpackhi_pd(a.1, b.1), simd._mm512_unpackhi_pd(c.1, d.1)];
        let low_halves = cast([0_u64, 1, 8, 9, 4, 5, 12, 13]);
        let high_halves = cast([2_u64, 3, 10, 11, 6, 7, 14, 15]);
        [
            Self(a.0, simd._mm512_permutex2var_pd(even[0], low_halves, even[1])),
            Self(a.0, simd._mm512_permutex2var_pd(odd[0], low_halves, odd[1])),
            Self(a.0, simd._mm512_permutex2var_pd(even[0], high_halves, even[1])),
            Self(a.0, simd._mm512_permutex2var_pd(odd[0], high_halves, odd[1])),
        ]
    }
}
