"""Tries a family's instances, from the smallest up, and keeps an account of which were tried."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from ...exact.errors import InputError
from ...families.claim import FamilyClaim
from ...families.meaning import Meaning, Values
from ...families.points import Sizes, admits, choices, least_sizes, shell, values_text
from ...families.terms import BINARY, BIT, DISCRETE, MATRIX, NUMBER, VECTOR, Term
from ...verdicts import PROVED, REFUTED
from ..outcome import Outcome
from .leaves import Leaves

_LISTED, _DISTINCT, _SAMPLES = 4096, 64, 12  # at one size: values listed, instances decided, and samples otherwise
_SUSPECTS, _LARGEST_SUSPECT, _MOST_QUBITS = 24, 200, 8


class Failure(NamedTuple):
    values: Values
    outcome: Outcome


class Sweep:
    """The claim is `=` or `~`. Every instance holds whose sizes are, in total, less than `excess` above the least."""

    def __init__(self, claim: FamilyClaim, leaves: Leaves) -> None:
        self.claim, self.leaves, self.least = claim, leaves, least_sizes(claim)
        self.excess = self.held = 0
        self.sampled_from: int | None = None  # the excess from which bits and matrices were only sampled
        self.stopped: str | None = None  # why the next instance was not decided
        self._probes = list(dict.fromkeys(probe for term in claim.terms for probe in _probes(term)))

    def up_to(self, excess: int, instances: int) -> Failure | None:
        """Goes on until either is reached."""
        while self.excess <= (excess if self.least else 0) and self.held < instances and not self.stopped:
            for sizes in shell(self.least, self.excess):
                failure, is_all = self._at(sizes)
                if failure or self.stopped:
                    return failure
                if not is_all and self.sampled_from is None:
                    self.sampled_from = self.excess
            self.excess += 1
        return None

    def beyond(self) -> Failure | None:
        """Tries a few larger sizes: all of them equal, or one at a number that the claim mentions."""
        numbers = {part.data for term in self.claim.terms for part in term.walk() if part.op == "num"}
        named = sorted({int(k) + d for k in numbers if k in range(3, _LARGEST_SUSPECT) for d in (0, 1)})
        suspects = [{name: low + k for name, low in self.least.items()} for k in range(1, 5)]
        if not self.claim.of_kind(BINARY) and self.claim.is_decohered:
            suspects += [self.least | {name: k} for k in named[:_SUSPECTS] for name in self.least]
        stopped = self.stopped
        for sizes in suspects if not stopped else ():
            if self.excess_of(sizes) >= self.excess and (failure := self._at(sizes, listed=1)[0]):
                return failure
            if self.stopped:
                break
        self.stopped = stopped
        return None

    def excess_of(self, values: Values) -> int:
        return sum(size - low for name, low in self.least.items() if isinstance(size := values[name], int))

    def _at(self, sizes: Sizes, listed: int = _LISTED) -> tuple[Failure | None, bool]:
        if not admits(self.claim, sizes):
            return None, True
        every, is_all = choices(self.claim, sizes, listed, _SAMPLES)
        distinct = list(islice(self._distinct(every), _DISTINCT + 1))
        if len(distinct) > _DISTINCT:  # the first few are the simplest, and the samples are more telling
            distinct, is_all = [*distinct[: 2 * _SAMPLES], *choices(self.claim, sizes, 1, _SAMPLES)[0]], False
        for values in distinct:
            try:
                instance = self.claim.instance(values)
                if instance and not instance.is_decohered and instance.lhs.inputs + instance.lhs.outputs > _MOST_QUBITS:
                    self.stopped = f"at {values_text(sizes)} it has more than {_MOST_QUBITS} open qubit wires"
                    break
                outcome = instance and self.leaves.instance(instance)
            except InputError as error:
                if "no values satisfy" in error.message:
                    continue
                raise InputError(f"at {values_text(values)}, {error.message}", error.where) from None
            if outcome and outcome.verdict == REFUTED:
                return Failure(values, outcome), is_all
            if outcome and outcome.verdict != PROVED:
                self.stopped = f"at {values_text(values)} it is undecided: {outcome.reason}"
                break
            self.held += outcome is not None
        return None, is_all

    def _distinct(self, every: Iterator[Values]) -> Iterator[Values]:
        """Many values of the matrices may give one instance, and those are far quicker to compute than to decide."""
        seen = set()
        for values in every:
            key = tuple(tuple(v) if isinstance(v, list) else v for v in map(Meaning(values), self._probes))
            if key not in seen:
                seen.add(key)
                yield values

    @property
    def scope(self) -> str:
        total, reached = " + ".join(self.least), sum(self.least.values()) + self.excess - 1
        if not self.least:
            return f"{self.held:,} samples" if self.sampled_from is not None else f"{self.held:,} cases"
        if self.sampled_from is None:
            return f"{total} <= {reached}"
        start = sum(self.least.values()) + self.sampled_from
        return f"{total} <= {reached}, with bits and matrices sampled from {total} = {start}"


def _probes(term: Term) -> Iterator[Term]:
    """The largest parts that depend on bits or matrices and on no real parameter."""
    if any(name.kind in (BIT, BINARY) for name in term.names):
        if term.sort in (NUMBER, VECTOR, MATRIX) and all(name.kind in DISCRETE for name in term.names):
            yield term
        else:
            yield from (probe for arg in term.args for probe in _probes(arg))
