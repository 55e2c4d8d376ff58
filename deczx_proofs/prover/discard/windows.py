"""Settles by evaluation the small places where two sides still differ. Each becomes a lemma, and so a marked step."""

from __future__ import annotations

import json
from dataclasses import replace

from ...diagram.generators import scalar
from ...evaluation.endings import EQUAL
from ...evaluation.relation import Sides
from ...evaluation.spelling import spell
from ...exact.budget import Budget
from ...exact.errors import InputError, OutOfTime, Undecided
from ...exact.field import Field
from ...exact.number import ONE
from ...exact.reading import read_expr
from ...kernel.claim import Claim, require_meaningful
from ...kernel.forms import Rule
from ...kernel.lemma import LEMMA, lemma_rule
from ...kernel.records import EVALUATION, diagram_record
from ...kernel.rewrite import Step
from ...kernel.untrusted import Json
from .. import certify
from ..derivation import Derivation
from ..locality import Difference
from ..meet import by_parts, proportional
from ..search import Meeting, ScalarTest
from .lemmas import apply_lemma, namesakes, part_of
from .reduce import by_reduction

MAX_WIRES, MAX_SPIDERS = 10, 200  # of one window, on both sides together


class Windows:
    def __init__(self, claim: Claim, numbers: Field, budget: Budget) -> None:
        self.claim, self.budget, self.values = claim, budget, namesakes(claim, numbers)
        self._seen: dict[str, Rule | None] = {}  # a circuit often has the same window many times
        self._stated: dict[Rule, Claim] = {}
        self.proofs: dict[str, Json] = {}
        # A window that is as large as the claim explains nothing.
        sides = claim.for_rewriting()
        self._most_spiders = min(MAX_SPIDERS, sum(len(side.wiring.spiders) for side in (sides.lhs, sides.rhs)) - 1)

    def after(
        self, left: Derivation, right: Derivation, scalars_fit: ScalarTest, whole: bool = False
    ) -> Meeting | None:
        """Goes on from these derivations. With `whole`, all that is left of the sides may be one window."""
        met = by_parts(left.graph, right.graph, self.budget, scalars_fit, self._solve)
        if met is None and whole:
            met = self._evaluate(Difference(left.graph, right.graph))
        if met is None or not scalars_fit(met.left.graph.scalar, met.right.graph.scalar):
            return None
        met.left.steps[:] = left.steps + self._numbered(met.left)
        met.right.steps[:0] = right.steps
        return met

    def _solve(self, sides: Difference, _search: bool) -> Meeting | None:
        result = by_reduction(sides, self.budget, proportional)
        return result if isinstance(result, Meeting) else self._evaluate(sides)

    def _evaluate(self, sides: Difference) -> Meeting | None:
        if len(sides.left.boundary) > MAX_WIRES or sides.size > self._most_spiders:
            return None
        lhs, rhs = (replace(graph, scalar=ONE).to_diagram() for graph in sides)
        key = json.dumps([diagram_record(lhs), diagram_record(rhs)])
        if key not in self._seen:
            self._seen[key] = self._lemma(part_of(self.claim, "window", lhs, rhs))
        if (rule := self._seen[key]) is None:
            return None
        left, right = (Derivation(graph.copy(), self.budget) for graph in sides)
        made = apply_lemma(left, rule, self.values, left.graph.boundary, sorted(left.graph.colour))
        pairs = zip((*left.graph.boundary, *made), (*right.graph.boundary, *sorted(right.graph.colour)), strict=True)
        return Meeting(left, right, dict(pairs))

    def _lemma(self, window: Claim) -> Rule | None:
        """A factor between the sides goes into the lemma, if it is one that a diagram can hold."""
        try:
            require_meaningful(window)
            sides = Sides(window, self.budget)
            if not sides.are_equal:
                if sides.factor is None:
                    return None
                window = replace(window, rhs=scalar(read_expr(spell(sides.factor))) @ window.rhs)
                require_meaningful(window)
                if not Sides(window, self.budget).are_equal:
                    return None
        except OutOfTime:
            raise
        except (Undecided, InputError):
            return None
        rule = lemma_rule(window, EVALUATION)
        self._stated[rule] = window
        return rule

    def _numbered(self, derivation: Derivation) -> list[Step]:
        """Only the windows that are used get a name, and a certificate."""
        named: dict[Rule, Rule] = {}
        for rule in dict.fromkeys(step.rule for step in derivation.steps if step.rule in self._stated):
            name = f"{self.claim.name}, window {len(named) + 1}"
            self.proofs[name] = certify.of_evaluation(replace(self._stated[rule], name=name), {"kind": EQUAL})
            named[rule] = replace(rule, name=LEMMA + name, summary=f"The claim {name}.")
        return [step._replace(rule=named.get(step.rule, step.rule)) for step in derivation.steps]
