//! Seeded problems of varied loss, dimension, conditioning and distribution, with an oracle and an optimum of their own.

use nalgebra::{DMatrix, DVector};
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use rand_distr::{Distribution, Poisson, StandardNormal};

use crate::loss::gradient;
use crate::points::{dot, norm};
use crate::{Batch, Counter, Lbfgs, MinimiseOptions, Optimiser, Oracle, Points};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Loss {
    Squares,
    Logistic,
    Poisson,
    PseudoHuber,
    /// Not convex, so its goal is a short gradient.
    Sigmoid,
    /// Squares about a target that is scrambled first, so that no polynomial in the data is near it.
    Rough,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Law {
    Uniform,
    Normal,
    LogNormal,
    Clusters,
    /// A few whole numbers, so that rows repeat.
    Levels,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Problem {
    pub(super) seed: u64,
    pub(super) loss: Loss,
    pub(super) law: Law,
    pub(super) rows: usize,
    pub(super) features: usize,
    /// Between any two features, before their law is applied.
    pub(super) correlation: f64,
    /// The features' units are up to this many powers of ten from 1.
    pub(super) decades: f64,
    pub(super) l2: f64,
    pub(super) epsilon: f64,
}

fn sigmoid(z: f64) -> f64 {
    1.0 / (1.0 + libm::exp(-z))
}

pub(super) fn pick<T: Copy>(random: &mut ChaCha8Rng, choices: &[T]) -> T {
    choices[random.random_range(0..choices.len())]
}

impl Problem {
    pub(super) fn drawn(seed: u64) -> Self {
        use {Law::*, Loss::*};
        let random = &mut ChaCha8Rng::seed_from_u64(seed);
        let loss = pick(random, &[Squares, Logistic, Logistic, Poisson, PseudoHuber, Sigmoid]);
        let epsilon: f64 = pick(random, &[1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-10]);
        Self {
            seed,
            loss,
            law: pick(random, &[Uniform, Normal, LogNormal, Clusters, Levels]),
            rows: pick(random, &[1000, 3000, 10_000, 20_000]),
            features: pick(random, &[1, 2, 3, 4, 6, 9, 14]),
            correlation: pick(random, &[0.0, 0.5, 0.9, 0.99]),
            decades: pick(random, &[0.0, 1.0, 2.0]),
            l2: pick(random, &[1e-1, 1e-2, 1e-3, 1e-4, 1e-6]),
            epsilon: if loss == Sigmoid { 0.1 * epsilon.sqrt() } else { epsilon },
        }
    }

    pub(super) fn data(&self) -> Points {
        let random = &mut ChaCha8Rng::seed_from_u64(self.seed);
        random.set_stream(1);
        let normal = |random: &mut ChaCha8Rng| random.sample::<f64, _>(StandardNormal);
        let mut vector = || Vec::from_iter((0..self.features).map(|_| normal(random)));
        let (slopes, centres) = (vector(), [vector(), vector(), vector(), vector()]);
        let units: Vec<_> = slopes
            .iter()
            .map(|_| libm::exp10(self.decades * random.random_range(-1.0..1.0)))
            .collect();
        let mut columns = vec![Vec::new(); self.features + 1];
        for _ in 0..self.rows {
            let (common, centre) = (normal(random), &centres[random.random_range(0..4)]);
            let latent: Vec<f64> = (0..self.features)
                .map(|j| {
                    let own = self.correlation.sqrt() * common
                        + (1.0 - self.correlation).sqrt() * normal(random);
                    if self.law == Law::Clusters { centre[j] + 0.3 * own } else { own }
                })
                .collect();
            let z = 1.5 * dot(&slopes, &latent) / norm(&slopes) + 0.3;
            let target = match self.loss {
                Loss::Logistic | Loss::Sigmoid => f64::from(random.random::<f64>() < sigmoid(z)),
                Loss::Poisson => Poisson::new(libm::exp(0.4 * z)).unwrap().sample(random),
                _ => z + normal(random) * if random.random_bool(0.05) { 5.0 } else { 0.5 },
            };
            let feature = |(&u, unit): (&f64, &f64)| {
                unit * match self.law {
                    Law::Uniform => 0.5 * libm::erfc(-u / std::f64::consts::SQRT_2),
                    Law::Normal | Law::Clusters => u,
                    Law::LogNormal => libm::exp(u),
                    Law::Levels => (2.0 * u).round().clamp(-3.0, 3.0) + 3.0,
                }
            };
            let row = latent.iter().zip(&units).map(feature).chain([target]);
            columns.iter_mut().zip(row).for_each(|(column, value)| column.push(value));
        }
        Points::from_columns(columns).unwrap()
    }

    pub(super) fn options(&self) -> MinimiseOptions {
        let goal = if self.loss == Loss::Sigmoid {
            MinimiseOptions::gradient
        } else {
            MinimiseOptions::gap
        };
        goal(self.epsilon)
    }

    /// The loss of the prediction `z`, and two derivatives. The sigmoid's second is not needed.
    fn jet(&self, z: f64, y: f64) -> [f64; 3] {
        match self.loss {
            Loss::Squares => [(z - y) * (z - y), 2.0 * (z - y), 2.0],
            Loss::Rough => {
                Self { loss: Loss::Squares, ..*self }.jet(z, y + 3.0 * libm::sin(1e6 * y))
            }
            Loss::Logistic => {
                let up = sigmoid(z);
                [z.max(0.0) + libm::log1p(libm::exp(-z.abs())) - y * z, up - y, up * (1.0 - up)]
            }
            Loss::Poisson => {
                let mean = libm::exp(z);
                [mean - y * z, mean - y, mean]
            }
            Loss::PseudoHuber => {
                let root = (1.0 + (z - y) * (z - y)).sqrt();
                [root, (z - y) / root, 1.0 / (root * root * root)]
            }
            Loss::Sigmoid => {
                let up = sigmoid(z);
                [(up - y) * (up - y), 2.0 * (up - y) * up * (1.0 - up), f64::NAN]
            }
        }
    }

    /// Shows each row's features with a 1 after them, and its weighted jet.
    fn visit(&self, batch: Batch<'_>, theta: &[f64], mut see: impl FnMut(&[f64], [f64; 3])) {
        let mut x = vec![1.0; theta.len()];
        for row in 0..batch.rows() {
            (0..self.features).for_each(|j| x[j] = batch.column(j)[row]);
            let jet = self.jet(dot(theta, &x), batch.column(self.features)[row]);
            see(&x, jet.map(|it| it * batch.weight(row)));
        }
    }

    /// The least risk, by damped Newton steps on the exact Hessian.
    fn least_risk(&self, rows: Batch<'_>, from: &[f64]) -> f64 {
        let (size, mut theta) = (from.len(), DVector::from_column_slice(from));
        for _ in 0..100 {
            let mut hessian = vec![0.0; size * size];
            self.visit(rows, theta.as_slice(), |x, jet| {
                for (line, a) in hessian.chunks_mut(size).zip(x) {
                    line.iter_mut().zip(x).for_each(|(entry, b)| *entry += jet[2] * a * b);
                }
            });
            let hessian =
                DMatrix::from_vec(size, size, hessian) + DMatrix::identity(size, size) * self.l2;
            let slope = DVector::from_vec(gradient(self, rows, theta.as_slice()));
            let mut step = hessian.cholesky().unwrap().solve(&slope);
            let (risk, decrease) = (self.loss(rows, theta.as_slice()), 0.5 * step.dot(&slope));
            if decrease <= 1e-2 * self.epsilon.max(1e-11) {
                return risk - decrease;
            }
            while self.loss(rows, (&theta - &step).as_slice()) > risk {
                step /= 2.0;
            }
            theta -= step;
        }
        panic!("no optimum of {self:?}");
    }

    /// The true error of any parameters, in the goal's terms. The optimum is sought from `near`.
    pub(super) fn gauge<'a>(
        &'a self,
        rows: Batch<'a>,
        near: &[f64],
    ) -> impl Fn(&[f64]) -> f64 + use<'a> {
        let least = (self.loss != Loss::Sigmoid).then(|| self.least_risk(rows, near));
        move |theta| match least {
            Some(least) => self.loss(rows, theta) - least,
            None => norm(&gradient(self, rows, theta)),
        }
    }

    /// The calls after which L-BFGS on these rows is first within epsilon, or else stops.
    pub(super) fn lbfgs_calls(&self, rows: Batch<'_>, error: impl Fn(&[f64]) -> f64) -> u64 {
        let (mut lbfgs, mut counter) = (Lbfgs::new(rows), Counter::new(self));
        let mut theta = vec![0.0; self.parameters()];
        while error(&theta) > self.epsilon
            && !lbfgs.has_stopped()
            && counter.calls() < 300 * rows.rows() as u64
        {
            lbfgs.step(&mut counter, &mut theta);
        }
        counter.calls()
    }
}

impl Oracle for Problem {
    fn parameters(&self) -> usize {
        self.features + 1
    }

    fn loss(&self, batch: Batch<'_>, theta: &[f64]) -> f64 {
        self.add_gradient_and_loss(batch, theta, &mut [])
    }

    fn add_gradient(&self, batch: Batch<'_>, theta: &[f64], sum: &mut [f64]) {
        self.add_gradient_and_loss(batch, theta, sum);
    }

    fn add_gradient_and_loss(&self, batch: Batch<'_>, theta: &[f64], sum: &mut [f64]) -> f64 {
        let mass: f64 = (0..batch.rows()).map(|row| batch.weight(row)).sum();
        let mut loss = 0.0;
        self.visit(batch, theta, |x, jet| {
            loss += jet[0];
            sum.iter_mut().zip(x).for_each(|(sum, x)| *sum += jet[1] * x);
        });
        sum.iter_mut().zip(theta).for_each(|(sum, theta)| *sum += mass * self.l2 * theta);
        loss + 0.5 * mass * self.l2 * dot(theta, theta)
    }
}
