"""What the prover is asked, and what it answers."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ..counterexamples import counterexample_of
from ..kernel.records import DERIVATION, SIDES
from ..methods import method_of

if TYPE_CHECKING:
    from ..evaluation.comparison import Comparison


@dataclass(frozen=True)
class Outcome:
    """`verdict` is proved or refuted; any other has a `reason` and no certificate."""

    verdict: str
    certificate: dict[str, Any] | None = None
    steps: int = 0
    reason: str | None = None
    counterexample: dict[str, Any] | None = None  # inputs, outputs, at, left, right, and perhaps second
    factor: str | None = None  # left = factor * right, when the factor is not 1
    citation: str | None = None  # confirmed, or not found
    rules: tuple[str, ...] = ()  # the rules that the derivation uses
    usual: Comparison | None = None  # for a figure in ordinary ZX
    scope: str | None = None  # of a family: all sizes, or the instances that were checked
    argument: str | None = None  # how a family was proved, in words
    method: str = DERIVATION

    @staticmethod
    def of(certificate: dict[str, Any]) -> Outcome:
        """Rules are listed from the left side to the right."""
        left, right = ([step["rule"] for step in certificate["steps"] if step["side"] == side] for side in SIDES)
        factor = certificate["ending"].get("factor", "1")
        return Outcome(
            certificate["verdict"],
            certificate,
            len(left) + len(right),
            counterexample=counterexample_of(certificate),
            factor=None if factor == "1" else factor,
            rules=tuple(dict.fromkeys(left + right[::-1])),
            method=method_of(certificate),
        )
