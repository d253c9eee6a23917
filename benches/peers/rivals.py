"""The peers, each at its best settings. Each checks its answer against ours and returns its time."""

import os
import subprocess
import warnings

import numpy as np
from KDEpy.binning import linear_binning
from KDEpy.utils import cartesian
from sklearn.linear_model import LogisticRegression
from threadpoolctl import threadpool_limits

from measure import EXCHANGE, ROOT, WORK, Array, agree, seconds, shared

UNIT = 2.0**-53
GAP = 1e-8


def binning() -> float:
    """KDEpy, in nanoseconds a row."""
    rows = np.ascontiguousarray(shared("binning.in").reshape(2, -1).T)
    nodes = cartesian([np.linspace(0, 1, 9)] * 2)
    ours = shared("binning.out")
    # Each side sums at most one term a row, and all are positive.
    agree("weights", ours, linear_binning(rows, nodes), 2 * len(rows) * UNIT * ours.max())
    with threadpool_limits(1):
        return 1e9 * seconds(lambda: linear_binning(rows, nodes), 5) / len(rows)


def interpolation(dimension: int) -> float:
    """interpn, in nanoseconds a point."""
    name = f"interpolation-d{dimension}"
    command = ["cargo", "run", "--quiet", "--release", "--target-dir", str(WORK / "interpn")]
    command += ["--", str(EXCHANGE / name), str(dimension)]
    variables = dict(os.environ, RUSTFLAGS="-C target-cpu=x86-64-v3")
    best = float(subprocess.check_output(command, cwd=ROOT / "benches" / "interpn", env=variables))
    ours = shared(f"{name}.out")
    # The values are at most 1, and neither side rounds more than 32 times an axis.
    agree(name, ours, shared(f"{name}.peer"), 64 * dimension * UNIT)
    return 1e9 * best / len(ours)


def network(depth: int) -> float:
    """The same network in NumPy, writing in place wherever it can, in nanoseconds a call."""
    columns = shared("network.in").reshape(3, -1)
    inputs, targets = np.ascontiguousarray(columns[:2].T), columns[2:].T
    theta = shared(f"network-h{depth}.theta")
    gradient = np.empty_like(theta)
    sizes = [2, *[16] * depth, 1]

    def layers(vector: Array) -> list[tuple[Array, Array]]:
        shapes = [(fan_in + 1, fan_out) for fan_in, fan_out in zip(sizes, sizes[1:])]
        parts = np.split(vector, np.cumsum([rows * width for rows, width in shapes])[:-1])
        return [(part.reshape(shape)[:-1], part.reshape(shape)[-1]) for part, shape in zip(parts, shapes)]

    parameters, sums, ones = layers(theta), layers(gradient), np.ones(len(inputs))
    units = [inputs, *(np.empty((len(inputs), width)) for width in sizes[1:])]
    deltas, spare = [np.empty_like(layer) for layer in units], np.empty((len(inputs), 16))

    def run() -> None:
        for layer, (weights, biases) in enumerate(parameters):
            output = np.dot(units[layer], weights, out=units[layer + 1])
            output += biases
            if layer < depth:
                np.maximum(output, np.multiply(output, 0.01, out=spare), out=output)
        delta = (units[-1] - targets) / len(inputs)
        for layer in range(depth, -1, -1):
            np.dot(units[layer].T, delta, out=sums[layer][0])
            np.dot(ones, delta, out=sums[layer][1])
            if layer > 0:
                delta = np.dot(delta, parameters[layer][0].T, out=deltas[layer])
                delta *= np.maximum(np.greater(units[layer], 0, out=spare), 0.01, out=spare)

    with threadpool_limits(1):
        best = seconds(lambda: [run() for _ in range(100)], 20) / 100
    # A few thousand roundings, which is what the longest chain of sums has.
    agree("network", shared(f"network-h{depth}.out"), gradient, 1e-12 * np.abs(gradient).max())
    return 1e9 * best / len(inputs)


def risk(features: Array, labels: Array, theta: Array) -> float:
    z = features @ theta[:-1] + theta[-1]
    return float(np.mean(np.logaddexp(0, z) - labels * z))


def logistic(features: Array, labels: Array) -> tuple[float, str, float]:
    """scikit-learn's fastest solver and loosest tolerance that reach the gap: its seconds, and which they are.

    sag and saga are left out as single-sample methods, and liblinear cannot leave the intercept unpenalised.
    """

    def solve(solver: str, tolerance: float) -> Array:
        model = LogisticRegression(C=np.inf, solver=solver, tol=tolerance, max_iter=1000).fit(features, labels)
        return np.append(model.coef_, model.intercept_)

    with threadpool_limits(2), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        optimum = risk(features, labels, solve("newton-cholesky", 1e-12))
        agree("fit", np.array(risk(features, labels, shared("fit.out")[:4])), np.array(optimum), GAP)
        times = []
        for solver in ("newton-cholesky", "lbfgs", "newton-cg"):
            ladder = (10.0**-exponent for exponent in range(3, 10))
            tolerance = next(each for each in ladder if risk(features, labels, solve(solver, each)) <= optimum + GAP)
            times.append((seconds(lambda: solve(solver, tolerance), 2), solver, tolerance))
    return min(times)
