"""Writes many mutants into one source file, each behind a switch, so that one build serves them all."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

import tree_sitter_rust
from tree_sitter import Language, Node, Parser

from mutants import Mutant

PARSER = Parser(Language(tree_sitter_rust.language()))
CHAINS = ("binary_expression", "compound_assignment_expr")


@dataclass(frozen=True)
class Site:
    """A stretch of source, and what stands around it so that the mutant can take its place."""

    number: int
    start: int
    end: int
    before: bytes
    after: bytes


def ancestors(node: Node | None) -> list[Node]:
    return [] if node is None else [node, *ancestors(node.parent)]


def is_constant(chain: list[Node]) -> bool:
    """Whether the compiler evaluates it, so that no switch can stand there."""
    for inner, outer in pairwise(chain):
        modifiers = [child.text for child in outer.children if child.type == "function_modifiers"]
        if (
            outer.type in ("const_item", "static_item", "const_block", "type_arguments")
            or inner == outer.child_by_field_name("length")
            or any(b"const" in (text or b"") for text in modifiers)
        ):
            return True
    return False


def site(source: bytes, root: Node, number: int, mutant: Mutant) -> Site | None:
    """None for a mutant of a constant."""
    chain = ancestors(root.descendant_for_byte_range(mutant.start, mutant.end))
    if is_constant(chain):
        return None
    on, replacement = f"crate::switch::on({number})".encode(), mutant.replacement.encode()

    def nearest(*kinds: str) -> Node:
        return next(node for node in chain if node.type in kinds)

    def choice(node: Node, end: int = mutant.end) -> Site:
        changed = source[node.start_byte : mutant.start] + replacement + source[end : node.end_byte]
        return Site(number, node.start_byte, node.end_byte, b"(if %s { %s } else { " % (on, changed), b" })")

    match mutant.genre:
        case "FnValue":
            function = next(node for node in chain if node.type == "function_item" and node.start_byte < mutant.start)
            body, returned = function.children[-1], function.child_by_field_name("return_type")
            if iterator := returned and re.match(rb"impl \w*Iterator<Item = (.*?)>( \+ .*)?$", returned.text or b""):
                # The two iterators differ in type. Naming the item keeps an error inside the site.
                items = b"%s.map(|item: %s| item)" % (replacement, iterator[1])
                before = b"{ if %s { rayon::iter::Either::Left(%s) } else { rayon::iter::Either::Right(" % (on, items)
                return Site(number, body.start_byte, body.end_byte, before, b") } }")
            return Site(number, body.start_byte, body.end_byte, b"{ if %s { return %s; } " % (on, replacement), b" }")
        case "BinaryOperator" if chain[1].type == "let_chain":
            # Only `&&` may join these, so this does not compile either way.
            return Site(number, mutant.start, mutant.end, b"&& %s.unviable " % on, b"")
        case "BinaryOperator":
            # Another operator may bind otherwise, so the choice is between whole chains.
            return choice(next(node for node in chain if node.type in CHAINS and node.parent and node.parent.type not in CHAINS))
        case "UnaryOperator":
            return choice(nearest("unary_expression"))
        case "MatchArmGuard":
            return choice(nearest("match_pattern").children[-1])
        case "MatchArm":
            pattern = next(child for child in nearest("match_arm").children if child.type == "match_pattern")
            return Site(number, pattern.start_byte, pattern.end_byte, b"", b" if !%s" % on)
        case "StructField":
            return choice(nearest("struct_expression"), mutant.end + source[mutant.end :].startswith(b","))
    raise SystemExit(f"{mutant.name}: cargo-mutants has a new kind of mutant, {mutant.genre}")


@dataclass
class Woven:
    text: bytes = b""
    places: dict[int, range] = field(default_factory=dict)
    """The bytes of each mutant's whole site."""

    def blame(self, position: int) -> int | None:
        """The innermost mutant there, or for a place in a signature, the one that opens the body."""
        places = (position, self.text.find(b"{", position))
        inside = [(at, len(place), number) for at in places for number, place in self.places.items() if at in place]
        return min(inside)[2] if inside else None


def weave(source: bytes, sites: list[Site]) -> Woven:
    woven, copied = Woven(), 0
    opened: list[tuple[Site, int]] = []

    def advance(position: int) -> None:
        nonlocal copied
        while opened and opened[-1][0].end <= position:
            closed, start = opened.pop()
            woven.text += source[copied : closed.end] + closed.after
            woven.places[closed.number], copied = range(start, len(woven.text)), closed.end
        woven.text, copied = woven.text + source[copied:position], position

    for each in sorted(sites, key=lambda each: (each.start, -each.end)):
        advance(each.start)
        opened.append((each, len(woven.text)))
        woven.text += each.before
    advance(len(source))
    return woven
