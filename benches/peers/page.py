"""Writing the measured parts of docs/performance.md."""

import platform
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass, field
from importlib.metadata import version

from measure import ROOT

PAGE = ROOT / "docs" / "performance.md"


def table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    return "\n".join("| " + " | ".join(row) + " |" for row in [header, ["---"] * len(header), *rows])


def short(value: float) -> str:
    return f"{float(f'{value:.3g}'):g}"


@dataclass
class Targets:
    rows: list[list[str]] = field(default_factory=list)

    def table(self) -> str:
        return table(["work", "ppigd", "peer or limit", "ratio", "target", "result"], self.rows)

    def add(self, work: str, times: tuple[float, float], unit: str, peer: str, verdict: tuple[str, str, bool]) -> None:
        ratio, target, met = verdict
        ours, theirs = (f"{short(time)} {unit}" for time in times)
        self.rows.append([work, ours, f"{peer}: {theirs}", ratio, target, "met" if met else "**missed**"])
        print(*self.rows[-1], sep=" | ", flush=True)

    def faster(self, work: str, ours: float, peer: str, theirs: float, unit: str, target: float) -> None:
        ratio = theirs / ours
        self.add(work, (ours, theirs), unit, peer, (f"{short(ratio)} times faster", f"{target}", ratio >= target))

    def within(self, work: str, ours: float, peer: str, theirs: float, unit: str, target: float) -> None:
        ratio = ours / theirs
        self.add(work, (ours, theirs), unit, peer, (f"{short(ratio)} times as much", f"at most {target}", ratio <= target))


def machine(peers: Sequence[str]) -> str:
    described = dict(line.split(":", 1) for line in subprocess.check_output(["lscpu"], text=True).splitlines() if ":" in line)
    name, family, cores = (described[key].strip() for key in ("Model name", "CPU family", "CPU(s)"))
    compiler = " ".join(subprocess.check_output(["rustc", "--version"], text=True).split()[:2])
    packages = "".join(f", {name} {version(name)}" for name in peers)
    return f"Measured on {name} (family {family}), {cores} cores, with {compiler}, Python {platform.python_version()}{packages}."


def rewrite(part: str, paragraphs: Sequence[str]) -> None:
    """Replaces what stands between the two comments that carry this name."""
    start, end, page = f"<!-- {part}: start -->", f"<!-- {part}: end -->", PAGE.read_text()
    draft = PAGE.with_suffix(".tmp")
    draft.write_text(page[: page.index(start)] + "\n\n".join([start, *paragraphs, ""]) + page[page.index(end) :])
    draft.replace(PAGE)
