"""Gathers what is printed about a family. The words themselves are in the templates."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ...exact.domain import PROB, WEIGHT
from ...exact.expr import Expr
from ...families.checker import CheckedFamily
from ...families.claim import FamilyClaim
from ...families.terms import ANGLE, BINARY, BIT, SIZE
from ...kernel.checker import Checked
from ...kernel.records import EVALUATION
from ..chains import Chain, Figures
from ..entries import LINKS_WITHOUT_STATEMENT, Entry, derived_entry, evaluated_entry
from ..labels import Labels, tex_label
from ..strip import draw_story
from .argument import Phrase, Shown, argument, relation_shown, statement
from .numbers import expr_of, index_for, size_of
from .sides import LEEWAY


class Declared(NamedTuple):
    kind: str
    dimensions: tuple[Expr, ...]


class Display(NamedTuple):
    chain: Chain | None
    text: str
    laws: Sequence[str] = ()


@dataclass
class FamilyEntry:
    """Each of `blocks` has its kind: "phrase", "display", or "entry" for an ordinary claim that the proof comes to."""

    name: str
    key: str
    verdict: str
    claimed: str
    holds: str
    declared: dict[Declared, list[Expr]]
    assumptions: list[tuple[Expr, str, Expr]]
    statement: Display | None = None
    blocks: list[tuple[str, Phrase | Display | Entry]] = field(default_factory=list)
    cited: list[str] = field(default_factory=list)
    explains_thick_wires: bool = False

    @property
    def names(self) -> list[str]:
        return [self.name]


def family_entry(checked: CheckedFamily, key: str, figures: Figures) -> FamilyEntry:
    claim, holds = checked.claim, relation_shown(checked.proof)
    assert isinstance(claim, FamilyClaim)
    entry = FamilyEntry(claim.name, key, checked.verdict, claim.relation, holds, _declared(claim), _assumed(claim))

    def display(shown: Shown, name: str) -> Display:
        labels = Labels(tex_label, [name.name for name in claim.names], LEEWAY)
        strip = draw_story(shown.story, labels, figures.widest)
        if strip is None:
            entry.cited += shown.laws
            return Display(None, shown.text, shown.laws)
        entry.cited += [name for link in strip.links for name in link.cites]
        if any(picture.scene.registers for picture in strip.pictures) and "thick" not in figures.explained:
            figures.explained.add("thick")
            entry.explains_thick_wires = True
        return Display(figures.chain(strip, labels, name, None), shown.text)

    blocks = argument(checked, figures.options.detail, figures.options.highlight, figures.explained)
    only = blocks[0].story if len(blocks) == 1 and isinstance(blocks[0], Shown) else None
    if not only or len(only.links) > LINKS_WITHOUT_STATEMENT:
        entry.statement = display(statement(checked.proof), f"{key}-claim")
    for k, block in enumerate(blocks, 1):
        if isinstance(block, Checked):
            if block.method == EVALUATION:
                part = evaluated_entry(block, f"{key}-{k}", figures)
            else:
                part = derived_entry([block], f"{key}-{k}", figures, is_stated=False)
            entry.cited += part.cited
            entry.blocks.append(("entry", part))
        else:
            entry.blocks.append(
                ("display", display(block, f"{key}-{k}")) if isinstance(block, Shown) else ("phrase", block)
            )
    return entry


def _declared(claim: FamilyClaim) -> dict[Declared, list[Expr]]:
    found: dict[Declared, list[Expr]] = {}
    for name in (name for kind in (SIZE, BINARY, BIT, PROB, WEIGHT, ANGLE) for name in claim.of_kind(kind)):
        found.setdefault(Declared(name.kind, tuple(map(size_of, name.shape))), []).append(expr_of(name))
    return found


def _assumed(claim: FamilyClaim) -> list[tuple[Expr, str, Expr]]:
    """One about a vector is written of any entry."""
    return [
        (expr_of(each.left, index_for(each.gap)), each.op, expr_of(each.right, index_for(each.gap)))
        for each in claim.assumptions
    ]
