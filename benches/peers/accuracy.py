"""Compares `ppigd fit --loss ridge` and NumPy's lstsq with the exact solution, on generated problems.

Usage: accuracy.py PPIGD [PROBLEMS_OF_EACH_KIND]. Exits with 1 if a fit is ten times less accurate than NumPy's.
"""

import json
import subprocess
import sys
from fractions import Fraction

import numpy as np

UNIT = 2.0**-53
random = np.random.default_rng(1)


def powers(x, degree):
    return np.column_stack([x**k for k in range(1, degree + 1)])


def normal():
    return random.normal(size=(random.choice([12, 40, 300]), random.integers(1, 7)))


def with_target(x, l2=0.0):
    noise = random.choice([0, 1e-8, 1e-3, 1, 1e3]) * random.normal(size=len(x))
    return x, x @ (random.normal(size=x.shape[1]) / x.std(0)) + random.normal() + noise, l2


def wampler():
    x = powers(np.arange(21.0), 5)
    slopes = random.choice([1.0, 0.1]) ** np.arange(1, 6)
    return x, 1 + x @ slopes + np.round(random.choice([0, 2e3, 2e5, 2e7]) * random.normal(size=21)), 0.0


def longley():
    year = np.arange(16.0)
    trends = [(83, 2.2, 1), (234e3, 2e4, 9e3), (2300, 130, 700), (1600, 60, 600), (107e3, 1450, 700), (1947, 1, 0)]
    x = np.column_stack([start + slope * year + noise * random.normal(size=16) for start, slope, noise in trends])
    return x.round(1), (6e4 + 700 * year + 300 * random.normal(size=16)).round(), 0.0


def pontius():
    load = np.tile(np.arange(1, 21) * 15e4, 2)
    return powers(load, 2), (7.3e-7 * load - 3e-15 * load**2 + 2e-4 * random.normal(size=40)).round(5), 0.0


def filip():
    x = random.uniform(-8.8, -3.1, 82)
    return powers(x, 10), (0.85 + 0.07 * np.tanh(x + 6) + 0.003 * random.normal(size=82)).round(4), 0.0


def years():
    year = random.integers(1950, 2025, 60).astype(float)
    return powers(year, random.integers(2, 6)), np.sin(year / 20) + 0.1 * random.normal(size=60), 0.0


def offsets():
    x = normal()
    return with_target(x + 10 ** random.uniform(2, 12, x.shape[1]))


def scales():
    x = normal()
    return with_target(x * 10 ** random.uniform(-140, 140, x.shape[1]), random.choice([0.0, 1.0]))


def nearly_collinear():
    left, _, right = np.linalg.svd(normal(), full_matrices=False)
    return with_target(left * np.logspace(0, -random.uniform(1, 13), len(right)) @ right)


def log_spaced():
    return with_target(powers(10 ** random.uniform(-3, 3, 40), random.integers(1, 7)))


def wide():
    rows = random.integers(3, 10)
    x = random.normal(size=(rows, rows + random.integers(0, 8)))
    return with_target(x * 10 ** random.uniform(-2, 8, x.shape[1]), 10 ** random.uniform(-12, 1))


KINDS = {
    "well conditioned": lambda: with_target(normal()),
    "like Wampler": wampler,
    "like Longley": longley,
    "like Pontius": pontius,
    "like Filip": filip,
    "powers of a year": years,
    "offsets to 1e12": offsets,
    "scales from 1e-140 to 1e140": scales,
    "condition numbers to 1e13": nearly_collinear,
    "powers of values from 1e-3 to 1e3": log_spaced,
    "more features than rows, with a penalty": wide,
}


def exact(x, y, l2):
    """The coefficients and the intercept, by elimination on the normal equations in fractions."""
    columns = [[Fraction(value) for value in column] for column in [*x.T, np.ones(len(y)), y]]
    rows = [[sum(a * b for a, b in zip(left, right)) for right in columns] for left in columns[:-1]]
    for j in range(x.shape[1]):
        rows[j][j] += Fraction(l2) * len(y) / 2
    for j in range(len(rows)):
        lead = [entry / rows[j][j] for entry in rows[j]]
        rows = [[entry - row[j] * part for entry, part in zip(row, lead)] for row in rows]
        rows[j] = lead
    return [row[-1] for row in rows]


def lstsq(x, y, l2, centres):
    """On columns of length 1."""
    features = x.shape[1]
    penalty = np.sqrt(l2 * len(y) / 2) * np.eye(features if l2 else 0, features + 1)
    design = np.vstack([np.column_stack([x - centres, np.ones(len(y))]), penalty])
    lengths = np.linalg.norm(design, axis=0)
    solution = np.linalg.lstsq(design / lengths, np.r_[y, np.zeros(len(penalty))])[0] / lengths
    return [*solution[:-1], solution[-1] - solution[:-1] @ centres]


def ours(program, x, y, l2):
    rows = [[f"x{j}" for j in range(x.shape[1])] + ["y"], *np.column_stack([x, y]).tolist()]
    table = "".join(",".join(map(str, row)) + "\n" for row in rows)
    command = [program, *f"fit - --target y --loss ridge --l2 {l2} --json".split()]
    model = json.loads(subprocess.run(command, input=table, capture_output=True, text=True, check=True).stdout)
    return [*model["coefficients"].values(), model["intercept"]]


def error(found, right):
    """The largest relative error, or absolute where the right value is 0."""
    return float(max(abs(Fraction(value) - true) / (abs(true) or 1) for value, true in zip(found, right)))


def main():
    program, count, worst = sys.argv[1], int(sys.argv[2]) if sys.argv[2:] else 100, 0.0
    print("| problems | worst error | NumPy's | worst ratio |\n| --- | --- | --- | --- |")
    for name, generate in KINDS.items():
        pairs = []
        for _ in range(count):
            x, y, l2 = generate()
            right = exact(x, y, l2)
            rival = min(error(lstsq(x, y, l2, centres), right) for centres in [np.zeros(x.shape[1]), x.mean(0)])
            pairs.append((error(ours(program, x, y, l2), right), max(rival, UNIT)))
        (own, rival), ratio = np.max(pairs, axis=0), max(own / rival for own, rival in pairs)
        print(f"| {name} | {own:.0e} | {rival:.0e} | {ratio:.1g} |", flush=True)
        worst = max(worst, ratio)
    sys.exit(worst > 10)


if __name__ == "__main__":
    main()
