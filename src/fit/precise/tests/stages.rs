//! Frames, Gram matrices, their factors and the objective.

use std::fmt::Write;

use super::{doubles, highs};
use crate::fit::double::Double;
use crate::fit::precise::cholesky::{Cholesky, Noise};
use crate::fit::precise::frame::{Frame, Shear};
use crate::fit::precise::gram::{Gram, Weighting};
use crate::fit::precise::objective::Objective;
use crate::fit::precise::ridge;
use crate::fit::precise::separation::separates;
use crate::fit::precise::standard::Standardisation;
use crate::fit::tests::cases::{Case, digests};
use crate::loss::Link::{Logistic, Ridge};
use crate::optim::newton::Spectrum;

/// In its frame the features are `0 .5 1.5 1` and `-1 0 .5 1.5`, and the target is `0 1 .5 1.5`.
const COLUMNS: &str = "20 22 26 24/-8 0 4 12/40 44 42 46";

#[test]
fn the_objective_and_its_hessian_are_those_worked_by_hand() {
    for weights in ["", "3 3 3 3"] {
        let case = Case::written(Ridge, COLUMNS, weights, 32.0);
        let problem = case.problem().unwrap();
        let frame = Frame::new(&problem, true);
        // The residuals are 2, 7.5, 13.5 and 16, and the coefficients 3/4 and 5/8.
        let theta = doubles(&[3.0, 5.0, 7.0, -1.0]);
        let objective = Objective::at(&frame, &theta);
        assert_eq!((objective.value, objective.size), (124.625 + 15.25, 15.25));
        assert_eq!(highs(&objective.gradient), [20.0 + 6.0, 14.375 + 2.5, 19.5]);
        assert_eq!(objective.value_after(&doubles(&[0.0, 0.0, -3.0])), 139.875 - 29.25);
        let gram = Gram::new(&frame, Weighting::Curvature, &theta).penalised(&frame);
        let entry = |(j, k): (usize, usize)| gram.entry(j, k).high * gram.sizes[j] * gram.sizes[k];
        let entries = [(0, 0), (0, 1), (1, 1), (0, 2), (2, 1), (2, 2)].map(entry);
        assert_eq!(entries, [1.75 + 2.0, 1.125, 1.75 + 0.5, 1.5, 0.5, 2.0]);
        let model = frame.model(&theta, 3.0, true);
        assert_eq!((model.coefficients, model.intercept, model.risk), (vec![3.0, 2.5], 8.0, 48.0));
    }
}

#[test]
fn standardised_parameters_predict_the_same_in_the_frame() {
    let case = Case::written(Ridge, COLUMNS, "", 0.0);
    let problem = case.problem().unwrap();
    let frame = Frame::new(&problem, false);
    // In the frame the widths are 1.5, 2.5 and 1.5, and the centres 1, 0.5 and 1.
    let standard = Standardisation::new(&frame);
    assert_eq!(highs(&standard.parameters(&frame, &[3.0, 5.0, 7.0])), [3.0, 3.0, 7.0, -1.0]);
    assert_eq!(standard.gradient(&doubles(&[21.0, 12.75, 3.0])), [8.0, 3.0, 2.0]);
}

#[test]
fn shears_change_no_prediction_and_can_cancel() {
    let case = Case::written(Ridge, COLUMNS, "", 0.0);
    let problem = case.problem().unwrap();
    let (mut frame, plain) = (Frame::new(&problem, true), doubles(&[3.0, 5.0, 7.0, -1.0]));
    let mut theta = plain.clone();
    for (pivot, other, multiple) in
        [(0, 1, 3.0), (1, 0, 5.0), (1, 3, 7.0), (1, 0, -5.0), (0, 1, -3.0)]
    {
        let shear = Shear { pivot, multiples: vec![(other, multiple)] };
        frame.shear(&shear);
        shear.apply_to(&mut theta);
        assert_eq!(frame.block(problem.pass()).predict(&theta)[0].high, [2.0, 7.5, 13.5, 16.0]);
        assert_eq!(frame.unsheared(&theta), plain);
    }
    let block = frame.block(problem.pass());
    assert_eq!(block.row(2), [1.5, 0.5, 1.0, 28.5]);
    assert_eq!(
        block.terms(&doubles(&[-3.0, 5.0]), [7.0, 0.0].into_iter()),
        [26.0, 22.5, 28.0, 31.5]
    );
}

