"""A PyZX graph in exact terms."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from ...exact.expr import Expr
from .numbers import Phase
from .scalar import Scalar


class Vertex(NamedTuple):
    """A Z spider (GREEN), an X spider (RED) or an H_BOX. A Z-box is green. Boxes have a `label` for e^(iπ phase)."""

    name: int
    colour: str
    phase: Phase = Fraction(0)
    label: Expr | None = None
    ground: bool = False


class PyzxGraph(NamedTuple):
    """Vertices are numbered as in a `Wiring`. An edge has its two ends, and whether it is a Hadamard edge."""

    inputs: int
    outputs: int
    spiders: list[Vertex]
    edges: list[tuple[int, int, bool]]
    scalar: Scalar
    booleans: frozenset[str]

    def phase_variables(self) -> set[str]:
        """Those that bear on the map, which the scalar's own phase does not."""
        phases = [*(spider.phase for spider in self.spiders), *self.scalar.nodes]
        return {name for phase in phases if isinstance(phase, Expr) for name in phase.variables()}
