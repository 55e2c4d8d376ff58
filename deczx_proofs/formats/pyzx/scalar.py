"""PyZX's scalar: sqrt(2)^power2 * e^(iπ phase) * prod (1 + e^(iπ node)) * a sum of phases * a float."""

from __future__ import annotations

from collections import Counter
from fractions import Fraction
from itertools import product
from typing import Any, NamedTuple

from ...exact.errors import InputError
from ...exact.limits import MAX_EXPONENT
from ...exact.number import ONE, TWO, ZERO, Number, rational
from .fields import expect, flag, only_keys
from .numbers import Phase, is_whole, read_complex, read_phase

ROOT_TWO = TWO ** Fraction(1, 2)
_COSINES = ONE, ONE / ROOT_TWO, ZERO, -ONE / ROOT_TWO, -ONE  # of 0, π/4, …, π


class Scalar(NamedTuple):
    """`terms` gives each phase in the sum its coefficient, and `factor` is the float's real and imaginary part."""

    power2: int
    phase: Phase
    nodes: list[Phase]
    terms: dict[Phase, int]
    factor: tuple[Fraction, Fraction]

    def non_negative_value(self) -> Number | None:
        """The value, if each factor is real and their product is not negative."""
        if Fraction(1) in self.nodes or not any(self.factor):
            return ZERO
        if self.factor[1] or not all(map(is_whole, (self.phase, *self.nodes, *self.terms))):
            return None
        total = sum(-count if phase else count for phase, count in self.terms.items())
        value = (-total if self.phase else total) * self.factor[0]
        return rational(value) * ROOT_TWO ** (self.power2 + 2 * len(self.nodes)) if value >= 0 else None

    def sum_in_quarters(self) -> dict[int, int] | None:
        """The sum with its phases in units of π/4, if they all are multiples of that."""
        quarters = {4 * phase: count for phase, count in self.terms.items() if isinstance(phase, Fraction)}
        is_exact = len(quarters) == len(self.terms) and all(map(is_whole, quarters))
        return {int(phase): count for phase, count in quarters.items()} if is_exact else None

    def squared_modulus_without_nodes(self) -> Number:
        quarters = self.sum_in_quarters()
        assert quarters is not None, "read_record turns any other sum into spiders"
        total = ZERO
        for (a, times_a), (b, times_b) in product(quarters.items(), repeat=2):
            total += rational(times_a * times_b) * _COSINES[min((a - b) % 8, (b - a) % 8)]
        return total * rational(self.factor[0] ** 2 + self.factor[1] ** 2) * TWO**self.power2


UNIT = Scalar(0, Fraction(0), [], {Fraction(0): 1}, (Fraction(1), Fraction(0)))


def read_scalar(record: Any) -> Scalar:
    only_keys(record, "power2 phase floatfactor phasenodes sum_of_phases is_zero is_unknown")
    if flag(record, "is_zero"):
        return UNIT._replace(factor=(Fraction(0), Fraction(0)))
    if record.get("is_unknown"):
        raise InputError("PyZX has marked it as unknown. Reset it with `g.scalar = Scalar()`, and compare with `~`.")
    power2 = expect(record.get("power2", 0), int, "power2")
    if abs(power2) > MAX_EXPONENT:
        raise InputError(f"power2 is past the limit of {MAX_EXPONENT:,}.")
    factor = read_complex(record.get("floatfactor", 1))
    if factor is None:
        raise InputError("floatfactor is not a number.")
    terms: Counter[Phase] = Counter()
    for phase, count in expect(record.get("sum_of_phases", {}), dict, "sum_of_phases").items():
        if expect(count, int, "a coefficient in sum_of_phases"):
            terms[read_phase(phase)] += count
    nodes = list(map(read_phase, expect(record.get("phasenodes", []), list, "phasenodes")))
    return Scalar(power2, read_phase(record.get("phase", 0)), nodes, dict(terms) or UNIT.terms, factor)
