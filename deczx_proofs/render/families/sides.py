"""Turns the sides of a family into scenes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ...diagram.table import Calculus
from ...exact.errors import InputError, Undecided
from ...exact.expr import num
from ...exact.limits import MAX_SPIDERS
from ...families.meaning import Meaning
from ...families.terms import SIZE, VECTOR, Term
from ..limits import IN_A_CHAIN
from ..scene import Scene
from .numbers import expr_of, tidied
from .unfolding import Undrawable, stencil_of

LEEWAY = 2.5  # a short name would hide how a number depends on the size
_COUNTS = {"spider": slice(2), "copies": slice(1, 2)} | dict.fromkeys(("wires", "vertex", "edge"), slice(1))


def scenes_of(sides: Sequence[Term], calculus: Calculus, prefers_thick: bool = False) -> list[Scene] | None:
    """All in one notation: dots if they will do, and otherwise thick wires. None if neither will."""
    try:
        if not any(_varies(part) for side in sides for part in side.walk()):
            return [_plain(side, calculus, k) for k, side in enumerate(sides)]
        stencils = [stencil_of(side, calculus) for side in sides]
    except (Undrawable, InputError, Undecided):
        return None
    if any(len(stencil.parts) > IN_A_CHAIN.spiders or len(stencil.joins) > IN_A_CHAIN.edges for stencil in stencils):
        return None
    suits_dots, suits_thick = all(s.suits_dots for s in stencils), all(s.suits_thick_wires for s in stencils)
    if suits_thick and (prefers_thick or not suits_dots):
        return [stencil.thick() for stencil in stencils]
    return [stencil.dotted() for stencil in stencils] if suits_dots else None


def _varies(part: Term) -> bool:
    """Whether it makes the graph differ from one member to the next."""
    counts = part.args[_COUNTS.get(part.op, slice(0))]
    return part.kind == SIZE or any(term.names for term in ([part] if part.op == "arrow" else counts))


def _plain(side: Term, calculus: Calculus, position: int) -> Scene:
    """Only its labels vary, so it is laid out like any diagram."""
    diagram = _Symbolic()(side).read_in(calculus)
    if not IN_A_CHAIN.holds(diagram):
        raise Undrawable
    return replace(Scene.of(tidied(diagram), position * MAX_SPIDERS), is_classical=calculus.is_classical)


class _Symbolic(Meaning):
    """Bits and matrices keep their names."""

    def _quantity(self, term: Term) -> object:
        if not term.names:
            return super()._quantity(term)
        if term.sort != VECTOR:
            return expr_of(term)
        if term.shape[0].constant is None:
            raise Undrawable
        return [expr_of(term, num(k + 1)) for k in range(int(term.shape[0].constant))]
