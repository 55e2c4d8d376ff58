"""A graph together with the kernel steps that led to it, and the budget under which it is rewritten."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ..diagram.graph import Graph
from ..exact.budget import Budget
from ..exact.errors import Undecided
from ..kernel.forms import Rule
from ..kernel.plan import Values
from ..kernel.rewrite import NOTHING, Match, Step, apply


class TooWide(Undecided):
    pass


class Derivation:
    __slots__ = ("graph", "steps", "budget")

    def __init__(self, graph: Graph, budget: Budget, steps: Iterable[Step] = ()) -> None:
        self.graph, self.budget, self.steps = graph, budget, list(steps)

    def fork(self) -> Derivation:
        return Derivation(self.graph.copy(), self.budget, self.steps)

    def apply(self, rule: Rule, match: Match, backward: bool = False, given: Values = NOTHING) -> Step:
        self.budget.tick(self._status)
        step = apply(self.graph, rule, match, backward, given)
        self.steps.append(step)
        return step

    def _status(self) -> str:
        return f"{len(self.steps):,} steps, {len(self.graph.colour):,} spiders left"

    def forward(self, rule: Rule, **spiders: Any) -> Step:
        return self.apply(rule, Match(spiders))

    def backward(
        self, rule: Rule, given: Values = NOTHING, legs: Mapping[str, Sequence[int]] = NOTHING, **spiders: Any
    ) -> Step:
        return self.apply(rule, Match(spiders, legs), True, given)

    def repeat(self, steps: Iterable[Step]) -> None:
        for step in steps:
            self.apply(step.rule, step.match, step.backward, step.parameters)
