//! The moment rule against exact moments, and against the exact rank of each patch.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use super::cases::exactly;
use crate::exact::algorithm::from_float;
use crate::exact::moments::{ExactMoments, frame_of};
use crate::exact::recombination::{monomials, rank, recombine};
use crate::exact::{Fraction, Number, Rational};
use crate::fast::moments::{eliminate, monomial_count};
use crate::fast::simd::InstructionSet;
use crate::property::support::{Exact, check, on_threads, size};
use crate::property::tolerances;
use crate::test_data::noise;
use crate::{MomentError, MomentOptions, MomentRule, Points};

#[derive(Debug, Clone, Copy)]
enum Kind {
    Uniform,
    Constant,
    TwoValued,
    /// A few whole numbers, so that rows repeat and exchanges tie.
    Levels,
    /// An affine function of the column before.
    Collinear,
    HeavyTailed,
    Offset,
    /// Uniform, times this.
    Scaled(f64),
}

const KINDS: [Kind; 10] = [
    Kind::Uniform,
    Kind::Constant,
    Kind::TwoValued,
    Kind::Levels,
    Kind::Collinear,
    Kind::HeavyTailed,
    Kind::Offset,
    Kind::Scaled(1e-310),
    Kind::Scaled(-1e-160),
    Kind::Scaled(1e300),
];

fn table(kinds: &[Kind], rows: usize, seed: u64) -> Points {
    let (mut random, mut points) = (ChaCha8Rng::seed_from_u64(seed), Points::zeros(kinds.len(), 0));
    for _ in 0..rows {
        let mut value = 0.0;
        points.push(kinds.iter().map(|kind| {
            let draw: f64 = random.random();
            value = match kind {
                Kind::Uniform => draw,
                Kind::Constant => -2.5,
                Kind::TwoValued => 3.0 - 7.0 * f64::from(draw < 0.2),
                Kind::Levels => (4.0 * draw).floor(),
                Kind::Collinear => 5.0 - 3.0 * value,
                Kind::HeavyTailed => (draw - 0.5).recip().powi(3),
                Kind::Offset => 1e15 + (1000.0 * draw).floor(),
                Kind::Scaled(factor) => factor * draw,
            };
            value
        }));
    }
    points
}

/// The largest error of a moment of `columns`, over some of the data's rows and some of the rule's points.
fn distance(
    (data, rows): (&Points, impl Iterator<Item = usize>),
    (rule, points): (&MomentRule, std::ops::Range<usize>),
    columns: &[usize],
    frame: &[(Rational, Rational)],
) -> f64 {
    let at = |row: usize| Vec::from_iter(columns.iter().map(|&column| data.column(column)[row]));
    let mut all = ExactMoments::new(columns.len(), rule.degree());
    let mut kept = all.clone();
    rows.for_each(|row| all.add(&at(row), 1.0));
    points.for_each(|point| kept.add(&at(rule.row_numbers()[point]), rule.weights()[point]));
    size(&Exact::from_rational(&all.distance(data.rows() as u64, &kept, frame)))
}

fn is_sound(data: &Points, rule: &MomentRule, most: usize) -> TestCaseResult {
    prop_assert!(rule.weights().len() <= most && rule.weights().iter().all(|&weight| weight > 0.0));
    let (mut seen, mut points) = (Vec::new(), 0);
    for part in rule.patches() {
        let rows = || part.patch.rows.iter().map(|&row| row as usize);
        seen.extend(rows());
        prop_assert_eq!(std::mem::replace(&mut points, part.points.end), part.points.start);
        for point in part.points.clone() {
            let row = rule.row_numbers()[point];
            prop_assert!(rows().any(|own| own == row) && rule.points().row(point) == data.row(row));
        }
        let columns: Vec<usize> = part.patch.varying().collect();
        prop_assert!(rule.apart().iter().all(|column| !columns.contains(column)));
        let width = monomial_count(columns.len(), rule.degree());
        prop_assert!(part.points.len() <= width);
        let exact = |x: f64| Rational::from_float(x).unwrap();
        let frame: Vec<_> = part.frame.iter().map(|&(c, scale)| (exact(c), exact(scale))).collect();
        let error = distance((data, rows()), (rule, part.points.clone()), &columns, &frame);
        let sizes = (part.patch.rows.len(), width, rule.degree());
        let tolerance = tolerances::recombination(sizes, part.patch.mass);
        prop_assert!(
            error <= part.error && part.error <= tolerance,
            "{error:e}, {:e}, {tolerance:e}",
            part.error
        );
    }
    seen.sort_unstable();
    prop_assert!(seen.into_iter().eq(0..data.rows()) && points == rule.weights().len());

    let spans = data.columns().iter().map(|column| crate::data::Span::of(column));
    let frame: Vec<_> = spans.map(|span| frame_of(span.low, span.high)).collect();
    let columns: Vec<usize> = (0..data.dimension()).collect();
    let error = distance((data, 0..data.rows()), (rule, 0..points), &columns, &frame);
    prop_assert!(error <= rule.rounding_bound(), "{error:e} above {:e}", rule.rounding_bound());
    Ok(())
}

