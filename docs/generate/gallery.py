"""The page of every generator and rule, from the tables that the kernel uses."""

from __future__ import annotations

from collections.abc import Iterator

from deczx_proofs.calculi import theory_of
from deczx_proofs.calculi.scalable import LAWS
from deczx_proofs.diagram.diagram import Diagram
from deczx_proofs.diagram.generators import CAP, CUP, SWAP, identity, scalar, spider
from deczx_proofs.diagram.table import ANGLE, GENERATORS, PROBABILITY, WEIGHT, Calculus
from deczx_proofs.exact.expr import var
from deczx_proofs.formats.dzx.builtins import CONSTANTS, FUNCTIONS
from deczx_proofs.kernel.forms import BIT, POSITIVE, Rule
from deczx_proofs.kernel.law import Law
from deczx_proofs.render import diagram_svg
from deczx_proofs.render.families.arrows import law_story
from deczx_proofs.render.rules import rule_svgs
from deczx_proofs.render.svg import story_svg

_INTRODUCTION = """<!-- Written by `make docs`. Edit docs/generate/gallery.py. -->
# Gallery

Every generator and rule, drawn from the objects that the kernel uses. [The calculus](calculus.md) and
[Discard ZX](../guide/quantum.md) say what they mean. Inputs are on the left. A grey wire carries a bit, and a black one
a qubit. A grey box is a scalar, and a dashed one the empty diagram. A blue dashed wire has a Hadamard on it.

A rule holds in both directions and inside any diagram. Dots stand for any number of like wires or spiders, 0 included.
L, LA and LT are drawn at one size."""
_WIRES = {"id": identity(), "swap": SWAP, "cup": CUP, "cap": CAP, "scalar(s)": scalar(var("s"))}
_LETTERS = {WEIGHT: "mu", PROBABILITY: "p", ANGLE: "alpha"}


class _Page:
    def __init__(self) -> None:
        self.lines = [_INTRODUCTION]
        self.pictures: dict[str, str] = {}

    def picture(self, name: str, svg: str) -> str:
        file = f"images/gallery/{name}.svg"
        assert file.casefold() not in map(str.casefold, self.pictures), f"two pictures would be called {file}"
        self.pictures[file] = svg
        return f"![{name}](../{file})"

    def table(self, heading: str, columns: str, rows: list[tuple[str, ...]]) -> None:
        if rows:
            self.lines += ["", heading, "", f"| {columns} |", "|---" * len(rows[0]) + "|"]
            self.lines += ["| " + " | ".join(cell.replace("|", "\\|") for cell in row) + " |" for row in rows]


def files() -> dict[str, str]:
    page = _Page()
    wires = [(f"`{text}`", page.picture(text.split("(")[0], diagram_svg(d))) for text, d in _WIRES.items()]
    page.table("## Wires and scalars", "written | picture", wires)
    shown: list[str | Rule] = []
    for calculus in Calculus:
        generators = [name for name in calculus.generators if name not in shown]
        rules = [rule for rule in theory_of(calculus).rules.values() if rule not in shown]
        shown += [*generators, *rules]
        if generators or rules:
            page.lines += ["", f"## {calculus.value.capitalize()} ZX"]
        page.table("### Generators", "written | picture | parameter", [_generator(name, page) for name in generators])
        for heading, derived in (("### Axioms", False), ("### Derived rules", True)):
            rows = [row for rule in rules if bool(rule.derived_from) == derived for row in _rule(rule, calculus, page)]
            page.table(heading, "rule | picture | says", rows)
    page.table("## Laws of arrows", "law | picture | says", [_law(law, page) for law in LAWS.values()])
    return {"reference/gallery.md": "\n".join(page.lines) + "\n", **page.pictures}


def _law(law: Law, page: _Page) -> tuple[str, ...]:
    needs = [f"Here {matrix} is {condition}." for matrix, condition in law.conditions.items()]
    return law.name, page.picture(law.name, story_svg(law_story(law))), " ".join([law.summary, *needs])


def _generator(name: str, page: _Page) -> tuple[str, ...]:
    generator = GENERATORS[name]
    outputs = (generator.legs or 3) - 1
    letter = generator.takes and _LETTERS.get(generator.takes, "r")
    diagram: Diagram = spider(name, 1, outputs, var(letter) if letter else None)
    if name in FUNCTIONS:
        written = f"`{name}({', '.join(filter(None, ['1', str(outputs), letter]))})`"
    else:
        written = f"`{name}`" if name in CONSTANTS else f"{name}, which has no word in `.dzx`"
    parameter = f"{generator.takes}, by default {generator.default}" if letter else ""
    return written, page.picture(name, diagram_svg(diagram)), parameter


def _rule(rule: Rule, calculus: Calculus, page: _Page) -> Iterator[tuple[str, ...]]:
    says = [rule.summary]
    needs = [p.range.format(p.name) for p in rule.parameters if p.range in (POSITIVE, BIT)] + list(rule.conditions)
    says += [f"Here {' and '.join(map(str, needs))}."] * bool(needs)
    if rule.spectrum:
        says.append("The scalar and the weights on the right have [a formula](calculus.md#axioms).")
    for name, svg in rule_svgs(rule).items():
        text = " ".join(says) if name == rule.name else f"Rule {rule.name}, at this size."
        yield name, page.picture(f"{calculus.name.lower()}-{name}", svg), text
