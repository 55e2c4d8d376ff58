"""What the prover is asked, and what it answers."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

DEFAULT_WIDTH = 10


@dataclass(frozen=True, kw_only=True)
class Options:
    normal_form: bool = False
    shorten: bool = True  # cut detours, which is wasted on a derivation that nobody reads
    max_width: int = DEFAULT_WIDTH  # the largest rank at which rule L is tried
    timeout: float | None = None  # seconds for one claim
    progress: Callable[[str], None] | None = None  # called a few times a second with a short status


@dataclass(frozen=True)
class Outcome:
    """`verdict` is proved, refuted, undecided or skipped. The last two have a `reason` and no certificate."""

    verdict: str
    certificate: dict[str, Any] | None = None
    steps: int = 0
    reason: str | None = None
    counterexample: dict[str, Any] | None = None  # inputs, outputs, at, left, right, and perhaps second
    factor: str | None = None  # left = factor * right, when the factor is not 1
    citation: str | None = None  # confirmed, or not found
    rules: tuple[str, ...] = ()  # the rules that the derivation uses
