"""Computes the scalar and the weights of rule L from its `Spectrum`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any

from ..exact.errors import TooLarge
from ..exact.expr import Expr
from ..exact.field import Field, formula
from ..exact.limits import MAX_WIDTH
from ..exact.number import ONE, ZERO, Number, product, rational
from ..exact.walsh import transform
from .forms import Spectrum, Term


def row_space(rows: Sequence[int]) -> tuple[list[int], list[int]]:
    """The vectors of the row space, listed by their coordinates in some basis, and the coordinates of each row."""
    space, coordinates = [0], {0: 0}
    for row in rows:
        if row not in coordinates:
            if len(space) >= 1 << MAX_WIDTH:
                raise TooLarge(f"rule L is limited to rank {MAX_WIDTH}")
            for vector in space.copy():
                coordinates[vector ^ row] = len(space)
                space.append(vector ^ row)
    return space, [coordinates[row] for row in rows]


def evaluate(
    spectrum: Spectrum, rows: Sequence[int], values: Mapping[str, Any]
) -> tuple[Number, list[int], list[Number]]:
    """s, the non-zero vectors x of the row space, and their weights nu_x."""
    space, coordinates = row_space(rows)
    f = table(spectrum, coordinates, len(space), values)
    return f[0], space[1:], weights(spectrum, f)[1:]


def table(spectrum: Spectrum, coordinates: Sequence[int], size: int, values: Mapping[str, Any]) -> list[Number]:
    """f(y) for each y below `size`, where gadget i reads the parity of y & coordinates[i]."""
    f = [ZERO] * size
    for term in spectrum.terms:
        f = [a + b for a, b in zip(f, _term_table(term, coordinates, size, values), strict=True)]
    return f


def _term_table(term: Term, coordinates: Sequence[int], size: int, values: Mapping[str, Any]) -> list[Number]:
    # A gadget gives `even` times (odd/even)^((1 - (-1)^(x.y)) / 2), which is one transform for all y together.
    families = [name for name, value in values.items() if isinstance(value, list)]
    even, odd = formula(term.even), formula(term.odd)
    at_zero = [formula(term.coefficient)(values)]
    ratios = [ONE] * size
    for gadget, x in enumerate(coordinates):
        own = {**values, **{name: values[name][gadget] for name in families}}
        at_zero.append(even(own))
        ratios[x] *= at_zero[-1] / odd(own)
    roots = transform(ratios, Fraction(1, 2))
    constant = product(at_zero) / roots[0]
    return [constant * root for root in roots]


def weights(spectrum: Spectrum, f: Sequence[Number]) -> list[Number]:
    """nu_x for each x. Entry 0 is not a weight of the rule."""
    return transform([value / f[0] for value in f], _exponent(spectrum.exponent, len(f)))


@lru_cache(maxsize=64)
def _exponent(expr: Expr, size: int) -> Fraction:
    value = Field({"N": rational(size)}).evaluate(expr).as_fraction()
    if not value:
        raise ValueError("rule L needs a non-zero rational exponent")
    return value
