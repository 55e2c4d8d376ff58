"""Guesses the linear equations that a summary's numbers obey at every size.

Nothing here is trusted. z3 proves that the equations hold for no member and survive one more, or the proof fails.
"""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from operator import mul
from random import Random

from flint import fmpq, fmpq_mat

from ..exact.errors import Undefined
from ..exact.expr import Expr, num, var
from ..exact.field import Field, formula
from .algebra import times, total
from .summary import Summary

_SPREAD = 100  # of the random numbers


def guess_invariant(summary: Summary, fixed: Mapping[str, int]) -> dict[str, Expr]:
    """Some of the numbers as affine functions of the others. `fixed` holds the parameters whose values are known."""
    names = list(summary.start)
    span = _reachable_span(summary, fixed)
    pivots = [next(column for column, entry in enumerate(row) if entry) for row in span]
    coordinates = [num(1), *map(var, names)]
    return {
        name: total(times([row[column], coordinates[pivot]]) for row, pivot in zip(span, pivots, strict=True))
        for column, name in enumerate(names, 1)
        if column not in pivots
    }


def _reachable_span(summary: Summary, fixed: Mapping[str, int]) -> list[list[Fraction]]:
    """The reduced basis of the span of (1, numbers), over the families that random members make.

    A step is linear, so if it keeps a random point of the span inside, it very likely keeps them all.
    """
    random = Random(0)
    names = list(summary.start)
    parameters = sorted({name for step in summary.steps for e in step.values() for name in e.variables()} - set(names))
    reached = [[Fraction(1), *map(Fraction, summary.start.values())]]
    unconfirmed = list(summary.steps)
    while unconfirmed:
        step = unconfirmed.pop(0)
        mixture = [random.randrange(_SPREAD) for _ in reached[1:]]
        mixture.insert(0, 1 - sum(mixture))
        _, *numbers = (sum(map(mul, mixture, column), Fraction(0)) for column in zip(*reached, strict=True))
        point = {name: Fraction(fixed.get(name, random.randrange(2, _SPREAD))) for name in parameters}
        values = Field.at(point | dict(zip(names, numbers, strict=True))).values
        with suppress(Undefined):
            following = [Fraction(1), *(formula(step[name])(values).as_fraction() or Fraction(0) for name in names)]
            if _matrix([*reached, following]).rank() > len(reached):
                reached.append(following)
                unconfirmed = [*(other for other in summary.steps if other is not step), step]
    return [[Fraction(int(x.p), int(x.q)) for x in row] for row in _matrix(reached).rref()[0].tolist()]


def _matrix(vectors: list[list[Fraction]]) -> fmpq_mat:
    return fmpq_mat([[fmpq(*x.as_integer_ratio()) for x in vector] for vector in vectors])
