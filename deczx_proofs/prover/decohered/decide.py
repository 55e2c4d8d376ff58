"""Decides one claim: near a generic point if the sides agree, and at a counterexample if they do not."""

from __future__ import annotations

import operator
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice

from ...calculi import check
from ...diagram.graph import Graph
from ...exact.budget import Budget, Options
from ...exact.domain import Point
from ...exact.errors import InputError, SpecialPoint, TooLarge, Undecided, Undefined
from ...exact.field import Field
from ...exact.number import Number
from ...exact.points import require_interior
from ...exact.ranges import singular_part
from ...exact.spelling import spell
from ...kernel import ending as endings
from ...kernel.checker import InvalidCertificate
from ...kernel.claim import Claim, require_meaningful
from ...kernel.rewrite import RuleError
from ...kernel.untrusted import Json, Rejected
from .. import certify
from ..closing import with_free_roots
from ..derivation import TooWide
from ..meet import by_cited_rules, proportional
from ..outcome import Outcome
from ..repertoire import Repertoire
from ..search import Meeting, ScalarTest
from . import meet, suspects
from .meet import Apart, Testable
from .refute import MANY_PARAMETERS, Refuter
from .strategy import shown_name


def decide(claim: Claim, options: Options = Options(), lemmas: Mapping[str, Json] = {}) -> Outcome:
    """`lemmas` holds the certificates of the claims that this one cites. They must be valid; they are not replayed."""
    attempt = _Attempt(claim, Budget(options), lemmas)
    try:
        require_meaningful(claim)
        require_interior(claim.domain)
        outcome = attempt.run()
        if outcome.counterexample:
            outcome = attempt.refuter.made_readable(outcome)
    except Undecided as error:
        outcome = Outcome("undecided", reason=str(error))
    except InputError as error:
        raise error.at(claim.where) from None
    if not claim.cites:
        return outcome
    confirmed = attempt.confirmed and outcome.verdict == "proved" and claim.relation != "!="
    return replace(outcome, citation="confirmed" if confirmed else "not found")


class _Attempt:
    def __init__(self, claim: Claim, budget: Budget, lemmas: Mapping[str, Json]) -> None:
        self.claim, self.budget, self.confirmed = claim, budget, False
        self.lemmas = lemmas
        self.scalars_fit: ScalarTest = proportional if claim.relation == "~" else operator.eq
        self.refuter = Refuter(claim, budget, self.scalars_fit)

    def run(self) -> Outcome:
        domain = self.claim.domain
        for point in suspects.generic_points(domain):
            try:
                return self._near(point)
            except SpecialPoint:
                continue
            except (TooWide, TooLarge) as error:
                if isinstance(error, Testable) and (outcome := self.refuter.as_suggested(error.test, point)):
                    return outcome
                generic = [point] if domain.kinds and isinstance(error, TooLarge) else []
                return self.refuter.at_one_of(chain(generic, suspects.corners(domain)), str(error))
        raise Undecided("no point was found at which every parameter has a definite sign")

    def _graphs(self, numbers: Field) -> tuple[Graph, Graph]:
        return Graph.of(self.claim.lhs, numbers), Graph.of(self.claim.rhs, numbers)

    def _near(self, point: Point) -> Outcome:
        claim, domain = self.claim, self.claim.domain
        numbers = endings.numbers_for(endings.ISOMORPHISM, point, domain)
        result = self._derive(numbers, point)
        if isinstance(result, Outcome):
            return result
        if not isinstance(result, Meeting):
            points = chain(suspects.generic_points(domain), suspects.corners(domain))
            unlucky = "the sides differ, but no rational counterexample was found"
            outcome = self.refuter.at_one_of(points, unlucky) if domain.kinds else self.refuter.by_entry(result, point)
            (_, left), (_, right) = result
            return self._with_factor(outcome, left.scalar / right.scalar) if left.is_proportional_to(right) else outcome
        factor = certify.factor_between(result.left.graph.scalar, result.right.graph.scalar)
        try:
            certificate = certify.of_sameness(claim, result, point, numbers, self.lemmas)
        except (Rejected, InputError) as error:
            if not domain.kinds:
                raise
            if general := self._with_free_roots(point):
                return general
            doubtful = [factor, *suspects.under_roots(claim.expressions(), numbers)]
            others = islice(suspects.generic_points(domain), 1, None)
            points = chain(suspects.sign_changes(doubtful, domain), others, suspects.corners(domain))
            cause = error.message.split(". Add `assume")[0] if isinstance(error, InputError) else error
            reason = f"the sides agree near one point and no counterexample was found, but {cause}"
            return self._with_factor(self.refuter.at_one_of(points, reason), factor)
        return self._with_factor(_met(certificate, result), factor)

    def _with_free_roots(self, point: Point) -> Outcome | None:
        """The claim may hold whatever values its roots have."""
        for wider in with_free_roots(self.claim, point):
            with suppress(Rejected, InputError, InvalidCertificate, RuleError, Undefined, SpecialPoint, TooWide):
                numbers = endings.numbers_for(endings.ISOMORPHISM, wider, self.claim.domain)
                if isinstance(result := self._derive(numbers, point), Meeting):
                    certificate = certify.of_sameness(self.claim, result, wider, numbers, self.lemmas)
                    check(certificate)  # a root that a step made could be spelled like one that is free
                    factor = certificate["ending"].get("factor", "1")
                    return replace(_met(certificate, result), factor=None if factor == "1" else factor)
        return None

    def _derive(self, numbers: Field, point: Point) -> Meeting | Apart | Outcome:
        claim, budget, fit = self.claim, self.budget, self.scalars_fit
        left, right = self._graphs(numbers)
        cited = None
        if claim.cites:
            cited = by_cited_rules(left, right, budget, fit, Repertoire.citing(claim, self.lemmas, numbers.values))
            self.confirmed = cited is not None
        if budget.options.normal_form:
            return meet.by_normal_forms(left, right, budget, fit)
        if cited:
            return cited
        if len(point) > MANY_PARAMETERS:
            # Rule L is slow on many symbols, so numbers get the first chance to show that the claim is false.
            try:
                return meet.by_any_rules(left, right, budget.narrowed(0), fit)
            except TooWide as error:
                if isinstance(error, Testable) and (outcome := self.refuter.as_suggested(error.test, point)):
                    return outcome
                at_point = endings.numbers_for(endings.ENTRIES, point, claim.domain)
                result = meet.by_any_rules(*self._graphs(at_point), budget, proportional)
                if not isinstance(result, Meeting):
                    return self.refuter.by_entry(result, point)
        return meet.by_any_rules(left, right, budget, fit)

    def _with_factor(self, outcome: Outcome, factor: Number) -> Outcome:
        """The factor was derived near one point, so it is given only where that settles the whole domain."""
        try:
            if factor.is_one or singular_part(self.claim.expressions(), self.claim.domain) is not None:
                return outcome
        except Undecided:
            return outcome
        return replace(outcome, factor=spell(factor))


def _met(certificate: Json, meeting: Meeting) -> Outcome:
    used = dict.fromkeys(shown_name(step) for step in meeting.left.steps + meeting.right.steps[::-1])
    return Outcome(certificate["verdict"], certificate, meeting.length, rules=tuple(used))
