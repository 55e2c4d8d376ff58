"""The moves in which scripts are written. Each is a call of `kernel.rewrite.apply`, recorded for replay."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from ..calculi.decohered import F1, F2, S1, S2, V1, V2, B, M
from ..calculi.discard import FUSE_X, FUSE_Z, ID_X, ID_Z, SCALAR_X, SCALAR_Z
from ..diagram.graph import Graph
from ..diagram.table import GREEN, RED, X_SPIDER, Z_SPIDER
from ..exact.angles import NO_ANGLE
from ..exact.number import ONE, ZERO
from ..exact.sorts import Value
from ..kernel.forms import Rule
from ..kernel.plan import Values
from ..kernel.rewrite import NOTHING, Match, Members, Step, apply

_FUSION = {GREEN: F1, RED: F2, Z_SPIDER: FUSE_Z, X_SPIDER: FUSE_X}
_IDENTITY = {GREEN: V1, RED: V2, Z_SPIDER: ID_Z, X_SPIDER: ID_X}
_SCALAR = {GREEN: S1, RED: S2, Z_SPIDER: SCALAR_Z, X_SPIDER: SCALAR_X}
NEUTRAL: dict[str, Value] = {GREEN: ONE, RED: ZERO, Z_SPIDER: NO_ANGLE, X_SPIDER: NO_ANGLE}


class Derivation:
    """One side of a rule's instance, being rewritten. `side["name"]` is the vertex, or the family, of that name."""

    def __init__(self, graph: Graph, match: Match) -> None:
        self.graph, self.match = graph, match
        self.steps: list[Step] = []

    def __getitem__(self, name: str) -> Any:
        return self.match.spiders[name]

    def rewrite(self, rule: Rule, match: Match, backward: bool = False, given: Values = NOTHING) -> Members:
        """Returns the vertices of the new side."""
        self.steps.append(apply(self.graph, rule, match, backward, given))
        return self.steps[-1].result

    def use(self, rule: Rule, **spiders: int | Sequence[int]) -> Members:
        return self.rewrite(rule, Match(spiders))

    def fuse(self, kept: int, *others: int) -> None:
        for fused in others:
            self.use(_FUSION[self.graph.colour[kept]], kept=kept, fused=fused)

    def absorb(self, spiders: Iterable[int]) -> None:
        """Fuse each into its neighbour of the same colour."""
        colour = self.graph.colour
        for spider in spiders:
            self.fuse(next(far for far in self.graph.links[spider] if colour.get(far) == colour[spider]), spider)

    def unfuse(self, spider: int, legs: Sequence[int] = (), split: tuple[Value, Value] | None = None) -> int:
        """A new neighbour that takes `legs`. `split` is the parameter that stays and the one that goes, if any does."""
        colour = self.graph.colour[spider]
        rule = _FUSION[colour]
        values = split or (self.graph.value[spider], NEUTRAL[colour])
        given = {parameter.name: value for parameter, value in zip(rule.parameters, values, strict=True)}
        return self.rewrite(rule, Match({"kept": spider}, {"moved": legs}), True, given)["fused"][0]

    def unfuse_parameter(self, spider: int) -> int:
        """Move the spider's parameter to a new leaf."""
        return self.unfuse(spider, split=(NEUTRAL[self.graph.colour[spider]], self.graph.value[spider]))

    def insert(self, colour: str, u: int, v: int) -> int:
        return self.rewrite(_IDENTITY[colour], Match({"wire": (u, v)}), True)["spider"][0]

    def straighten(self, spider: int) -> None:
        self.use(_IDENTITY[self.graph.colour[spider]], spider=spider)

    def to_scalar(self, spider: int) -> None:
        self.use(_SCALAR[self.graph.colour[spider]], spider=spider)

    def bialgebra(self, red: int, green: int) -> Members:
        return self.use(B, red=red, green=green)

    def to_red(self, leaf: int) -> int:
        return self.use(M, green=leaf)["red"][0]

    def to_green(self, leaf: int) -> int:
        p = self.graph.value[leaf]
        return self.rewrite(M, Match({"red": leaf}), True, {"mu": p / p.complement()})["green"][0]
