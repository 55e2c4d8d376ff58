"""Refutes a decohered claim at a point: by an entry, or by a test. Then looks for a simpler point."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction

from ...counterexamples import counterexample_of, parity_context
from ...diagram.diagram import Diagram
from ...diagram.graph import Graph
from ...diagram.matrix import entry
from ...exact.budget import Budget
from ...exact.domain import Point
from ...exact.errors import TooLarge, Undecided
from ...exact.spelling import spell
from ...kernel import ending as endings
from ...kernel.claim import Claim
from ...kernel.theory import Entry
from ...kernel.untrusted import Rejected
from .. import certify
from ..derivation import TooWide
from ..locality import Difference, Overlap
from ..meet import SMALL
from ..outcome import Outcome
from ..parting import lines_of
from ..search import Meeting, ScalarTest
from . import meet
from .meet import Apart, Testable
from .noise import Test
from .strategy import shown_name
from .witness import differing_entries

MANY_PARAMETERS = 6
_SPIDERS_TO_SPEND = 30_000  # on the tries for a simpler point, all together
_SUSPECTS_TRIED_ALONE = 2


@dataclass
class Refuter:
    claim: Claim
    budget: Budget
    scalars_fit: ScalarTest

    def graphs(self, point: Point, claim: Claim | None = None) -> tuple[Graph, Graph]:
        claim, numbers = claim or self.claim, endings.numbers_for(endings.ENTRIES, point, self.claim.domain)
        return Graph.of(claim.lhs, numbers), Graph.of(claim.rhs, numbers)

    def at_one_of(self, points: Iterable[Point], reason_if_none: str) -> Outcome:
        for point in points:
            if outcome := self.at(point):
                return outcome
        raise Undecided(reason_if_none)

    def at(self, point: Point) -> Outcome | None:
        """None if the sides agree there, if that is not found out, or if the point is outside the domain."""
        try:
            result = meet.by_reduction(Difference(*self.graphs(point)), self.budget, self.scalars_fit)
        except Testable as wide:
            return self.by_test(wide.test, point)
        except (TooWide, TooLarge, Rejected):
            return None
        return None if isinstance(result, Meeting) else self.by_entry(result, point)

    def as_suggested(self, test: Test, point: Point) -> Outcome | None:
        """With few coins left an entry is cheap, so the parameters that the test does not need are first set to 0."""
        suspects = sorted(test.names)
        choices = [[name] for name in suspects[:_SUSPECTS_TRIED_ALONE]] + [suspects]
        for kept in dict.fromkeys(map(frozenset, choices)) if len(point) > MANY_PARAMETERS else ():
            if outcome := self.at(_zero_but(point, kept)):
                return self._blaming(outcome, *(_mentioning(side, kept) for side in (self.claim.lhs, self.claim.rhs)))
        return self.by_test(test, point)

    def by_test(self, test: Test, point: Point) -> Outcome | None:
        context = parity_context(test.inputs, test.outputs, self.claim.lhs.outputs)
        with suppress(TooWide, TooLarge):
            closed = self.graphs(point, self.claim.within(*context))
            if not isinstance(
                result := meet.by_coins_and_normal_forms(*closed, self.budget, self.scalars_fit), Meeting
            ):
                return self._blaming(self.by_entry(result, point, context), *test.spiders)
        return None

    def by_entry(self, ends: Apart, point: Point, context: tuple[Diagram, Diagram] | None = None) -> Outcome:
        (left, ours), (right, theirs) = ends
        stated = [
            Entry("".join(map(str, bits)), *(spell(entry(side.graph, bits)) for side in (left, right)))
            for bits in differing_entries(ours, theirs, up_to_scalar=self.claim.relation == "~")
        ]
        certificate = certify.of_difference(self.claim, (left, right), stated, point, context=context)
        used = tuple(dict.fromkeys(map(shown_name, left.steps + right.steps)))
        steps = len(certificate["steps"])
        return Outcome(certificate["verdict"], certificate, steps, None, counterexample_of(certificate), rules=used)

    def made_readable(self, outcome: Outcome) -> Outcome:
        """With as many of its values at 0 as halving finds, and with the spiders at which the sides part."""
        assert outcome.counterexample is not None
        point = {name: Fraction(value) for name, value in outcome.counterexample["at"].items()}
        size = len(self.claim.lhs.wiring.spiders) + len(self.claim.rhs.wiring.spiders)
        names = [name for name in point if point[name]]
        groups, tries = [names] * (len(names) > MANY_PARAMETERS), _SPIDERS_TO_SPEND // max(size, 300)
        while groups and (tries := tries - 1) >= 0:
            group = groups.pop()
            simpler = {**point, **dict.fromkeys(group, Fraction(0))}
            if found := self.at(simpler):
                point, outcome = simpler, replace(found, factor=outcome.factor)
            elif len(group) > 1:
                groups += group[: len(group) // 2], group[len(group) // 2 :]
        if size <= SMALL or "lines" in (outcome.counterexample or {}):
            return outcome
        differences = Overlap(*self.graphs(point)).differences()
        if sum(part.size for part in differences) > SMALL:
            return outcome
        left, right = (sorted(v for part in differences for v in part[side].colour) for side in (0, 1))
        return self._blaming(outcome, left, right)

    def _blaming(self, outcome: Outcome, left: list[int], right: list[int]) -> Outcome:
        assert outcome.counterexample is not None
        lines = {"left": lines_of(self.claim.lhs, left), "right": lines_of(self.claim.rhs, right)}
        return (
            replace(outcome, counterexample=outcome.counterexample | {"lines": lines})
            if any(lines.values())
            else outcome
        )


def _mentioning(side: Diagram, names: frozenset[str]) -> list[int]:
    spiders = enumerate(side.wiring.spiders, side.inputs + side.outputs)
    return [vertex for vertex, (_, parameter) in spiders if not names.isdisjoint(parameter.variables())]


def _zero_but(point: Point, kept: frozenset[str]) -> Point:
    return {name: value if name in kept else Fraction(0) for name, value in point.items()}
