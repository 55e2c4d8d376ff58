"""Replaces each family of a rule by a few numbers, whatever its size.

The members of an index meet the rest of a network only through finitely many shared bits: those that they read, and the
parities of their own. For each value of these, one number holds the members' total weight. Adding a member changes the
numbers linearly, in a way that depends only on that member's given bits and parameters.
"""

from __future__ import annotations

from dataclasses import dataclass, field

from ..exact.expr import Expr, var
from ..kernel.forms import Rule
from .algebra import Bits, assignments, times, total
from .network import Bit, Network, given_bits, networks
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
    values: dict[str, list[Expr]]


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
            total(
                times([*(factor.at(bits) for factor in factors), *(var(part.number(bits, bits)) for part in parts)])
                for bits in (outer | inner for inner in assignments(summed))
            )
            for outer in assignments(single)
        ]
    return result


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
        self._shared = sorted({name for factor in self._factors for name in factor.reads} - {*given, *self._summed})
        _require_few([*given, *self._summed, *self._parities, *self._shared])

    def number(self, shared: Bits, parities: Bits) -> str:
        """The name of the members' weight when they read `shared`, and their own bits have these parities."""
        cases = [f"{name} = {shared[name]}" for name in self._shared]
        cases += [f"running {name} = {parities[name]}" for name in self._parities]
        return f"{self.label}[{', '.join([self.index, *cases])}]"

    def add_to(self, summary: Summary) -> None:
        summary.steps = summary.steps or [{} for _ in assignments(self.given)]
        for shared in assignments(self._shared):
            for parities in assignments(list(self._parities)):
                name = self.number(shared, parities)
                summary.start[name] = int(not any(parities.values()))
                for step, given in zip(summary.steps, assignments(self.given), strict=True):
                    members = (shared | given | summed for summed in assignments(self._summed))
                    step[name] = total(self._with_member(bits, parities) for bits in members)

    def _with_member(self, bits: Bits, parities: Bits) -> Expr:
        before = {name: parities[name] ^ bits[own] for name, own in self._parities.items()}
        return times([*(factor.at(bits) for factor in self._factors), var(self.number(bits, before))])
