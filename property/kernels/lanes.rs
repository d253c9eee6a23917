//! Every vector operation means the same on every instruction set, down to zeros' signs.

use proptest::prelude::*;

use crate::fast::simd::{InstructionSet, Kernel, Lanes, Vector};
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
        results.push(a.floor());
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
                x.floor(),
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
