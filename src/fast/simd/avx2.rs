//! Four lanes in one AVX2 register, with fused multiply-add.

use std::arch::x86_64::{__m256d, _CMP_LE_OQ, _CMP_LT_OQ, _MM_HINT_NTA, _MM_HINT_T0};
use std::ops::{Add, Div, Mul, Sub};

use pulp::x86::V3;
use pulp::{NullaryFnOnce, cast};

use super::kernel::Kernel;
use super::lanes::{LANES, Lanes, Register, Vector, one_vector};

#[inline]
pub(super) fn run<K: Kernel>(token: V3, kernel: K) -> K::Output {
    token.vectorize(Call(token, kernel))
}

struct Call<K>(V3, K);

impl<K: Kernel> NullaryFnOnce for Call<K> {
    type Output = K::Output;

    #[inline(always)]
    fn call(self) -> K::Output {
        self.1.run(Avx2(self.0, self.0.avx._mm256_setzero_pd()))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Avx2(pub(super) V3, pub(super) __m256d);

macro_rules! binary {
    ($($method:ident => $intrinsic:ident $(::<$predicate:ident>)?),*) => {$(
        #[inline(always)]
        fn $method(self, other: Self) -> Self {
            Self(self.0, self.0.avx.$intrinsic $(::<$predicate>)? (self.1, other.1))
        }
    )*};
}

macro_rules! operators {
    ($($operator:ident $method:ident $intrinsic:ident),*) => {$(
        impl $operator for Avx2 {
            type Output = Self;

            binary!($method => $intrinsic);
        }
    )*};
}
operators!(Add add _mm256_add_pd, Sub sub _mm256_sub_pd, Mul mul _mm256_mul_pd, Div div _mm256_div_pd);

impl Avx2 {
    binary!(
        even_lanes => _mm256_unpacklo_pd,
        odd_lanes => _mm256_unpackhi_pd,
        low_halves => _mm256_permute2f128_pd::<LOW_HALVES>,
        high_halves => _mm256_permute2f128_pd::<HIGH_HALVES>
    );
}

const LOW_HALVES: i32 = 0x20;
const HIGH_HALVES: i32 = 0x31;

impl Register for Avx2 {
    one_vector!();

    binary!(
        min => _mm256_min_pd,
        lt => _mm256_cmp_pd::<_CMP_LT_OQ>,
        le => _mm256_cmp_pd::<_CMP_LE_OQ>,
        and => _mm256_and_pd
    );

    #[inline(always)]
    fn splat(self, value: f64) -> Self {
        Self(self.0, self.0.avx._mm256_set1_pd(value))
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        Self(self.0, self.0.fma._mm256_fmadd_pd(self.1, factor.1, term.1))
    }

    #[inline(always)]
    fn mul_sub(self, factor: Self, term: Self) -> Self {
        Self(self.0, self.0.fma._mm256_fmsub_pd(self.1, factor.1, term.1))
    }

    #[inline(always)]
    fn neg_mul_add(self, factor: Self, term: Self) -> Self {
        Self(self.0, self.0.fma._mm256_fnmadd_pd(self.1, factor.1, term.1))
    }

    #[inline(always)]
    fn select(self, negative: Self, positive: Self) -> Self {
        Self(self.0, self.0.avx._mm256_blendv_pd(positive.1, negative.1, self.1))
    }

    #[inline(always)]
    fn mul_floor(self, factor: Self) -> Self {
        Self(self.0, self.0.avx._mm256_floor_pd(self.mul_add(factor, self.splat(0.0)).1))
    }

    #[inline(always)]
    fn all(self) -> bool {
        self.0.avx._mm256_movemask_pd(self.1) == 0b1111
    }

    #[inline(always)]
    fn apart(self, work: impl FnOnce()) {
        self.0.vectorize(work);
    }

    #[inline(always)]
    fn transpose([a, b, c, d]: [Self; LANES]) -> [Self; LANES] {
        let (even, odd) = ([a.even_lanes(b), c.even_lanes(d)], [a.odd_lanes(b), c.odd_lanes(d)]);
        [
            even[0].low_halves(even[1]),
            odd[0].low_halves(odd[1]),
            even[0].high_halves(even[1]),
            odd[0].high_halves(odd[1]),
        ]
    }
}

impl Lanes for Avx2 {
    binary!(max => _mm256_max_pd, or => _mm256_or_pd);

    #[inline(always)]
    fn load(self, lanes: Vector) -> Self {
        Self(self.0, cast(lanes))
    }

    #[inline(always)]
    fn lanes(self) -> Vector {
        cast(self.1)
    }

    #[inline(always)]
    fn prefetch(self, address: *const f64, once: bool) {
        if once {
            self.0.sse._mm_prefetch::<_MM_HINT_NTA>(address.cast());
        } else {
            self.0.sse._mm_prefetch::<_MM_HINT_T0>(address.cast());
        }
    }

    #[inline(always)]
    fn low_bits_as_exponent(self) -> Self {
        Self(self.0, cast(self.0.avx2._mm256_slli_epi64::<52>(cast(self.1))))
    }

    #[inline(always)]
    fn sums([a, b, c, d]: [Self; LANES]) -> Self {
        let (first, second) = (a.even_lanes(b) + a.odd_lanes(b), c.even_lanes(d) + c.odd_lanes(d));
        first.low_halves(second) + first.high_halves(second)
    }
}
