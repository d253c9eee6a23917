"""Builds a copy of the project that holds every mutant of a sample."""

import json
import shutil
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from mutants import Mutant
from weave import PARSER, Site, site, weave

ALLOWED = b"#![allow(warnings, unconditional_panic, arithmetic_overflow)]"


@dataclass(frozen=True)
class Built:
    viable: list[int]
    constant: list[int]
    suites: list[Path]


def copy(root: Path, tree: Path) -> None:
    shutil.rmtree(tree, ignore_errors=True)
    for name in subprocess.check_output(["git", "ls-files", "-co", "--exclude-standard"], cwd=root, text=True).splitlines():
        (tree / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(root / name, tree / name)


def cargo(tree: Path, *arguments: str) -> list[Any]:
    # The woven crate is large, and at a higher level its build would take longer than the tests.
    level = ["--config", "profile.test.package.ppigd.opt-level=1"]
    command = ["cargo", *level, *arguments, "--quiet", "--message-format=json", "--target-dir", str(tree.parent / "target")]
    return [json.loads(line) for line in subprocess.run(command, cwd=tree, stdout=subprocess.PIPE, check=False).stdout.splitlines()]


def errors(messages: list[Any]) -> list[Any]:
    said = [message["message"] for message in messages if message["reason"] == "compiler-message"]
    return [message for message in said if message["level"] == "error" and message["spans"]]


def build(tree: Path, mutants: Sequence[Mutant]) -> Built:
    """Drops the mutants that the compiler refuses, until it refuses none."""
    sources = {file: (tree / file).read_bytes() for file in {"src/lib.rs", *(mutant.file for mutant in mutants)}}
    sources["src/lib.rs"] = sources["src/lib.rs"].replace(b"\n#![", b"\n" + ALLOWED + b"\n#![", 1) + b"mod switch;\n"
    shutil.copy(Path(__file__).with_name("switch.rs"), tree / "src")
    syntax = {file: PARSER.parse(source) for file, source in sources.items()}
    found = [site(sources[each.file], syntax[each.file].root_node, number, each) for number, each in enumerate(mutants)]
    sites: dict[int, Site] = {each.number: each for each in found if each}
    while True:
        files = {file: weave(source, [each for each in sites.values() if mutants[each.number].file == file]) for file, source in sources.items()}
        for file, woven in files.items():
            (tree / file).write_bytes(woven.text)
        refused = errors(cargo(tree, "check", "--lib", "--profile=test"))
        if not refused:
            break
        for error in refused:
            spans = sorted(error["spans"], key=lambda span: not span["is_primary"])
            # An error inside a macro is reported at its call.
            for span in spans:
                while span["file_name"] not in files and span["expansion"]:
                    span.update(span["expansion"]["span"])
            if (error["code"] or {}).get("code") == "E0004":
                # A match that lacks an arm is reported at its head.
                spans[0]["byte_start"] = files[spans[0]["file_name"]].text.index(b" if !crate::switch", spans[0]["byte_start"])
            blamed = [files[span["file_name"]].blame(span["byte_start"]) for span in spans if span["file_name"] in files]
            number = next((each for each in blamed if each is not None), None)
            if number is None:
                raise SystemExit(f"an error that is no mutant's:\n{error['rendered']}")
            sites.pop(number, None)
        print(f"{len(sites)} mutants are left after {len(refused)} errors", flush=True)
    messages = cargo(tree, "test", "--no-run", "--lib", "--tests")
    if not messages[-1]["success"]:
        raise SystemExit("".join(error["rendered"] for error in errors(messages)))
    suites = [Path(message["executable"]) for message in messages if message.get("executable") and message["profile"]["test"]]
    return Built(sorted(sites), [number for number, each in enumerate(found) if each is None], suites)
