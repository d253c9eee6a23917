"""The moment rule beside PyRecombine, its memory on a stream, and the route that `fit` takes."""

import itertools
import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np

from measure import EXCHANGE, WORK, Array, agree, build, criterion, process, shared
from page import Ratios, machine, rewrite, short, table

ROUTES = ("rows", "grid", "moments")


def moments(columns: Array, weights: Array, degree: int) -> Array:
    """NumPy sums pairwise, so on the unit cube each is right to a few dozen roundings."""
    choices = (itertools.combinations_with_replacement(columns, order) for order in range(degree + 1))
    return np.array([np.sum(weights * np.prod(factors, axis=0)) for factors in itertools.chain(*choices)])


def one_patch(ratios: Ratios, dimension: int, degree: int) -> None:
    name = f"recombination-d{dimension}"
    nanoseconds = criterion(f"^recombination/d{dimension}$")[f"recombination/d{dimension}"]
    columns, ours = shared(f"{name}.in").reshape(dimension, -1), shared(f"{name}.out")
    count = columns.shape[1]
    columns.T.tofile(EXCHANGE / "recombination.rows")
    # Its OpenMP library comes in a package of its own, and only the limit keeps that to one thread.
    variables = dict(os.environ, OMP_THREAD_LIMIT="1", OMP_NUM_THREADS="1", LD_LIBRARY_PATH=f"{sys.prefix}/lib")
    command = [sys.executable, "-B", Path(__file__).with_name("recombine.py"), str(dimension), str(degree)]
    peer = json.loads(subprocess.check_output(command, env=variables))

    exact = moments(columns, np.full(count, 1 / count), degree)
    # Its weights sum to the number of rows.
    for side, (rows, weights) in [("ours", ours[1:].reshape(2, -1)), ("peer", (peer["rows"], np.divide(peer["weights"], count)))]:
        if len(rows) > len(exact) or weights.min() <= 0:
            raise SystemExit(f"{name}, {side}: more points than moments, or a weight that is not positive")
        agree(f"{name}, {side}", moments(columns[:, np.array(rows, dtype=int)], weights, degree), exact, 1e-11)
    work = f"one patch of 1e6 rows, d = {dimension}, degree {degree}"
    ratios.faster(work, nanoseconds * count / 1e6, "PyRecombine", peer["seconds"] * 1e3, "ms")
    ratios.as_much("its memory beyond the rows", ours[0] / 1e6, "PyRecombine", peer["bytes"] / 1e6, "MB")


def stream(ratios: Ratios) -> None:
    path, random = WORK / "stream.csv", np.random.default_rng(1)
    with path.open("w") as file:
        file.write("a,b,c,y\n")
        for _ in range(100):
            rows = np.column_stack([random.integers(0, 10**6, (10**5, 3)), random.integers(0, 2, 10**5)])
            file.write("0.%06d,0.%06d,0.%06d,%d\n" * len(rows) % tuple(rows.ravel().tolist()))
    flags = ["--discrete", "y", "--moments", "4", "--points", "1000", "--row-numbers", "-o", WORK / "points.csv"]
    run = process([build()["ppigd"], "compress", path, *flags], 2, repeats=1)
    work = f"the peak memory of `compress --moments 4 --points 1000` on 1e7 rows, in {short(run.seconds)} s on two threads"
    ratios.as_much(work, run.megabytes, "the file", path.stat().st_size / 1e6, "MB")


def routes() -> str:
    ours = criterion("^routes/", rounds=2)
    cases = {tuple(name.removeprefix("routes/").split("-")[:3]) for name in ours}
    rows = []
    for case in sorted(cases, key=lambda case: (case[0], int(case[1]), int(case[2]))):
        names = {route: "-".join([*case, route]) for route in ROUTES}
        taken = [route for route in ROUTES if ROUTES[int(shared(names[route])[0])] == route]
        times = {route: ours[f"routes/{names[route]}"] for route in taken}
        chosen = ROUTES[int(shared(names["rows"])[1])]
        cells = [short(times[route]) if route in times else "" for route in ROUTES]
        rows.append([*case, *cells, chosen, f"{times[chosen] / min(times.values()):.2f}"])
        print(*rows[-1], sep=" | ", flush=True)
    return table(["loss", "n", "features", *ROUTES, "chosen", "over the fastest"], rows)


def main() -> None:
    build()
    ratios = Ratios()
    for dimension, degree in [(3, 3), (6, 3), (12, 2)]:
        one_patch(ratios, dimension, degree)
    stream(ratios)
    note = "Nanoseconds a row for the whole fit. A cell is empty where that route does not suit, or does not lead to the optimum."
    rewrite("moments", [machine(["numpy", "PyRecombine"]), ratios.table(), "### The route of `fit`", note, routes()])


if __name__ == "__main__":
    main()
