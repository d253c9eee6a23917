//! Lagrange bases and the paper's operators `P_j`, `P_K` and `E_K`.

use super::{Number, Polynomial, Region, tuples};

/// Distinct interpolation points on one axis.
#[derive(Debug, Clone)]
pub(crate) struct Nodes<T>(pub(crate) Vec<T>);

impl<T: Number> Nodes<T> {
    /// `degree + 1` points from `low` to `high`.
    pub(crate) fn equispaced(low: &T, high: &T, degree: usize) -> Self {
        let step = (high.clone() - low) / &T::count(degree);
        Self((0..=degree).map(|i| T::count(i) * &step + low).collect())
    }

    fn others(&self, i: usize) -> impl Iterator<Item = &T> {
        self.0[..i].iter().chain(&self.0[i + 1..])
    }

    /// `phi_i(x)`, as the product of `(x - z) / (u_i - z)`.
    pub(crate) fn basis_at(&self, i: usize, x: &T) -> T {
        T::product(self.others(i).map(|z| (x.clone() - z) / &(self.0[i].clone() - z)))
    }

    /// `phi_i`, as a polynomial in the variable `axis`.
    pub(crate) fn basis(&self, i: usize, axis: usize) -> Polynomial<T> {
        let factor =
            |z| Polynomial::linear(axis, z).scaled(&(T::int(1) / &(self.0[i].clone() - z)));
        Polynomial::product(self.others(i).map(factor))
    }
}

/// Interpolation on one patch.
#[derive(Debug, Clone)]
pub(crate) struct Operators<T> {
    pub(crate) nodes: Vec<Nodes<T>>,
    /// `bases[axis][i]` is `phi_i(x_axis)`.
    bases: Vec<Vec<Polynomial<T>>>,
}

impl<T: Number> Operators<T> {
    pub(crate) fn new(nodes: Vec<Nodes<T>>) -> Self {
        let on_axis = |(axis, nodes): (usize, &Nodes<T>)| {
            (0..nodes.0.len()).map(|i| nodes.basis(i, axis)).collect()
        };
        Self { bases: nodes.iter().enumerate().map(on_axis).collect(), nodes }
    }

    /// Equispaced nodes across `region`.
    pub(crate) fn over(region: &Region<T>, degree: usize) -> Self {
        Self::new(region.0.iter().map(|(low, high)| Nodes::equispaced(low, high, degree)).collect())
    }

    /// Equispaced nodes across `[0, 1]^dimension`.
    pub(crate) fn unit(dimension: usize, degree: usize) -> Self {
        Self::over(&Region::unit(dimension), degree)
    }

    /// Every choice of one node on each of `axes`.
    pub(crate) fn choices(&self, axes: &[usize]) -> Vec<Vec<usize>> {
        tuples(&axes.iter().map(|&axis| self.nodes[axis].0.len()).collect::<Vec<_>>())
    }

    /// The coordinates of a choice of nodes on all axes.
    pub(crate) fn point(&self, choice: &[usize]) -> Vec<T> {
        self.nodes.iter().zip(choice).map(|(nodes, &i)| nodes.0[i].clone()).collect()
    }

    /// `factor` times the chosen nodes' basis functions.
    pub(crate) fn times_basis(
        &self,
        factor: Polynomial<T>,
        axes: &[usize],
        choice: &[usize],
    ) -> Polynomial<T> {
        axes.iter().zip(choice).fold(factor, |product, (&axis, &i)| &product * &self.bases[axis][i])
    }

    /// `P_K g` by its definition: one sum over the nodes of all of `axes` together.
    pub(crate) fn interpolate(&self, g: &Polynomial<T>, axes: &[usize]) -> Polynomial<T> {
        Polynomial::total(self.choices(axes).iter().map(|choice| {
            let fix = |g: Polynomial<T>, (&axis, &i): (&usize, &usize)| {
                g.substitute(axis, &self.nodes[axis].0[i])
            };
            self.times_basis(axes.iter().zip(choice).fold(g.clone(), fix), axes, choice)
        }))
    }

    /// `E_K g` by its definition: `P_j - I` for each of `axes` in turn.
    pub(crate) fn error(&self, g: &Polynomial<T>, axes: &[usize]) -> Polynomial<T> {
        axes.iter().fold(g.clone(), |error, &axis| self.interpolate(&error, &[axis]) - &error)
    }

    pub(crate) fn axes(&self) -> Vec<usize> {
        (0..self.nodes.len()).collect()
    }

    /// `P g`, for any function.
    pub(crate) fn total(&self, g: &dyn Fn(&[T]) -> T) -> Polynomial<T> {
        let axes = self.axes();
        let term = |choice: &Vec<usize>| {
            self.times_basis(Polynomial::constant(g(&self.point(choice))), &axes, choice)
        };
        Polynomial::total(self.choices(&axes).iter().map(term))
    }

    /// `E_K g` at one point, for any function.
    pub(crate) fn error_at(&self, g: &dyn Fn(&[T]) -> T, axes: &[usize], point: &[T]) -> T {
        let Some((&axis, earlier)) = axes.split_last() else { return g(point) };
        let nodes = &self.nodes[axis];
        let term = |(i, node): (usize, &T)| {
            let mut moved = point.to_vec();
            moved[axis] = node.clone();
            self.error_at(g, earlier, &moved) * &nodes.basis_at(i, &point[axis])
        };
        T::total(nodes.0.iter().enumerate().map(term)) - &self.error_at(g, earlier, point)
    }
}
