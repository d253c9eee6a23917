"""The mutants that cargo-mutants lists, and a seeded sample of them."""

import hashlib
import json
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path


@dataclass(frozen=True)
class Mutant:
    name: str
    file: str
    genre: str
    start: int
    """In bytes, as is `end`."""
    end: int
    replacement: str

    def rank(self, seed: str) -> bytes:
        return hashlib.sha256(f"{seed} {self.name}".encode()).digest()


def listed(tree: Path, patterns: Sequence[str]) -> list[Mutant]:
    @cache
    def lines(file: str) -> list[bytes]:
        return (tree / file).read_bytes().splitlines(keepends=True)

    def offset(file: str, place: dict[str, int]) -> int:
        *before, line = lines(file)[: place["line"]]
        return sum(map(len, before)) + len(line.decode()[: place["column"] - 1].encode())

    command = ["cargo", "mutants", "--list", "--json", "--exclude=src/bin/*", *(f"--file={pattern}" for pattern in patterns)]
    return [
        Mutant(each["name"], file, each["genre"], offset(file, span["start"]), offset(file, span["end"]), each["replacement"])
        for each in json.loads(subprocess.check_output(command, cwd=tree))
        for file, span in [(each["file"], each["span"])]
    ]
