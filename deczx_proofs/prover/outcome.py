"""What the prover is asked, and what it answers."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Comparison:
    """Two sides in PyZX's normalisation: the values of closed ones, or the `factor` in left = factor * right."""

    is_exact: bool
    factor: str | None = None
    as_channels: bool = False  # the factor is one between completely positive maps
    left: str | None = None
    right: str | None = None
    at: dict[str, int] = field(default_factory=dict)  # the values of the bits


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