fn rule_of(data: &Points, degree: usize, most: usize) -> MomentRule {
    MomentRule::new(data, MomentOptions::points(most).with_degree(degree)).unwrap()
}

#[test]
fn awkward_columns_give_positive_weights_and_moments_within_the_bound() {
    // Numbers near the ends of the range have thousands of bits, so they get the smaller cases.
    for (kinds, cases, degrees) in [(&KINDS[..7], 40, 4_usize), (&KINDS[..], 12, 2)] {
        let columns = vec(proptest::sample::select(kinds), 1..=3);
        let sizes = (1..=degrees, 1_usize..=4, 0_usize..5, prop_oneof![1_usize..60, 1_usize..900]);
        check(
            cases,
            (columns, sizes, any::<u64>()),
            |(kinds, (degree, patches, spare, rows), seed)| {
                let data = table(&kinds, rows, seed);
                let most = patches * monomial_count(kinds.len(), degree) + spare;
                is_sound(&data, &rule_of(&data, degree, most), most)
            },
        );
    }
}

#[test]
fn high_degrees_wide_tables_and_ties_stay_within_the_bound() {
    for (kinds, degree, rows) in [
        (&[Kind::Offset][..], 16, 300),
        (&[Kind::Offset; 2], 9, 400),
        (&[Kind::Levels; 9], 2, 1500),
        (&[Kind::TwoValued; 8], 2, 1500),
        (&[Kind::HeavyTailed; 2], 1, 20_000),
    ] {
        let (data, most) = (table(kinds, rows, 1), monomial_count(kinds.len(), degree));
        is_sound(&data, &rule_of(&data, degree, most), most).unwrap();
    }
}

#[test]
fn no_patch_has_more_points_than_the_rank_of_its_moments() {
    // These are all whole numbers, so their dependences are exact.
    let kinds = [Kind::Constant, Kind::TwoValued, Kind::Levels, Kind::Collinear, Kind::Offset];
    let columns = vec(proptest::sample::select(kinds.to_vec()), 2..=3);
    check(40, (columns, 1_usize..=3, 30_usize..90, any::<u64>()), |(kinds, degree, rows, seed)| {
        let data = table(&kinds, rows, seed);
        for part in rule_of(&data, degree, monomial_count(kinds.len(), degree)).patches() {
            let row = |&row: &u32| exactly::<Exact>(&data.row(row as usize));
            let rows: Vec<_> = part.patch.rows.iter().map(row).collect();
            prop_assert!(part.points.len() <= rank(&rows, degree));
        }
        Ok(())
    });
    let line = table(&[Kind::Offset, Kind::Collinear, Kind::Constant], 5000, 1);
    assert_eq!(rule_of(&line, 3, 10).weights().len(), 4);
}

#[test]
fn an_elimination_keeps_the_sums_within_its_bound_on_as_many_vectors_as_their_rank() {
    // The vectors are the powers of points on so many levels. Entries `scale` times their mass make
    // the first attempt too inaccurate, so that it is repeated with fewer exchanges at a time.
    for (width, count, levels, scale) in [
        (3, 7, 1e9, 1.0),
        (11, 40, 1e9, 1.0),
        (6, 30, 4.0, 1.0),
        (5, 16, 1e9, 3e4),
        (4, 13, 1e9, 1e9),
    ] {
        let mut sums = Vec::new();
        for place in 0..count {
            let x = (noise(0, place) * levels).floor() / levels * 2.0 - 1.0;
            let mass = (place % 3 + 1) as f64;
            sums.push(mass);
            sums.extend((1..width).map(|power| mass * scale * libm::pow(x, power as f64)));
        }
        let mut factors = vec![0.1; count];
        let bound = eliminate(InstructionSet::selected(), (&sums, width), 0, &mut factors);
        assert!(factors.iter().all(|&factor| factor >= 0.0));
        let kept = factors.iter().filter(|&&factor| factor > 0.0).count();
        assert_eq!(kept, width.min(levels as usize));
        for entry in 0..width {
            let change = |(&factor, vector): (&f64, &[f64])| {
                let [after, before, value] = [factor, 0.1, vector[entry]].map(from_float::<Exact>);
                (after - &before) * &value
            };
            let change = size(&Exact::total(factors.iter().zip(sums.chunks(width)).map(change)));
            assert!(change <= scale * bound, "{count} of {width}: {change:e} above {bound:e}");
        }
    }
}

