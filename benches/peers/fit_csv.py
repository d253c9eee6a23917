"""A reader, then scikit-learn, as one process: fit_csv.py FILE READER SOLVER TOLERANCE.

READER is `polars`, or one of pandas' engines. It prints the model, and the seconds that it took after the imports.
"""

import importlib
import json
import math
import sys
import time

from sklearn import set_config
from sklearn.linear_model import LogisticRegression


def main(path: str, reader: str, solver: str, tolerance: str) -> None:
    library = importlib.import_module("polars" if reader == "polars" else "pandas")
    if reader == "pyarrow":
        importlib.import_module("pyarrow.csv")
    set_config(assume_finite=True)
    start = time.perf_counter()
    if reader == "polars":
        table = library.read_csv(path)
        labels = table.drop_in_place("y")
    else:
        table = library.read_csv(path, engine=reader)
        labels = table.pop("y")
    model = LogisticRegression(C=math.inf, solver=solver, tol=float(tolerance), max_iter=1000)
    model.fit(table.to_numpy(), labels.to_numpy().astype(bool))
    print(json.dumps({"theta": [*model.coef_[0], *model.intercept_], "seconds": time.perf_counter() - start}))


if __name__ == "__main__":
    main(*sys.argv[1:])
