//! Every vector operation means the same on every instruction set, down to zeros' signs.

use proptest::prelude::*;

use crate::fast::simd::{InstructionSet, Kernel, Lanes, Register, Vector, WideKernel};
use crate::property::support::check;

struct Operations([Vector; 4]);

impl Kernel for Operations {
    type Output = (Vec<Vector>, bool);

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) -> Self::Output {
        let rows @ [a, b, c, _] = self.0.map(|lanes| zero.load(lanes));
        let mut results = vec![
            a + b,
            a - b,
            a * b,
            a.mul_add(b, c),
            a.mul_sub(b, c),
            a.min(b),
            a.max(b),
            a.lt(b),
            a.le(b),
        ];
        results.extend([(a * a).mul_floor(zero.splat(8.0)), a.neg_mul_add(b, c)]);
        results.extend([
            a.and(b),
            a.or(b),
            a.select(b, c),
            zero.splat(a.sum()),
            V::sums(rows),
            V::transpose(rows)[2],
        ]);
        results.extend((0..=4).map(|length| zero.load_or(&self.0[0][..length], 7.0)));
        (results.into_iter().map(V::lanes).collect(), a.le(b).all())
    }
}

#[test]
fn each_operation_is_its_scalar_definition() {
    let number = || prop_oneof![proptest::sample::select(vec![0.0, -0.0, 1.0, -1.0]), -9.0..9.0];
    check(200, [(); 4].map(|()| [(); 4].map(|()| number())), |rows @ [a, b, c, _]: [Vector; 4]| {
        let (mask, sum) = (
            |set: bool| f64::from_bits(if set { u64::MAX } else { 0 }),
            |v: Vector| (v[0] + v[1]) + (v[2] + v[3]),
        );
        let lane = |i: usize| {
            let (x, y, z) = (a[i], b[i], c[i]);
            let mut results = vec![
                x + y,
                x - y,
                x * y,
                x.mul_add(y, z),
                x.mul_add(y, -z),
                if x < y { x } else { y },
                if x > y { x } else { y },
            ];
            results.extend([
                mask(x < y),
                mask(x <= y),
                (x * x * 8.0).floor(),
                (-x).mul_add(y, z),
                f64::from_bits(x.to_bits() & y.to_bits()),
                f64::from_bits(x.to_bits() | y.to_bits()),
            ]);
            results.extend([
                if x.is_sign_negative() { y } else { z },
                sum(a),
                sum(rows[i]),
                rows[i][2],
            ]);
            results.extend((0..=4).map(|length| if i < length { x } else { 7.0 }));
            results.into_iter().map(f64::to_bits).collect::<Vec<_>>()
        };
        for simd in InstructionSet::available() {
            let (results, all) = simd.run(Operations(rows));
            prop_assert_eq!(all, (0..4).all(|i| a[i] <= b[i]));
            for i in 0..4 {
                prop_assert_eq!(
                    results.iter().map(|result| result[i].to_bits()).collect::<Vec<_>>(),
                    lane(i),
                    "{}",
                    simd.name()
                );
            }
        }
        Ok(())
    });
}

/// The floor of `x * factor`, and whether the register takes products that round.
struct Floor(f64, f64);

impl WideKernel for Floor {
    type Output = (f64, bool);

    #[inline(always)]
    fn run<R: Register>(self, zero: R) -> Self::Output {
        let floor = zero.splat(self.0).mul_floor(zero.splat(self.1));
        (floor.vector(R::VECTORS - 1).lanes()[3], R::FLOORS_EXACTLY)
    }
}

#[test]
fn a_floor_is_that_of_the_exact_product_and_never_minus_zero() {
    for simd in InstructionSet::available() {
        assert_eq!(simd.run_wide(Floor(-0.0, 8.0)).0.to_bits(), 0);
        for (edge, patches) in (1..50_u32).flat_map(|all| (1..=all).map(move |edge| (edge, all))) {
            let (edge, factor) = (f64::from(edge), f64::from(patches));
            for x in [(edge / factor).next_down(), edge / factor, (edge / factor).next_up()] {
                let (floor, takes_any) = simd.run_wide(Floor(x, factor));
                // A fused operation has the sign of the exact result.
                let expected = if x.mul_add(factor, -edge) < 0.0 { edge - 1.0 } else { edge };
                let is_promised = takes_any || patches.is_power_of_two();
                assert!(floor == expected || !is_promised, "{x} * {factor} on {}", simd.name());
            }
        }
    }
}

/// Were one missed, the suites would pass without ever running it.
#[test]
fn the_machines_instruction_sets_are_found_and_the_fastest_is_used() {
    let names: Vec<_> = InstructionSet::available().into_iter().map(InstructionSet::name).collect();
    #[cfg(target_arch = "x86_64")]
    assert_eq!(
        [names.contains(&"avx2"), names.contains(&"avx512")],
        [
            is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma"),
            is_x86_feature_detected!("avx512vl")
        ]
    );
    assert!(names.iter().all(|&name| InstructionSet::named(name).name() == name));
    let wanted = std::env::var("PPIGD_SIMD").ok().filter(|wanted| names.contains(&wanted.as_str()));
    assert_eq!(
        (names[0], InstructionSet::selected().name()),
        ("scalar", wanted.as_deref().unwrap_or(names[names.len() - 1]))
    );
}
