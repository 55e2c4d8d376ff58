"""Guesses the factor between two sides, as a function of the sizes, from the smallest instances."""

from __future__ import annotations

from dataclasses import replace

from ...exact.errors import SpecialPoint
from ...exact.expr import Expr, num
from ...exact.field import Field
from ...exact.points import inner_points
from ...exact.reading import read_expr
from ...exact.spelling import to_expr
from ...families.build import Builder
from ...families.claim import FamilyClaim
from ...families.counts import Count
from ...families.meaning import Values, entry_name
from ...families.points import least_sizes
from ...families.terms import BINARY, BIT, ONE, SIZE, Term, product_of, term_of
from ...verdicts import PROVED
from .leaves import Leaves


def factor_at(goal: FamilyClaim, values: Values, leaves: Leaves) -> Expr | None:
    """left / right, if they are in proportion by a number that a claim can hold."""
    instance = goal.instance(values)
    outcome = instance and leaves.instance(replace(instance, relation="~"))
    if not outcome or outcome.verdict != PROVED or any(call in (outcome.factor or "") for call in ("cos(", "sin(")):
        return None
    return read_expr(outcome.factor) if outcome.factor else num(1)


def builder_for(goal: FamilyClaim) -> Builder:
    """It reads the first entry of a vector as the vector."""
    vectors = {entry_name(name.name, 0): name for name in goal.names if name.args}
    return Builder({name.name: name.kind for name in goal.names} | dict.fromkeys(vectors, ""), vectors)


def guessed_factor(goal: FamilyClaim, leaves: Leaves) -> Term | None:
    """A constant, times one factor for each member of each size."""
    least, builder = least_sizes(goal), builder_for(goal)
    if goal.of_kind(BIT, BINARY) or not (first := factor_at(goal, least, leaves)):
        return None
    factors = [builder.term(first)]
    for size in goal.of_kind(SIZE):
        values = least | {size.name: least[size.name] + 1}
        second, instance = factor_at(goal, values, leaves), goal.instance(values)
        if not second or not instance:
            return None
        try:
            each = builder.term(to_expr(Field.near(next(inner_points(instance.domain))).evaluate(second / first)))
        except SpecialPoint:
            return None
        if each.shape:
            factors.append(Term("prod", each))
        elif each != ONE:
            factors.append(Term("^", each, term_of(size.count - Count.of(least[size.name]))))
    return None if factors[0].shape else product_of(*factors)
