"""A graph together with the kernel steps that led to it, and the budget under which it is rewritten."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from time import monotonic
from typing import Any

from ..diagram.graph import Graph
from ..exact.errors import Undecided
from ..kernel.forms import Rule
from ..kernel.rewrite import NOTHING, Match, Step, Values, apply
from .outcome import Options

_SECONDS_BETWEEN_REPORTS = 0.2


class OutOfTime(Undecided):
    pass


class TooWide(Undecided):
    pass


@dataclass
class Budget:
    options: Options = Options()
    started: float = field(default_factory=monotonic)
    _reported: float = field(default_factory=monotonic)

    def narrowed(self, width: int) -> Budget:
        return replace(self, options=replace(self.options, max_width=min(width, self.options.max_width)))

    def tick(self, derivation: Derivation) -> None:
        timeout, progress = self.options.timeout, self.options.progress
        if timeout is None and progress is None:
            return
        now = monotonic()
        if timeout is not None and now - self.started > timeout:
            raise OutOfTime(f"the time limit of {timeout:g} s ran out; raise it with --timeout")
        if progress and now - self._reported > _SECONDS_BETWEEN_REPORTS:
            self._reported = now
            progress(f"{len(derivation.steps):,} steps, {len(derivation.graph.colour):,} spiders left")


class Derivation:
    __slots__ = ("graph", "steps", "budget")

    def __init__(self, graph: Graph, budget: Budget, steps: Iterable[Step] = ()) -> None:
        self.graph, self.budget, self.steps = graph, budget, list(steps)

    def fork(self) -> Derivation:
        return Derivation(self.graph.copy(), self.budget, self.steps)

    def apply(self, rule: Rule, match: Match, backward: bool = False, given: Values = NOTHING) -> Step:
        self.budget.tick(self)
        step = apply(self.graph, rule, match, backward, given)
        self.steps.append(step)
        return step

    def forward(self, rule: Rule, **spiders: Any) -> Step:
        return self.apply(rule, Match(spiders))

    def backward(
        self, rule: Rule, given: Values = NOTHING, legs: Mapping[str, Sequence[int]] = NOTHING, **spiders: Any
    ) -> Step:
        return self.apply(rule, Match(spiders, legs), True, given)

    def repeat(self, steps: Iterable[Step]) -> None:
        for step in steps:
            self.apply(step.rule, step.match, step.backward, step.parameters)
