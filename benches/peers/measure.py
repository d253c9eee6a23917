"""Running and timing: functions, whole processes, and the criterion suites."""

import json
import os
import subprocess
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Command = Sequence[str | Path]

ROOT = Path(__file__).resolve().parents[2]
WORK = ROOT / "target" / "peers"
EXCHANGE = WORK / "exchange"


@cache
def build() -> dict[str, Path]:
    """The paths of `ppigd`, `sweep` and `kernels`, which is the criterion suites. One build makes all three."""
    EXCHANGE.mkdir(parents=True, exist_ok=True)
    command = ["cargo", "bench", "--quiet", "--features", "bench,mpfr", "--no-run", "--message-format", "json-render-diagnostics"]
    messages = map(json.loads, subprocess.check_output(command, cwd=ROOT, text=True).splitlines())
    return {message["target"]["name"]: Path(message["executable"]) for message in messages if message.get("executable")}


def shared(name: str) -> Array:
    """Numbers that the criterion suites wrote."""
    return np.fromfile(EXCHANGE / name, dtype="<f8")


def agree(what: str, ours: Array, theirs: Array, tolerance: float) -> None:
    """Stops the comparison where the two sides did not do the same work."""
    difference = float(np.max(np.abs(ours - theirs)))
    if not difference <= tolerance:
        raise SystemExit(f"{what}: the answers differ by {difference:.3g}, above {tolerance:.3g}")


def seconds(work: Callable[[], object], repeats: int) -> float:
    """The best time."""

    def once() -> float:
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    return min(once() for _ in range(repeats))


@dataclass(frozen=True)
class Process:
    seconds: float
    megabytes: float
    output: str


def process(command: Command, threads: int, repeats: int = 3) -> Process:
    """The fastest run. GNU time measures its memory, since a direct child would inherit this one's peak."""
    variables = dict(os.environ, RAYON_NUM_THREADS=str(threads), OMP_NUM_THREADS=str(threads))
    peak = WORK / "peak.txt"

    def once() -> Process:
        start = time.perf_counter()
        timed = ["time", "-f", "%M", "-o", peak, *command]
        finished = subprocess.run(timed, env=variables, check=True, capture_output=True, text=True)
        return Process(time.perf_counter() - start, int(peak.read_text()) * 1024 / 1e6, finished.stdout)

    return min((once() for _ in range(repeats)), key=lambda run: run.seconds)


def one_round(pattern: str, simd: str) -> dict[str, float]:
    """Runs the benchmarks that match, and returns the nanoseconds an item of each one's fastest sample."""
    home = WORK / "criterion" / str(time.time_ns())
    variables = dict(os.environ, CRITERION_HOME=str(home), PPIGD_BENCH_EXCHANGE=str(EXCHANGE), PPIGD_SIMD=simd)
    subprocess.run([build()["kernels"], "--bench", pattern], cwd=ROOT, env=variables, check=True, capture_output=True)
    times = {}
    for path in home.glob("*/*/new/benchmark.json"):
        benchmark = json.loads(path.read_text())
        samples = json.loads(path.with_name("sample.json").read_text())
        best = min(total / repeats for total, repeats in zip(samples["times"], samples["iters"]))
        times[benchmark["full_id"]] = best / benchmark["throughput"]["Elements"]
    return times


def criterion(pattern: str, simd: str = "", rounds: int = 1) -> dict[str, float]:
    """The best of some rounds, since a neighbour on a shared host can halve the speed for seconds on end."""
    runs = [one_round(pattern, simd) for _ in range(rounds)]
    return {name: min(run[name] for run in runs) for name in runs[0]}
