//! Seeds, case counts and snapshot settings that every suite shares.

use std::fmt::{Debug, Formatter};
use std::path::{Path, PathBuf};

use proptest::strategy::{NewTree, Strategy, ValueTree};
use proptest::test_runner::{Config, Reason, RngSeed, TestCaseResult, TestRunner};
use quickcheck::{Gen, QuickCheck, Testable};

use crate::exact::algorithm::from_float;
use crate::exact::decimal::{Round, to_f64};
use crate::exact::{Number, Rational};

/// GMP's rationals where it builds, and num-rational's elsewhere.
#[cfg(gmp)]
pub(super) type Exact = rug::Rational;
#[cfg(not(gmp))]
pub(super) type Exact = crate::exact::Fraction;

fn variable(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().expect("a whole number"))
}

fn seed() -> u64 {
    variable("PPIGD_SEED", 1)
}

fn multiplier() -> u64 {
    variable("PPIGD_CASES", 1)
}

#[track_caller]
fn fail(failure: impl std::fmt::Display) -> ! {
    let test = std::thread::current().name().unwrap_or_default().to_owned();
    panic!(
        "{failure}\nTo replay: PPIGD_SEED={} PPIGD_CASES={} cargo test --lib {test}",
        seed(),
        multiplier()
    );
}

/// A property together with the value to try it on. It shows as that value.
trait Trial: Debug {
    fn run(self: Box<Self>) -> TestCaseResult;
}

struct Applied<'a, T>(T, &'a dyn Fn(T) -> TestCaseResult);

impl<T: Debug> Debug for Applied<'_, T> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(formatter)
    }
}

impl<T: Debug> Trial for Applied<'_, T> {
    fn run(self: Box<Self>) -> TestCaseResult {
        self.1(self.0)
    }
}

/// Any strategy as one type, so that proptest's runner is compiled once. `boxed` would forbid borrowing.
struct Trials<'a, 'b>(&'b dyn Fn(&mut TestRunner) -> Result<Tree<'a, 'b>, Reason>);

type Tree<'a, 'b> = Box<dyn ValueTree<Value = Box<dyn Trial + 'a>> + 'b>;

impl Debug for Trials<'_, '_> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("trials")
    }
}

impl<'a, 'b> Strategy for Trials<'a, 'b> {
    type Tree = Tree<'a, 'b>;
    type Value = Box<dyn Trial + 'a>;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        self.0(runner)
    }
}

/// Runs a proptest property on seeded cases, and shrinks a failure.
#[track_caller]
pub(super) fn check<S: Strategy>(
    cases: u64,
    strategy: S,
    property: impl Fn(S::Value) -> TestCaseResult,
) {
    let trials = strategy.prop_map(|value| Box::new(Applied(value, &property)) as Box<dyn Trial>);
    run(cases, &Trials(&|runner| Ok(Box::new(trials.new_tree(runner)?))));
}

#[track_caller]
fn run(cases: u64, trials: &Trials<'_, '_>) {
    let config = Config {
        cases: (cases * multiplier()) as u32,
        rng_seed: RngSeed::Fixed(seed()),
        failure_persistence: None,
        max_shrink_time: 3000,
        ..Config::default()
    };
    if let Err(failure) = TestRunner::new(config).run(trials, Trial::run) {
        fail(failure);
    }
}

/// Runs a quickcheck law on seeded cases, and shrinks a failure. Vectors have up to `size` entries.
#[track_caller]
pub(super) fn law(size: usize, law: impl Testable) {
    let cases = 200 * multiplier();
    let mut runner = QuickCheck::new()
        .rng(Gen::from_size_and_seed(size, seed()))
        .tests(cases)
        .max_tests(10 * cases);
    match runner.quicktest(law) {
        Ok(passed) => assert_eq!(passed, cases, "too many cases were discarded"),
        Err(failure) => fail(format!("{failure:?}")),
    }
}

/// A path in the repository.
pub(super) fn committed(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Compares text with `snapshots/NAME.snap`.
pub(super) fn snapshot(name: &str, text: &str) {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(committed("snapshots"));
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.bind(|| insta::assert_snapshot!(name, text));
}

/// At least the size of a number.
pub(super) fn size(value: &impl Number) -> f64 {
    to_f64(&value.magnitude().exact(), Round::Up)
}

/// Fails unless the exact answer lies within `tolerance` of the computed one.
pub(super) fn encloses<T: Number>(
    computed: f64,
    tolerance: f64,
    exact: &T,
    what: impl std::fmt::Display,
) -> TestCaseResult {
    let distance = Rational::from_float(computed)
        .map_or(f64::INFINITY, |_| size(&(from_float::<T>(computed) - exact)));
    proptest::prop_assert!(
        distance <= tolerance,
        "{what}: {computed:e} (bits {:#018x}) is {distance:e} from the exact value, beyond {tolerance:e}",
        computed.to_bits()
    );
    Ok(())
}

pub(super) fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}
