"""Looks for a proof at all sizes. It only proposes steps: the checker's own methods say what they leave to prove."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ...exact.errors import InputError, OutOfTime, Undecided, Undefined
from ...families.cases import is_vacuous
from ...families.checker import reduced
from ...families.claim import FamilyClaim
from ...kernel.untrusted import Json, Rejected
from ...verdicts import PROVED
from ..outcome import Outcome
from .leaves import Leaves

MAX_GOALS = 5_000
_FEW = 5  # instances of a cut-off, which are worth the search for short derivations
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
        self._cutoffs = 0  # with many instances, that the current goal is under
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
                outcome, step = self.leaves.goal(instance, is_one_of_many=self._cutoffs > 0 and not goal.cites)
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
        steps, is_long = [step], step["method"] == "cutoff" and (len(parts) > _FEW or not parts[0].is_ordinary)
        self._cutoffs += is_long
        try:
            for part in parts:
                if (proof := self.prove(part)) is None:
                    return None
                steps += proof
        finally:
            self._cutoffs -= is_long
        return steps
