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
from .numbers import read_complex, read_phase

ROOT_TWO = TWO ** Fraction(1, 2)
_COSINES = {Fraction(k, 4): cosine for k, cosine in enumerate((ONE, ONE / ROOT_TWO, ZERO, -ONE / ROOT_TWO, -ONE))}


class Scalar(NamedTuple):
    """`terms` gives each phase in the sum its coefficient, and `factor` is the float's real and imaginary part."""

    power2: int
    phase: Fraction
    nodes: list[Fraction]
    terms: dict[Fraction, int]
    factor: tuple[Fraction, Fraction]

    def non_negative_value(self) -> Number | None:
        """The value, if each factor is real and their product is not negative."""
        if 1 in self.nodes or not any(self.factor):
            return ZERO
        if self.factor[1] or any(phase.denominator != 1 for phase in (self.phase, *self.nodes, *self.terms)):
            return None
        total = sum(-count if phase else count for phase, count in self.terms.items())
        value = (-total if self.phase else total) * self.factor[0]
        return rational(value) * ROOT_TWO ** (self.power2 + 2 * len(self.nodes)) if value >= 0 else None

    def squared_modulus_without_nodes(self) -> Number:
        total = ZERO
        for (a, times_a), (b, times_b) in product(self.terms.items(), repeat=2):
            cosine = _COSINES.get(min((a - b) % 2, (b - a) % 2))
            if cosine is None:
                raise InputError(
                    "the scalar has a sum of phases that are not multiples of π/4. Use the graph as it was before "
                    "PyZX simplified it."
                )
            total += rational(times_a * times_b) * cosine
        return total * rational(self.factor[0] ** 2 + self.factor[1] ** 2) * TWO**self.power2


def read_scalar(record: Any) -> Scalar:
    only_keys(record, "power2 phase floatfactor phasenodes sum_of_phases is_zero is_unknown")
    if flag(record, "is_zero"):
        return Scalar(0, Fraction(0), [], {Fraction(0): 1}, (Fraction(0), Fraction(0)))
    if record.get("is_unknown"):
        raise InputError("PyZX has marked it as unknown. Reset it with `g.scalar = Scalar()`, and compare with `~`.")
    power2 = expect(record.get("power2", 0), int, "power2")
    if abs(power2) > MAX_EXPONENT:
        raise InputError(f"power2 is past the limit of {MAX_EXPONENT:,}.")
    factor = read_complex(record.get("floatfactor", 1))
    if factor is None:
        raise InputError("floatfactor is not a number.")
    terms: Counter[Fraction] = Counter()
    for phase, count in expect(record.get("sum_of_phases", {}), dict, "sum_of_phases").items():
        if expect(count, int, "a coefficient in sum_of_phases"):
            terms[read_phase(phase)] += count
    nodes = list(map(read_phase, expect(record.get("phasenodes", []), list, "phasenodes")))
    return Scalar(power2, read_phase(record.get("phase", 0)), nodes, dict(terms) or {Fraction(0): 1}, factor)
