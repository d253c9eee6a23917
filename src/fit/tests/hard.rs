//! Whole fits of dependent columns, far values, separable classes and signed weights.

use num_traits::{Signed, Zero};

use super::cases::{Case, Feature, digests};
use crate::exact::{Rational, integer};
use crate::loss::Link::{Logistic, Ridge};

fn told(case: &Case) -> String {
    let fit = match case.fit() {
        Ok(fit) => fit,
        Err(error) => return format!("REFUSED {error}"),
    };
    let (passes, termination) = (
        fit.oracle_calls / case.data.rows() as u64,
        if fit.converged { "converged" } else { "UNSETTLED" },
    );
    let model = format!("{:?} + {:?}, risk {:?}", fit.coefficients, fit.intercept, fit.risk);
    let warnings = fit.warnings.iter().map(|warning| format!("\n    {}", warning.describe(&[])));
    format!("{model}, {ending} in {passes} passes{}", warnings.collect::<String>())
}

/// The coefficients and the intercept from the normal equations, which must be positive definite.
fn exact_ridge(case: &Case) -> Vec<Rational> {
    let exact = |value: f64| Rational::from_float(value).unwrap();
    let count = case.data.dimension();
    let mut equations = vec![vec![Rational::zero(); count + 1]; count];
    for row in 0..case.data.rows() {
        let weight = exact(case.weights.as_ref().map_or(1.0, |weights| weights[row]));
        let mut values: Vec<Rational> = case.data.row(row).into_iter().map(exact).collect();
        values.insert(count - 1, integer(1));
        for (j, equation) in equations.iter_mut().enumerate() {
            let factor = &weight * &values[j];
            equation.iter_mut().zip(&values).for_each(|(sum, value)| *sum += &factor * value);
            if j < count - 1 {
                equation[j] += &weight * exact(case.l2 / 2.0);
            }
        }
    }
    for j in 0..count {
        let pivot: Vec<Rational> =
            equations[j].iter().map(|entry| entry / &equations[j][j]).collect();
        for equation in &mut equations {
            let multiple = equation[j].clone();
            equation.iter_mut().zip(&pivot).for_each(|(entry, part)| *entry -= &multiple * part);
        }
        equations[j] = pivot;
    }
    equations.into_iter().map(|mut equation| equation.remove(count)).collect()
}

#[test]
fn ridge_is_right_to_the_last_bit() {
    let is_independent = |feature: &Feature| match *feature {
        Feature::Near(share) => share >= 1e-8,
        Feature::Plain | Feature::Offset(_) | Feature::Far(..1e12) | Feature::Scaled(..1.0) => true,
        _ => false,
    };
    let is_noisy =
        |case: &Case| (9..=14).contains(&case.data.rows()) && !case.name.contains("noise 0");
    let is_even = |case: &Case| case.name.contains("Equal") || case.name.contains("Positive");
    let cases = (0..).map(|seed| Case::drawn(Ridge, seed));
    let cases = cases
        .filter(|case| is_noisy(case) && is_even(case) && case.features.iter().all(is_independent));
    for case in cases.take(30) {
        let fit = case.fit().unwrap();
        assert!(fit.converged, "{}", case.name);
        for (&found, exact) in
            fit.coefficients.iter().chain([&fit.intercept]).zip(exact_ridge(&case))
        {
            let error = (Rational::from_float(found).unwrap() - &exact).abs();
            assert!(error * integer(1_u64 << 52) <= exact.abs(), "{}: {found:?}", case.name);
        }
    }
}

#[test]
fn two_groups_get_their_log_odds_in_any_units() {
    // One in four of the first group is positive, and two in three of the second.
    for (low, high) in [(0.0, 1.0), (-3.0, 4.0), (1.7e9, 1.7e9 + 4.0), (0.0, 3e-200), (0.0, 3e200)]
    {
        let columns = format!("{low} {low} {low} {low} {high} {high} {high}/0 0 0 1 0 1 1");
        let fit = Case::written(Logistic, &columns, "", 0.0).fit().unwrap();
        let slope = 6_f64.ln() / (high - low);
        assert!(fit.converged && (fit.coefficients[0] / slope - 1.0).abs() < 1e-9, "{fit:?}");
        assert!((fit.intercept / (-3_f64.ln() - slope * low) - 1.0).abs() < 1e-9, "{fit:?}");
        assert!((fit.risk - 64_f64.ln() / 7.0).abs() < 1e-14, "{fit:?}");
    }
}

