"""Sums a product of functions of parities over hidden bits, one bit after another, carrying tables.

A vector over F2 is a bit mask. Summing out a bit takes about 2^w operations, where w is the rank of what reads it.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce
from operator import add, mul, or_
from typing import Generic, NamedTuple, TypeVar

from ..exact.errors import TooLarge
from ..exact.limits import MAX_TABLE_BITS, MAX_WIDTH
from ..exact.number import Number

T = TypeVar("T", int, Number)


class Table(NamedTuple, Generic[T]):
    """The value at the bits z is `values[k]`, where bit j of k is the parity of `reads[j] & z`."""

    reads: Sequence[int]
    values: Sequence[T]


def summed(
    tables: Iterable[Table[T]], hidden: range, basis: Sequence[int], one: T, room: int = 1 << MAX_WIDTH
) -> list[T]:
    """The product of the tables, summed over the `hidden` bits from the lowest up, as a table that reads `basis`.

    The hidden bits are the highest, and `basis` must span what the tables read of the others. No table that
    is carried may have more than `room` entries.
    """
    waiting: dict[int | None, list[Table[T]]] = {}

    def wait(table: Table[T]) -> None:
        read = reduce(or_, table.reads, 0) >> hidden.start
        waiting.setdefault(hidden.start + (read & -read).bit_length() - 1 if read else None, []).append(table)

    for table in tables:
        wait(table)
    for bit in hidden:
        readers = waiting.pop(bit, [])
        others: list[int] = _Span(vector & ~(1 << bit) for table in readers for vector in table.reads).basis
        if len(others) > MAX_WIDTH:
            raise TooLarge(f"rule L is limited to rank {MAX_WIDTH}")
        if 1 << len(others) > room:
            raise TooLarge(f"a table of rule L is past the limit of {MAX_TABLE_BITS:,} bits")
        values = _product(readers, [*others, 1 << bit], one)
        half = len(values) // 2
        wait(Table(others, list(map(add, values[:half], values[half:]))))
    return _product(waiting.get(None, []), basis, one)


def _product(tables: Sequence[Table[T]], basis: Sequence[int], one: T) -> list[T]:
    span, values = _Span(basis), [one] * (1 << len(basis))
    # Small tables hold the short numbers, so the long ones are multiplied least often.
    for table in sorted(tables, key=lambda table: len(table.values)):
        coordinates = list(map(span.coordinates, table.reads))
        places = [0]
        for k in range(len(basis)):
            step = sum((vector >> k & 1) << j for j, vector in enumerate(coordinates))
            places += [place ^ step for place in places] if step else places
        values = list(map(mul, values, map(table.values.__getitem__, places)))
    return values


class _Span:
    """`basis` has each of the vectors that is no sum of those before it."""

    def __init__(self, vectors: Iterable[int]) -> None:
        self.basis: list[int] = []
        self._pivots: dict[int, tuple[int, int]] = {}  # by its highest bit, a vector and its coordinates
        for vector in vectors:
            rest, coordinates = self._reduced(vector)
            if rest:
                self._pivots[rest.bit_length()] = rest, coordinates | 1 << len(self.basis)
                self.basis.append(vector)

    def coordinates(self, vector: int) -> int:
        rest, coordinates = self._reduced(vector)
        if rest:
            raise ValueError("a table reads a vector outside the span")
        return coordinates

    def _reduced(self, vector: int) -> tuple[int, int]:
        coordinates = 0
        while pivot := self._pivots.get(vector.bit_length()):
            vector, coordinates = vector ^ pivot[0], coordinates ^ pivot[1]
        return vector, coordinates
