"""Refutes a claim at any width: both sides are closed alike, and reduced until their values can be read off."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import cycle, islice
from random import Random

from ...counterexamples import preparation, test_for
from ...diagram.diagram import Diagram
from ...diagram.generators import PI
from ...diagram.graph import Graph
from ...evaluation.relation import entry_at, show_a_difference
from ...evaluation.spelling import spell
from ...exact.budget import Budget
from ...exact.domain import Point
from ...exact.errors import TooLarge
from ...exact.expr import Expr, num
from ...exact.field import Field
from ...kernel.claim import Claim
from ...kernel.theory import Entry
from ...kernel.untrusted import Json
from .. import certify
from ..decohered.suspects import corners
from ..locality import Difference
from ..search import Meeting, ScalarTest
from .reduce import Apart, by_normal_forms, reduced
from .stabilisers import are_stabiliser, telling_states

Angles = Mapping[str, Expr]

_POINTS, _ENTRIES = 6, 12


def in_context(
    claim: Claim, before: Diagram, after: Diagram, point: Point, angles: Angles, budget: Budget
) -> Json | None:
    closed, numbers = claim.for_rewriting().within(before, after), Field.at(point, angles)
    left, right = (reduced(Graph.of(side, numbers), budget).derivation for side in (closed.lhs, closed.rhs))
    entry = entry_at(Claim("", left.graph.to_diagram(), "=", right.graph.to_diagram()), {}, "", budget)
    if not show_a_difference([entry], claim.relation):
        return None
    stated = [Entry("", spell(entry.left), spell(entry.right))]
    return certify.of_difference(claim, (left, right), stated, point, angles, (before, after))


def by_stabilisers(claim: Claim, ends: Apart, point: Point, angles: Angles, budget: Budget) -> Json | None:
    inputs, outputs = telling_states(ends)
    return in_context(claim, preparation(inputs), test_for(outputs), point, angles, budget)


def at_clifford_points(claim: Claim, scalars_fit: ScalarTest, budget: Budget) -> Json | None:
    """With quarter turns for its angles, a claim about a parametrised Clifford circuit is a stabiliser claim."""
    sides = claim.for_rewriting()
    for point, angles in _clifford_points(claim):
        numbers = Field.at(point, angles)
        graphs = Difference(Graph.of(sides.lhs, numbers), Graph.of(sides.rhs, numbers))
        ends = by_normal_forms(graphs, budget, scalars_fit)
        if not isinstance(ends, Meeting) and are_stabiliser(ends):
            return by_stabilisers(claim, ends, point, angles, budget)
    return None


def at_random_entries(claim: Claim, budget: Budget) -> Json | None:
    """A closed diagram reduces to its few spiders that are not Clifford, so one entry is in reach at any width."""
    random = Random(0)
    for point, angles in islice(cycle(_clifford_points(claim)), _ENTRIES):
        inputs, outputs = ("".join(random.choices("01+-ij", k=k)) for k in (claim.lhs.inputs, claim.lhs.outputs))
        try:
            if found := in_context(claim, preparation(inputs), test_for(outputs), point, angles, budget):
                return found
        except TooLarge:
            break
    return None


def _clifford_points(claim: Claim) -> Iterator[tuple[Point, Angles]]:
    random = Random(0)
    points = list(corners(claim.domain)) if claim.domain.kinds else [{}]
    for attempt in range(_POINTS if points else 0):
        turns = [PI / 2] if attempt == 0 else [num(0), PI / 2, PI, -PI / 2]
        yield points[attempt % len(points)], {name: random.choice(turns) for name in claim.angles}
