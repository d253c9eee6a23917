"""Times the README's two commands in a fresh clone, at this commit and at release 0.1.0."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from measure import ROOT, seconds
from page import Targets, machine, rewrite, short, table

RELEASE = "68e435c"
COMMANDS = ("cargo run --bin sweep", "cargo test")


def waits(name: str, commit: str) -> list[float]:
    # Cargo reads the configuration of every folder above, so the clone must lie outside this one.
    clone = Path(tempfile.gettempdir()) / f"ppigd-newcomer-{name}"
    shutil.rmtree(clone, ignore_errors=True)
    subprocess.run(["git", "clone", "--quiet", "--no-checkout", ROOT, clone], check=True)
    subprocess.run(["git", "checkout", "--quiet", commit], cwd=clone, check=True)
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
    released, now = waits("released", RELEASE), waits("now", "HEAD")
    targets = Targets()
    targets.within("both commands", sum(now), "0.1.0", sum(released), "s", 1)
    rows = [[f"`{command}`", short(ours), short(theirs)] for command, ours, theirs in zip(COMMANDS, now, released)]
    rewrite("newcomer", [machine(()), targets.table(), table(["command", "seconds", "with 0.1.0"], rows)])


if __name__ == "__main__":
    main()
