"""The peers, each at its best settings. Each checks its answer against ours and returns its time."""

import time
import warnings

import numpy as np
from interpn import raw
from KDEpy import _cutils
from KDEpy.binning import linear_binning
from KDEpy.utils import cartesian
from sklearn import config_context
from sklearn.linear_model import LogisticRegression
from threadpoolctl import threadpool_limits

from measure import Array, agree, seconds, shared

UNIT = 2.0**-53
GAP = 1e-8
NODES = 9


def binning() -> tuple[float, float]:
    """KDEpy, in nanoseconds a row: its public function, and the private compiled loop under that.

    The function is fastest on columns. The loop gets rows that are already checked and scaled to the grid.
    """
    columns, ours = shared("binning.in").reshape(2, -1), shared("binning.out")
    nodes, count = cartesian([np.linspace(0, 1, NODES)] * 2), columns.shape[1]
    scaled, sizes = np.ascontiguousarray(columns.T) * (NODES - 1), np.array([NODES] * 2, dtype="long")

    def public() -> Array:
        return linear_binning(columns.T, nodes)

    def loop() -> Array:
        return np.asarray(_cutils.iterate_data_2D(scaled, np.zeros(len(nodes)), sizes, len(nodes))) / count

    for way in (public, loop):
        # Each side sums at most one term a row, and all are positive.
        agree("weights", ours, way(), 2 * count * UNIT * ours.max())
    return 1e9 * seconds(public, 5) / count, 1e9 * seconds(loop, 5) / count


def interpolation(dimension: int) -> float:
    """interpn's wheel, in nanoseconds a point: the faster of its two raw entry points, without a check of the bounds."""
    name = f"interpolation-d{dimension}"
    columns, at_nodes, ours = list(shared(f"{name}.in").reshape(dimension, -1)), shared(f"{name}.nodes"), shared(f"{name}.out")
    regular = ([NODES] * dimension, np.zeros(dimension), np.full(dimension, 1 / (NODES - 1)))
    axes, values = [np.linspace(0, 1, NODES)] * dimension, np.empty_like(ours)
    ways = (
        lambda: raw.interpn_linear_regular_f64(*regular, at_nodes, columns, values),
        lambda: raw.interpn_f64(axes, at_nodes, columns, values, method="linear", grid_kind="regular", max_threads=1),
    )
    times = []
    for way in ways:
        values.fill(np.nan)
        times.append(seconds(way, 15))
        # The values are at most 1, and neither side rounds more than 32 times an axis.
        agree(name, ours, values, 64 * dimension * UNIT)
    return 1e9 * min(times) / len(ours)


def network(depth: int) -> float:
    """The same network in NumPy, in nanoseconds a call.

    Its time goes to the number of calls, so it allocates nothing, adds the biases within the products,
    by a row of ones, and takes all layers in one call wherever they do not wait for each other.
    """
    columns, theta = shared("network.in").reshape(3, -1), shared(f"network-h{depth}.theta")
    count, gradient = columns.shape[1], np.empty_like(theta)

    def layers(vector: Array) -> tuple[Array, Array, Array]:
        return vector[:48].reshape(3, 16), vector[48:-17].reshape(-1, 17, 16), vector[-17:]

    (first, hidden, last), sums = layers(theta), layers(gradient)
    inputs, units = np.vstack([columns[:2], np.ones(count)]), np.ones((depth, 17, count))
    slopes, deltas = np.empty((depth, 16, count)), np.empty((depth, 16, count))
    spare, residuals, leak = np.empty((16, count)), np.empty(count), np.full((depth, 16, count), 0.01)
    values, by_sample, one_leak = units[:, :16], deltas.transpose(0, 2, 1), leak[0]
    forward = list(zip([first.T, *hidden.transpose(0, 2, 1)], [inputs, *units], values))
    pulled = [last[:16, None], *hidden[::-1, :16]]
    backward = list(zip(pulled, [residuals[None], *deltas[::-1]], deltas[::-1], slopes[::-1]))

    def run() -> None:
        for weights, source, output in forward:
            np.dot(weights, source, output)
            np.maximum(output, np.multiply(output, one_leak, spare), out=output)
        np.divide(np.subtract(np.dot(last, units[-1], residuals), columns[2], residuals), count, residuals)
        np.maximum(np.greater(values, 0.0, slopes), leak, out=slopes)
        for weights, later, delta, slope in backward:
            np.multiply(np.dot(weights, later, delta), slope, delta)
        np.dot(inputs, by_sample[0], sums[0])
        np.matmul(units[:-1], by_sample[1:], sums[1])
        np.dot(units[-1], residuals, sums[2])

    with threadpool_limits(1):
        best = seconds(lambda: [run() for _ in range(100)], 20) / 100
    # A few thousand roundings, which is what the longest chain of sums has.
    agree("network", shared(f"network-h{depth}.out"), gradient, 1e-12 * np.abs(gradient).max())
    return 1e9 * best / count


def risk(features: Array, labels: Array, theta: Array) -> float:
    z = features @ theta[:-1] + theta[-1]
    return float(np.mean(np.logaddexp(0, z) - labels * z))


def solve(features: Array, labels: Array, solver: str, tolerance: float) -> tuple[float, float]:
    """scikit-learn on two threads, with its checks of the input off: its seconds, and the risk that it reaches."""
    model, classes = LogisticRegression(C=np.inf, solver=solver, tol=tolerance, max_iter=1000), labels.astype(bool)
    with threadpool_limits(2), config_context(assume_finite=True), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        start = time.perf_counter()
        model.fit(features, classes)
        taken = time.perf_counter() - start
    return taken, risk(features, labels, np.append(model.coef_, model.intercept_))


def race(features: Array, labels: Array, starts: dict[str, int]) -> tuple[float, list[tuple[float, str, int]]]:
    """The least risk, and for each solver its seconds at the first tolerance `10^-digits` that reaches the gap."""
    _, optimum = solve(features, labels, "newton-cholesky", 1e-12)
    results = []
    for solver, start in starts.items():
        for digits in range(start, 10):
            taken, reached = solve(features, labels, solver, 10.0**-digits)
            if reached <= optimum + GAP:
                results.append((min(taken, solve(features, labels, solver, 10.0**-digits)[0]), solver, digits))
                break
    return optimum, results


def logistic(features: Array, labels: Array, ours: Array | None = None) -> tuple[float, str, float]:
    """scikit-learn's fastest solver and loosest tolerance that reach the gap: its seconds, and which they are.

    A heat on a tenth of the rows drops the solvers that take half as long again as the best. sag and saga are
    left out as single-sample methods, and liblinear cannot leave the intercept unpenalised.
    """
    _, heat = race(features[::10].copy(), labels[::10].copy(), dict.fromkeys(("newton-cholesky", "lbfgs", "newton-cg"), 2))
    optimum, final = race(features, labels, {solver: digits - 1 for taken, solver, digits in heat if taken <= 1.5 * min(heat)[0]})
    if ours is not None:
        agree("fit", np.array(risk(features, labels, ours)), np.array(optimum), GAP)
    taken, solver, digits = min(final)
    return taken, solver, 10.0**-digits
