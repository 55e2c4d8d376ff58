"""What a claim's assumptions say about the ranks of block matrices."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache

from ..claim import Condition
from ..counts import Count
from ..integers import implies
from ..terms import Term
from .polynomials import Blocks, total

_implies = lru_cache(maxsize=256)(implies)


class Ranks:
    """Each matrix is recorded with its transpose, which has the same rank."""

    def __init__(self, assumptions: Sequence[Condition], new_size: Callable[[], Term]) -> None:
        self._assumptions, self._new_size = tuple(assumptions), new_size
        self.at_least: dict[Blocks, list[Count]] = {}
        self.at_most: dict[Blocks, list[Count]] = {}
        self.named: dict[Blocks, Count] = {}

    def record(self, rank: Term, matrix: Blocks, factors: Sequence[Blocks]) -> None:
        """`rank` is that of the matrix. No factor of a product has a smaller rank than the product."""
        for bounds, bounded in ((self.at_most, [matrix]), (self.at_least, [matrix, *factors])):
            for each in bounded:
                for form in (each, each.transposed()):
                    bounds.setdefault(form, []).append(rank.count)

    def is_exactly(self, matrix: Blocks, rank: Count) -> bool:
        """For the ranks that one bound settles: 0, the number of rows, and the number of columns."""
        if rank in (total(matrix.rows), total(matrix.columns)):
            gaps = [bound - rank for bound in self.at_least.get(matrix, ())]
        else:
            gaps = [-bound for bound in self.at_most.get(matrix, ()) if rank.constant == 0]
        return any(_implies(self._assumptions, gap, ">=") for gap in gaps)

    def of(self, matrix: Blocks) -> Count:
        """A rank that is not settled becomes a new size, so what is proved with it holds whatever its value."""
        if matrix not in self.named:
            extremes = total(matrix.columns), total(matrix.rows), Count()
            settled = next((rank for rank in extremes if self.is_exactly(matrix, rank)), None)
            self.named[matrix] = self.named[matrix.transposed()] = settled or self._new_size().count
        return self.named[matrix]
