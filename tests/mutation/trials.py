"""Runs on each mutant the tests that reach it, the likeliest to fail first."""

import os
import signal
import subprocess
import tempfile
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from threading import Timer

GIBIBYTES = 6
"""A mutant can allocate or write without end."""


@dataclass(frozen=True)
class Test:
    suite: Path
    name: str
    seconds: float
    """Of processor time, which the machine's load hardly changes."""
    reaches: frozenset[int]


def run(tree: Path, suite: Path, name: str, limit: float, **variables: str) -> tuple[bool, float]:
    """Whether the test passed within `limit` seconds of processor time, and how many it took."""
    limits = f'ulimit -c 0 -t {limit:.0f} -d {GIBIBYTES << 20} -f {GIBIBYTES << 20}; exec "$@"'
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        settings = {"INSTA_UPDATE": "no", "INSTA_WORKSPACE_ROOT": str(tree), "PROPTEST_MAX_SHRINK_ITERS": "0", "RUST_BACKTRACE": "0"}
        process = subprocess.Popen(
            ["bash", "-c", limits, "-", suite, "--exact", name],
            cwd=tree,
            env=os.environ | settings | variables | {"TMPDIR": scratch},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            process_group=0,
        )

        def stop() -> None:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)

        # For a mutant that waits for ever.
        alarm = Timer(10 * limit, stop)
        alarm.start()
        _, process.returncode, usage = os.wait4(process.pid, 0)
        alarm.cancel()
        stop()
    return process.returncode == 0, usage.ru_utime + usage.ru_stime


def survey(tree: Path, suites: Sequence[Path], jobs: int) -> list[Test]:
    """Runs each test with no mutant on, and notes which it reaches."""

    def observe(suite: Path, name: str) -> Test:
        with tempfile.NamedTemporaryFile() as log:
            passed, seconds = run(tree, suite, name, 600, MUTANTS_REACHED=log.name)
            reaches = frozenset(map(int, log.read().split()))
        # Tests that read the sources fail on the copy, and reach nothing.
        if reaches and not passed:
            print(f"{name} fails without a mutant, and is left out", flush=True)
        return Test(suite, name, seconds, reaches if passed else frozenset())

    listings = {suite: subprocess.check_output([suite, "--list", "--format=terse"], text=True) for suite in suites}
    names = [(suite, line.removesuffix(": test")) for suite, listing in listings.items() for line in listing.splitlines()]
    with ThreadPoolExecutor(jobs) as pool:
        return list(pool.map(lambda each: observe(*each), names))


@dataclass
class Trials:
    tree: Path
    tests: list[Test]
    budget: float
    """The seconds of tests that one mutant may take."""
    catches: Counter[tuple[str, str]] = field(default_factory=Counter)

    def outcome(self, number: int, file: str) -> str:
        def promise(test: Test) -> float:
            return (self.catches[file, test.name] + 10 / len(test.reaches)) / (test.seconds + 0.02)

        reaching, left, outcome = [test for test in self.tests if number in test.reaches], self.budget, "missed"
        for test in sorted(reaching, key=promise, reverse=True):
            if test.seconds > left:
                outcome = "undecided"
                continue
            left -= test.seconds
            limit = 5 * test.seconds + 5
            if not run(self.tree, test.suite, test.name, limit, MUTANT=str(number))[0]:
                self.catches[file, test.name] += 1
                return "caught"
        return outcome if reaching else "unreached"
