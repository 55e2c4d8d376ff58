"""What the caller allows one claim to cost, and the meter that holds the work to it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from time import monotonic

from .errors import OutOfTime, TooLarge
from .limits import MAX_WIDTH, MAX_WORK

DEFAULT_WIDTH = 10

_SECONDS_BETWEEN_REPORTS = 0.2
_CALL_COST = 200  # the overhead of one operation on polynomials, in words


@dataclass(frozen=True, kw_only=True)
class Options:
    normal_form: bool = False
    shorten: bool = True  # cut detours, which is wasted on a derivation that nobody reads
    max_width: int | None = None  # the largest rank at which rule L is tried
    timeout: float | None = None  # seconds for one claim
    progress: Callable[[str], None] | None = None  # called a few times a second with a short status

    @property
    def width(self) -> int:
        return DEFAULT_WIDTH if self.max_width is None else self.max_width

    @property
    def table_width(self) -> int:
        """A table of rational numbers costs 2^width where gadgets cost 4^width."""
        return MAX_WIDTH if self.max_width is None else self.max_width


@dataclass
class Budget:
    """Watches the caller's clock, and counts the work of an evaluation so that a refusal is the same on any machine."""

    options: Options = Options()
    started: float = field(default_factory=monotonic)
    _reported: float = field(default_factory=monotonic)
    _work: int = 0

    def narrowed(self, width: int) -> Budget:
        return replace(self, options=replace(self.options, max_width=min(width, self.options.width)))

    def tick(self, status: Callable[[], str]) -> None:
        timeout, progress = self.options.timeout, self.options.progress
        if timeout is None and progress is None:
            return
        now = monotonic()
        if timeout is not None and now - self.started > timeout:
            raise OutOfTime(f"the time limit of {timeout:g} s ran out; raise it with --timeout")
        if progress and now - self._reported > _SECONDS_BETWEEN_REPORTS:
            self._reported = now
            progress(status())

    def restart(self) -> None:
        """Begin another evaluation. The clock runs on."""
        self._work = 0

    def spend(self, words: int = 0) -> None:
        self._work += words + _CALL_COST
        if self._work > MAX_WORK:
            raise TooLarge(f"evaluating it takes more than {MAX_WORK:,} operations")
        self.tick(lambda: f"evaluating, {100 * self._work // MAX_WORK}% of the budget used")
