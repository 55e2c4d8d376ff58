"""Writes with spiders what ZX diagrams have no node for: an H-box with a phase, and a scalar that is a sum of phases.

Both are functions from bits to phases. Such a function is a constant plus a phase for each parity of the bits (its
Fourier transform), and each of those is a phase gadget.
"""

from __future__ import annotations

import operator
from collections.abc import Iterator
from fractions import Fraction
from functools import reduce

from ...diagram.table import GREEN, RED
from ...exact.errors import InputError
from .graph import Vertex
from .numbers import Phase, reduced
from .scalar import UNIT, Scalar

MAX_BITS = 6  # k bits take up to 2^k gadgets


class Expansion:
    """Spiders and plain edges to add to a graph, and its scalar once they are added."""

    def __init__(self, scalar: Scalar, unused_names: Iterator[int]) -> None:
        self.scalar, self._names = scalar, unused_names
        self.spiders: list[Vertex] = []
        self.edges: list[tuple[int, int, bool]] = []

    def add_h_box(self, legs: int, phase: Phase) -> list[int]:
        """Returns a spider for each leg. The box has its phase where all legs are 1."""
        if legs > MAX_BITS:
            raise InputError(f"this H-box has a phase, and is past the limit of {MAX_BITS} legs. Split it.")
        return self._add_function([*[Fraction(0)] * (2**legs - 1), phase])

    def add_sum_of_phases(self) -> None:
        """Spiders with no further leg sum the function over all values of the bits."""
        terms = self.scalar.terms
        count = sum(map(abs, terms.values()))
        copies = 1 + count % 2
        if count * copies > 2**MAX_BITS:
            raise InputError(
                f"its sum of phases is past the limit of {2**MAX_BITS} terms. Use the graph as it was before PyZX "
                "simplified it."
            )
        phases = [phase + int(times < 0) for phase, times in terms.items() for _ in range(abs(times) * copies)]
        while len(phases).bit_count() != 1:
            phases += [Fraction(0), Fraction(1)]  # these two cancel
        self.scalar = self.scalar._replace(terms=UNIT.terms, power2=self.scalar.power2 - 2 * (copies - 1))
        self._add_function(phases)

    def _add_function(self, values: list[Phase]) -> list[int]:
        """Returns the Z spider that carries each bit of an index into `values`."""
        width = len(values).bit_length() - 1
        bits = [self._add(GREEN, _coefficient(values, 1 << k)) for k in range(width)]
        power2 = self.scalar.power2
        for parity in range(len(values)):
            if parity.bit_count() > 1 and (phase := _coefficient(values, parity)) != Fraction(0):
                hub = self._add(RED, Fraction(0))
                ends = [self._add(GREEN, phase), *(bit for k, bit in enumerate(bits) if parity >> k & 1)]
                self.edges += [(hub, end, False) for end in ends]
                power2 += len(ends) - 2  # an X spider with n legs has the factor sqrt(2)^(2 - n)
        self.scalar = self.scalar._replace(power2=power2, phase=reduced(self.scalar.phase + values[0]))
        return bits

    def _add(self, colour: str, phase: Phase) -> int:
        self.spiders.append(Vertex(next(self._names), colour, phase))
        return self.spiders[-1].name


def _coefficient(values: list[Phase], parity: int) -> Phase:
    signed = (value if (index & parity).bit_count() % 2 else -value for index, value in enumerate(values))
    return reduced(reduce(operator.add, signed) * Fraction(2, len(values)))
