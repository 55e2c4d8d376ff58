"""Replaces each family of a rule by a few numbers, whatever its size.

The members of an index meet the rest of a network only through finitely many shared bits: those that they read, and the
parities of their own. For each value of these, one number holds the members' total weight. Adding a member changes the
numbers linearly, in a way that depends only on that member's given bits and parameters. A complex weight is two
numbers.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from ..exact.expr import Expr, var
from ..kernel.forms import Rule
from .algebra import Bits, Weight, assignments, weight_product, weight_sum
from .network import Bit, Factor, Network, given_bits, networks, so_far
from .shapes import need

_MAX_BITS = 10


@dataclass
class Summary:
    """The numbers of one index, by name. `steps[k]` adds a member whose given bits have their k-th assignment."""

    given: list[str]
    start: dict[str, int] = field(default_factory=dict)
    steps: list[dict[str, Expr]] = field(default_factory=list)


@dataclass
class Summarised:
    """`values[network][k]` is that network's value when the single given bits are the k-th of their assignments."""

    given: list[str]
    summaries: dict[str, Summary]
    values: dict[str, list[Weight]]


def summarise(rule: Rule) -> Summarised:
    given = given_bits(rule)
    single = _names(given, None)
    result = Summarised(single, {}, {})
    for label, network in networks(rule).items():
        overs = {form.over for form in network.factors} | {bit.over for bit in network.parities.values()}
        parts = [_Part(label, network, index, _names(given, index)) for index in sorted(filter(None, overs))]
        for part in parts:
            part.add_to(result.summaries.setdefault(part.index, Summary(part.given)))
        summed = _names(network.summed, None) + list(network.parities)
        _require_few(single + summed)
        factors = [factor for factor in network.factors if factor.over is None]
        result.values[label] = [
            weight_sum(
                _term(factors, bits, (part.weight(bits, bits) for part in parts))
                for bits in (outer | inner for inner in assignments(summed))
            )
            for outer in assignments(single)
        ]
    return result


def _term(factors: list[Factor], bits: Bits, others: Iterable[Weight]) -> Weight:
    """Most terms are 0, and are not built."""
    own = []
    for factor in factors:
        if (weight := factor.at(bits)).is_zero:
            return weight
        own.append(weight)
    return weight_product([*own, *others])


def _names(bits: list[Bit], over: str | None) -> list[str]:
    return [bit.name for bit in bits if bit.over == over]


def _require_few(bits: list[str]) -> None:
    need(len(bits) <= _MAX_BITS, f"more than {_MAX_BITS} bits meet")


class _Part:
    """The members of one index in one network."""

    def __init__(self, label: str, network: Network, index: str, given: list[str]) -> None:
        self.label, self.index, self.given = label, index, given
        self._factors = [factor for factor in network.factors if factor.over == index]
        self._summed = _names(network.summed, index)
        self._parities = {name: bit.name for name, bit in network.parities.items() if bit.over == index}
        own = {*given, *self._summed, *map(so_far, self._parities)}
        self._shared = sorted({name for factor in self._factors for name in factor.reads} - own)
        self._is_real = all(factor.even.is_real and factor.odd.is_real for factor in self._factors)
        _require_few([*given, *self._summed, *self._parities, *self._shared])

    def weight(self, shared: Bits, parities: Bits) -> Weight:
        """That of the members when they read `shared`, and their own bits have these parities."""
        cases = [f"{name} = {shared[name]}" for name in self._shared]
        cases += [f"running {name} = {parities[name]}" for name in self._parities]
        name = f"{self.label}[{', '.join([self.index, *cases])}]"
        return Weight(var(name)) if self._is_real else Weight(var(f"Re {name}"), var(f"Im {name}"))

    def add_to(self, summary: Summary) -> None:
        summary.steps = summary.steps or [{} for _ in assignments(self.given)]
        for shared in assignments(self._shared):
            for parities in assignments(list(self._parities)):
                names = [part.name for part in self.weight(shared, parities) if part.name]
                summary.start.update(zip(names, (int(not any(parities.values())), 0), strict=False))
                for step, given in zip(summary.steps, assignments(self.given), strict=True):
                    members = (shared | given | summed for summed in assignments(self._summed))
                    after = weight_sum(self._with_member(bits, parities) for bits in members)
                    step.update(zip(names, after, strict=False))

    def _with_member(self, bits: Bits, parities: Bits) -> Weight:
        before = {name: parities[name] ^ bits[own] for name, own in self._parities.items()}
        earlier = {so_far(name): bit for name, bit in before.items()}
        return _term(self._factors, bits | earlier, [self.weight(bits, before)])
