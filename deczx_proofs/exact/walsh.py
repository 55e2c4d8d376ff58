"""The Walsh-Hadamard transform of positive numbers, taken on their exponents."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import chain, compress, repeat
from math import lcm
from operator import add, sub

from .errors import TooLarge
from .limits import MAX_TABLE
from .number import Number, number


def transform(values: Sequence[Number], exponent: Fraction) -> list[Number]:
    """Entry x of the result is prod_y values[y]^(exponent * (-1)^(x.y)). The length is a power of two."""
    if any(value.sign != 1 for value in values):
        raise ValueError("only positive numbers have logarithms")
    bases = list(dict.fromkeys(chain.from_iterable(value.powers for value in values)))
    if len(bases) * len(values) > MAX_TABLE:
        raise TooLarge(f"rule L needs more than {MAX_TABLE:,} exponents")
    denominator = lcm(*(value.denominator for value in values))
    rows = []
    for value in values:
        row = list(map(value.powers.get, bases, repeat(0)))
        scale = denominator // value.denominator * exponent.numerator
        rows.append(row if scale == 1 else list(map(scale.__mul__, row)))
    half = 1
    while half < len(rows):
        for start in range(0, len(rows), 2 * half):
            for low in range(start, start + half):
                a, b = rows[low], rows[low + half]
                rows[low], rows[low + half] = list(map(add, a, b)), list(map(sub, a, b))
        half *= 2
    denominator *= exponent.denominator
    return [number(1, dict(zip(compress(bases, row), filter(None, row), strict=True)), denominator) for row in rows]
