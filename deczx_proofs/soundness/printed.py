"""Refutes rule L as the paper prints it (Carette, Cojocaru and Vilmart, arXiv:2508.04296).

There the base of nu_x has the exponents x_i where y_i is meant:  nu_x = prod_y (f(x)/s)^(-2 (-1)^(x.y) / 2^n).
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from ..calculi import decohered as rules
from ..exact.number import product, rational
from ..kernel import spectrum
from .algebra import parity
from .counterexample import Counterexample, differing_entry
from .samples import Sample


def refute_l_as_printed(hidden: Fraction | int = 2, weights: Sequence[Fraction | int] = (3,)) -> Counterexample | None:
    """The entry at which the printed rule fails for these lambda and mu_i, or None if it happens to hold there."""
    rule, wires = rules.L, len(weights)
    assert rule.spectrum
    at = {"lambda": rational(hidden)} | {f"mu_{k}": rational(weight) for k, weight in enumerate(weights, 1)}
    sample = Sample(rule, {"n": wires}, at | {f"bits_{k + 1}": rational(1) for k in range(wires)})
    left, right, _, match = sample.graphs
    f = spectrum.table(rule.spectrum, [1 << k for k in range(wires)], 1 << wires, sample.parameters)
    for x, leaf in enumerate(match.members("new_leaves"), 1):
        exponents = (Fraction(-2 * (-1) ** parity(x & y), len(f)) for y in range(len(f)))
        right.value[leaf] = product((f[x] / f[0]) ** exponent for exponent in exponents)
    return differing_entry(Counterexample(sample.sizes, at, ""), left, right)
