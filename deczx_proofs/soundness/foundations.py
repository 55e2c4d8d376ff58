"""Proves that the graph formula is what composing the generators' matrices gives.

The proof is by induction on how a diagram is built. The formula is right on each generator. Setting two diagrams side
by side multiplies it. Composing in sequence is setting side by side and then plugging outputs into inputs, one at a
time, and each plug sums the formula over that wire's bit, or its two bits in the doubled formula of discard ZX.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations_with_replacement, product

from ..diagram.table import DECOHERENCE, GENERATORS, GREEN, GROUND, HADAMARD_BOX, RED, X_SPIDER, Z_SPIDER, Calculus
from ..exact.expr import Expr, Operand, num, var
from ..kernel.forms import BIT
from .algebra import equal, in_range, total
from .obligation import Obligation
from .semantics import LAYERS, PER_EDGE, PER_INPUT, PER_LEG, PER_SPIDER, on_circle, two_to, weights

STATEMENTS = {
    Calculus.DECOHERED: (
        "scalar * 2^(inputs + spider-to-spider edges - bare wires) * sum[edge bits] "
        "prod[green](([all 0] + mu*[all 1])/2) * prod[red](2^(1 - degree) * (p if odd else 1 - p)) "
        "is the composite of the generators' matrices"
    ),
    Calculus.DISCARD: (
        "the graph formula with a row bit and a column bit on each edge, and the weights of each pure node on the rows "
        "and conjugated on the columns, is the composite of the generators' CP maps"
    ),
}
_INPUTS, _OUTPUTS = var("inputs"), var("outputs")


def foundation_obligations(calculus: Calculus) -> Iterator[Obligation]:
    yield from _generators()
    if calculus is Calculus.DISCARD:
        yield from _generators_on_qubits()
    yield _side_by_side()
    yield from _plugs(calculus)
    yield from _open_spiders()


def _exponent(colour: str, inputs: Operand = _INPUTS, outputs: Operand = _OUTPUTS) -> Operand:
    return PER_INPUT * inputs + PER_SPIDER[colour] + (PER_EDGE[1] + PER_LEG[colour]) * (inputs + outputs)


def _real_weights(colour: str, parameter: Expr) -> tuple[Expr, Expr]:
    even, odd = weights(colour, parameter)
    return even.real, odd.real


def _generators_on_qubits() -> Iterator[Obligation]:
    """The paper's maps. In one layer a Z spider is a green one of weight e^(i alpha), and an X spider is a red one of
    probability (1 - e^(i alpha))/2. What `_open_spiders` proves are identities of polynomials, so it covers these."""
    cos, sin = on_circle("alpha")
    # A spider is 2^(inputs - 1) times a pure map. Each leg of an X spider is 1/sqrt(2) of its amplitude.
    x_exponent = _INPUTS - 1 - (_INPUTS + _OUTPUTS)
    table: dict[str, tuple[Operand, Operand, int, tuple[Operand, ...]]] = {
        Z_SPIDER: (_exponent(Z_SPIDER), _INPUTS - 1, 1, (1, 0, cos, sin)),
        X_SPIDER: (_exponent(X_SPIDER) - 2, x_exponent, 2, (1 + cos, sin, 1 - cos, -sin)),
        HADAMARD_BOX: (_exponent(HADAMARD_BOX, 1, 1), -1, 1, (1, 0, -1, 0)),
        GROUND: (_exponent(GROUND, 1, 0), 0, 1, (1, 0, 1, 0)),
        DECOHERENCE: (_exponent(DECOHERENCE, 1, 1), 0, 1, (1, 0, 1, 0)),
    }
    for colour, (exponent, papers, scale, amplitudes) in table.items():
        found = [scale * part for weight in weights(colour, var("alpha")) for part in weight]
        goals = [equal(exponent, papers), *map(equal, found, amplitudes)]
        yield Obligation(f"a {colour} with any inputs and outputs that it may have", [], goals)


def _generators() -> Iterator[Obligation]:
    inputs, parameter = _INPUTS, var("parameter")
    table = {GREEN: (inputs - 1, num(1), parameter), RED: (1 - _OUTPUTS, 1 - parameter, parameter)}
    for colour, expected in table.items():
        goals = list(map(equal, (_exponent(colour), *_real_weights(colour, parameter)), expected))
        yield Obligation(f"a {colour} spider with any inputs and outputs", [], goals)
    # Inputs, bare wires and the exponent of the identity, the swap, the cup and the cap.
    wirings = [(inputs, inputs, 0), (num(2), num(2), 0), (num(0), num(1), -1), (num(2), num(1), 1)]
    goals = [equal(PER_INPUT * ins + PER_EDGE[0] * bare, exponent) for ins, bare, exponent in wirings]
    yield Obligation("the identity, the swap, the cup and the cap", [], goals)


def _side_by_side() -> Obligation:
    """The bits of the two parts are apart, so the sums multiply; this shows that the powers of 2 do too."""
    rates = [PER_INPUT, *PER_SPIDER.values(), *PER_LEG.values(), *PER_EDGE.values()]
    above, below = ([var(f"{part} {k}") for k in range(len(rates))] for part in ("above", "below"))

    def exponent(counts: list[Expr]) -> Expr:
        return total(rate * count for rate, count in zip(rates, counts, strict=True))

    together = exponent([a + b for a, b in zip(above, below, strict=True)])
    return Obligation("two diagrams side by side", [], [equal(together, exponent(above) + exponent(below))])


def _plugs(calculus: Calculus) -> Iterator[Obligation]:
    """`rest(a, b)` is all else in the formula, when the output's edge carries a and the input's edge carries b."""
    carried = range(1 << len(LAYERS[calculus]))
    rest = {(a, b): var(f"rest({a}, {b})") for a, b in product(carried, repeat=2)}
    traced = total(rest[a, b] for wire in carried for a, b in rest if a == wire == b)
    merged = total(rest[a, a] for a in carried)
    for ends in combinations_with_replacement((0, 1), 2):
        before = two_to(PER_INPUT + PER_EDGE[ends[0]] + PER_EDGE[ends[1]]) * traced
        far = " and ".join(("a boundary", "a spider")[end] for end in ends)
        yield Obligation(f"a plug between {far}", [], [equal(before, two_to(PER_EDGE[sum(ends)]) * merged)])
    others = var("rest")
    loop = total(two_to(PER_INPUT + PER_EDGE[0]) * others for _ in carried)
    yield Obligation(
        f"a plug that closes a loop is the scalar {calculus.loop}", [], [equal(loop, calculus.loop * others)]
    )


def _open_spiders() -> Iterator[Obligation]:
    """A spider is a sum, over one bit, of a half that has the rule's legs and a half that has the further legs.

    Either half may hold the parameter. The second half is the same on both sides of a rule, so the first decides.
    """
    parameter = var("parameter")
    own, further = ([var(f"{group} legs are all {bit}") for bit in (0, 1)] for group in ("own", "further"))
    odd = var("own legs are odd"), var("further legs are odd")

    def green(value: Expr, all_zero: Operand, all_one: Operand) -> Expr:
        low, high = _real_weights(GREEN, value)
        return low * all_zero + high * all_one

    def red(value: Expr, *bits: Operand) -> Expr:
        is_odd: Operand = 0
        for bit in bits:
            is_odd = is_odd * (1 - bit) + (1 - is_odd) * bit
        low, high = _real_weights(RED, value)
        return low * (1 - is_odd) + high * is_odd

    def green_half(value: Expr, legs: list[Expr], bit: int) -> Expr:
        return green(value, legs[0] * (1 - bit), legs[1] * bit)

    whole, goals = green(parameter, own[0] * further[0], own[1] * further[1]), []
    for a, b in ((parameter, GENERATORS[GREEN].default), (GENERATORS[GREEN].default, parameter)):
        goals.append(equal(whole, total(green_half(a, own, bit) * green_half(b, further, bit) for bit in (0, 1))))
    yield Obligation("an open green spider is one given bit", [], goals)
    whole, goals = red(parameter, *odd), []
    for a, b in ((parameter, GENERATORS[RED].default), (GENERATORS[RED].default, parameter)):
        goals.append(equal(whole, total(red(a, odd[0], bit) * red(b, odd[1], bit) for bit in (0, 1))))
    yield Obligation("an open red spider is one given bit", in_range(odd[0], BIT) + in_range(odd[1], BIT), goals)
