"""Computes the scalar and the weights of rule L from its `Spectrum`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from ..exact.errors import TooLarge
from ..exact.expr import Expr
from ..exact.field import Field, formula
from ..exact.limits import MAX_BITS, MAX_TABLE_BITS, MAX_WIDTH, TOO_MANY_DIGITS
from ..exact.number import ONE, TWO, ZERO, Number, product, rational
from ..exact.walsh import transform
from .forms import HIDDEN_ROWS, ROWS, SUBSETS, Spectrum, Term
from .tables import Table, summed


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


class Evaluated(NamedTuple):
    """What a spectrum adds to a rule's sizes, variables and masks."""

    sizes: dict[str, int]
    values: dict[str, Number | list[Number]]
    masks: dict[str, Sequence[int]]


def evaluate(spectrum: Spectrum, rows: Sequence[int], sizes: Mapping[str, int], values: Mapping[str, Any]) -> Evaluated:
    """`rows` is ignored where A is the identity."""
    wires = sizes[spectrum.wires]
    rows = [1 << k for k in range(wires)] if spectrum.gadgets == spectrum.wires else rows
    masks: dict[str, Sequence[int]] = {ROWS: [row & (1 << wires) - 1 for row in rows]}
    space, coordinates = row_space(masks[ROWS])
    if spectrum.hidden:
        masks[HIDDEN_ROWS] = [row >> wires for row in rows]
        f = mean_table(spectrum, rows, range(wires, wires + sizes[spectrum.hidden]), space, values)
    else:
        f = table(spectrum, coordinates, len(space), values)
    return Evaluated({"x": len(space) - 1}, {"s": f[0], "nu": weights(spectrum, f)[1:]}, masks | {SUBSETS: space[1:]})


def mean_table(
    spectrum: Spectrum, rows: Sequence[int], hidden: range, space: Sequence[int], values: Mapping[str, Any]
) -> list[Number]:
    """f(y) for each class y of the row space, when there are hidden bits."""
    (term,) = spectrum.terms
    evens, odds, weights = (_at_each_member(e, values) for e in (term.even, term.odd, term.coefficient))
    pairs = [*zip(evens, odds, strict=True), *((ONE, weight) for weight in weights)]
    reads = [*rows, *(1 << bit for bit in hidden)]
    basis, mean = [space[1 << k] for k in range(len(space).bit_length() - 1)], TWO ** -len(hidden)
    ratios = [(odd / even).as_fraction() for even, odd in pairs]
    if not all(ratios):
        tables = (Table([read], pair) for read, pair in zip(reads, pairs, strict=True))
        return [mean * value for value in summed(tables, hidden, basis, ONE)]
    # Integers add far faster than products of powers, so the denominators are taken out.
    integers = [(ratio.denominator, ratio.numerator) for ratio in ratios if ratio]
    bits = sum((a + b).bit_length() for a, b in integers)
    if bits > MAX_BITS:
        raise TooLarge(TOO_MANY_DIGITS)
    scale = product([mean, *evens]) / product(rational(denominator) for denominator, _ in integers)
    whole = (Table([read], pair) for read, pair in zip(reads, integers, strict=True))
    return [scale * rational(value) for value in summed(whole, hidden, basis, 1, MAX_TABLE_BITS // (1 + bits))]


def _at_each_member(expr: Expr, values: Mapping[str, Any]) -> list[Number]:
    """It mentions one family of parameters."""
    (name,), compute = expr.variables(), formula(expr)
    return [compute({name: member}) for member in values[name]]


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
