"""Section 5.2 of the paper, continued: the reductions to Fourier normal form."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import reduce
from operator import or_, xor
from random import Random

from ..diagram.generators import identity
from ..exact.expr import Operand, num
from ..exact.field import Field
from ..exact.spelling import to_expr
from ..families.summary import ALL_SIZES
from ..scalable import fourier
from ..scalable.binary import bits
from ..scalable.fourier import fourier_state, fourier_weights
from ..scalable.laws import Equation, product_of, subset_induction
from ..scalable.registers import greens
from . import transform
from .evidence import Evidence
from .finding import DERIVATION, INSTANCES
from .samples import SYMBOLS, family, positive_numbers
from .statement import Section

section = Section(transform.section.title)


@section.states(
    "eq:subset-induction",
    r"The arrow of $\mathfrak{s}_{n+1}^\top$ is built from that of $\mathfrak{s}_n^\top$: it gives the old parities, "
    "then the new wire alone, then each old parity with that wire added.",
    DERIVATION,
    f"{ALL_SIZES}, given the order of the subsets",
    inferred=True,
    note=r"The diagram is proved to give these three blocks for any matrix in place of $\mathfrak{s}_n$. That counting "
    "in binary lists the subsets in this order is taken for granted, and is checked for $n$ up to 4.",
)
def subsets_by_induction(evidence: Evidence) -> None:
    for wires in range(5):
        (evidence.show if wires == 2 else evidence.derive)(subset_induction(wires))
    evidence.written("any_subsets")


@section.states(
    "prop:lfnf",
    "These reduce to Fourier normal form: weighted bits that are then flipped, and a Fourier normal form with a word "
    "added, with one wire tested, or with one wire discarded.",
    INSTANCES,
    "n up to 2 for all weights, and samples for n = 3 and 4",
    inferred=True,
    note="The proof describes the first and the last. The middle two are those that the proof of prop:diagtonf needs.",
)
def reductions(evidence: Evidence) -> None:
    evidence.written("noisy_bit", "wire_discarded")
    random = Random(2)
    for wires in range(1, 5):
        weights: Sequence[Operand] = family("lambda", 2**wires - 1)
        flips: Sequence[Operand] = family("p", wires)
        if wires > 2:
            weights, flips = positive_numbers(random, len(weights)), [Fraction(k, 3) for k in range(wires)]
        use = evidence.show if wires == 2 else evidence.derive
        use(fourier.fourier_of_bits(weights[:wires], flips), SYMBOLS)
        use(fourier.fourier_translated(weights, bits(5, wires)), SYMBOLS)
        evidence.derive(fourier.fourier_conditioned(weights, 0), SYMBOLS)
        use(fourier.fourier_conditioned(weights, 1), SYMBOLS)
        use(fourier.fourier_marginal(weights), SYMBOLS)


def _regrouped(hidden: int, weights: Sequence[int], combine: Callable[[int, int], int]) -> Equation:
    """Rule L with a wire for each non-empty set, and then its gadgets merged as `combine` says."""
    count = len(weights)
    families = [[member for member in range(count) if family >> member & 1] for family in range(2**count)]
    inside = [product_of([num(weights[member]) for member in members]) for members in families]
    f = [inside[y] + hidden * inside[~y] for y in range(2**count)]
    merged = [num(1)] * (count + 1)
    for members, weight in zip(families[1:], fourier_weights(f), strict=True):
        merged[reduce(combine, (member + 1 for member in members))] *= to_expr(Field().evaluate(weight))
    summed = fourier_state([1] * count + [hidden, *weights]) >> greens(1, 0, 1) @ identity(count.bit_length())
    return Equation(summed, fourier_state(merged[1:], f[0]))


_REGROUPED = (
    r"After rule L on all $2^n - 1$ parities, $\nu_x$ is the product of the $\mu_s$ over the families $s$ whose "
)


@section.states(
    "proof:lfnf/as-printed",
    _REGROUPED + "union is $x$.",
    DERIVATION,
    "n = 2",
    note=r"The hidden wire has two gadgets, of weight $3$, on the sets $01$ and $11$. On the left is that diagram, and "
    "on the right the Fourier normal form that the union gives.",
)
def regrouping_as_printed(evidence: Evidence) -> None:
    evidence.written("union_as_printed")
    evidence.derive(_regrouped(1, [3, 1, 3], or_))


@section.states("proof:lfnf", _REGROUPED + "symmetric difference is $x$.", INSTANCES, "samples for n = 1 and 2")
def regrouping(evidence: Evidence) -> None:
    for hidden, weights in ((2, [3]), (1, [3, 1, 3]), (7, [2, 3, 5]), (3, [4, 4, 9])):
        evidence.derive(_regrouped(hidden, weights, xor))
