"""Reads two coin forms as noisy linear maps, and finds a parity of the outputs that tells them apart.

One entry of a wide noisy diagram is #P-hard. But the bias of a parity is just the product of 1 - 2p over the coins that
flip it. Sets of outputs are bit masks. Nothing here is trusted: the test is then derived like any other claim.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from ...diagram.table import RED
from ...exact.bases import POLYNOMIAL
from ...exact.number import ONE, TWO, Number
from ...kernel.rewrite import set_bits
from .coins import CoinForm
from .witness import where_not_one


class Test(NamedTuple):
    inputs: str
    outputs: list[int]  # their parity is read, and the others are discarded
    names: set[str]  # the parameters that it is known to depend on
    spiders: tuple[list[int], list[int]] = ([], [])  # of each side, those that are to blame


@dataclass
class _Noisy:
    """Each source of randomness flips a set of outputs, its reach."""

    inputs: list[int]  # the reach of each
    flipped: int = 0
    biases: dict[int, Number] = field(default_factory=dict)  # by reach; positive
    uniform: list[int] = field(default_factory=list)
    spiders: dict[int, list[int]] = field(default_factory=dict)

    def add(self, reach: int, bias: Number, spiders: Iterable[int]) -> None:
        self.spiders.setdefault(reach, []).extend(spiders)
        if bias.is_zero:
            self.uniform.append(reach)
        else:
            self.flipped ^= reach * (bias.sign < 0)
            self.biases[reach] = self.biases.get(reach, ONE) * (bias if bias.sign > 0 else -bias)


def telling_test(left: CoinForm, right: CoinForm) -> Test | None:
    """None unless both are linear maps with added noise, and they differ by more than a scalar."""
    ours, theirs = _read(left), _read(right)
    if ours is None or theirs is None:
        return None
    zeros, outputs = "0" * len(ours.inputs), len(left.graph.outputs)
    tests, their_tests = (list(_unmoved_by(side.uniform, outputs)) for side in (ours, theirs))
    # Where one side is biased and the other is not, or is so the other way, one parity of a basis shows it.
    differences = [(zeros, tests, reach) for reach in (*theirs.uniform, ours.flipped ^ theirs.flipped)]
    differences += [(zeros, their_tests, reach) for reach in ours.uniform]
    for k, (one, other) in enumerate(zip(ours.inputs, theirs.inputs, strict=True)):
        differences.append((f"{zeros[:k]}1{zeros[k + 1 :]}", tests, one ^ other))
    for word, basis, reach in differences:
        for test in (test for test in basis if (test & reach).bit_count() % 2):
            return Test(word, list(set_bits(test)), set())
    return _test_of_biases(ours, theirs, tests, zeros)


def _test_of_biases(ours: _Noisy, theirs: _Noisy, basis: list[int], word: str) -> Test | None:
    reaches = [reach for reach in ours.biases | theirs.biases if ours.biases.get(reach) != theirs.biases.get(reach)]
    ratios: dict[int, Number] = {}
    for reach in reaches:
        if seen := sum((test & reach).bit_count() % 2 << k for k, test in enumerate(basis)):
            ratios[seen] = ratios.get(seen, ONE) * ours.biases.get(reach, ONE) / theirs.biases.get(reach, ONE)
    ratios = {seen: ratio for seen, ratio in ratios.items() if not ratio.is_one}
    if not ratios:
        return None
    test = 0
    for k in set_bits(where_not_one(ratios, len(basis))):
        test ^= basis[k]
    bases = (base for ratio in ratios.values() for base in ratio.powers if base.kind == POLYNOMIAL)
    felt = [reach for reach in reaches if (reach & test).bit_count() % 2]
    left, right = ([spider for reach in felt for spider in side.spiders.get(reach, ())] for side in (ours, theirs))
    return Test(word, list(set_bits(test)), {name for base in bases for name in base.value.names}, (left, right))


def _read(form: CoinForm) -> _Noisy | None:
    graph, first_output = form.graph, len(form.graph.inputs)
    reds = sum(colour == RED for colour in graph.colour.values())
    if reds != len(form.solved) + len(form.coins) or min(form.solved, default=first_output) < first_output:
        return None  # something is postselected
    reach = dict.fromkeys(form.wires[:first_output], 0)
    flipped = 0
    for k, wire in enumerate(form.wires[first_output:]):
        red = form.solved.get(first_output + k)
        if red is not None and not graph.value[wire].is_one:
            return None
        for green in [wire] if red is None else graph.links[red].keys() - {wire}:
            reach[green] = reach.get(green, 0) | 1 << k
        flipped |= (red is not None and graph.value[red].is_one) << k
    noisy = _Noisy([reach.pop(wire) for wire in form.wires[:first_output]], flipped)
    for green, outputs in reach.items():
        if coin := form.coins.get(green):
            noisy.add(outputs, ONE - TWO * graph.value[coin.spider], coin.origins)
        else:
            noisy.add(outputs, graph.value[green].complement() / (ONE + graph.value[green]), [green])
    return noisy


def _unmoved_by(reaches: Iterable[int], outputs: int) -> Iterator[int]:
    """A basis of the parities that none of these flips."""
    reduced: dict[int, int] = {}  # by a bit that is in no other
    for reach in reaches:
        for pivot, row in reduced.items():
            reach ^= row * (reach >> pivot & 1)
        if reach:
            own = reach.bit_length() - 1
            reduced = {pivot: row ^ reach * (row >> own & 1) for pivot, row in reduced.items()} | {own: reach}
    for k in range(outputs):
        if k not in reduced:
            yield 1 << k | sum((row >> k & 1) << pivot for pivot, row in reduced.items())
