"""What one evaluation may cost. Past any of these the answer is undecided."""

from __future__ import annotations

from collections.abc import Callable
from time import monotonic

from ..exact.errors import TooLarge, Undecided

MAX_WORDS = 1 << 25  # machine words in one polynomial
MAX_WORK = 1 << 29  # words that one evaluation may read and write
MAX_OPEN_BITS = 256  # indices of one tensor
MAX_GENERATORS = 512  # those indices, with the parameters, angles and roots that meet in one number
MAX_PRIME = 10_000  # in the denominator of a multiple of pi
MAX_PRECISION = 1 << 20  # bits of an enclosure
MODEST_PRECISION = 1 << 14  # where more could at best show a difference, never an equality

_CALL_COST = 200  # the overhead of one operation, in words
_PROGRESS_SECONDS = 0.25


class OutOfTime(Undecided):
    """The caller's time limit has passed."""


class LargePrime(TooLarge):
    """A multiple of pi is past MAX_PRIME. Other values of the parameters in it may not be."""


class Budget:
    """Counts work, so that a refusal does not depend on the machine, and watches the caller's clock."""

    def __init__(self, timeout: float | None = None, progress: Callable[[str], None] | None = None) -> None:
        self._timeout, self._progress = timeout, progress
        self._started = self._reported = monotonic()
        self._work = 0

    def restart(self) -> None:
        """Begin another evaluation. The clock runs on."""
        self._work = 0

    def spend(self, words: int = 0) -> None:
        self._work += words + _CALL_COST
        if self._work > MAX_WORK:
            raise TooLarge(f"evaluating it takes more than {MAX_WORK:,} operations")
        now = monotonic()
        if self._timeout is not None and now - self._started > self._timeout:
            raise OutOfTime(f"the time limit of {self._timeout:g} s has passed. Raise it with --timeout")
        if self._progress and now - self._reported > _PROGRESS_SECONDS:
            self._reported = now
            self._progress(f"evaluating, {100 * self._work // MAX_WORK}% of the budget used")