#[test]
fn the_reference_has_exactly_the_moments_and_as_many_points_as_the_fast_rule() {
    check(
        12,
        (1_usize..=2, 1_usize..=2, 8_usize..20, any::<u64>()),
        |(columns, degree, rows, seed)| {
            let data = table(&vec![Kind::Uniform; columns], rows, seed);
            let rows: Vec<Vec<Exact>> = (0..rows).map(|row| exactly(&data.row(row))).collect();
            let (reference, width) = (recombine(&rows, degree), monomial_count(columns, degree));
            prop_assert!(reference.iter().all(|(_, weight)| *weight > Exact::int(0)));
            for k in 0..width {
                let value = |row: usize| monomials(&rows[row], degree).swap_remove(k);
                let kept = Exact::total(reference.iter().map(|(row, w)| value(*row) * w));
                prop_assert_eq!(
                    kept * &Exact::count(rows.len()),
                    Exact::total((0..rows.len()).map(value))
                );
            }
            prop_assert_eq!(
                [reference.len(), rule_of(&data, degree, width).weights().len()],
                [width; 2]
            );
            Ok(())
        },
    );
    let repeated = [1.0, 2.0, 1.0, 1.0].map(|x| vec![from_float::<Fraction>(x)]);
    assert_eq!(recombine(&repeated, 3), [(0, Fraction::ratio(3, 4)), (1, Fraction::ratio(1, 4))]);
}

#[test]
fn every_instruction_set_and_thread_count_gives_the_same_bits() {
    let mixed = [Kind::Uniform, Kind::HeavyTailed, Kind::Levels, Kind::TwoValued];
    for (kinds, rows, most) in [(&mixed[..], 40_001, 130), (&[Kind::Uniform; 23], 460, 300)] {
        let (data, options) = (table(kinds, rows, 2), MomentOptions::points(most));
        let build = |simd| MomentRule::of_batch(data.mean(), &options, simd).unwrap();
        let expected = on_threads(1, || build(InstructionSet::selected()));
        for simd in InstructionSet::available() {
            assert!(on_threads(3, || build(simd)) == expected, "{}", simd.name());
        }
    }
}

#[test]
fn labels_are_found_and_kept_apart_as_far_as_the_points_allow() {
    let kinds = [Kind::TwoValued, Kind::Uniform, Kind::Levels, Kind::TwoValued];
    let data = table(&kinds, 2000, 3);
    let apart = |options: MomentOptions| {
        MomentRule::new(&data, options.with_degree(2)).map(|rule| rule.apart().to_vec())
    };
    let points = MomentOptions::points;
    // With none, one and both apart, a patch has 15, 10 and 6 moments.
    assert_eq!([19, 20, 24].map(|most| apart(points(most)).unwrap()), [&[][..], &[3], &[0, 3]]);
    assert_eq!(apart(points(48).with_discrete([2])), Ok(vec![0, 2, 3]));
    let too_few = MomentError::TooFewPoints { points: 39, degree: 2, moments: 10, needed: 40 };
    assert_eq!(apart(points(39).with_discrete([2])), Err(too_few));
    assert_eq!(apart(points(50).with_discrete([1])), Err(MomentError::TooManyGroups(50)));
    assert_eq!(apart(points(50).with_discrete([4])), Err(MomentError::NoSuchColumn(4)));
    assert_eq!(apart(points(2000)), Ok(vec![0, 1, 2, 3]));
    for bad in [f64::NAN, f64::INFINITY] {
        let data = Points::from_columns(vec![vec![0.0, 1.0], vec![1.0, bad]]).unwrap();
        assert_eq!(MomentRule::new(&data, points(5)), Err(MomentError::NotFinite(1)));
    }
}
