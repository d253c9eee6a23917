//! The curvature of the risk, `mu` and `L`, from which a sweep sets its step sizes.

use super::objective::Objective;
use super::rows::LinearRisk;
use crate::loss::Link;
use crate::optim::newton::extreme_eigenvalues;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Curvature {
    /// The least eigenvalue of the Hessian at the optimum, or 0 if that is negative.
    pub(in crate::sweep) least: f64,
    /// A Lipschitz constant of the risk's gradient. For a built-in loss it holds everywhere. Otherwise it is an
    /// estimate from three points: the start, the optimum and halfway between them.
    pub(in crate::sweep) lipschitz: f64,
}

/// Rounds up to three digits. An eigenvalue's last bits may differ between platforms, and step sizes must not.
pub(in crate::sweep) fn rounded_up(value: f64) -> f64 {
    format!("{:.2e}", value * 1.005).parse().unwrap_or(value)
}

impl Curvature {
    /// The least and the greatest eigenvalue of the Hessian, if they are finite.
    pub(in crate::sweep) fn extremes(
        objective: &mut dyn Objective,
        theta: &[f64],
    ) -> Option<(f64, f64)> {
        extreme_eigenvalues(&objective.derivatives(theta).hessian)
    }

    /// `None` where the risk overflows.
    pub(in crate::sweep) fn of_linear(risk: &mut LinearRisk<'_>, optimum: &[f64]) -> Option<Self> {
        // The ridge Hessian is twice the second moments of the data.
        let mut ridge = LinearRisk { link: Link::Ridge, l2: 0.0, ..*risk };
        let (_, twice_spread) = Self::extremes(&mut ridge, &vec![0.0; optimum.len()])?;
        Some(Self {
            least: rounded_up(Self::extremes(risk, optimum)?.0.max(0.0)),
            lipschitz: rounded_up(risk.link.curvature_bound() * twice_spread / 2.0 + risk.l2),
        })
    }

    /// For a loss with no known bound on its curvature. `extremes` gives the Hessian's least and greatest
    /// eigenvalue, and is called at the start, the optimum and halfway.
    ///
    /// `None` if the eigenvalues at the optimum are not finite, or if all three Hessians are 0.
    pub(in crate::sweep) fn along_the_way(
        start: &[f64],
        optimum: &[f64],
        mut extremes: impl FnMut(&[f64]) -> Option<(f64, f64)>,
    ) -> Option<Self> {
        let halfway: Vec<f64> = start.iter().zip(optimum).map(|(a, b)| a.midpoint(*b)).collect();
        let there = extremes(optimum)?;
        let all = [Some(there), extremes(start), extremes(&halfway)].into_iter().flatten();
        let largest = all.fold(0.0, |largest, (low, high)| high.max(-low).max(largest));
        let (least, lipschitz) = (rounded_up(there.0.max(0.0)), rounded_up(largest));
        (lipschitz > 0.0).then_some(Self { least, lipschitz })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::points::Points;

    #[test]
    fn a_ridge_problem_has_its_closed_form() {
        // The second moments are diag(9, 1), so the Hessian is diag(20, 4).
        let points = &Points::from_columns(vec![vec![3.0, -3.0], vec![7.0, 3.0]]).unwrap();
        let mut risk = LinearRisk { points, link: Link::Ridge, l2: 2.0 };
        let found = Curvature::of_linear(&mut risk, &[0.6, 2.5]).unwrap();
        assert_eq!((found.least, found.lipschitz), (4.02, 20.1));
    }

    #[test]
    fn the_steepest_curvature_of_either_sign_on_the_way_is_the_bound() {
        let found = |at: [(f64, f64); 3]| {
            let found = Curvature::along_the_way(&[0.0], &[2.0], |it| Some(at[it[0] as usize]))?;
            Some((found.least, found.lipschitz))
        };
        assert_eq!(found([(1.0, 8.0), (1.0, 2.0), (2.0, 4.0)]), Some((2.01, 8.04)));
        assert_eq!(found([(1.0, 2.0), (-6.0, 2.0), (-2.0, 4.0)]), Some((0.0, 6.03)));
        assert_eq!(found([(0.0, 0.0); 3]), None);
    }
}
