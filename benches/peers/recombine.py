"""One patch by PyRecombine, in a process of its own. Takes the dimension and the degree, and prints JSON."""

import json
import sys
from pathlib import Path

import numpy as np
from pyrecombine import recombine

from measure import EXCHANGE, seconds


def resident(label: str) -> int:
    """A figure of Linux's on this process, in bytes."""
    return 1024 * int(Path("/proc/self/status").read_text().split(label)[1].split()[0])


def main() -> None:
    dimension, degree = map(int, sys.argv[1:])
    # Stored by row, as it wants them, and loaded without a copy, which would raise the peak.
    points = np.fromfile(EXCHANGE / "recombination.rows").reshape(-1, dimension)
    # Its libraries are loaded before the count starts.
    recombine(points[:1000], degree=degree)
    before = resident("VmRSS:")
    rows, weights = recombine(points, degree=degree)
    growth = resident("VmHWM:") - before
    best = seconds(lambda: recombine(points, degree=degree), 3)
    print(json.dumps({"seconds": best, "bytes": growth, "rows": rows.tolist(), "weights": weights.tolist()}))


if __name__ == "__main__":
    main()
