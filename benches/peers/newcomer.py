"""Times the README's two commands in a fresh clone, at this commit and at release 0.1.0."""

import os
import shutil
import signal
import subprocess
import tempfile
import time
from contextlib import suppress
from pathlib import Path

from measure import ROOT
from page import Targets, machine, rewrite, short, table

RELEASE = "68e435c"
COMMANDS = ("cargo run --bin sweep", "cargo test")

# A shared host's speed drifts by half within minutes. So the sides take short turns, each stopped during the other's.
TURN_SECONDS = 2


class Newcomer:
    """A fresh clone, and the seconds that each command has had the machine."""

    def __init__(self, name: str, commit: str) -> None:
        # Cargo reads the configuration of every folder above, so the clone must lie outside this one.
        self.clone = Path(tempfile.gettempdir()) / f"ppigd-newcomer-{name}"
        shutil.rmtree(self.clone, ignore_errors=True)
        subprocess.run(["git", "clone", "--quiet", "--no-checkout", ROOT, self.clone], check=True)
        subprocess.run(["git", "checkout", "--quiet", commit], cwd=self.clone, check=True)
        subprocess.run(["cargo", "fetch", "--quiet"], cwd=self.clone, check=True)
        self.log = self.clone.with_suffix(".log").open("w")
        self.waits = [0.0] * len(COMMANDS)
        self.finished = 0
        self.process: subprocess.Popen[bytes] | None = None

    def start(self) -> subprocess.Popen[bytes]:
        # GMP would otherwise come from a cache in the home folder, which a newcomer lacks.
        variables = {key: value for key, value in os.environ.items() if key not in ("PPIGD_DATA", "CARGO_TARGET_DIR")}
        variables["GMP_MPFR_SYS_CACHE"] = ""
        command = COMMANDS[self.finished].split()
        return subprocess.Popen(command, cwd=self.clone, env=variables, stdout=self.log, stderr=self.log, start_new_session=True)

    def send(self, number: signal.Signals) -> None:
        if self.process:
            with suppress(ProcessLookupError):
                os.killpg(self.process.pid, number)

    def take_turn(self) -> None:
        start = time.perf_counter()
        self.process = self.process or self.start()
        self.send(signal.SIGCONT)
        with suppress(subprocess.TimeoutExpired):
            self.process.wait(TURN_SECONDS)
        self.send(signal.SIGSTOP)
        self.waits[self.finished] += time.perf_counter() - start
        if self.process.returncode:
            raise SystemExit(f"`{COMMANDS[self.finished]}` failed: see {self.log.name}")
        if self.process.returncode == 0:
            self.process, self.finished = None, self.finished + 1


def main() -> None:
    sides = now, released = Newcomer("now", "HEAD"), Newcomer("released", RELEASE)
    try:
        while unfinished := [side for side in sides if side.finished < len(COMMANDS)]:
            for side in unfinished:
                side.take_turn()
    finally:
        for side in sides:
            side.send(signal.SIGKILL)
    targets = Targets()
    targets.within("both commands", sum(now.waits), "0.1.0", sum(released.waits), "s", 1)
    rows = [[f"`{command}`", short(ours), short(theirs)] for command, ours, theirs in zip(COMMANDS, now.waits, released.waits)]
    rewrite("newcomer", [machine(()), targets.table(), table(["command", "seconds", "with 0.1.0"], rows)])


if __name__ == "__main__":
    main()
