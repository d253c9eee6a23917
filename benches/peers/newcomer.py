"""Times the README's two commands in a fresh clone, at this commit and at release 0.1.0."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from statistics import mean

from measure import ROOT, seconds
from page import Targets, machine, rewrite, short, table

COMMITS = {"released": "68e435c", "now": "HEAD"}
COMMANDS = ("cargo run --bin sweep", "cargo test")


def waits(name: str) -> list[float]:
    # Cargo reads the configuration of every folder above, so the clone must lie outside this one.
    clone = Path(tempfile.gettempdir()) / f"ppigd-newcomer-{name}"
    shutil.rmtree(clone, ignore_errors=True)
    subprocess.run(["git", "clone", "--quiet", "--no-checkout", ROOT, clone], check=True)
    subprocess.run(["git", "checkout", "--quiet", COMMITS[name]], cwd=clone, check=True)
    subprocess.run(["cargo", "fetch", "--quiet"], cwd=clone, check=True)
    # GMP would otherwise come from a cache in the home folder, which a newcomer lacks.
    variables = {key: value for key, value in os.environ.items() if key not in ("PPIGD_DATA", "CARGO_TARGET_DIR")}
    variables["GMP_MPFR_SYS_CACHE"] = ""
    with clone.with_suffix(".log").open("w") as log:
        return [
            seconds(lambda: subprocess.run(command.split(), cwd=clone, env=variables, stdout=log, stderr=log, check=True), 1)
            for command in COMMANDS
        ]


def main() -> None:
    # Each side goes first once, so that a host which slows or quickens meanwhile favours neither.
    turns = [waits(name) for name in ("released", "now", "now", "released")]
    released, now = turns[::3], turns[1:3]
    targets = Targets()
    targets.within("both commands, mean", mean(map(sum, now)), "0.1.0", mean(map(sum, released)), "s", 1)
    rows = [
        [f"`{command}`", *(" and ".join(short(turn[index]) for turn in side) for side in (now, released))]
        for index, command in enumerate(COMMANDS)
    ]
    rewrite("newcomer", [machine(()), targets.table(), table(["command", "seconds", "with 0.1.0"], rows)])


if __name__ == "__main__":
    main()