#[test]
fn each_kind_of_trouble_has_its_answer() {
    #[rustfmt::skip]
    let cases = [
        (Ridge, "1 2 3 4/5 8 11 14", "", 0.0),
        (Ridge, "1 2 3 4/5 8 11 14", "", 2.5),
        (Ridge, "1 2 3 4/7 7 7 7", "", 0.0),
        (Ridge, "3 3 3 3/1 2 3 4/5 8 11 14", "", 0.0),
        (Ridge, "3/5", "", 0.0),
        (Ridge, "1 2 3 4/3 6 9 12/5 8 11 14", "", 0.0),
        (Ridge, "1 2 3 4/3 6 9 12/5 8 11 14", "", 1e-40),
        (Ridge, "1 2 3 4/3 6 9 12/-1 -2 -3 -4/5 8 11 14", "", 1e-40),
        (Ridge, ".1 .2 .7 .4 .9/.2 .5 .1 .3 .3/.3 .7 .8 .7 1.2/4 1 3 8 2/1 5 2 4 9", "", 0.0),
        (Ridge, "1 2 3 4/1 2.000001 3 4/0 1 0 0", "", 0.0),
        (Ridge, "1 2 3 4 5/1 2.0000000000000004 3 4 5/0 1 0 0 0", "", 0.0),
        (Ridge, "1e-12 2e-12 3e-12/5 8 11", "", 3.0),
        (Ridge, "1 2 3 1e30/5 8 11 14", "", 0.0),
        (Ridge, "1 2 4 1e30/3 1 2 1e30/1 4 5 3", "", 0.0),
        (Ridge, "1 2 4 1e300/3 1 2 1e300/-2 1 2 0", "", 0.0),
        (Ridge, "1 2 3 1e30/3 6 9 3e30", "", 0.0),
        (Ridge, "1 2 1e20 1e20 1e20/3 5 7 8 9", "", 0.0),
        (Ridge, "1e-300 2e-300 3e-300/1e300 2e300 4e300", "", 0.0),
        (Ridge, "1 2 3 4/5 8 11 NaN", "3 1 2 0", 0.0),
        (Ridge, "1 2 3 4/5 8 11 NaN", "", 0.0),
        (Ridge, "1 2 3/5 8 11", "1e308 1e308 1e308", 0.0),
        (Ridge, "1 2 3/5 9 11", "3 -1 3", 0.0),
        (Ridge, "1 2 3/5 9 11", "-1 5 -1", 0.0),
        (Ridge, "1 3 3/5 9 11", "3 1 -1", 0.0),
        (Ridge, "1 3 3/5 9 9", "3 1 -1", 0.0),
        (Ridge, "1 2 3/5 9 11", ".1 .2 -.3", 0.0),
        (Ridge, "1 2 3/5 9 11", "1 inf 1", 0.0),
        (Ridge, "1 2 3/5 9 11", "1 1", 0.0),
        (Ridge, "1 2 3/5 9 11", "", -1.0),
        (Ridge, "1 2 3/5 9 11", "", f64::INFINITY),
        (Logistic, "1 2 3 4/0 1 0 1", "", 0.0),
        (Logistic, "1 2 3 4/0 1 0 1", "2 2 2 2", 0.0),
        (Logistic, "1 2 3 4/3 6 9 12/0 1 0 1", "", 0.0),
        (Logistic, "1 2 3 4/3 6 9 12/0 1 0 1", "", 1e-30),
        (Logistic, "1 2 3 4 1e30/0 1 0 1 1", "", 0.0),
        (Logistic, "1 2 3 4 1e300/0 1 0 1 1", "", 0.0),
        (Logistic, "1 2 3 4 1e30/0 1 0 1 0", "", 0.0),
        (Logistic, "1 2 3 4 2 3 1e30/5 3 4 1 2 2 1e30/0 1 0 1 0 1 1", "", 0.3),
        (Logistic, "1 2 3 4/0 0 1 1", "", 0.0),
        (Logistic, "1 2 3 4/0 0 1 1", "", 1e-20),
        (Logistic, "1 2 2 4/0 0 1 1", "", 0.0),
        (Logistic, "1 2 3 4 2/0 0 0 0 1/0 1 0 1 1", "", 0.0),
        (Logistic, "1 2.000000001 2 4/0 0 1 1", "", 0.0),
        (Logistic, "1 2 3 4 4/0 1 0 1 1", "1 1 1 2 -1", 0.0),
        (Logistic, "1 2 3 4 4/0 0 1 1 0", "1 1 1 1 -.1", 0.0),
        (Logistic, "1 2 3/0 1 1", "5 1 -1", 0.0),
        (Logistic, "1 2 3/0 1 1", "0 1 1", 0.0),
        (Logistic, "1 2 3/1 1 1", "0 1 1", 0.0),
        (Logistic, "1 2 3/0 0 0", "", 0.0),
        (Logistic, "1 2 3/0 1 2", "", 0.0),
    ];
    let cases = cases.map(|(link, columns, weights, l2)| Case::written(link, columns, weights, l2));
    let text = cases.map(|case| format!("{}\n    {}\n", case.name, told(&case))).concat();
    insta::assert_snapshot!("written", text);
}

#[test]
fn drawn_ridge_problems_end_as_recorded() {
    insta::assert_snapshot!("ridge", digests(Ridge, 15, &|case| format!("{:?}", case.fit())));
}

#[test]
fn drawn_logistic_problems_end_as_recorded() {
    insta::assert_snapshot!("logistic", digests(Logistic, 6, &|case| format!("{:?}", case.fit())));
}
