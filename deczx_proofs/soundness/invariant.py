"""Guesses the linear equations that a summary's numbers obey at every size.

Nothing here is trusted. z3 proves that the equations hold for no member and survive one more, or the proof fails.
"""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from random import Random

from flint import fmpq, fmpq_mat

from ..exact.errors import Undefined
from ..exact.expr import Expr, num, var
from ..exact.field import Field
from .algebra import times, total
from .summary import Summary

_TRIALS = 3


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
    """The reduced basis of the span of (1, numbers), over the families that random members make."""
    random = Random(0)
    names = list(summary.start)
    parameters = sorted({name for step in summary.steps for e in step.values() for name in e.variables()} - set(names))
    reached = [[Fraction(value) for value in summary.start.values()]]
    span = _reduced(reached)
    for numbers in reached:
        for step in summary.steps * (_TRIALS if parameters else 1):
            point = {name: Fraction(fixed.get(name, random.randrange(2, 99))) for name in parameters}
            field = Field.at(point | dict(zip(names, numbers, strict=True)))
            with suppress(Undefined):
                following = [field.evaluate(step[name]).as_fraction() or Fraction(0) for name in names]
                if len(wider := _reduced([*reached, following])) > len(span):
                    reached.append(following)
                    span = wider
    return span


def _reduced(vectors: list[list[Fraction]]) -> list[list[Fraction]]:
    echelon, rank = fmpq_mat([[1, *(fmpq(*x.as_integer_ratio()) for x in vector)] for vector in vectors]).rref()
    return [[Fraction(int(x.p), int(x.q)) for x in row] for row in echelon.tolist()[:rank]]