#[test]
fn a_value_that_a_step_all_but_cancels_is_zero() {
    let objective = Objective { value: 3e12, size: 0.0, gradient: doubles(&[-2.0]) };
    let after = [299.0, 301.0].map(|rest| objective.value_after(&doubles(&[3e12 - rest])));
    assert_eq!(after, [0.0, 301.0]);
}

#[test]
fn a_direction_separates_only_if_it_lowers_no_margin_and_raises_one() {
    // In these two, the row that decides lies in a second block.
    let (zeros, ties) = ("0 ".repeat(1030), "0 1 ".repeat(515));
    let (raised, lowered) = (format!("{zeros} 5/{ties} 1"), format!("5 {zeros} -4/1 {ties} 1"));
    for (columns, guess, expected) in [
        ("-3 -1 1 5/0 0 1 1", [900.0, 0.0], true),
        ("-3 -1 1 5/0 0 1 1", [0.0, 0.0], false),
        ("-3 1 1 5/0 0 1 1", [900.0, -220.0], true),
        ("-3 1.000000001 1 5/0 0 1 1", [900.0, -220.0], false),
        ("-3 1 1 5 -2/0 0 1 1 1", [900.0, -220.0], false),
        (&raised, [900.0, 0.0], true),
        (&lowered, [900.0, 0.0], false),
    ] {
        let case = Case::written(Logistic, columns, "", 0.0);
        let problem = case.problem().unwrap();
        let guess = doubles(&[guess[0], guess[1], 0.0]);
        assert_eq!(separates(&Frame::new(&problem, true), &guess, 20.0), expected, "{columns:.40}");
    }
}

#[test]
fn refinement_goes_on_while_a_poor_hessian_still_contracts() {
    let case = Case::written(Ridge, "21 22 26 24/-8 0 4 13/40 44 42 47", "", 0.0);
    let mut text = String::new();
    for error in [0.0, 1e-12, 1e-9, 1e-6, 1e-3, 0.03, 0.1, 3.0] {
        let problem = case.problem().unwrap();
        let first = problem.on_rows(&[0.0; 3], crate::loss::Order::Hessian);
        let hessian: Vec<f64> = first.hessian.iter().map(|entry| entry * (1.0 + error)).collect();
        let hessian = Spectrum::new(&hessian).unwrap();
        let model = ridge::refine(&problem, &hessian.step(&first.gradient), &hessian);
        let coefficients = model.map(|model| model.coefficients);
        writeln!(text, "{error:?}: {coefficients:?} in {} passes", problem.calls() / 4).unwrap();
    }
    insta::assert_snapshot!("refinement", text);
}

fn stages(case: &Case) -> String {
    let Ok(problem) = case.problem() else { return String::new() };
    let frame = Frame::new(&problem, true);
    let mut theta = frame.origin();
    theta[frame.intercept()] = Double::from(0.3);
    let objective = Objective::at(&frame, &theta);
    let mut text = format!("{:?}", (objective.value, objective.size, &objective.gradient));
    let gram = Gram::new(&frame, Weighting::Curvature, &theta).penalised(&frame);
    write!(text, " {:?} {:?}", gram.sizes, gram.absolute_diagonal).unwrap();
    for noise in [Noise::Arithmetic, Noise::Data, Noise::Weights] {
        let factor = Cholesky::new(&frame, &gram, noise);
        let step = highs(&factor.step(&objective.gradient));
        write!(text, " {:?}", (factor.rank(), factor.indefinite, factor.condition, step)).unwrap();
        for (flat, vector) in factor.flat.iter().zip(factor.null_vectors(1e-4)) {
            let slope = factor.slope(flat, &objective.gradient).high;
            write!(
                text,
                " {:?}",
                (flat.lead, flat.tolerance, flat.gross_curvature, slope, highs(&vector))
            )
            .unwrap();
        }
    }
    text
}

#[test]
fn drawn_problems_are_factorised_as_recorded() {
    insta::assert_snapshot!("factors", digests(Ridge, 3, &stages) + &digests(Logistic, 2, &stages));
}
