"""Runs both sides, each pair close together in time, and rewrites the tables in docs/performance.md."""

import itertools
import json
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd

import rivals
from measure import EXCHANGE, ROOT, WORK, agree, criterion, process, shared
from page import Targets, machine, rewrite, short, table

PPIGD, SWEEP = ROOT / "target" / "release" / "ppigd", ROOT / "target" / "release" / "sweep"


def kernels(targets: Targets) -> dict[str, float]:
    # A neighbour on a shared host can halve the speed for seconds on end, so these get two rounds.
    rounds = [criterion("^(iteration|weights|threads)/") for _ in range(2)]
    ours = {name: min(each[name] for each in rounds) for name in rounds[0]}
    targets.within("an iteration at n = 1e7", ours["iteration/n-1e7"], "at n = 1e4", ours["iteration/n-1e4"], "ns", 1.1)
    targets.faster("weights, d = 2, degree 1, a row", ours["weights/d2-l1"], "KDEpy", rivals.binning(), "ns", 10)
    for degree, target in [(1, 4), (3, 12)]:
        work, time = f"weights, d = 3, degree {degree}, a row", ours[f"weights/d3-l{degree}"]
        targets.within(work, time, "a streaming sum", ours["weights/streaming-sum"], "ns", target)
        targets.faster("the same on two threads", ours[f"threads/d3-l{degree}"], "one thread", time, "ns", 1.8)
    ours |= criterion("^interpolation/")
    for dimension in (2, 3, 4):
        work, time = f"interpolation, d = {dimension}, a point", ours[f"interpolation/d{dimension}"]
        targets.faster(work, time, "interpn", rivals.interpolation(dimension), "ns", 3)
    ours |= criterion("^network/")
    for depth in (4, 16):
        work, time = f"network gradient, {depth} layers, a call", ours[f"network/h{depth}"]
        targets.faster(work, time, "NumPy", rivals.network(depth), "ns", 4)
    return ours


def whole_programs(targets: Targets) -> dict[str, float]:
    ours = criterion("^fit/")
    columns = shared("fit.in").reshape(4, -1)
    features, labels = np.ascontiguousarray(columns[:3].T), columns[3]
    theirs, solver, tolerance = rivals.logistic(features, labels)
    time = ours["fit/on-grid"] * len(labels) / 1e9
    targets.faster("logistic fit, 1e7 rows in memory, two threads", time, f"scikit-learn, {solver}", theirs, "s", 10)

    large, small = WORK / "large.csv", WORK / "small.csv"
    frame = pd.DataFrame(features.round(6), columns=["a", "b", "c"]).assign(y=labels.astype(int))
    frame.to_csv(large, index=False)
    with large.open() as lines:
        small.write_text("".join(itertools.islice(lines, len(labels) // 10 + 1)))
    fit = process([PPIGD, "fit", large, "--target", "y", "--loss", "logistic", "--json"], 2)
    script = [sys.executable, Path(__file__).with_name("fit_csv.py"), large]
    peers = {engine: process([*script, engine, solver, str(tolerance)], 2, repeats=2) for engine in ("c", "pyarrow")}
    model = json.loads(fit.output)
    for peer in peers.values():
        theta = np.array(json.loads(peer.output))
        agree("fit from CSV", np.array(model["risk"]), np.array(rivals.risk(features.round(6), labels, theta)), rivals.GAP)
    engine = min(peers, key=lambda name: peers[name].seconds)
    targets.faster("the same from CSV, whole process", fit.seconds, f"pandas ({engine}), then that", peers[engine].seconds, "s", 5)
    least = min(peer.megabytes for peer in peers.values())
    targets.within("its peak memory", fit.megabytes, "the leaner pandas engine", least, "MB", 1)

    flags = ["--discrete", "y", "--degree", "2", "--nodes", "9", "-o", WORK / "compressed.csv"]
    tenth, whole = (process([PPIGD, "compress", path, *flags], 2) for path in (small, large))
    targets.within("`compress` on 1e7 rows", whole.seconds, "on 1e6", tenth.seconds, "s", 11)
    targets.within("its peak memory", whole.megabytes, "the limit", 100, "MB", 1)
    one, two = (process([SWEEP, "--threads", str(count), "--out", WORK / "reports"], count, repeats=1) for count in (1, 2))
    targets.faster("`sweep` on two threads", two.seconds, "one thread", one.seconds, "s", 1.8)
    return ours


def without_targets(ours: dict[str, float]) -> list[str]:
    ours |= criterion("^(losses|growth|reference)/")
    scalar = criterion("^(weights/d|interpolation/|network/h|losses/)", simd="scalar")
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
    EXCHANGE.mkdir(parents=True, exist_ok=True)
    subprocess.run(["cargo", "build", "--quiet", "--release"], cwd=ROOT, check=True)
    targets = Targets()
    ours = kernels(targets) | whole_programs(targets)
    peers = ("numpy", "KDEpy", "scikit-learn", "pandas", "pyarrow")
    rewrite("measured", [machine(peers), targets.table(), *without_targets(ours)])


if __name__ == "__main__":
    main()
