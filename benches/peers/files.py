"""Times `fit` and `compress` on CSV files beside polars, pandas and scikit-learn, and rewrites their table in docs/performance.md."""

import argparse
import json
import math
import os
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

THREADS = 2
# polars reads this when it is imported. No side can use more cores than the others.
os.environ["POLARS_MAX_THREADS"] = str(THREADS)
os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:THREADS])

import numpy as np
import polars as pl

from measure import WORK, Array, Process, agree, build, process, seconds
from page import Ratios, machine, rewrite, short
from rivals import GAP, UNIT, logistic, risk

PPIGD = build()["ppigd"]
COMPRESSED = WORK / "compressed.csv"
ROWS = 10_000_000
ROUNDS, RIVAL_ROUNDS = 5, 2

SCHEMA = {"a": pl.Float64, "b": pl.Float64, "c": pl.Float64, "y": pl.Int8}
READS: dict[str, Callable[[Path], pl.DataFrame]] = {
    "as it comes": pl.read_csv,
    "types given, no quotes": lambda path: pl.read_csv(path, schema=SCHEMA, quote_char=None),
    "streaming": lambda path: pl.scan_csv(path, schema=SCHEMA, quote_char=None).collect(engine="streaming"),
}

METHOD = (
    "Each file has three features of six decimals and a label, and lies in the page cache. All run on the same two cores, by turns. "
    "ppigd's times are those of the whole process. The peers' leave out starting Python and importing, and polars reads in a "
    "process that has read the file before, with the fastest of three settings."
)


@dataclass(frozen=True)
class Table:
    path: Path
    features: Array
    labels: Array

    @classmethod
    def write(cls, rows: int) -> "Table":
        random = np.random.default_rng(1)
        features = np.asfortranarray(random.random((rows, 3)).round(6))
        labels = ((features - 0.5) @ [3, -2, 1] + random.logistic(size=rows) > 0).astype(np.int64)
        path = WORK / f"rows-{rows}.csv"
        with path.open("wb") as file:
            pl.DataFrame(features, schema=["a", "b", "c"], orient="row").with_columns(y=labels).write_csv(file)
            # Otherwise the kernel would write it out during the timings.
            os.fsync(file.fileno())
        return cls(path, features, labels)

    def __str__(self) -> str:
        return f"{len(self.labels):.0e} rows".replace("e+0", "e")

    def columns(self) -> Array:
        return np.column_stack([self.features, self.labels])

    def risk(self, theta: Array) -> Array:
        return np.array(risk(self.features, self.labels, theta))

    def fit(self) -> Process:
        return process([PPIGD, "fit", self.path, "--target", "y", "--loss", "logistic", "--json"], THREADS, repeats=2)

    def compress(self) -> Process:
        flags = ["--discrete", "y", "--degree", "2", "--nodes", "9", "-o", COMPRESSED]
        return process([PPIGD, "compress", self.path, *flags], THREADS, repeats=2)


def fastest(runs: list[Process]) -> Process:
    return min(runs, key=lambda run: run.seconds)


def read_time(read: Callable[[Path], pl.DataFrame], path: Path) -> float:
    """Without the time that it takes to free the frame."""
    kept = []
    return seconds(lambda: kept.append(read(path)), 1)


def against_reading(table: Table, ratios: Ratios) -> tuple[Process, Process]:
    """The fastest runs of `fit` and `compress`."""
    for name, read in READS.items():
        agree(f"polars, {name}", table.columns(), read(table.path).to_numpy(), 0)
    fits, compressions, reads = [], [], []
    # A virtual machine may hand idle memory back to its host, so each side runs more than once in its turn.
    for _ in range(ROUNDS):
        reads += [(read_time(read, table.path), name) for name, read in READS.items()]
        fits.append(table.fit())
        compressions.append(table.compress())
    points = pl.read_csv(COMPRESSED).to_numpy()
    # A grid of degree 2 keeps the mean squares. Each side sums one term a row, of size at most 1.
    squares = np.mean(table.columns() ** 2, axis=0)
    agree("compress", points[:, -1] @ points[:, :-1] ** 2, squares, 2 * len(table.labels) * UNIT)
    fit, compress, (theirs, setting) = fastest(fits), fastest(compressions), min(reads)
    peer, size = f"polars' read alone ({setting})", short(table.path.stat().st_size / 1e6)
    ratios.as_much(f"`fit` on {table}, {size} MB", fit.seconds, peer, theirs, "s")
    ratios.as_much(f"`compress` on {table}, two passes", compress.seconds, peer, theirs, "s")
    return fit, compress


def against_fitting(table: Table, fit: Process, ratios: Ratios) -> None:
    model = json.loads(fit.output)
    ours = np.array([*model["coefficients"].values(), model["intercept"]])
    _, solver, tolerance = logistic(table.features, table.labels, ours)
    script = [sys.executable, "-B", Path(__file__).with_name("fit_csv.py"), table.path]
    times, peaks = {"c": math.inf, "pyarrow": math.inf, "polars": math.inf}, {}
    for _ in range(RIVAL_ROUNDS):
        for reader, best in times.items():
            run = process([*script, reader, solver, str(tolerance)], THREADS, repeats=1)
            answer = json.loads(run.output)
            agree(f"{reader} and {solver}", table.risk(np.array(answer["theta"])), table.risk(ours), GAP)
            times[reader], peaks[reader] = min(best, answer["seconds"]), run.megabytes
        fit = fastest([fit, table.fit()])
    engine, work = min(("c", "pyarrow"), key=times.get), f"`fit` on {table}"
    ratios.faster(work, fit.seconds, f"pandas ({engine}) and scikit-learn ({solver})", times[engine], "s")
    ratios.faster(work, fit.seconds, f"polars and scikit-learn ({solver})", times["polars"], "s")
    ratios.as_much("its peak memory", fit.megabytes, "the leanest of those", min(peaks.values()), "MB")


def growth(whole: Table, tenth: Table, compress: Process, ratios: Ratios) -> None:
    small = fastest([tenth.compress() for _ in range(ROUNDS)])
    ratios.as_much(f"`compress` on {whole}", compress.seconds, f"on {tenth}", small.seconds, "s")
    ratios.as_much("its peak memory", compress.megabytes, f"on {tenth}", small.megabytes, "MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=ROWS, help="the largest file's rows; with others than 1e7, the page stays as it is")
    rows = parser.parse_args().rows
    WORK.mkdir(parents=True, exist_ok=True)
    ratios, tables = Ratios(), [Table.write(count) for count in (rows, 3 * rows // 10, rows // 10)]
    whole, middle, tenth = tables
    fit, compress = against_reading(whole, ratios)
    growth(whole, tenth, compress, ratios)
    against_fitting(whole, fit, ratios)
    against_fitting(middle, against_reading(middle, ratios)[0], ratios)
    for table in tables:
        table.path.unlink()
    if rows == ROWS:
        rewrite("files", [machine(("polars", "pandas", "pyarrow", "scikit-learn")), METHOD, ratios.table()])


if __name__ == "__main__":
    main()
