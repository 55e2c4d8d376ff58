"""Looks for a proof at all sizes. It only proposes steps: the checker's own methods say what they leave to prove."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ...exact.errors import InputError, OutOfTime, Undecided, Undefined
from ...families.cases import is_vacuous
from ...families.checker import reduced
from ...families.claim import FamilyClaim
from ...families.terms import BIT
from ...kernel.untrusted import Json, Rejected
from ...verdicts import PROVED
from ..outcome import Outcome
from .leaves import Leaves

MAX_GOALS = 5_000
_FEW_INSTANCES, _FEW_BITS = 5, 2  # of one cut-off or one case analysis, that are worth a search for short derivations
# What a step raises when it does not apply.
INAPPLICABLE = (Rejected, InputError, Undecided, Undefined)


class Tactic(NamedTuple):
    steps: Callable[[FamilyClaim, Search], Iterator[Json]]
    loses_nothing: bool = False  # if its goals are not proved, no other tactic is tried


class Search:
    def __init__(self, leaves: Leaves, tactics: Sequence[Tactic]) -> None:
        self.leaves, self.tactics = leaves, tactics
        self.reach = 0  # the largest size at which a cut-off has looked for a failure
        self.outcomes: dict[int, Outcome] = {}  # of each leaf, by the identity of its step
        self._crowds = 0  # the steps above the current goal that lead to many like it
        self._proofs: dict[object, list[Json] | None] = {}

    def prove(self, goal: FamilyClaim) -> list[Json] | None:
        """The steps, in the order of a certificate."""
        key = goal.lhs, goal.relation, goal.rhs, goal.assumptions
        if key not in self._proofs:
            self._proofs[key] = None
            if len(self._proofs) <= MAX_GOALS:
                self._proofs[key] = self._prove(goal)
        return self._proofs[key]

    def parts(self, goal: FamilyClaim, step: Json) -> list[FamilyClaim] | None:
        """None if the step does not apply."""
        try:
            return reduced(goal, step, self.leaves.lemmas.claims)
        except INAPPLICABLE:
            return None

    def _prove(self, goal: FamilyClaim) -> list[Json] | None:
        try:
            if is_vacuous(goal):
                return [{"method": "vacuous"}]
            if goal.is_ordinary and (instance := goal.instance()):
                outcome, step = self.leaves.goal(instance, is_one_of_many=self._crowds > 0 and not goal.cites)
                self.outcomes[id(step)] = outcome
                return [step] if outcome.verdict == PROVED else None
        except OutOfTime:
            raise
        except INAPPLICABLE:
            return None
        for tactic in self.tactics:
            try:
                for step in tactic.steps(goal, self):
                    if (steps := self._after(goal, step)) is not None or tactic.loses_nothing:
                        return steps
            except OutOfTime:
                raise
            except INAPPLICABLE:
                continue
        return None

    def _after(self, goal: FamilyClaim, step: Json) -> list[Json] | None:
        if (parts := self.parts(goal, step)) is None:
            return None
        steps, is_crowd = [step], _is_crowd(goal, step, parts)
        self._crowds += is_crowd
        try:
            for part in parts:
                if (proof := self.prove(part)) is None:
                    return None
                steps += proof
        finally:
            self._crowds -= is_crowd
        return steps


def _is_crowd(goal: FamilyClaim, step: Json, parts: list[FamilyClaim]) -> bool:
    if step["method"] == "cutoff":
        return len(parts) > _FEW_INSTANCES or not parts[0].is_ordinary
    # The bit that this step splits is counted both in its parts and among the bits of the goal.
    return step["method"] == "cases" and len(parts) * 2 ** len(goal.of_kind(BIT)) > 2 * 2**_FEW_BITS
