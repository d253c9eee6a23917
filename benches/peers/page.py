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
class Ratios:
    """A table of ppigd's times or sizes, each beside another."""

    rows: list[list[str]] = field(default_factory=list)

    def table(self) -> str:
        return table(["work", "ppigd", "beside", "ratio"], self.rows)

    def add(self, work: str, ours: float, peer: str, theirs: float, unit: str, ratio: str) -> None:
        self.rows.append([work, f"{short(ours)} {unit}", f"{peer}: {short(theirs)} {unit}", ratio])
        print(*self.rows[-1], sep=" | ", flush=True)

    def faster(self, work: str, ours: float, peer: str, theirs: float, unit: str) -> None:
        self.add(work, ours, peer, theirs, unit, f"{short(theirs / ours)} times faster")

    def as_much(self, work: str, ours: float, peer: str, theirs: float, unit: str) -> None:
        self.add(work, ours, peer, theirs, unit, f"{short(ours / theirs)} times as much")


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
