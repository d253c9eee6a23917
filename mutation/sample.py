"""Reads a list of mutants, and prints a pattern for a seeded sample and all of the checker's: sample.py SIZE SEED."""

import hashlib
import re
import sys


def main(size: int, seed: str) -> None:
    mutants = sys.stdin.read().splitlines()

    def rank(mutant: str) -> bytes:
        # Without the line number, so that an edit elsewhere in a file keeps the sample.
        path, _, column, change = mutant.split(":", 3)
        return hashlib.sha256(f"{seed}{path}{column}{change}".encode()).digest()

    chosen = set(sorted(mutants, key=rank)[:size]) | {mutant for mutant in mutants if "certificate/checker.rs" in mutant}
    print(f"{len(chosen)} of {len(mutants)} mutants", file=sys.stderr)
    print("^(" + "|".join(re.sub(r"([^\w\s<>:/,;=!'\"%])", r"\\\1", mutant) for mutant in sorted(chosen)) + ")$")


if __name__ == "__main__":
    main(int(sys.argv[1]), sys.argv[2])
