"""Decides a claim of discard ZX: by rules if they reach, then with small windows evaluated, and last by evaluation."""

from __future__ import annotations

import operator
from collections.abc import Mapping
from dataclasses import replace

from ...diagram.graph import Graph
from ...exact.budget import Budget, Options
from ...exact.domain import Point
from ...exact.errors import InputError, OutOfTime, SpecialPoint, Undecided
from ...exact.expr import num
from ...exact.points import inner_points, require_interior
from ...exact.spelling import spell
from ...kernel import ending as endings
from ...kernel.claim import Claim, require_meaningful
from ...kernel.untrusted import Json, Rejected
from .. import certify, meet
from ..derivation import Derivation
from ..evaluating.decide import evaluate
from ..locality import Difference
from ..outcome import Outcome
from ..repertoire import Repertoire
from ..search import Meeting, ScalarTest
from ..shrink import shrink
from . import refute
from .lemmas import namesakes
from .mirror import Mirror, could_be_circuits
from .reduce import Apart, by_normal_forms, by_reduction, if_same_form
from .stabilisers import are_stabiliser
from .windows import Windows

_FEW_WIRES = 8  # a small claim on no more than these is evaluated at once


def decide(claim: Claim, options: Options = Options(), lemmas: Mapping[str, Json] = {}) -> Outcome:
    """`lemmas` holds the certificates of the claims that this one cites. They must be valid; they are not replayed."""
    budget, outcome = Budget(options), None
    try:
        require_meaningful(claim)
        require_interior(claim.domain)
        if not claim.shadows_pi:
            outcome = _by_derivation(claim, budget, lemmas)
    except InputError as error:
        raise error.at(claim.where) from None
    except Undecided as error:
        outcome = Outcome("undecided", reason=str(error))
    outcome = outcome or evaluate(claim, budget)
    return replace(outcome, citation="not found") if claim.cites and not outcome.citation else outcome


def _by_derivation(claim: Claim, budget: Budget, lemmas: Mapping[str, Json]) -> Outcome | None:
    try:
        return _Attempt(claim, next(inner_points(claim.domain)), budget, lemmas).run()
    except OutOfTime:
        raise
    except (Undecided, SpecialPoint):
        return None


class _Attempt:
    def __init__(self, claim: Claim, point: Point, budget: Budget, lemmas: Mapping[str, Json]) -> None:
        self.claim, self.rewritten, self.point, self.budget = claim, claim.for_rewriting(), point, budget
        self.lemmas = lemmas
        self.numbers = endings.numbers_for(endings.ISOMORPHISM, point, claim.domain)
        self.sides = Difference(Graph.of(self.rewritten.lhs, self.numbers), Graph.of(self.rewritten.rhs, self.numbers))
        self.fit: ScalarTest = meet.proportional if claim.relation == "~" else operator.eq
        self.is_small = self.sides.size <= meet.SMALL and len(self.sides.left.boundary) <= _FEW_WIRES

    def run(self) -> Outcome | None:
        """None leaves the claim to evaluation."""
        claim, budget, (left, right) = self.claim, self.budget, self.sides
        cited = None
        if claim.cites:
            repertoire = Repertoire.citing(self.rewritten, self.lemmas, namesakes(claim, self.numbers))
            cited = meet.by_cited_rules(left, right, budget, self.fit, repertoire)
        if budget.options.normal_form:
            result = by_normal_forms(self.sides, budget, self.fit)
        else:
            result = cited or meet.by_any_rules(left, right, budget, self.fit, by_reduction)
        if not isinstance(result, Meeting):
            result = cited or result
        outcome = self._same(result, self.lemmas) if isinstance(result, Meeting) else self._apart(result)
        confirmed = cited and outcome and outcome.verdict == "proved"
        return replace(outcome, citation="confirmed") if outcome and confirmed else outcome

    def _same(self, met: Meeting, lemmas: Mapping[str, Json]) -> Outcome | None:
        try:
            certificate = certify.of_sameness(self.claim, met, self.point, self.numbers, lemmas)
        except (Rejected, InputError):
            if not self.claim.domain.kinds:
                raise
            return None  # the sides agree near the point, which here does not settle the rest of the domain
        return Outcome.of(certificate)

    def _apart(self, ends: Apart) -> Outcome | None:
        claim, budget = self.claim, self.budget
        if are_stabiliser(ends):
            return None if self.is_small else self._refuted_as_stabilisers(ends)
        mirror = Mirror(self.rewritten, ends, self.point, self.numbers, budget) if could_be_circuits(ends) else None
        if mirror and (met := mirror.by_rules(self.fit)):
            return self._same(met, mirror.proofs)
        if outcome := self._by_windows(ends):
            return outcome
        if self.is_small:
            return None
        if mirror and (met := mirror.by_windows(self.fit)):
            return self._same(met, mirror.proofs)
        certificate = refute.at_clifford_points(claim, self.fit, budget) if claim.variables() else None
        if certificate is None and len(self.sides.left.boundary) > _FEW_WIRES:
            certificate = refute.at_random_entries(claim, budget)
        return Outcome.of(certificate) if certificate else None

    def _refuted_as_stabilisers(self, ends: Apart) -> Outcome | None:
        angles = dict.fromkeys(self.claim.angles, num(0))
        certificate = refute.by_stabilisers(self.claim, ends, self.point, angles, self.budget)
        if certificate is None:
            return None
        left, right = (end.derivation for end in ends)
        is_multiple = not left.graph.scalar.is_zero and if_same_form(left, right, meet.proportional)
        factor = spell(left.graph.scalar / right.graph.scalar) if is_multiple and not self.claim.domain.kinds else None
        return replace(Outcome.of(certificate), factor=factor)

    def _by_windows(self, ends: Apart) -> Outcome | None:
        """The sides as they are written show a local difference best, and reduced they show the least."""
        windows = Windows(self.claim, self.numbers, self.budget)
        left, right = (Derivation(graph.copy(), self.budget) for graph in self.sides)
        met = (
            windows.after(left, right, self.fit)
            or windows.after(shrink(left), shrink(right), self.fit)
            or windows.after(ends[0].derivation, ends[1].derivation, self.fit, whole=not self.is_small)
        )
        return met and self._same(met, windows.proofs)
