use super::*;
use crate::fit::precise::tests::doubles;
use crate::fit::tests::cases::Case;
use crate::loss::Link;

/// In the frame the feature is as it is here. The loss is least at a slope of ln 3.
fn case() -> Case {
    Case::written(Link::Logistic, "-1 -1 -1 -1 1 1 1 1/0 0 0 1 0 1 1 1", "", 0.0)
}

fn slope(value: f64) -> Vec<Double> {
    doubles(&[value, 0.0, 0.0])
}

#[test]
fn a_step_is_measured_by_how_far_it_moves_the_margins() {
    let case = Case::written(Link::Logistic, "-1 1.5/0 1", "", 0.0);
    let problem = case.problem().unwrap();
    let frame = Frame::new(&problem, true);
    let movement = |from, by| MarginChange::of(&frame, &slope(from), &slope(by));
    let shares = |from, by| [movement(from, by).rise, movement(from, by).fall];
    assert_eq!(
        [shares(0.25, 3.0), shares(4.0, 3.0), shares(4.0, -3.0)],
        [[4.5, 0.0], [0.75, 0.0], [0.0, 0.75]]
    );
    let settled = [3e-9, -3e-9, 5e-9, -5e-9].map(|by| movement(4.0, by).is_settled());
    assert_eq!(settled, [true, true, false, false]);
    let blocking_row =
        |from, by| movement(from, by).blocking_row.map(|(share, row)| (share, row[0]));
    assert_eq!(blocking_row(40.0, -2000.0), Some((10.0 / 2000.0, -1.0)));
    assert_eq!(blocking_row(32.0, -2000.0), Some((18.0 / 3000.0, 1.5)));
    assert_eq!(blocking_row(40.0, -1040.0), Some((30.0 / 1560.0, 1.5)));
    assert_eq!([blocking_row(21.0, -2000.0), blocking_row(40.0, -700.0)], [None, None]);
}

#[test]
fn a_step_is_halved_until_it_gains_its_share() {
    let case = case();
    let problem = case.problem().unwrap();
    let frame = Frame::new(&problem, true);
    let here = Objective::at(&frame, &slope(0.0));
    let share = |by, most| backtrack(&frame, &here, &slope(0.0), &slope(by), most);
    // The loss is back at its first value at a slope of 2.43751, and Armijo's rule holds up to 2.43715.
    assert_eq!([2.437, 2.4373, 17.0].map(|by| share(by, 1.0)), [1.0, 0.5, 0.125].map(Some));
    assert_eq!([share(17.0, 0.75), share(-1e9, 1.0)], [Some(0.093_75), None]);
    // It may rise by 1e-13 of ln 2, and its derivative is -1/4.
    assert_eq!([share(-2.6e-13, 1.0), share(-2.9e-13, 1.0)], [Some(1.0), Some(0.5)]);
}

#[test]
fn a_step_is_repeated_while_the_loss_falls() {
    let case = case();
    let problem = case.problem().unwrap();
    let frame = Frame::new(&problem, true);
    let steps =
        |from: &[f64], by: &[f64], each| extra_steps(&frame, &doubles(from), &doubles(by), each);
    for (by, expected) in
        [(3.0, 0.0), (0.7, 1.0), (0.03, 36.0), (1e-3, 1098.0), (1e-4, 2048.0), (-0.1, 0.0)]
    {
        assert_eq!(
            [false, true].map(|each| steps(&[0.0; 3], &[by, 0.0, 0.0], each)),
            [expected; 2]
        );
    }
    // The intercept passes its optimum, which is 0, in the fourth step.
    let (from, by) = ([0.0, -0.0035, 0.0], [0.03, 0.001, 0.0]);
    assert_eq!([steps(&from, &by, false), steps(&from, &by, true)], [36.0, 3.0]);
}

#[test]
fn the_far_part_of_a_step_moves_a_far_margin_by_a_tenth() {
    let case = Case::written(Link::Logistic, "3 5 6 7 1e30/4 1 3 9 2/0 1 0 1 1", "", 0.0);
    let problem = case.problem().unwrap();
    let mut frame = Frame::new(&problem, true);
    let mut origin = frame.origin();
    let hessian = factorise(&mut frame, Weighting::Curvature, Noise::Arithmetic, &mut origin).1;
    let [short, long] = [0.09, -0.11].map(|margin| margin / frame.columns[0].largest);
    let part = |first| far_part(&frame, &hessian, &doubles(&[first, 3.0, 5.0, 0.0]));
    assert_eq!([part(short), part(long)], [None, Some(doubles(&[long, 0.0, 0.0, 0.0]))]);
}
