"""Searches from both ends for a short derivation. Effort is counted, not timed, so results never vary."""

from __future__ import annotations

from collections.abc import Callable
from heapq import heappop, heappush
from typing import NamedTuple

from ..exact.errors import SpecialPoint, TooLarge
from ..exact.number import Number
from ..isomorphism import Colourer, find_isomorphism
from ..kernel.rewrite import RuleError
from .derivation import Derivation
from .repertoire import Repertoire
from .shrink import shrinking
from .strategy import Action

ScalarTest = Callable[[Number, Number], bool]

_PER_SIGNATURE = 3


class Meeting(NamedTuple):
    """Two derivations whose last graphs are isomorphic, scalars apart."""

    left: Derivation
    right: Derivation
    mapping: dict[int, int]

    @property
    def length(self) -> int:
        return len(self.left.steps) + len(self.right.steps)


class Search:
    """`effort` is the number of vertices that it may look at, over all the diagrams that it tries."""

    def __init__(self, repertoire: Repertoire, scalars_fit: ScalarTest, effort: int, best: Meeting | None) -> None:
        self.repertoire, self.scalars_fit, self.effort, self.best = repertoire, scalars_fit, effort, best
        self.colourer = Colourer()
        self.seen: tuple[dict[int, list[Derivation]], ...] = {}, {}
        self.frontier: list[tuple[int, int, int, Derivation]] = []
        self.queued: set[tuple[int, int]] = set()

    def run(self, left: Derivation, right: Derivation, *, deep: bool = True) -> Meeting | None:
        starts = list(enumerate((left, right)))
        for side, start in starts:
            self._visit(side, start)
        firsts = [
            (side, first)
            for side, start in starts
            for action in self.repertoire.actions(start.graph, everything=True)
            if (first := self._after(side, start, action))
        ]
        if not deep or (self.best and self.best.length <= 2):
            return self.best
        for side, start in starts + firsts:
            if start in (left, right) or self.repertoire.cited:
                self._enqueue(side, start)
            self._shrink(side, start)
        while self.frontier and self.effort > 0:
            _, _, side, state = heappop(self.frontier)
            for action in self.repertoire.actions(state.graph, everything=self.repertoire.cited is not None):
                if child := self._after(side, state, action):
                    if self.repertoire.cited:
                        self._enqueue(side, child)
                    self._shrink(side, child)
        return self.best

    def _may_extend(self, state: Derivation) -> bool:
        return self.effort > 0 and (self.best is None or len(state.steps) + 1 < self.best.length)

    def _after(self, side: int, state: Derivation, action: Action) -> Derivation | None:
        if not self._may_extend(state):
            return None
        child = state.fork()
        self.effort -= len(child.graph.links) // 4
        try:
            action(child)
        except (RuleError, SpecialPoint, TooLarge):
            return None
        permitted = all(step.rule in self.repertoire.rules and self.repertoire.permits(step) for step in child.steps)
        return child if permitted and self._visit(side, child) else None

    def _shrink(self, side: int, start: Derivation) -> None:
        state = start.fork()
        try:
            for _ in shrinking(state, self.repertoire.rules):
                if not self._visit(side, state.fork()) or not self._may_extend(state):
                    return
        except (SpecialPoint, TooLarge):
            return
        self._enqueue(side, state)

    def _enqueue(self, side: int, state: Derivation) -> None:
        key = side, self.colourer.signature(state.graph)
        if key not in self.queued:
            self.queued.add(key)
            size = sum(map(len, state.graph.links.values())) // 2 + len(state.graph.colour)
            heappush(self.frontier, (size + len(state.steps), len(self.queued), side, state))

    def _visit(self, side: int, state: Derivation) -> bool:
        """Note a diagram, and any meeting at it. Returns False if a derivation as short reached it before."""
        self.effort -= len(state.graph.links) + 4
        signature = self.colourer.signature(state.graph)
        alike = self.seen[side].setdefault(signature, [])
        if sum(len(other.steps) <= len(state.steps) for other in alike) >= _PER_SIGNATURE:
            return False
        alike.append(state)
        for other in self.seen[1 - side].get(signature, ()):
            left, right = (other, state) if side else (state, other)
            shorter = self.best is None or len(left.steps) + len(right.steps) < self.best.length
            if shorter and self.scalars_fit(left.graph.scalar, right.graph.scalar):
                mapping = find_isomorphism(left.graph, right.graph, self.colourer)
                if mapping is not None:
                    self.best = Meeting(left, right, mapping)
                    # A shorter one is seldom far off.
                    self.effort = min(self.effort, 4000 + 2000 * self.best.length)
        return True
