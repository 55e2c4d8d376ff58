"""Ordinary ZX is read up to a scalar, but it has a usual normalisation too, which an author can hold it to."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...diagram.diagram import Diagram
from ...diagram.table import ANGLE
from ...evaluation.number import symbol
from ...evaluation.pure import is_pure, pure_tensors
from ...evaluation.tensor import ratio
from ...evaluation.values import Values
from ...exact.budget import Budget, Options
from ...exact.names import PI
from ..scope import Usual
from ..scope.conventions import Convention, rivals
from .phases import BIT
from .sketch import Sketch, Term


class Normalised(NamedTuple):
    """The sketches of one equation, with the values that PyZX gives them."""

    diagrams: dict[Sketch, Diagram]
    demand: Convention | None
    has_spiders: bool
    kinds: Mapping[str, str]

    def demand_on(self, side: Diagram) -> Convention:
        """A number that is made of kets, bras and gates depends on no normalisation."""
        is_plain_number = not self.has_spiders and side.inputs + side.outputs == 0
        return self.demand or (Convention.EXACT if is_plain_number else Convention.ANY_SCALAR)

    def of(self, left: Term, right: Term) -> Usual:
        lhs, rhs = left.diagram(self.diagrams), right.diagram(self.diagrams)
        names = sorted(lhs.variables() | rhs.variables())
        bits, angles = ([name for name in names if self.kinds.get(name) == kind] for kind in (BIT, ANGLE))
        are_written = tuple(not any(sketch.items for sketch in side.sketches) for side in (left, right))
        return Usual(
            lhs,
            rhs,
            self.demand_on(lhs) == Convention.EXACT,
            tuple(bits),
            frozenset(angles),
            (are_written[0], are_written[1]),
        )

    def agree(self, left: Term, right: Term) -> bool:
        """Whether two small sides are equal, or proportional where spiders leave the scalar open."""
        sides = left.diagram(self.diagrams), right.diagram(self.diagrams)
        if not all(map(is_pure, sides)):
            return False
        values = Values({name: symbol(name) for side in sides for name in side.variables() - {PI}})
        factor = ratio(*pure_tensors(sides, values, Budget(Options())))
        is_open = self.has_spiders and self.demand in (None, Convention.ANY_SCALAR)
        return factor is not None and (not factor.is_zero() if is_open else factor == 1)


def demand_of(sketches: Sequence[Sketch]) -> Convention | None:
    """The strictest, where the figures of one equation differ."""
    stated = {sketch.conventions.answer(Convention.EXACT) for sketch in sketches}
    return next((each for each in reversed(rivals(Convention.EXACT)) if each in stated), None)
