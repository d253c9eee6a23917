"""Runs the tests on a seeded sample of the mutants of src/, and lists those that survive."""

import argparse
import math
import os
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from build import build, copy
from mutants import listed
from trials import Trials, survey

ROOT = Path(__file__).resolve().parents[2]
TREE = ROOT / "target" / "mutation" / "tree"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("size", type=int, help="how many mutants that compile to try")
    parser.add_argument("seed")
    parser.add_argument("--file", action="append", default=[], help="only these files, such as 'src/optim/**'")
    parser.add_argument("--budget", type=float, default=math.inf, help="leave a mutant undecided after so many seconds of tests")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    arguments = parser.parse_args()

    copy(ROOT, TREE)
    population = sorted(listed(TREE, arguments.file), key=lambda mutant: mutant.rank(arguments.seed))
    # Some will not compile.
    mutants = population[: arguments.size * 3 // 2]
    built = build(TREE, mutants)
    sample = built.viable[: arguments.size]
    constants = sum(number < sample[-1] for number in built.constant)
    print(f"Of {len(population)} mutants, {sample[-1] + 1} are drawn: {len(sample)} to try, {constants} of constants, and the rest do not compile.")
    trials = Trials(TREE, survey(TREE, built.suites, arguments.jobs), arguments.budget)
    reached = frozenset[int]().union(*(test.reaches for test in trials.tests))

    def attempt(number: int) -> tuple[str, bool]:
        mutant = mutants[number]
        outcome = trials.outcome(number, mutant.file)
        print(f"{outcome} {mutant.name}\n", end="", flush=True)
        return Path(mutant.file).parts[1].removesuffix(".rs"), outcome == "caught"

    with ThreadPoolExecutor(arguments.jobs) as pool:
        # Those that no test reaches are told first, since that takes no time.
        outcomes = Counter(pool.map(attempt, sorted(sample, key=reached.__contains__)))
    for folder in sorted({folder for folder, _ in outcomes}):
        print(f"{folder}: {outcomes[folder, True]} of {outcomes[folder, True] + outcomes[folder, False]}")
    print(f"In all: {sum(count for (_, caught), count in outcomes.items() if caught)} of {len(sample)}")


if __name__ == "__main__":
    main()
