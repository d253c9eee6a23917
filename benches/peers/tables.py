"""Runs both sides, each pair close together in time, and rewrites the tables in docs/performance.md."""

import shutil
from collections.abc import Callable, Sequence

import numpy as np

import limits
import rivals
from measure import WORK, build, criterion, process, shared
from page import Ratios, machine, rewrite, short, table

TURNS = 8


def by_turns(pattern: str, rival: Callable[[], Sequence[float]]) -> tuple[dict[str, float], list[float]]:
    """Each side's best times. They take turns, so that both meet the same changes in the host's speed."""
    turns = [(criterion(pattern), rival()) for _ in range(TURNS)]
    ours = {name: min(times[name] for times, _ in turns) for name in turns[0][0]}
    return ours, [min(times) for times in zip(*(theirs for _, theirs in turns))]


def weights(ratios: Ratios) -> dict[str, float]:
    ours, (public, loop) = by_turns("^(iteration|weights|threads)/", rivals.binning)
    ratios.as_much("an iteration at n = 1e7", ours["iteration/n-1e7"], "at n = 1e4", ours["iteration/n-1e4"], "ns")
    ratios.faster("weights, d = 2, degree 1, a row", ours["weights/d2-l1"], "KDEpy", public, "ns")
    ratios.faster("the same", ours["weights/d2-l1"], "KDEpy's private loop alone", loop, "ns")
    for degree in (1, 3):
        time = ours[f"weights/d3-l{degree}"]
        ratios.faster(f"weights, d = 3, degree {degree}, on two threads", ours[f"threads/d3-l{degree}"], "one thread", time, "ns")
        ratios.as_much("on one, with 7 patches an axis", ours[f"weights/d3-l{degree}-7-patches"], "with 8", time, "ns")
    return ours


def kernels(ratios: Ratios) -> dict[str, float]:
    dimensions, depths = (2, 3, 4), (4, 16)
    ours: dict[str, float] = {}
    for dimension in dimensions:
        name = f"interpolation/d{dimension}"
        times, [theirs] = by_turns(f"^{name}$", lambda d=dimension: [rivals.interpolation(d)])
        ratios.faster(f"interpolation, d = {dimension}, a point", times[name], "interpn", theirs, "ns")
        ours |= times
    times, in_numpy = by_turns("^network/", lambda: [rivals.network(depth) for depth in depths])
    for depth, theirs in zip(depths, in_numpy):
        ratios.faster(f"network gradient, {depth} layers, a call", times[f"network/h{depth}"], "NumPy", theirs, "ns")
    return ours | times


def fit(ratios: Ratios) -> dict[str, float]:
    ours = criterion("^fit/")
    columns = shared("fit.in").reshape(4, -1)
    theirs, solver, _ = rivals.logistic(np.ascontiguousarray(columns[:3].T), columns[3], shared("fit.out")[:4])
    time = ours["fit/on-grid"] * columns.shape[1] / 1e9
    ratios.faster("logistic fit, 1e7 rows in memory, two threads", time, f"scikit-learn, {solver}", theirs, "s")
    return ours


def sweep(ratios: Ratios) -> None:
    command = [build()["sweep"], "--out", WORK / "reports", "--threads"]
    one, two = (process([*command, str(count)], count, repeats=1) for count in (1, 2))
    ratios.faster("`sweep` on two threads", two.seconds, "one thread", one.seconds, "s")


def without_peers(ours: dict[str, float]) -> list[str]:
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
    return [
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
    ratios = Ratios()
    ours = weights(ratios) | kernels(ratios) | fit(ratios)
    sweep(ratios)
    peers = ("numpy", "interpn", "KDEpy", "scikit-learn")
    rewrite("measured", [machine(peers), ratios.table(), *limits.paragraphs(ours), *without_peers(ours)])


if __name__ == "__main__":
    main()
