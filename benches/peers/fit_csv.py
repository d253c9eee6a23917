"""pandas, then scikit-learn, as one process: fit_csv.py FILE ENGINE SOLVER TOLERANCE."""

import json
import math
import sys

import pandas as pd
from sklearn.linear_model import LogisticRegression


def main(path: str, engine: str, solver: str, tolerance: str) -> None:
    table = pd.read_csv(path, engine=engine)
    labels = table.pop("y")
    model = LogisticRegression(C=math.inf, solver=solver, tol=float(tolerance), max_iter=1000).fit(table, labels)
    print(json.dumps([*model.coef_[0], *model.intercept_]))


if __name__ == "__main__":
    main(*sys.argv[1:])
