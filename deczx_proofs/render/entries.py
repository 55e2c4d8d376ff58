"""Gathers what is printed about each claim. The words themselves are in the templates."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from ..diagram.diagram import Diagram
from ..exact.domain import Comparison, Domain
from ..exact.expr import Expr, num
from ..exact.reading import read_expr
from ..exact.spelling import spell
from ..isomorphism import find_isomorphism
from ..kernel.checker import Checked
from ..kernel.claim import Claim
from ..kernel.ending import ISOMORPHISM
from ..kernel.records import SIDES
from .chains import Chain, Figures
from .conditions import conditions, may_fail_at_an_end
from .formulas import math
from .grouping import cited_as, keeps_to_citations
from .labels import Labels, tex_label
from .limits import (
    ALONE,
    IN_A_CHAIN,
    MAX_PRINTED_NUMBER,
    is_worth_spelling,
)
from .options import STEPS
from .ranges import Stated, stated
from .scene import BIT_STYLES, Scene
from .story import Link, as_drawn, has_context, tell
from .strip import Strip, draw_story
from .tikz import calculus, declarations

if TYPE_CHECKING:
    from ..kernel.checker import Checked

_CLOSINGS = ("counterexample", "algebraic", "analytic", "rational", "numeric")  # a chain cites the first that it needs
LINKS_WITHOUT_STATEMENT = 3  # so short a proof is its own statement
_LEEWAY_IF_SHORT = 1.4  # and has room for longer labels
_SPIDERS_BY_HAND = 6  # a reader checks an entry of so small a diagram sooner than a derivation of it


class Difference(NamedTuple):
    """An entry at which the sides differ. The values are LaTeX, or None if they are too long to print."""

    inputs: str
    outputs: str
    left: str | None
    right: str | None


class Size(NamedTuple):
    spiders: int
    edges: int


@dataclass
class Entry:
    """One claim, or the links of one chain."""

    name: str
    key: str
    verdict: str
    claimed: str  # the relation that the author wrote
    holds: str  # the relation that was shown
    domain: Domain
    sizes: tuple[Size, Size]
    angles: Sequence[str] = ()
    by_evaluation: bool = False
    is_classical: bool = True
    is_mixed: bool = False  # it has decohered spiders, though it is in discard ZX
    calculus: Sequence[str] = ()
    statement: Chain | None = None
    proof: Chain | None = None
    point: Mapping[str, Expr] = field(default_factory=dict)
    closing: str = ""
    conditions: Sequence[Comparison] = ()
    differences: Sequence[Difference] = ()
    factor: str | None = None
    steps: Mapping[str, int] = field(default_factory=dict)  # how often each rule is used
    names: Sequence[str] = ()  # under which later claims may cite it
    has_labels: bool = False
    has_provisos: bool = False  # a step may not apply at an end of the range
    shows_roots: bool = False  # of symbolic numbers, in the steps
    is_coarser: bool = False
    has_context: bool = False  # the steps and the entries are those of the sides in a context
    miscited: Sequence[tuple[Sequence[str], Sequence[str]]] = ()  # what a link cites, and what it uses

    @property
    def scope(self) -> list[str]:
        return [*self.calculus, *declarations(self.domain, self.angles)]

    @property
    def stated(self) -> Stated:
        return stated(self.domain)

    @property
    def citations(self) -> list[str]:
        return [name for link in self.proof.links for name in link.cites] if self.proof else []

    @property
    def cited(self) -> list[str]:
        """The rules that its pictures or its words name."""
        return self.citations or list(self.steps)


def derived_entry(proofs: Sequence[Checked], key: str, figures: Figures, is_stated: bool = True) -> Entry:
    """Unless it `is_stated`, a chain that starts and ends with the sides has no statement before it."""
    first, last = proofs[0], proofs[-1]
    meets = first.ending["kind"] == ISOMORPHISM
    claimed = "~" if any(each.claim.relation == "~" for each in proofs) else first.claim.relation
    kinds = {name: kind for each in proofs for name, kind in each.claim.domain.kinds.items()}
    domain = Domain(kinds, tuple(dict.fromkeys(a for each in proofs for a in each.claim.domain.assumptions)))
    entry = Entry(
        first.claim.name if first is last else first.claim.name.rpartition(".")[0],
        key,
        first.verdict,
        claimed,
        "!=" if not meets else "~" if claimed == "~" else "=",
        domain,
        (_size(first.claim.lhs), _size(last.claim.rhs)),
        names=[each.claim.name for each in proofs],
        closing=min((each.closing for each in proofs), key=_CLOSINGS.index),
        steps=Counter(cited_as(step) for each in proofs for side in each.steps for step in side),
    )
    if all(each.point.items() <= _merged(proofs).items() for each in proofs):
        entry.point = {name: num(value) for name, value in _merged(proofs).items()}
    if not first.claim.is_decohered:
        _note_qubits(entry, [each.rewritten for each in proofs])
        entry.point = {**entry.point, **first.angles}
    entry.has_provisos = first.claim.is_decohered and may_fail_at_an_end(
        [step for each in proofs for side in each.steps for step in side]
    )
    options = figures.options
    for each in proofs if meets and not options.normal_form else ():
        steps = each.steps[0] + each.steps[1]
        if each.claim.cites and not keeps_to_citations(each.claim, steps):
            entry.miscited = [*entry.miscited, (each.claim.cites, list(dict.fromkeys(map(cited_as, steps))))]
    if not meets:
        entry.differences = [_difference(record, _reader(first)) for record in first.ending["entries"]]
        entry.has_context = has_context(first)
        entry.factor = None if entry.has_context else _factor(first)
        is_small = max(size.spiders for size in entry.sizes) <= _SPIDERS_BY_HAND
        if is_small and not entry.has_context and options.detail != STEPS and not options.normal_form:
            labels = Labels(tex_label, [*domain.kinds, *entry.angles], _LEEWAY_IF_SHORT)
            entry.statement = _statement(entry, first.claim.lhs, first.claim.rhs, labels, figures)
            if entry.statement:
                entry.steps = {}
                return entry
    _draw(entry, proofs, figures, is_stated)
    return entry


def _draw(entry: Entry, proofs: Sequence[Checked], figures: Figures, is_stated: bool) -> None:
    options = figures.options
    story = tell(proofs, options.detail, options.highlight, options.normal_form)
    is_short = story is not None and len(story.links) <= LINKS_WITHOUT_STATEMENT
    labels = Labels(tex_label, [*entry.domain.kinds, *entry.angles], _LEEWAY_IF_SHORT if is_short else 1)
    if story is None or entry.has_context or (entry.differences and entry.point and is_stated):
        entry.statement = _statement(entry, proofs[0].claim.lhs, proofs[-1].claim.rhs, labels, figures)
    if story is not None and (strip := draw_story(story, labels, figures.widest)):
        if not entry.statement and is_stated and not is_short and len(proofs) == 1:
            ends = Strip(list(strip.ends), [Link(entry.holds)])
            entry.statement = figures.chain(ends, labels, f"{entry.key}-claim", entry.scope)
        entry.is_coarser, entry.conditions = story.is_coarser, conditions(story, entry.domain)
        entry.has_labels = any(scene.labelled() for scene in story.scenes)
        parts = (node for text, _ in story.computed for node in text.nodes())
        entry.shows_roots = any(node.is_root and not node.is_constant for node in parts)
        scope = entry.scope + [f"assume {condition}" for condition in entry.conditions]
        entry.proof = figures.chain(strip, labels, entry.key, scope, entry.statement.where if entry.statement else ())


def evaluated_entry(checked: Checked, key: str, figures: Figures) -> Entry:
    from ..evaluation.spelling import read_spelled

    claim = checked.claim
    factor = checked.ending.get("factor")
    holds = "!=" if checked.entries else "=" if claim.relation == "!=" else claim.relation
    entry = Entry(
        claim.name, key, checked.verdict, claim.relation, holds, claim.domain, (_size(claim.lhs), _size(claim.rhs))
    )
    entry.by_evaluation = True
    entry.point = checked.at
    _note_qubits(entry, [claim])
    entry.differences = [_difference(record, read_spelled) for record in checked.entries]
    entry.factor = factor and _printed(factor, read_spelled)
    labels = Labels(tex_label, [*claim.domain.kinds, *claim.angles], _LEEWAY_IF_SHORT)
    entry.statement = _statement(entry, claim.lhs, claim.rhs, labels, figures)
    return entry


def _note_qubits(entry: Entry, claims: Sequence[Claim]) -> None:
    sides = [side for claim in claims for side in (claim.lhs, claim.rhs)]
    entry.angles = sorted({angle for claim in claims for angle in claim.angles})
    entry.is_classical = claims[0].is_classical
    entry.is_mixed = any(node.style in BIT_STYLES for side in sides for node in Scene.of(side).nodes.values())
    entry.calculus = calculus(sides)


def _reader(checked: Checked) -> Callable[[str], Expr]:
    if checked.claim.is_decohered:
        return read_expr
    from ..evaluation.spelling import read_spelled

    return read_spelled


def _merged(proofs: Sequence[Checked]) -> dict[str, Fraction]:
    return {name: value for each in proofs for name, value in each.point.items()}


def _size(diagram: Diagram) -> Size:
    return Size(len(diagram.wiring.spiders), len(diagram.wiring.edges))


def _statement(entry: Entry, lhs: Diagram, rhs: Diagram, labels: Labels, figures: Figures) -> Chain | None:
    story = as_drawn([lhs, rhs], [entry.holds]) if IN_A_CHAIN.holds(lhs) and IN_A_CHAIN.holds(rhs) else None
    strip = draw_story(story, labels, figures.widest)
    return strip and figures.chain(strip, labels, f"{entry.key}-claim", entry.scope)


def _printed(text: str, read: Callable[[str], Expr] = read_expr) -> str | None:
    return math(read(text)) if len(text) <= MAX_PRINTED_NUMBER else None


def _difference(record: Mapping[str, str], read: Callable[[str], Expr] = read_expr) -> Difference:
    return Difference(record["inputs"], record["outputs"], *(_printed(record[side], read) for side in SIDES))


def _factor(checked: Checked) -> str | None:
    """left / right at the counterexample, if the derivation ends in two diagrams that differ only in their scalars."""
    left, right = checked.final
    if left.scalar.is_zero or right.scalar.is_zero or len(left.colour) > ALONE.spiders:
        return None
    factor = left.scalar / right.scalar
    if not is_worth_spelling(factor) or find_isomorphism(left, right) is None:
        return None
    return _printed(spell(factor))
