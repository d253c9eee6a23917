"""Runs both sides, each pair close together in time, and rewrites the tables in docs/performance.md."""

import shutil
from collections.abc import Callable, Sequence

import numpy as np

import rivals
from measure import WORK, build, criterion, process, shared
from page import Targets, machine, rewrite, short, table

TURNS = 8


def by_turns(pattern: str, rival: Callable[[], Sequence[float]]) -> tuple[dict[str, float], list[float]]:
    """Each side's best times. They take turns, so that both meet the same changes in the host's speed."""
    turns = [(criterion(pattern), rival()) for _ in range(TURNS)]
    ours = {name: min(times[name] for times, _ in turns) for name in turns[0][0]}
    return ours, [min(times) for times in zip(*(theirs for _, theirs in turns))]


def weights(targets: Targets) -> None:
    ours, (public, loop) = by_turns("^(iteration|weights|threads)/", rivals.binning)
    targets.within("an iteration at n = 1e7", ours["iteration/n-1e7"], "at n = 1e4", ours["iteration/n-1e4"], "ns", 1.1)
    targets.faster("weights, d = 2, degree 1, a row", ours["weights/d2-l1"], "KDEpy", public, "ns", 10)
    targets.faster("the same", ours["weights/d2-l1"], "KDEpy's private loop alone", loop, "ns", 10)
    for degree, target in [(1, 4), (3, 10)]:
        time, stream = ours[f"weights/d3-l{degree}"], ("a streaming sum", ours["weights/streaming-sum"], "ns", target)
        targets.within(f"weights, d = 3, degree {degree}, a row", time, *stream)
        targets.faster("the same on two threads", ours[f"threads/d3-l{degree}"], "one thread", time, "ns", 1.8)
        targets.within("on one, with 7 patches an axis for 8", ours[f"weights/d3-l{degree}-7-patches"], *stream)


def kernels(targets: Targets) -> dict[str, float]:
    dimensions, depths = (2, 3, 4), (4, 16)
    ours: dict[str, float] = {}
    for dimension in dimensions:
        name = f"interpolation/d{dimension}"
        times, [theirs] = by_turns(f"^{name}$", lambda: [rivals.interpolation(dimension)])
        targets.faster(f"interpolation, d = {dimension}, a point", times[name], "interpn", theirs, "ns", 5)
        ours |= times
    times, in_numpy = by_turns("^network/", lambda: [rivals.network(depth) for depth in depths])
    for depth, theirs in zip(depths, in_numpy):
        targets.faster(f"network gradient, {depth} layers, a call", times[f"network/h{depth}"], "NumPy", theirs, "ns", 4)
    return ours | times


def fit(targets: Targets) -> dict[str, float]:
    ours = criterion("^fit/")
    columns = shared("fit.in").reshape(4, -1)
    theirs, solver, _ = rivals.logistic(np.ascontiguousarray(columns[:3].T), columns[3], shared("fit.out")[:4])
    time = ours["fit/on-grid"] * columns.shape[1] / 1e9
    targets.faster("logistic fit, 1e7 rows in memory, two threads", time, f"scikit-learn, {solver}", theirs, "s", 10)
    return ours


def sweep(targets: Targets) -> None:
    command = [build()["sweep"], "--out", WORK / "reports", "--threads"]
    one, two = (process([*command, str(count)], count, repeats=1) for count in (1, 2))
    targets.faster("`sweep` on two threads", two.seconds, "one thread", one.seconds, "s", 1.8)


def without_targets(ours: dict[str, float]) -> list[str]:
    ours |= criterion("^(losses/logistic|growth/|reference/)")
    scalar = criterion("^(interpolation/d3|network/h4|losses/logistic)$", simd="scalar")
    simd = [[name, short(ours[name]), short(time), short(time / ours[name])] for name, time in sorted(scalar.items())]
    growth = [[name[7:].replace("-", " "), short(time)] for name, time in sorted(ours.items()) if name.startswith("growth/")]
    rationals = [
        [size, *(short(ours[f"reference/{name}-{iterations}"] / 1e6) for name in ("num-rational", "rug"))]
        for size, iterations in [("short fractions", 1), ("40 iterations of Algorithm 1", 40)]
    ]
    rows = len(shared("fit.in")) // 4
    fits = [
        [name, short(ours[key] * rows / 1e9), short(calls / rows)]
        for (name, key), calls in zip([("on the grid", "fit/on-grid"), ("on all rows", "fit/on-rows")], shared("fit.out")[4:])
    ]
    # Forward, backward and weight gradient each take one multiply-add a weight; the first layer has no backward.
    shares = [(3 * (256 * (depth - 1) + 16) + 64) * ours["network/peak-fma"] / ours[f"network/h{depth}"] for depth in (4, 16)]
    return [
        f"The network gradient runs at {shares[0]:.0%} (4 layers) and {shares[1]:.0%} (16 layers) of the measured peak, "
        f"{short(1 / ours['network/peak-fma'])} billion fused multiply-adds a second.",
        "### SIMD against scalar",
        table(["kernel", "SIMD, ns", "scalar, ns", "ratio"], simd),
        "### How the weights' time grows",
        "From 1e6 rows, dimension 3, degree 2 and two patches an axis, one thing at a time.",
        table(["changed to", "ns a row"], growth),
        "### The method apart from the language",
        "The same Newton solver on the same 1e7 rows, on two threads.",
        table(["`fit`", "seconds", "passes' worth of oracle calls"], fits),
        "### rug against num-rational",
        table(["the reference on", "num-rational, ms", "rug, ms"], rationals),
    ]


def main() -> None:
    if shutil.which("time") is None:
        raise SystemExit("GNU time is needed to measure memory; most distributions call its package `time`")
    build()
    targets = Targets()
    weights(targets)
    ours = kernels(targets) | fit(targets)
    sweep(targets)
    peers = ("numpy", "interpn", "KDEpy", "scikit-learn")
    rewrite("measured", [machine(peers), targets.table(), *without_targets(ours)])


if __name__ == "__main__":
    main()
